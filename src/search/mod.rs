//! One way to run any algorithm: stop rules, progress, seeded randomness and the best so far.

#[macro_use]
pub(crate) mod parameters;
mod count;
mod options;
mod problem;
mod random;
mod shared;
pub(crate) mod sort;
mod start;
mod state;

pub use count::Count;
pub use options::{Cancel, Improvement, Options};
pub(crate) use problem::Problem;
pub use random::Random;
pub(crate) use shared::Shared;
pub use start::HintRepair;
pub(crate) use start::jobs_to_fix;
pub(crate) use state::Scored;
pub use state::{Search, Stop};

use crate::model::Result;

/// Something that [`solve`](crate::solver::solve) can run. Any closure over a [`Search`] is one.
///
/// ```
/// use flowblock::construct::{Greedy, Rule};
/// use flowblock::search::{Algorithm, Options, Search};
/// use flowblock::{benchmark, improve, solver::solve};
///
/// let profile_then_descend = |search: &mut Search| {
///     Greedy::default().rule(Rule::Pf).x(5).run(search)?;
///     improve::rz(search)?;
///     improve::fpe(search, 10)
/// };
/// let solution = solve(&benchmark::taillard(1)?, &profile_then_descend, &Options::new())?;
/// assert!(solution.value() < 15500);
/// # Ok::<(), flowblock::Error>(())
/// ```
pub trait Algorithm: Sync {
    /// Leaves its result as the current sequence of `search`: complete, even when stopped early.
    fn run(&self, search: &mut Search) -> Result<()>;

    /// Whether more threads, each with its own random stream, can give a better result.
    fn uses_threads(&self) -> bool {
        true
    }
}

impl<F: Fn(&mut Search) -> Result<()> + Sync> Algorithm for F {
    fn run(&self, search: &mut Search) -> Result<()> {
        self(search)
    }
}
