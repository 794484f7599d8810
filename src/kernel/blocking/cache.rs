//! The cache, in relative times. `columns.rs` has a picture.
//!
//! ```text
//! after an edit:
//!     shift the columns of the jobs that only moved
//!     for each seam: store the new jobs' times, and rewrite rows until one is as it was
//!     sum the completions and costs from the first seam on
//! ```

use super::{
    columns::{BlockingColumns, BlockingMatrix},
    table::{BlockingTable, CostForm},
};
use crate::{
    kernel::{
        scan::Edit,
        simd::{Element, Int, Isa},
    },
    model::{Instance, Objective},
};

#[derive(Clone)]
pub struct BlockingCache<E: Element> {
    pub table: BlockingTable<E>,
    pub columns: BlockingColumns<E>,
    /// The exact cost of the first `k` jobs, with due dates clamped. Unused for makespan.
    pub prefix: Vec<i64>,
    /// What the clamped due dates of the sequence's jobs leave out.
    pub overdue: i64,
    /// The first position whose slot has changed since a trial last asked.
    pub changed_from: Option<usize>,
}

impl<E: Element> BlockingCache<E> {
    /// The cache of the empty sequence.
    pub fn new(instance: &Instance, objective: Objective, isa: Isa) -> Self {
        let table = BlockingTable::new(instance, objective);
        let mut columns = BlockingColumns::new(&table, isa);
        columns.close(&table, 0);
        let prefix = vec![0; instance.jobs() + 1];
        Self { table, columns, prefix, overdue: 0, changed_from: Some(0) }
    }

    #[inline(always)]
    pub fn cost(&self) -> i64 {
        self.columns.sums.total + self.overdue
    }

    /// Catches up with `order`, which `edit` has just made.
    pub fn update(&mut self, order: &[usize], edit: &Edit) {
        let Self { table, columns, .. } = self;
        let is_makespan = columns.form == CostForm::Makespan;
        columns.shift(edit.shifted.clone(), edit.shifted_to);
        columns.resize(order.len());
        for seam in edit.seams() {
            seam.clone().for_each(|k| columns.write_times(k, table.times.of::<E>(order[k])));
            columns.rewrite_rows(BlockingMatrix::Rows, table, order, 0..0, seam.clone());
        }
        let from = edit.seams()[0].start;
        let mut changed_from = self.changed_from.map_or(from, |earlier| earlier.min(from));
        if is_makespan {
            for seam in edit.seams().iter().rev() {
                let rewritten =
                    columns.rewrite_rows(BlockingMatrix::Tails, table, order, 0..0, seam.clone());
                changed_from = changed_from.min(rewritten.start);
            }
        }
        self.changed_from = Some(changed_from);
        let mut cost = self.prefix[from];
        let total = columns.accumulate(table, &order[from..], from..order.len(), cost);
        columns.close(table, total);
        if is_makespan {
            return;
        }
        self.overdue = table.terms.overdue_of(order);
        // One job's cost always fits the wide range, so the wrapped differences are exact.
        let wrapped = columns.sums.prefix[from..=order.len()].windows(2);
        for (exact, pair) in self.prefix[from + 1..].iter_mut().zip(wrapped) {
            cost += E::Wide::wrap(pair[1].get() - pair[0].get()).get();
            *exact = cost;
        }
    }
}
