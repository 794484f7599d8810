//! The public [`Prefixes`], and how they are stored.

use std::fmt;

use bytemuck::{cast_slice, cast_slice_mut};

use super::problem::{BranchProblem, OpenJobs};
use crate::{
    kernel::simd::{Element, Int, Lanes, MAX_LANES, Width},
    model::{Error, Result},
};

/// Partial sequences that all hold the same jobs, as a [`Brancher`](super::Brancher) makes them.
#[derive(Clone)]
pub struct Prefixes {
    /// Tells apart the branchers that are no clones of each other.
    maker: u64,
    /// A bit for each of the first 64 jobs that they hold.
    first_jobs: u64,
    len: usize,
    depth: usize,
    /// That of the rows: the narrowest that the instance allows, so that a memory limit has the same
    /// effect whichever backend and width work on them.
    width: Width,
    /// The words that all rows take.
    row_words: usize,
    /// One allocation, since a tree has millions of small groups: the costs, the rows by stage, the
    /// bounds and the sequences. A vector that is loaded from the rows ends within it.
    words: Box<[i64]>,
}

impl Prefixes {
    /// Room for `len` prefixes that lack the `open` jobs.
    pub(super) fn zeroed(maker: u64, problem: &BranchProblem, open: &OpenJobs, len: usize) -> Self {
        let (stages, width, depth) =
            (problem.stages(), problem.width, problem.jobs() - open.list.len());
        let bit = |job: usize| u64::from(open.is_open.get(job) == Some(&false)) << job;
        let first_jobs = (0..problem.jobs().min(u64::BITS as usize)).map(bit).sum();
        let words_for = |cells: usize| (cells * width.bits() as usize).div_ceil(i64::BITS as usize);
        let row_words = words_for(len * stages);
        let after_rows = len + (len * depth).div_ceil(2);
        let overhang = words_for(len.next_multiple_of(MAX_LANES) - len);
        let words = vec![0; len + row_words + after_rows.max(overhang)].into();
        Self { maker, first_jobs, len, depth, width, row_words, words }
    }

    /// Fills in the prefix `index`, and gives the room for its jobs.
    #[inline]
    pub(super) fn set(
        &mut self,
        index: usize,
        (cost, bound): (i64, i64),
        row: impl Iterator<Item = i64>,
    ) -> &mut [u32] {
        let (costs, rest) = self.words.split_at_mut(self.len);
        let (rows, rest) = rest.split_at_mut(self.row_words);
        let (bounds, sequences) = rest.split_at_mut(self.len);
        (costs[index], bounds[index]) = (cost, bound);
        let cells = row.enumerate().map(|(stage, free)| (stage * self.len + index, free));
        by_width!(self.width, E => write::<E>(cast_slice_mut(rows), cells));
        &mut cast_slice_mut(sequences)[index * self.depth..][..self.depth]
    }

    /// The number of prefixes.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are none.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of jobs in each.
    #[inline]
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The cost of each.
    #[inline]
    pub fn costs(&self) -> &[i64] {
        &self.words[..self.len()]
    }

    /// For each, a value that no complete sequence which begins with it costs less than.
    #[inline]
    pub fn bounds(&self) -> &[i64] {
        &self.words[self.len() + self.row_words..][..self.len()]
    }

    /// The jobs of the prefix `index`, in order.
    ///
    /// # Errors
    /// If there is no such prefix.
    pub fn sequence(&self, index: usize) -> Result<Vec<usize>> {
        if index >= self.len() {
            return Err(Error::OutOfRange { what: "prefix", index, limit: self.len() });
        }
        Ok(self.jobs(index).iter().map(|&job| job as usize).collect())
    }

    #[inline]
    pub(super) fn jobs(&self, index: usize) -> &[u32] {
        let all: &[u32] = cast_slice(&self.words[2 * self.len() + self.row_words..]);
        &all[index * self.depth()..][..self.depth()]
    }

    /// Whether they hold `job`. There must be one.
    #[inline]
    pub(crate) fn hold(&self, job: usize) -> bool {
        match job < u64::BITS as usize {
            true => self.first_jobs >> job & 1 == 1,
            false => self.jobs(0).contains(&(job as u32)),
        }
    }

    /// The bits of the first 64 jobs, once `job` is added.
    #[inline]
    pub(super) fn first_jobs_with(&self, job: usize) -> u64 {
        self.first_jobs | 1u64.unbounded_shl(job as u32)
    }

    /// The memory that they take.
    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.words)
    }

    #[inline]
    pub(super) fn maker(&self) -> u64 {
        self.maker
    }

    /// When `stage` is free after the prefix `index`.
    #[inline]
    pub(super) fn free(&self, stage: usize, index: usize) -> i64 {
        let (rows, cell) = (&self.words[self.len..], stage * self.len + index);
        by_width!(self.width, E => cast_slice::<_, E>(rows)[cell].get())
    }

    /// Sets `row` to those of the prefixes from `first` on. Lanes past the last have no meaning.
    #[inline(always)]
    pub(super) fn load_rows<E: Element, V: Lanes<E>>(&self, first: usize, row: &mut [V]) {
        if self.width.bits() as usize != 8 * size_of::<E>() {
            return self.widen_rows::<E>(first, cast_slice_mut(row), V::LANES);
        }
        let rows: &[E] = cast_slice(&self.words[self.len..]);
        for (stage, free) in row.iter_mut().enumerate() {
            *free = V::load(&rows[stage * self.len + first..]);
        }
    }

    #[inline(never)]
    fn widen_rows<E: Element>(&self, first: usize, cells: &mut [E], lanes: usize) {
        for (stage, vector) in cells.chunks_mut(lanes).enumerate() {
            for (cell, index) in vector.iter_mut().zip(first..self.len) {
                *cell = E::wrap(self.free(stage, index));
            }
        }
    }
}

#[inline]
fn write<E: Element>(cells: &mut [E], values: impl Iterator<Item = (usize, i64)>) {
    values.for_each(|(cell, value)| cells[cell] = E::wrap(value));
}

impl fmt::Debug for Prefixes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Prefixes")
            .field("len", &self.len())
            .field("depth", &self.depth())
            .finish_non_exhaustive()
    }
}
