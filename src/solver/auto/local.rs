//! The local searches. Each works on the current sequence until the clock reads `end`.

use super::clock::Clock;
use crate::{
    improve,
    meta::kick,
    model::{Instance, Move, Objective, Result, Scan, Tie},
    search::Search,
};

/// The annealing steps between two changes of temperature.
const BATCH: usize = 128;
/// The most targets that an annealing step looks at.
const WINDOW: usize = 512;
/// With more jobs than this, a descent after every kick is too slow.
const MOST_JOBS_TO_KICK: usize = 250;

/// The nominal seconds of a scan over `targets`.
fn scan_work(instance: &Instance, targets: usize) -> f64 {
    1e-9 * (100.0 + instance.machines() as f64 * (15.0 + 0.25 * targets as f64))
}

/// Keeps the sequence's structure and repairs its weak spots. Gives the least cost met.
pub fn mend(search: &mut Search, clock: &mut Clock, end: f64) -> Result<i64> {
    let (instance, jobs) = (search.instance(), search.instance().jobs());
    if jobs > MOST_JOBS_TO_KICK {
        let rates =
            if search.objective() == Objective::Makespan { (0.005, 0.001) } else { (0.02, 0.003) };
        return anneal(search, clock, end, rates, 0.0);
    }
    improve::ls1_ls2(search)?;
    let mut least = search.cost();
    while clock.now(search) < end && !search.stopped() {
        let candidates = search.candidates;
        kick(search)?;
        least = least.min(search.cost());
        let scans = 1 + (search.candidates - candidates) / jobs as u64;
        clock.charge(search, scans as f64 * scan_work(instance, jobs));
    }
    Ok(least)
}

/// Anneals from hot, which pays when there is time to rebuild. Gives the least cost met once the
/// starting sequence is forgotten.
pub fn melt(search: &mut Search, clock: &mut Clock, end: f64) -> Result<i64> {
    let rates = if search.objective() == Objective::Makespan { (0.06, 0.008) } else { (0.3, 0.02) };
    anneal(search, clock, end, rates, 0.5)
}

/// Annealing on whole neighbourhoods. The temperature is steered so that the share of steps that
/// go uphill falls from one of `rates` to the other, which needs no knowledge of the instance's
/// scale. Gives the least cost met after the share `count_from` of its time.
fn anneal(
    search: &mut Search,
    clock: &mut Clock,
    end: f64,
    rates: (f64, f64),
    count_from: f64,
) -> Result<i64> {
    let instance = search.instance();
    let delayed =
        if search.objective() == Objective::Makespan { 1.0 } else { instance.jobs() as f64 };
    let mut temperature = 0.01 * instance.mean_time() * delayed.sqrt();
    let (began, mut least) = (clock.now(search), i64::MAX);
    loop {
        let progress = (clock.now(search) - began) / (end - began);
        if search.stopped() || end <= began || progress >= 1.0 {
            return Ok(least);
        }
        let mut uphill = 0;
        for _ in 0..BATCH {
            let before = search.cost();
            step(search, temperature)?;
            uphill += u32::from(search.cost() > before);
            if progress >= count_from {
                least = least.min(search.cost());
            }
            search.record();
            if search.stopped() {
                break;
            }
        }
        let rate = 1.0 / (1.0 / rates.0 + progress * progress * (1.0 / rates.1 - 1.0 / rates.0));
        temperature *= 1.0 + 0.1 * (1.0 - f64::from(uphill) / BATCH as f64 / rate).max(-3.0);
        // Where nothing is uphill, the temperature would grow without end.
        temperature = temperature.clamp(0.01, instance.horizon() as f64 + 1.0);
        clock.charge(search, BATCH as f64 * scan_work(instance, instance.jobs().min(WINDOW)));
    }
}

/// A random job or block makes its best move, if that costs less than a random threshold.
fn step(search: &mut Search, temperature: f64) -> Result<()> {
    let (jobs, cost, random) = (search.instance().jobs(), search.cost(), &mut search.random);
    let kind = random.below(3);
    let size = if kind == 0 { (2 + random.below(5)).min(jobs) } else { 1 };
    let targets = jobs - size + 1;
    let start = random.below(targets);
    let change = if kind == 1 { Move::Swap(start) } else { Move::Block { start, size } };
    let len = targets.min(WINDOW);
    let from = start.saturating_sub(random.below(len)).min(targets - len);
    let cutoff = (cost + 1).saturating_add((temperature * random.exponential()) as i64);
    let tie = [Tie::Earliest, Tie::Latest][random.below(2)];
    search.take_best(change, Scan::below(cutoff).within(from..from + len).ties(tie)).map(drop)
}
