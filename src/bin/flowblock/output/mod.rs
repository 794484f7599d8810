//! Printing and saving.

mod kind;
mod place;
mod streams;
mod target;

pub use kind::{OutputKind, has_extension};
pub use place::Destination;
pub use streams::{counted, note, print, tell, warn};
pub use target::OutputFile;
