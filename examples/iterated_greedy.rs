//! Your own metaheuristic under `solve`, which gives it limits, threads, hints and fixed jobs.

use flowblock::construct::{Neh, insert_each};
use flowblock::kernel::{Move, Scan, Tie};
use flowblock::search::{Algorithm, Options, Search};
use flowblock::solver::solve;
use flowblock::{Objective, Result, benchmark, improve};

/// The jobs that each iteration takes out and puts back.
const REMOVED_JOBS: usize = 4;
/// The mean loss that is accepted, for each job that a move can delay.
const TEMPERATURE: f64 = 2.0;
/// After this many iterations with no new best sequence, the search goes back to the best.
const PATIENCE: usize = 200;

fn iterated_greedy(search: &mut Search) -> Result<()> {
    match search.start() {
        Some(start) => search.set_sequence(start)?,
        None => Neh::default().run(search)?,
    }
    let jobs = search.instance().jobs();
    let jobs_delayed = if search.objective() == Objective::Makespan { 1 } else { jobs };
    let mut since_best = 0;
    while search.next_iteration() {
        let (before, cost_before) = (search.sequence().to_vec(), search.cost());
        let loss = TEMPERATURE * jobs_delayed as f64 * search.random().exponential();

        let mut removed = Vec::new();
        for len in (1..=jobs).rev().take(REMOVED_JOBS) {
            let position = search.random().below(len);
            removed.push(search.evaluator().remove(position)?);
        }
        insert_each(search, &removed, Tie::Earliest)?;
        // A swap that loses nothing crosses a plateau, which the descent would not.
        let swap = Move::Swap(search.random().below(jobs));
        search.take_best(swap, Scan::below(search.cost() + 1))?;
        improve::rz_pass(search)?;

        since_best = if search.record() { 0 } else { since_best + 1 };
        if since_best == PATIENCE {
            since_best = 0;
            search.return_to_best()?;
        } else if (search.cost() - cost_before) as f64 > loss {
            search.set_sequence(&before)?;
        }
    }
    search.return_to_best()
}

fn main() -> Result<()> {
    let instance = benchmark::taillard(41)?;
    for objective in [Objective::Flowtime, Objective::Makespan] {
        let options = Options::new().objective(objective).iterations(2000);
        let first = solve(&instance, &iterated_greedy, &options)?;
        // The first ten jobs are under way, and the others get another try.
        let options = options.seed(1).start(first.sequence()).fix(10);
        let second = solve(&instance, &iterated_greedy, &options)?;
        println!("{objective}: {}, then {}", first.value(), second.value());
    }
    Ok(())
}
