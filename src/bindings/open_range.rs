//! In C and Python a range of targets may lack its end, which then differs from move to move.

use crate::{
    Result,
    kernel::{Candidate, Evaluator, Move, Scan},
};

/// `Evaluator::best_each` on the targets from `start` up to `end`, or up to each move's last.
pub fn best_each_from(
    evaluator: &mut Evaluator,
    changes: &[Move],
    scan: Scan,
    start: usize,
    end: Option<usize>,
    found: &mut [Option<Candidate>],
) -> Result<()> {
    match (start, end) {
        (0, None) => return evaluator.best_each(changes, scan, found),
        (_, Some(end)) => return evaluator.best_each(changes, scan.within(start..end), found),
        (_, None) => {}
    }
    let mut done = 0;
    while let Some(&first) = changes.get(done) {
        let end = evaluator.targets(first)?;
        let ends_there = |&&change: &&Move| evaluator.targets(change) == Ok(end);
        let run = done..done + changes[done..].iter().take_while(ends_there).count();
        done = run.end;
        evaluator.best_each(
            &changes[run.clone()],
            scan.clone().within(start..end),
            &mut found[run],
        )?;
    }
    Ok(())
}
