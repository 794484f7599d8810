//! A sequence as the scans read it: one line per machine, indexed by position.
//!
//! Slot `k + 1` holds the job at position `k`: its times, the row of its departures and, for
//! makespan, its tails. Slot 0 is the empty row, and zeros follow the last job.
//!
//! A row is stored less the completion of the job before. So it fits a narrow integer, its last
//! entry is the step in completion time, and it stays valid when earlier changes only delay it.

use std::ops::Range;

use super::{Table, Term, rewrite::RewriteRows};
use crate::{
    kernel::{
        cache::OVERHANG,
        simd::{Aligned, Column, Element, Int, Isa, Lanes, MAX_LANES, Strip, lanes_from},
    },
    model::Objective,
};

#[derive(Clone, Copy)]
pub enum Matrix {
    Times,
    Rows,
    /// The rows of the mirrored problem: last job first, last machine first.
    Tails,
}

#[derive(Clone)]
pub struct Columns<E: Element> {
    /// The table's.
    pub objective: Objective,
    pub len: usize,
    pub machines: usize,
    stride: usize,
    cells: Aligned,
    scratch: Aligned,
    isa: Isa,
    /// What the row after `k` jobs is relative to. The `k`-th job ends at `origins[k + 1]`.
    pub origins: Vec<E::Wide>,
    /// What the tails at position `k` are relative to.
    pub tail_origins: Vec<E::Wide>,
    /// The cost of the first `k` jobs, modulo the wide range.
    pub prefix: Vec<E::Wide>,
    /// The weight of those of the first `k` jobs that a delay makes dearer. For flowtime that is all.
    pub late_weight: Vec<E::Wide>,
    /// The due date at position `k`.
    pub due: Vec<E::Wide>,
    /// The weight at position `k`. Empty if all are 1.
    pub weights: Vec<E::Wide>,
    /// The exact cost, with due dates clamped.
    pub total: i64,
}

impl<E: Element> Columns<E> {
    pub fn new(table: &Table<E>, isa: Isa) -> Self {
        let objective = table.objective;
        let slots = table.empty_job() + 2 + OVERHANG + MAX_LANES;
        // An odd number of cache lines spreads a column over the cache's sets.
        let cache_lines = (slots * size_of::<E>()).div_ceil(64) | 1;
        let lines = table.machines * if objective == Objective::Makespan { 3 } else { 2 };
        let zeros = |needed: bool| vec![Int::wrap(0); if needed { slots } else { 0 }];
        Self {
            objective,
            len: 0,
            machines: table.machines,
            stride: cache_lines * 64 / size_of::<E>(),
            cells: Aligned::new(lines * cache_lines),
            scratch: Aligned::new(table.pitch),
            isa,
            origins: zeros(true),
            tail_origins: zeros(objective == Objective::Makespan),
            prefix: zeros(true),
            late_weight: (0..slots)
                .map(|k| Int::wrap(if objective == Objective::Flowtime { k as i64 } else { 0 }))
                .collect(),
            due: zeros(objective == Objective::Tardiness),
            weights: zeros(!table.weights.is_empty()),
            total: 0,
        }
    }

    #[inline(always)]
    fn offset(&self, matrix: Matrix) -> usize {
        matrix as usize * self.machines * self.stride
    }

    #[inline(always)]
    pub fn strip(&self, matrix: Matrix, slot: usize) -> Strip<'_, E> {
        Strip::new(&self.cells.view()[self.offset(matrix) + slot..], self.stride, self.machines)
    }

    /// One slot's entries, by line.
    #[inline(always)]
    pub fn entries(&self, matrix: Matrix, slot: usize) -> impl Iterator<Item = i64> {
        let cells = &self.cells.view::<E>()[self.offset(matrix) + slot..];
        let column = Column::new(cells, self.stride, self.machines);
        (0..self.machines).map(move |line| column.get(line).get())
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
    #[inline(always)]
    pub fn copy_from<V: Lanes<E>>(
        &mut self,
        source: &Self,
        positions: Range<usize>,
        gap: Range<usize>,
    ) {
        let first = self.offset(if self.objective == Objective::Makespan {
            Matrix::Rows
        } else {
            Matrix::Times
        });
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
    pub fn rewrite_rows(
        &mut self,
        matrix: Matrix,
        table: &Table<E>,
        order: &[usize],
        gap: Range<usize>,
        changed: Range<usize>,
    ) -> Range<usize> {
        let (backward, offset) = (matches!(matrix, Matrix::Tails), self.offset(matrix));
        let kernel = RewriteRows {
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
        let taken = E::enter(self.isa, kernel);
        if backward {
            changed.end - taken..changed.end
        } else {
            changed.start..changed.start + taken
        }
    }

    /// Rebuilds the absolute times and costs at `positions`, where the `jobs` are, and before which
    /// the cost is `cost`.
    /// Gives the cost after them.
    #[inline(never)]
    pub fn accumulate(
        &mut self,
        table: &Table<E>,
        jobs: &[usize],
        positions: Range<usize>,
        mut cost: i64,
    ) -> i64 {
        let (from, count) = (positions.start, positions.len());
        let jobs = &jobs[..count];
        let last_line = self.offset(Matrix::Rows) + (self.machines - 1) * self.stride;
        let steps = &self.cells.view::<E>()[last_line + from + 1..][..count];
        let (mut end, mut late_weight) = (self.completion(from), self.late_weight[from].get());
        let ends = self.origins[from + 2..][..count].iter_mut().zip(steps).map(|(stored, step)| {
            end += step.get();
            *stored = Int::wrap(end);
            end
        });
        let prefixes = &mut self.prefix[from + 1..][..count];
        match self.objective {
            Objective::Makespan => {
                ends.for_each(drop);
                return end;
            }
            Objective::Tardiness if !self.weights.is_empty() => {
                let (dates, weights) =
                    (&mut self.due[from..][..count], &mut self.weights[from..][..count]);
                let counts = &mut self.late_weight[from + 1..][..count];
                for (k, end) in (0..count).zip(ends) {
                    (dates[k], weights[k]) = (table.due[jobs[k]], table.weights[jobs[k]]);
                    let weight_if_late = weights[k].get() * i64::from(end >= dates[k].get());
                    cost += weight_if_late * (end - dates[k].get());
                    late_weight += weight_if_late;
                    (prefixes[k], counts[k]) = (Int::wrap(cost), Int::wrap(late_weight));
                }
            }
            Objective::Tardiness => {
                let dates = &mut self.due[from..][..count];
                let counts = &mut self.late_weight[from + 1..][..count];
                for (k, end) in (0..count).zip(ends) {
                    dates[k] = table.due[jobs[k]];
                    cost += (end - dates[k].get()).max(0);
                    late_weight += i64::from(end > dates[k].get());
                    (prefixes[k], counts[k]) = (Int::wrap(cost), Int::wrap(late_weight));
                }
            }
            _ => {
                for (prefix, end) in prefixes.iter_mut().zip(ends) {
                    cost += end;
                    *prefix = Int::wrap(cost);
                }
            }
        }
        cost
    }

    /// Rebuilds the tails' origins at `positions`, from the one after them.
    #[inline(never)]
    pub fn accumulate_tails(&mut self, positions: Range<usize>) {
        let last_line = self.offset(Matrix::Tails) + (self.machines - 1) * self.stride;
        let steps = &self.cells.view::<E>()[last_line + 2..][positions.clone()];
        let mut tail = self.tail_origins[positions.end].get();
        for (origin, step) in self.tail_origins[positions].iter_mut().zip(steps).rev() {
            tail += step.get();
            *origin = Int::wrap(tail);
        }
    }

    /// Sets the total. Lanes that run off the end meet empty jobs, which end with the last real one.
    #[inline(never)]
    pub fn close(&mut self, table: &Table<E>, total: i64) {
        let (objective, len, end) = (self.objective, self.len, self.completion(self.len));
        self.total = total;
        self.origins[len + 2..][..OVERHANG].fill(Int::wrap(end));
        let empty_cost = if objective == Objective::Flowtime { end } else { 0 };
        for (k, prefix) in self.prefix[len + 1..][..OVERHANG].iter_mut().enumerate() {
            *prefix = Int::wrap(total.wrapping_add(empty_cost.wrapping_mul(k as i64 + 1)));
        }
        if objective == Objective::Tardiness {
            let late_weight = self.late_weight[len];
            self.due[len..][..OVERHANG].fill(table.due[table.empty_job()]);
            self.late_weight[len + 1..][..OVERHANG].fill(late_weight);
        } else if objective == Objective::Makespan {
            self.tail_origins[len..][..OVERHANG].fill(Int::wrap(0));
            self.accumulate_tails(0..len);
        }
    }

    /// By position.
    #[inline(always)]
    pub fn term(&self, term: Term) -> &[E::Wide] {
        match term {
            Term::Due => &self.due,
            Term::Weight => &self.weights,
        }
    }

    /// When the `k`-th job ends.
    #[inline(always)]
    pub fn completion(&self, k: usize) -> i64 {
        self.origins[k + 1].get()
    }
}
