//! Plain scalar code for one sequence, run on a vector of sequences.
//!
//! Each lane stores its own jobs by position, so nothing is gathered. Empty jobs follow the last.
//! They cost nothing, and a job that is inserted among them costs no less than before them, so the
//! sequences may differ in length.

use std::{cell::Cell, marker::PhantomData};

use crate::kernel::{
    scan::{append_one, to_lane, widen_time},
    simd::{Element, Int, Lanes, Vector, where_less},
};

#[derive(Clone, Copy)]
pub struct Shape {
    pub stages: usize,
    pub blocks: bool,
    pub is_makespan: bool,
}

impl Shape {
    /// A job's times, and for a sum its due date and weight.
    #[inline(always)]
    pub fn columns(self) -> usize {
        self.stages + if self.is_makespan { 0 } else { 2 }
    }

    /// Two rows, and for makespan the tails.
    pub fn scratch_vectors(self, jobs: usize) -> usize {
        self.stages * (2 + if self.is_makespan { jobs + 1 } else { 0 })
    }
}

pub struct LaneGroup<'a, E, V> {
    shape: Shape,
    /// By position and column.
    jobs: &'a mut [V],
    scratch: &'a [Cell<V>],
    element: PhantomData<E>,
}

impl<'a, E: Element, V: Lanes<E>> LaneGroup<'a, E, V> {
    #[inline(always)]
    pub fn new(shape: Shape, jobs: &'a mut [V], scratch: &'a mut [V]) -> Self {
        Self {
            shape,
            jobs,
            scratch: Cell::from_mut(scratch).as_slice_of_cells(),
            element: PhantomData,
        }
    }

    #[inline(always)]
    pub fn set(&mut self, position: usize, row: &[V]) {
        let columns = self.shape.columns();
        self.jobs[position * columns..][..columns].copy_from_slice(&row[..columns]);
    }

    #[inline(always)]
    fn job(&self, position: usize) -> &[V] {
        &self.jobs[position * self.shape.columns()..][..self.shape.columns()]
    }

    #[inline(always)]
    fn row(&self, index: usize) -> &'a [Cell<V>] {
        &self.scratch[index * self.shape.stages..][..self.shape.stages]
    }

    #[inline(always)]
    fn empty_row(&self, index: usize) -> &'a [Cell<V>] {
        self.row(index).iter().for_each(|entry| entry.set(V::splat(to_lane(0))));
        self.row(index)
    }

    /// Writes to `after` the row that `job` makes of `before`, and gives its completion.
    #[inline(always)]
    fn append(&self, before: &[Cell<V>], job: &[V], after: &[Cell<V>]) -> V {
        let (job, after) = (&job[..before.len()], &after[..before.len()]);
        append_one(
            self.shape.blocks,
            before.len(),
            #[inline(always)]
            |stage| before[stage].get(),
            #[inline(always)]
            |stage| job[stage],
            #[inline(always)]
            |stage, departure| after[stage].set(departure),
        )
    }

    /// What `job` adds to a sum if it has this `end`.
    #[inline(always)]
    fn term(&self, job: &[V], end: V) -> V::Wide {
        let (due, weight) = (job[self.shape.stages], job[self.shape.stages + 1]);
        end.max(due).widen().sub(due.widen()).mul(weight.widen())
    }

    /// The cost of the first `len` positions.
    #[inline(always)]
    pub fn costs(&self, len: usize) -> V::Wide {
        let (row, mut cost) = (self.empty_row(0), V::Wide::splat(Int::wrap(0)));
        for job in (0..len).map(|position| self.job(position)) {
            let end = self.append(row, job, row);
            cost = if self.shape.is_makespan {
                widen_time::<E, V>(end)
            } else {
                cost.add(self.term(job, end))
            };
        }
        cost
    }

    /// Closes up each lane over its position in `from`. No such lane has more than `others` jobs left.
    #[inline(always)]
    pub fn take_out(&mut self, from: V, others: usize) {
        let columns = self.shape.columns();
        for position in 0..others + 1 {
            let stays = where_less(V::splat(E::wrap(position as i64)), from);
            let (own, next) = self.jobs[position * columns..][..2 * columns].split_at_mut(columns);
            for (own, next) in own.iter_mut().zip(next) {
                *own = stays.select(*own, *next);
            }
        }
    }

    /// Opens each lane at its position in `to`, for `job`.
    #[inline(always)]
    pub fn put_in(&mut self, job: &[V], to: V, others: usize) {
        let (columns, jobs) = (self.shape.columns(), Cell::from_mut(self.jobs).as_slice_of_cells());
        for position in (0..others + 1).rev() {
            let here = V::splat(E::wrap(position as i64));
            let (stays, is_pushed) = (where_less(here, to), where_less(to, here));
            let own = &jobs[position * columns..][..columns];
            let previous = &jobs[position.saturating_sub(1) * columns..][..columns];
            for ((own, previous), &new) in own.iter().zip(previous).zip(job) {
                own.set(stays.select(own.get(), is_pushed.select(previous.get(), new)));
            }
        }
    }

    /// The earliest best target for `job` among `others` jobs in each lane, and the cost there.
    #[inline(always)]
    pub fn best_targets(&self, job: &[V], others: usize) -> (V::Wide, V::Wide) {
        if self.shape.is_makespan {
            self.write_tails(others);
        }
        let (heads, zero) = (self.empty_row(0), V::Wide::splat(Int::wrap(0)));
        let (mut prefix_cost, mut best, mut least) =
            (zero, zero, V::Wide::splat(Int::wrap(E::Wide::MAX)));
        for target in 0..others + 1 {
            let cost = match self.shape.is_makespan {
                true => self.makespan(heads, job, self.row(2 + target)),
                false => prefix_cost.add(self.suffix_cost(heads, job, target, others)),
            };
            best = where_less(cost, least).select(V::Wide::splat(Int::wrap(target as i64)), best);
            least = least.min(cost);
            let end = self.append(heads, self.job(target), heads);
            if !self.shape.is_makespan {
                prefix_cost = prefix_cost.add(self.term(self.job(target), end));
            }
        }
        (best, least)
    }

    #[inline(always)]
    fn write_tails(&self, others: usize) {
        let (stages, mut after) = (self.shape.stages, self.empty_row(2 + others));
        for position in (0..others).rev() {
            let (job, tails) = (&self.job(position)[..stages], self.row(2 + position));
            append_one(
                self.shape.blocks,
                stages,
                #[inline(always)]
                |stage| after[stages - 1 - stage].get(),
                #[inline(always)]
                |stage| job[stages - 1 - stage],
                #[inline(always)]
                |stage, tail| tails[stages - 1 - stage].set(tail),
            );
            after = tails;
        }
    }

    #[inline(always)]
    fn makespan(&self, heads: &[Cell<V>], job: &[V], tails: &[Cell<V>]) -> V::Wide {
        let (job, tails, zero) = (&job[..heads.len()], &tails[..heads.len()], V::splat(to_lane(0)));
        let mut longest = zero;
        append_one(
            self.shape.blocks,
            heads.len(),
            #[inline(always)]
            |stage| heads[stage].get(),
            #[inline(always)]
            |stage| job[stage],
            #[inline(always)]
            |stage, departure| longest = longest.max(departure.add(tails[stage].get().sub(zero))),
        );
        widen_time::<E, V>(longest)
    }

    /// The terms of `job` after `heads`, and of the jobs from `target` on after it.
    #[inline(always)]
    fn suffix_cost(&self, heads: &[Cell<V>], job: &[V], target: usize, others: usize) -> V::Wide {
        let row = self.row(1);
        let mut cost = self.term(job, self.append(heads, job, row));
        for job in (target..others).map(|position| self.job(position)) {
            cost = cost.add(self.term(job, self.append(row, job, row)));
        }
        cost
    }
}
