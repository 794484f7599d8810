//! Annealing for the makespan of a blocking line, with moves that are chosen by estimates.
//!
//! Such a line is close to a travelling salesman's tour, so besides swaps and short blocks it moves
//! blocks of any length, cut where the two ends that are left fit each other well.

use super::{clock::Clock, work};
use crate::{
    kernel::solver_only::{Exchange, Exchanger, moving},
    model::{Instance, Move, Result},
    search::{Random, Search},
};

/// The steps between two looks at the clock, and two changes of temperature.
const BATCH: usize = 128;
/// The first and the last temperature, in [spreads](spread): to rebuild parts of a sequence, and to
/// keep its structure.
const WARM: (f64, f64) = (0.095, 0.055);
const COLD: (f64, f64) = (0.04, 0.01);
/// With fewer steps than this for each job, annealing cannot rebuild what heat breaks up.
const LEAST_STEPS_TO_REBUILD: f64 = 100.0;
/// The chances of a swap and of a long block. The other steps move a block of up to so many jobs.
const SWAP_CHANCE: f64 = 0.3;
const LONG_BLOCK_CHANCE: f64 = 0.35;
const LONGEST_SHORT_BLOCK: usize = 4;
/// Estimates are poor for near targets, so a step that finds none may try one up to so far away.
const NEAR_CHANCE: f64 = 0.25;
const FURTHEST_NEAR: usize = 4;
/// In [spreads](spread): how far an estimate may be too high, and a new seam's usual extra waste.
const ESTIMATE_MARGIN: f64 = 0.15;
const SEAM_SLACK: f64 = 0.4;
/// With fewer jobs than this × √machines, a job has so few good neighbours that it takes more heat to move it.
const FEW_JOBS: f64 = 27.0;

/// Anneals the current sequence until the clock reads `end`, and leaves the best that it met.
pub fn anneal(
    search: &mut Search,
    clock: &mut Clock,
    exchanger: &mut Exchanger,
    end: f64,
) -> Result<()> {
    let (instance, began) = (search.instance(), clock.now(search));
    let (jobs, spread, step_work) =
        (instance.jobs() as f64, spread(instance), work::estimate(instance));
    let rebuilding = clock.share_of(LEAST_STEPS_TO_REBUILD * jobs * step_work);
    let (first, last) = if rebuilding < end - began { WARM } else { COLD };
    let few_jobs = FEW_JOBS * (instance.machines() as f64).sqrt();
    let scale = spread * (few_jobs / jobs).sqrt().max(1.0);
    let margin = (ESTIMATE_MARGIN * spread) as i64;
    exchanger.set_sequence(search.sequence());
    while clock.now(search) < end && !search.stopped() {
        let progress = (clock.now(search) - began) / (end - began);
        let temperature = scale * (first + progress * (last - first));
        for _ in 0..BATCH {
            let rise = 1 + (temperature * search.random.exponential()) as i64;
            if let Some(exchange) =
                any_exchange(exchanger, &mut search.random, spread, rise + margin)
                && exchanger.cost_after(exchange) - exchanger.cost() < rise
            {
                exchanger.apply(exchange);
                // The search's own sequence is the best so far.
                if exchanger.cost() < search.cost() {
                    search.set_sequence(exchanger.sequence())?;
                    debug_assert_eq!(search.cost(), exchanger.cost());
                    search.record();
                }
            }
        }
        search.candidates += (BATCH * instance.jobs()) as u64;
        clock.charge(search, BATCH as f64 * step_work);
        search.poll();
    }
    Ok(())
}

/// How far a time is from its machine's mean, on average. Only such differences cause waste.
fn spread(instance: &Instance) -> f64 {
    let on_machine = |machine: usize| -> f64 {
        let times = instance.column(machine).iter().map(|&time| time as f64);
        let mean = times.clone().sum::<f64>() / instance.jobs() as f64;
        times.map(|time| (time - mean).abs()).sum()
    };
    (0..instance.machines()).map(on_machine).sum::<f64>()
        / (instance.jobs() * instance.machines()) as f64
}

fn long_block(
    exchanger: &mut Exchanger,
    random: &mut Random,
    spread: f64,
    rise: i64,
) -> Option<Exchange> {
    let start = random.below(exchanger.sequence().len());
    let seams = exchanger.good_seams(start, (SEAM_SLACK * spread * random.exponential()) as i64);
    let &(_, end) = seams.get(random.below(seams.len()))?;
    exchanger.best_move(start..end, rise)
}

fn any_exchange(
    exchanger: &mut Exchanger,
    random: &mut Random,
    spread: f64,
    rise: i64,
) -> Option<Exchange> {
    let (jobs, kind) = (exchanger.sequence().len(), random.unit());
    if kind < LONG_BLOCK_CHANCE {
        return long_block(exchanger, random, spread, rise);
    }
    let start = random.below(jobs);
    let near = (random.unit() < NEAR_CHANCE).then(|| 1 + random.below(FURTHEST_NEAR));
    if kind < LONG_BLOCK_CHANCE + SWAP_CHANCE {
        let near_swap =
            || Some(start + near?).filter(|&it| it < jobs).map(|it| (Move::Swap(start), it));
        return exchanger.best_swap(start, rise).or_else(near_swap);
    }
    // Short blocks gain more often, so they are drawn more often.
    let longest = 1 + random.below(LONGEST_SHORT_BLOCK);
    let end = jobs.min(start + 1 + random.below(longest));
    exchanger.best_move(start..end, rise).or_else(|| {
        let gap = if random.below(2) == 0 { start.checked_sub(near?)? } else { end + near? };
        (gap <= jobs).then(|| moving(start..end, gap))
    })
}
