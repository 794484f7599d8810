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

use super::candidates::{ByMachine, JobDates, LineCandidates};
use crate::kernel::{
    scan::{PASS_JOBS, Targets},
    simd::{Element, Lanes, MAX_LANES, SamePosition, Staggered, Vector, lanes_from},
};

symbol!();

impl<E: Element, V: Lanes<E>> LineCandidates<'_, E, V> {
    /// `overdue` is what clamped due dates leave out of every cost.
    #[inline(always)]
    pub fn scan_swaps(&mut self, pivot: usize, overdue: i64, targets: Targets) {
        let end = targets.range.end;
        targets.price_each_vector::<E, V>(
            overdue,
            #[inline(always)]
            |first, wanted| {
                let next = self.make_swaps(pivot, first..end.min(first + V::LANES), wanted.lanes);
                self.complete::<SamePosition>(next, wanted)
            },
        );
    }

    /// Builds the candidates as far as they differ from the base, and gives that position.
    #[inline(always)]
    fn make_swaps(&mut self, pivot: usize, targets: Range<usize>, lanes: u32) -> usize {
        // The job after a swapped one has a new setup.
        let after = usize::from(self.table.setups.exist);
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
                // Skipping makes a scan of 500 jobs with setups 1.7 times as fast.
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
        let job_at = |position: usize, target: usize| match position {
            _ if position == pivot => self.base.job_at(target),
            _ if position == target => self.base.job_at(pivot),
            _ => self.base.job_at(position),
        };
        let [mut befores, mut jobs] = [[self.table.empty_job(); MAX_LANES]; 2];
        for lane in 0..V::LANES {
            if k > 0 {
                befores[lane] = job_at(k - 1, first + lane);
            }
            jobs[lane] = job_at(k, first + lane);
        }
        self.append_each(&befores, &jobs);
    }

    /// [`Self::append_swapped`] away from the pivot, where at most two lanes differ from the base.
    /// It makes a scan about twice as fast.
    #[inline(always)]
    fn append_at_target(&mut self, k: usize, pivot: usize, first: usize) {
        let (table, base) = (self.table, self.base);
        let (before, job, moved) = (base.job_before(k), base.job_at(k), base.job_at(pivot));
        let from = |target: usize| target.saturating_sub(first);
        let at_target = lanes_from::<V>(from(k)).sub(lanes_from(from(k + 1)));
        let (own, usual) = (table.times_of(moved), table.times_of(job));
        for (machine, time) in self.times[..table.tracks()].iter_mut().enumerate() {
            let own = own.read::<V, SamePosition>(machine, 0);
            *time = at_target.select(own, usual.read::<V, SamePosition>(machine, 0));
        }
        if table.setups.exist {
            let past_target = lanes_from::<V>(from(k.saturating_sub(1))).sub(lanes_from(from(k)));
            let (into, out_of) = (table.setups_of(before, moved), table.setups_of(moved, job));
            let usual = table.setups_of(before, job);
            for (machine, setup) in self.setups[..table.tracks()].iter_mut().enumerate() {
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
        self.append::<Staggered, Staggered>(ByMachine::Gathered, ByMachine::Gathered, dates);
    }
}
