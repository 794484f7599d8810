//! The problem: instances, objectives, moves, schedules and errors.

mod error;
mod instance;
mod moves;
mod objective;
mod schedule;
mod scoring;

pub use error::{Error, Result};
pub use instance::Instance;
pub use moves::{Candidate, Move, Scan, Tie};
pub use objective::Objective;
pub use schedule::{Operation, Schedule};
pub use scoring::{Guide, Weights};

pub(crate) use error::{check_length, find_by_name};
pub(crate) use instance::later;
