//! Completing candidates whose remaining jobs, and their setups, are the base's.
//!
//! ```text
//! makespan:  the greatest of row[i] + tail[i], and of the paths from later release dates
//! otherwise, loop:
//!     follow the base for a pass or more
//!     delay[i] = row[i] - base's row[i]
//!     bound = cost so far + the base's cost from here + least delay × the late weight it reaches
//!             (`paths` has a tighter last term for unlimited buffers)
//!     drop the lanes whose bound reaches the limit
//!     if all the others have converged, stop
//! ```
//!
//! A lane has converged once all its delays are equal, and no release date keeps that delay from
//! reaching every later job.

use super::{candidates::LineCandidates, columns::Matrix, paths::Crossings};
use crate::{
    kernel::{
        scan::{PASS_JOBS, Wanted, widen_time},
        simd::{Element, Int, LanePositions, Lanes, Vector, first_lanes},
    },
    model::Objective,
};

/// A disturbance that has lasted long will likely last longer, so it is tested less often. That
/// makes a scan for every cost up to 1.2 times as fast.
const TESTS_PER_EXTRA_PASS: usize = 3;

impl<E: Element, V: Lanes<E>> LineCandidates<'_, E, V> {
    /// Completes the candidates with the base's jobs from `k` on. Gives the wanted lanes that are
    /// under the limit, and the costs.
    #[inline(always)]
    pub fn complete<P: LanePositions>(
        &mut self,
        mut k: usize,
        Wanted { mut lanes, limit, .. }: Wanted<V::Wide>,
    ) -> (u32, V::Wide) {
        let (sums, objective) = (&self.base.sums, self.table.terms.objective);
        if objective == Objective::Makespan {
            let makespan = self.makespan::<P>(k);
            return (lanes & makespan.less(limit), makespan);
        }
        let all_late = V::Wide::splat(sums.late_weight[sums.len]);
        let mut tests = 0;
        loop {
            for _ in 0..1 + tests / TESTS_PER_EXTRA_PASS {
                if k < sums.len {
                    self.follow::<P>(k);
                    k += PASS_JOBS;
                }
            }
            let (delay, unconverged) = self.least_delay::<P>(k);
            let delay = delay.widen();
            let mut rise = match self.crossings {
                Some(crossings) => self.rise_along_paths::<P>(crossings, k),
                None => delay.mul(all_late.sub(P::read(&sums.late_weight, k))),
            };
            if sums.has_release_dates() {
                rise = rise.min(delay.mul(P::read(&sums.late_until_held, k)));
            }
            let undelayed = V::Wide::splat(Int::wrap(sums.total)).sub(P::read(&sums.prefix, k));
            let bound = self.cost.add(undelayed).add(rise);
            lanes &= bound.less(limit);
            let left = sums.len.saturating_sub(k);
            let unfinished = if P::ARE_SAME && left > 0 { V::LANES } else { left };
            if lanes & unconverged & first_lanes::<V>(unfinished) != 0 {
                tests += 1;
            } else if objective == Objective::Tardiness && lanes != 0 {
                let cost = self.cost.add(self.delayed_cost::<P>(k, sums.len, delay));
                return (lanes & cost.less(limit), cost);
            } else {
                return (lanes, bound);
            }
        }
    }

    #[inline(always)]
    fn makespan<P: LanePositions>(&self, k: usize) -> V::Wide {
        let tails = self.base.strip(Matrix::Tails, k);
        let mut longest = self.row[0];
        for (stage, entry) in self.row.iter().enumerate() {
            longest = longest.max(entry.add(tails.read::<V, P>(stage, 0)));
        }
        widen_time::<E, V>(longest).max(P::read(&self.base.release_paths, k))
    }

    /// The bound of `paths` on what the row adds to the cost of the base's jobs from `k` on.
    #[inline(always)]
    fn rise_along_paths<P: LanePositions>(&self, crossings: &Crossings, k: usize) -> V::Wide {
        let (rows, weights) =
            (self.base.strip(Matrix::Rows, k), crossings.strip(self.row.len(), k));
        let mut rise = V::Wide::splat(Int::wrap(0));
        for (machine, entry) in self.row.iter().enumerate() {
            let delay = entry.sub(rows.read::<V, P>(machine, 0));
            rise = rise.add(delay.widen().mul(weights.read::<V, P>(machine, 0).widen()));
        }
        rise
    }

    /// Compares the row with the base's after `k` jobs. Also gives the lanes that have not converged.
    #[inline(always)]
    pub fn least_delay<P: LanePositions>(&self, k: usize) -> (V, u32) {
        let (rows, sums) = (self.base.strip(Matrix::Rows, k), &self.base.sums);
        let (mut least, mut greatest) = (V::splat(E::wrap(E::MAX)), V::splat(E::wrap(-E::MAX)));
        for (stage, entry) in self.row.iter().enumerate() {
            let delay = entry.sub(rows.read::<V, P>(stage, 0));
            (least, greatest) = (least.min(delay), greatest.max(delay));
        }
        let mut unconverged = least.less(greatest);
        if sums.has_release_dates() {
            let (zero, gain) = (V::zeroed(), least.min(V::zeroed()).widen());
            let is_absorbed = gain.add(P::read(&sums.margin, k)).less(zero.widen());
            unconverged |= is_absorbed & (least.less(zero) | zero.less(least));
        }
        (least, unconverged)
    }

    /// The cost of the base's jobs from `k` to `to` when each ends `delay` later.
    #[inline(always)]
    pub fn delayed_cost<P: LanePositions>(&self, k: usize, to: usize, delay: V::Wide) -> V::Wide {
        let (sums, zero) = (&self.base.sums, V::Wide::splat(Int::wrap(0)));
        if self.table.terms.objective != Objective::Tardiness {
            let weight =
                P::read::<V::Wide>(&sums.late_weight, to).sub(P::read(&sums.late_weight, k));
            let undelayed = P::read::<V::Wide>(&sums.prefix, to).sub(P::read(&sums.prefix, k));
            return undelayed.add(delay.mul(weight));
        }
        let mut sum = zero;
        for position in k..to {
            let end = P::read::<V::Wide>(sums.completions(), position).add(delay);
            let late = end.sub(P::read(&sums.due, position)).max(zero);
            sum = sum.add(late.mul(P::read(&sums.weights, position)));
        }
        sum
    }
}
