//! Moves on a sequence so short that a machine's times fit one register.
//!
//! Cache upkeep would cost more here than it saves. So each lane runs its whole candidate, and
//! picks each job's time out of the register by a permutation. At 20×5, AVX-512 is 1.5 times as
//! fast as AVX2 in a search for flowtime, which uses this, and 1.06 in one for tardiness, which does not.
//!
//! ```text
//! for each position k, in lane l, which moves the block to l:
//!     slot = where the candidate's k-th job stands in the base
//!     append the job with times[machine].permute(slot)
//! ```

use std::ops::Range;

use super::{
    cache::BlockingCache, candidates::BlockingCandidates, columns::BlockingColumns, table::CostForm,
};
use crate::kernel::{
    scan::{PASS_JOBS, Targets},
    simd::{
        Element, Lanes, SamePosition, Staggered, Vector, first_lanes, lane_numbers, lanes_from,
    },
};

/// Whether [`move_block`], on a backend that permutes, can take these `targets`, and is the faster way.
#[inline(always)]
pub fn suits<E: Element, V: Lanes<E>>(base: &BlockingColumns<E>, targets: &Range<usize>) -> bool {
    base.form != CostForm::SumOfTerms
        && base.sums.len < V::LANES
        && 2 * targets.len() > base.sums.len
}

#[inline(always)]
pub fn move_block<E: Element, V: Lanes<E>>(
    cache: &BlockingCache<E>,
    scratch: &mut [V],
    block: Range<usize>,
    Targets { range: targets, collector }: Targets,
) {
    let (base, times) = (&cache.columns, cache.columns.times_before(0));
    let mut candidates = BlockingCandidates::<E, V>::new(base, &cache.table, scratch);
    candidates.start::<SamePosition>(0);

    let (zero, one, size) = (V::zeroed(), splat::<E, V>(1), splat::<E, V>(block.len()));
    let (lanes, others) = (lane_numbers::<E, V>(), base.sums.len - block.len());
    // The empty slot 0, then the slots of the jobs outside the block, then the block's.
    let outside = lanes_from::<V>(block.start + 1).select(lanes.add(size), lanes);
    let pool =
        lanes_from::<V>(others + 1).select(lanes.sub(splat::<E, V>(others - block.start)), outside);
    // Counts start below zero, so that the empty slot fills up the first pass.
    let mut placed =
        zero.sub(splat::<E, V>(base.sums.len.next_multiple_of(PASS_JOBS) - base.sums.len));
    let mut from_block = zero;
    for _ in 0..base.sums.len.div_ceil(PASS_JOBS) {
        let mut slots = [zero; PASS_JOBS];
        each_step!(step in 0, PASS_JOBS => {
            placed = placed.add(one);
            let before = std::mem::replace(&mut from_block, placed.sub(lanes).max(zero).min(size));
            let (inside, outside) = (from_block.add(splat::<E, V>(others)), placed.sub(from_block).max(zero));
            slots[step] = pool.permute(before.sub(from_block).select(inside, outside));
        });
        candidates.append::<PASS_JOBS>(
            #[inline(always)]
            |step: usize, machine: usize| {
                times.read::<V, Staggered>(machine, 0).permute(slots[step])
            },
            #[inline(always)]
            |_, _| bytemuck::Zeroable::zeroed(),
        );
    }
    let lanes =
        collector.wanted::<V>(0, first_lanes::<V>(targets.end) & !first_lanes::<V>(targets.start));
    let changes = candidates.change_when_complete();
    collector.take::<E, V>(
        0,
        lanes & changes.less(collector.limit::<E, V>(base.sums.total)),
        base.sums.total,
        changes,
    );
}

#[inline(always)]
fn splat<E: Element, V: Lanes<E>>(count: usize) -> V {
    V::splat(E::wrap(count as i64))
}
