//! Bounds on moving jobs towards the start.
//!
//! ```text
//! each lane carries the mean tails from behind its own jobs towards the start
//! at each target before those jobs:
//!     append them to the base's row
//!     bound = the exact cost so far + the base's cost of the other later jobs
//!           + for the jobs overtaken: their late weight × their delay by the near and far tails
//!           + for the jobs behind:    their late weight × their delay by the carried tails
//! ```
//!
//! Once every lane's tails are the last job's plus a constant, the last job's stand in for them.

use std::cell::Cell;

use super::{
    cache::Base,
    group::MoveGroup,
    mean_tails::{TailKind, stored_tail},
    scans::MOST_STAGES_TO_SCREEN,
    screen::{TargetScreen, by_lane, wide},
    walk::Walk,
};
use crate::kernel::simd::{
    Element, Int, Lanes, MAX_LANES, Vector, broadcast, each_lane, inlined, undouble,
};

impl<E: Element, V: Lanes<E>> TargetScreen<'_, E, V> {
    #[inline(always)]
    pub fn backwards(&mut self, scratch: &mut [V]) {
        out_of_line!(V, {
            let (Base { sides: [side, mirror], sums, tails, .. }, group) = (self.base, self.group);
            let mut walk = Walk::new(mirror, group, scratch);
            walk.fetch_own_times(side, group);
            self.start_from_mean_tails(walk.row);
            let late_before =
                by_lane::<E, V>(&|lane| sums.late_weight[group.hole(lane).start].get());
            let late_behind = by_lane::<E, V>(&|lane| {
                sums.late_weight[sums.len].get() - sums.late_weight[group.hole(lane).end].get()
            });
            // The stored tails are one short, for each of the late jobs.
            let others = late_before.add(late_behind).add(by_lane::<E, V>(&|lane| {
                let hole = group.hole(lane);
                sums.total - (sums.prefix[hole.end].get() - sums.prefix[hole.start].get())
            }));
            let (stages, mut shift) = (walk.row.len(), None::<V>);
            for stop in walk.stops.clone() {
                if self.lanes == 0 {
                    return;
                }
                let (target, mut lanes) = (sums.len - stop, self.lanes);
                let (own, [near, far, behind]) = if let Some(shift) = shift {
                    let last = tails.column(TailKind::Last, target).first(stages);
                    let (own, [near, far, behind]) = self.insert_at(
                        &walk,
                        target,
                        #[inline(always)]
                        |stage| broadcast(last.get(stage)),
                    );
                    (own, [near, far, behind.add(shift)])
                } else {
                    lanes &= walk.advance_to(
                        stop,
                        #[inline(always)]
                        |_, _, _| (),
                    );
                    if let Some(difference) = walk.converged(self.lanes) {
                        shift =
                            Some(difference.sub(V::splat(stored_tail(side.completion(sums.len)))));
                    }
                    self.insert_at(
                        &walk,
                        target,
                        #[inline(always)]
                        |stage| walk.row[stages - 1 - stage].get(),
                    )
                };
                let late_at_target = V::Wide::splat(sums.late_weight[target]);
                let late_until_far =
                    late_before.min(V::Wide::splat(sums.late_weight[target + tails.near]));
                let rise_near = near.widen().mul(late_until_far.sub(late_at_target));
                let rise_far = far.widen().mul(late_before.sub(late_until_far));
                let rise_behind = behind.widen().mul(late_behind);
                let bound = others
                    .sub(late_at_target)
                    .add(own)
                    .add(rise_near)
                    .add(rise_far)
                    .add(rise_behind);
                for lane in each_lane(lanes & bound.less(self.limits)) {
                    let (limit, rise) =
                        (self.limits.items()[lane], rise_behind.add(late_behind).items()[lane]);
                    if !self.survivors.rule_out_backward(lane, target, limit.get(), rise.get()) {
                        self.lanes &= !(1 << lane);
                    }
                }
            }
        })
    }

    /// Gives each lane the mean tails behind its own jobs, last stage first.
    #[inline(always)]
    fn start_from_mean_tails(&self, row: &[Cell<V>]) {
        let mut means = [[E::wrap(0); MAX_LANES]; MOST_STAGES_TO_SCREEN];
        mean_tails_behind(self.base, self.group, V::LANES, &mut means[..row.len()]);
        for (entry, means) in row.iter().rev().zip(&means) {
            entry.set(V::load(means));
        }
    }

    /// Inserts the lanes' jobs after the base's first `target`. Gives their cost, and one less than
    /// the delays by the near, the far tails and those `behind`.
    #[inline(always)]
    fn insert_at(
        &self,
        walk: &Walk<E, V>,
        target: usize,
        behind: impl Fn(usize) -> V,
    ) -> (V::Wide, [V; 3]) {
        let stages = walk.row.len();
        let near = self.base.tails.column(TailKind::Near, target).first(stages);
        let far = self.base.tails.column(TailKind::Far, target).first(stages);
        let (mut own, mut delays) = (wide::<E, V>(0), [V::splat(E::wrap(-E::MAX - 1)); 3]);
        let ended = inlined(
            #[inline(always)]
            |offset, ends| own = own.add(self.own_cost(offset, ends)),
        );
        let leave = inlined(
            #[inline(always)]
            |stage: usize, free: V| {
                delays[0] = delays[0].max(free.add(broadcast(near.get(stage))));
                delays[1] = delays[1].max(free.add(broadcast(far.get(stage))));
                delays[2] = delays[2].max(free.add(behind(stage)));
            },
        );
        walk.insert_after(self.base.heads(target), self.group.size, ended, leave);
        (own, delays)
    }
}

/// Writes the mean tails just behind each lane's own jobs, by stage and lane.
#[inline(never)]
fn mean_tails_behind<E: Element>(
    base: &Base<E>,
    group: &MoveGroup,
    lanes: usize,
    means: &mut [[E; MAX_LANES]],
) {
    for lane in 0..lanes.min(MAX_LANES) {
        let column = base.tails.column(TailKind::Mean, group.hole(lane).end).first(means.len());
        (0..means.len()).for_each(|stage| means[stage][lane] = undouble(column.get(stage)));
    }
}
