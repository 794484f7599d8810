//! Where an evaluator may price many insertions at once.

use super::{
    moves::MovePlan,
    width::{self, longest_absolute_block},
};
use crate::{
    kernel::{
        neighbourhood::{LONGEST_BLOCK, MOST_STAGES_TO_SCREEN, Neighbourhoods, distances_per_sum},
        simd::{Config, Element, Isa},
    },
    model::{Instance, Objective},
};

/// `None` where `single` scans are always the faster way, or the only one.
pub fn neighbourhoods(
    instance: &Instance,
    objective: Objective,
    config: Config,
    isa: Isa,
    single: &MovePlan,
) -> Option<Neighbourhoods> {
    let suits = objective != Objective::Makespan
        && matches!(single, MovePlan::Rows(_))
        && instance.kind().stages_block() == Some(true)
        && instance.stages().len() <= MOST_STAGES_TO_SCREEN
        && instance.setup_table().is_none()
        && instance.release_dates().is_none();
    if !suits {
        return None;
    }
    let width = width::for_absolute_times(instance, objective, config);
    let longest = by_width!(narrow width, E => longest_block::<E>(instance, objective))?;
    (longest > 0).then(|| Neighbourhoods::new(instance, objective, isa, width, longest))
}

/// The longest block that walks can move at this width. It may be 0.
fn longest_block<E: Element>(instance: &Instance, objective: Objective) -> usize {
    // A delay less a slack must fit a lane too, which takes two more rows' spans.
    let longest =
        longest_absolute_block::<E>(instance).saturating_sub(2 * instance.stages().len()) / 2;
    if distances_per_sum::<E>(instance, objective) > 0 { longest.min(LONGEST_BLOCK) } else { 0 }
}
