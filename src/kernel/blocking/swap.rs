//! Swaps of the job at one position, the pivot, with every target: lane `l` takes `first + l`.
//!
//! ```text
//! for each vector of targets:
//!     if they are far from the pivot, screen them:
//!         make the first exchange, and follow the base for a few jobs
//!         skip to the second with the least delay, which gives a lower bound
//!     walk the base with the survivors, each exchanging jobs at the pivot and at its own target
//!     complete with the rest of the base
//! ```

use super::{cache::BlockingCache, candidates::BlockingCandidates, follow::Delays};
use crate::kernel::{
    scan::{PASS_JOBS, Targets, Wanted},
    simd::{
        Element, LanePositions, Lanes, SamePosition, Staggered, Vector, first_lanes, lanes_from,
    },
};

symbol!();

/// The least delay tells little until the disturbance has crossed some of the machines. So a screen
/// follows the base for one pass, and one more for each so many machines.
const MACHINES_PER_SCREENING_PASS: usize = 8;

/// `job` is the one at the pivot.
#[inline(always)]
pub fn scan<E: Element, V: Lanes<E>>(
    cache: &BlockingCache<E>,
    scratch: &mut [V],
    pivot: usize,
    job: usize,
    targets: Targets,
) {
    let candidates = BlockingCandidates::<E, V>::new(&cache.columns, &cache.table, scratch);
    let mut swap = Swap { candidates, pivot, job };
    targets.price_each_vector::<E, V>(
        cache.cost(),
        #[inline(always)]
        |first, mut wanted| {
            if wanted.can_prune && wanted.lanes != 0 {
                wanted.lanes = swap.screen(first, wanted);
            }
            if wanted.lanes == 0 { (0, wanted.limit) } else { swap.evaluate(first, wanted) }
        },
    );
}

struct Swap<'a, E: Element, V: Lanes<E>> {
    candidates: BlockingCandidates<'a, E, V>,
    pivot: usize,
    job: usize,
}

impl<E: Element, V: Lanes<E>> Swap<'_, E, V> {
    /// Drops the lanes that cannot beat the limit, of those far enough from the pivot to tell.
    /// From 100 jobs it makes a scan 1.5 to 4 times as fast.
    #[inline(always)]
    fn screen(&mut self, first: usize, wanted: Wanted<V::Wide>) -> u32 {
        let (candidates, pivot, lanes) = (&mut self.candidates, self.pivot, wanted.lanes);
        let steps = PASS_JOBS * (1 + candidates.base.machines / MACHINES_PER_SCREENING_PASS);
        if first > pivot + steps {
            candidates.start::<SamePosition>(pivot);
            candidates.append_column(first);
            let delays = follow_to::<E, V, SamePosition>(candidates, pivot + 1, pivot + 1 + steps);
            candidates.skip::<SamePosition, Staggered>(pivot + 1 + steps, delays, first);
            candidates.append_jobs(&[self.job]);
            candidates.complete::<Staggered>(first + 1, wanted).0
        } else if first + steps <= pivot {
            let far = first_lanes::<V>(pivot - steps - first + 1);
            if lanes & !far != 0 {
                return lanes;
            }
            let mut delays = candidates.insert_and_follow(first, self.job, first + 1);
            if steps > PASS_JOBS {
                delays = follow_to::<E, V, Staggered>(candidates, first + PASS_JOBS, first + steps);
            }
            candidates.skip::<Staggered, SamePosition>(first + steps, delays, pivot);
            candidates.append_column(first);
            candidates.complete::<SamePosition>(pivot + 1, wanted).0
        } else {
            lanes
        }
    }

    #[inline(always)]
    fn evaluate(&mut self, first: usize, wanted: Wanted<V::Wide>) -> (u32, V::Wide) {
        let (pivot, lanes) = (self.pivot, wanted.lanes);
        let targets = first + lanes.trailing_zeros() as usize..first + lanes.ilog2() as usize + 1;
        let mut k = pivot.min(targets.start);
        self.candidates.start::<SamePosition>(k);
        while k <= pivot || k < targets.end {
            let next_change = match (k <= pivot, k < targets.end) {
                (true, true) => pivot.min(targets.start),
                (true, false) => pivot,
                _ => targets.start,
            };
            if k == pivot {
                self.candidates.append_column(first);
                k += 1;
            } else if k < pivot && pivot < k + PASS_JOBS {
                self.exchange_at_targets::<1>(k, first);
                k += 1;
            } else if next_change < k + PASS_JOBS {
                self.exchange_at_targets::<PASS_JOBS>(k, first);
                k += PASS_JOBS;
            } else {
                let delays =
                    follow_to::<E, V, SamePosition>(&mut self.candidates, k, k + PASS_JOBS);
                k += PASS_JOBS;
                if delays.unequal() & lanes == 0 {
                    self.candidates.skip_exactly(k, delays, next_change);
                    k = next_change;
                }
            }
        }
        self.candidates.complete::<SamePosition>(k, wanted)
    }

    /// Appends the base's jobs `k..k + N`, but the pivot's job in a lane that is at its target.
    #[inline(always)]
    fn exchange_at_targets<const N: usize>(&mut self, k: usize, first: usize) {
        let (base, table, job) = (self.candidates.base, self.candidates.table, self.job);
        let (times, own) = (base.times_from(k), &table.times.of::<E>(job)[..base.machines]);
        let mut at_target = [V::zeroed(); N];
        for (step, mask) in at_target.iter_mut().enumerate() {
            let (from, past) =
                ((k + step).saturating_sub(first), (k + step + 1).saturating_sub(first));
            *mask = lanes_from::<V>(from).sub(lanes_from(past));
        }
        self.candidates.append::<N>(
            #[inline(always)]
            |step: usize, machine: usize| {
                at_target[step]
                    .select(V::splat(own[machine]), times.read::<V, SamePosition>(machine, step))
            },
            #[inline(always)]
            |term, step| {
                let (own, other) = (
                    V::Wide::splat(table.term(term)[job]),
                    V::Wide::splat(base.term(term)[k + step]),
                );
                at_target[step].widen().select(own, other)
            },
        );
    }
}

/// Follows the base from `k` to `to`, one or more whole passes on, and compares the rows there.
#[inline(always)]
fn follow_to<E: Element, V: Lanes<E>, P: LanePositions>(
    candidates: &mut BlockingCandidates<E, V>,
    k: usize,
    to: usize,
) -> Delays<V> {
    let last_pass = to - PASS_JOBS;
    if k < last_pass {
        candidates.follow_until::<P>(k, last_pass, 0);
    }
    out_of_line!(V, { candidates.follow::<P>(last_pass) })
}
