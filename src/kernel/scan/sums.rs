//! A sequence's completions, and the running sums with which a scan skips or bounds a part of it.
//!
//! Delaying a row by δ delays every later job by δ, unless a release date gets in the way. A job that
//! waits for its release is *held*: it absorbs a delay, and does not pass on a gain.

use super::{
    terms::Terms,
    tracks::{OVERHANG, slots_for},
};
use crate::{kernel::simd::Int, model::Objective};

/// The completions of so many jobs before the first can be read, as 0.
const LEADING_ZEROS: usize = 2;

/// Each list is by position, and goes on past the last job as if with empty ones.
#[derive(Clone)]
pub struct Sums<W> {
    pub len: usize,
    /// The exact cost with due dates clamped.
    pub total: i64,
    /// After [`LEADING_ZEROS`].
    completions: Vec<W>,
    pub due: Vec<W>,
    pub weights: Vec<W>,
    /// The same for the first `k` jobs, modulo the range of `W`.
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
        let zeros = |needed: bool| vec![W::wrap(0); if needed { slots_for(jobs) } else { 0 }];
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

    #[inline(always)]
    pub fn completions(&self) -> &[W] {
        &self.completions[LEADING_ZEROS..]
    }

    #[inline(always)]
    pub fn completions_mut(&mut self) -> &mut [W] {
        &mut self.completions[LEADING_ZEROS..]
    }

    /// That of the job before position `k`, or 0.
    #[inline(always)]
    pub fn completion_before(&self, k: usize) -> i64 {
        self.completions[k + LEADING_ZEROS - 1].get()
    }

    /// For each position, the completion of the job two positions earlier, or 0.
    #[inline(always)]
    pub fn origins(&self) -> &[W] {
        &self.completions
    }

    #[inline(always)]
    pub fn origins_mut(&mut self) -> &mut [W] {
        &mut self.completions
    }

    /// Sums the terms of `jobs` from position `from` on, whose `completions` have been written.
    pub fn update(&mut self, terms: &Terms, jobs: &[usize], from: usize) {
        self.update_without_overhang(terms, jobs, from);
        if terms.objective != Objective::Makespan {
            self.fill_overhang();
        }
    }

    /// Lets jobs of no weight follow the last.
    #[inline(always)]
    pub fn fill_overhang(&mut self) {
        let (len, late) = (self.len, self.late_weight[self.len]);
        self.weights[len..][..OVERHANG].fill(W::wrap(0));
        self.prefix[len + 1..][..OVERHANG].fill(W::wrap(self.total));
        self.late_weight[len + 1..][..OVERHANG].fill(late);
    }

    /// [`Self::update`] for scans without lanes, which never read past the last job.
    #[inline(always)]
    pub fn update_without_overhang(&mut self, terms: &Terms, jobs: &[usize], from: usize) {
        self.len = jobs.len();
        self.total = match terms.objective {
            Objective::Makespan => self.completion_before(self.len),
            _ => self.add_terms(terms, &jobs[from..], from, self.prefix[from].get()),
        };
    }

    /// Sums the terms of the `jobs` that stand from position `from` on, and before which the exact
    /// cost is `cost`. Gives that after them.
    #[inline(always)]
    pub fn add_terms(&mut self, terms: &Terms, jobs: &[usize], from: usize, mut cost: i64) -> i64 {
        let (len, mut late) = (from + jobs.len(), self.late_weight[from].get());
        let ends = &self.completions[LEADING_ZEROS..][from..len];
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
        cost
    }

    /// The same where the cost is just the sum of the completions, which it first works out from the
    /// `steps` between them. It leaves the due dates and weights as they are.
    #[inline(always)]
    pub fn add_completions(&mut self, from: usize, steps: &[impl Int], mut cost: i64) -> i64 {
        let mut end = self.completion_before(from);
        let completions = &mut self.completions[LEADING_ZEROS + from..][..steps.len()];
        let prefix = &mut self.prefix[from + 1..][..steps.len()];
        for k in 0..steps.len() {
            end += steps[k].get();
            cost += end;
            (completions[k], prefix[k]) = (W::wrap(end), W::wrap(cost));
        }
        cost
    }

    /// Follows [`Self::update`] where there are release dates. `margin_of` gives the start that the
    /// job at a position would have without its release date, less that date. It also gets the
    /// completion of the job before.
    pub fn update_margins(&mut self, horizon: i64, margin_of: impl Fn(usize, i64) -> i64) {
        self.margin[self.len..][..OVERHANG].fill(W::wrap(horizon));
        self.late_until_held[self.len..][..OVERHANG].fill(W::wrap(0));
        let (mut least, mut late) = (horizon, 0);
        for k in (0..self.len).rev() {
            let margin = margin_of(k, self.completion_before(k));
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
