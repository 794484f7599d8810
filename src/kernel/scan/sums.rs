//! A sequence's completions, and the running sums with which a scan skips or bounds a part of it.
//!
//! Delaying a row by δ delays every later job by δ, unless a release date gets in the way. A job that
//! waits for its release is *held*: it absorbs a delay, and does not pass on a gain.

use super::{terms::Terms, tracks::OVERHANG};
use crate::{kernel::simd::Int, model::Objective};

/// Each list is by position, and goes on past the last job as if with empty ones.
#[derive(Clone)]
pub struct Sums<W> {
    pub len: usize,
    /// With due dates clamped, as is `prefix`.
    pub total: i64,
    pub completions: Vec<W>,
    pub due: Vec<W>,
    pub weights: Vec<W>,
    /// The cost of the first `k` jobs.
    pub prefix: Vec<W>,
    /// The weight of those of the first `k` jobs that a delay makes dearer. For flowtime that is all.
    pub late_weight: Vec<W>,
    /// With release dates: how much earlier the jobs from `k` on could all start. Negative if one
    /// is held.
    pub margin: Vec<W>,
    /// With release dates: the late weight from `k` up to the next held job.
    pub late_until_held: Vec<W>,
}

impl<W: Int> Sums<W> {
    pub fn new(jobs: usize, has_release_dates: bool) -> Self {
        let zeros = |needed: bool| vec![W::wrap(0); if needed { jobs + 1 + OVERHANG } else { 0 }];
        Self {
            len: 0,
            total: 0,
            completions: zeros(true),
            due: zeros(true),
            weights: zeros(true),
            prefix: zeros(true),
            late_weight: zeros(true),
            margin: zeros(has_release_dates),
            late_until_held: zeros(has_release_dates),
        }
    }

    #[inline(always)]
    pub fn has_release_dates(&self) -> bool {
        !self.margin.is_empty()
    }

    /// Sums the terms of `jobs` from position `from` on, whose `completions` have been written.
    pub fn update(&mut self, terms: &Terms, jobs: &[usize], from: usize) {
        self.update_without_overhang(terms, jobs, from);
        if terms.objective != Objective::Makespan {
            let (len, late) = (self.len, self.late_weight[self.len]);
            self.weights[len..][..OVERHANG].fill(W::wrap(0));
            self.prefix[len + 1..][..OVERHANG].fill(W::wrap(self.total));
            self.late_weight[len + 1..][..OVERHANG].fill(late);
        }
    }

    /// The same for scans without lanes, which never read past the last job.
    #[inline(always)]
    pub fn update_without_overhang(&mut self, terms: &Terms, jobs: &[usize], from: usize) {
        let len = jobs.len();
        self.len = len;
        if terms.objective == Objective::Makespan {
            self.total = len.checked_sub(1).map_or(0, |last| self.completions[last].get());
            return;
        }
        let (mut cost, mut late) = (self.prefix[from].get(), self.late_weight[from].get());
        let (jobs, ends) = (&jobs[from..], &self.completions[from..len]);
        let (due, weights) = (&mut self.due[from..len], &mut self.weights[from..len]);
        let (prefix, late_weight) =
            (&mut self.prefix[from + 1..=len], &mut self.late_weight[from + 1..=len]);
        for k in 0..jobs.len() {
            let (weight, date) = (terms.weights[jobs[k]], terms.due[jobs[k]]);
            let lateness = ends[k].get() - date;
            let weight_if_late = weight * i64::from(lateness >= 0);
            (cost, late) = (cost + weight_if_late * lateness, late + weight_if_late);
            (due[k], weights[k]) = (W::wrap(date), W::wrap(weight));
            (prefix[k], late_weight[k]) = (W::wrap(cost), W::wrap(late));
        }
        self.total = cost;
    }

    /// Follows [`Self::update`] where there are release dates. `margin_of` gives the start that the
    /// job at a position would have without its release date, less that date.
    pub fn update_margins(&mut self, horizon: i64, margin_of: impl Fn(usize) -> i64) {
        self.margin[self.len..][..OVERHANG].fill(W::wrap(horizon));
        self.late_until_held[self.len..][..OVERHANG].fill(W::wrap(0));
        let (mut least, mut late) = (horizon, 0);
        for k in (0..self.len).rev() {
            let margin = margin_of(k);
            let own = self.late_weight[k + 1].get() - self.late_weight[k].get();
            (least, late) = (least.min(margin), (late + own) * i64::from(margin >= 0));
            (self.margin[k], self.late_until_held[k]) = (W::wrap(least), W::wrap(late));
        }
    }

    /// Whether delaying the row after `k` jobs delays every later job by just as much.
    #[inline(always)]
    pub fn passes_on(&self, k: usize, delay: i64) -> bool {
        delay == 0 || self.margin.get(k).is_none_or(|margin| margin.get() + delay.min(0) >= 0)
    }
}
