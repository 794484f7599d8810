//! Every choice of a kernel and of a width that depends on the problem alone.
//!
//! The methods know nothing of one another, and the public types only ask here. For an evaluator's
//! moves, [`MovePlan::choose`] takes the first row of this table that fits:
//!
//! | Problem | Method |
//! |---|---|
//! | A buffer is long, as `model/long_buffers.rs` defines it | `long_buffers`, with a row below for the relaxed line |
//! | Makespan, where the wavefront can run and is faster | `wavefront`, and for other moves a row below |
//! | No waiting | `no_wait` |
//! | Blocking or finite buffers, with no setups, release dates or ready times | `blocking` |
//! | Any other | `line` |
//!
//! No result depends on a choice. What depends on the sequence or the call, such as whether a list of
//! moves is long enough to fill the lanes, is left to the methods.

pub mod width;

// An evaluator's moves: the choice, the memory that it takes, and the scans that it makes.
mod method;
mod moves;

pub mod footprint;

mod build;

// The other choices.
mod many_moves;
mod one_sequence;
mod population;
mod solver_only;

pub use many_moves::neighbourhoods;
pub use method::Method;
pub use moves::MovePlan;
pub use one_sequence::Evaluation;
pub use population::{are_gap_tables_small, population_width};
pub use solver_only::{exchange_width, has_two_ends, suits_two_ended_beam, two_ended_width};
