//! Bounds on moving jobs towards the end, or on inserting jobs from outside.
//!
//! ```text
//! at each target past a lane's own jobs:
//!     append those jobs to the lane's row
//!     bound = the exact cost so far
//!           + the base's cost of the later jobs + their late weight × their delay by mean tails
//! ```
//!
//! Once every lane's row is the base's plus a constant, the base's rows stand in for them.

use super::{
    cache::Base,
    mean_tails::TailKind,
    screen::{TargetScreen, by_lane, charge, wide},
    walk::Walk,
};
use crate::kernel::{
    scan::{from_lane, to_lane},
    simd::{Element, Int, Lanes, Vector, broadcast, each_lane, inlined},
};

impl<E: Element, V: Lanes<E>> TargetScreen<'_, E, V> {
    #[inline(always)]
    pub fn forwards(&mut self, scratch: &mut [V]) {
        out_of_line!(V, {
            let (Base { sides: [side, _], sums, tails, .. }, group) = (self.base, self.group);
            let mut walk = Walk::new(side, group, scratch);
            walk.start_from_base(group);
            walk.fetch_own_times(side, group);
            let mut cost = by_lane::<E, V>(&|lane| sums.prefix[group.hole(lane).start].get());
            let (stages, mut shift) = (walk.row.len(), None::<V>);
            for stop in walk.stops.clone() {
                let means = tails.column(TailKind::Mean, stop).first(stages);
                let mean = inlined(
                    #[inline(always)]
                    |stage: usize| broadcast(means.get(stage)),
                );
                let mut charge_base = inlined(
                    #[inline(always)]
                    |k: usize, ends: V, left_out: V| {
                        // The time 0 costs nothing.
                        let ends = left_out.select(V::splat(to_lane(0)), ends);
                        let term = [V::Wide::splat(sums.due[k]), V::Wide::splat(sums.weights[k])];
                        cost = cost.add(charge::<E, V>(self.base, ends, &term));
                    },
                );
                let mut own = wide::<E, V>(0);
                let mut charge_own = inlined(
                    #[inline(always)]
                    |offset: usize, ends: V| {
                        own = own.add(self.own_cost(offset, ends));
                    },
                );
                let (lanes, delay) = if let Some(shift) = shift {
                    let (heads, mut longest) =
                        (self.base.heads(stop), V::splat(E::wrap(-E::MAX - 1)));
                    charge_base(stop - 1, shift.add(broadcast(heads[stages - 1])), V::zeroed());
                    walk.insert_after(
                        heads,
                        group.inserted(),
                        #[inline(always)]
                        |offset, ends| charge_own(offset, ends.add(shift)),
                        #[inline(always)]
                        |stage, free| longest = longest.max(free.add(mean(stage))),
                    );
                    (u32::MAX, longest.add(shift))
                } else {
                    let lanes = walk.advance_to(stop, charge_base);
                    (lanes, walk.longest_path(group.inserted(), mean, charge_own))
                };
                let late = sums.late_weight[sums.len].get() - sums.late_weight[stop].get();
                // The stored tails are one short, for each of the late jobs.
                let rest = wide::<E, V>(sums.total - sums.prefix[stop].get() + late);
                let bound = cost.add(own).add(rest).add(delay.widen().mul(wide::<E, V>(late)));
                for lane in each_lane(self.lanes & lanes & bound.less(self.limits)) {
                    match shift {
                        Some(shift) => self.survivors.start(stop, shift.items()[lane].get()),
                        None => {
                            for (entry, lanes) in self.survivors.row.iter_mut().zip(walk.row) {
                                *entry = from_lane(lanes.get().items()[lane]);
                            }
                        }
                    }
                    let limit = self.limits.items()[lane]
                        .get()
                        .saturating_sub({ cost }.items()[lane].get());
                    if !self.survivors.rule_out_forward(lane, stop, limit) {
                        self.lanes &= !(1 << lane);
                    }
                }
                if self.lanes == 0 {
                    return;
                }
                if shift.is_none()
                    && self.base.fits_jobs_twice
                    && let Some(difference) = walk.converged(self.lanes)
                {
                    shift = Some(difference.sub(V::splat(to_lane(0))));
                }
            }
        })
    }
}
