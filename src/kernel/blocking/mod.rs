//! The blocking line, with a target in each lane. **Blocking flowtime is priced here.**
//!
//! **Chosen** where every buffer is finite or absent, and there are no setups, release dates or ready
//! times. For makespan the wavefront usually takes the insertions of one job.
//!
//! **Keeps** for each position the job's times, the row before it and the cost so far, and for makespan
//! the tails (`columns.rs` has a picture).
//! Each row is relative to a completion time. So it fits 16 bits in a sequence of any length, and
//! after a move only the rows near the change are rewritten.
//!
//! **Works** like this for a reinsertion:
//!
//! ```text
//! base = the sequence less the job                              trial.rs
//! for each vector of targets:                                   insertion.rs
//!     start each lane from the base's row and cost there        candidates.rs
//!     append the job, and then the base's next jobs             follow.rs, step.rs
//!     flowtime and tardiness: go on until each lane's row is    suffix.rs
//!         the base's plus a constant, or a bound rules it out
//!     makespan: add the tails                                   makespan.rs
//! ```
//!
//! **Gains** most for flowtime and tardiness, where plain code recomputes every later job for each
//! target and a lane here stops after a few. It is 2 to 10 times as fast as `line` would be.
//!
//! Start at `scan` in `insertion.rs`. `docs/kernels.md` follows it in numbers.

// The step, which is the inner loop. Each group uses only those before it.
mod pass_times;
mod step;

// The cache.
mod cache;
mod columns;
mod rewrite;
mod table;
mod trial;

// A candidate sequence in each lane.
mod candidates;
mod follow;
mod makespan;
mod suffix;

// A scan for each kind of move, and `scans`, which offers them to the driver.
mod batch;
mod insertion;
mod permuted;
mod scans;
mod swap;

pub use scans::BlockingScans;
pub use step::padded_machines;
