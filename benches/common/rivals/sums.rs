//! Flowtime and tardiness: prefixes are cached, and each suffix stops once it costs too much.

use flowblock::{Instance, Objective};

use super::line::{NO_JOB, Stages};
use crate::common::search::Sequence;

/// Each job's weight, and the time from which it is charged.
fn terms(instance: &Instance, objective: Objective) -> Vec<(i64, i64)> {
    let weights = instance.weights().filter(|_| objective != objective.unweighted());
    let dates = match objective.unweighted() {
        Objective::Tardiness => instance.due_dates(),
        _ => instance.release_dates(),
    };
    let term = |job: usize| (weights.map_or(1, |it| it[job]), dates.map_or(0, |it| it[job]));
    (0..instance.jobs()).map(term).collect()
}

/// The state after some jobs.
#[derive(Clone, Copy)]
struct Prefix<const M: usize> {
    row: [i32; M],
    last: usize,
    cost: i64,
}

pub struct Prefixes<const M: usize, const KIND: u8> {
    stages: Stages<M, KIND>,
    terms: Vec<(i64, i64)>,
    is_plain_flowtime: bool,
    jobs: Vec<usize>,
    /// Of the first `k` jobs. It may stop short of the whole sequence.
    prefixes: Vec<Prefix<M>>,
    cost: i64,
}

impl<const M: usize, const KIND: u8> Prefixes<M, KIND> {
    pub fn new(stages: Stages<M, KIND>, instance: &Instance, objective: Objective) -> Self {
        let (terms, empty) =
            (terms(instance, objective), Prefix { row: [0; M], last: NO_JOB, cost: 0 });
        let is_plain_flowtime = terms.iter().all(|&term| term == (1, 0));
        Self { stages, terms, is_plain_flowtime, jobs: Vec::new(), prefixes: vec![empty], cost: 0 }
    }

    #[inline(always)]
    fn append<const IS_PLAIN: bool>(&self, prefix: &mut Prefix<M>, job: usize) {
        let end = i64::from(self.stages.append(&mut prefix.row, prefix.last, job));
        prefix.cost +=
            if IS_PLAIN { end } else { self.terms[job].0 * (end - self.terms[job].1).max(0) };
        prefix.last = job;
    }

    /// Inserts `job` at its best position below `cutoff`, or else at `home`.
    fn insert_below<const IS_PLAIN: bool>(&mut self, job: usize, cutoff: i64, home: usize) -> i64 {
        for k in self.prefixes.len() - 1..self.jobs.len() {
            let mut prefix = self.prefixes[k];
            self.append::<IS_PLAIN>(&mut prefix, self.jobs[k]);
            self.prefixes.push(prefix);
        }
        let mut best = (cutoff, home);
        for to in (0..=self.jobs.len()).filter(|&to| to != home) {
            let mut prefix = self.prefixes[to];
            self.append::<IS_PLAIN>(&mut prefix, job);
            for &other in &self.jobs[to..] {
                if prefix.cost >= best.0 {
                    break;
                }
                self.append::<IS_PLAIN>(&mut prefix, other);
            }
            if prefix.cost < best.0 {
                best = (prefix.cost, to);
            }
        }
        self.jobs.insert(best.1, job);
        self.prefixes.truncate(best.1 + 1);
        self.cost = best.0;
        self.cost
    }

    fn insert_at_best(&mut self, job: usize, cutoff: i64, home: usize) -> i64 {
        if self.is_plain_flowtime {
            self.insert_below::<true>(job, cutoff, home)
        } else {
            self.insert_below::<false>(job, cutoff, home)
        }
    }
}

impl<const M: usize, const KIND: u8> Sequence for Prefixes<M, KIND> {
    fn jobs(&self) -> &[usize] {
        &self.jobs
    }

    fn set(&mut self, sequence: &[usize]) {
        sequence.clone_into(&mut self.jobs);
        self.prefixes.truncate(1);
    }

    fn remove(&mut self, position: usize) -> usize {
        self.prefixes.truncate(position + 1);
        self.jobs.remove(position)
    }

    fn insert(&mut self, job: usize) -> i64 {
        self.insert_at_best(job, i64::MAX, usize::MAX)
    }

    fn reinsert(&mut self, job: usize) -> i64 {
        let home = self.jobs.iter().position(|&other| other == job).unwrap();
        self.remove(home);
        self.insert_at_best(job, self.cost, home)
    }
}
