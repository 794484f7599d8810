//! The narrowest integers that are provably wide enough for absolute times.

use super::{USUAL_BLOCK, narrowest};
use crate::{
    kernel::{
        scan::bias,
        simd::{Config, Element, Int, MAX_LANES, Width},
        wavefront,
    },
    model::{Instance, Objective},
};

pub fn for_absolute_times(instance: &Instance, objective: Objective, config: Config) -> Width {
    narrowest(config, |width| by_width!(width, E => fits::<E>(instance, objective)))
}

/// A lane must hold any time, and as a signed number any position. It adds up no costs.
pub fn for_wavefront(instance: &Instance, config: Config) -> Width {
    narrowest(config, |width| {
        instance.horizon() < wavefront::ceiling(width) && wavefront_holds_positions(instance, width)
    })
}

fn wavefront_holds_positions(instance: &Instance, width: Width) -> bool {
    let positions = instance.jobs() + wavefront::PADDING;
    match width {
        Width::I16 => positions <= i16::MAX as usize,
        _ => positions < i32::MAX as usize,
    }
}

/// Whether the wavefront can begin in 16 bits, whose sums stop at the ceiling, and may well stay under
/// it. Each given time must fit a lane.
pub fn may_try_16_bits(instance: &Instance, config: Config) -> bool {
    let ceiling = wavefront::ceiling(Width::I16);
    let longest_setup = instance.setup_table().map_or(0, |setups| setups.longest);
    config.may_widen_later
        && config.min_width == Width::I16
        && wavefront_holds_positions(instance, Width::I16)
        && instance.line().latest_opening() + longest_setup < ceiling
        && (0..instance.machines()).all(|it| instance.column(it).iter().sum::<i64>() < ceiling)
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
