//! Discrete artificial bee colonies. An iteration is one cycle over the population.

use super::{Grasp, begin, best_member, population, randomise, remove_random, worst_member};
use crate::{
    construct::{Neh, TpfNeh, insert_each},
    improve,
    model::{Move, Result, Scan, Tie},
    search::{Algorithm, Count, Scored, Search},
};

algorithm! {
    /// A reconstruction of Ribas, Companys and Tort-Martorell's DABC_RCT: `dabc-rct`.
    DabcRct, threads: true,
    /// The size of the population.
    size: Count = 6, Positive;
    /// How many times the three-neighbourhood operator perturbs a member.
    t: Count = 2, Any;
    /// The weight of the first job's front delay in HPF2.
    lambda: f64 = 0.65, Share;
    /// Whether to start as T16's starred variant, from tPF_NEH and random members.
    star: bool = false, Any;
}

impl DabcRct {
    fn execute(&self, search: &mut Search) -> Result<()> {
        let scout = |search: &mut Search| Grasp::default().lambda(self.lambda).construct(search);
        let starred = TpfNeh::default();
        begin(search, if self.star { &starred } else { &scout })?;
        let mut members = population(search, self.size, |search| {
            if self.star { randomise(search) } else { scout(search) }
        })?;
        while search.next_iteration() {
            each_member(search, &mut members, |search, member| {
                repeat(search, self.t, best_of_three_moves)?;
                improve::ls1_ls2(search)?;
                keep_if_better(search, member);
                Ok(())
            })?;
            let guide = members[best_member(&members)].sequence.clone();
            each_member(search, &mut members, |search, member| relink(search, member, &guide))?;
            scout(search)?;
            let worst = worst_member(&members);
            members[worst] = search.current();
        }
        search.return_to_best()
    }
}

fn each_member(
    search: &mut Search,
    members: &mut [Scored],
    mut visit: impl FnMut(&mut Search, &mut Scored) -> Result<()>,
) -> Result<()> {
    for member in members {
        if search.stopped() {
            break;
        }
        search.set_sequence(&member.sequence)?;
        visit(search, member)?;
    }
    Ok(())
}

fn repeat(
    search: &mut Search,
    times: Count,
    step: impl Fn(&mut Search) -> Result<()>,
) -> Result<()> {
    for _ in 0..times.of(search.instance()) {
        if search.stopped() {
            break;
        }
        step(search)?;
    }
    Ok(())
}

fn keep_if_better(search: &mut Search, member: &mut Scored) {
    if search.cost() < member.cost {
        search.record();
        *member = search.current();
    }
}

/// TNO: the best of the swap and the two insertions between two random positions.
fn best_of_three_moves(search: &mut Search) -> Result<()> {
    let len = search.sequence().len();
    let first = search.random.below(len);
    let second = (first + 1 + search.random.below(len - 1)) % len;
    let mut best = (i64::MAX, Move::Swap(first), second);
    for (change, to) in [
        (Move::Swap(first), second),
        (Move::Reinsert(first), second),
        (Move::Reinsert(second), first),
    ] {
        let cost = search.evaluator.cost_of(change, to)?;
        if cost < best.0 {
            best = (cost, change, to);
        }
    }
    search.evaluator.apply(best.1, best.2).map(drop)
}

/// Swaps the guide's jobs into place from the left, and keeps the best sequence short of the guide.
fn relink(search: &mut Search, member: &mut Scored, guide: &[usize]) -> Result<()> {
    for (position, &job) in guide.iter().enumerate() {
        if let Some(from) = search.evaluator.position(job).filter(|&from| from != position) {
            search.evaluator.apply(Move::Swap(from), position)?;
            if search.sequence() == guide || search.stopped() {
                break;
            }
            keep_if_better(search, member);
        }
    }
    Ok(())
}

algorithm! {
    /// A reconstruction of Deng, Xu and Gu's DABC: `dabc`.
    Dabc, threads: true,
    /// The size of the population.
    size: Count = 10, Positive;
    /// How many random jobs an employed bee moves to their best other position.
    d: Count = 3, Any;
    /// How many jobs the scout removes from the best sequence.
    ds: Count = 8, Any;
}

impl Dabc {
    fn execute(&self, search: &mut Search) -> Result<()> {
        begin(search, &|search: &mut Search| {
            Neh::default().run(search)?;
            improve::ls2(search)
        })?;
        let mut members = population(search, self.size, randomise)?;
        while search.next_iteration() {
            each_member(search, &mut members, |search, member| {
                repeat(search, self.d, |search| {
                    let position = search.random.below(search.instance().jobs());
                    search.take_best(Move::Reinsert(position), Scan::all()).map(drop)
                })?;
                improve::ls1_ls2(search)?;
                if search.cost() <= member.cost {
                    *member = search.current();
                }
                Ok(())
            })?;
            search.return_to_best()?;
            let removed = remove_random(search, self.ds.of(search.instance()))?;
            insert_each(search, &removed, Tie::Earliest)?;
            search.record();
            let [first, second] = [(); 2].map(|()| search.random.below(members.len()));
            let loser = if members[first].cost >= members[second].cost { first } else { second };
            members[loser] = search.current();
        }
        search.return_to_best()
    }
}
