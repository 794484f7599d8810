//! Swaps of the job at one position, the pivot, with every target: lane `l` takes `first + l`.
//!
//! A swap disturbs the base twice. Far targets are first screened by a lower bound that carries
//! the first disturbance to the second as its least delay. The survivors, and near targets, walk
//! the base together and each change jobs as they pass their own target.

use std::ops::Range;

use super::{
    cache::Cache,
    collector::Collector,
    columns::Matrix,
    config::Goal,
    front::{Front, STAGGERED, TOGETHER},
    lanes::{Aligned, Element, Kernel, Lanes, Vector, first_lanes, lanes_from},
    table::STEPS,
};

pub struct Swaps<'a, 'b, E: Element, const GOAL: Goal> {
    pub cache: &'a Cache<E>,
    pub scratch: &'a mut Aligned,
    pub pivot: usize,
    pub targets: Range<usize>,
    pub collector: &'a mut Collector<'b>,
}

impl<E: Element, const GOAL: Goal> Kernel<E> for Swaps<'_, '_, E, GOAL> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<E>>(self) {
        let Self { cache, scratch, pivot, targets, collector } = self;
        let front = Front::<E, V, GOAL>::new(&cache.columns, &cache.table, scratch.view_mut());
        let mut swap = Swap { front, pivot, job: cache.order[pivot] };
        for vector in (0..targets.len().div_ceil(V::LANES)).rev() {
            let first = targets.start + vector * V::LANES;
            let mut lanes = collector.wanted::<V>(first, first_lanes::<V>(targets.end - first));
            let limit = collector.limit::<E, V>(cache.cost());
            swap.front.can_prune = collector.has_limit();
            if swap.front.can_prune && lanes != 0 {
                lanes = swap.screen(first, lanes, limit);
            }
            if lanes != 0 {
                let (lanes, changes) = swap.evaluate(first, lanes, limit);
                collector.take::<E, V>(first, lanes, cache.cost(), changes);
            }
        }
    }
}

struct Swap<'a, E: Element, V: Lanes<E>, const GOAL: Goal> {
    front: Front<'a, E, V, GOAL>,
    pivot: usize,
    job: usize,
}

impl<E: Element, V: Lanes<E>, const GOAL: Goal> Swap<'_, E, V, GOAL> {
    /// Drops the lanes that cannot beat `limit`, of those far enough from the pivot to tell.
    #[cfg_attr(not(unoptimised), inline(always))]
    fn screen(&mut self, first: usize, lanes: u32, limit: V::Wide) -> u32 {
        let (front, pivot) = (&mut self.front, self.pivot);
        // The least delay tells little until the disturbance has crossed some of the machines.
        let steps = STEPS * (1 + front.base.machines / 8);
        if first > pivot + steps {
            front.start::<TOGETHER>(pivot);
            front.fetch_row::<TOGETHER>(pivot);
            front.append_column(first);
            let mut k = pivot + 1;
            let gap = loop {
                let gap = front.follow::<TOGETHER>(k);
                k += STEPS;
                if k > pivot + steps {
                    break gap;
                }
            };
            front.skip::<TOGETHER, STAGGERED>(k, gap, first);
            front.append_jobs([self.job]);
            front.complete::<STAGGERED>(first + 1, lanes, limit).0
        } else if first + steps <= pivot {
            let far = first_lanes::<V>(pivot - steps - first + 1);
            if lanes & !far != 0 {
                return lanes;
            }
            let (mut k, mut gap) = (first + STEPS, front.start_with(first, self.job, first + 1));
            while k < first + steps {
                gap = front.follow::<STAGGERED>(k);
                k += STEPS;
            }
            front.skip::<STAGGERED, TOGETHER>(k, gap, pivot);
            front.append_column(first);
            front.complete::<TOGETHER>(pivot + 1, lanes, limit).0
        } else {
            lanes
        }
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    fn evaluate(&mut self, first: usize, lanes: u32, limit: V::Wide) -> (u32, V::Wide) {
        let pivot = self.pivot;
        let targets = first + lanes.trailing_zeros() as usize..first + lanes.ilog2() as usize + 1;
        let mut k = pivot.min(targets.start);
        self.front.start::<TOGETHER>(k);
        self.front.fetch_row::<TOGETHER>(k);
        while k <= pivot || k < targets.end {
            let next_change = match (k <= pivot, k < targets.end) {
                (true, true) => pivot.min(targets.start),
                (true, false) => pivot,
                _ => targets.start,
            };
            if k == pivot {
                self.front.append_column(first);
                k += 1;
            } else if k < pivot && pivot < k + STEPS {
                self.cross::<1>(k, first);
                k += 1;
            } else if next_change < k + STEPS {
                self.cross::<STEPS>(k, first);
                k += STEPS;
            } else {
                let gap = self.front.follow::<TOGETHER>(k);
                k += STEPS;
                if gap.unsettled() & lanes == 0 {
                    self.front.skip_exactly(k, gap, next_change);
                    k = next_change;
                }
            }
        }
        self.front.complete::<TOGETHER>(k, lanes, limit)
    }

    /// Appends the base's jobs `k..k + N`, but the pivot's job in a lane that is at its target.
    #[cfg_attr(not(unoptimised), inline(always))]
    fn cross<const N: usize>(&mut self, k: usize, first: usize) {
        let (base, table, job) = (self.front.base, self.front.table, self.job);
        let (times, own) = (base.strip(Matrix::Times, k + 1), &table.job(job)[..base.machines]);
        let mut at_target = [V::zeroed(); N];
        for (step, mask) in at_target.iter_mut().enumerate() {
            let (from, past) =
                ((k + step).saturating_sub(first), (k + step + 1).saturating_sub(first));
            *mask = lanes_from::<V>(from).sub(lanes_from(past));
        }
        self.front.append::<N>(
            #[inline(always)]
            |step: usize, machine: usize| {
                at_target[step]
                    .select(V::splat(own[machine]), times.read::<V, TOGETHER>(machine, step))
            },
            #[inline(always)]
            |step| {
                let (own, other) =
                    (V::Wide::splat(table.due[job]), V::Wide::splat(base.due[k + step]));
                at_target[step].widen().select(own, other)
            },
        );
    }
}
