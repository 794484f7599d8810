//! What an algorithm works on: the caller's instance, less the jobs that are fixed.

use std::borrow::Cow;

use crate::model::{Instance, Objective, Result, Schedule};

pub struct Problem {
    /// The jobs that are free to move, numbered anew, on the line as the fixed jobs leave it.
    pub instance: Instance,
    /// The same with its long buffers unlimited, if it has any.
    pub relaxed: Option<Instance>,
    /// What the fixed jobs add to every cost.
    pub fixed_cost: i64,
    fixed: Vec<usize>,
    /// The caller's number of each free job, rising.
    numbers: Vec<usize>,
}

impl Problem {
    /// `whole` with `fixed` as its first jobs.
    pub fn new(whole: &Instance, objective: Objective, fixed: &[usize]) -> Result<Self> {
        // An instance needs a job, and the last one has no choice of place anyway.
        let fixed = fixed[..fixed.len().min(whole.jobs() - 1)].to_vec();
        let (instance, numbers) = if fixed.is_empty() {
            (whole.clone(), Vec::from_iter(0..whole.jobs()))
        } else {
            whole.remainder(&fixed)?
        };
        let fixed_cost = match objective {
            Objective::Makespan => 0,
            _ => Schedule::new(whole, &fixed)?.cost(objective)?,
        };
        Ok(Self { relaxed: instance.without_long_buffers()?, instance, fixed_cost, fixed, numbers })
    }

    /// Those of the caller's `jobs` that are free, by their numbers here.
    pub fn free_part(&self, jobs: &[usize]) -> Vec<usize> {
        jobs.iter().filter_map(|job| self.numbers.binary_search(job).ok()).collect()
    }

    /// The caller's sequence for a `sequence` of the free jobs.
    pub fn whole_sequence<'a>(&self, sequence: &'a [usize]) -> Cow<'a, [usize]> {
        if self.fixed.is_empty() {
            return sequence.into();
        }
        self.fixed.iter().copied().chain(sequence.iter().map(|&job| self.numbers[job])).collect()
    }
}
