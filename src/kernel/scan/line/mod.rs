//! Scans of one move on any line that is not no-wait, with a target in each lane.
//!
//! They have the plan of those in `blocking`, in absolute times, with setups at the seams.

mod batch;
mod candidates;
mod insertion;
mod suffix;
mod swap;

use std::ops::Range;

use batch::Batch;
use candidates::Scratch;
use insertion::Insertion;
use swap::Swaps;

use super::{Collector, Scans, one_move};
use crate::{
    kernel::{
        cache::{
            Edit, Terms,
            line::{Cache, Matrix},
        },
        simd::{Element, Int, Isa},
        step::{from_lane, longest_absolute_block},
    },
    model::{Instance, Move, Objective},
};

/// The cache and the scratch memory, at one width.
#[derive(Clone)]
pub struct LineScans<E: Element> {
    cache: Cache<E>,
    scratch: Scratch,
    isa: Isa,
    longest_block: usize,
}

impl<E: Element> LineScans<E> {
    pub fn new(instance: &Instance, objective: Objective, isa: Isa) -> Self {
        let cache = Cache::new(instance, objective, isa);
        let scratch = Scratch::new(&cache.table);
        Self { cache, scratch, isa, longest_block: longest_absolute_block::<E>(instance) }
    }
}

impl<E: Element> Scans for LineScans<E> {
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
        let Self { cache, scratch, isa, .. } = self;
        let block = match change {
            Move::Insert(job) => {
                let Cache { table, columns: base, overdue, .. } = &*cache;
                let (jobs, overdue) = (&[job], overdue + table.terms.overdue_of(&[job]));
                return E::enter(
                    *isa,
                    Insertion { table, base, scratch, jobs, overdue, targets, collector },
                );
            }
            Move::Reinsert(start) => start..start + 1,
            Move::Block { start, size } if size <= self.longest_block => start..start + size,
            Move::Block { .. } => {
                return collector.take_each(targets, |to| self.cost_of(order, change, to));
            }
            Move::Swap(pivot) => {
                return E::enter(*isa, Swaps { cache, scratch, pivot, targets, collector });
            }
        };
        cache.remove_in_spare(block.clone());
        let (table, base, jobs, overdue) =
            (&cache.table, &cache.spare, &order[block], cache.overdue);
        E::enter(*isa, Insertion { table, base, scratch, jobs, overdue, targets, collector });
    }

    fn cost_of(&mut self, order: &[usize], change: Move, to: usize) -> i64 {
        let row = &mut self.scratch.row.view_mut()[..self.cache.table.stages.len()];
        one_move::cost(&self.cache, order, row, change, to) + self.cache.overdue
    }

    fn departures(&self, _: &[usize], position: usize, row: &mut [i64]) {
        one_move::Base::load_row(&self.cache, position + 1, 0, row);
    }

    fn batch(&mut self, sequences: &[&[usize]], costs: &mut [i64]) {
        E::enter(
            self.isa,
            Batch { cache: &self.cache, scratch: &mut self.scratch, sequences, costs },
        );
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
        for (entry, stored) in row.iter_mut().zip(self.columns.column(Matrix::Rows, k)) {
            *entry = from_lane(stored) + delay;
        }
    }

    fn common_delay(&self, k: usize, row: &[i64]) -> Option<i64> {
        let delay = row[row.len() - 1] - self.completion(k - 1);
        let mut entries = row.iter().zip(self.columns.column(Matrix::Rows, k));
        let is_common = entries.all(|(own, stored)| own - from_lane(stored) == delay);
        (is_common && self.columns.sums.passes_on(k, delay)).then_some(delay)
    }

    fn completion(&self, position: usize) -> i64 {
        self.columns.sums.completions[position].get()
    }

    fn prefix_cost(&self, k: usize) -> i64 {
        self.columns.sums.prefix[k].get()
    }

    fn late_weight(&self, positions: Range<usize>) -> i64 {
        let late_weight = &self.columns.sums.late_weight;
        late_weight[positions.end].get() - late_weight[positions.start].get()
    }
}
