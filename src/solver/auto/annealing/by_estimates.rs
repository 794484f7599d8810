//! Annealing for the makespan of a line without buffers, with moves that are chosen by estimates.
//!
//! Such a line is close to a travelling salesman's tour, so besides swaps and short blocks it moves
//! blocks of any length, cut where the two ends that are left fit each other well.

use super::annealer::{Annealer, BATCH, Heat};
use crate::{
    kernel::{Exchange, Exchanger, moving},
    model::{Instance, LineKind, Move, Result},
    search::{Random, Scored, Search},
};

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
/// With fewer jobs than this, a job has so few good neighbours that it takes more heat to move it.
const FEW_JOBS: f64 = 50.0;
/// With more jobs than this, an estimate for every position is slower than a scan of a window.
const MOST_JOBS: usize = 2000;

/// The kernel, if the problem is one for this method.
pub fn exchanger_for(search: &Search) -> Result<Option<Exchanger>> {
    if search.instance().jobs() > MOST_JOBS {
        return Ok(None);
    }
    Exchanger::new(search.instance(), search.objective(), search.config())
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

pub struct ByEstimates<'a> {
    exchanger: &'a mut Exchanger,
    spread: f64,
    /// The first and the last, in spreads times `scale`.
    temperatures: (f64, f64),
    scale: f64,
}

impl<'a> ByEstimates<'a> {
    pub fn new(search: &Search, exchanger: &'a mut Exchanger, heat: Heat) -> Self {
        exchanger.set_sequence(search.sequence());
        let (jobs, spread) = (search.instance().jobs() as f64, spread(search.instance()));
        let temperatures = match heat {
            Heat::Cold => (0.04, 0.01),
            Heat::Warm => (0.095, 0.055),
            Heat::Hot => (0.14, 0.05),
        };
        Self { exchanger, spread, temperatures, scale: spread * (FEW_JOBS / jobs).sqrt().max(1.0) }
    }

    /// An exchange that raises the cost by less than `rise`, if it finds one.
    fn choose(&mut self, kind: LineKind, random: &mut Random, rise: i64) -> Option<Exchange> {
        let (exchanger, spread) = (&mut *self.exchanger, self.spread);
        if kind == LineKind::NoWait {
            // Here estimates are exact, and a short block is no special case.
            return long_block(exchanger, random, spread, rise);
        }
        let exchange =
            any_exchange(exchanger, random, spread, rise + (ESTIMATE_MARGIN * spread) as i64)?;
        (exchanger.cost_after(exchange) - exchanger.cost() < rise).then_some(exchange)
    }
}

impl Annealer for ByEstimates<'_> {
    fn run_batch(&mut self, search: &mut Search, progress: f64, best: &mut Scored) -> Result<()> {
        let (instance, (first, last)) = (search.instance(), self.temperatures);
        let temperature = self.scale * (first + progress * (last - first));
        for _ in 0..BATCH {
            let rise = 1 + (temperature * search.random.exponential()) as i64;
            let Some(exchange) = self.choose(instance.kind(), &mut search.random, rise) else {
                continue;
            };
            let before = self.exchanger.cost();
            self.exchanger.apply(exchange);
            let cost = self.exchanger.cost();
            debug_assert!(cost - before < rise);
            if cost < best.cost {
                *best = Scored { cost, sequence: self.exchanger.sequence().to_vec() };
            }
        }
        if best.cost < search.best_cost() {
            search.set_sequence(&best.sequence)?;
            debug_assert_eq!(search.cost(), best.cost);
            search.record();
        }
        search.candidates += (BATCH * instance.jobs()) as u64;
        Ok(())
    }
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
