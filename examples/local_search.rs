//! Your own local search on the evaluator: NEH, then reinsertions, swaps and block moves.

use flowblock::kernel::{Evaluator, Move, Scan};
use flowblock::{Objective, Result, benchmark};

fn main() -> Result<()> {
    let instance = benchmark::taillard(111)?;
    let mut evaluator = Evaluator::new(&instance, Objective::Flowtime)?;
    for job in 0..instance.jobs() {
        if let Some(best) = evaluator.best(Move::Insert(job), Scan::all())? {
            evaluator.apply(Move::Insert(job), best.position)?;
        }
    }
    println!("after insertion: {}", evaluator.cost());

    let mut before = i64::MAX;
    while evaluator.cost() < before {
        before = evaluator.cost();
        for start in 0..instance.jobs() {
            let block = Move::Block { start, size: 3.min(instance.jobs() - start) };
            for change in [Move::Reinsert(start), Move::Swap(start), block] {
                if let Some(best) = evaluator.best(change, Scan::below(evaluator.cost()))? {
                    evaluator.apply(change, best.position)?;
                }
            }
        }
    }
    println!("local optimum:   {} ({} backend)", evaluator.cost(), evaluator.backend());
    Ok(())
}
