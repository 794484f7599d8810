//! The SIMD kernels, behind a safe API that allocates nothing once warm.
//!
//! - [`Evaluator`] holds a sequence and prices or makes moves on it, one or many at once.
//! - [`Population`] holds many sequences, and moves a job in each of them at once.
//! - [`Appender`] scores every unscheduled job at the end of one partial sequence.
//! - [`Beam`] does the same for many partial sequences at once.
//! - [`Brancher`] extends, bounds and compares the [`Prefixes`] of a branch and bound.
//!
//! Every value equals that of [`crate::reference`]. A refused call changes nothing.
//! `docs/kernels.md` follows one scan from [`Evaluator::best`] to the inner loop, and says which
//! [`Method`] runs when.

// Each group uses only those before it. `docs/architecture.md` has a picture.
#[macro_use]
mod simd;

mod memory;
mod scan;
mod tables;

// The methods that price moves. None uses another.
mod blocking;
mod line;
mod long_buffers;
mod neighbourhood;
mod no_wait;
mod wavefront;

// The choice among them, and of every width.
mod plan;

// The public types.
mod branch;
mod evaluator;
mod grow;
mod population;

pub(crate) mod solver_only;

#[doc(hidden)]
pub mod profile;

pub use crate::model::{Candidate, Guide, Move, Scan, Tie, Weights};
pub use branch::{Brancher, Prefixes};
pub use evaluator::Evaluator;
pub(crate) use evaluator::Lookahead;
pub use grow::{Appended, Appender, Beam, Child};
#[doc(hidden)]
pub use memory::check_room;
pub use plan::Method;
pub use population::Population;
#[doc(hidden)]
pub use population::TimeArray;
pub(crate) use scan::Answer;
pub use simd::{Backend, Config, Width};
