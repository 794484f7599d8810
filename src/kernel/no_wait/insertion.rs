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

use super::{cache::NoWaitCache, gaps::GapsWith};
use crate::{
    kernel::scan::{Collector, one_move},
    model::{Move, Objective},
};

pub struct GapInsertion<'a> {
    cache: &'a NoWaitCache,
    order: &'a [usize],
    change: Move,
    job: usize,
    /// The job's position, or one past all boundaries.
    home: usize,
    gaps: &'a [GapsWith],
}

/// What putting the job at one boundary does. A boundary is before the job at that position.
#[derive(Clone, Copy)]
struct TargetEffect {
    end: i64,
    /// That of all the jobs after it.
    delay: i64,
    /// The late weight of the jobs before it.
    late_before: i64,
}

impl<'a> GapInsertion<'a> {
    /// `None` unless `change` moves one job, and the gaps alone say what that does.
    #[inline(always)]
    pub fn new(
        cache: &'a NoWaitCache,
        order: &'a [usize],
        change: Move,
        targets: &Range<usize>,
    ) -> Option<Self> {
        let (job, home) = match change {
            _ if cache.sums.has_release_dates() => return None,
            Move::Insert(job) => (job, order.len() + 1),
            Move::Reinsert(start) | Move::Block { start, size: 1 } => (order[start], start),
            _ => return None,
        };
        let gaps = match cache.gaps.of(job) {
            Some(gaps) => gaps,
            None => cache.gaps.derive_with(job, order, targets.clone())?,
        };
        Some(Self { cache, order, change, job, home, gaps })
    }

    #[inline(always)]
    pub fn scan(&self, targets: Range<usize>, collector: &mut Collector) {
        let Self { cache, order, home, .. } = *self;
        let (cost, steps) = (cache.sums.total + cache.overdue, &cache.steps[..order.len()]);
        if collector.wants_every_cost() && targets.contains(&home) {
            collector.take_one(home, cost);
        }
        let boundary = |target: usize| target + usize::from(target > home);
        let boundaries = boundary(targets.start)..boundary(targets.end);
        let shift = match order.get(home + 1) {
            Some(&next) if home == 0 => cache.first_completions[next] - steps[0] - steps[1],
            Some(&next) => cache.gaps.to(order[home - 1], next) - steps[home] - steps[home + 1],
            None => steps.get(home).map_or(0, |step| -step),
        };
        match cache.terms.objective {
            Objective::Makespan => self.take(boundaries, collector, cost + shift, |it| it.delay),
            Objective::Tardiness => self.take_sums::<true>(boundaries, collector, cost, shift),
            _ => self.take_sums::<false>(boundaries, collector, cost, shift),
        }
    }

    /// The sequence has that `cost`, and without the job all after it end later by `shift`.
    #[inline(always)]
    fn take_sums<const IS_TARDINESS: bool>(
        &self,
        boundaries: Range<usize>,
        collector: &mut Collector,
        cost: i64,
        shift: i64,
    ) {
        let Self { cache: NoWaitCache { sums, terms, .. }, order, job, home, .. } = *self;
        let (weight, due, all_late) =
            (terms.weights[job], terms.due[job], sums.late_weight[order.len()]);
        let (mut others_cost, mut own_late) = (cost + terms.overdue_of(&[job]), 0);
        if home < order.len() {
            let own = |running_sum: &[i64]| running_sum[home + 1] - running_sum[home];
            let late_after = all_late - sums.late_weight[home + 1];
            others_cost = cost - own(&sums.prefix) + shift * late_after;
            own_late = own(&sums.late_weight);
        }
        let later = boundaries.start.max(home + 2)..boundaries.end;
        let earlier = boundaries.start..boundaries.end.min(home);
        for (side, shift, all_late) in [(later, shift, all_late), (earlier, 0, all_late - own_late)]
        {
            // For tardiness this is a bound, which takes each other job to be late just if it is now.
            self.take(side, collector, others_cost, move |target| {
                let end = target.end + shift;
                let own = if IS_TARDINESS { (end - due).max(0) } else { end };
                weight * own + target.delay * (all_late - target.late_before)
            });
        }
    }

    /// Gives `collector` the `boundaries` that are below its limit, at `base` plus their `rise`.
    #[inline(always)]
    fn take(
        &self,
        mut boundaries: Range<usize>,
        collector: &mut Collector,
        base: i64,
        rise: impl Fn(TargetEffect) -> i64 + Copy,
    ) {
        let Self { cache, order, job, gaps, .. } = *self;
        let Some(last) = boundaries.next_back() else { return };
        let mut limit = collector.cutoff().saturating_sub(base);
        // What the job after a boundary adds to the delay.
        let mut onward = order.get(last).map_or(0, |&next| gaps[next].before() - cache.steps[last]);
        let positions = boundaries.start.saturating_sub(1)..last;
        let (jobs, steps) = (&order[positions.clone()], &cache.steps[positions.clone()]);
        let ends = &cache.sums.completions()[positions.clone()];
        let late_weights = &cache.sums.late_weight[1..][positions.clone()];
        for index in (0..jobs.len()).rev() {
            let gaps = &gaps[jobs[index]];
            let (gap, late_before) = (gaps.after(), late_weights[index]);
            let rise =
                rise(TargetEffect { end: ends[index] + gap, delay: gap + onward, late_before });
            if rise < limit {
                self.offer(positions.start + index + 1, base + rise, collector);
                limit = collector.cutoff().saturating_sub(base);
            }
            onward = gaps.before() - steps[index];
        }
        let end = cache.first_completions[job];
        let rise = rise(TargetEffect { end, delay: end + onward, late_before: 0 });
        if boundaries.start == 0 && rise < limit {
            self.offer(0, base + rise, collector);
        }
    }

    /// Cold, so that the loop over the boundaries runs straight through.
    #[cold]
    #[inline(never)]
    fn offer(&self, boundary: usize, mut cost: i64, collector: &mut Collector) {
        let to = boundary - usize::from(boundary > self.home);
        // The two boundaries next to the job are no targets. Its gap to itself keeps them rare here.
        if to == self.home {
            return;
        }
        if self.cache.terms.objective == Objective::Tardiness {
            cost = one_move::cost(self.cache, self.order, &mut [0], (self.change, to), i64::MAX);
        }
        collector.take_one(to, cost);
    }
}
