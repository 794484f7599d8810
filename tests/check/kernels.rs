//! Our own kernels as the evaluator of a check, for the tests and the fuzz target.

use flowblock::check::{Check, CheckError, Summary};
use flowblock::kernel::{Evaluator, Move, Scan};
use flowblock::{Instance, Objective};

pub const KINDS_OF_QUESTION: usize = 5;

/// Asks the `kind`-th sort of question. `error` gives what to add to each cost.
pub fn check_kernels(
    check: &Check,
    objective: Objective,
    kind: usize,
    error: &mut dyn FnMut(&Instance, &[usize]) -> i64,
) -> Result<Summary, CheckError> {
    let check = check.clone().objective(objective);
    let on = |instance: &Instance, sequence: &[usize]| {
        let mut evaluator = Evaluator::new(instance, objective).unwrap();
        evaluator.set_sequence(sequence).unwrap();
        evaluator
    };
    let mut costs = |instance: &Instance, sequence: &[usize], change| {
        let error = error(instance, sequence);
        Vec::from_iter(on(instance, sequence).costs(change).unwrap().iter().map(|it| it + error))
    };
    match kind {
        0 => check.cost(|instance, jobs| on(instance, jobs).cost() + error(instance, jobs)),
        1 => check.best_insertion(|instance, jobs, job| {
            let best = on(instance, jobs).best(Move::Insert(job), Scan::all()).unwrap().unwrap();
            (best.position, best.cost + error(instance, jobs))
        }),
        2 => check.reinsertions(|instance, jobs, at| costs(instance, jobs, Move::Reinsert(at))),
        3 => check.swaps(|instance, jobs, at| costs(instance, jobs, Move::Swap(at))),
        _ => check.block_moves(|instance, jobs, start, size| {
            costs(instance, jobs, Move::Block { start, size })
        }),
    }
}
