//! The classic one-machine priority rules, as a quick order for any objective.

use super::sorted_by;
use crate::model::{Instance, Objective};

/// The jobs by rising total time for each unit of weight, or for tardiness by rising due date.
/// A job counts as no more urgent than its release date allows.
pub fn priority_order(instance: &Instance, objective: Objective) -> Vec<usize> {
    sorted_by(instance, |job| {
        let (release, total) = (instance.release(job), instance.total_times()[job]);
        let weight = objective.weight(instance, job);
        let time_for_weight = total as f64 / weight.max(1) as f64;
        let date = match objective.unweighted() {
            Objective::Tardiness => instance.due(job).max(release),
            _ => release,
        };
        (weight == 0, date, time_for_weight)
    })
}
