use std::{ffi::c_char, ops::Range};

use flowblock::{kernel::Scan, reference};

use crate::{
    FlowblockStatus,
    boundary::guard,
    evaluator::{NONE, give, to_move, to_scan},
    instance::FlowblockInstance,
};

fn scan_among(costs: &[i64], targets: Range<usize>, cutoff: i64, latest: bool) -> Scan {
    let end = if targets.end == NONE { costs.len() } else { targets.end };
    to_scan(cutoff, latest).within(targets.start..end)
}

/// The cost of a sequence by the plain reference. A null `objective` is flowtime.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_reference_cost(
    instance: *const FlowblockInstance,
    objective: *const c_char,
    sequence: *const usize,
    len: usize,
    cost: *mut i64,
) -> FlowblockStatus {
    guard(|| {
        let objective = view!(named objective).unwrap_or_default();
        view!(out cost).set(reference::cost(
            &view!(read instance).0,
            objective,
            view!(list sequence, len),
        )?)
    })
}

/// The least cost of a complete sequence that begins with `prefix`, which may lack up to ten jobs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_reference_least_cost(
    instance: *const FlowblockInstance,
    objective: *const c_char,
    prefix: *const usize,
    len: usize,
    cost: *mut i64,
) -> FlowblockStatus {
    guard(|| {
        let (objective, prefix) =
            (view!(named objective).unwrap_or_default(), view!(list prefix, len));
        view!(out cost).set(reference::least_cost(&view!(read instance).0, objective, prefix)?)
    })
}

/// The cost of a move at every target, and their `count`, by the plain reference.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_reference_costs(
    instance: *const FlowblockInstance,
    objective: *const c_char,
    sequence: *const usize,
    len: usize,
    kind: u32,
    index: usize,
    size: usize,
    costs: *mut i64,
    capacity: usize,
    count: *mut usize,
) -> FlowblockStatus {
    guard(|| {
        let (instance, objective) =
            (&view!(read instance).0, view!(named objective).unwrap_or_default());
        let (change, count) = (to_move(kind, index, size)?, view!(out count));
        let found = reference::costs(instance, objective, view!(list sequence, len), change)?;
        view!(buffer costs, capacity).fill(&found)?;
        count.set(found.len())
    })
}

/// What flowblock_evaluator_best() should give for this sequence, by the plain reference.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_reference_best(
    instance: *const FlowblockInstance,
    objective: *const c_char,
    sequence: *const usize,
    len: usize,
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
        let (instance, objective) =
            (&view!(read instance).0, view!(named objective).unwrap_or_default());
        let (change, position, cost) =
            (to_move(kind, index, size)?, view!(out position), view!(out cost));
        let costs = reference::costs(instance, objective, view!(list sequence, len), change)?;
        let scan = scan_among(&costs, begin..end, cutoff, latest);
        give(reference::best(&costs, change, scan)?, cutoff, position, cost)
    })
}

/// The same for flowblock_evaluator_first().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_reference_first(
    instance: *const FlowblockInstance,
    objective: *const c_char,
    sequence: *const usize,
    len: usize,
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
        let (instance, objective) =
            (&view!(read instance).0, view!(named objective).unwrap_or_default());
        let (change, position, cost) =
            (to_move(kind, index, size)?, view!(out position), view!(out cost));
        let costs = reference::costs(instance, objective, view!(list sequence, len), change)?;
        let scan = scan_among(&costs, begin..end, cutoff, latest);
        give(reference::first(&costs, change, scan)?, cutoff, position, cost)
    })
}
