//! Makespan and flowtime on a no-wait line without release dates, in constant time for each target.

use std::ops::Range;

use super::no_wait::Gaps;
use super::recurrence::{NO_JOB, Time};
use crate::common::{Shop, search::Sequence};

pub const MAKESPAN: u8 = 0;
pub const FLOWTIME: u8 = 1;
pub const WEIGHTED_FLOWTIME: u8 = 2;

pub struct Tour<T, const HAS_TABLE: bool, const OBJECTIVE: u8> {
    line: Gaps<T, HAS_TABLE>,
    /// The gaps into each job together, first that after no job.
    by_job: Vec<Vec<T>>,
    weights: Vec<i64>,
    jobs: Vec<usize>,
    /// Before the job at each position.
    gaps: Vec<T>,
    cost: i64,
}

impl<T: Time, const HAS_TABLE: bool, const OBJECTIVE: u8> Tour<T, HAS_TABLE, OBJECTIVE> {
    pub fn new(line: Gaps<T, HAS_TABLE>, shop: &Shop) -> Self {
        let all = 0..shop.instance.jobs();
        let befores = [NO_JOB].into_iter().chain(all.clone()).filter(|_| HAS_TABLE);
        let by_job =
            all.map(|job| befores.clone().map(|before| line.gap(before, job)).collect()).collect();
        let weights = shop.instance.weights().unwrap_or_default().to_vec();
        Self { line, by_job, weights, jobs: Vec::new(), gaps: Vec::new(), cost: 0 }
    }

    fn job_before(&self, position: usize) -> usize {
        position.checked_sub(1).map_or(NO_JOB, |at| self.jobs[at])
    }

    /// Sets the gap before any job at `position` to that after the job `before`.
    fn set_gap(&mut self, position: usize, before: usize) {
        if let Some(&job) = self.jobs.get(position) {
            self.gaps[position] = self.line.gap(before, job);
        }
    }

    fn put(&mut self, job: usize, position: usize) {
        self.jobs.insert(position, job);
        self.gaps.insert(position, self.line.gap(self.job_before(position), job));
        self.set_gap(position + 1, job);
    }

    /// The least cost with `job` among the jobs outside `gap`, and its earliest position.
    fn best_target(&self, job: usize, gap: Range<usize>) -> (i64, usize) {
        let tabled = &self.by_job[job][..];
        let gap_after = |before: usize| -> i64 {
            (if HAS_TABLE { tabled[before.wrapping_add(1)] } else { self.line.gap(before, job) })
                .into()
        };
        let weight =
            |job: usize| if OBJECTIVE == WEIGHTED_FLOWTIME { self.weights[job] } else { 1 };
        let is_sum = OBJECTIVE != MAKESPAN;
        let parts = [0..gap.start, gap.end..self.jobs.len()]
            .map(|part| (&self.jobs[part.clone()], &self.gaps[part]));
        let mut later_weight: i64 =
            parts.iter().map(|part| part.0.iter().map(|&other| weight(other)).sum::<i64>()).sum();
        let (mut before, mut to, mut end, mut others) = (NO_JOB, 0, 0, 0);
        let mut best = (i64::MAX, 0);
        for (jobs, gaps) in parts {
            for (&after, &along) in jobs.iter().zip(gaps) {
                let (into, along) = (gap_after(before), along.into());
                let delay = into + self.line.gap(job, after).into() - along;
                let rise =
                    if is_sum { weight(job) * (end + into) + delay * later_weight } else { delay };
                if rise < best.0 {
                    best = (rise, to);
                }
                (before, to, end) = (after, to + 1, end + along);
                others += weight(after) * end;
                later_weight -= weight(after);
            }
        }
        let last_gap = gap_after(before);
        let last_rise = if is_sum { weight(job) * (end + last_gap) } else { last_gap };
        let (rise, to) = best.min((last_rise, to));
        (rise + if is_sum { others } else { end }, to)
    }
}

impl<T: Time, const HAS_TABLE: bool, const OBJECTIVE: u8> Sequence
    for Tour<T, HAS_TABLE, OBJECTIVE>
{
    fn jobs(&self) -> &[usize] {
        &self.jobs
    }

    fn set(&mut self, sequence: &[usize]) {
        sequence.clone_into(&mut self.jobs);
        self.gaps.resize(sequence.len(), T::ZERO);
        (0..sequence.len()).for_each(|position| self.set_gap(position, self.job_before(position)));
    }

    fn remove(&mut self, position: usize) -> usize {
        let job = self.jobs.remove(position);
        self.gaps.remove(position);
        self.set_gap(position, self.job_before(position));
        job
    }

    fn insert(&mut self, job: usize) -> i64 {
        let (cost, to) = self.best_target(job, 0..0);
        self.put(job, to);
        self.cost = cost;
        cost
    }

    fn reinsert(&mut self, job: usize) -> i64 {
        let from = self.jobs.iter().position(|&other| other == job).expect("a job of the sequence");
        self.set_gap(from + 1, self.job_before(from));
        let (cost, to) = self.best_target(job, from..from + 1);
        self.set_gap(from + 1, job);
        if to != from && (OBJECTIVE == MAKESPAN || cost < self.cost) {
            self.remove(from);
            self.put(job, to);
        }
        self.cost = cost;
        cost
    }
}
