//! Fuzzes your own evaluator against the [`reference`](mod@crate::reference), and shrinks what fails.
//!
//! ```
//! use flowblock::{Buffers, Instance, Objective, check::Check};
//!
//! fn makespan(instance: &Instance, sequence: &[usize]) -> i64 {
//!     let mut free = vec![0; instance.machines()];
//!     for &job in sequence {
//!         let mut end = 0;
//!         for (machine, time) in instance.job_times(job).unwrap().iter().enumerate() {
//!             end = free[machine].max(end) + time;
//!             free[machine] = end;
//!         }
//!     }
//!     free[free.len() - 1]
//! }
//!
//! let blocking = Check::new().objective(Objective::Makespan);
//! let classic = blocking.clone().buffers(Buffers::UNLIMITED);
//! classic.cost(makespan)?;
//! println!("{}", blocking.cost(makespan).unwrap_err());
//! # Ok::<(), flowblock::check::CheckError>(())
//! ```
//!
//! `flowblock check` and Python's `flowblock.check` run the same code.

// What to ask.
mod case;
mod generator;
mod question;
mod scope;
mod settings;

// Asking it, and making a failure small.
mod closures;
mod examiner;
mod shrinker;

// What comes of it.
mod failure;
mod report;
mod summary;

// For the command line, the benchmarks and Python, and no part of the public API.
#[doc(hidden)]
pub mod program;
#[doc(hidden)]
pub mod respondent;

pub use failure::{CheckError, Failure};
pub use settings::{Check, Ties};
pub use summary::Summary;
