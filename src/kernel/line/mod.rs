//! Any line that is not no-wait.

mod batch;
mod cache;
mod candidates;
mod columns;
mod derive;
mod insertion;
mod paths;
mod recurrence;
mod scans;
mod step;
mod suffix;
mod swap;
mod table;

pub use cache::LineCache;
pub use columns::Matrix;
pub use scans::LineScans;
