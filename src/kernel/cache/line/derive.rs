//! Building the columns of a sequence from those of one that differs in one stretch.
//!
//! ```text
//! copy what is stored for the jobs on either side, and store the new jobs between them
//! compute rows from the stretch on, until one is the source's plus a constant; copy the rest
//! for makespan, do the same with tails from the stretch back
//! ```

use std::ops::Range;

use super::{Columns, Matrix, Table};
use crate::{
    kernel::{
        cache::OVERHANG,
        simd::{Element, Int},
        step::{duration, from_lane, to_lane},
    },
    model::Objective,
};

/// The source's sequence with `jobs` in the place of those at the positions `replaced`.
pub struct Splice<'a, E: Element> {
    pub source: &'a Columns<E>,
    pub replaced: Range<usize>,
    pub jobs: &'a [usize],
}

impl<E: Element> Splice<'_, E> {
    /// The position after the new jobs.
    fn end(&self) -> usize {
        self.replaced.start + self.jobs.len()
    }

    fn len(&self) -> usize {
        self.end() + self.source.sums.len - self.replaced.end
    }

    /// Where in the source a position from [`Self::end`] on was.
    fn source_position(&self, k: usize) -> usize {
        k - self.end() + self.replaced.end
    }
}

impl<E: Element> Columns<E> {
    /// Becomes `splice`. It already agrees with the source on the first `agreeing` jobs.
    pub(super) fn derive(&mut self, table: &Table<E>, splice: Splice<E>, agreeing: usize) {
        let len = splice.len();
        self.place_jobs(table, &splice, agreeing);
        self.derive_rows(table, &splice, agreeing);

        let rows = &self.cells.view::<E>()[self.cells_of(Matrix::Rows)];
        let ends = &rows[rows.len() - self.stride..][agreeing + 1..len + 1];
        for (completion, &end) in self.sums.completions[agreeing..].iter_mut().zip(ends) {
            *completion = Int::wrap(from_lane(end));
        }
        self.sums.update(&table.terms, &self.jobs[1..len + 1], agreeing);
        if table.terms.objective == Objective::Makespan {
            self.derive_tails(table, &splice);
        }
        if self.sums.has_release_dates() {
            self.derive_release_effects(table);
        }
    }

    fn place_jobs(&mut self, table: &Table<E>, splice: &Splice<E>, agreeing: usize) {
        let (source, start, end, len) =
            (splice.source, splice.replaced.start, splice.end(), splice.len());
        // The second part takes the empty job after the last with it.
        for (from, to) in
            [(agreeing..start, agreeing), (splice.replaced.end..source.sums.len + 1, end)]
        {
            self.copy(Matrix::Times, source, from.clone(), to, 0);
            self.copy(Matrix::Setups, source, from.clone(), to, 0);
            self.jobs[to + 1..][..from.len()].copy_from_slice(&source.jobs[1..][from.clone()]);
            self.release_dates[to..][..from.len()].copy_from_slice(&source.release_dates[from]);
        }
        self.jobs[len + 1..][..OVERHANG].fill(table.empty_job());
        for (k, &job) in (start..).zip(splice.jobs) {
            (self.jobs[k + 1], self.release_dates[k]) = (job, table.release_dates[job]);
            let times = &table.times[job * table.pitch..];
            self.lines_mut(Matrix::Times).zip(times).for_each(|(line, &time)| line[k] = time);
        }
        for k in start..=end {
            let setups = &table.setups[table.setups_start(self.jobs[k], self.jobs[k + 1])..];
            self.lines_mut(Matrix::Setups).zip(setups).for_each(|(line, &time)| line[k] = time);
        }
    }

    fn derive_rows(&mut self, table: &Table<E>, splice: &Splice<E>, agreeing: usize) {
        let (source, start) = (splice.source, splice.replaced.start);
        self.copy(Matrix::Rows, source, agreeing..start + 1, agreeing, 0);
        self.load_row(Matrix::Rows, start);
        for k in start + 1..=splice.len() {
            let before = (k > 1).then(|| self.jobs[k - 1]);
            table.instance.append_after(&mut self.row, before, self.jobs[k]);
            self.store_row(Matrix::Rows, k);
            if k > splice.end()
                && let from = splice.source_position(k)
                && let Some(delay) = source.common_delay(Matrix::Rows, from, &self.row)
                && source.sums.passes_on(from, delay)
            {
                return self.copy(
                    Matrix::Rows,
                    source,
                    from + 1..source.sums.len + 1,
                    k + 1,
                    delay,
                );
            }
        }
    }

    fn derive_tails(&mut self, table: &Table<E>, splice: &Splice<E>) {
        let (source, end) = (splice.source, splice.end());
        // The tails at `end` hold a setup that may have changed. Two rows of zeros follow the last job.
        self.copy(Matrix::Tails, source, splice.replaced.end..source.sums.len + 2, end, 0);
        let first_kept = splice.len().min(end + 1);
        self.load_row(Matrix::Tails, first_kept);
        for k in (0..first_kept).rev() {
            let before = (k > 0).then(|| self.jobs[k]);
            table.instance.prepend(&mut self.row, before, self.jobs[k + 1]);
            self.store_row(Matrix::Tails, k);
            if k < splice.replaced.start
                && let Some(delay) = source.common_delay(Matrix::Tails, k, &self.row)
            {
                return self.copy(Matrix::Tails, source, 0..k, 0, delay);
            }
        }
    }

    fn derive_release_effects(&mut self, table: &Table<E>) {
        let cells = self.cells.view::<E>();
        let first_line = |matrix: Matrix| &cells[self.cells_of(matrix)];
        let (rows, setups, tails) =
            (first_line(Matrix::Rows), first_line(Matrix::Setups), first_line(Matrix::Tails));
        let setup = |k: usize| setups.get(k).map_or(0, |setup| setup.get());
        let release = |k: usize| from_lane(self.release_dates[k]);
        self.sums.update_margins(table.instance.horizon(), |k| {
            from_lane(rows[k]) + setup(k) - release(k)
        });
        if !tails.is_empty() {
            let mut longest = 0;
            self.release_paths[self.sums.len..][..2].fill(Int::wrap(0));
            for k in (0..self.sums.len).rev() {
                longest = longest.max(release(k) + tails[k].get() - setup(k));
                self.release_paths[k] = Int::wrap(longest);
            }
        }
    }

    /// Copies the source's columns at `positions` to those from `to` on, and adds `delay`.
    #[inline(never)]
    fn copy(
        &mut self,
        matrix: Matrix,
        source: &Self,
        positions: Range<usize>,
        to: usize,
        delay: i64,
    ) {
        if positions.is_empty() {
            return;
        }
        for (line, source) in self.lines_mut(matrix).zip(source.lines(matrix)) {
            let (line, source) = (&mut line[to..][..positions.len()], &source[positions.clone()]);
            if delay == 0 {
                line.copy_from_slice(source);
            } else {
                line.iter_mut()
                    .zip(source)
                    .for_each(|(cell, time)| *cell = E::wrap(time.get().wrapping_add(delay)));
            }
        }
    }

    /// The true values in one column of the rows or the tails.
    #[inline(always)]
    pub fn column(&self, matrix: Matrix, k: usize) -> impl Iterator<Item = i64> {
        let is_tail = matches!(matrix, Matrix::Tails);
        self.lines(matrix)
            .map(move |line| if is_tail { duration(line[k]) } else { from_lane(line[k]) })
    }

    /// By how much every entry of `row` passes that in column `k`, if it is the same for all.
    #[inline(always)]
    pub fn common_delay(&self, matrix: Matrix, k: usize, row: &[i64]) -> Option<i64> {
        let mut delays = row.iter().zip(self.column(matrix, k)).map(|(own, stored)| own - stored);
        delays.next().filter(|&first| delays.all(|delay| delay == first))
    }

    fn load_row(&mut self, matrix: Matrix, k: usize) {
        let mut row = std::mem::take(&mut self.row);
        row.iter_mut().zip(self.column(matrix, k)).for_each(|(entry, stored)| *entry = stored);
        self.row = row;
    }

    #[inline(always)]
    fn store_row(&mut self, matrix: Matrix, k: usize) {
        let cells = self.cells_of(matrix);
        let lines = self.cells.view_mut::<E>()[cells].chunks_exact_mut(self.stride);
        for (line, &time) in lines.zip(&self.row) {
            line[k] = if matches!(matrix, Matrix::Tails) { E::wrap(time) } else { to_lane(time) };
        }
    }
}
