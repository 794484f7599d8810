//! Taillard's acceleration: all the tails, and then the heads one by one.

use super::line::{NO_JOB, RELEASE_DATES, Stages, later};
use crate::common::search::Sequence;

pub struct HeadsAndTails<const M: usize, const KIND: u8> {
    stages: Stages<M, KIND>,
    jobs: Vec<usize>,
    tails: Vec<[i32; M]>,
    /// The longest path from the release date of a job from each position on.
    release_paths: Vec<i32>,
}

impl<const M: usize, const KIND: u8> HeadsAndTails<M, KIND> {
    pub fn new(stages: Stages<M, KIND>) -> Self {
        let len = stages.jobs() + 1;
        Self { stages, jobs: Vec::new(), tails: vec![[0; M]; len], release_paths: vec![0; len] }
    }
}

impl<const M: usize, const KIND: u8> Sequence for HeadsAndTails<M, KIND> {
    fn jobs(&self) -> &[usize] {
        &self.jobs
    }

    fn set(&mut self, sequence: &[usize]) {
        sequence.clone_into(&mut self.jobs);
    }

    fn remove(&mut self, position: usize) -> usize {
        self.jobs.remove(position)
    }

    fn insert(&mut self, job: usize) -> i64 {
        let Self { stages, jobs, tails, release_paths } = self;
        let (mut row, mut after, mut longest) = ([0; M], NO_JOB, 0);
        (tails[jobs.len()], release_paths[jobs.len()]) = (row, 0);
        for (k, &other) in jobs.iter().enumerate().rev() {
            stages.prepend(&mut row, other, after);
            (tails[k], after) = (row, other);
            if KIND == RELEASE_DATES {
                longest = later(longest, stages.release(other) + row[0]);
                release_paths[k] = longest;
            }
        }
        let (mut row, mut before, mut best) = ([0; M], NO_JOB, (i32::MAX, 0));
        for (k, tails) in tails[..=jobs.len()].iter().enumerate() {
            let (mut own, after) = (row, jobs.get(k).copied().unwrap_or(NO_JOB));
            stages.append(&mut own, before, job);
            let setups = stages.setups(job, after);
            let mut makespan = if KIND == RELEASE_DATES { release_paths[k] } else { 0 };
            for stage in 0..M {
                makespan = makespan.max(own[stage] + i32::from(setups[stage]) + tails[stage]);
            }
            if makespan < best.0 {
                best = (makespan, k);
            }
            if after != NO_JOB {
                stages.append(&mut row, before, after);
                before = after;
            }
        }
        jobs.insert(best.1, job);
        best.0.into()
    }

    fn reinsert(&mut self, job: usize) -> i64 {
        self.remove(self.jobs.iter().position(|&other| other == job).unwrap());
        self.insert(job)
    }
}
