//! Running an algorithm, the catalogue of named algorithms, and the default solver.
//!
//! ```
//! use flowblock::search::Options;
//! use flowblock::solver::{Spec, solve};
//!
//! let spec: Spec = "bs:x=n/10,a=5".parse()?;
//! let solution = solve(&flowblock::benchmark::taillard(61)?, &spec, &Options::new())?;
//! assert_eq!(solution.sequence().len(), 100);
//! # Ok::<(), flowblock::Error>(())
//! ```

mod auto;
mod catalogue;
mod entry;
pub(crate) mod exact;
mod run;
mod solution;
mod spec;

pub use auto::Auto;
pub use catalogue::catalogue;
pub use entry::{Entry, Parameter};
pub use run::solve;
pub use solution::Solution;
pub use spec::Spec;
