//! Moves on a sequence so short that a machine's times fit one register.
//!
//! Cache upkeep would cost more here than it saves. So each lane runs its whole candidate, and
//! picks each job's time out of the register by a permutation.

use std::ops::Range;

use super::{
    cache::Cache,
    collector::Collector,
    columns::Matrix,
    config::{Goal, TARDINESS},
    front::{Front, STAGGERED, TOGETHER},
    lanes::{Element, Lanes, Vector, first_lanes, lane_numbers, lanes_from},
    table::STEPS,
};

/// Whether [`move_block`] can take these `targets`, and is the faster way.
#[inline(always)]
pub fn suits<E: Element, V: Lanes<E>, const GOAL: Goal>(
    len: usize,
    targets: &Range<usize>,
) -> bool {
    V::PERMUTES && GOAL != TARDINESS && len < V::LANES && 2 * targets.len() > len
}

#[cfg_attr(not(unoptimised), inline(always))]
pub fn move_block<E: Element, V: Lanes<E>, const GOAL: Goal>(
    cache: &Cache<E>,
    scratch: &mut [V],
    block: Range<usize>,
    targets: Range<usize>,
    collector: &mut Collector,
) {
    let (base, times) = (&cache.columns, cache.columns.strip(Matrix::Times, 0));
    let mut front = Front::<E, V, GOAL>::new(base, &cache.table, scratch);
    front.start::<TOGETHER>(0);
    front.fetch_row::<TOGETHER>(0);

    let (zero, one, size) = (V::zeroed(), splat::<E, V>(1), splat::<E, V>(block.len()));
    let (lanes, others) = (lane_numbers::<E, V>(), base.len - block.len());
    // The empty slot 0, then the slots of the jobs outside the block, then the block's.
    let outside = lanes_from::<V>(block.start + 1).select(lanes.add(size), lanes);
    let pool =
        lanes_from::<V>(others + 1).select(lanes.sub(splat::<E, V>(others - block.start)), outside);
    // Counts start below zero, so that the empty slot fills up the first pass.
    let mut placed = zero.sub(splat::<E, V>(base.len.next_multiple_of(STEPS) - base.len));
    let mut from_block = zero;
    for _ in 0..base.len.div_ceil(STEPS) {
        let mut slots = [zero; STEPS];
        each_step!(step in 0, STEPS => {
            placed = placed.add(one);
            let before = std::mem::replace(&mut from_block, placed.sub(lanes).max(zero).min(size));
            let (inside, outside) = (from_block.add(splat::<E, V>(others)), placed.sub(from_block).max(zero));
            slots[step] = pool.permute(before.sub(from_block).select(inside, outside));
        });
        front.append::<STEPS>(
            #[inline(always)]
            |step: usize, machine: usize| {
                times.read::<V, STAGGERED>(machine, 0).permute(slots[step])
            },
            #[inline(always)]
            |_| bytemuck::Zeroable::zeroed(),
        );
    }
    let lanes =
        collector.wanted::<V>(0, first_lanes::<V>(targets.end) & !first_lanes::<V>(targets.start));
    let changes = front.change_when_complete();
    collector.take::<E, V>(
        0,
        lanes & changes.less(collector.limit::<E, V>(base.total)),
        base.total,
        changes,
    );
}

#[inline(always)]
fn splat<E: Element, V: Lanes<E>>(count: usize) -> V {
    V::splat(E::wrap(count as i64))
}
