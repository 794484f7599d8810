//! Swaps of the job at one position, the pivot, with every target: lane `l` takes `first + l`.
//!
//! ```text
//! for each vector of targets, walk the base with all lanes at one position:
//!     at the pivot and just after it, each lane appends its own job with its own setup
//!     at the targets, one lane appends the pivot's job, and the lane before has a new setup
//!     between the two, follow the base, and skip ahead once all lanes have converged
//!     complete with the rest of the base
//! ```

use std::ops::Range;

use super::candidates::{Candidates, JobDates, Scratch};
use crate::kernel::{
    cache::line::Cache,
    scan::Collector,
    simd::{
        Element, Kernel, Lanes, MAX_LANES, SamePosition, Staggered, Vector, first_lanes, lanes_from,
    },
    step::PASS_JOBS,
};

pub struct Swaps<'a, 'b, E: Element> {
    pub cache: &'a Cache<E>,
    pub scratch: &'a mut Scratch,
    pub pivot: usize,
    pub targets: Range<usize>,
    pub collector: &'a mut Collector<'b>,
}

impl<E: Element> Kernel<E> for Swaps<'_, '_, E> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<E>>(self) {
        let Self { cache, scratch, pivot, targets, collector } = self;
        let mut candidates = Candidates::<E, V>::new(&cache.table, &cache.columns, scratch);
        for vector in (0..targets.len().div_ceil(V::LANES)).rev() {
            let first = targets.start + vector * V::LANES;
            let own_targets = first..targets.end.min(first + V::LANES);
            let lanes = collector.wanted::<V>(first, first_lanes::<V>(own_targets.len()));
            let k = candidates.make_swaps(pivot, own_targets, lanes);
            let limit = collector.limit::<E, V>(cache.overdue);
            let (lanes, costs) = candidates.complete::<SamePosition>(k, lanes, limit);
            collector.take::<E, V>(first, lanes, cache.overdue, costs);
        }
    }
}

impl<E: Element, V: Lanes<E>> Candidates<'_, E, V> {
    /// Builds the candidates as far as they differ from the base, and gives that position.
    #[inline(always)]
    fn make_swaps(&mut self, pivot: usize, targets: Range<usize>, lanes: u32) -> usize {
        // The job after a swapped one has a new setup.
        let after = usize::from(self.table.has_setups());
        let (at_pivot, at_targets) = (pivot..pivot + 1 + after, targets.start..targets.end + after);
        let end = at_pivot.end.max(at_targets.end).min(self.base.sums.len);
        let mut k = pivot.min(targets.start);
        self.start::<SamePosition>(k);
        while k < end {
            let next_change = pivot.max(targets.start);
            if at_pivot.contains(&k) {
                self.append_swapped(k, pivot, targets.start);
            } else if at_targets.contains(&k) || next_change < k + PASS_JOBS {
                self.append_at_target(k, pivot, targets.start);
            } else {
                self.follow::<SamePosition>(k);
                k += PASS_JOBS;
                let (delay, unconverged) = self.least_delay::<SamePosition>(k);
                if lanes & unconverged == 0 {
                    self.cost = self.cost.add(self.delayed_cost::<SamePosition>(
                        k,
                        next_change,
                        delay.widen(),
                    ));
                    self.fetch_row::<SamePosition>(next_change, delay);
                    k = next_change;
                }
                continue;
            }
            k += 1;
        }
        k
    }

    /// Appends whatever job each lane has at position `k`.
    #[inline(always)]
    fn append_swapped(&mut self, k: usize, pivot: usize, first: usize) {
        // These count positions from 1, as `base.jobs` does.
        let job_in = |slot: usize, target: usize| {
            let swapped = if slot == pivot + 1 {
                target
            } else if slot == target {
                pivot + 1
            } else {
                slot
            };
            self.base.jobs[swapped]
        };
        let [mut befores, mut jobs] = [[0; MAX_LANES]; 2];
        for lane in 0..V::LANES {
            (befores[lane], jobs[lane]) =
                (job_in(k, first + lane + 1), job_in(k + 1, first + lane + 1));
        }
        self.append_each(&befores, &jobs);
    }

    /// [`Self::append_swapped`] away from the pivot, where at most two lanes differ from the base.
    #[inline(always)]
    fn append_at_target(&mut self, k: usize, pivot: usize, first: usize) {
        let (table, jobs) = (self.table, &self.base.jobs);
        let (before, job, moved) = (jobs[k], jobs[k + 1], jobs[pivot + 1]);
        let from = |target: usize| target.saturating_sub(first);
        let at_target = lanes_from::<V>(from(k)).sub(lanes_from(from(k + 1)));
        let (own, usual) = (table.times_of(moved), table.times_of(job));
        for (machine, time) in self.times[..table.lines()].iter_mut().enumerate() {
            let own = own.read::<V, SamePosition>(machine, 0);
            *time = at_target.select(own, usual.read::<V, SamePosition>(machine, 0));
        }
        if table.has_setups() {
            let past_target = lanes_from::<V>(from(k.saturating_sub(1))).sub(lanes_from(from(k)));
            let (into, out_of) = (table.setups_of(before, moved), table.setups_of(moved, job));
            let usual = table.setups_of(before, job);
            for (machine, setup) in self.setups[..table.lines()].iter_mut().enumerate() {
                let out_of = out_of.read::<V, SamePosition>(machine, 0);
                let other = past_target.select(out_of, usual.read::<V, SamePosition>(machine, 0));
                *setup = at_target.select(into.read::<V, SamePosition>(machine, 0), other);
            }
        }
        let (own, usual, wide) = (self.dates_of(moved), self.dates_of(job), at_target.widen());
        let dates = JobDates {
            release: at_target.select(own.release, usual.release),
            due: wide.select(own.due, usual.due),
            weight: wide.select(own.weight, usual.weight),
        };
        self.append::<Staggered, Staggered>(None, None, dates);
    }
}
