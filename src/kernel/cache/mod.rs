//! The current sequence, what the scans keep about it, and the upkeep of that under each move.

pub mod blocking;
pub mod line;
pub mod neighbourhood;
pub mod no_wait;
mod order;
mod sequence_check;
mod sums;
mod terms;

pub use order::{Edit, Order};
pub use sequence_check::SequenceCheck;
pub use sums::Sums;
pub use terms::Terms;

use super::{simd::MAX_LANES, step::PASS_JOBS};

/// How far past the last job a scan may read.
pub const OVERHANG: usize = MAX_LANES + 2 * PASS_JOBS;
