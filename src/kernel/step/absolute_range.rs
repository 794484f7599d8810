//! Absolute times in lanes, and the narrowest integers that are provably wide enough for them.
//!
//! No time passes the instance's horizon. A 16-bit lane holds a time less 32,768, so that signed
//! maxima order all times up to 65,535. Durations are added to it modulo the lane's range.

use crate::{
    kernel::simd::{Element, Int, Lanes, MAX_LANES, Vector, Width},
    model::{Instance, Objective},
};

/// A width is chosen only if blocks of this many jobs can use its lanes.
pub(super) const USUAL_BLOCK: usize = 8;

/// What a lane holds for the time 0.
#[inline(always)]
pub fn bias<E: Element>() -> i64 {
    if size_of::<E>() == 2 { -E::MAX - 1 } else { 0 }
}

#[inline(always)]
pub fn to_lane<E: Element>(time: i64) -> E {
    E::wrap(time + bias::<E>())
}

#[inline(always)]
pub fn from_lane<E: Element>(time: E) -> i64 {
    time.get() - bias::<E>()
}

/// The duration that a lane holds modulo its range.
#[inline(always)]
pub fn duration<E: Element>(stored: E) -> i64 {
    if size_of::<E>() == 2 { stored.get() & 0xFFFF } else { stored.get() }
}

#[inline(always)]
pub fn widen_time<E: Element, V: Lanes<E>>(times: V) -> V::Wide {
    times.widen().sub(V::Wide::splat(Int::wrap(bias::<E>())))
}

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
