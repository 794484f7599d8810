//! Which jobs are worth appending to a vector of nodes: those that some lane lacks, unless the
//! guide rules them out.

use super::level::jobs_per_cell;
use crate::kernel::simd::{Element, Lanes};

#[derive(Clone)]
pub struct OpenJobs {
    /// A bit for each job that the guide allows.
    allowed: Vec<u64>,
    jobs: Vec<u32>,
}

impl OpenJobs {
    pub fn new(jobs: usize) -> Self {
        Self { allowed: vec![0; jobs.div_ceil(64)], jobs: vec![0; jobs.next_multiple_of(64)] }
    }

    /// Rules out the jobs whose score is infinite, and no others.
    pub fn allow(&mut self, job_scores: Option<&[f64]>) {
        self.allowed.fill(u64::MAX);
        for (bits, scores) in self.allowed.iter_mut().zip(job_scores.unwrap_or(&[]).chunks(64)) {
            *bits = scores.iter().rfold(0, |bits, &it| bits << 1 | u64::from(it < f64::INFINITY));
        }
    }

    /// Lists them, given the `open` cells of the nodes' records.
    #[inline(always)]
    pub fn list<E: Element, V: Lanes<E>>(&mut self, open: &[V]) -> &[u32] {
        let (per_cell, mut len) = (jobs_per_cell::<E>(), 0);
        for (word, (cells, allowed)) in open.chunks(64 / per_cell).zip(&self.allowed).enumerate() {
            let mut bits = 0;
            for (index, cell) in cells.iter().enumerate() {
                let any =
                    cell.items().iter().fold(E::wrap(0), |any, it| E::wrap(any.get() | it.get()));
                bits |= (any.get() as u64 & u64::MAX >> (64 - per_cell)) << (index * per_cell);
            }
            bits &= allowed;
            let count = bits.count_ones() as usize;
            for job in &mut self.jobs[len..len + count] {
                *job = word as u32 * 64 + bits.trailing_zeros();
                bits &= bits - 1;
            }
            len += count;
        }
        &self.jobs[..len]
    }
}

/// The lanes whose node lacks `job`.
#[inline(always)]
pub fn lanes_lacking<E: Element, V: Lanes<E>>(open: &[V], job: usize) -> u32 {
    let per_cell = jobs_per_cell::<E>();
    let onto_sign = V::splat(E::wrap(1 << (per_cell - 1 - job % per_cell)));
    open[job / per_cell].mul(onto_sign).less(V::zeroed())
}
