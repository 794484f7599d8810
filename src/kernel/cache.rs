//! The current sequence, and the upkeep of its columns under each move.

use std::ops::Range;

use super::{
    backend::Isa,
    columns::{Columns, Matrix},
    config::{FLOWTIME, Goal, MAKESPAN, TARDINESS},
    lanes::{Element, Int},
    table::Table,
};
use crate::model::Objective;

const ABSENT: usize = usize::MAX;

#[derive(Clone)]
pub struct Cache<E: Element> {
    pub objective: Objective,
    pub table: Table<E>,
    pub columns: Columns<E>,
    pub order: Vec<usize>,
    positions: Vec<usize>,
    /// The exact cost of the first `k` jobs, with due dates clamped. Unused for makespan.
    pub prefix: Vec<i64>,
    /// What the clamped due dates of the jobs in `order` leave out.
    pub overdue: i64,
    /// The first position whose slot has changed since a trial last asked.
    pub changed_from: Option<usize>,
}

impl<E: Element> Cache<E> {
    pub fn new(table: Table<E>, objective: Objective, isa: Isa) -> Self {
        let jobs = table.phantom();
        let mut cache = Self {
            objective,
            columns: by_goal!(objective, GOAL => Columns::new::<GOAL>(&table, isa)),
            order: Vec::with_capacity(jobs),
            positions: vec![ABSENT; jobs],
            prefix: vec![0; jobs + 1],
            overdue: 0,
            changed_from: None,

            table,
        };
        cache.refresh_one(0..0);
        cache
    }

    #[inline(always)]
    pub fn cost(&self) -> i64 {
        self.columns.total + self.overdue
    }

    #[inline(always)]
    pub fn position(&self, job: usize) -> Option<usize> {
        self.positions.get(job).copied().filter(|&position| position != ABSENT)
    }

    /// Replaces the sequence, keeping the work for what the two share at either end.
    pub fn replace(&mut self, order: &[usize]) {
        let start = self.order.iter().zip(order).take_while(|(old, new)| old == new).count();
        let ends = self.order[start..].iter().rev().zip(order[start..].iter().rev());
        let shared = ends.take_while(|(old, new)| old == new).count();
        self.splice(start..self.order.len() - shared, &order[start..order.len() - shared]);
    }

    /// Puts `jobs` in the place of those at `positions`.
    pub fn splice(&mut self, positions: Range<usize>, jobs: &[usize]) {
        let (old_len, end) = (self.order.len(), positions.start + jobs.len());
        let len = old_len - positions.len() + jobs.len();
        self.overdue -= self.table.overdue_of(&self.order[positions.clone()]);
        self.overdue += self.table.overdue_of(jobs);
        self.order[positions.clone()].iter().for_each(|&job| self.positions[job] = ABSENT);
        if len != old_len {
            self.order.resize(len.max(old_len), 0);
            self.order.copy_within(positions.end..old_len, end);
            self.order.truncate(len);
            self.columns.shift(positions.end..old_len, end);
            self.columns.resize(len);
        }
        self.order[positions.start..end].copy_from_slice(jobs);
        self.index(positions.start..len);
        self.refresh_one(positions.start..end);
    }

    pub fn swap(&mut self, first: usize, second: usize) {
        let (first, second) = (first.min(second), first.max(second));
        self.order.swap(first, second);
        self.index(first..first + 1);
        self.index(second..second + 1);
        self.refresh(&[first..first + 1, second..second + 1]);
    }

    pub fn move_block(&mut self, start: usize, size: usize, to: usize) {
        if to < start {
            self.order[to..start + size].rotate_right(size);
            self.index(to..start + size);
            self.columns.shift(to..start, to + size);
            self.refresh(&[to..to + size, start + size..start + size]);
        } else {
            self.order[start..to + size].rotate_left(size);
            self.index(start..to + size);
            self.columns.shift(start + size..to + size, start);
            self.refresh(&[start..start, to..to + size]);
        }
    }

    fn index(&mut self, positions: Range<usize>) {
        positions.for_each(|position| self.positions[self.order[position]] = position);
    }

    fn refresh_one(&mut self, seam: Range<usize>) {
        self.refresh(std::slice::from_ref(&seam));
    }

    /// Mends the columns. Each of the ascending `seams` holds new jobs, and what follows it has
    /// new neighbours.
    fn refresh(&mut self, seams: &[Range<usize>]) {
        let Self { table, columns, order, .. } = self;
        let job_at = |position: usize| order[position];
        for seam in seams {
            seam.clone().for_each(|k| columns.write_times(k, table.job(order[k])));
            columns.settle(Matrix::Rows, table, order, 0..0, seam.clone());
        }
        let from = seams[0].start;
        let mut changed_from = self.changed_from.map_or(from, |earlier| earlier.min(from));
        if self.objective == Objective::Makespan {
            for seam in seams.iter().rev() {
                changed_from = changed_from
                    .min(columns.settle(Matrix::Tails, table, order, 0..0, seam.clone()).start);
            }
        }
        self.changed_from = Some(changed_from);
        let mut cost = self.prefix[from];
        by_goal!(self.objective, GOAL => {
            let total = columns.accumulate::<GOAL>(table, job_at, from..order.len(), cost);
            columns.close::<GOAL>(table, total);
        });
        if self.objective == Objective::Makespan {
            return;
        }
        // One job's cost always fits the wide range, so the wrapped differences are exact.
        let wrapped = columns.prefix[from..=order.len()].windows(2);
        for (exact, pair) in self.prefix[from + 1..].iter_mut().zip(wrapped) {
            cost += E::Wide::wrap(pair[1].get() - pair[0].get()).get();
            *exact = cost;
        }
    }
}
