//! Reading a sequence: typed in, or from a list, a saved solution or a timetable.

mod given;
mod hint;
mod list;
mod matching;
mod numbers;
mod saved;
mod timetable;

pub use given::Given;
pub use hint::{Hint, Summary};
pub use numbers::{JobsBy, Naming, from_numbers};
pub use saved::Saved;
