//! Where the kernels that only `auto` and `exact` use can run, and at which width.

use super::width;
use crate::{
    kernel::simd::{Config, Width},
    model::{Instance, LineKind, Objective},
};

/// `None` unless the estimates of exchanges suit this line and objective.
pub fn exchange_width(instance: &Instance, objective: Objective, config: Config) -> Option<Width> {
    let suits = objective == Objective::Makespan
        && instance.kind() == LineKind::Blocking
        && instance.setup_table().is_none()
        && instance.release_dates().is_none();
    suits.then(|| {
        // Heads and tails that overlap sum to as much as twice the horizon, which fits 64 bits.
        let greatest = 2 * instance.horizon();
        let for_sums = width::narrowest(config, |width| greatest >> (width.bits() - 1) == 0);
        for_sums.max(width::for_absolute_times(instance, objective, config))
    })
}

/// Whether a sequence can grow at both ends.
pub fn has_two_ends(instance: &Instance, objective: Objective) -> bool {
    objective == Objective::Makespan
        && instance.kind() == LineKind::Unlimited
        && instance.setup_table().is_none()
}

/// The same for a beam, which would forget the release dates of the jobs at the back.
pub fn suits_two_ended_beam(instance: &Instance, objective: Objective) -> bool {
    has_two_ends(instance, objective) && instance.release_dates().is_none()
}

/// That of a proof from both ends: 32 bits or 64, on the scalar backend too.
pub fn two_ended_width(instance: &Instance, config: Config) -> Width {
    // A bound is at most the horizon. They are summed over the jobs, and idle times over the machines.
    let terms = instance.jobs().max(instance.machines()) as i64;
    let is_narrow = instance.horizon() < i64::from(i32::MAX) / terms;
    config.min_width.max(if is_narrow { Width::I32 } else { Width::I64 })
}
