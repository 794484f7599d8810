//! The problem: instances and their lines, objectives, moves, schedules and errors.

mod buffers;
mod error;
mod instance;
mod kind;
mod line;
mod line_access;
mod long_buffers;
mod moves;
mod objective;
mod recurrence;
mod schedule;
mod scoring;
pub(crate) mod setups;
pub(crate) mod sort;

pub use buffers::{Buffer, Buffers};
pub use error::{Error, Result};
pub use instance::Instance;
pub use moves::{Candidate, Move, Scan, Tie};
pub use objective::Objective;
pub use schedule::{Operation, Schedule};
pub use scoring::{Guide, Weights};

pub(crate) use error::{check_length, find_by_name};
pub(crate) use kind::LineKind;
pub(crate) use recurrence::later;
