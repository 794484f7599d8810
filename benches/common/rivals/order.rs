//! A sequence of jobs, which knows how much of it is as it was when its caches were filled.

use super::recurrence::NO_JOB;

#[derive(Default)]
pub struct Order {
    pub jobs: Vec<usize>,
    /// The caches hold for so many jobs at the front, and at the back.
    pub cached_front: usize,
    pub cached_back: usize,
}

impl Order {
    pub fn set(&mut self, jobs: &[usize]) {
        let is_same = |(old, new): &(&usize, &usize)| old == new;
        let front = self.jobs.iter().zip(jobs).take_while(is_same).count();
        let back = self.jobs.iter().rev().zip(jobs.iter().rev()).take_while(is_same).count();
        self.keep(front, back);
        jobs.clone_into(&mut self.jobs);
    }

    pub fn remove(&mut self, position: usize) -> usize {
        self.keep(position, self.jobs.len() - 1 - position);
        self.jobs.remove(position)
    }

    pub fn put(&mut self, job: usize, position: usize) {
        self.keep(position, self.jobs.len() - position);
        self.jobs.insert(position, job);
    }

    pub fn shift(&mut self, from: usize, to: usize) {
        if from != to {
            let job = self.remove(from);
            self.put(job, to);
        }
    }

    fn keep(&mut self, front: usize, back: usize) {
        self.cached_front = self.cached_front.min(front);
        self.cached_back = self.cached_back.min(back);
    }

    pub fn position_of(&self, job: usize) -> usize {
        self.jobs.iter().position(|&other| other == job).expect("a job of the sequence")
    }

    #[inline(always)]
    pub fn job_at(&self, position: usize) -> usize {
        self.jobs.get(position).copied().unwrap_or(NO_JOB)
    }

    #[inline(always)]
    pub fn job_before(&self, position: usize) -> usize {
        self.job_at(position.wrapping_sub(1))
    }

    /// The jobs from the first to the last position that a reinsertion changes, in their new order.
    pub fn shifted(&self, from: usize, to: usize) -> [&[usize]; 2] {
        let own = &self.jobs[from..=from];
        if to < from { [own, &self.jobs[to..from]] } else { [&self.jobs[from + 1..to + 1], own] }
    }
}
