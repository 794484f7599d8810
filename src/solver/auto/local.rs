//! The local searches. Each works on the current sequence until the clock reads `end`.

use super::{clock::Clock, work};
use crate::{
    improve,
    meta::kick,
    model::{Instance, Move, Objective, Result, Scan, Tie},
    search::Search,
};

/// With more jobs than this, a descent after every kick is too slow.
const MOST_JOBS_TO_KICK: usize = 250;
/// The annealing steps between two changes of temperature.
const BATCH: usize = 128;
/// The most targets that an annealing step looks at.
const WINDOW: usize = 512;
/// The most jobs that it moves as a block.
const LONGEST_BLOCK: usize = 6;
/// With more jobs than this, copying each new best sequence would take longer than finding it.
const MOST_JOBS_TO_RECORD_EACH_STEP: usize = 2000;

/// The first temperature, as a share of the spread of a random move's cost.
const FIRST_TEMPERATURE: f64 = 0.01;
const LEAST_TEMPERATURE: f64 = 0.01;
/// The share by which the temperature rises after a batch with no step uphill, and the most by
/// which it falls after one with too many.
const FASTEST_HEATING: f64 = 0.1;
const FASTEST_COOLING: f64 = 0.3;

/// The share of annealing steps that should go uphill, at the start and at the end.
struct UphillRates {
    for_sums: (f64, f64),
    for_makespan: (f64, f64),
}

const COLD: UphillRates = UphillRates { for_sums: (0.02, 0.003), for_makespan: (0.005, 0.001) };
const HOT: UphillRates = UphillRates { for_sums: (0.3, 0.02), for_makespan: (0.06, 0.008) };
/// The share of its time after which annealing from hot has forgotten where it began.
const FORGOTTEN_AFTER: f64 = 0.5;
/// With fewer steps than this for each job, annealing from hot cannot rebuild what it breaks up.
const LEAST_STEPS_TO_REBUILD: f64 = 100.0;

/// Keeps the sequence's structure and improves its weak spots. Gives the least cost met.
pub fn search_nearby(search: &mut Search, clock: &mut Clock, end: f64) -> Result<i64> {
    let (instance, jobs) = (search.instance(), search.instance().jobs());
    if jobs > MOST_JOBS_TO_KICK {
        return anneal(search, clock, end, &COLD, 0.0);
    }
    improve::ls1_ls2(search)?;
    let mut least = search.cost();
    while clock.now(search) < end && !search.stopped() {
        let candidates = search.candidates;
        kick(search)?;
        least = least.min(search.cost());
        let scans = 1 + (search.candidates - candidates) / jobs as u64;
        clock.charge(search, scans as f64 * work::scan(instance, jobs));
    }
    Ok(least)
}

/// Anneals from hot, which pays when there is time to rebuild. Gives the least cost met once the
/// starting sequence is forgotten.
pub fn anneal_from_hot(search: &mut Search, clock: &mut Clock, end: f64) -> Result<i64> {
    anneal(search, clock, end, &HOT, FORGOTTEN_AFTER)
}

/// The least work with which [`anneal_from_hot`] has a chance.
pub fn work_to_rebuild(instance: &Instance) -> f64 {
    LEAST_STEPS_TO_REBUILD * instance.jobs() as f64 * step_work(instance)
}

fn step_work(instance: &Instance) -> f64 {
    work::scan(instance, instance.jobs().min(WINDOW))
}

/// Annealing on whole neighbourhoods. The temperature is steered so that the share of steps that
/// go uphill follows `rates`, which needs no knowledge of the instance's scale. Gives the least cost
/// met after the share `count_from` of its time.
fn anneal(
    search: &mut Search,
    clock: &mut Clock,
    end: f64,
    rates: &UphillRates,
    count_from: f64,
) -> Result<i64> {
    let (instance, jobs) = (search.instance(), search.instance().jobs());
    let ((first_rate, last_rate), jobs_delayed) = match search.objective() {
        Objective::Makespan => (rates.for_makespan, 1.0),
        _ => (rates.for_sums, jobs as f64),
    };
    let weight = search.mean_weight();
    let mut temperature = FIRST_TEMPERATURE * weight * instance.mean_time() * jobs_delayed.sqrt();
    // Where nothing is uphill, the temperature would grow without end.
    let hottest = weight * instance.horizon() as f64 + 1.0;
    let (began, mut least) = (clock.now(search), i64::MAX);
    loop {
        let progress = (clock.now(search) - began) / (end - began);
        if search.stopped() || end <= began || progress >= 1.0 {
            return Ok(least);
        }
        let (uphill, least_in_batch) = run_batch(search, temperature)?;
        if progress >= count_from {
            least = least.min(least_in_batch);
        }
        // The steps from one uphill to the next grow with the square of the progress.
        let interval =
            1.0 / first_rate + progress * progress * (1.0 / last_rate - 1.0 / first_rate);
        let shortfall = 1.0 - uphill * interval;
        temperature *= 1.0 + (FASTEST_HEATING * shortfall).max(-FASTEST_COOLING);
        temperature = temperature.clamp(LEAST_TEMPERATURE, hottest);
        clock.charge(search, BATCH as f64 * step_work(instance));
    }
}

/// Gives the share of the steps that went uphill, and the least cost met.
fn run_batch(search: &mut Search, temperature: f64) -> Result<(f64, i64)> {
    let records_each_step = search.instance().jobs() <= MOST_JOBS_TO_RECORD_EACH_STEP;
    let (mut uphill, mut least) = (0, i64::MAX);
    for _ in 0..BATCH {
        let before = search.cost();
        step(search, temperature)?;
        uphill += u32::from(search.cost() > before);
        least = least.min(search.cost());
        if records_each_step {
            search.record();
        }
        if search.stopped() {
            break;
        }
    }
    search.record();
    Ok((f64::from(uphill) / BATCH as f64, least))
}

/// A random block, swap or job makes its best move, if that costs less than a random threshold.
fn step(search: &mut Search, temperature: f64) -> Result<()> {
    let (jobs, cost, random) = (search.instance().jobs(), search.cost(), &mut search.random);
    let (is_block, is_swap) = [(true, false), (false, true), (false, false)][random.below(3)];
    let size = if is_block { (2 + random.below(LONGEST_BLOCK - 1)).min(jobs) } else { 1 };
    let targets = jobs - size + 1;
    let start = random.below(targets);
    let change = if is_swap { Move::Swap(start) } else { Move::Block { start, size } };
    let len = targets.min(WINDOW);
    let from = start.saturating_sub(random.below(len)).min(targets - len);
    let cutoff = (cost + 1).saturating_add((temperature * random.exponential()) as i64);
    let tie = [Tie::Earliest, Tie::Latest][random.below(2)];
    search.take_best(change, Scan::below(cutoff).within(from..from + len).ties(tie)).map(drop)
}
