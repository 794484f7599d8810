//! The NEH family: each job of a list goes to its best position.

use super::{
    order::{Order, front_weighted},
    unless_worse,
};
use crate::{
    improve,
    kernel::Evaluator,
    model::{Move, Objective, Result, Scan, Tie, sort::order_by},
    search::{Count, Search},
};

/// Places each of `jobs` with `place`. Once the search is stopped, the rest are appended.
fn place_each(
    search: &mut Search,
    jobs: &[usize],
    place: &mut dyn FnMut(&mut Search, usize) -> Result<()>,
) -> Result<()> {
    for (done, &job) in jobs.iter().enumerate() {
        if search.stopped() {
            return search.set_sequence(&[search.sequence(), &jobs[done..]].concat());
        }
        place(search, job)?;
    }
    Ok(())
}

fn insert(search: &mut Search, job: usize, tie: Tie) -> Result<()> {
    search.take_best(Move::Insert(job), Scan::all().ties(tie)).map(drop)
}

/// NEH's insertion phase: adds each of `jobs` to the current sequence at its best position.
/// Once the search is stopped, the rest are appended.
///
/// # Errors
/// If one of `jobs` is unknown, repeated or already in the sequence.
pub fn insert_each(search: &mut Search, jobs: &[usize], tie: Tie) -> Result<()> {
    place_each(search, jobs, &mut |search, job| insert(search, job, tie))
}

/// Builds a sequence from `list`, and calls `polish` after each insertion.
fn build(
    search: &mut Search,
    list: &[usize],
    polish: &dyn Fn(&mut Search, usize) -> Result<()>,
) -> Result<()> {
    search.set_sequence(&[])?;
    place_each(search, list, &mut |search, job| {
        insert(search, job, Tie::Earliest)?;
        polish(search, job)
    })
}

/// KM12's insertion phase: after each job, a share `k / n` of the others is reinserted.
pub fn insert_each_mk(search: &mut Search, jobs: &[usize], k: usize) -> Result<()> {
    let all = search.instance().jobs();
    place_each(search, jobs, &mut |search, job| {
        let mut others = search.sequence().to_vec();
        insert(search, job, Tie::Earliest)?;
        let count = k.min(all) * others.len() / all;
        let chosen = search.random.sample(&mut others, count);
        improve::reinsert_each(search, chosen)
    })
}

/// Moves `job` to the earliest of its best positions, even if that gains nothing.
fn move_to_earliest_best(search: &mut Search, job: usize) -> Result<()> {
    let Some(position) = search.evaluator.position(job) else {
        return insert(search, job, Tie::Earliest);
    };
    let (change, cost) = (Move::Reinsert(position), search.cost());
    match search.scan(change, Scan::below(cost + 1))? {
        Some(best) if (best.cost, best.position) < (cost, position) => {
            search.evaluator.apply(change, best.position).map(drop)
        }
        _ => Ok(()),
    }
}

algorithm! {
    /// A priority list taken as the sequence: `spt`, `edd`, `johnson`, `palmer`, `mm` and `fpd`.
    Listed, threads: false,
    parts {
        /// The list.
        order: Order = Order::MinMax { alpha: 0.6 },
    }
}

impl Listed {
    fn execute(&self, search: &mut Search) -> Result<()> {
        let list = self.order.list(search)?;
        search.set_sequence(&list)
    }
}

algorithm! {
    /// NEH on any list: `neh`, `neh-wpt`, the `mme` family, `pfe`, `lbneh` and `fpdneh`.
    Neh, threads: false,
    parts {
        /// The order of insertion.
        order: Order = Order::ShortestFirst,
    }
    /// Which of several best positions a job takes.
    ties: Tie = Tie::Earliest, Any;
}

impl Neh {
    fn execute(&self, search: &mut Search) -> Result<()> {
        let list = self.order.list(search)?;
        search.set_sequence(&[])?;
        insert_each(search, &list, self.ties)
    }
}

algorithm! {
    /// RC15's NEH, which breaks ties by makespan and keeps the list itself if that is better:
    /// `nspt`, `npf`, `nhpf1` and `nhpf2`.
    NehRc, threads: false,
    parts {
        /// The order of insertion.
        order: Order = Order::ShortestFirst,
    }
}

impl NehRc {
    fn execute(&self, search: &mut Search) -> Result<()> {
        let list = self.order.list(search)?;
        let mut makespan =
            Evaluator::with_config(search.instance(), Objective::Makespan, search.config())?;
        search.set_sequence(&list)?;
        unless_worse(search, |search| {
            search.set_sequence(&[])?;
            place_each(search, &list, &mut |search, job| {
                let change = Move::Insert(job);
                let Some(mut best) = search.scan(change, Scan::all())? else { return Ok(()) };
                let later = best.position + 1..search.sequence().len() + 1;
                if search.scan(change, Scan::below(best.cost + 1).within(later))?.is_some() {
                    makespan.set_sequence(search.sequence())?;
                    let makespans = &makespan.costs(change)?[best.position..];
                    for offset in order_by(makespans.len(), |offset| makespans[offset]) {
                        let position = best.position + offset;
                        if search.stopped() || position == best.position {
                            break;
                        }
                        if search.evaluator.cost_of(change, position)? == best.cost {
                            best.position = position;
                            break;
                        }
                    }
                }
                search.evaluator.apply(change, best.position).map(drop)
            })
        })
    }
}

algorithm! {
    /// KM12's NEH-MK: `neh-mk`.
    NehMk, threads: true,
    /// After each insertion, k/n of the other jobs are reinserted.
    k: Count = 10, Any;
    /// The list's weight of matching against total time.
    alpha: f64 = 0.2, Share;
}

impl NehMk {
    fn execute(&self, search: &mut Search) -> Result<()> {
        let list = Order::Mk { alpha: self.alpha }.list(search)?;
        search.set_sequence(&[])?;
        insert_each_mk(search, &list, self.k.of(search.instance()))
    }
}

algorithm! {
    /// Rajendran's heuristic, which inserts only in the later half: `raj`.
    Raj, threads: false,
}

impl Raj {
    fn execute(&self, search: &mut Search) -> Result<()> {
        search.set_sequence(&[])?;
        place_each(search, &front_weighted(search.instance(), 0), &mut |search, job| {
            let targets = search.sequence().len() + 1;
            let later_half = Scan::all().within((targets / 2).saturating_sub(1)..targets);
            search.take_best(Move::Insert(job), later_half).map(drop)
        })
    }
}

algorithm! {
    /// FRB2, which inserts or reinserts a job at each of its operations, shortest first: `frb2`.
    Frb2, threads: false,
}

impl Frb2 {
    fn execute(&self, search: &mut Search) -> Result<()> {
        let instance = search.instance();
        let machines = instance.machines();
        let time = |operation: usize| instance.row(operation / machines)[operation % machines];
        search.set_sequence(&[])?;
        for operation in order_by(instance.jobs() * machines, time) {
            if search.stopped() {
                break;
            }
            move_to_earliest_best(search, operation / machines)?;
        }
        search.append_missing(0..instance.jobs())
    }
}

algorithm! {
    /// FRB3, which reinserts every placed job after each insertion: `frb3`.
    Frb3, threads: false,
}

impl Frb3 {
    fn execute(&self, search: &mut Search) -> Result<()> {
        let list = Order::ShortestFirst.list(search)?;
        build(search, &list, &|search, _| improve::rz_pass(search))
    }
}

algorithm! {
    /// FRB4, which reinserts the jobs around each insertion: `frb4`.
    Frb4, threads: false,
    /// How many jobs on each side are reinserted.
    k: Count = 2, Any;
}

impl Frb4 {
    fn execute(&self, search: &mut Search) -> Result<()> {
        let (list, reach) = (Order::ShortestFirst.list(search)?, self.k.of(search.instance()));
        build(search, &list, &|search, job| {
            let position = search.evaluator.position(job).unwrap_or(0);
            let last = position.saturating_add(reach).min(search.sequence().len() - 1);
            let around = search.sequence()[position.saturating_sub(reach)..=last].to_vec();
            around.into_iter().try_for_each(|job| {
                if search.stopped() { Ok(()) } else { move_to_earliest_best(search, job) }
            })
        })
    }
}

algorithm! {
    /// FRB5, which descends to a local optimum after each insertion: `frb5`.
    Frb5, threads: false,
}

impl Frb5 {
    fn execute(&self, search: &mut Search) -> Result<()> {
        let list = Order::ShortestFirst.list(search)?;
        build(search, &list, &|search, _| improve::rz(search))
    }
}
