//! The current sequence, what the scans keep about it, and the upkeep of that under each move.
//!
//! Position `k` names both a job and the place before it, so the row *before* position `k` is that
//! after the first `k` jobs. A matrix is stored as *tracks*, each along the whole sequence.

pub mod blocking;
mod gaps;
pub mod line;
pub mod neighbourhood;
pub mod no_wait;
mod order;
mod sequence_check;
mod sums;
mod terms;
mod timetable;

pub use gaps::{Gaps, GapsWith};
pub use order::{Edit, IndexedOrder};
pub use sequence_check::SequenceCheck;
pub use sums::Sums;
pub use terms::Terms;
pub use timetable::LongBufferTimetable;

use super::{simd::MAX_LANES, step::PASS_JOBS};

/// How far past the last job a scan may read.
pub const OVERHANG: usize = MAX_LANES + 2 * PASS_JOBS;

/// The distance between tracks of so many `slots`. An odd number of cache lines spreads a column
/// over the sets of the processor's cache.
fn track_stride<E>(slots: usize) -> usize {
    ((slots * size_of::<E>()).div_ceil(64) | 1) * 64 / size_of::<E>()
}
