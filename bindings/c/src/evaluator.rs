use std::{
    ffi::{CString, c_char},
    ops::Range,
    sync::OnceLock,
};

use flowblock::{
    bindings::open_range::best_each_from,
    kernel::{Candidate, Evaluator, Move, Scan, Tie},
};

use crate::{
    FlowblockStatus,
    boundary::{Failure, Out, Outcome, guard, handle},
    instance::FlowblockInstance,
};

pub(crate) const NONE: usize = usize::MAX;

/// A sequence, partial or complete, with the cache that prices moves on it.
pub struct FlowblockEvaluator(Evaluator, Scratch);

/// What one call leaves for the next, so that it need not allocate.
#[derive(Default)]
struct Scratch {
    changes: Vec<Move>,
    found: Vec<Option<Candidate>>,
    method: OnceLock<CString>,
}

/// The `kind` of a move, which comes with an `index` and a `size`. Only a block uses the size.
/// A target is the position of the job, or of the block's first job, afterwards.
#[repr(C)]
#[allow(clippy::enum_variant_names, reason = "C has no namespaces")]
pub enum FlowblockMove {
    /// Adds the job `index`.
    FlowblockInsert = 0,
    /// Moves the job at position `index`.
    FlowblockReinsert = 1,
    /// Exchanges the job at position `index` with the one at the target.
    FlowblockSwap = 2,
    /// Moves `size` jobs from position `index` on.
    FlowblockBlock = 3,
}

pub fn to_move(kind: u32, index: usize, size: usize) -> Outcome<Move> {
    let moves = [
        (FlowblockMove::FlowblockInsert, Move::Insert(index)),
        (FlowblockMove::FlowblockReinsert, Move::Reinsert(index)),
        (FlowblockMove::FlowblockSwap, Move::Swap(index)),
        (FlowblockMove::FlowblockBlock, Move::Block { start: index, size }),
    ];
    let found =
        moves.into_iter().find_map(|(code, change)| (code as u32 == kind).then_some(change));
    found.ok_or_else(|| {
        Failure(FlowblockStatus::FlowblockInvalid, format!("there is no kind of move {kind}"))
    })
}

fn to_range(
    evaluator: &Evaluator,
    change: Move,
    begin: usize,
    end: usize,
) -> Outcome<Range<usize>> {
    Ok(begin..if end == NONE { evaluator.targets(change)? } else { end })
}

pub fn to_scan(cutoff: i64, latest: bool) -> Scan {
    Scan::below(cutoff).ties(if latest { Tie::Latest } else { Tie::Earliest })
}

pub fn give(
    found: Option<Candidate>,
    cutoff: i64,
    position: Out<usize>,
    cost: Out<i64>,
) -> Outcome {
    position.set(found.map_or(NONE, |found| found.position))?;
    cost.set(found.map_or(cutoff, |found| found.cost))
}

/// An evaluator with an empty sequence. `objective` is "flowtime", "tardiness", "makespan",
/// "weighted-flowtime" or "weighted-tardiness", and `backend` is "auto", "scalar", "portable",
/// "avx2" or "avx512". Null is the first of each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_evaluator_new(
    instance: *const FlowblockInstance,
    objective: *const c_char,
    backend: *const c_char,
    evaluator: *mut *mut FlowblockEvaluator,
) -> FlowblockStatus {
    guard(|| {
        let (objective, config) =
            (view!(named objective).unwrap_or_default(), view!(config backend));
        let evaluator = view!(out evaluator);
        let built = Evaluator::with_config(&view!(read instance).0, objective, config)?;
        evaluator.set(handle(FlowblockEvaluator(built, Scratch::default())))
    })
}

/// An evaluator of its own with the same sequence, as for another thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_evaluator_clone(
    evaluator: *const FlowblockEvaluator,
    copy: *mut *mut FlowblockEvaluator,
) -> FlowblockStatus {
    guard(|| {
        let (original, copy) = (&view!(read evaluator).0, view!(out copy));
        copy.set(handle(FlowblockEvaluator(original.clone(), Scratch::default())))
    })
}

/// Frees an evaluator. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_evaluator_free(evaluator: *mut FlowblockEvaluator) {
    free!(evaluator);
}

/// Gives the name of the `method` that prices the insertions of one job, such as "blocking" or
/// "wavefront". The text lives as long as the evaluator.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_evaluator_method(
    evaluator: *const FlowblockEvaluator,
    method: *mut *const c_char,
) -> FlowblockStatus {
    guard(|| {
        let FlowblockEvaluator(evaluator, scratch) = view!(read evaluator);
        let name = || CString::new(evaluator.method().name()).unwrap_or_default();
        view!(out method).set(scratch.method.get_or_init(name).as_ptr())
    })
}

/// Replaces the current sequence.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_evaluator_set_sequence(
    evaluator: *mut FlowblockEvaluator,
    sequence: *const usize,
    len: usize,
) -> FlowblockStatus {
    guard(|| Ok(view!(change evaluator).0.set_sequence(view!(list sequence, len)).map(drop)?))
}

/// Gives the current sequence and its length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_evaluator_sequence(
    evaluator: *const FlowblockEvaluator,
    sequence: *mut usize,
    capacity: usize,
    len: *mut usize,
) -> FlowblockStatus {
    guard(|| {
        let (current, len) = (view!(read evaluator).0.sequence(), view!(out len));
        view!(buffer sequence, capacity).fill(current)?;
        len.set(current.len())
    })
}

/// Gives the cost of the current sequence.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_evaluator_cost(
    evaluator: *const FlowblockEvaluator,
    cost: *mut i64,
) -> FlowblockStatus {
    guard(|| view!(out cost).set(view!(read evaluator).0.cost()))
}

/// Gives where `job` is, or FLOWBLOCK_NONE if it is not in the sequence.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_evaluator_position(
    evaluator: *const FlowblockEvaluator,
    job: usize,
    position: *mut usize,
) -> FlowblockStatus {
    guard(|| view!(out position).set(view!(read evaluator).0.position(job).unwrap_or(NONE)))
}

/// Gives when the job at `position` leaves each machine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_evaluator_departures(
    evaluator: *mut FlowblockEvaluator,
    position: usize,
    departures: *mut i64,
    capacity: usize,
) -> FlowblockStatus {
    guard(|| {
        view!(buffer departures, capacity).fill(view!(change evaluator).0.departures(position)?)
    })
}

/// Makes a move with the target `to`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_evaluator_apply(
    evaluator: *mut FlowblockEvaluator,
    kind: u32,
    index: usize,
    size: usize,
    to: usize,
) -> FlowblockStatus {
    guard(|| Ok(view!(change evaluator).0.apply(to_move(kind, index, size)?, to).map(drop)?))
}

/// Takes out the job at `position`, and gives it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_evaluator_remove(
    evaluator: *mut FlowblockEvaluator,
    position: usize,
    job: *mut usize,
) -> FlowblockStatus {
    guard(|| view!(out job).set(view!(change evaluator).0.remove(position)?))
}

/// Gives what the sequence would cost after a move with the target `to`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_evaluator_cost_of(
    evaluator: *mut FlowblockEvaluator,
    kind: u32,
    index: usize,
    size: usize,
    to: usize,
    cost: *mut i64,
) -> FlowblockStatus {
    guard(|| {
        view!(out cost).set(view!(change evaluator).0.cost_of(to_move(kind, index, size)?, to)?)
    })
}

/// The same if it is less than `cutoff`, and otherwise the cutoff. It gives up as soon as it can.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_evaluator_cost_below(
    evaluator: *mut FlowblockEvaluator,
    kind: u32,
    index: usize,
    size: usize,
    to: usize,
    cutoff: i64,
    cost: *mut i64,
) -> FlowblockStatus {
    guard(|| {
        let (evaluator, change) = (&mut view!(change evaluator).0, to_move(kind, index, size)?);
        view!(out cost).set(evaluator.cost_below(change, to, cutoff)?.unwrap_or(cutoff))
    })
}

/// Gives the cost of a move at each target from `begin` up to `end`, and their `count`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_evaluator_costs(
    evaluator: *mut FlowblockEvaluator,
    kind: u32,
    index: usize,
    size: usize,
    begin: usize,
    end: usize,
    costs: *mut i64,
    capacity: usize,
    count: *mut usize,
) -> FlowblockStatus {
    guard(|| {
        let (evaluator, change, count) =
            (&mut view!(change evaluator).0, to_move(kind, index, size)?, view!(out count));
        let found = evaluator.costs_within(change, to_range(evaluator, change, begin, end)?)?;
        view!(buffer costs, capacity).fill(found)?;
        count.set(found.len())
    })
}

/// Gives the cheapest target from `begin` up to `end` that costs less than `cutoff`, with ties to
/// the earliest or the `latest`. INT64_MAX is no cutoff. The target that changes nothing never
/// counts. Without such a target, `position` is FLOWBLOCK_NONE and `cost` is the cutoff.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_evaluator_best(
    evaluator: *mut FlowblockEvaluator,
    kind: u32,
    index: usize,
    size: usize,
    begin: usize,
    end: usize,
    cutoff: i64,
    latest: bool,
    position: *mut usize,
    cost: *mut i64,
) -> FlowblockStatus {
    guard(|| {
        let (evaluator, change) = (&mut view!(change evaluator).0, to_move(kind, index, size)?);
        let (position, cost) = (view!(out position), view!(out cost));
        let scan = to_scan(cutoff, latest).within(to_range(evaluator, change, begin, end)?);
        give(evaluator.best(change, scan)?, cutoff, position, cost)
    })
}

/// The same for the earliest target that costs less than `cutoff`, or the `latest`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_evaluator_first(
    evaluator: *mut FlowblockEvaluator,
    kind: u32,
    index: usize,
    size: usize,
    begin: usize,
    end: usize,
    cutoff: i64,
    latest: bool,
    position: *mut usize,
    cost: *mut i64,
) -> FlowblockStatus {
    guard(|| {
        let (evaluator, change) = (&mut view!(change evaluator).0, to_move(kind, index, size)?);
        let (position, cost) = (view!(out position), view!(out cost));
        let scan = to_scan(cutoff, latest).within(to_range(evaluator, change, begin, end)?);
        give(evaluator.first(change, scan)?, cutoff, position, cost)
    })
}

/// Gives for each of `count` moves what flowblock_evaluator_best() would, in `positions` and
/// `costs`. It is much faster for many moves. `sizes` may be null if no move is a block.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_evaluator_best_each(
    evaluator: *mut FlowblockEvaluator,
    kinds: *const u32,
    indices: *const usize,
    sizes: *const usize,
    count: usize,
    begin: usize,
    end: usize,
    cutoff: i64,
    latest: bool,
    positions: *mut usize,
    costs: *mut i64,
) -> FlowblockStatus {
    guard(|| {
        let FlowblockEvaluator(evaluator, Scratch { changes, found, .. }) = view!(change evaluator);
        let (kinds, indices) = (view!(list kinds, count), view!(list indices, count));
        let sizes = view!(optional_list sizes, count);
        let (positions, costs) = (view!(buffer positions, count), view!(buffer costs, count));
        changes.clear();
        for (row, (&kind, &index)) in kinds.iter().zip(indices).enumerate() {
            changes.push(to_move(kind, index, sizes.map_or(0, |sizes| sizes[row]))?);
        }
        found.resize(count, None);
        let end = (end != NONE).then_some(end);
        best_each_from(evaluator, changes, to_scan(cutoff, latest), begin, end, found)?;
        positions.write(found.iter().map(|best| best.map_or(NONE, |best| best.position)));
        costs.write(found.iter().map(|best| best.map_or(cutoff, |best| best.cost)));
        Ok(())
    })
}

/// Moves each of `count` jobs in turn to its earliest best position if that gains, and gives the new
/// cost. With `sideways` a job goes to the earliest best of all positions, its own included.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_evaluator_reinsert_each(
    evaluator: *mut FlowblockEvaluator,
    jobs: *const usize,
    count: usize,
    sideways: bool,
    cost: *mut i64,
) -> FlowblockStatus {
    guard(|| {
        let (jobs, cost) = (view!(list jobs, count), view!(out cost));
        cost.set(view!(change evaluator).0.reinsert_each(jobs, sideways)?)
    })
}

/// Gives the cost of any sequence. The current one does not change.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_evaluator_evaluate(
    evaluator: *mut FlowblockEvaluator,
    sequence: *const usize,
    len: usize,
    cost: *mut i64,
) -> FlowblockStatus {
    guard(|| view!(out cost).set(view!(change evaluator).0.evaluate(view!(list sequence, len))?))
}

/// Gives the costs of `count` sequences of `len` jobs each, which lie one after another.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_evaluator_evaluate_batch(
    evaluator: *mut FlowblockEvaluator,
    sequences: *const usize,
    count: usize,
    len: usize,
    costs: *mut i64,
) -> FlowblockStatus {
    guard(|| {
        let (jobs, costs) =
            (view!(list sequences, count.saturating_mul(len)), view!(buffer costs, count));
        let rows = Vec::from_iter((0..count).map(|row| &jobs[row * len..][..len]));
        let mut found = vec![0; count];
        view!(change evaluator).0.evaluate_batch(&rows, &mut found)?;
        costs.fill(&found)
    })
}
