//! Makespan, with a group of adjacent stages in each lane, for a sequence that keeps changing.
//!
//! **Chosen** for insertions and short blocks under makespan, unless `blocking` is faster. It cannot run
//! on a no-wait line, with both setups and release dates, in 64-bit lanes or on the scalar backend.
//! It leaves other moves to `blocking` or `line`. `Evaluator::evaluate` runs on it too, for any objective.
//!
//! **Keeps** the sequence's times, in the order in which the steps read them, and the rows that it has
//! computed from either end. A change only cuts those rows short.
//!
//! **Works** with each lane one job behind the lane before, so that one step advances all the groups:
//!
//! ```text
//! start from the known rows, as near the job as they hold                rows.rs
//! leave the job out of the sequence                                      sequence.rs
//! compute heads from the front and tails from the back, to the middle    insertions.rs, step.rs
//! go on to the ends, where each side meets the rows of the other:
//!     at each target, take the job through the heads, and add the tails
//! ```
//!
//! **Gains** nearly all the upkeep: a search for makespan may move a job at most of its steps, and
//! rewriting cached rows would cost more than the scan. `PERF.md` has the figures, and `docs/kernels.md`
//! a scan in numbers.

// The step, which is the inner loop, and what other lines than the plain ones add to it.
mod depth;
mod general;
mod step;

// The lanes, and the times in them: by job, by step, and for one sequence.
mod diagonals;
mod sequence;
mod shape;
mod table;

// The passes: one computes the sequence's own rows, and one prices targets.
mod insertions;
mod makespans;
mod passes;
mod request;
mod rows;

// Moves of more than one job, and which moves it leaves to others.
mod blocks;
mod scans;
mod several;

pub use diagonals::PADDING;
pub use passes::Wavefront;
pub use scans::MakespanScans;
pub use several::{jobs_to_list, shortest_run};
pub use shape::{ceiling, pair_shape, tiles_each_way};
