//! Rough costs, which tell whether walks are faster than single scans. No result depends on them.
//!
//! The unit is a *step*: appending a job in each lane, and adding tails to the rows.

use super::group::MoveGroup;

/// What a single scan spends on each vector of targets, beyond appending the moved jobs.
const SINGLE_STEPS_PER_VECTOR: usize = 3;
/// It rewrites a row for each stage, but for no more than this share of the jobs.
const JOBS_PER_REWRITTEN_ROW: usize = 4;
/// Filling the lanes of a group, and reading their answers.
const STEPS_PER_GROUP: usize = 30;
/// The part of that which does not grow with the stages, in steps on one stage.
const CELLS_PER_GROUP: usize = 300;
/// A position of a walk.
const SCREEN_STEPS_PER_POSITION: usize = 2;
/// A move's survivors take a step for each so many stages.
const STAGES_PER_SURVIVOR_STEP: usize = 4;
/// Building the mean tails.
const MEAN_TAIL_STEPS_PER_JOB: usize = 6;

#[derive(Clone, Copy)]
pub struct Effort {
    pub lanes: usize,
    pub stages: usize,
}

impl Effort {
    /// Catching up with a changed sequence of `len` jobs.
    pub fn update(self, len: usize) -> usize {
        len * MEAN_TAIL_STEPS_PER_JOB
    }

    /// How much faster than single scans the walks of `group` are, or 0.
    pub fn saved(self, group: &MoveGroup) -> usize {
        let per_move = self.saved_per_move(group.order.len(), group.size, group.targets.len());
        (group.members.len() * per_move)
            .saturating_sub(self.walk(group.positions(), group.inserted()))
    }

    /// The fewest reinsertions at scattered positions that pay for their walks just after a move.
    pub fn break_even(self, len: usize) -> usize {
        let (per_move, walk) = (self.saved_per_move(len, 1, len), self.walk(2 * len, 1));
        match (self.lanes * per_move).checked_sub(walk) {
            Some(per_group @ 1..) => {
                let groups = self.update(len).div_ceil(per_group);
                (self.update(len) + groups * walk).div_ceil(per_move)
            }
            _ => usize::MAX,
        }
    }

    fn walk(self, positions: usize, inserted: usize) -> usize {
        STEPS_PER_GROUP
            + CELLS_PER_GROUP / self.stages
            + positions * SCREEN_STEPS_PER_POSITION * (1 + inserted) / 2
    }

    /// A single scan of a move that takes out `size` jobs, less the work that a lane also needs.
    fn saved_per_move(self, len: usize, size: usize, targets: usize) -> usize {
        let removal = if size == 0 { 0 } else { self.stages.min(len / JOBS_PER_REWRITTEN_ROW) };
        let pricing = targets.div_ceil(self.lanes) * (size.max(1) + SINGLE_STEPS_PER_VECTOR);
        (removal + pricing).saturating_sub(self.stages / STAGES_PER_SURVIVOR_STEP)
    }
}
