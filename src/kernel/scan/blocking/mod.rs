//! Scans of one move on the bare blocking line, with a target in each lane.
//!
//! Start with `insertion`. It builds `candidates` by the recurrence, and completes them with
//! `makespan`'s tails, or with `suffix`, which follows the base until a bound or convergence ends it.

mod batch;
mod candidates;
mod follow;
mod insertion;
mod makespan;
mod one_move;
mod permuted;
mod suffix;
mod swap;

use std::ops::Range;

use batch::Batch;
use insertion::{Inserted, Insertion};
use swap::Swaps;

use super::Collector;
use crate::{
    kernel::{
        cache::blocking::{Cache, Matrix, Trial},
        simd::{Aligned, Element, Int, Isa},
        step::longest_relative_block,
    },
    model::{Instance, Move, Objective},
};

/// The cache and the scratch memory, at one width. Every request to it has been checked.
#[derive(Clone)]
pub struct BlockingScans<E: Element> {
    pub cache: Cache<E>,
    trial: Trial<E>,
    scratch: Aligned,
    isa: Isa,
    longest_block: usize,
}

impl<E: Element> BlockingScans<E> {
    pub fn new(instance: &Instance, objective: Objective, isa: Isa) -> Self {
        let cache = Cache::new(instance, objective.unweighted(), isa);
        Self {
            trial: Trial::new(&cache),
            scratch: Aligned::new(cache.table.pitch + 1),
            cache,
            isa,
            longest_block: longest_relative_block::<E>(instance),
        }
    }

    pub fn scan(
        &mut self,
        instance: &Instance,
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
                return collector
                    .take_each(targets, |to| self.cost_of(instance, order, change, to));
            }
            Move::Swap(pivot) => {
                let job = order[pivot];
                return E::enter(*isa, Swaps { cache, scratch, pivot, job, targets, collector });
            }
        };
        E::enter(*isa, Insertion { cache, trial, scratch, order, inserted, targets, collector });
    }

    pub fn cost_of(
        &mut self,
        instance: &Instance,
        order: &[usize],
        change: Move,
        to: usize,
    ) -> i64 {
        let row = &mut self.scratch.view_mut()[..instance.machines()];
        one_move::cost(&self.cache, instance, order, row, change, to)
    }

    /// Writes when the job at `position` leaves each machine.
    pub fn departures(&self, position: usize, row: &mut [i64]) {
        let columns = &self.cache.columns;
        for (entry, stored) in row.iter_mut().zip(columns.entries(Matrix::Rows, position + 1)) {
            *entry = columns.origins[position + 1].get() + stored;
        }
    }

    pub fn batch(&mut self, instance: &Instance, sequences: &[&[usize]], costs: &mut [i64]) {
        let Self { cache: Cache { table, columns, .. }, scratch, .. } = self;
        let (objective, horizon) = (columns.objective, instance.horizon());
        E::enter(self.isa, Batch { table, objective, scratch, horizon, sequences, costs });
    }
}
