//! One job at every target of a no-wait line without release dates.
//!
//! ```text
//! taking the job out makes all after it end earlier by one amount
//! putting it between a and b delays all from b on by gap(a, job) + gap(job, b) - gap(a, b)
//! ```
//!
//! The first two gaps are in the job's own row of the table, and the third is kept by position. This is
//! over 20 times as fast as a walk for each target.

use std::ops::Range;

use crate::{
    kernel::{
        cache::{GapsWith, no_wait::NoWaitCache},
        scan::{Collector, one_move},
    },
    model::{Move, Objective},
};

pub struct GapInsertion<'a> {
    cache: &'a NoWaitCache,
    order: &'a [usize],
    change: Move,
    job: usize,
    gaps: &'a [GapsWith],
}

/// What putting the job at one boundary of the base does.
#[derive(Clone, Copy)]
struct TargetEffect {
    end: i64,
    /// That of all the jobs after it.
    delay: i64,
    /// The late weight of the jobs before it.
    late_before: i64,
}

/// The cost of a sum at each boundary on one side of where the job is.
#[derive(Clone, Copy)]
struct SideCosts {
    /// That of the other jobs, before any is delayed.
    others_cost: i64,
    /// The job's lateness, less its `TargetEffect::end`.
    lateness: i64,
    /// The late weight from the first boundary on, as the base counts it.
    all_late: i64,
}

impl<'a> GapInsertion<'a> {
    /// `None` unless `change` moves one job, and the gaps alone say what that does.
    #[inline(always)]
    pub fn new(cache: &'a NoWaitCache, order: &'a [usize], change: Move) -> Option<Self> {
        let job = match change {
            _ if cache.sums.has_release_dates() => return None,
            Move::Insert(job) => job,
            Move::Reinsert(start) | Move::Block { start, size: 1 } => order[start],
            _ => return None,
        };
        Some(Self { cache, order, change, job, gaps: cache.gaps.of(job)? })
    }

    #[inline(always)]
    pub fn scan(&self, targets: Range<usize>, collector: &mut Collector) {
        let Self { cache: NoWaitCache { sums, terms, steps, overdue, .. }, order, job, .. } = *self;
        let (cost, home) = (sums.total + overdue, self.change.home().unwrap_or(order.len() + 1));
        // A boundary is before the job at that position. The two next to the job are no targets.
        let boundary = |target: usize| target + usize::from(target > home);
        let boundaries = boundary(targets.start)..boundary(targets.end);
        if targets.contains(&home) {
            collector.take_one(home, cost);
        }
        let shift = match order.get(home + 1) {
            Some(&next) if home == 0 => self.cache.first_completions[next] - steps[0] - steps[1],
            Some(&next) => {
                self.cache.gaps.to(order[home - 1], next) - steps[home] - steps[home + 1]
            }
            None => steps[..order.len()].get(home).map_or(0, |step| -step),
        };
        if terms.objective == Objective::Makespan {
            return self.take(boundaries, collector, move |target| cost + shift + target.delay);
        }
        let (all_late, lateness) = (sums.late_weight[order.len()], -terms.due[job]);
        if self.change.home().is_none() {
            let others_cost = cost + terms.overdue_of(&[job]);
            return self.take_sums(
                boundaries,
                SideCosts { others_cost, lateness, all_late },
                collector,
            );
        }
        let own = |running_sum: &[i64]| running_sum[home + 1] - running_sum[home];
        let others_cost =
            cost - own(&sums.prefix) + shift * (all_late - sums.late_weight[home + 1]);
        let later = SideCosts { others_cost, lateness: lateness + shift, all_late };
        self.take_sums(boundaries.start.max(home + 2)..boundaries.end, later, collector);
        let earlier =
            SideCosts { others_cost, lateness, all_late: all_late - own(&sums.late_weight) };
        self.take_sums(boundaries.start..boundaries.end.min(home), earlier, collector);
    }

    /// For tardiness this is a bound, which takes each other job to be late just if it is in the base.
    #[inline(always)]
    fn take_sums(&self, boundaries: Range<usize>, side: SideCosts, collector: &mut Collector) {
        let weight = self.cache.terms.weights[self.job];
        self.take(boundaries, collector, move |target| {
            let own = weight * (target.end + side.lateness).max(0);
            side.others_cost + own + target.delay * (side.all_late - target.late_before)
        });
    }

    #[inline(always)]
    fn take(
        &self,
        mut boundaries: Range<usize>,
        collector: &mut Collector,
        cost: impl Fn(TargetEffect) -> i64 + Copy,
    ) {
        let home = self.change.home().unwrap_or(usize::MAX - 1);
        while let Some((boundary, bound)) =
            self.last_below(boundaries.clone(), collector.cutoff(), cost)
        {
            boundaries.end = boundary;
            let to = boundary - usize::from(boundary > home);
            if to != home {
                let is_exact = self.cache.terms.objective != Objective::Tardiness;
                collector.take_one(to, if is_exact { bound } else { self.tardiness(to) });
            }
        }
    }

    /// The last of `boundaries` whose `cost` is below `cutoff`, and that cost. Out of line, its loop
    /// keeps everything in registers.
    #[inline(never)]
    fn last_below(
        &self,
        boundaries: Range<usize>,
        cutoff: i64,
        cost: impl Fn(TargetEffect) -> i64,
    ) -> Option<(usize, i64)> {
        let Self { cache, order, job, gaps, .. } = *self;
        let last = boundaries.clone().next_back()?;
        // What the job after a boundary adds to the delay.
        let mut onward = order.get(last).map_or(0, |&next| gaps[next].before() - cache.steps[last]);
        let positions = boundaries.start.saturating_sub(1)..last;
        let (order, steps) = (&order[positions.clone()], &cache.steps[positions.clone()]);
        let ends = &cache.sums.completions[positions.clone()];
        let late_weights = &cache.sums.late_weight[1..][positions.clone()];
        for index in (0..order.len()).rev() {
            let gaps = &gaps[order[index]];
            let (gap, late_before) = (gaps.after(), late_weights[index]);
            let cost =
                cost(TargetEffect { end: ends[index] + gap, delay: gap + onward, late_before });
            if cost < cutoff {
                return Some((positions.start + index + 1, cost));
            }
            onward = gaps.before() - steps[index];
        }
        let end = cache.first_completions[job];
        let cost = cost(TargetEffect { end, delay: end + onward, late_before: 0 });
        (boundaries.start == 0 && cost < cutoff).then_some((0, cost))
    }

    #[inline(never)]
    fn tardiness(&self, to: usize) -> i64 {
        one_move::cost(self.cache, self.order, &mut [0], (self.change, to), i64::MAX)
    }
}
