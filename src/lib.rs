//! Exact SIMD move evaluation for the blocking flow shop.

mod model;

pub mod benchmark;
pub mod kernel;
pub mod reference;
pub mod search;

pub use model::{Error, Instance, Objective, Operation, Result, Schedule};
