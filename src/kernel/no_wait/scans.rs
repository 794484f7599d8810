//! The scans, and the cache as `one_move` reads it.
//!
//! A row is one number, the last completion. So a walk converges with the first job of each piece,
//! and prices a move in constant time. Release dates need a look at the later jobs, and so does a
//! tardiness that its bound does not rule out.

use std::ops::Range;

use super::{cache::NoWaitCache, insertion};
use crate::{
    kernel::scan::{
        Collector, Edit, Scans, Terms,
        one_move::{self, CachedRows},
    },
    model::{Instance, Move, Objective},
};

#[derive(Clone)]
pub struct NoWaitScans {
    instance: Instance,
    cache: NoWaitCache,
}

impl NoWaitScans {
    pub fn new(instance: &Instance, objective: Objective, may_tabulate: bool) -> Self {
        Self {
            instance: instance.clone(),
            cache: NoWaitCache::new(instance, objective, may_tabulate),
        }
    }
}

impl Scans for NoWaitScans {
    fn update(&mut self, order: &[usize], edit: &Edit) -> i64 {
        self.cache.update(order, edit);
        self.cache.sums.total + self.cache.overdue
    }

    fn scan(
        &mut self,
        order: &[usize],
        change: Move,
        targets: Range<usize>,
        collector: &mut Collector,
    ) {
        if let Some(insertion) = insertion::GapInsertion::new(&self.cache, order, change, &targets)
        {
            return insertion.scan(targets, collector);
        }
        self.cache.recurring_jobs = match change {
            Move::Insert(job) => [Some(job), None],
            Move::Reinsert(start) | Move::Block { start, .. } => [Some(order[start]), None],
            Move::Swap(pivot) => [Some(order[pivot]), order.get(pivot + 1).copied()],
        };
        collector.take_each(targets, |to, limit| self.cost_of(order, change, to, limit));
    }

    fn cost_of(&mut self, order: &[usize], change: Move, to: usize, cutoff: i64) -> i64 {
        one_move::cost(&self.cache, order, &mut [0], (change, to), cutoff)
    }

    fn departures(&mut self, order: &[usize], position: usize, row: &mut [i64]) {
        let mut end = self.cache.sums.completions()[position];
        for (entry, time) in row.iter_mut().zip(self.instance.row(order[position])).rev() {
            (*entry, end) = (end, end - time);
        }
    }

    fn batch(&mut self, sequences: &[&[usize]], costs: &mut [i64]) {
        for (sequence, total) in sequences.iter().zip(costs) {
            let (mut before, mut end, mut cost) = (None, 0, 0);
            for &job in *sequence {
                end = self.cache.completion(before.replace(job), end, job);
                cost = self.cache.terms.charge(cost, job, end);
            }
            *total = cost + self.cache.terms.overdue_of(sequence);
        }
    }

    fn duplicate(&self) -> Box<dyn Scans> {
        Box::new(self.clone())
    }
}

impl CachedRows for NoWaitCache {
    fn terms(&self) -> &Terms {
        &self.terms
    }

    fn append(&self, row: &mut [i64], before: Option<usize>, job: usize) -> i64 {
        row[0] = self.completion(before, row[0], job);
        row[0]
    }

    fn load_row(&self, k: usize, delay: i64, row: &mut [i64]) {
        row[0] = self.sums.completion_before(k) + delay;
    }

    fn delays(&self, k: usize, row: &[i64]) -> impl Iterator<Item = i64> {
        std::iter::once(row[0] - self.sums.completion_before(k))
    }

    fn passes_on(&self, k: usize, delay: i64) -> bool {
        self.sums.passes_on(k, delay)
    }

    fn makespan_after(&self, _: usize, _: &[i64]) -> Option<i64> {
        None
    }

    fn overdue(&self) -> i64 {
        self.overdue
    }

    fn completion(&self, position: usize) -> i64 {
        self.sums.completions()[position]
    }

    fn prefix_cost(&self, k: usize) -> i64 {
        self.sums.prefix[k]
    }

    fn late_weight(&self, positions: Range<usize>) -> i64 {
        self.sums.late_weight[positions.end] - self.sums.late_weight[positions.start]
    }
}
