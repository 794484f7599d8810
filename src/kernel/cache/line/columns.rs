//! A sequence as the scans read it: one line per machine or stage, indexed by position.

use super::Table;
use crate::{
    kernel::{
        cache::{OVERHANG, Sums},
        simd::{Aligned, Element, Int, MAX_LANES, Strip},
        step::to_lane,
    },
    model::Objective,
};

#[derive(Clone, Copy)]
pub enum Matrix {
    /// Those of the job at position `k`, by machine. Zeros follow the last job.
    Times,
    /// Likewise, after the job before it.
    Setups,
    /// When each stage is free after `k` jobs.
    Rows,
    /// For makespan: the longest path from each entry of that row to the end, as a duration.
    Tails,
}

#[derive(Clone)]
pub struct Columns<E: Element> {
    pub sums: Sums<E::Wide>,
    /// The job at position `k` is at `k + 1`, between empty jobs.
    pub jobs: Vec<usize>,
    pub release_dates: Vec<E>,
    /// For makespan: the longest path that begins at the release date of a job from position `k` on.
    pub release_paths: Vec<E::Wide>,
    pub(super) stride: usize,
    pub(super) cells: Aligned,
    /// The first line of each matrix, and one past the last.
    first_lines: [usize; 5],
}

impl<E: Element> Columns<E> {
    /// The empty sequence.
    pub fn new(table: &Table<E>) -> Self {
        let (instance, stages) = (&table.instance, table.stages.len());
        let slots = instance.jobs() + 2 + OVERHANG + MAX_LANES;
        // An odd number of cache lines spreads a column over the cache's sets.
        let cache_lines = (slots * size_of::<E>()).div_ceil(64) | 1;
        let rows = table.lines() * if table.has_setups() { 2 } else { 1 };
        let lines =
            rows + stages * if table.terms.objective == Objective::Makespan { 2 } else { 1 };
        let mut columns = Self {
            sums: Sums::new(instance.jobs(), instance.release_dates().is_some()),
            jobs: vec![table.empty_job(); slots],
            release_dates: vec![to_lane(0); slots],
            release_paths: vec![Int::wrap(0); slots],
            stride: cache_lines * 64 / size_of::<E>(),
            cells: Aligned::new(lines * cache_lines),
            first_lines: [0, table.lines(), rows, rows + stages, lines],
        };
        columns.write_column(
            Matrix::Rows,
            0,
            instance.first_row().iter().map(|&free| to_lane(free)),
        );
        columns
    }

    #[inline(always)]
    pub(super) fn cells_of(&self, matrix: Matrix) -> std::ops::Range<usize> {
        let index = matrix as usize;
        self.first_lines[index] * self.stride..self.first_lines[index + 1] * self.stride
    }

    #[inline(always)]
    fn line_count(&self, matrix: Matrix) -> usize {
        self.first_lines[matrix as usize + 1] - self.first_lines[matrix as usize]
    }

    /// What the lanes hold in one column.
    #[inline(always)]
    pub fn column(&self, matrix: Matrix, k: usize) -> impl Iterator<Item = E> {
        let (cells, stride) = (&self.cells.view()[self.cells_of(matrix)], self.stride);
        (0..self.line_count(matrix)).map(move |line| cells[line * stride + k])
    }

    #[inline(always)]
    pub(super) fn write_column(
        &mut self,
        matrix: Matrix,
        k: usize,
        values: impl Iterator<Item = E>,
    ) {
        let (cells, lines) = (self.cells_of(matrix), 0..self.line_count(matrix));
        let cells = &mut self.cells.view_mut()[cells];
        lines.zip(values).for_each(|(line, value)| cells[line * self.stride + k] = value);
    }

    /// The columns of `matrix` from position `k` on.
    #[inline(always)]
    pub fn strip(&self, matrix: Matrix, k: usize) -> Strip<'_, E> {
        let (first, end) =
            (self.first_lines[matrix as usize], self.first_lines[matrix as usize + 1]);
        if first == end {
            // There are no setups, so every machine reads the line of zeros that ends the times.
            return Strip::new(&self.cells.view()[(first - 1) * self.stride..], 0, first);
        }
        Strip::new(&self.cells.view()[first * self.stride + k..], self.stride, end - first)
    }
}
