use std::time::Instant;

use super::Solution;
use crate::{
    construct::{insert_each, priority_order},
    model::{Error, Instance, Result, Tie},
    search::{Algorithm, Options, Problem, Search, Shared, Stop, jobs_to_fix, on_threads},
};

const MAX_THREADS: usize = 1024;
/// The share of the time limit that inserting the jobs that a hint lacks may take.
const HINT_SHARE: f64 = 0.25;

/// Runs `algorithm` on `instance`, and gives the best complete sequence that it met.
///
/// A panic in the algorithm or in a callback stops every thread, and then goes on in the caller's.
///
/// # Errors
/// If the objective needs due dates that the instance lacks, the processor lacks the backend, the
/// threads are not from 1 to 1,024, a start is not a complete sequence, more jobs are to be fixed
/// than are given, or the algorithm gives an error or ends without a complete sequence.
pub fn solve(
    instance: &Instance,
    algorithm: &dyn Algorithm,
    options: &Options,
) -> Result<Solution> {
    let began = Instant::now();
    if !(1..=MAX_THREADS).contains(&options.threads) {
        return Err(Error::invalid("number of threads", format!("expected 1 to {MAX_THREADS}")));
    }
    let (given, hint_repair) = match &options.start {
        Some(start) => start.usable(instance).map(|(jobs, repair)| (Some(jobs), repair))?,
        None => (None, None),
    };
    let fixed = jobs_to_fix(given.as_deref(), options.fixed)?;
    let problem = Problem::new(instance, options.objective, fixed)?;

    options.progress.reset();
    let runs_on_each = algorithm.uses_threads() && !algorithm.starts_own_threads();
    let threads = if runs_on_each { options.threads } else { 1 };
    let mut shared = Shared::new(&problem, options, began, threads);
    if let Some(given) = given {
        shared.start = Some(completed(problem.free_part(&given), &shared)?);
    }
    Ok(run_threads(&shared, algorithm)?.finished(began.elapsed(), hint_repair))
}

/// `sequence` with each job that it lacks at its best position, the most urgent first.
fn completed(sequence: Vec<usize>, shared: &Shared) -> Result<Vec<usize>> {
    let instance = &shared.problem.instance;
    if sequence.len() == instance.jobs() {
        return Ok(sequence);
    }
    let time_limit = shared.options.time_limit.map(|limit| limit.mul_f64(HINT_SHARE));
    let options = Options { time_limit, ..shared.options.clone() };
    let alone = Shared::new(shared.problem, &options, shared.began, 1);
    let mut search = Search::new(&alone, 0)?;
    search.set_sequence(&sequence)?;
    let mut missing = priority_order(instance, options.objective);
    missing.retain(|&job| search.evaluator.position(job).is_none());
    insert_each(&mut search, &missing, Tie::Latest)?;
    Ok(search.sequence().to_vec())
}

fn run_threads(shared: &Shared, algorithm: &dyn Algorithm) -> Result<Solution> {
    let mut solutions = on_threads(
        (0..shared.threads).collect(),
        &|thread| run_thread(shared, algorithm, thread),
        &|| shared.stop_all(Stop::Cancelled),
    )?;
    let first = solutions.remove(0);
    Ok(solutions.into_iter().fold(first, Solution::merged))
}

fn run_thread(shared: &Shared, algorithm: &dyn Algorithm, thread: usize) -> Result<Solution> {
    let mut search = Search::new(shared, thread)?;
    algorithm.run(&mut search)?;
    if (search.evaluator.instance(), search.evaluator.objective())
        != (search.instance(), search.objective())
    {
        return Err(Error::invalid(
            "evaluator",
            "the algorithm replaced it by one for another problem",
        ));
    }
    search.return_to_best()?;
    search.instance().check_complete(search.sequence())?;
    Ok(Solution::of_thread(&search, shared.problem))
}
