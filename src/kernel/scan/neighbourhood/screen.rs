//! Ruling out every target of a move, for flowtime or tardiness, by lower bounds.
//!
//! ```text
//! forwards:   exact cost so far
//!             + the later jobs' cost, with the delay that the base's mean tails give
//! backwards:  exact cost up to the inserted jobs
//!             + the cost of the jobs that they overtake, with the delays that the least tails give
//!             + the cost of the jobs behind their old place, by mean tails that each lane has
//!               carried from there
//! ```
//!
//! A target that these bounds leave is a *survivor*, and gets a closer look without lanes.

use std::cell::Cell;

use super::{
    Answer, Base, Group, LONGEST_BLOCK, MOST_STAGES_TO_SCREEN,
    survivor::Survivors,
    walk::{Walk, inlined},
};
use crate::kernel::{
    cache::neighbourhood::Tails,
    simd::{Element, Int, Lanes, MAX_LANES, Vector, broadcast, each_lane, first_lanes, undouble},
    step::{append_one, from_lane, to_lane, widen_time},
};

pub struct Screen<'a, E: Element, V: Lanes<E>> {
    base: &'a Base<E>,
    group: &'a Group<'a>,
    survivors: Survivors<'a, E>,
    /// The lanes whose every target so far has been ruled out.
    lanes: u32,
    /// The cutoff, less what clamped due dates leave out.
    limits: V::Wide,
    /// The due date and the weight of each inserted job.
    own_terms: [[V::Wide; 2]; LONGEST_BLOCK],
}

impl<'a, E: Element, V: Lanes<E>> Screen<'a, E, V> {
    /// Answers for the moves that have no target below the cutoff, and gives their number.
    #[inline(always)]
    pub fn rule_out(
        base: &'a Base<E>,
        group: &'a Group<'a>,
        scratch: &mut [V],
        answers: &mut [Answer],
    ) -> usize {
        let terms = &base.terms;
        let cutoff =
            group.scan.cutoff.unwrap_or(i64::MAX).saturating_sub(terms.overdue_of(group.order));
        let limit = |lane: usize| {
            let overdue = if group.size == 0 { terms.overdue_of(&[group.job(lane, 0)]) } else { 0 };
            cutoff.saturating_sub(overdue).clamp(-E::Wide::MAX, E::Wide::MAX)
        };
        let mut screen = Self {
            base,
            group,
            survivors: Survivors::new(base, group),
            lanes: first_lanes::<V>(group.members.len()),
            limits: by_lane::<E, V>(&limit),
            own_terms: bytemuck::Zeroable::zeroed(),
        };
        for offset in 0..group.inserted() {
            let due = by_lane::<E, V>(&|lane| terms.due[group.job(lane, offset)]);
            screen.own_terms[offset] =
                [due, by_lane::<E, V>(&|lane| terms.weights[group.job(lane, offset)])];
        }
        screen.forwards(scratch);
        if group.size > 0 {
            screen.backwards(scratch);
        }
        for lane in each_lane(screen.lanes) {
            answers[group.members[lane].index] = Answer::Known(None);
        }
        screen.lanes.count_ones() as usize
    }

    #[inline(always)]
    fn forwards(&mut self, scratch: &mut [V]) {
        out_of_line!(V, {
            let (Base { sides: [side, _], sums, tails, .. }, group) = (self.base, self.group);
            let mut walk = Walk::new(side, group, scratch);
            walk.start_from_base(group);
            walk.fetch_own_times(side, group);
            let mut cost = by_lane::<E, V>(&|lane| sums.prefix[group.hole(lane).start].get());
            for stop in walk.stops.clone() {
                let means = tails.column(Tails::Mean, stop).first(walk.row.len());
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
                        cost = cost.add(charge::<E, V>(ends, term));
                    },
                );
                let mut own = wide::<E, V>(0);
                let mut charge_own = inlined(
                    #[inline(always)]
                    |offset: usize, ends: V| {
                        own = own.add(charge::<E, V>(ends, self.own_terms[offset]));
                    },
                );
                let (lanes, delay) = if walk.can_step(group, stop) {
                    let step = walk.step(true, mean);
                    charge_base(stop - 1, step.base_end, step.left_out);
                    charge_own(0, step.own_end);
                    (step.lanes, step.longest)
                } else {
                    let lanes = walk.advance_to(true, stop, charge_base);
                    (lanes, walk.longest_path(true, group.inserted(), mean, charge_own))
                };
                let lanes = lanes & self.lanes;
                let late = sums.late_weight[sums.len].get() - sums.late_weight[stop].get();
                let rest = sums.total - sums.prefix[stop].get() + late;
                let bound =
                    cost.add(own)
                        .add(wide::<E, V>(rest))
                        .add(delay.widen().mul(wide::<E, V>(late)));
                for lane in each_lane(lanes & bound.less(self.limits)) {
                    for (entry, lanes) in self.survivors.row.iter_mut().zip(walk.row) {
                        *entry = from_lane(lanes.get().items()[lane]);
                    }
                    let slack = self.limits.sub(cost).items()[lane].get();
                    if !self.survivors.rule_out_forward(lane, stop, slack) {
                        self.lanes &= !(1 << lane);
                    }
                }
                if self.lanes == 0 {
                    return;
                }
            }
        })
    }

    #[inline(always)]
    fn backwards(&mut self, scratch: &mut [V]) {
        out_of_line!(V, {
            let (Base { sides: [side, mirror], sums, tails, .. }, group) = (self.base, self.group);
            let mut walk = Walk::new(mirror, group, scratch);
            walk.fetch_own_times(side, group);
            self.start_from_mean_tails(walk.row);
            let all_late = wide::<E, V>(sums.late_weight[sums.len].get());
            let late_before =
                by_lane::<E, V>(&|lane| sums.late_weight[group.hole(lane).start].get());
            let late_behind =
                all_late.sub(by_lane::<E, V>(&|lane| sums.late_weight[group.hole(lane).end].get()));
            let others = by_lane::<E, V>(&|lane| {
                let hole = group.hole(lane);
                sums.total - (sums.prefix[hole.end].get() - sums.prefix[hole.start].get())
            });
            for stop in walk.stops.clone() {
                if self.lanes == 0 {
                    return;
                }
                let lanes = self.lanes
                    & walk.advance_to(
                        true,
                        stop,
                        #[inline(always)]
                        |_, _, _| (),
                    );
                let target = sums.len - stop;
                let (own, [near, far, behind]) = self.insert_at(&walk, target);
                let late_at = |k: usize| V::Wide::splat(sums.late_weight[k.min(sums.len)]);
                let late_until_far = late_before.min(late_at(target + tails.near));
                // The stored tails are one short, for each of the late jobs.
                let one = wide::<E, V>(1);
                let rise_behind = behind.widen().add(one).mul(late_behind);
                let rise_near = near.widen().add(one).mul(late_until_far.sub(late_at(target)));
                let rise_far = far.widen().add(one).mul(late_before.sub(late_until_far));
                let bound = others.add(own).add(rise_near).add(rise_far).add(rise_behind);
                for lane in each_lane(lanes & bound.less(self.limits)) {
                    let (limit, rise) =
                        (self.limits.items()[lane].get(), { rise_behind }.items()[lane].get());
                    if !self.survivors.rule_out_backward(lane, target, limit, rise) {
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
        self.base.mean_tails_behind(self.group, V::LANES, &mut means[..row.len()]);
        for (entry, means) in row.iter().rev().zip(&means) {
            entry.set(V::load(means));
        }
    }

    /// Inserts the lanes' jobs after the base's first `target`. Gives their cost, and one less than
    /// the delays by the near, the far and the carried tails.
    #[inline(always)]
    fn insert_at(&self, walk: &Walk<E, V>, target: usize) -> (V::Wide, [V; 3]) {
        let (Base { sides: [side, _], tails, .. }, last) = (self.base, self.group.size - 1);
        let (stages, mut own) = (walk.row.len(), wide::<E, V>(0));
        let (row, heads) = (&walk.inserted_row[..stages], &side.row(target)[..stages]);
        let head = inlined(
            #[inline(always)]
            |stage: usize| broadcast::<E, V>(heads[stage]).add(V::splat(to_lane(0))),
        );
        if last > 0 {
            for (stage, entry) in row.iter().enumerate() {
                entry.set(head(stage));
            }
        }
        for offset in 0..last {
            own = own.add(charge::<E, V>(walk.insert(true, row, offset), self.own_terms[offset]));
        }
        let (times, carried) = (walk.own_times(last), walk.row);
        let near = tails.column(Tails::Near, target).first(stages);
        let far = tails.column(Tails::Far, target).first(stages);
        let mut delays = [V::splat(E::wrap(-E::MAX - 1)); 3];
        let ends = append_one(
            true,
            stages,
            #[inline(always)]
            |stage| if last > 0 { row[stage].get() } else { head(stage) },
            #[inline(always)]
            |stage| times[stage],
            #[inline(always)]
            |stage, free| {
                delays[0] = delays[0].max(free.add(broadcast(near.get(stage))));
                delays[1] = delays[1].max(free.add(broadcast(far.get(stage))));
                delays[2] = delays[2].max(free.add(carried[stages - 1 - stage].get()));
            },
        );
        (own.add(charge::<E, V>(ends, self.own_terms[last])), delays)
    }
}

impl<E: Element> Base<E> {
    /// Writes the mean tails just behind each lane's own jobs, by stage and lane.
    #[inline(never)]
    fn mean_tails_behind(&self, group: &Group, lanes: usize, means: &mut [[E; MAX_LANES]]) {
        for lane in 0..lanes.min(MAX_LANES) {
            let column = self.tails.column(Tails::Mean, group.hole(lane).end).first(means.len());
            (0..means.len()).for_each(|stage| means[stage][lane] = undouble(column.get(stage)));
        }
    }
}

/// The cost of jobs with a due date and a weight that end at `ends`.
#[inline(always)]
fn charge<E: Element, V: Lanes<E>>(ends: V, [due, weight]: [V::Wide; 2]) -> V::Wide {
    widen_time::<E, V>(ends).sub(due).max(wide::<E, V>(0)).mul(weight)
}

#[inline(always)]
fn wide<E: Element, V: Lanes<E>>(value: i64) -> V::Wide {
    V::Wide::splat(Int::wrap(value))
}

#[inline(always)]
fn by_lane<E: Element, V: Lanes<E>>(value: &impl Fn(usize) -> i64) -> V::Wide {
    let mut values = [E::Wide::wrap(0); MAX_LANES];
    fill(&mut values[..V::LANES], value);
    V::Wide::load(&values)
}

/// Out of line, so that it is compiled once for all backends.
#[inline(never)]
fn fill<W: Int>(values: &mut [W], value: &impl Fn(usize) -> i64) {
    values.iter_mut().enumerate().for_each(|(lane, slot)| *slot = W::wrap(value(lane)));
}
