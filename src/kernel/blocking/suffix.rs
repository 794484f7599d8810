//! Completing candidates whose remaining jobs are the base's: the bound and the stopping rule.
//!
//! ```text
//! loop:
//!     bound = cost so far + the base's cost from here + least delay × late weight from here
//!     drop the lanes whose bound reaches the limit
//!     if all the others have converged, stop
//!     follow the base for another pass
//! ```
//!
//! For flowtime the bound of a converged lane is its cost. With due dates a delay can also make more
//! jobs late, so a sum of terms is worked out afresh.

use super::{candidates::BlockingCandidates, follow::Delays, table::CostForm};
use crate::kernel::{
    scan::{PASS_JOBS, Wanted},
    simd::{Element, Int, LanePositions, Lanes, SamePosition, Vector, first_lanes, lanes_from},
};

impl<E: Element, V: Lanes<E>> BlockingCandidates<'_, E, V> {
    /// Completes the candidates with the base's jobs from `k` on. Gives the wanted lanes that are
    /// under the limit, and the changes in cost.
    #[inline(always)]
    pub fn complete<P: LanePositions>(
        &mut self,
        k: usize,
        wanted: Wanted<V::Wide>,
    ) -> (u32, V::Wide) {
        if self.base.form == CostForm::Makespan {
            return wanted.of(self.makespan_change::<P>(k));
        }
        out_of_line!(V, { self.complete_sum::<P>(k, self.delays::<P>(k), wanted) })
    }

    /// [`Self::complete`] for flowtime or tardiness, from a row whose `delays` are known.
    #[inline(always)]
    pub fn complete_sum<P: LanePositions>(
        &mut self,
        mut k: usize,
        mut delays: Delays<V>,
        Wanted { mut lanes, limit, can_prune }: Wanted<V::Wide>,
    ) -> (u32, V::Wide) {
        let base = self.base;
        let has_terms = base.form == CostForm::SumOfTerms;
        let all_late = V::Wide::splat(base.sums.late_weight[base.sums.len]);
        if !can_prune && k < base.sums.len {
            // A disturbance seldom dies out before it has crossed half the line. Comparing less
            // often makes a scan in which nothing converges 1.1 to 1.4 times as fast.
            k = self.follow_until::<P>(k, k + base.machines / 2, lanes);
            delays = self.delays::<P>(k);
        }
        loop {
            let unfinished = self.unfinished::<P>(k);
            let mut least = delays.least;
            if !has_terms && unfinished < V::LANES {
                // Past the end `late` is negative, which takes back the empty jobs' exact delay.
                least = lanes_from::<V>(unfinished).select(delays.on_last_machine, least);
            }
            let delay = self.true_delay::<P>(k, least);
            let late = all_late.sub(P::read(&base.sums.late_weight, k));
            let least_change = self.cost.sub(P::read(&base.sums.prefix, k)).add(delay.mul(late));
            lanes &= least_change.less(limit);
            if lanes & delays.unequal() & first_lanes::<V>(unfinished) != 0 {
                delays = self.follow::<P>(k);
                k += PASS_JOBS;
            } else if has_terms && lanes != 0 {
                let cost = self.cost.add(self.delayed_terms::<P>(k, base.sums.len, delay));
                let change = cost.sub(V::Wide::splat(Int::wrap(base.sums.total)));
                return (lanes & change.less(limit), change);
            } else {
                return (lanes, least_change);
            }
        }
    }

    /// Passes over the base's jobs from `k` to `to` as if each had the least of the `delays`.
    /// That never overstates a cost or a time. After convergence the times are exact, and so is the
    /// cost unless it is a sum of terms.
    #[inline(always)]
    pub fn skip<From: LanePositions, To: LanePositions>(
        &mut self,
        k: usize,
        delays: Delays<V>,
        to: usize,
    ) {
        let base = self.base;
        let delay = self.true_delay::<From>(k, delays.least);
        if base.form != CostForm::Makespan {
            let late = To::read::<V::Wide>(&base.sums.late_weight, to)
                .sub(From::read(&base.sums.late_weight, k));
            let undelayed =
                To::read::<V::Wide>(&base.sums.prefix, to).sub(From::read(&base.sums.prefix, k));
            self.cost = self.cost.add(undelayed).add(delay.mul(late));
        }
        self.origin = To::read::<V::Wide>(base.sums.origins(), to).add(delay);
        self.fetch_row::<To>(to);
    }

    /// [`Self::skip`] after convergence, with an exact cost.
    #[inline(always)]
    pub fn skip_exactly(&mut self, k: usize, delays: Delays<V>, to: usize) {
        let (cost, delay) = (self.cost, self.true_delay::<SamePosition>(k, delays.least));
        self.skip::<SamePosition, SamePosition>(k, delays, to);
        if self.base.form == CostForm::SumOfTerms {
            self.cost = cost.add(self.delayed_terms::<SamePosition>(k, to, delay));
        }
    }

    /// One of the [`Delays`] after `k` jobs, with the difference between the origins.
    #[inline(always)]
    fn true_delay<P: LanePositions>(&self, k: usize, delay: V) -> V::Wide {
        self.origin.add(delay.widen()).sub(P::read(self.base.sums.origins(), k))
    }

    /// The terms of the base's jobs from `k` to `to` when each ends `delay` later.
    #[inline(always)]
    fn delayed_terms<P: LanePositions>(&self, k: usize, to: usize, delay: V::Wide) -> V::Wide {
        let zero = V::Wide::splat(Int::wrap(0));
        let mut sum = zero;
        for position in k..to {
            let end = P::read::<V::Wide>(self.base.sums.completions(), position).add(delay);
            let tardiness = end.sub(P::read(&self.base.sums.due, position)).max(zero);
            sum = sum.add(if self.base.is_weighted {
                tardiness.mul(P::read(&self.base.sums.weights, position))
            } else {
                tardiness
            });
        }
        sum
    }
}
