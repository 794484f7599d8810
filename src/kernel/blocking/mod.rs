//! The bare blocking line.

mod batch;
mod cache;
mod candidates;
mod columns;
mod follow;
mod insertion;
mod makespan;
mod pass_times;
mod permuted;
mod rewrite;
mod scans;
mod step;
mod suffix;
mod swap;
mod table;
mod trial;

pub use scans::BlockingScans;
pub use step::padded_machines;
