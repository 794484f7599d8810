//! The current sequence less a block, built beside the cache so that there is nothing to undo.
//!
//! ```text
//! copy the columns, closing the gap
//! rewrite rows from the gap on, and tails from it back, until one is as it was
//! beyond those, completions are the cache's plus one constant, and costs plus a multiple of it
//! ```

use std::ops::Range;

use super::{
    cache::BlockingCache,
    columns::{BlockingColumns, BlockingMatrix},
    table::CostForm,
};
use crate::kernel::{
    scan::OVERHANG,
    simd::{Element, Int, Lanes, Vector, lane_numbers},
};

/// It remembers which of its slots still match the cache, and copies only the others. That makes
/// a scan up to 1.2 times as fast.
#[derive(Clone)]
pub struct Trial<E: Element> {
    pub columns: BlockingColumns<E>,
    /// The block that `columns` lacks, while the cache is unchanged.
    removed: Option<Range<usize>>,
    /// Positions before this match the cache.
    head: usize,
    /// Positions from this on match the cache after the removed block.
    tail: usize,
}

impl<E: Element> Trial<E> {
    pub fn new(cache: &BlockingCache<E>) -> Self {
        Self { columns: cache.columns.clone(), removed: None, head: 0, tail: 0 }
    }

    #[inline(always)]
    pub fn remove<V: Lanes<E>>(
        &mut self,
        cache: &mut BlockingCache<E>,
        order: &[usize],
        block: Range<usize>,
    ) {
        if let Some(changed) = cache.changed_from.take() {
            self.head = self.head.min(changed);
            self.removed = None;
        }
        let (start, size) = (block.start, block.len());
        let len = order.len() - size;
        let stale_until = match &self.removed {
            Some(removed) if *removed == block => return,
            Some(removed) if removed.len() == size => self.tail.max(start),
            _ => len + OVERHANG,
        };
        let from = self.head.min(start);
        let BlockingCache { table, columns: source, .. } = cache;
        let form = source.form;
        let columns = &mut self.columns;
        columns.sums.len = len;
        columns.copy_from::<V>(source, from..stale_until, block.clone());

        self.tail = columns
            .rewrite_rows(BlockingMatrix::Rows, table, order, block.clone(), start..start)
            .end;
        self.head = match form {
            CostForm::Makespan => {
                columns
                    .rewrite_rows(BlockingMatrix::Tails, table, order, block.clone(), start..start)
                    .start
            }
            _ => start,
        };
        self.removed = Some(block);
        if form == CostForm::SumOfTerms {
            let cost = columns.accumulate(table, &order[from..], from..start, cache.prefix[from]);
            let total = columns.accumulate(table, &order[start + size..], start..len, cost);
            return columns.close(table, total);
        }

        // Outside the rewritten positions, the absolute values are the cache's plus a known amount.
        // Using that makes a scan at 500×5 1.15 times as fast.
        let (head, tail) = (self.head, self.tail);
        copy_shifted::<E, V>(
            columns.sums.origins_mut(),
            source.sums.origins(),
            from..start + 2,
            0,
            0,
        );
        copy_shifted::<E, V>(&mut columns.sums.prefix, &source.sums.prefix, from..start + 1, 0, 0);
        let cost =
            columns.accumulate(table, &order[start + size..], start..tail, cache.prefix[start]);
        let delay =
            columns.sums.completion_before(tail) - source.sums.completion_before(tail + size);
        copy_shifted::<E, V>(
            columns.sums.origins_mut(),
            &source.sums.origins()[size..],
            tail + 2..len + 2 + OVERHANG,
            delay,
            0,
        );
        if form == CostForm::SumOfCompletions {
            let saved = cost - cache.prefix[tail + size];
            copy_shifted::<E, V>(
                &mut columns.sums.prefix,
                &source.sums.prefix[size..],
                tail..len + 1 + OVERHANG,
                saved,
                delay,
            );
            columns.sums.total = source.sums.total + saved + delay * (len - tail) as i64;
        } else {
            columns.sums.total = source.sums.total + delay;
            // Before the rewritten tails, every path is as much shorter as the makespan.
            copy_shifted::<E, V>(
                &mut columns.tail_origins,
                &source.tail_origins,
                0..head,
                delay,
                0,
            );
            copy_shifted::<E, V>(
                &mut columns.tail_origins,
                &source.tail_origins[size..],
                start..len + OVERHANG,
                0,
                0,
            );
            columns.accumulate_tails(head..start);
        }
    }
}

/// Copies `range`, and up to a vector more, adding `shift` and for each step into it `slope`.
#[inline(always)]
fn copy_shifted<E: Element, V: Lanes<E>>(
    to: &mut [E::Wide],
    from: &[E::Wide],
    range: Range<usize>,
    shift: i64,
    slope: i64,
) {
    let slopes = lane_numbers::<E, V>().widen().mul(V::Wide::splat(Int::wrap(slope)));
    let mut shifts = V::Wide::splat(Int::wrap(shift)).add(slopes);
    let step = V::Wide::splat(Int::wrap(slope.wrapping_mul(V::LANES as i64)));
    for first in range.step_by(V::LANES) {
        to[first..][..V::LANES].copy_from_slice(V::Wide::load(&from[first..]).add(shifts).items());
        shifts = shifts.add(step);
    }
}
