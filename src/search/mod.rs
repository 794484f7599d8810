//! One way to run any algorithm: stop rules, progress, seeded randomness and the best so far.

#[macro_use]
pub(crate) mod parameters;
mod count;
mod meeting;
mod options;
mod problem;
mod progress;
mod random;
mod shared;
mod start;
mod state;
mod stop;
mod threads;

pub use count::Count;
pub(crate) use meeting::Meeting;
pub use options::{Cancel, Improvement, Options};
pub(crate) use problem::Problem;
pub use progress::Progress;
pub use random::Random;
pub(crate) use shared::Shared;
pub use start::HintRepair;
pub(crate) use start::jobs_to_fix;
pub(crate) use state::Scored;
pub use state::Search;
pub use stop::Stop;
pub(crate) use threads::on_threads;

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
    ///
    /// # Errors
    /// If a parameter is out of its range or would pass the memory limit, or the algorithm needs due
    /// dates that the instance lacks.
    fn run(&self, search: &mut Search) -> Result<()>;

    /// Whether more threads can give a better result, or give it sooner. Each then runs the algorithm
    /// with a random stream of its own, unless it [starts its own](Self::starts_own_threads).
    fn uses_threads(&self) -> bool {
        true
    }

    /// Whether it is run once and shares its work among the threads itself, as `auto` and `exact` do.
    fn starts_own_threads(&self) -> bool {
        false
    }
}

impl<F: Fn(&mut Search) -> Result<()> + Sync> Algorithm for F {
    fn run(&self, search: &mut Search) -> Result<()> {
        self(search)
    }
}
