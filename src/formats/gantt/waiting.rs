//! Stacking the jobs that wait in a buffer at the same time.

use crate::model::Operation;

/// The height of the band for a buffer.
pub const BAND: f64 = 16.0;
/// A lane takes at most this share of the band, so that it is not mistaken for work.
const LEAST_LANES: usize = 3;

/// How many lanes the buffer after `machine` needs. `jobs` are each job's operations, in sequence.
pub fn lanes(jobs: &[&[Operation]], machine: usize) -> usize {
    let waiting_with = |position: usize| {
        let enters = jobs[position][machine].departure;
        let has_left =
            |job: &&[Operation]| job.get(machine + 1).is_none_or(|it| it.start <= enters);
        position + 1 - jobs[..=position].partition_point(has_left)
    };
    (0..jobs.len()).map(waiting_with).fold(LEAST_LANES, usize::max)
}

/// A job's offset in the band, and its height. Jobs leave in the order in which they came, so those
/// that take the lanes in turn never meet.
pub fn lane(position: usize, lanes: usize) -> (f64, f64) {
    // A multiple of a power of two prints in few digits.
    let to_grid = |lane: usize| (64.0 * BAND * lane as f64 / lanes as f64).round() / 64.0;
    let offset = to_grid(position % lanes);
    (offset, to_grid(position % lanes + 1) - offset)
}
