//! Taillard's acceleration, with the heads and tails kept for as long as they hold.

use std::ops::Range;

use super::recurrence::{BACKWARDS, FORWARDS, NO_JOB, Recurrence, Time, later};
use super::{Rival, order::Order};
use crate::common::search::Sequence;

pub struct HeadsAndTails<L: Recurrence> {
    line: L,
    order: Order,
    /// Entry `k` is for the first `k` jobs, or the last `k`.
    heads: Vec<L::Row>,
    tails: Vec<L::Row>,
    /// The longest path from the release of any of the last `k` jobs.
    release_paths: Vec<L::Time>,
}

impl<L: Recurrence> HeadsAndTails<L> {
    pub fn new(line: L, jobs: usize) -> Self {
        Self {
            heads: vec![line.first_head(); jobs + 1],
            tails: vec![line.last_tail(); jobs + 1],
            release_paths: vec![Time::ZERO; jobs + 1],
            order: Order::default(),
            line,
        }
    }

    /// Caches the heads of the jobs before `gap`, and the tails of those after it.
    fn cache_around(&mut self, gap: &Range<usize>) {
        let Self { line, order, heads, tails, release_paths } = self;
        let len = order.jobs.len();
        if order.cached_front < gap.start {
            let mut head = heads[order.cached_front].clone();
            for position in order.cached_front..gap.start {
                line.advance::<FORWARDS>(
                    &mut head,
                    order.job_before(position),
                    order.jobs[position],
                );
                heads[position + 1].clone_from(&head);
            }
            order.cached_front = gap.start;
        }
        if order.cached_back < len - gap.end {
            let mut tail = tails[order.cached_back].clone();
            for done in order.cached_back..len - gap.end {
                let job = order.jobs[len - 1 - done];
                line.advance::<BACKWARDS>(&mut tail, order.job_at(len - done), job);
                tails[done + 1].clone_from(&tail);
                if let Some(path) = line.release_path(job, &tail) {
                    release_paths[done + 1] = later(release_paths[done], path);
                }
            }
            order.cached_back = len - gap.end;
        }
    }

    /// The least makespan with `job` among the jobs outside `gap`, and its earliest position.
    /// Targets before the gap have cached heads, and the others cached tails.
    fn best_target(&mut self, job: usize, gap: Range<usize>) -> (i64, usize) {
        self.cache_around(&gap);
        let Self { line, order, heads, tails, release_paths } = &*self;
        let (back, mut best) = (order.jobs.len() - gap.end, (L::Time::MAX, 0));

        let (mut row, mut before) = (heads[gap.start].clone(), order.job_before(gap.start));
        for passed in 0..back + 1 {
            let (left, after) = (back - passed, order.job_at(gap.end + passed));
            let path =
                line.price_and_advance::<FORWARDS>(&mut row, [before, job, after], &tails[left]);
            let makespan = later(path, release_paths[left]);
            if makespan < best.0 {
                best = (makespan, gap.start + passed);
            }
            before = after;
        }

        if let Some(&last) = order.jobs[..gap.start].last() {
            row.clone_from(&tails[back]);
            line.advance::<BACKWARDS>(&mut row, order.job_at(gap.end), last);
        }
        let mut release_path = release_paths[back];
        for (to, &after) in order.jobs[..gap.start].iter().enumerate().rev() {
            if let Some(path) = line.release_path(after, &row) {
                release_path = later(release_path, path);
            }
            let jobs = [after, job, order.job_before(to)];
            let makespan = later(
                line.price_and_advance::<BACKWARDS>(&mut row, jobs, &heads[to]),
                release_path,
            );
            if makespan <= best.0 {
                best = (makespan, to);
            }
        }
        (best.0.into(), best.1)
    }
}

impl<L: Recurrence> Sequence for HeadsAndTails<L> {
    fn jobs(&self) -> &[usize] {
        &self.order.jobs
    }

    fn set(&mut self, sequence: &[usize]) {
        self.order.set(sequence);
    }

    fn remove(&mut self, position: usize) -> usize {
        self.order.remove(position)
    }

    fn insert(&mut self, job: usize) -> i64 {
        // Heads and tails that meet in the middle are the most likely to serve the next job too.
        let middle = self.order.jobs.len() / 2;
        let (cost, to) = self.best_target(job, middle..middle);
        self.order.put(job, to);
        cost
    }

    fn reinsert(&mut self, job: usize) -> i64 {
        let from = self.order.position_of(job);
        let (cost, to) = self.best_target(job, from..from + 1);
        self.order.shift(from, to);
        cost
    }
}

impl<L: Recurrence> Rival for HeadsAndTails<L> {
    fn evaluate(&self, sequence: &[usize]) -> i64 {
        let mut last_end = Time::ZERO;
        self.line.append_each(&mut self.line.first_head(), NO_JOB, sequence, |_, end| {
            last_end = end;
            true
        });
        last_end.into()
    }

    fn best_reinsertion(&mut self, from: usize, cutoff: i64) -> Option<i64> {
        let (cost, _) = self.best_target(self.order.jobs[from], from..from + 1);
        (cost < cutoff).then_some(cost)
    }

    fn reinsertion_below(&mut self, from: usize, to: usize, cutoff: i64) -> Option<i64> {
        let gap = from.min(to)..from.max(to) + 1;
        self.cache_around(&gap);
        let Self { line, order, heads, tails, release_paths } = &*self;
        let (mut head, mut before) = (heads[gap.start].clone(), order.job_before(gap.start));
        // The last of the changed jobs joins the head to the tail.
        let [first, second] = order.shifted(from, to);
        let (&last, second) = second.split_last().expect("the moved job, or one that it passes");
        for jobs in [first, second] {
            before = line.append_each(&mut head, before, jobs, |_, _| true);
        }
        let (left, jobs) = (order.jobs.len() - gap.end, [before, last, order.job_at(gap.end)]);
        let path = line.price_and_advance::<FORWARDS>(&mut head, jobs, &tails[left]);
        let cost = later(path, release_paths[left]).into();
        (cost < cutoff).then_some(cost)
    }
}
