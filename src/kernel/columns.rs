//! A sequence as the scans read it: one line per machine, indexed by position.
//!
//! Slot `k + 1` holds the job at position `k`: its times, the row of its departures and, for
//! makespan, its tails. Slot 0 is the empty row, and zeros follow the last job.
//!
//! A row is stored less the completion of the job before. So it fits a narrow integer, its last
//! entry is the step in completion time, and it stays valid when earlier changes only delay it.

use std::ops::Range;

use super::{
    backend::{Isa, Strip},
    config::{FLOWTIME, Goal, MAKESPAN, TARDINESS},
    lanes::{Aligned, Element, Int, Lanes, MAX_LANES, lanes_from},
    settle::Settle,
    table::{STEPS, Table},
};

/// How far past the last job a scan may read.
pub const OVERHANG: usize = MAX_LANES + 2 * STEPS;

#[derive(Clone, Copy)]
pub enum Matrix {
    Times,
    Rows,
    /// The rows of the mirrored problem: last job first, last machine first.
    Tails,
}

#[derive(Clone)]
pub struct Columns<E: Element> {
    pub len: usize,
    pub machines: usize,
    pub stride: usize,

    cells: Aligned,
    scratch: Aligned,
    isa: Isa,
    /// What the row after `k` jobs is relative to. The `k`-th job ends at `anchor[k + 1]`.
    pub anchor: Vec<E::Wide>,
    /// What the tails at position `k` are relative to.
    pub tail_anchor: Vec<E::Wide>,
    /// The cost of the first `k` jobs, modulo the wide range.
    pub prefix: Vec<E::Wide>,
    /// How many of the first `k` jobs pay for a delay: all for flowtime, the late for tardiness.
    pub paying: Vec<E::Wide>,
    /// The due date at position `k`.
    pub due: Vec<E::Wide>,
    /// The exact cost, with due dates clamped.
    pub total: i64,
}

impl<E: Element> Columns<E> {
    pub fn new<const GOAL: Goal>(table: &Table<E>, isa: Isa) -> Self {
        let slots = table.phantom() + 2 + OVERHANG + MAX_LANES;
        // An odd number of cache lines spreads a column over the cache's sets.
        let cache_lines = (slots * size_of::<E>()).div_ceil(64) | 1;
        let lines = table.machines * if GOAL == MAKESPAN { 3 } else { 2 };
        let zeros = |needed: bool| vec![Int::wrap(0); if needed { slots } else { 0 }];
        Self {
            len: 0,
            machines: table.machines,
            stride: cache_lines * 64 / size_of::<E>(),
            cells: Aligned::new(lines * cache_lines),
            scratch: Aligned::new(table.pitch),
            isa,
            anchor: zeros(true),
            tail_anchor: zeros(GOAL == MAKESPAN),
            prefix: zeros(true),
            paying: (0..slots)
                .map(|k| Int::wrap(if GOAL == FLOWTIME { k as i64 } else { 0 }))
                .collect(),
            due: zeros(GOAL == TARDINESS),
            total: 0,
        }
    }

    #[inline(always)]
    fn offset(&self, matrix: Matrix) -> usize {
        matrix as usize * self.machines * self.stride
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn strip(&self, matrix: Matrix, slot: usize) -> Strip<'_, E> {
        Strip::new(&self.cells.view()[self.offset(matrix) + slot..], self.stride, self.machines)
    }

    /// One slot's entries, by line.
    #[inline(always)]
    pub fn entries(&self, matrix: Matrix, slot: usize) -> impl Iterator<Item = i64> {
        let cells = &self.cells.view::<E>()[self.offset(matrix) + slot..];
        (0..self.machines).map(move |line| cells[line * self.stride].get())
    }

    pub fn write_times(&mut self, position: usize, times: &[E]) {
        let cells = &mut self.cells.view_mut()[position + 1..];
        times.iter().enumerate().for_each(|(machine, &time)| cells[machine * self.stride] = time);
    }

    /// Moves what is stored for the jobs at `positions` so that it starts at position `to`.
    pub fn shift(&mut self, positions: Range<usize>, to: usize) {
        if !positions.is_empty() {
            for line in self.cells.view_mut::<E>().chunks_exact_mut(self.stride) {
                line.copy_within(positions.start + 1..positions.end + 1, to + 1);
            }
        }
    }

    pub fn resize(&mut self, len: usize) {
        if len < self.len {
            for line in self.cells.view_mut::<E>().chunks_exact_mut(self.stride) {
                line[len + 1..=self.len].fill(E::wrap(0));
            }
        }
        self.len = len;
    }

    /// Fills at least `positions` from `source`, leaving out its jobs at the positions in `gap`.
    /// A makespan scan of insertions reads no times, so it gets none.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn copy_from<V: Lanes<E>, const GOAL: Goal>(
        &mut self,
        source: &Self,
        positions: Range<usize>,
        gap: Range<usize>,
    ) {
        let first = self.offset(if GOAL == MAKESPAN { Matrix::Rows } else { Matrix::Times });
        let (stride, lines) = (self.stride, 2 * self.machines);
        let (from, to) = (source.cells.view::<E>(), self.cells.view_mut::<V>());
        // Stores that straddle cache lines are slow, so whole aligned vectors are written.
        for vector in (positions.start + 1) / V::LANES..=positions.end / V::LANES {
            let slot = vector * V::LANES;
            let before_gap = (gap.start + 1).saturating_sub(slot);
            let cells = (0..lines).map(|line| first + slot + line * stride);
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
    #[inline(always)]
    pub fn settle(
        &mut self,
        matrix: Matrix,
        table: &Table<E>,
        order: &[usize],
        gap: Range<usize>,
        changed: Range<usize>,
    ) -> Range<usize> {
        let (backward, offset) = (matches!(matrix, Matrix::Tails), self.offset(matrix));
        let settle = Settle {
            cells: &mut self.cells.view_mut()[offset..],
            stride: self.stride,
            machines: self.machines,
            cumulative: if backward { &table.cumulative_back } else { &table.cumulative },
            pitch: table.pitch,
            order,
            gap,
            start: if backward { changed.end + 1 } else { changed.start },
            available: if backward { changed.end } else { self.len - changed.start },
            backward,
            new: changed.len(),
            scratch: &mut self.scratch,
        };
        let taken = E::enter(self.isa, settle);
        if backward {
            changed.end - taken..changed.end
        } else {
            changed.start..changed.start + taken
        }
    }

    /// Rebuilds the absolute times and costs at `positions`, before which the cost is `cost`.
    /// Gives the cost after them.
    #[inline(always)]
    pub fn accumulate<const GOAL: Goal>(
        &mut self,
        table: &Table<E>,
        job_at: impl Fn(usize) -> usize,
        positions: Range<usize>,
        mut cost: i64,
    ) -> i64 {
        let (from, count) = (positions.start, positions.len());
        let last_line = self.offset(Matrix::Rows) + (self.machines - 1) * self.stride;
        let steps = &self.cells.view::<E>()[last_line + from + 1..][..count];
        let (mut end, mut paying) = (self.completion(from), self.paying[from].get());
        let (anchor, prefix) =
            (&mut self.anchor[from + 2..][..count], &mut self.prefix[from + 1..][..count]);
        for k in 0..count {
            end += steps[k].get();
            anchor[k] = Int::wrap(end);
            if GOAL == FLOWTIME {
                cost += end;
            } else if GOAL == TARDINESS {
                let due = table.due[job_at(from + k)];
                cost += (end - due.get()).max(0);
                paying += i64::from(end > due.get());
                self.due[from + k] = due;
                self.paying[from + k + 1] = Int::wrap(paying);
            }
            if GOAL != MAKESPAN {
                prefix[k] = Int::wrap(cost);
            }
        }
        if GOAL == MAKESPAN { end } else { cost }
    }

    /// Rebuilds the tails' anchors at `positions`, from the one after them.
    #[inline(always)]
    pub fn accumulate_tails(&mut self, positions: Range<usize>) {
        let last_line = self.offset(Matrix::Tails) + (self.machines - 1) * self.stride;
        let steps = &self.cells.view::<E>()[last_line + 2..][positions.clone()];
        let mut tail = self.tail_anchor[positions.end].get();
        for (anchor, step) in self.tail_anchor[positions].iter_mut().zip(steps).rev() {
            tail += step.get();
            *anchor = Int::wrap(tail);
        }
    }

    /// Sets the total. Lanes that run off the end meet phantom jobs, which end with the last real one.
    #[inline(always)]
    pub fn close<const GOAL: Goal>(&mut self, table: &Table<E>, total: i64) {
        let (len, end) = (self.len, self.completion(self.len));
        self.total = total;
        self.anchor[len + 2..][..OVERHANG].fill(Int::wrap(end));
        let phantom_cost = if GOAL == FLOWTIME { end } else { 0 };
        for (k, prefix) in self.prefix[len + 1..][..OVERHANG].iter_mut().enumerate() {
            *prefix = Int::wrap(total.wrapping_add(phantom_cost.wrapping_mul(k as i64 + 1)));
        }
        if GOAL == TARDINESS {
            let paying = self.paying[len];
            self.due[len..][..OVERHANG].fill(table.due[table.phantom()]);
            self.paying[len + 1..][..OVERHANG].fill(paying);
        } else if GOAL == MAKESPAN {
            self.tail_anchor[len..][..OVERHANG].fill(Int::wrap(0));
            self.accumulate_tails(0..len);
        }
    }

    /// When the `k`-th job ends.
    #[inline(always)]
    pub fn completion(&self, k: usize) -> i64 {
        self.anchor[k + 1].get()
    }
}
