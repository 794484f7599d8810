//! Lower bounds on what a set of jobs costs after any row, in whatever order they come.
//!
//! Let L[e][i] be the longest path from entry i of a row d to the completion of a later job e, which
//! then ends at the greatest d[i] + L[e][i]. A sum of maxima is at least the maximum of the sums. So,
//! with W the jobs' weight and T[i] at most the weighted sum of the L[e][i] in every order,
//!
//! ```text
//! weighted sum of the completions  ≥  max over i of (W·d[i] + T[i])
//! ```
//!
//! For makespan only the last job counts, and W is 1. These *tails* T are built backwards, a job at a
//! time, as the least over the choices of that job: [`by_subset`] or, where that would not fit,
//! [`by_weight`]. They take each setup as the least that the job can have, a no-wait line as a
//! blocking one, and no job as held back by its release date.

mod by_subset;
mod by_weight;
mod prepend;

pub use by_subset::BySubset;
pub use by_weight::ByWeight;

use super::problem::{BranchProblem, OpenJobs};
use crate::model::Objective;

pub enum TailTable {
    None,
    ByWeight(ByWeight),
    BySubset(BySubset),
}

/// The tails of one set of jobs.
#[derive(Clone, Default)]
pub struct SetTails {
    /// W above.
    pub delay_cost: i64,
    /// T above, by stage.
    pub sums: Vec<i64>,
    /// The weighted sum of the dates that the jobs are charged from.
    pub dates: i64,
}

impl SetTails {
    fn bound_after(&self, row: &[i64]) -> i64 {
        let paths = row.iter().zip(&self.sums).map(|(free, sum)| self.delay_cost * free + sum);
        paths.max().unwrap_or(0) - self.dates
    }
}

impl TailTable {
    /// Sets `tails` for the `open` jobs. For tardiness it leaves out those that would only lower the
    /// bound after the row `usual`: without them, the others end no later. With widely spread due
    /// dates that makes a proof up to twice as fast.
    pub fn look_up(
        &self,
        problem: &BranchProblem,
        open: &OpenJobs,
        usual: &[i64],
        [tails, trial]: &mut [SetTails; 2],
    ) {
        self.fill(problem, &open.list, tails);
        // A smaller set would be charged a setup for what may be the first job of all.
        let may_come_first = open.list.len() == problem.jobs();
        if problem.objective.unweighted() != Objective::Tardiness
            || matches!(self, Self::None)
            || may_come_first && problem.instance.setup_table().is_some()
        {
            return;
        }
        let (mut bound, now) = (tails.bound_after(usual), usual[usual.len() - 1]);
        for (kept, &job) in open.list.iter().enumerate().rev() {
            if problem.dates[job] <= now {
                break;
            }
            self.fill(problem, &open.list[..kept], trial);
            let next = trial.bound_after(usual);
            if next < bound {
                break;
            }
            bound = next;
            std::mem::swap(tails, trial);
        }
    }

    fn fill(&self, problem: &BranchProblem, jobs: &[usize], tails: &mut SetTails) {
        let weight = jobs.iter().map(|&job| problem.weights[job]).sum();
        tails.delay_cost = problem.delay_cost(weight);
        tails.dates = jobs.iter().map(|&job| problem.weights[job] * problem.dates[job]).sum();
        tails.sums.resize(problem.stages(), 0);
        match self {
            Self::None => tails.sums.fill(0),
            Self::ByWeight(table) => table.read(problem, jobs, &mut tails.sums),
            Self::BySubset(table) => table.read(jobs, &mut tails.sums),
        }
    }
}
