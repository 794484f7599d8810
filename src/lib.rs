//! Exact SIMD move evaluation for the blocking flow shop, and the algorithms that run on it.
//!
//! Jobs pass the machines in one order with no buffers between them, so a finished job blocks its
//! machine until the next is free. An [`Instance`] may also have buffers, setups, weights and release
//! dates. Jobs, machines and positions count from 0.
//!
//! ```
//! use flowblock::search::Options;
//! use flowblock::solver::{Auto, solve};
//!
//! let instance = flowblock::benchmark::taillard(1)?;
//! let solution = solve(&instance, &Auto::default(), &Options::new().iterations(8))?;
//! assert_eq!(solution.value(), 14953);
//! # Ok::<(), flowblock::Error>(())
//! ```
//!
//! | To | See |
//! |---|---|
//! | price moves in your own solver | [`kernel`] |
//! | check an evaluator | [`check`], [`reference`](mod@reference), [`benchmark`] |
//! | run an algorithm by name | [`solver`], [`search`] |
//! | run one with typed parameters, or compose your own | [`construct`], [`improve`], [`meta`], [`exact`] |
//! | read and write files | `formats`, with the feature of that name |
#![warn(clippy::missing_errors_doc)]

mod model;

pub mod benchmark;
pub mod check;
pub mod kernel;
pub mod reference;
#[macro_use]
pub mod search;

#[doc(hidden)]
pub mod bindings;
pub mod construct;
#[cfg(feature = "formats")]
pub mod formats;
pub mod improve;
pub mod meta;
mod proof;
pub mod solver;

/// The exact solver.
pub mod exact {
    pub use crate::solver::exact::Exact;
}

pub use model::{Buffer, Buffers, Error, Instance, Objective, Operation, Result, Schedule};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct ReadmeExamples;
