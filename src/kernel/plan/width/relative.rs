//! The narrowest integers that are provably wide enough for the relative times of `blocking`.

use super::{USUAL_BLOCK, narrowest};
use crate::{
    kernel::{
        blocking::padded_machines,
        simd::{Config, Element, Int, Width},
    },
    model::{Instance, Objective},
};

pub fn for_relative_times(instance: &Instance, objective: Objective, config: Config) -> Width {
    narrowest(config, |width| by_width!(width, E => fits::<E>(instance, objective)))
}

/// With p the longest time, a row spans at most m·p and four more jobs end within (m + 3)·p.
/// The kernels add or subtract two such values at most.
fn fits<E: Element>(instance: &Instance, objective: Objective) -> bool {
    let reach = (2 * padded_machines(instance) as i128 + 6) * i128::from(instance.longest_time());
    reach <= i128::from(E::MAX)
        && longest_relative_block::<E>(instance, objective) >= USUAL_BLOCK.min(instance.jobs())
}

/// The longest block whose insertion changes a cost by less than the wide lanes can hold.
pub fn longest_relative_block<E: Element>(instance: &Instance, objective: Objective) -> usize {
    if E::Wide::MAX == i64::MAX {
        return usize::MAX;
    }
    // A block of b jobs delays each later job by at most (m + b)·p, and a swap by (2m + 2)·p.
    let weights = || (0..instance.jobs()).map(|job| i128::from(objective.weight(instance, job)));
    let all_jobs = weights().sum::<i128>() * i128::from(instance.longest_time());
    let one_job = weights().max().unwrap_or(0) * i128::from(instance.horizon());
    let spare = i128::from(E::Wide::MAX - 1) - all_jobs * (2 * instance.stages().len() as i128 + 2);
    (spare.max(0) / (all_jobs + one_job).max(1)) as usize
}
