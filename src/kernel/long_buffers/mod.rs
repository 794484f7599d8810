//! Lines with long buffers.

mod scans;
mod timetable;

pub use scans::{LongBufferScans, RealLine};
