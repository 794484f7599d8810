//! The line with no waiting, without lanes.
//!
//! **Chosen** for every no-wait line.
//!
//! **Keeps** for each position the job's completion and the cost so far, and for each pair of jobs
//! their *gap*: how much later than the first the second ends, at the least. Above 1,024 jobs
//! each scan works out the gaps of its own job instead.
//!
//! **Works** like this for a reinsertion:
//!
//! ```text
//! taking the job out makes all later jobs end earlier by one amount           insertion.rs
//! for each target, between the jobs a and b:
//!     all jobs from b on are delayed by gap(a, job) + gap(job, b) - gap(a, b)  gaps.rs
//!     the cost rises by the job's own term, and by what that delay costs
//! ```
//!
//! Other moves, and any move under release dates, go through `scan/one_move.rs` target by target.
//!
//! **Gains** a constant time for each target, whatever the machines. Good scalar code has that too, so
//! the two run at about the same speed.

mod cache;
mod gaps;
mod insertion;
mod scans;

pub use gaps::Gaps;
pub use scans::NoWaitScans;
