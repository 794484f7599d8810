use std::ffi::c_char;

use flowblock::kernel::{Brancher, Prefixes};

use crate::{
    FlowblockStatus,
    boundary::{guard, handle},
    instance::FlowblockInstance,
};

/// The step of a branch and bound: it appends, bounds and compares prefixes.
pub struct FlowblockBrancher(Brancher);

/// Partial sequences that all hold the same jobs. They never change, so threads may share them.
pub struct FlowblockPrefixes(Prefixes);

/// A brancher with the bounds that need no table. `objective` and `backend` are as for an evaluator.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_brancher_new(
    instance: *const FlowblockInstance,
    objective: *const c_char,
    backend: *const c_char,
    brancher: *mut *mut FlowblockBrancher,
) -> FlowblockStatus {
    guard(|| {
        let (objective, out) = (view!(named objective).unwrap_or_default(), view!(out brancher));
        let built =
            Brancher::with_config(&view!(read instance).0, objective, view!(config backend))?;
        out.set(handle(FlowblockBrancher(built)))
    })
}

/// A copy for another thread, which shares the tables and takes the same prefixes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_brancher_clone(
    brancher: *const FlowblockBrancher,
    copy: *mut *mut FlowblockBrancher,
) -> FlowblockStatus {
    guard(|| view!(out copy).set(handle(FlowblockBrancher(view!(read brancher).0.clone()))))
}

/// Frees a brancher. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_brancher_free(brancher: *mut FlowblockBrancher) {
    free!(brancher);
}

/// Builds the table for the strongest bounds that fit `bytes`, and says whether it `built` one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_brancher_strengthen(
    brancher: *mut FlowblockBrancher,
    bytes: usize,
    built: *mut bool,
) -> FlowblockStatus {
    guard(|| view!(out built).set(view!(change brancher).0.strengthen(bytes)))
}

/// Gives the empty prefix, whose bound holds for every sequence.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_brancher_root(
    brancher: *mut FlowblockBrancher,
    root: *mut *mut FlowblockPrefixes,
) -> FlowblockStatus {
    guard(|| view!(out root).set(handle(FlowblockPrefixes(view!(change brancher).0.root()))))
}

/// Appends to each of `count` groups of `parents` its job, which must leave all with the same set of
/// jobs. Gives the `children` whose bound is below `cutoff`, less some that another dominates.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_brancher_branch(
    brancher: *mut FlowblockBrancher,
    parents: *const *const FlowblockPrefixes,
    jobs: *const usize,
    count: usize,
    cutoff: i64,
    children: *mut *mut FlowblockPrefixes,
) -> FlowblockStatus {
    guard(|| {
        let mut pairs = Vec::new();
        for (&parent, &job) in view!(list parents, count).iter().zip(view!(list jobs, count)) {
            pairs.push((&view!(read parent).0, job));
        }
        view!(out children)
            .set(handle(FlowblockPrefixes(view!(change brancher).0.branch(&pairs, cutoff)?)))
    })
}

/// Frees prefixes. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_prefixes_free(prefixes: *mut FlowblockPrefixes) {
    free!(prefixes);
}

/// Gives the number of prefixes, and the number of jobs in each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_prefixes_size(
    prefixes: *const FlowblockPrefixes,
    count: *mut usize,
    depth: *mut usize,
) -> FlowblockStatus {
    guard(|| {
        let (prefixes, count, depth) =
            (&view!(read prefixes).0, view!(out count), view!(out depth));
        count.set(prefixes.len()).and(depth.set(prefixes.depth()))
    })
}

/// Gives the cost of each prefix, and a value that no sequence which begins with it costs less than.
/// Each list has room for `capacity`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_prefixes_costs(
    prefixes: *const FlowblockPrefixes,
    costs: *mut i64,
    bounds: *mut i64,
    capacity: usize,
) -> FlowblockStatus {
    guard(|| {
        let (prefixes, bounds) = (&view!(read prefixes).0, view!(buffer bounds, capacity));
        view!(buffer costs, capacity).fill(prefixes.costs()).and(bounds.fill(prefixes.bounds()))
    })
}

/// Gives the jobs of the prefix `index`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_prefixes_sequence(
    prefixes: *const FlowblockPrefixes,
    index: usize,
    sequence: *mut usize,
    capacity: usize,
) -> FlowblockStatus {
    guard(|| view!(buffer sequence, capacity).fill(&view!(read prefixes).0.sequence(index)?))
}
