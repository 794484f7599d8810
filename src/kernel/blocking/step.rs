//! The inner loop of the blocking line. A *row* `d` holds a job's departure from each machine,
//! and appending a job with times `p` is
//!
//! ```text
//! t = d[0]
//! for i in 0..m-1:  t = max(t + p[i], d[i+1]);  d[i] = t
//! d[m-1] = t + p[m-1]
//! ```
//!
//! Here each lane has a row of its own, and two things differ from that, for speed:
//! - The row's last entry is first subtracted from all of it, so that it fits narrow lanes.
//! - A *pass* appends four jobs, each one machine behind the one before. That gives four
//!   independent chains of adds and maxes, and one load and store of the row for four cells.

use super::pass_times::PassTimes;
use crate::{
    kernel::{scan::PASS_JOBS, simd::Vector},
    model::Instance,
};

/// A pass needs a machine for each of its jobs. Trailing machines with no work change nothing.
/// Each place in a buffer counts as a machine.
pub fn padded_machines(instance: &Instance) -> usize {
    instance.stages().len().max(PASS_JOBS)
}

/// Appends `N` jobs to the row whose entries `input` gives, and leaves the result in `row`.
/// `output` sees each entry of that. Gives what was subtracted, and the jobs' completions less it.
#[inline(always)]
pub fn pass<V: Vector, const N: usize>(
    row: &mut [V],
    input: impl Fn(&[V], usize) -> V,
    mut times: impl PassTimes<V>,
    mut output: impl FnMut(usize, V),
) -> (V, [V; N]) {
    let machines = row.len();
    assert!(machines >= PASS_JOBS);
    let shift = input(row, machines - 1);
    // Each job's `t`. On diagonal j, the job of step s is at machine j - 1 - s.
    let mut chains = [shift; N];
    // The jobs enter the line one by one.
    each_step!(diagonal in 0, N => {
        times.advance(diagonal.checked_sub(1));
        let mut next_free = input(row, diagonal).sub(shift);
        each_step!(step in 0, diagonal => {
            next_free = chains[step].add(times.time(step, diagonal - 1 - step)).max(next_free);
            chains[step] = next_free;
        });
        chains[diagonal] = next_free;
    });
    for diagonal in N..machines {
        times.advance(Some(diagonal - 1));
        let mut next_free = input(row, diagonal).sub(shift);
        each_step!(step in 0, N => {
            next_free = chains[step].add(times.time(step, diagonal - 1 - step)).max(next_free);
            chains[step] = next_free;
        });
        row[diagonal - N] = next_free;
        output(diagonal - N, next_free);
    }
    // They leave it one by one, and nothing blocks them on the last machine.
    each_step!(leaving in 0, N => {
        times.advance((leaving == 0).then_some(machines - 1));
        let mut next_free = chains[leaving].add(times.time(leaving, machines - 1));
        chains[leaving] = next_free;
        each_step!(step in leaving + 1, N => {
            let machine = machines - 1 - (step - leaving);
            next_free = chains[step].add(times.time(step, machine)).max(next_free);
            chains[step] = next_free;
        });
        row[machines - N + leaving] = next_free;
        output(machines - N + leaving, next_free);
    });
    (shift, chains)
}
