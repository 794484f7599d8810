use std::{
    sync::{Mutex, OnceLock},
    time::{Duration, Instant},
};

use crate::{
    kernel::Backend,
    model::{Error, Instance, Result},
    search::{Algorithm, Options, Search, Shared, Stop},
};

const MAX_THREADS: usize = 1024;

/// The outcome of [`solve`].
#[derive(Clone, Debug)]
pub struct Solution {
    sequence: Vec<usize>,
    value: i64,
    lower_bound: i64,
    stop: Stop,
    is_open_ended: bool,
    iterations: u64,
    candidates: u64,
    elapsed: Duration,
    backend: Backend,
}

impl Solution {
    /// Every job, in order.
    pub fn sequence(&self) -> &[usize] {
        &self.sequence
    }

    /// The objective value.
    pub fn value(&self) -> i64 {
        self.value
    }

    /// No sequence costs less than this. It is 0 from algorithms that prove nothing.
    pub fn lower_bound(&self) -> i64 {
        self.lower_bound
    }

    /// Whether the value is proved to be the least.
    pub fn is_optimal(&self) -> bool {
        self.value <= self.lower_bound
    }

    /// Why the search ended.
    pub fn stop(&self) -> Stop {
        self.stop
    }

    /// Whether a limit or a cancellation ended an algorithm that would have come to its own end.
    pub fn is_cut_off(&self) -> bool {
        !self.is_open_ended && matches!(self.stop, Stop::Time | Stop::Iterations | Stop::Cancelled)
    }

    /// The rounds of the main loop, over all threads.
    pub fn iterations(&self) -> u64 {
        self.iterations
    }

    /// The moves and children that scans priced, over all threads.
    pub fn candidates(&self) -> u64 {
        self.candidates
    }

    /// How long it took.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// The backend that it ran on.
    pub fn backend(&self) -> Backend {
        self.backend
    }
}

/// Runs `algorithm` on `instance`, and gives the best complete sequence that it met.
pub fn solve(
    instance: &Instance,
    algorithm: &dyn Algorithm,
    options: &Options,
) -> Result<Solution> {
    let began = Instant::now();
    if !(1..=MAX_THREADS).contains(&options.threads) {
        return Err(Error::invalid("number of threads", format!("expected 1 to {MAX_THREADS}")));
    }
    let threads = if algorithm.uses_threads() { options.threads } else { 1 };
    let shared = Shared {
        instance,
        options,
        began,
        threads,
        settled: OnceLock::new(),
        reported: Mutex::new(i64::MAX),
    };
    let work = |thread: usize| {
        let solution = run_thread(&shared, algorithm, thread);
        if solution.is_err() {
            shared.settled.get_or_init(|| Stop::Cancelled);
        }
        solution
    };
    let mut best = std::thread::scope(|scope| {
        let spawn = |thread: usize| {
            std::thread::Builder::new().spawn_scoped(scope, move || work(thread)).map_err(|error| {
                shared.settled.get_or_init(|| Stop::Cancelled);
                Error::invalid("number of threads", error.to_string())
            })
        };
        let helpers = (1..threads).map(spawn).collect::<Result<Vec<_>>>()?;
        helpers.into_iter().try_fold(work(0)?, |best, helper| {
            let other = helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
            Ok::<_, Error>(Solution {
                lower_bound: best.lower_bound.max(other.lower_bound),
                iterations: best.iterations + other.iterations,
                candidates: best.candidates + other.candidates,
                ..if other.value < best.value { other } else { best }
            })
        })
    })?;
    if best.is_optimal() {
        best.stop = Stop::Finished;
    }
    best.elapsed = began.elapsed();
    Ok(best)
}

fn run_thread(shared: &Shared, algorithm: &dyn Algorithm, thread: usize) -> Result<Solution> {
    let mut search = Search::new(shared, thread)?;
    algorithm.run(&mut search)?;
    if (search.evaluator.instance(), search.evaluator.objective())
        != (shared.instance, search.objective())
    {
        return Err(Error::invalid(
            "evaluator",
            "the algorithm replaced it by one for another problem",
        ));
    }
    search.return_to_best()?;
    shared.instance.check_complete(search.sequence())?;
    Ok(Solution {
        sequence: search.sequence().to_vec(),
        value: search.cost(),
        lower_bound: search.lower_bound,
        stop: search.stop.unwrap_or(Stop::Finished),
        is_open_ended: search.is_open_ended,
        iterations: search.iterations,
        candidates: search.candidates,
        elapsed: Duration::ZERO,
        backend: search.evaluator.backend(),
    })
}
