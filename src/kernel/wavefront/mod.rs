//! Makespan, with a group of adjacent stages in each lane, for a sequence that keeps changing.
//!
//! **Chosen** for the insertions of one job under makespan, unless `blocking` is faster. It cannot run
//! on a no-wait line, with both setups and release dates, in 64-bit lanes or on the scalar backend.
//! It leaves other moves to `blocking` or `line`. `Evaluator::evaluate` runs on it too, for any objective.
//!
//! **Keeps** only the sequence's times, in the order in which the steps read them.
//!
//! **Works** with each lane one job behind the lane before, so that one step advances all the groups:
//!
//! ```text
//! leave the job out of the sequence                                      sequence.rs
//! compute heads from the front and tails from the back, to the middle    insertions.rs, step.rs
//! go on to the ends, where each side meets the rows of the other:
//!     at each target, take the job through the heads, and add the tails
//! ```
//!
//! **Gains** all the upkeep: a search for makespan moves a job at most of its steps, and rewriting
//! cached rows would cost more than the scan. `PERF.md` has the figures, and `docs/kernels.md` a picture.

// The step, which is the inner loop.
mod step;

// The times: by job, by step, and for one sequence.
mod diagonals;
mod sequence;
mod table;

// The passes: one evaluates a sequence, and one prices every target.
mod completions;
mod insertions;
mod passes;

// Which moves it takes, and which it leaves to others.
mod scans;

pub use diagonals::PADDING;
pub use passes::Wavefront;
pub use scans::MakespanScans;
