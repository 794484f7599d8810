//! The cache and the scans as the driver and `one_move` call them.

use std::ops::Range;

use super::{batch, cache::BlockingCache, insertion, swap, trial::Trial};
use crate::{
    kernel::{
        scan::{Edit, Inserted, RowScans, Targets, Terms, one_move::CachedRows},
        simd::{Aligned, Element, Int, Isa, Lanes},
    },
    model::{Instance, Objective},
};

#[derive(Clone)]
pub struct BlockingScans<E: Element> {
    cache: BlockingCache<E>,
    trial: Trial<E>,
    /// A vector for each entry of the table's pitch, and one more.
    scratch: Aligned,
}

impl<E: Element> RowScans<E> for BlockingScans<E> {
    type InsertionSymbol = insertion::OwnSymbol;
    type SwapSymbol = swap::OwnSymbol;
    type BatchSymbol = batch::OwnSymbol;

    fn new(instance: &Instance, objective: Objective, isa: Isa) -> Self {
        let cache = BlockingCache::new(instance, objective, isa);
        Self {
            trial: Trial::new(&cache),
            scratch: Aligned::new(cache.table.times.pitch + 1),
            cache,
        }
    }

    fn cache(&self) -> &impl CachedRows {
        &self.cache
    }

    fn update(&mut self, order: &[usize], edit: &Edit) -> i64 {
        self.cache.update(order, edit);
        self.cache.cost()
    }

    #[inline(always)]
    fn insert<V: Lanes<E>>(&mut self, order: &[usize], inserted: Inserted, targets: Targets) {
        let Self { cache, trial, scratch } = self;
        insertion::scan::<E, V>(cache, trial, scratch.view_mut(), order, inserted, targets);
    }

    #[inline(always)]
    fn swap<V: Lanes<E>>(&mut self, order: &[usize], pivot: usize, targets: Targets) {
        swap::scan::<E, V>(&self.cache, self.scratch.view_mut(), pivot, order[pivot], targets);
    }

    #[inline(always)]
    fn batch<V: Lanes<E>>(&mut self, sequences: &[&[usize]], costs: &mut [i64]) {
        batch::evaluate::<E, V>(&self.cache.table, self.scratch.view_mut(), sequences, costs);
    }
}

impl<E: Element> CachedRows for BlockingCache<E> {
    fn terms(&self) -> &Terms {
        &self.table.terms
    }

    fn append(&self, row: &mut [i64], before: Option<usize>, job: usize) -> i64 {
        self.table.instance.append_after(row, before, job)
    }

    fn load_row(&self, k: usize, delay: i64, row: &mut [i64]) {
        let entries = row.iter_mut().zip(self.columns.row_before(k));
        entries.for_each(|(entry, stored)| *entry = stored + delay);
    }

    fn delays(&self, k: usize, row: &[i64]) -> impl Iterator<Item = i64> {
        row.iter().zip(self.columns.row_before(k)).map(|(own, stored)| own - stored)
    }

    fn passes_on(&self, _: usize, _: i64) -> bool {
        true
    }

    fn makespan_after(&self, _: usize, _: &[i64]) -> Option<i64> {
        None
    }

    fn overdue(&self) -> i64 {
        self.overdue
    }

    fn completion(&self, position: usize) -> i64 {
        self.columns.sums.completions()[position].get()
    }

    fn prefix_cost(&self, k: usize) -> i64 {
        self.prefix[k]
    }

    fn late_weight(&self, positions: Range<usize>) -> i64 {
        let late_weight = &self.columns.sums.late_weight;
        late_weight[positions.end].get() - late_weight[positions.start].get()
    }
}
