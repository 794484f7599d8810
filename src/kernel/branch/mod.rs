//! The step of a branch and bound: appending, bounding and comparing prefixes, one to a lane.
//!
//! Lanes hold absolute times, and wide lanes costs. Each module uses only those before it.

mod prefixes;
mod problem;

// The lower bounds.
mod tails;

mod one_machine;
mod sorted;

mod ranks;

mod bound;

// The three passes of a step.
mod children;

mod dominance;

mod step;

mod brancher;

pub use brancher::Brancher;
pub use prefixes::Prefixes;
