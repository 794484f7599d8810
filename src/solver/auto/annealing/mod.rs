//! Annealing until the clock runs out: by estimates where the problem has them, and else by scans.

mod annealer;
mod by_estimates;
mod by_scans;

pub use annealer::Heat;
use annealer::{Annealer, BATCH};
use by_estimates::ByEstimates;
pub use by_estimates::exchanger_for;
pub use by_scans::block_at;
use by_scans::{ByScans, WINDOW};

use super::{team::TeamMember, work};
use crate::model::Result;

/// With fewer steps than this for each job, annealing cannot rebuild what heat breaks up.
const LEAST_STEPS_TO_REBUILD: f64 = 100.0;

/// Anneals the current sequence until the clock reads `end`, and leaves the best that it met.
pub fn anneal(member: &mut TeamMember, heat: Heat, end: f64) -> Result<()> {
    let TeamMember { search, clock, exchanger, .. } = member;
    let (instance, began, mut best) = (search.instance(), clock.now(search), search.current());
    let step_work = match exchanger {
        Some(_) => work::estimate(instance),
        None => work::scan(instance, instance.jobs().min(WINDOW)),
    };
    let rebuilding = clock.share_of(LEAST_STEPS_TO_REBUILD * instance.jobs() as f64 * step_work);
    let heat = if rebuilding < end - began { heat } else { Heat::Cold };
    let annealer: &mut dyn Annealer = match exchanger {
        Some(exchanger) => &mut ByEstimates::new(search, exchanger, heat),
        None => &mut ByScans::new(search, heat),
    };
    loop {
        let progress = (clock.now(search) - began) / (end - began);
        search.poll();
        if search.stopped() || end <= began || progress >= 1.0 {
            return search.set_sequence(&best.sequence);
        }
        annealer.run_batch(search, progress, &mut best)?;
        clock.charge(search, BATCH as f64 * step_work);
    }
}
