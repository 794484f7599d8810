//! The cache and the scans as the driver and `one_move` call them.

use std::ops::Range;

use super::{
    batch,
    cache::LineCache,
    candidates::{LineCandidates, LineScratch},
    columns::Matrix,
    insertion, swap,
};
use crate::{
    kernel::{
        scan::{
            Edit, Inserted, RowScans, Targets, Terms, duration, from_lane, one_move::CachedRows,
        },
        simd::{Element, Int, Isa, Lanes},
    },
    model::{Instance, Objective},
};

#[derive(Clone)]
pub struct LineScans<E: Element> {
    cache: LineCache<E>,
    scratch: LineScratch,
}

impl<E: Element> RowScans<E> for LineScans<E> {
    type InsertionSymbol = insertion::OwnSymbol;
    type SwapSymbol = swap::OwnSymbol;
    type BatchSymbol = batch::OwnSymbol;

    fn new(instance: &Instance, objective: Objective, isa: Isa) -> Self {
        let cache = LineCache::new(instance, objective, isa);
        Self { scratch: LineScratch::new(&cache.table), cache }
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
        insertion::scan::<E, V>(&mut self.cache, &mut self.scratch, order, inserted, targets);
    }

    #[inline(always)]
    fn swap<V: Lanes<E>>(&mut self, _: &[usize], pivot: usize, targets: Targets) {
        let LineCache { table, columns, overdue, .. } = &self.cache;
        LineCandidates::<E, V>::new(table, columns, &mut self.scratch, false)
            .scan_swaps(pivot, *overdue, targets);
    }

    #[inline(always)]
    fn batch<V: Lanes<E>>(&mut self, sequences: &[&[usize]], costs: &mut [i64]) {
        batch::evaluate::<E, V>(&self.cache, &mut self.scratch, sequences, costs);
    }
}

impl<E: Element> CachedRows for LineCache<E> {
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

    fn delays(&self, k: usize, row: &[i64]) -> impl Iterator<Item = i64> {
        let entries = row.iter().zip(self.columns.column(Matrix::Rows, k));
        entries.map(|(own, stored)| own - from_lane(stored))
    }

    fn passes_on(&self, k: usize, delay: i64) -> bool {
        self.columns.sums.passes_on(k, delay)
    }

    fn makespan_after(&self, k: usize, row: &[i64]) -> Option<i64> {
        (self.table.terms.objective == Objective::Makespan).then(|| {
            let entries = row.iter().zip(self.columns.column(Matrix::Tails, k));
            let paths = entries.map(|(own, tail)| own + duration(tail));
            paths.fold(self.columns.release_paths[k].get(), i64::max)
        })
    }

    fn overdue(&self) -> i64 {
        self.overdue
    }

    fn completion(&self, position: usize) -> i64 {
        self.columns.sums.completions()[position].get()
    }

    fn prefix_cost(&self, k: usize) -> i64 {
        self.columns.sums.prefix[k].get()
    }

    fn late_weight(&self, positions: Range<usize>) -> i64 {
        let late_weight = &self.columns.sums.late_weight;
        late_weight[positions.end].get() - late_weight[positions.start].get()
    }
}
