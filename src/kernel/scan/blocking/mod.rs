//! Scans of one move on the bare blocking line, or one with finite buffers, with a target in each lane.
//!
//! Start with `insertion`. It builds `candidates` by the recurrence, and completes them with
//! `makespan`'s tails, or with `suffix`, which follows the base until a bound or convergence ends it.

mod batch;
mod candidates;
mod follow;
mod insertion;
mod makespan;
mod permuted;
mod suffix;
mod swap;

use std::ops::Range;

use batch::Batch;
use insertion::{Inserted, Insertion};
use swap::Swaps;

use super::{Collector, Scans, one_move};
use crate::{
    kernel::{
        cache::{
            Edit, Terms,
            blocking::{Cache, Matrix, Trial},
        },
        simd::{Aligned, Element, Int, Isa},
        step::longest_relative_block,
    },
    model::{Instance, Move, Objective},
};

/// The cache and the scratch memory, at one width.
#[derive(Clone)]
pub struct BlockingScans<E: Element> {
    cache: Cache<E>,
    trial: Trial<E>,
    scratch: Aligned,
    isa: Isa,
    longest_block: usize,
}

impl<E: Element> BlockingScans<E> {
    pub fn new(instance: &Instance, objective: Objective, isa: Isa) -> Self {
        let cache = Cache::new(instance, objective, isa);
        Self {
            trial: Trial::new(&cache),
            scratch: Aligned::new(cache.table.pitch + 1),
            cache,
            isa,
            longest_block: longest_relative_block::<E>(instance, objective),
        }
    }
}

impl<E: Element> Scans for BlockingScans<E> {
    fn update(&mut self, order: &[usize], edit: &Edit) -> i64 {
        self.cache.update(order, edit);
        self.cache.cost()
    }

    fn scan(
        &mut self,
        order: &[usize],
        change: Move,
        targets: Range<usize>,
        collector: &mut Collector,
    ) {
        let Self { cache, trial, scratch, isa, .. } = self;
        let inserted = match change {
            Move::Insert(job) => Inserted::Job(job),
            Move::Reinsert(start) => Inserted::Block(start..start + 1),
            Move::Block { start, size } if size <= self.longest_block => {
                Inserted::Block(start..start + size)
            }
            Move::Block { .. } => {
                return collector.take_each(targets, |to| self.cost_of(order, change, to));
            }
            Move::Swap(pivot) => {
                let job = order[pivot];
                return E::enter(*isa, Swaps { cache, scratch, pivot, job, targets, collector });
            }
        };
        E::enter(*isa, Insertion { cache, trial, scratch, order, inserted, targets, collector });
    }

    fn cost_of(&mut self, order: &[usize], change: Move, to: usize) -> i64 {
        let row = &mut self.scratch.view_mut()[..self.cache.table.instance.stages().len()];
        one_move::cost(&self.cache, order, row, change, to) + self.cache.overdue
    }

    fn departures(&self, _: &[usize], position: usize, row: &mut [i64]) {
        one_move::Base::load_row(&self.cache, position + 1, 0, row);
    }

    fn batch(&mut self, sequences: &[&[usize]], costs: &mut [i64]) {
        let (table, scratch) = (&self.cache.table, &mut self.scratch);
        E::enter(self.isa, Batch { table, scratch, sequences, costs });
    }

    fn duplicate(&self) -> Box<dyn Scans> {
        Box::new(self.clone())
    }
}

impl<E: Element> one_move::Base for Cache<E> {
    fn terms(&self) -> &Terms {
        &self.table.terms
    }

    fn append(&self, row: &mut [i64], before: Option<usize>, job: usize) -> i64 {
        self.table.instance.append_after(row, before, job)
    }

    fn load_row(&self, k: usize, delay: i64, row: &mut [i64]) {
        let origin = self.columns.origins[k].get() + delay;
        for (entry, stored) in row.iter_mut().zip(self.columns.entries(Matrix::Rows, k)) {
            *entry = origin + stored;
        }
    }

    fn common_delay(&self, k: usize, row: &[i64]) -> Option<i64> {
        let (columns, delay) = (&self.columns, row[row.len() - 1] - self.columns.completion(k));
        let origin = columns.origins[k].get() + delay;
        let mut entries = row.iter().zip(columns.entries(Matrix::Rows, k));
        entries.all(|(&entry, stored)| entry - origin == stored).then_some(delay)
    }

    fn completion(&self, position: usize) -> i64 {
        self.columns.completion(position + 1)
    }

    fn prefix_cost(&self, k: usize) -> i64 {
        self.prefix[k]
    }

    fn late_weight(&self, positions: Range<usize>) -> i64 {
        let late_weight = &self.columns.late_weight;
        late_weight[positions.end].get() - late_weight[positions.start].get()
    }
}
