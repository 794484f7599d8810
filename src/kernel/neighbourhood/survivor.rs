//! A closer look at one target that the first bounds left, without lanes. It makes a neighbourhood
//! up to 1.3 times as fast.
//!
//! ```text
//! insert the jobs, then append the base's next jobs one by one, and bound the rest as they go
//! give up after as many steps as a single scan of the move would cost
//! ```

use std::cell::Cell;

use super::{
    cache::Base, group::MoveGroup, mean_tails::TailKind, scans::MOST_STAGES_TO_SCREEN, side::Side,
};
use crate::{
    kernel::{
        scan::{append_one, bias},
        simd::{Element, Int, MAX_LANES, OneLane, Vector, undouble},
    },
    model::later,
};

/// The steps that one move's survivors may take in all, for each stage.
const STEPS_PER_STAGE: usize = 4;
/// A bound costs more than a step.
const STEPS_PER_BOUND: usize = 2;

pub(super) struct Survivors<'a, E: Element> {
    base: &'a Base<E>,
    group: &'a MoveGroup<'a>,
    pub row: [i64; MOST_STAGES_TO_SCREEN],
    steps_left: [usize; MAX_LANES],
}

impl<'a, E: Element> Survivors<'a, E> {
    #[inline(always)]
    pub fn new(base: &'a Base<E>, group: &'a MoveGroup<'a>) -> Self {
        let steps = STEPS_PER_STAGE * base.sides[0].stages;
        Self { base, group, row: [0; MOST_STAGES_TO_SCREEN], steps_left: [steps; MAX_LANES] }
    }

    /// Takes the base's row after `k` jobs, plus `delay`.
    #[inline(never)]
    pub fn start(&mut self, k: usize, delay: i64) {
        for (entry, &free) in self.row.iter_mut().zip(self.base.sides[0].row(k)) {
            *entry = Side::<E>::duration(free) + delay;
        }
    }

    /// Whether a lane's jobs, after `self.row`, and the base's from position `k` cost `limit` or more.
    #[inline(never)]
    pub fn rule_out_forward(&mut self, lane: usize, k: usize, limit: i64) -> bool {
        let cost = self.insert(lane);
        self.rule_out_rest(lane, k, limit.saturating_sub(cost))
    }

    /// Whether moving a lane's jobs back to `target` costs `limit` or more. The cost of the jobs
    /// behind their old place is known to rise by at least `rise_behind`.
    #[inline(never)]
    pub fn rule_out_backward(
        &mut self,
        lane: usize,
        target: usize,
        limit: i64,
        rise_behind: i64,
    ) -> bool {
        let (Base { sums, tails, .. }, hole) = (self.base, self.group.hole(lane));
        self.start(target, 0);
        let late = |k: usize| sums.late_weight[k.min(hole.start)].get();
        let behind = sums.total - sums.prefix[hole.end].get() + rise_behind;
        let mut cost = sums.prefix[target].get() + self.insert(lane);
        for k in target + 1..=hole.start {
            if !self.may_step(lane) {
                return false;
            }
            cost += self.append(self.group.order[k - 1]);
            if !self.is_due_for_bound(lane) {
                continue;
            }
            let (least, [near, far]) = self.delays(k, [TailKind::Near, TailKind::Far]);
            let rise = near.max(least) * (late(k + tails.near) - late(k))
                + far.max(least) * (late(hole.start) - late(k + tails.near));
            if cost + (sums.prefix[hole.start].get() - sums.prefix[k].get()) + rise + behind
                >= limit
            {
                return true;
            }
        }
        self.rule_out_rest(lane, hole.end, limit.saturating_sub(cost))
    }

    /// Whether the base's jobs from position `k`, after `self.row`, cost `limit` or more.
    #[inline(always)]
    fn rule_out_rest(&mut self, lane: usize, k: usize, mut limit: i64) -> bool {
        let sums = &self.base.sums;
        for k in k..sums.len {
            if !self.may_step(lane) {
                return false;
            }
            limit = limit.saturating_sub(self.append(self.group.order[k]));
            if !self.is_due_for_bound(lane) {
                continue;
            }
            let (least, [mean]) = self.delays(k + 1, [TailKind::Mean]);
            let late = sums.late_weight[sums.len].get() - sums.late_weight[k + 1].get();
            if sums.total - sums.prefix[k + 1].get() + mean.max(least) * late >= limit {
                return true;
            }
        }
        limit <= 0
    }

    #[inline(always)]
    fn may_step(&mut self, lane: usize) -> bool {
        self.steps_left[lane].checked_sub(1).inspect(|&left| self.steps_left[lane] = left).is_some()
    }

    #[inline(always)]
    fn is_due_for_bound(&self, lane: usize) -> bool {
        self.steps_left[lane].is_multiple_of(STEPS_PER_BOUND)
    }

    /// Appends a lane's own jobs, and gives their cost.
    fn insert(&mut self, lane: usize) -> i64 {
        (0..self.group.inserted()).map(|offset| self.append(self.group.job(lane, offset))).sum()
    }

    /// Appends `job`, and gives its cost.
    #[inline(always)]
    fn append(&mut self, job: usize) -> i64 {
        let times = self.base.sides[0].times_of(job);
        let row = Cell::from_mut(&mut self.row[..times.len()]).as_slice_of_cells();
        let end = append_one(
            true,
            times.len(),
            |stage| OneLane::splat(row[stage].get()),
            |stage| OneLane::splat(Side::<E>::duration(times[stage])),
            |stage, departure| row[stage].set(departure.items()[0]),
        );
        self.base.terms.charge(0, job, end.items()[0])
    }

    /// The least delay of the row against the base's after `k` jobs, and its delay by each of `tails`.
    #[inline(always)]
    fn delays<const N: usize>(&self, k: usize, tails: [TailKind; N]) -> (i64, [i64; N]) {
        let heads = self.base.sides[0].row(k);
        let mut columns = [self.base.tails.column(tails[0], k).first(heads.len()); N];
        for index in 1..N {
            columns[index] = self.base.tails.column(tails[index], k).first(heads.len());
        }
        let (mut least, mut longest) = (i64::MAX, [i64::MIN; N]);
        for (stage, (own, &head)) in self.row[..heads.len()].iter().zip(heads).enumerate() {
            least = least.min(own - Side::<E>::duration(head));
            for (longest, column) in longest.iter_mut().zip(columns) {
                *longest = later(*longest, own + undouble::<E>(column.get(stage)).get());
            }
        }
        longest.iter_mut().for_each(|longest| *longest += bias::<E>() + 1);
        (least, longest)
    }
}
