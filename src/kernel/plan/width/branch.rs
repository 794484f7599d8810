//! The narrowest integers that are provably wide enough for the step of a branch and bound.

use super::narrowest;
use crate::{
    kernel::simd::{Config, Element, Int, Width},
    model::{Instance, Objective},
};

/// While a job is put first, a tail can reach this many times the greatest cost.
const HEADROOM: i64 = 4;

pub fn for_branching(instance: &Instance, objective: Objective, config: Config) -> Width {
    narrowest(config, |width| by_width!(width, E => fits::<E>(instance, objective)))
}

/// A lane must hold any time, and a wide lane any cost and the sum of a row.
fn fits<E: Element>(instance: &Instance, objective: Objective) -> bool {
    let horizon = instance.horizon().max(1);
    let earliest_charge = |job| match objective {
        Objective::Makespan => 0,
        _ => objective.charged_from(instance, job).min(0),
    };
    // The instance has checked that this sum fits 64 bits.
    let greatest_cost: i64 = (0..instance.jobs())
        .map(|job| objective.weight(instance, job).max(1) * (horizon - earliest_charge(job)))
        .sum();
    horizon <= E::MAX
        && greatest_cost < E::Wide::MAX
        && horizon.saturating_mul(instance.stages().len() as i64) < E::Wide::MAX
}

/// That of the table of tails by subset, on any backend. `None` if its numbers could overflow 64 bits.
pub fn for_tail_table(greatest_tail: i64) -> Option<Width> {
    let fits_32_bits = greatest_tail.checked_mul(HEADROOM)? <= i32::MAX.into();
    Some(if fits_32_bits { Width::I32 } else { Width::I64 })
}
