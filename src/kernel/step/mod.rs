//! The recurrence in lanes, and the proofs that its values fit them.
//!
//! The bare blocking line has the fastest form, with times relative to each row. See `blocking`.

mod blocking;
mod pass_times;
mod relative_range;

pub use blocking::{PASS_JOBS, padded_machines, pass};
pub use pass_times::{BaseTimes, PassTimes};
pub use relative_range::{longest_relative_block, relative_width};
