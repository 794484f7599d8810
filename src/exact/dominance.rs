//! When one prefix makes another with the same jobs, and the same family last, pointless.
//!
//! After the first prefix, no job ends later than after the second by more than the greatest
//! difference in their rows. If that is negative, every job ends that much earlier, unless a release
//! date holds it back; and ending earlier lowers no tardiness once a job is on time.

use crate::model::{Instance, Objective};

/// The jobs that are still to come after both prefixes.
#[derive(Clone, Copy)]
pub struct Rest {
    /// The sum of their weights.
    pub weight: i64,
    /// Whether all are released by the time that the first prefix frees the first machine.
    pub is_released: bool,
}

/// The family that the machines are set up for after `job`. Without setups all jobs are of one.
#[inline]
pub fn family(instance: &Instance, job: usize) -> usize {
    instance.setup_table().map_or(0, |setups| setups.families[job])
}

/// Whether every continuation costs at most as much after the first prefix as after the second.
/// `delays` are the first one's row less the second's, or only the greatest of those.
#[inline]
pub fn dominates(
    objective: Objective,
    (cost, other_cost): (i64, i64),
    mut delays: impl Iterator<Item = i64>,
    rest: Rest,
) -> bool {
    if objective == Objective::Makespan {
        return delays.all(|delay| delay <= 0);
    }
    let lead_counts = objective.unweighted() == Objective::Flowtime && rest.is_released;
    (lead_counts || cost <= other_cost)
        && delays.all(|delay| rest.weight * delay <= other_cost - cost)
}
