//! The width of the lanes.

mod absolute;
mod append;
mod relative;

pub use absolute::{absolute_width, longest_absolute_block};
pub use append::{narrowest_width, runs_of_stages};
pub use relative::{longest_relative_block, relative_width};

/// A width is chosen only if blocks of this many jobs can use its lanes.
const USUAL_BLOCK: usize = 8;
