//! A sequence as the scans read it: a *track* for each machine, with a *slot* for each job.
//!
//! ```text
//! slot        0      1       2     ...    len      len + 1 ...
//! times       0    job 0   job 1       last job       0
//! rows        0    after   after         after        0
//!                  job 0   job 1       last job
//! tails       0    from    from          from         0
//!                  job 0   job 1       last job
//! ```
//!
//! Scans, but for `permuted`, go by *position*, and ask for what is before or from one.
//!
//! A row is stored less the completion of the job before. So it fits a narrow integer, its last
//! entry is the step in completion time, and it stays valid when earlier changes only delay it.

use std::ops::Range;

use super::{
    rewrite::RewriteRows,
    table::{BlockingTable, CostForm, Term},
};
use crate::kernel::{
    scan::{OVERHANG, Sums, slots_for, track_stride},
    simd::{Aligned, Column, Element, Int, Isa, Lanes, Strip, lanes_from},
};

#[derive(Clone, Copy)]
pub enum BlockingMatrix {
    Times,
    Rows,
    /// The rows of the mirrored problem: last job first, last machine first.
    Tails,
}

#[derive(Clone)]
pub struct BlockingColumns<E: Element> {
    /// The table's.
    pub form: CostForm,
    pub is_weighted: bool,
    pub machines: usize,
    stride: usize,
    cells: Aligned,
    scratch: Aligned,
    isa: Isa,
    /// The row before each position is relative to its entry of [`Sums::origins`].
    pub sums: Sums<E::Wide>,
    /// What the tails at position `k` are relative to.
    pub tail_origins: Vec<E::Wide>,
}

impl<E: Element> BlockingColumns<E> {
    pub fn new(table: &BlockingTable<E>, isa: Isa) -> Self {
        let form = table.form;
        let slots = slots_for(table.instance.jobs());
        let (stride, mut cells) = (track_stride::<E>(slots), Aligned::default());
        let tracks = table.machines * if form == CostForm::Makespan { 3 } else { 2 };
        cells.grow_to::<E>(tracks * stride);
        let mut sums = Sums::new(table.instance.jobs(), false);
        if form == CostForm::SumOfCompletions {
            // Every job counts once, and so do the empty ones after the last.
            (0..).zip(&mut sums.late_weight).for_each(|(k, count)| *count = Int::wrap(k));
        }
        Self {
            form,
            is_weighted: !table.weights.is_empty(),
            machines: table.machines,
            stride,
            cells,
            scratch: Aligned::new(table.times.pitch),
            isa,
            sums,
            tail_origins: vec![Int::wrap(0); if form == CostForm::Makespan { slots } else { 0 }],
        }
    }

    #[inline(always)]
    fn offset(&self, matrix: BlockingMatrix) -> usize {
        matrix as usize * self.machines * self.stride
    }

    #[inline(always)]
    fn strip(&self, matrix: BlockingMatrix, slot: usize) -> Strip<'_, E> {
        Strip::new(&self.cells.view()[self.offset(matrix) + slot..], self.stride, self.machines)
    }

    #[inline(always)]
    pub fn times_from(&self, position: usize) -> Strip<'_, E> {
        self.strip(BlockingMatrix::Times, position + 1)
    }

    /// From the job before `position` on. Before the first there are zeros.
    #[inline(always)]
    pub fn times_before(&self, position: usize) -> Strip<'_, E> {
        self.strip(BlockingMatrix::Times, position)
    }

    #[inline(always)]
    pub fn rows_before(&self, position: usize) -> Strip<'_, E> {
        self.strip(BlockingMatrix::Rows, position)
    }

    #[inline(always)]
    pub fn tails_from(&self, position: usize) -> Strip<'_, E> {
        self.strip(BlockingMatrix::Tails, position + 1)
    }

    /// The row before `position`, in absolute times.
    #[inline(always)]
    pub fn row_before(&self, position: usize) -> impl Iterator<Item = i64> {
        let cells = &self.cells.view::<E>()[self.offset(BlockingMatrix::Rows) + position..];
        let (column, origin) =
            (Column::new(cells, self.stride, self.machines), self.sums.origins()[position].get());
        (0..self.machines).map(move |machine| origin + column.get(machine).get())
    }

    pub fn write_times(&mut self, position: usize, times: &[E]) {
        let cells = &mut self.cells.view_mut()[position + 1..];
        times.iter().enumerate().for_each(|(machine, &time)| cells[machine * self.stride] = time);
    }

    /// Moves what is stored for the jobs at `positions` so that it starts at position `to`.
    pub fn shift(&mut self, positions: Range<usize>, to: usize) {
        if !positions.is_empty() {
            for track in self.cells.view_mut::<E>().chunks_exact_mut(self.stride) {
                track.copy_within(positions.start + 1..positions.end + 1, to + 1);
            }
        }
    }

    pub fn resize(&mut self, len: usize) {
        if len < self.sums.len {
            for track in self.cells.view_mut::<E>().chunks_exact_mut(self.stride) {
                track[len + 1..=self.sums.len].fill(E::wrap(0));
            }
        }
        self.sums.len = len;
    }

    /// Fills at least `positions` from `source`, leaving out its jobs at the positions in `gap`.
    /// A makespan scan of insertions reads no times, so it gets none.
    #[inline(always)]
    pub fn copy_from<V: Lanes<E>>(
        &mut self,
        source: &Self,
        positions: Range<usize>,
        gap: Range<usize>,
    ) {
        let first = self.offset(if self.form == CostForm::Makespan {
            BlockingMatrix::Rows
        } else {
            BlockingMatrix::Times
        });
        let (stride, tracks) = (self.stride, 2 * self.machines);
        let (from, to) = (source.cells.view::<E>(), self.cells.view_mut::<V>());
        // Stores that straddle cache lines are slow, so whole aligned vectors are written.
        for vector in (positions.start + 1) / V::LANES..=positions.end / V::LANES {
            let slot = vector * V::LANES;
            let before_gap = (gap.start + 1).saturating_sub(slot);
            let cells = (0..tracks).map(|track| first + slot + track * stride);
            if before_gap == 0 || before_gap >= V::LANES {
                let from = &from[if before_gap == 0 { gap.len() } else { 0 }..];
                for cell in cells {
                    to[cell / V::LANES] = V::load(&from[cell..]);
                }
            } else {
                let after_gap = lanes_from::<V>(before_gap);
                for cell in cells {
                    to[cell / V::LANES] = after_gap
                        .select(V::load(&from[cell + gap.len()..]), V::load(&from[cell..]));
                }
            }
        }
    }

    /// Rewrites the rows from the `changed` positions on, or the tails from them back, until they
    /// are as they were. Gives the positions rewritten. `gap` is the block of `order` to skip.
    pub fn rewrite_rows(
        &mut self,
        matrix: BlockingMatrix,
        table: &BlockingTable<E>,
        order: &[usize],
        gap: Range<usize>,
        changed: Range<usize>,
    ) -> Range<usize> {
        let (backward, offset) = (matches!(matrix, BlockingMatrix::Tails), self.offset(matrix));
        let kernel = RewriteRows {
            cells: &mut self.cells.view_mut()[offset..],
            stride: self.stride,
            machines: self.machines,
            cumulative: table
                .cumulative_back
                .as_ref()
                .filter(|_| backward)
                .unwrap_or(&table.cumulative)
                .cells(),
            pitch: table.times.pitch,
            order,
            gap,
            start: if backward { changed.end + 1 } else { changed.start },
            available: if backward { changed.end } else { self.sums.len - changed.start },
            backward,
            new: changed.len(),
            scratch: &mut self.scratch,
        };
        let taken = E::enter(self.isa, kernel);
        if backward {
            changed.end - taken..changed.end
        } else {
            changed.start..changed.start + taken
        }
    }

    /// Rebuilds the absolute times and costs at `positions`, where the `jobs` are, and before which
    /// the cost is `cost`. Gives the cost after them.
    #[inline(never)]
    pub fn accumulate(
        &mut self,
        table: &BlockingTable<E>,
        jobs: &[usize],
        positions: Range<usize>,
        cost: i64,
    ) -> i64 {
        let (from, count) = (positions.start, positions.len());
        let last_track = self.offset(BlockingMatrix::Rows) + (self.machines - 1) * self.stride;
        let steps = &self.cells.view::<E>()[last_track + from + 1..][..count];
        if self.form == CostForm::SumOfCompletions {
            return self.sums.add_completions(from, steps, cost);
        }
        let mut end = self.sums.completion_before(from);
        for (completion, step) in self.sums.completions_mut()[positions].iter_mut().zip(steps) {
            end += step.get();
            *completion = Int::wrap(end);
        }
        match self.form {
            CostForm::Makespan => end,
            _ => self.sums.add_terms(&table.terms, &jobs[..count], from, cost),
        }
    }

    /// Rebuilds the tails' origins at `positions`, from the one after them.
    #[inline(never)]
    pub fn accumulate_tails(&mut self, positions: Range<usize>) {
        let last_track = self.offset(BlockingMatrix::Tails) + (self.machines - 1) * self.stride;
        let steps = &self.cells.view::<E>()[last_track + 2..][positions.clone()];
        let mut tail = self.tail_origins[positions.end].get();
        for (origin, step) in self.tail_origins[positions].iter_mut().zip(steps).rev() {
            tail += step.get();
            *origin = Int::wrap(tail);
        }
    }

    /// Sets the total. Lanes that run off the end meet empty jobs, which end with the last real one.
    #[inline(never)]
    pub fn close(&mut self, table: &BlockingTable<E>, total: i64) {
        let sums = &mut self.sums;
        let (len, end) = (sums.len, sums.completion_before(sums.len));
        sums.total = total;
        sums.completions_mut()[len..][..OVERHANG].fill(Int::wrap(end));
        match self.form {
            CostForm::SumOfCompletions => {
                for (k, prefix) in sums.prefix[len + 1..][..OVERHANG].iter_mut().enumerate() {
                    *prefix = Int::wrap(total.wrapping_add(end.wrapping_mul(k as i64 + 1)));
                }
            }
            CostForm::SumOfTerms => {
                sums.fill_overhang();
                sums.due[len..][..OVERHANG].fill(table.due[table.empty_job()]);
            }
            CostForm::Makespan => {
                self.tail_origins[len..][..OVERHANG].fill(Int::wrap(0));
                self.accumulate_tails(0..len);
            }
        }
    }

    /// By position.
    #[inline(always)]
    pub fn term(&self, term: Term) -> &[E::Wide] {
        match term {
            Term::Due => &self.sums.due,
            Term::Weight => &self.sums.weights,
        }
    }
}
