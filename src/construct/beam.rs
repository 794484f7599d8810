//! FLF16's beam search.
//!
//! ```text
//! keep the x first jobs that FF ranks best
//! for each later position:
//!     a child scores its parent's score + its completion + a·(jobs left - 2)/n · its waste
//!     keep the x best children
//!     add to each one's score the completion of an artificial job, the mean of those it lacks
//! ```
//!
//! The paper has no weights. Where they count, a job also earns a credit for its weight, which
//! brings heavy jobs forward, and any job may come first.

use super::Rule;
use crate::{
    kernel::{Beam, Guide},
    model::{Error, Instance, Result},
    search::{Count, Search, Stop},
};

/// A generous estimate of the bytes that a beam needs for each unit of width.
pub fn node_bytes(instance: &Instance) -> usize {
    // Links for every level; then two levels, their departures and the selection, with room to grow.
    9 * instance.jobs() + 80 * instance.stages().len() + 384
}

/// The time that a job of mean weight is credited on each machine, in mean processing times.
const WEIGHT_CREDIT: f64 = 0.75;

algorithm! {
    /// FLF16's beam search: `bs`.
    BeamSearch, threads: false,
    /// The width of the beam.
    x: Count = 5, Positive;
    /// The weight of idle and blocking time. Wide beams do better with 3 to 5.
    a: f64 = 14.0, NonNegative;
}

impl BeamSearch {
    fn execute(&self, search: &mut Search) -> Result<()> {
        let instance = search.instance();
        let (jobs, width) = (instance.jobs(), self.x.of(instance));
        if width.saturating_mul(node_bytes(instance)) > search.memory() {
            return Err(Error::invalid("x", "a beam this wide would pass the memory limit"));
        }
        let ranking = Rule::FF.ranking(search)?;
        let mut job_scores = vec![0.0; jobs];
        let has_weights = search.objective().uses_weights(instance);
        ranking.iter().skip(width).for_each(|&job| job_scores[job] = f64::INFINITY);

        let mut beam = Beam::forecasting(instance, search.objective(), search.config())?;
        let (mut scores, mut children) = (vec![0.0], Vec::new());
        while beam.depth() < jobs && !search.stopped() {
            let (began, nodes) = (search.elapsed(), beam.nodes());
            let waste = self.a * (jobs - beam.depth()).saturating_sub(2) as f64 / jobs as f64;
            let mut guide = Guide::new().nodes(&scores).completion(1.0).waste(waste);
            if has_weights {
                credit_weights(instance, waste, &mut job_scores);
            }
            if has_weights || beam.depth() == 0 {
                guide = guide.jobs(&job_scores);
            }
            search.candidates += (nodes * (jobs - beam.depth())) as u64;
            beam.best_children(&guide, width, &mut children)?;
            beam.advance_to_best(&children)?;
            scores.clear();
            scores.extend(children.iter().map(|child| child.score));
            if beam.depth() > 1 {
                scores.iter_mut().zip(beam.forecasts()).for_each(|(score, end)| *score += end);
            }
            // A level cannot be interrupted, so one that would end too late is not begun.
            let needed = (search.elapsed() - began).mul_f64(beam.nodes() as f64 / nodes as f64);
            if beam.depth() > 1
                && beam.depth() < jobs
                && search.time_left().is_some_and(|left| left < needed)
            {
                search.stop.get_or_insert(Stop::Time);
            }
        }
        let best = (0..beam.nodes()).min_by_key(|&node| beam.costs()[node]).unwrap_or(0);
        search.set_sequence(&beam.sequence(best)?)?;
        search.append_missing(ranking)
    }
}

/// Scores each job as if it were earlier by a time in proportion to its weight.
fn credit_weights(instance: &Instance, waste: f64, scores: &mut [f64]) {
    let weights = || (0..instance.jobs()).map(|job| instance.weight(job) as f64);
    let mean_weight = weights().sum::<f64>().max(1.0) / instance.jobs() as f64;
    // Such a time would come off the waste on every machine, the completion and the forecast.
    let worth = waste * instance.machines() as f64 + 2.0;
    let per_weight = WEIGHT_CREDIT * instance.mean_time() * worth / mean_weight;
    for (score, weight) in scores.iter_mut().zip(weights()) {
        *score = -per_weight * weight;
    }
}
