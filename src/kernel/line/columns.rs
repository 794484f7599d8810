//! A sequence as the scans read it: a track for each machine or stage, indexed by position.

use super::table::LineTable;
use crate::{
    kernel::{
        scan::{Sums, slots_for, to_lane, track_stride},
        simd::{Aligned, Element, Int, Strip},
    },
    model::Objective,
};

#[derive(Clone, Copy)]
pub enum Matrix {
    /// Those of the job at position `k`, by machine. Zeros follow the last job.
    Times,
    /// Likewise, after the job before it.
    Setups,
    /// When each stage is free before position `k`.
    Rows,
    /// For makespan: the longest path from each entry of that row to the end, as a duration.
    Tails,
}

#[derive(Clone)]
pub struct LineColumns<E: Element> {
    pub sums: Sums<E::Wide>,
    /// The job at position `k` is at `k + 1`, between empty jobs.
    pub(super) jobs: Vec<usize>,
    pub release_dates: Vec<E>,
    /// For makespan: the longest path that begins at the release date of a job from position `k` on.
    pub release_paths: Vec<E::Wide>,
    pub(super) stride: usize,
    pub(super) cells: Aligned,
    /// The first track of each matrix, and one past the last.
    first_tracks: [usize; 5],
}

impl<E: Element> LineColumns<E> {
    /// The empty sequence.
    pub fn new(table: &LineTable<E>) -> Self {
        let (instance, stages) = (&table.instance, table.stages.len());
        let slots = slots_for(instance.jobs());
        let (stride, mut cells) = (track_stride::<E>(slots), Aligned::default());
        let rows = table.tracks() * if table.setups.exist { 2 } else { 1 };
        let tracks =
            rows + stages * if table.terms.objective == Objective::Makespan { 2 } else { 1 };
        cells.grow_to::<E>(tracks * stride);
        let mut columns = Self {
            sums: Sums::new(instance.jobs(), instance.release_dates().is_some()),
            jobs: vec![table.empty_job(); slots],
            release_dates: vec![to_lane(0); slots],
            release_paths: vec![Int::wrap(0); slots],
            stride,
            cells,
            first_tracks: [0, table.tracks(), rows, rows + stages, tracks],
        };
        columns.write_column(
            Matrix::Rows,
            0,
            instance.first_row().iter().map(|&free| to_lane(free)),
        );
        columns
    }

    /// Past the last job, that is the empty one.
    #[inline(always)]
    pub fn job_at(&self, position: usize) -> usize {
        self.jobs[position + 1]
    }

    /// Before the first job, that is the empty one.
    #[inline(always)]
    pub fn job_before(&self, position: usize) -> usize {
        self.jobs[position]
    }

    #[inline(always)]
    pub(super) fn cells_of(&self, matrix: Matrix) -> std::ops::Range<usize> {
        let index = matrix as usize;
        self.first_tracks[index] * self.stride..self.first_tracks[index + 1] * self.stride
    }

    #[inline(always)]
    fn track_count(&self, matrix: Matrix) -> usize {
        self.first_tracks[matrix as usize + 1] - self.first_tracks[matrix as usize]
    }

    /// What the lanes hold in one track, by position.
    #[inline(always)]
    pub fn track(&self, matrix: Matrix, track: usize) -> &[E] {
        &self.cells.view()[self.cells_of(matrix)][track * self.stride..][..self.stride]
    }

    /// What the lanes hold in one column.
    #[inline(always)]
    pub fn column(&self, matrix: Matrix, k: usize) -> impl Iterator<Item = E> {
        let (cells, stride) = (&self.cells.view()[self.cells_of(matrix)], self.stride);
        (0..self.track_count(matrix)).map(move |track| cells[track * stride + k])
    }

    #[inline(always)]
    pub(super) fn write_column(
        &mut self,
        matrix: Matrix,
        k: usize,
        values: impl Iterator<Item = E>,
    ) {
        let (cells, tracks) = (self.cells_of(matrix), 0..self.track_count(matrix));
        let cells = &mut self.cells.view_mut()[cells];
        tracks.zip(values).for_each(|(track, value)| cells[track * self.stride + k] = value);
    }

    /// The columns of `matrix` from position `k` on.
    #[inline(always)]
    pub fn strip(&self, matrix: Matrix, k: usize) -> Strip<'_, E> {
        let (first, end) =
            (self.first_tracks[matrix as usize], self.first_tracks[matrix as usize + 1]);
        if first == end {
            // There are no setups, so every machine reads the track of zeros that ends the times.
            return Strip::new(&self.cells.view()[(first - 1) * self.stride..], 0, first);
        }
        Strip::new(&self.cells.view()[first * self.stride + k..], self.stride, end - first)
    }
}
