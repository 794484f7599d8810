//! The current sequence less a block, built beside the cache so that there is nothing to undo.

use std::ops::Range;

use super::{
    cache::Cache,
    columns::{Columns, OVERHANG},
    config::{Goal, MAKESPAN},
    lanes::{Element, MAX_LANES},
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
    pub fn remove<const GOAL: Goal>(&mut self, cache: &mut Cache<E>, block: Range<usize>) {
        if let Some(changed) = cache.changed_from.take() {
            self.head = self.head.min(changed);
            self.removed = None;
        }
        let (start, size) = (block.start, block.len());
        let len = cache.order.len() - size;
        let stale_until = match &self.removed {
            Some(removed) if *removed == block => return,
            // Copying the head may run a vector past `start`.
            Some(removed) if removed.len() == size && self.head < start => {
                self.tail.max(start + MAX_LANES)
            }
            Some(removed) if removed.len() == size => self.tail,
            _ => len + OVERHANG,
        };
        let from = self.head.min(start);
        let Cache { table, order, row, columns: source, .. } = cache;
        let columns = &mut self.columns;
        columns.len = len;
        columns.copy_from(source, from..start, 0);
        columns.copy_from(source, start..stale_until, size);

        let job_at = |k: usize| order[if k < start { k } else { k + size }];
        self.tail = columns.settle_rows(table, job_at, start..start, row);
        self.head = match GOAL {
            MAKESPAN => columns.settle_tails(table, job_at, start..start, row),
            _ => start,
        };
        columns.accumulate::<GOAL>(table, job_at, from, cache.prefix[from]);
        self.removed = Some(block);
    }
}
