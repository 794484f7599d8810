//! The next row, or the tails before, without lanes: each needs the one before it.
//!
//! These are the recurrences of `step.rs` and their mirror images, on the columns in place.
//! With unlimited buffers they take four jobs at once, which makes a search 1.3 to 1.5 times as fast.

use super::{
    columns::{LineColumns, Matrix},
    table::LineTable,
};
use crate::{
    kernel::{
        scan::{PASS_JOBS, duration},
        simd::Element,
    },
    model::later,
};

impl<E: Element> LineColumns<E> {
    /// Computes one or more rows after row `k`, of which there are `len`. Gives the last of them.
    #[inline(always)]
    pub(super) fn extend_rows(&mut self, table: &LineTable<E>, k: usize, len: usize) -> usize {
        let (stride, matrix) = (self.stride, self.cells_of(Matrix::Rows));
        let (times, rows) = self.cells.view_mut::<E>()[..matrix.end].split_at_mut(matrix.start);
        if table.is_plain_unlimited && k + PASS_JOBS <= len {
            let mut ends: [i64; PASS_JOBS] =
                std::array::from_fn(|step| self.release_dates[k + step].get());
            for at in (0..table.stages.len()).map(|machine| machine * stride + k) {
                let (row, times) = (&mut rows[at..at + PASS_JOBS + 1], &times[at..at + PASS_JOBS]);
                let mut free = row[0].get();
                for step in 0..PASS_JOBS {
                    free = later(ends[step], free) + duration(times[step]);
                    (ends[step], row[step + 1]) = (free, E::wrap(free));
                }
            }
            return k + PASS_JOBS;
        }
        let (times, setups) = table.times_and_setups(self.jobs[k], self.jobs[k + 1]);
        let (mut end, mut at) = (self.release_dates[k].get(), k);
        for stage in &table.stages {
            let start = later(end, rows[at].get() + duration(setups[stage.machine]));
            if stage.previous_blocks {
                rows[at + 1 - stride] = E::wrap(start);
            }
            end = start + duration(times[stage.machine]);
            rows[at + 1] = E::wrap(end);
            at += stride;
        }
        k + 1
    }

    /// Computes the tails at one or more positions before `k`. Gives the first of them.
    #[inline(always)]
    pub(super) fn extend_tails(&mut self, table: &LineTable<E>, k: usize) -> usize {
        let (stride, matrix) = (self.stride, self.cells_of(Matrix::Tails));
        let (times, tails) = self.cells.view_mut::<E>()[..matrix.end].split_at_mut(matrix.start);
        if table.is_plain_unlimited && k >= PASS_JOBS {
            let mut from_ends = [0; PASS_JOBS];
            for at in (0..table.stages.len()).rev().map(|machine| machine * stride + k - PASS_JOBS)
            {
                let (tails, times) =
                    (&mut tails[at..at + PASS_JOBS + 1], &times[at..at + PASS_JOBS]);
                let mut tail = duration(tails[PASS_JOBS]);
                for step in (0..PASS_JOBS).rev() {
                    tail = later(from_ends[step], tail) + duration(times[step]);
                    (from_ends[step], tails[step]) = (tail, E::wrap(tail));
                }
            }
            return k - PASS_JOBS;
        }
        let (times, setups) = table.times_and_setups(self.jobs[k - 1], self.jobs[k]);
        let mut from_start = 0;
        for (index, stage) in table.stages.iter().enumerate().rev() {
            let at = index * stride + k;
            // A stage is left no sooner than the job ends there, whether or not it blocks.
            from_start = later(from_start, duration(tails[at])) + duration(times[stage.machine]);
            if stage.previous_blocks {
                from_start = later(from_start, duration(tails[at - stride]));
            }
            tails[at - 1] = E::wrap(from_start + duration(setups[stage.machine]));
        }
        k - 1
    }
}
