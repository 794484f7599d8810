//! Sequences that grow at their end: one in an [`Appender`], many in a [`Beam`].
//!
//! A *row* says when each stage of the line is next free. In lanes, every time is relative to the
//! last entry of the row that a job is appended to. Each module uses only those before it.

// The recurrence of every line, and what it reads.
pub(super) mod step;
pub(super) mod tables;

// The appender, whose lanes are jobs.
mod unscheduled;

mod appender;

// The beam, whose lanes are nodes: how they are stored,
mod lazy_list;
mod level;

// how the best children are found,
mod parents;
mod radix_sort;

mod children;
mod open_jobs;
mod selection;

mod batch;

mod screen;

mod scoring;

// and how those become the next level.
mod forecast;

mod advance;

mod parcel;

mod beam;

pub use appender::{Appended, Appender};
pub use beam::Beam;
pub use level::retain;
pub use parcel::Parcel;
pub use selection::Child;
