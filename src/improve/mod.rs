//! Descents. Each improves the current sequence of a [`Search`], partial or complete, accepts only
//! strict gains, and returns early once the search is stopped.
//!
//! `docs/algorithms.md` gives the sources: RC15, T16 and KM12 name three of them.
//!
//! # Errors
//! None of these fails. They make only valid moves, and give a `Result` so that they can be used
//! as an [`Algorithm`](crate::search::Algorithm).
#![allow(clippy::missing_errors_doc, reason = "the module says it once for all")]

use crate::{
    kernel::{Answer, Lookahead},
    model::{Move, Result, Scan},
    search::Search,
};

/// Tries the job at a position, given the jobs that come after it, and says whether that gained.
type JobStep<'a> =
    &'a mut dyn FnMut(&mut Search, usize, &mut dyn Iterator<Item = usize>) -> Result<bool>;

/// Takes `step` at the position of each of `jobs` that is in the sequence.
fn pass(search: &mut Search, jobs: &[usize], step: JobStep) -> Result<()> {
    for (index, &job) in jobs.iter().enumerate() {
        if search.stopped() {
            break;
        }
        if let Some(position) = search.evaluator.position(job) {
            step(search, position, &mut jobs[index + 1..].iter().copied())?;
        }
    }
    Ok(())
}

/// The step of `Evaluator::reinsert_each`, for descents that look at the clock between two jobs.
fn reinsertion(
    search: &Search,
) -> impl FnMut(&mut Search, usize, &mut dyn Iterator<Item = usize>) -> Result<bool> + use<> {
    let mut lookahead = Lookahead::default();
    lookahead.begin(&search.evaluator);
    move |search, position, later_jobs| {
        let (change, cost) = (Move::Reinsert(position), search.cost());
        let best = match lookahead.answer(&mut search.evaluator, position, cost, later_jobs) {
            Answer::Known(best) => {
                search.candidates += search.sequence().len() as u64;
                best
            }
            Answer::NeedsSingleScan => search.scan(change, Scan::below(cost))?,
        };
        lookahead.note(best.is_some());
        best.map_or(Ok(false), |best| search.evaluator.apply(change, best.position).map(|_| true))
    }
}

/// Repeats `round` until it brings no gain.
pub(crate) fn while_gaining(
    search: &mut Search,
    mut round: impl FnMut(&mut Search) -> Result<()>,
) -> Result<()> {
    loop {
        let before = search.cost();
        round(search)?;
        search.record();
        if search.cost() >= before || search.stopped() {
            return Ok(());
        }
    }
}

/// Moves each of `jobs` in turn to its best position. Jobs not in the sequence are passed over.
pub fn reinsert_each(search: &mut Search, jobs: &[usize]) -> Result<()> {
    let step = &mut reinsertion(search);
    pass(search, jobs, step)
}

/// One pass of Rajendran and Ziegler's RZ: reinserts the jobs in the order they had before it.
pub fn rz_pass(search: &mut Search) -> Result<()> {
    reinsert_each(search, &search.current().sequence)
}

/// Iterated RZ: repeats [`rz_pass`] until it brings no gain.
pub fn rz(search: &mut Search) -> Result<()> {
    while_gaining(search, rz_pass)
}

/// One sweep of pairwise exchange. With `until_gain` it ends at its first swap.
fn exchange(search: &mut Search, reach: usize, until_gain: bool) -> Result<()> {
    let len = search.sequence().len();
    for position in 0..len {
        let (mut from, end) = (position + 1, len.min((position + 1).saturating_add(reach)));
        while !search.stopped()
            && let Some(to) = search.take_first(Move::Swap(position), from..end)?
        {
            if until_gain {
                return Ok(());
            }
            from = to + 1;
        }
    }
    Ok(())
}

/// Liu and Reeves's FPE: tries each position with each of the next `reach`, keeping every gain at
/// once, until a sweep brings none.
pub fn fpe(search: &mut Search, reach: usize) -> Result<()> {
    while_gaining(search, |search| exchange(search, reach, false))
}

/// FPE-R: [`fpe`] that goes back to the first position after every swap.
pub fn fpe_restarting(search: &mut Search, reach: usize) -> Result<()> {
    while_gaining(search, |search| exchange(search, reach, true))
}

/// KM12's local search: [`fpe`] over all pairs, then one reinsertion of each job by number.
pub fn pairwise_then_insertion(search: &mut Search) -> Result<()> {
    fpe(search, usize::MAX)?;
    reinsert_each(search, &Vec::from_iter(0..search.instance().jobs()))
}

fn shuffled(search: &mut Search) -> Vec<usize> {
    let mut jobs = search.sequence().to_vec();
    search.random.shuffle(&mut jobs);
    jobs
}

/// RC15's LS1: gives each job, in random order, its best swap with a later one, while that gains.
pub fn ls1(search: &mut Search) -> Result<()> {
    while_gaining(search, |search| {
        let jobs = shuffled(search);
        pass(search, &jobs, &mut |search, position, _| {
            let later = Scan::below(search.cost()).within(position + 1..jobs.len());
            search.take_best(Move::Swap(position), later)
        })
    })
}

/// RC15's LS2: gives each job, in random order, its best position, while that gains.
pub fn ls2(search: &mut Search) -> Result<()> {
    while_gaining(search, |search| {
        let jobs = shuffled(search);
        reinsert_each(search, &jobs)
    })
}

/// Alternates two descents from a random one, until one other than the first brings no gain.
fn alternate(
    search: &mut Search,
    mut descend: impl FnMut(&mut Search, bool) -> Result<()>,
) -> Result<()> {
    let mut side = search.random.below(2) == 0;
    descend(search, side)?;
    while_gaining(search, |search| {
        side = !side;
        descend(search, side)
    })
}

/// RC15's local search: [`ls1`] and [`ls2`] in turn.
pub fn ls1_ls2(search: &mut Search) -> Result<()> {
    alternate(search, |search, swaps| if swaps { ls1(search) } else { ls2(search) })
}

/// Goes round `reference` until as many steps in a row as it has jobs bring no gain.
pub(crate) fn cycle(
    search: &mut Search,
    reference: &[usize],
    mut step: impl FnMut(&mut Search, usize) -> Result<bool>,
) -> Result<()> {
    cycle_looking_ahead(search, reference, &mut |search, position, _| step(search, position))
}

fn cycle_looking_ahead(search: &mut Search, reference: &[usize], step: JobStep) -> Result<()> {
    let (mut failures, mut jobs) = (0, reference.iter().copied().cycle());
    while let Some(job) = jobs.next() {
        if failures == reference.len() || search.stopped() {
            break;
        }
        let later = &mut jobs.clone().take(reference.len() - failures - 1);
        let gained = search
            .evaluator
            .position(job)
            .map_or(Ok(false), |position| step(search, position, later))?;
        failures = if gained { 0 } else { failures + 1 };
    }
    search.record();
    Ok(())
}

/// T16's RIS: reinserts the jobs of `reference`, round and round, until none gains.
pub fn ris(search: &mut Search, reference: &[usize]) -> Result<()> {
    let step = &mut reinsertion(search);
    cycle_looking_ahead(search, reference, step)
}

/// T16's RSS: as [`ris`], with each job's best swap.
pub fn rss(search: &mut Search, reference: &[usize]) -> Result<()> {
    cycle(search, reference, |search, position| search.improve(Move::Swap(position)))
}

/// T16's VLS: [`ris`] and [`rss`] in turn.
pub fn vls(search: &mut Search, reference: &[usize]) -> Result<()> {
    alternate(
        search,
        |search, swaps| if swaps { rss(search, reference) } else { ris(search, reference) },
    )
}
