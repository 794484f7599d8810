//! The SIMD kernels, behind a safe API that allocates nothing once warm.
//!
//! - [`Evaluator`] holds a sequence and prices or makes moves on it.
//! - [`Appender`] scores every unscheduled job at the end of one partial sequence.
//! - [`Beam`] does the same for many partial sequences at once.
//!
//! Every value equals that of [`crate::reference`]. A refused call changes nothing.

#[macro_use]
mod config;
#[macro_use]
mod lanes;

mod append;
mod backend;
mod batch;
mod beam;
mod cache;
mod children;
mod collector;
mod columns;
mod engine;
mod evaluator;
mod feed;
mod front;
mod insert;

mod selection;
mod settle;
mod short;
mod single;
mod swap;
mod table;
mod trial;

pub use crate::model::{Candidate, Guide, Move, Scan, Tie, Weights};
pub use append::{Appended, Appender};
pub use backend::Backend;
pub use beam::{Beam, Child};
pub use config::{Config, Width};
pub use evaluator::Evaluator;
