//! The cache, in absolute times.
//!
//! It has two sets of columns. The spare one holds the sequence less a block during a scan, and
//! after a move it is built anew and the two change places.

use std::ops::Range;

use super::{columns::LineColumns, derive::Splice, table::LineTable};
use crate::{
    kernel::{
        scan::Edit,
        simd::{Element, Isa},
    },
    model::{Instance, Objective},
};

#[derive(Clone)]
pub struct LineCache<E: Element> {
    pub table: LineTable<E>,
    pub columns: LineColumns<E>,
    pub spare: LineColumns<E>,
    /// What the clamped due dates of the sequence's jobs leave out.
    pub overdue: i64,
    /// The block that `spare` lacks, if it is otherwise the sequence.
    removed: Option<Range<usize>>,
    /// The two sets of columns agree on this many first jobs.
    agreeing: usize,
}

impl<E: Element> LineCache<E> {
    pub fn new(instance: &Instance, objective: Objective, isa: Isa) -> Self {
        let table = LineTable::new(instance, objective, isa);
        let columns = LineColumns::new(&table);
        Self { spare: columns.clone(), columns, table, overdue: 0, removed: None, agreeing: 0 }
    }

    #[inline(always)]
    pub fn cost(&self) -> i64 {
        self.columns.sums.total + self.overdue
    }

    /// Catches up with `order`, which `edit` has just made.
    pub fn update(&mut self, order: &[usize], edit: &Edit) {
        let changed = edit.changed();
        let resume = self.columns.sums.len - (order.len() - changed.end);
        self.derive_spare(changed.start..resume, &order[changed]);
        std::mem::swap(&mut self.columns, &mut self.spare);
        (self.overdue, self.removed) = (self.table.terms.overdue_of(order), None);
    }

    /// Makes `spare` the sequence less `block`.
    pub fn remove_in_spare(&mut self, block: Range<usize>) {
        if self.removed.as_ref() != Some(&block) {
            self.derive_spare(block.clone(), &[]);
            self.removed = Some(block);
        }
    }

    fn derive_spare(&mut self, replaced: Range<usize>, jobs: &[usize]) {
        let agreeing = std::mem::replace(&mut self.agreeing, replaced.start).min(replaced.start);
        self.spare.derive(&self.table, Splice { source: &self.columns, replaced, jobs }, agreeing);
    }
}
