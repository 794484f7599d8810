//! The narrowest integers that are provably wide enough for absolute times.

use super::USUAL_BLOCK;
use crate::{
    kernel::{
        scan::bias,
        simd::{Element, Int, MAX_LANES, Width},
    },
    model::{Instance, Objective},
};

pub fn absolute_width(instance: &Instance, objective: Objective) -> Width {
    Width::narrowest(|width| by_width!(width, E => fits::<E>(instance, objective)))
}

/// A lane must hold any time, position and delay, and a wide lane any cost.
fn fits<E: Element>(instance: &Instance, objective: Objective) -> bool {
    let (jobs, horizon) = (instance.jobs(), instance.horizon());
    let weight: i64 = match objective {
        Objective::Makespan => 1,
        _ => (0..jobs).map(|job| objective.weight(instance, job)).sum(),
    };
    horizon + bias::<E>() <= E::MAX
        && weight * horizon.max(1) < E::Wide::MAX
        && (jobs + 2 * MAX_LANES) as i64 <= E::MAX
        && longest_absolute_block::<E>(instance) >= USUAL_BLOCK.min(jobs)
}

/// The longest block whose move changes no time by more than a signed lane can hold.
pub fn longest_absolute_block<E: Element>(instance: &Instance) -> usize {
    if instance.horizon() <= E::MAX {
        return usize::MAX;
    }
    if !instance.is_plain() {
        return 0;
    }
    // With s stages, b jobs shift a time by at most (s + b)·p, and a swap by (2s + 2)·p.
    let longest_times = (E::MAX / instance.longest_time()) as usize;
    longest_times.saturating_sub(2 * instance.stages().len() + 2)
}
