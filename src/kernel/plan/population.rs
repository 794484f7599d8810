//! Whether the members of a population get a lane each, or an evaluator each.

use super::width;
use crate::{
    kernel::{
        no_wait::Gaps,
        simd::{Config, Isa, Width},
    },
    model::{Instance, Objective},
};

/// For makespan, a group's times and tails must stay in the processor's caches to beat the wavefront.
const MOST_BYTES_IN_A_GROUP: usize = 1 << 21;
/// For the other objectives a lane computes every suffix, which an evaluator's bounds spare it.
const MOST_JOBS_FOR_EACH_LANE: usize = 4;
/// On a no-wait line the tables of gaps may together take so much for each time of each member,
const GAP_BYTES_FOR_EACH_TIME: usize = 32;
/// or as much as the largest table of one evaluator.
const GAP_BYTES_IN_ANY_CASE: usize = 8 << 20;

/// The width of the members' lanes, or `None` where evaluators are the faster way, or the only one.
pub fn population_width(
    instances: &[Instance],
    objective: Objective,
    config: Config,
    isa: Isa,
) -> Option<Width> {
    let first = instances.first()?;
    let suits_lanes = |instance: &Instance| {
        instance.stages() == first.stages()
            && instance.kind().stages_block().is_some()
            && instance.is_plain()
            && instance.without_long_buffers().is_ok_and(|relaxed| relaxed.is_none())
            && (0..instance.jobs())
                .all(|job| objective.weight(instance, job) <= i64::from(i16::MAX))
    };
    if !instances.iter().all(suits_lanes) {
        return None;
    }
    let width =
        instances.iter().map(|it| width::for_absolute_times(it, objective, config)).max()?;
    let (lanes, lane_bytes) = by_width!(narrow width, E => (isa.lanes::<E>(), size_of::<E>()))?;
    let (jobs, stages) = (first.jobs(), first.stages().len());
    let is_short = match objective {
        Objective::Makespan => 2 * jobs * stages * lanes * lane_bytes <= MOST_BYTES_IN_A_GROUP,
        _ => jobs <= MOST_JOBS_FOR_EACH_LANE * lanes,
    };
    (is_short && 2 * instances.len() >= lanes).then_some(width)
}

/// Whether the members' evaluators may keep their gaps, if the line is no-wait.
pub fn are_gap_tables_small(instances: &[Instance]) -> bool {
    let Some(first) = instances.first() else { return true };
    let tables = instances.chunk_by(PartialEq::eq).count();
    let times = instances.len().saturating_mul(first.jobs() * first.machines());
    tables.saturating_mul(Gaps::table_bytes(first.jobs()))
        <= times.saturating_mul(GAP_BYTES_FOR_EACH_TIME).max(GAP_BYTES_IN_ANY_CASE)
}
