//! The cache of a no-wait line.
//!
//! There a job's whole stay is fixed by its completion, which follows that of the job before by a
//! *gap* that depends on those two alone:
//!
//! ```text
//! completion = max(completion before + gap(job before, job), release date + total time)
//! ```

use std::sync::Arc;

use super::{Sums, Terms};
use crate::model::{Instance, Objective};

/// With more jobs than this, a gap is worked out when it is needed, in time linear in the machines.
const MOST_JOBS_TO_TABULATE: usize = 1024;

#[derive(Clone)]
pub struct Cache {
    pub terms: Terms,
    pub sums: Sums<i64>,
    instance: Instance,
    /// By job before and job, if there are few enough.
    gaps: Arc<[i64]>,
    /// The same by job and job before.
    transposed_gaps: Arc<[i64]>,
    /// Jobs that a scan puts after many others, and so reads the transposed gaps for.
    pub recurring_jobs: [Option<usize>; 2],
    /// Each job's completion if it is first.
    first_completions: Vec<i64>,
    /// Each job's release date plus its total time.
    earliest_completions: Vec<i64>,
}

impl Cache {
    pub fn new(instance: &Instance, objective: Objective) -> Self {
        let jobs = instance.jobs();
        let tabulated = if jobs <= MOST_JOBS_TO_TABULATE { jobs } else { 0 };
        let pairs = || (0..tabulated).flat_map(|row| (0..jobs).map(move |column| (row, column)));
        let gaps: Arc<[i64]> =
            pairs().map(|(before, job)| derive_gap(instance, before, job)).collect();
        let first = |job| instance.append_after(&mut instance.first_row().to_vec(), None, job);
        let earliest = |job| instance.release(job) + instance.total_times()[job];
        Self {
            terms: Terms::new(instance, objective),
            sums: Sums::new(jobs, instance.release_dates().is_some()),
            instance: instance.clone(),
            transposed_gaps: pairs().map(|(job, before)| gaps[before * jobs + job]).collect(),
            gaps,
            recurring_jobs: [None; 2],
            first_completions: (0..jobs).map(first).collect(),
            earliest_completions: (0..jobs).map(earliest).collect(),
        }
    }

    #[inline(always)]
    fn gap(&self, before: usize, job: usize) -> i64 {
        let jobs = self.first_completions.len();
        let tabulated = if self.recurring_jobs.contains(&Some(job)) {
            self.transposed_gaps.get(job * jobs + before)
        } else {
            self.gaps.get(before * jobs + job)
        };
        tabulated.copied().unwrap_or_else(|| derive_gap(&self.instance, before, job))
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

    /// Catches up with `order`, which has changed from position `from` on.
    pub fn update(&mut self, order: &[usize], from: usize) {
        for k in from..order.len() {
            let before = k.checked_sub(1);
            let end = before.map_or(0, |before| self.sums.completions[before]);
            self.sums.completions[k] = self.completion(before.map(|k| order[k]), end, order[k]);
        }
        self.sums.update(&self.terms, order, from);
        if self.sums.has_release_dates() {
            let mut sums = std::mem::take(&mut self.sums);
            let completions = std::mem::take(&mut sums.completions);
            // No delay is ever carried into the first job, so its margin does not matter.
            sums.update_margins(self.instance.horizon(), |k| match k.checked_sub(1) {
                Some(before) => {
                    completions[before] + self.gap(order[before], order[k])
                        - self.earliest_completions[order[k]]
                }
                None => 0,
            });
            self.sums = Sums { completions, ..sums };
        }
    }
}

/// On each machine, `job` may start once `before` has ended there and the setup is done.
#[inline(never)]
fn derive_gap(instance: &Instance, before: usize, job: usize) -> i64 {
    let setups = instance.setups_of(Some(before), job);
    let (mut own_rest, mut other_rest, mut gap) = (0, 0, 0);
    for (machine, (own, other)) in
        instance.row(job).iter().zip(instance.row(before)).enumerate().rev()
    {
        own_rest += own;
        gap = gap.max(own_rest - other_rest + setups.map_or(0, |setups| setups[machine]));
        other_rest += other;
    }
    gap
}
