//! Annealing on whole neighbourhoods: a random job, block or swap makes its best move, if that costs
//! less than a random threshold.

use super::annealer::{Annealer, BATCH, Heat};
use crate::{
    model::{Move, Objective, Result, Scan, Tie},
    search::{Scored, Search},
};

/// The most targets that an annealing step looks at.
pub const WINDOW: usize = 512;
/// The most jobs that it moves as a block.
const LONGEST_BLOCK: usize = 6;
/// The chance that a block is a whole run of one family, where there are families.
const RUN_CHANCE: f64 = 0.5;
/// With more jobs than this, copying each new best sequence would take longer than finding it.
const MOST_JOBS_TO_RECORD_EACH_STEP: usize = 2000;

/// The first temperature, as a share of the spread of a random move's cost.
const FIRST_TEMPERATURE: f64 = 0.01;
const LEAST_TEMPERATURE: f64 = 0.01;
/// The share by which the temperature rises after a batch with no step uphill, and the most by
/// which it falls after one with too many.
const FASTEST_HEATING: f64 = 0.1;
const FASTEST_COOLING: f64 = 0.3;

/// The temperature is steered by the share of steps that go uphill, which needs no knowledge of the
/// instance's scale.
pub struct ByScans {
    /// What that share should be at the start and at the end.
    uphill_rates: (f64, f64),
    temperature: f64,
    /// Where nothing is uphill, the temperature would grow without end.
    hottest: f64,
}

impl ByScans {
    pub fn new(search: &Search, heat: Heat) -> Self {
        let (instance, objective, weight) =
            (search.instance(), search.objective(), search.mean_weight());
        let jobs_delayed =
            if objective == Objective::Makespan { 1.0 } else { instance.jobs() as f64 };
        Self {
            uphill_rates: match (heat, objective) {
                (Heat::Cold, Objective::Makespan) => (0.005, 0.001),
                (Heat::Cold, _) => (0.02, 0.003),
                (Heat::Warm, _) => (0.08, 0.01),
                (Heat::Hot, _) => (0.3, 0.02),
            },
            temperature: FIRST_TEMPERATURE * weight * instance.mean_time() * jobs_delayed.sqrt(),
            hottest: weight * instance.horizon() as f64 + 1.0,
        }
    }
}

impl Annealer for ByScans {
    fn run_batch(&mut self, search: &mut Search, progress: f64, best: &mut Scored) -> Result<()> {
        let (uphill, (first, last)) =
            (make_steps(search, self.temperature, best)?, self.uphill_rates);
        // The steps from one uphill to the next grow with the square of the progress.
        let interval = 1.0 / first + progress * progress * (1.0 / last - 1.0 / first);
        let shortfall = 1.0 - uphill * interval;
        self.temperature *= 1.0 + (FASTEST_HEATING * shortfall).max(-FASTEST_COOLING);
        self.temperature = self.temperature.clamp(LEAST_TEMPERATURE, self.hottest);
        Ok(())
    }
}

/// Gives the share of the steps that went uphill.
fn make_steps(search: &mut Search, temperature: f64, best: &mut Scored) -> Result<f64> {
    let records_each_step = search.instance().jobs() <= MOST_JOBS_TO_RECORD_EACH_STEP;
    let mut uphill = 0;
    for steps_left in (0..BATCH).rev() {
        let before = search.cost();
        step(search, temperature)?;
        uphill += u32::from(search.cost() > before);
        let is_last = search.stopped() || steps_left == 0;
        if search.cost() < best.cost && (records_each_step || is_last) {
            *best = search.current();
            search.record();
        }
        if is_last {
            break;
        }
    }
    Ok(f64::from(uphill) / BATCH as f64)
}

fn step(search: &mut Search, temperature: f64) -> Result<()> {
    let (jobs, cost) = (search.instance().jobs(), search.cost());
    let position = search.random.below(jobs);
    let change = match search.random.below(3) {
        0 => block_at(search, position),
        1 => Move::Swap(position),
        _ => Move::Reinsert(position),
    };
    let (targets, random) = (search.evaluator.targets(change)?, &mut search.random);
    let start = position.min(targets - 1);
    let len = targets.min(WINDOW);
    let from = start.saturating_sub(random.below(len)).min(targets - len);
    let cutoff = (cost + 1).saturating_add((temperature * random.exponential()) as i64);
    let tie = [Tie::Earliest, Tie::Latest][random.below(2)];
    search.take_best(change, Scan::below(cutoff).within(from..from + len).ties(tie)).map(drop)
}

/// A short block that begins or ends at `position`, or the run of one family that holds it.
pub fn block_at(search: &mut Search, position: usize) -> Move {
    let (instance, jobs) = (search.instance(), search.instance().jobs());
    if let Some(families) = instance.families()
        && search.random.unit() < RUN_CHANCE
    {
        let sequence = search.sequence();
        let same = |job: &&usize| families[**job] == families[sequence[position]];
        let start = position - sequence[..position].iter().rev().take_while(same).count();
        return Move::Block { start, size: sequence[start..].iter().take_while(same).count() };
    }
    let size = (2 + search.random.below(LONGEST_BLOCK - 1)).min(jobs);
    let start =
        if search.random.below(2) == 0 { position } else { (position + 1).saturating_sub(size) };
    Move::Block { start: start.min(jobs - size), size }
}
