use std::time::Duration;

use super::worst_member;
use crate::{
    construct::{extremes, fpd_order, insert_each},
    improve,
    model::{Error, Move, Result, Tie, sort::order_by},
    search::{Count, Random, Scored, Search},
};

/// Which candidates [`GraspFpd`] draws the next job from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CandidateList {
    /// The cheapest `alpha × n`.
    Cardinality,
    /// Those within a share `p` of the least cost.
    Value1,
    /// Those within a share `alpha` of the way from the least cost to the greatest.
    Value2,
}

choices!(CandidateList { "cardinality" => Self::Cardinality, "value1" => Self::Value1, "value2" => Self::Value2 });

algorithm! {
    /// RH09's GRASP for tardiness: `grasp-fpd`, and with an elite set `grasp-fpd-pr`.
    /// An iteration is one descent. Without limits it does n of them, within 1800 seconds.
    GraspFpd, threads: true,
    /// The candidate list: cardinality, value1 or value2.
    list: CandidateList = CandidateList::Value1, Any;
    /// The reach of value1.
    p: f64 = 0.35, NonNegative;
    /// The reach of cardinality and value2.
    alpha: f64 = 0.1, Share;
    /// FPD's weight of fit against slack.
    rho: f64 = 0.3, Share;
    /// The size of the elite set for path relinking; 0 turns that off.
    elite: Count = 0, Any;
}

impl GraspFpd {
    fn execute(&self, search: &mut Search) -> Result<()> {
        let (instance, jobs) = (search.instance(), search.instance().jobs());
        instance.due_dates().ok_or(Error::MissingDueDates)?;
        search.default_limits(Duration::from_secs(1800), Some(jobs as u64));
        let construct = |search: &mut Search| {
            let list = fpd_order(search, self.rho, |random, costs| self.draw(random, costs, jobs))?;
            search.set_sequence(&[])?;
            insert_each(search, &list, Tie::Latest)
        };
        super::begin(search, &construct)?;
        let elite_size = self.elite.of(instance).min(1 + search.memory() / (8 * jobs + 64));
        let mut elite: Vec<Scored> = Vec::new();
        while search.next_iteration() {
            if search.iterations() > 1 {
                construct(search)?;
            }
            improve::cycle(search, &search.current().sequence, |search, position| {
                Ok(search.take_first(Move::Reinsert(position), 0..jobs)?.is_some())
            })?;
            let optimum = search.current();
            if !elite.is_empty() {
                let from = search.random.below(elite.len());
                search.set_sequence(&elite[from].sequence)?;
                relink(search, &optimum.sequence)?;
            }
            let worst = worst_member(&elite);
            if elite.len() < elite_size {
                elite.push(optimum);
            } else if elite.get(worst).is_some_and(|member| optimum.cost < member.cost) {
                elite[worst] = optimum;
            }
        }
        search.return_to_best()
    }

    fn draw(&self, random: &mut Random, costs: &[f64], jobs: usize) -> usize {
        let (least, greatest) = extremes(costs);
        let mut listed: Vec<usize> = (0..costs.len()).collect();
        match self.list {
            CandidateList::Value1 => listed.retain(|&at| costs[at] <= least + self.p * least.abs()),
            CandidateList::Value2 => {
                listed.retain(|&at| costs[at] <= least + self.alpha * (greatest - least))
            }
            CandidateList::Cardinality => {
                listed = order_by(costs.len(), |at| costs[at]);
                listed.truncate(((self.alpha * jobs as f64) as usize).max(1));
            }
        }
        listed[random.below(listed.len())]
    }
}

/// Walks towards `guide`, each time by the cheapest move of a job to its position there.
fn relink(search: &mut Search, guide: &[usize]) -> Result<()> {
    let steps = guide.iter().zip(search.sequence()).filter(|(wanted, job)| wanted != job).count();
    for _ in 0..steps {
        let mut best = None;
        for (to, &job) in guide.iter().enumerate() {
            if search.stopped() {
                return Ok(());
            }
            if let Some(from) = search.evaluator.position(job).filter(|&from| from != to) {
                let candidate = (search.evaluator.cost_of(Move::Reinsert(from), to)?, from, to);
                best = Some(candidate.min(best.unwrap_or(candidate)));
            }
        }
        let Some((_, from, to)) = best else { break };
        search.evaluator.apply(Move::Reinsert(from), to)?;
        search.record();
    }
    Ok(())
}
