//! The cache of a no-wait line.
//!
//! There a job's whole stay is fixed by its completion, which follows that of the job before by a
//! *gap* that depends on those two alone:
//!
//! ```text
//! completion = max(completion before + gap(job before, job), release date + total time)
//! ```

use super::gaps::Gaps;
use crate::{
    kernel::scan::{Edit, Sums, Terms},
    model::{Instance, Objective},
};

#[derive(Clone)]
pub struct NoWaitCache {
    pub terms: Terms,
    pub sums: Sums<i64>,
    /// What the clamped due dates of the sequence's jobs leave out.
    pub overdue: i64,
    instance: Instance,
    pub gaps: Gaps,
    /// Jobs that a scan puts after many others, and so reads the own rows of. At 500 jobs that
    /// makes it twice as fast.
    pub recurring_jobs: [Option<usize>; 2],
    /// By position: the gap after the job before, or for the first job its completion.
    pub steps: Vec<i64>,
    /// Each job's completion if it is first.
    pub first_completions: Vec<i64>,
    /// Each job's release date plus its total time.
    earliest_completions: Vec<i64>,
}

impl NoWaitCache {
    pub fn new(instance: &Instance, objective: Objective, may_tabulate: bool) -> Self {
        let jobs = instance.jobs();
        let first = |job| instance.append_after(&mut instance.first_row().to_vec(), None, job);
        let earliest = |job| instance.release(job) + instance.total_times()[job];
        Self {
            terms: Terms::new(instance, objective),
            sums: Sums::new(jobs, instance.release_dates().is_some()),
            overdue: 0,
            instance: instance.clone(),
            gaps: Gaps::new(instance, may_tabulate),
            recurring_jobs: [None; 2],
            steps: vec![0; jobs],
            first_completions: (0..jobs).map(first).collect(),
            earliest_completions: (0..jobs).map(earliest).collect(),
        }
    }

    #[inline(always)]
    fn gap(&self, before: usize, job: usize) -> i64 {
        if self.recurring_jobs.contains(&Some(job)) {
            self.gaps.to(before, job)
        } else {
            self.gaps.from(before, job)
        }
    }

    /// The completion of `job` after the job `before`, which ends at `completion`.
    #[inline(always)]
    pub fn completion(&self, before: Option<usize>, completion: i64, job: usize) -> i64 {
        match before {
            Some(before) => {
                (completion + self.gap(before, job)).max(self.earliest_completions[job])
            }
            None => self.first_completions[job],
        }
    }

    /// Catches up with `order`, which `edit` has just made.
    pub fn update(&mut self, order: &[usize], edit: &Edit) {
        self.steps.copy_within(edit.shifted.clone(), edit.shifted_to);
        for k in edit.seams().iter().flat_map(|seam| seam.start..order.len().min(seam.end + 1)) {
            self.steps[k] = match k.checked_sub(1) {
                Some(before) => self.gaps.to(order[before], order[k]),
                None => self.first_completions[order[k]],
            };
        }
        let from = edit.changed().start;
        let mut end = self.sums.completion_before(from);
        let jobs = order[from..].iter().zip(&self.steps[from..]);
        let has_release_dates = self.sums.has_release_dates();
        for (completion, (&job, step)) in self.sums.completions_mut()[from..].iter_mut().zip(jobs) {
            end += step;
            if has_release_dates {
                end = end.max(self.earliest_completions[job]);
            }
            *completion = end;
        }
        self.sums.update_without_overhang(&self.terms, order, from);
        self.overdue = self.terms.overdue_of(order);
        if has_release_dates {
            // No delay is ever carried into the first job, so its margin does not matter.
            self.sums.update_margins(self.instance.horizon(), |k, end_before| match k {
                0 => 0,
                _ => end_before + self.steps[k] - self.earliest_completions[order[k]],
            });
        }
    }
}
