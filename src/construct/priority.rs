//! The classic one-machine priority rules, as a quick order for any line and objective.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::sorted_by;
use crate::model::{Instance, Objective, sort::by_time_for_weight};

/// The completion time from which `job` loses by waiting: it is released and, for tardiness, late.
pub fn pressing_from(instance: &Instance, objective: Objective, job: usize) -> i64 {
    match instance.release(job) {
        0 => objective.charged_from(instance, job),
        release => objective.charged_from(instance, job).max(release + instance.total_times()[job]),
    }
}

/// Of the jobs that are [pressing](pressing_from), keeps taking the first by Smith's rule on the
/// total times. While there is none, it takes the job that will be so soonest.
pub fn priority_order(instance: &Instance, objective: Objective) -> Vec<usize> {
    let by_smith =
        by_time_for_weight(instance.total_times(), |job| objective.weight(instance, job));
    if objective.unweighted() != Objective::Tardiness && instance.release_dates().is_none() {
        return by_smith;
    }
    let date = |rank: usize| pressing_from(instance, objective, by_smith[rank]);
    let mut coming = sorted_by(instance, date).into_iter().peekable();
    let (mut pressing, mut order) = (BinaryHeap::new(), Vec::with_capacity(instance.jobs()));
    let (mut row, mut now) = (instance.first_row().to_vec(), 0);
    loop {
        while let Some(rank) = coming.next_if(|&it| pressing.is_empty() || date(it) <= now) {
            pressing.push(Reverse(rank));
        }
        let Some(Reverse(rank)) = pressing.pop() else { return order };
        now = instance.append_after(&mut row, order.last().copied(), by_smith[rank]);
        order.push(by_smith[rank]);
    }
}
