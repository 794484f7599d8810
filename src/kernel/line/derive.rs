//! Building the columns of a sequence from those of one that differs in one stretch.
//!
//! ```text
//! copy what is stored for the jobs on either side, and store the new jobs between them
//! compute rows from the stretch on, until one is the source's plus a constant; copy the rest
//! for makespan, do the same with tails from the stretch back
//! ```
//!
//! On a blocking line with setups, stopping early makes a scan 1.2 times as fast.

use std::ops::Range;

use super::{
    columns::{LineColumns, Matrix},
    table::LineTable,
};
use crate::{
    kernel::{
        scan::{OVERHANG, duration, from_lane},
        simd::{Element, Int, Kernel, Lanes, lanes_from},
    },
    model::Objective,
};

/// The source's sequence with `jobs` in the place of those at the positions `replaced`.
pub struct Splice<'a, E: Element> {
    pub source: &'a LineColumns<E>,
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

impl<E: Element> LineColumns<E> {
    /// Becomes `splice`. It already agrees with the source on the first `agreeing` jobs.
    pub(super) fn derive(&mut self, table: &LineTable<E>, splice: Splice<E>, agreeing: usize) {
        let len = splice.len();
        self.place_jobs(table, &splice, agreeing);
        self.derive_rows(table, &splice, agreeing);

        let rows = &self.cells.view::<E>()[self.cells_of(Matrix::Rows)];
        let ends = &rows[rows.len() - self.stride..][agreeing + 1..len + 1];
        for (completion, &end) in self.sums.completions_mut()[agreeing..].iter_mut().zip(ends) {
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

    fn place_jobs(&mut self, table: &LineTable<E>, splice: &Splice<E>, agreeing: usize) {
        let (source, start, end, len) =
            (splice.source, splice.replaced.start, splice.end(), splice.len());
        // The second part takes the empty job after the last with it.
        for (from, to) in
            [(agreeing..start, agreeing), (splice.replaced.end..source.sums.len + 1, end)]
        {
            self.copy(table, Matrix::Times, source, from.clone(), to, 0);
            self.copy(table, Matrix::Setups, source, from.clone(), to, 0);
            self.jobs[to + 1..][..from.len()].copy_from_slice(&source.jobs[1..][from.clone()]);
            self.release_dates[to..][..from.len()].copy_from_slice(&source.release_dates[from]);
        }
        self.jobs[len + 1..][..OVERHANG].fill(table.empty_job());
        for (k, &job) in (start..).zip(splice.jobs) {
            (self.jobs[k + 1], self.release_dates[k]) = (job, table.release_dates[job]);
            self.write_column(Matrix::Times, k, table.times.of(job).iter().copied());
        }
        for k in start..=end {
            let (_, setups) = table.times_and_setups(self.job_before(k), self.job_at(k));
            self.write_column(Matrix::Setups, k, setups.iter().copied());
        }
    }

    fn derive_rows(&mut self, table: &LineTable<E>, splice: &Splice<E>, agreeing: usize) {
        let (source, mut k, len) = (splice.source, splice.replaced.start, splice.len());
        self.copy(table, Matrix::Rows, source, agreeing..k + 1, agreeing, 0);
        while k < len {
            k = self.extend_rows(table, k, len);
            if k > splice.end()
                && let from = splice.source_position(k)
                && let Some(delay) = self.common_delay(Matrix::Rows, k, source, from, from_lane)
                && source.sums.passes_on(from, delay)
            {
                return self.copy(
                    table,
                    Matrix::Rows,
                    source,
                    from + 1..source.sums.len + 1,
                    k + 1,
                    delay,
                );
            }
        }
    }

    fn derive_tails(&mut self, table: &LineTable<E>, splice: &Splice<E>) {
        let (source, end) = (splice.source, splice.end());
        // Two columns of zeros follow the last job.
        self.copy(table, Matrix::Tails, source, splice.replaced.end..source.sums.len + 2, end, 0);
        // The tails at `end` hold a setup that may have changed.
        let mut k = splice.len().min(end + 1);
        while k > 0 {
            k = self.extend_tails(table, k);
            if k < splice.replaced.start
                && let Some(delay) = self.common_delay(Matrix::Tails, k, source, k, duration)
            {
                return self.copy(table, Matrix::Tails, source, 0..k, 0, delay);
            }
        }
    }

    /// By how much each `value` in column `k` passes that in the source's column `from`, if that is
    /// the same for all.
    #[inline(always)]
    fn common_delay(
        &self,
        matrix: Matrix,
        k: usize,
        source: &Self,
        from: usize,
        value: fn(E) -> i64,
    ) -> Option<i64> {
        let [own, other] =
            [self, source].map(|columns| &columns.cells.view()[self.cells_of(matrix)]);
        let delay = |track: usize| value(own[track + k]) - value(other[track + from]);
        // The two ends of the line tell most rows apart.
        let last = delay(own.len() - self.stride);
        (delay(0) == last && (0..own.len()).step_by(self.stride).all(|track| delay(track) == last))
            .then_some(last)
    }

    fn derive_release_effects(&mut self, table: &LineTable<E>) {
        let cells = self.cells.view::<E>();
        let first_track = |matrix: Matrix| &cells[self.cells_of(matrix)];
        let (rows, setups, tails) =
            (first_track(Matrix::Rows), first_track(Matrix::Setups), first_track(Matrix::Tails));
        let setup = |k: usize| setups.get(k).map_or(0, |setup| setup.get());
        let release = |k: usize| from_lane(self.release_dates[k]);
        self.sums.update_margins(table.instance.horizon(), |k, _| {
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
        table: &LineTable<E>,
        matrix: Matrix,
        source: &Self,
        positions: Range<usize>,
        to: usize,
        delay: i64,
    ) {
        let cells = self.cells_of(matrix);
        if !positions.is_empty() && !cells.is_empty() {
            let source = &source.cells.view()[cells.start + positions.start..cells.end];
            let target = &mut self.cells.view_mut()[cells.start + to..cells.end];
            let (stride, columns, delay) = (self.stride, positions.len(), E::wrap(delay));
            E::enter(table.isa, CopyColumns { source, target, stride, columns, delay });
        }
    }
}

/// Both slices begin at the first cell to be copied, and end with their matrix.
struct CopyColumns<'a, E> {
    source: &'a [E],
    target: &'a mut [E],
    stride: usize,
    columns: usize,
    delay: E,
}

symbol!(copy_columns);

impl<E: Element> Kernel<E> for CopyColumns<'_, E> {
    type Output = ();
    type Symbol = copy_columns::OwnSymbol;

    #[inline(always)]
    fn run<V: Lanes<E>>(self) {
        let Self { source, target, stride, columns, delay } = self;
        let (whole, delay) = (columns / V::LANES * V::LANES, V::splat(delay));
        let past_end = lanes_from::<V>(columns - whole);
        let mut track = 0;
        while track < source.len() {
            let (from, to) =
                (&source[track..][..whole + V::LANES], &mut target[track..][..whole + V::LANES]);
            for (from, to) in
                from[..whole].chunks_exact(V::LANES).zip(to.chunks_exact_mut(V::LANES))
            {
                V::load(from).add(delay).store(to);
            }
            let last = past_end.select(V::load(&to[whole..]), V::load(&from[whole..]).add(delay));
            last.store(&mut to[whole..]);
            track += stride;
        }
    }
}
