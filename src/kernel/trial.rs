//! The current sequence less a block, built beside the cache so that there is nothing to undo.

use std::ops::Range;

use super::{
    cache::Cache,
    columns::{Columns, Matrix, OVERHANG},
    config::{Goal, MAKESPAN},
    lanes::{Element, Lanes},
};

/// It remembers which of its slots still match the cache, and copies only the others.
#[derive(Clone)]
pub struct Trial<E: Element> {
    pub columns: Columns<E>,
    /// The block that `columns` lacks, while the cache is unchanged.
    removed: Option<Range<usize>>,
    /// Positions before this match the cache.
    head: usize,
    /// Positions from this on match the cache after the removed block.
    tail: usize,
}

impl<E: Element> Trial<E> {
    pub fn new(cache: &Cache<E>) -> Self {
        Self { columns: cache.columns.clone(), removed: None, head: 0, tail: 0 }
    }

    #[inline(always)]
    pub fn remove<V: Lanes<E>, const GOAL: Goal>(
        &mut self,
        cache: &mut Cache<E>,
        block: Range<usize>,
    ) {
        if let Some(changed) = cache.changed_from.take() {
            self.head = self.head.min(changed);
            self.removed = None;
        }
        let (start, size) = (block.start, block.len());
        let len = cache.order.len() - size;
        let stale_until = match &self.removed {
            Some(removed) if *removed == block => return,
            Some(removed) if removed.len() == size => self.tail.max(start),
            _ => len + OVERHANG,
        };
        let from = self.head.min(start);
        let Cache { table, order, columns: source, .. } = cache;
        let columns = &mut self.columns;
        columns.len = len;
        columns.copy_from::<V, GOAL>(source, from..stale_until, block.clone());

        let job_at = |k: usize| order[if k < start { k } else { k + size }];
        self.tail = columns.settle(Matrix::Rows, table, order, block.clone(), start..start).end;
        self.head = match GOAL {
            MAKESPAN => {
                columns.settle(Matrix::Tails, table, order, block.clone(), start..start).start
            }
            _ => start,
        };
        columns.accumulate::<GOAL>(table, job_at, from, cache.prefix[from]);
        self.removed = Some(block);
    }
}
