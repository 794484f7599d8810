//! Each job's term in an objective other than makespan: `weight × max(0, completion - due)`.
//!
//! For flowtime `due` is the release date. Due dates are clamped to the times that a schedule can
//! have, so that they fit the lanes, and the constant that this leaves out is kept aside.

use crate::model::{Instance, Objective};

/// After the last job comes an empty one, with weight 0.
#[derive(Clone)]
pub struct Terms {
    /// Flowtime, tardiness or makespan.
    pub objective: Objective,
    pub weights: Vec<i64>,
    pub due: Vec<i64>,
    /// What clamping leaves out for each job. Empty if that is nothing for all.
    overdue: Vec<i64>,
}

impl Terms {
    pub fn new(instance: &Instance, objective: Objective) -> Self {
        let jobs = instance.jobs();
        let (mut weights, mut due, mut overdue) =
            (vec![0; jobs + 1], vec![0; jobs + 1], Vec::new());
        for job in 0..jobs {
            let date = objective.charged_from(instance, job);
            weights[job] = objective.weight(instance, job);
            due[job] = date.clamp(0, instance.horizon());
            if date < 0 {
                overdue.resize(jobs, 0);
                overdue[job] = weights[job] * -date;
            }
        }
        Self { objective: objective.unweighted(), weights, due, overdue }
    }

    /// With what the allocator adds to each list.
    pub fn most_bytes(jobs: usize) -> usize {
        size_of::<Self>() + 3 * (jobs + 4) * size_of::<i64>()
    }

    /// The clamped cost of a sequence that cost `before`, once `job` ends at `completion`.
    #[inline(always)]
    pub fn charge(&self, before: i64, job: usize, completion: i64) -> i64 {
        if self.objective == Objective::Makespan {
            return completion;
        }
        before + self.weights[job] * (completion - self.due[job]).max(0)
    }

    /// What the clamped due dates of `jobs` leave out of a cost.
    #[inline]
    pub fn overdue_of(&self, jobs: &[usize]) -> i64 {
        if self.overdue.is_empty() { 0 } else { jobs.iter().map(|&job| self.overdue[job]).sum() }
    }
}
