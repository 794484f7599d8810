//! The tails of some jobs, once one more is put before them.

use crate::{
    kernel::{
        branch::problem::BranchProblem,
        simd::{Int, Vector},
    },
    model::Objective,
};

/// Gives `visit` each stage, last first, with its new tail. The later jobs have the tails `later`,
/// and a unit of delay to them costs `delay_cost`. The first job of all has no setup.
#[inline(always)]
pub fn prepend<V: Vector<Item: Int>>(
    problem: &BranchProblem,
    (job, is_first): (usize, bool),
    delay_cost: V,
    later: impl Fn(usize) -> V,
    mut visit: impl FnMut(usize, V),
) {
    let (stages, times) = (problem.stages(), problem.times(job));
    let has_setups = !is_first && problem.instance.setup_table().is_some();
    let own_weight = match problem.objective {
        Objective::Makespan => 0,
        _ => problem.weights[job],
    };
    // From the job's start on a stage: the later jobs' paths through its work, and its own path.
    let (mut through_work, mut own) = (later(stages - 1), 0);
    for stage in (0..stages).rev() {
        let work = delay_cost.mul(V::splat(Int::wrap(times[stage])));
        through_work = through_work.max(later(stage)).add(work);
        own += own_weight * times[stage];
        let mut tail = through_work;
        if problem.holds_up_previous(stage) {
            tail = tail.max(later(stage - 1));
        }
        if has_setups {
            let delayed = delay_cost.add(V::splat(Int::wrap(own_weight)));
            tail = tail.add(delayed.mul(V::splat(Int::wrap(problem.least_setups(job)[stage]))));
        }
        visit(stage, tail.add(V::splat(Int::wrap(own))));
    }
}
