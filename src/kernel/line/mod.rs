//! Any line on which jobs may wait, with a target in each lane.
//!
//! **Chosen** for what `blocking` cannot take: unlimited or mixed buffers, setups, release dates and
//! ready times. For makespan the wavefront usually takes the insertions of one job.
//!
//! **Keeps** for each position the job's times and setups, the row before it and the cost so far, and
//! for makespan the tails. A row can span a whole schedule here, so its times are absolute.
//!
//! **Works** like this for a reinsertion:
//!
//! ```text
//! base = the sequence less the job                              derive.rs
//! for each vector of targets:                                   insertion.rs
//!     start each lane from the base's row and cost there        candidates.rs
//!     append the job, and the next one with its new setup       step.rs
//!     flowtime and tardiness: follow the base until each lane   suffix.rs, paths.rs
//!         converges, or a bound rules it out
//!     makespan: add the tails                                   suffix.rs
//! ```
//!
//! **Gains** by its lanes and its bounds, as `blocking` does, but less: a move rewrites every later row
//! without lanes, and with unlimited buffers no lane converges. `PERF.md` has each line's figures.
//!
//! Start at `scan` in `insertion.rs`.

// The step, which is the inner loop. Each group uses only those before it.
mod step;

// The cache.
mod cache;
mod columns;
mod derive;
mod recurrence;
mod table;

// A candidate sequence in each lane.
mod candidates;
mod paths;
mod suffix;

// A scan for each kind of move, and `scans`, which offers them to the driver.
mod batch;
mod insertion;
mod scans;
mod swap;

pub use cache::LineCache;
pub use columns::Matrix;
pub use scans::LineScans;
