use std::{
    fmt,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::Duration,
};

use super::{Progress, start::Start};
use crate::{kernel::Config, model::Objective};

/// Stops a search from another thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A flag that is not yet set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes every search that holds this flag return its best sequence so far.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether the flag is set.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// A complete sequence better than any before it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Improvement<'a> {
    /// Its objective value.
    pub value: i64,
    /// The jobs in order.
    pub sequence: &'a [usize],
    /// The time since the search began.
    pub elapsed: Duration,
}

type Callback<'a> = Arc<dyn Fn(&Improvement) + Send + Sync + 'a>;

/// What to minimise and when to stop. The first limit that is reached ends the search.
///
/// With neither a time limit nor an iteration count, a heuristic runs to its end and a
/// metaheuristic for `jobs × machines` milliseconds.
#[derive(Clone)]
#[must_use]
pub struct Options<'a> {
    pub(crate) objective: Objective,
    pub(crate) seed: u64,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) iterations: Option<u64>,
    pub(crate) target: Option<i64>,
    pub(crate) threads: usize,
    pub(crate) memory_limit: usize,
    pub(crate) config: Config,
    pub(crate) start: Option<Start>,
    pub(crate) fixed: usize,
    pub(crate) cancel: Cancel,
    pub(crate) progress: Progress,
    pub(crate) on_improvement: Option<Callback<'a>>,
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self {
            objective: Objective::Flowtime,
            seed: 0,
            time_limit: None,
            iterations: None,
            target: None,
            threads: 1,
            memory_limit: 1 << 30,
            config: Config::new(),
            start: None,
            fixed: 0,
            cancel: Cancel::new(),
            progress: Progress::new(),
            on_improvement: None,
        }
    }
}

impl<'a> Options<'a> {
    /// Flowtime, seed 0, one thread and 1 GiB.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets what to minimise.
    pub fn objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// Seeds the random choices. Without a time limit, a seed and an iteration count give the
    /// same result on every backend.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Stops after this long, counted from the call to `solve`.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Stops each thread after this many rounds of a metaheuristic's main loop.
    pub fn iterations(self, count: u64) -> Self {
        Self { iterations: Some(count), ..self }
    }

    /// Stops once a sequence costs `value` or less.
    pub fn target(self, value: i64) -> Self {
        Self { target: Some(value), ..self }
    }

    /// Runs a randomised algorithm or a proof on this many threads, from 1 to 1024.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Caps the bytes in beams, populations and search trees, over all threads. The instance and
    /// the evaluators, whose size is linear in it, come on top.
    pub fn memory_limit(self, bytes: usize) -> Self {
        Self { memory_limit: bytes, ..self }
    }

    /// Forces a backend or a width.
    pub fn config(self, config: Config) -> Self {
        Self { config, ..self }
    }

    /// Gives a complete sequence that the result is never worse than. Metaheuristics start from it.
    pub fn start(self, sequence: &[usize]) -> Self {
        Self { start: Some(Start::Complete(sequence.to_vec())), ..self }
    }

    /// Gives a sequence that may be partial or out of date, in place of a [start](Self::start).
    ///
    /// Unknown and repeated jobs are dropped, each missing job is inserted at its best position, and
    /// the result acts as the start. Jobs that a quarter of the time limit does not suffice for go
    /// last. [`Solution::hint_repair`](crate::solver::Solution::hint_repair) says what was done.
    pub fn hint(self, sequence: &[usize]) -> Self {
        Self { start: Some(Start::Hint(sequence.to_vec())), ..self }
    }

    /// Keeps the first `count` jobs of the start or hint where they are. A hint's dropped entries
    /// do not count, and its missing jobs go after the fixed ones.
    ///
    /// Sequences, values and targets are those of the whole instance, and a lower bound holds for
    /// the sequences that begin with those jobs. An [`Algorithm`](super::Algorithm) sees an instance
    /// of the other jobs alone, numbered anew.
    ///
    /// ```
    /// use flowblock::{benchmark, search::Options, solver::{Auto, solve}};
    ///
    /// let options = Options::new().hint(&[4, 99, 2, 7]).fix(2).iterations(5);
    /// let solution = solve(&benchmark::taillard(1)?, &Auto::default(), &options)?;
    /// assert_eq!(solution.sequence()[..2], [4, 2]);
    /// assert_eq!(solution.hint_repair().unwrap().dropped(), [99]);
    /// # Ok::<(), flowblock::Error>(())
    /// ```
    pub fn fix(self, count: usize) -> Self {
        Self { fixed: count, ..self }
    }

    /// Stops when `cancel` is set.
    pub fn cancel(self, cancel: &Cancel) -> Self {
        Self { cancel: cancel.clone(), ..self }
    }

    /// Keeps `progress` up to date with the lower bound, and with how far a proof has come.
    pub fn progress(self, progress: &Progress) -> Self {
        Self { progress: progress.clone(), ..self }
    }

    /// Calls `callback` with each new best sequence, on the thread that found it, one at a time.
    pub fn on_improvement(self, callback: impl Fn(&Improvement) + Send + Sync + 'a) -> Self {
        Self { on_improvement: Some(Arc::new(callback)), ..self }
    }
}

impl fmt::Debug for Options<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("objective", &self.objective)
            .field("seed", &self.seed)
            .field("time_limit", &self.time_limit)
            .field("iterations", &self.iterations)
            .finish_non_exhaustive()
    }
}
