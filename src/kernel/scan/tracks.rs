//! How the caches store a matrix: as *tracks*, each along the whole sequence.
//!
//! Position `k` names both a job and the place before it, so the row *before* position `k` is that
//! after the first `k` jobs.

use crate::kernel::simd::{Element, LanePositions, Lanes, MAX_LANES, Strip};

/// The jobs that a full pass appends.
pub const PASS_JOBS: usize = 4;

/// How far past the last job a scan may read.
pub const OVERHANG: usize = MAX_LANES + 2 * PASS_JOBS;

/// The entries that a list by position needs for so many `jobs`.
pub fn slots_for(jobs: usize) -> usize {
    jobs + 2 + OVERHANG + MAX_LANES
}

/// The distance between tracks of so many `slots`. An odd number of cache lines spreads a column
/// over the sets of the processor's cache.
pub fn track_stride<E>(slots: usize) -> usize {
    ((slots * size_of::<E>()).div_ceil(64) | 1) * 64 / size_of::<E>()
}

/// The times of four consecutive jobs of the base sequence on one machine.
#[inline(always)]
pub fn consecutive_times<E: Element, V: Lanes<E>, P: LanePositions>(
    times: Strip<'_, E>,
    machine: usize,
) -> [V; PASS_JOBS] {
    let first = times.read::<V, P>(machine, 0);
    let [second, third, fourth] = if V::SLIDES && !P::ARE_SAME {
        first.slide(times.read::<V, P>(machine, V::TILE))
    } else {
        [
            times.read::<V, P>(machine, 1),
            times.read::<V, P>(machine, 2),
            times.read::<V, P>(machine, 3),
        ]
    };
    [first, second, third, fourth]
}
