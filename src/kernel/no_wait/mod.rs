//! The no-wait line.

mod cache;
mod gaps;
mod insertion;
mod scans;

pub use gaps::Gaps;
pub use scans::NoWaitScans;
