//! Campaign files: one JSON line per run.

mod file;
mod flags;
mod instances;
mod key;
mod record;

pub use file::{Log, read};
pub use flags::RecordedReading;
pub use instances::{Instances, RecordedProblem};
pub use key::{Conditions, RunKey};
pub use record::{FORMAT, Record};
