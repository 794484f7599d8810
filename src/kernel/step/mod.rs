//! The recurrence in lanes, and the proofs that its values fit them.
//!
//! `blocking` is the fastest form, for the bare blocking line and finite buffers. Its times are
//! relative to each row. `line` has the forms for all other lines, in absolute times.
//! `one_job` is the small form for everything else that a plain line allows, in lanes or not.

mod absolute_range;
mod blocking;
mod line;
mod one_job;
mod pass_times;
mod relative_range;

pub use absolute_range::{
    absolute_width, bias, duration, from_lane, longest_absolute_block, to_lane, widen_time,
};
pub use blocking::{padded_machines, pass};
pub use line::{LaneStage, append_blocking, append_on_stages, unlimited_pass};
pub use one_job::append_one;
pub use pass_times::{BaseTimes, PASS_JOBS, PassTimes, consecutive_times};
pub use relative_range::{longest_relative_block, relative_width};
