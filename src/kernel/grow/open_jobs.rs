//! Which jobs are worth appending to a vector of nodes: those that some lane lacks, unless the
//! guide rules them out. At 500 jobs, leaving out the others makes a level 1.7 times as fast.

use super::level::jobs_per_cell;
use crate::kernel::simd::{Element, Lanes};

#[derive(Clone)]
pub struct JobsToAppend {
    /// A bit for each job, and for each that the guide allows.
    all: Vec<u64>,
    allowed: Vec<u64>,
    /// Those that some lane lacks as well, as bits and as a list.
    listed: Vec<u64>,
    jobs: Vec<u32>,
}

impl JobsToAppend {
    pub fn new(jobs: usize) -> Self {
        let mut all = vec![u64::MAX; jobs.div_ceil(64)];
        all[(jobs - 1) / 64] >>= jobs.next_multiple_of(64) - jobs;
        Self {
            allowed: all.clone(),
            listed: all.clone(),
            all,
            jobs: vec![0; jobs.next_multiple_of(64)],
        }
    }

    /// Rules out the jobs whose score is infinite, and no others.
    #[inline(never)]
    pub fn allow(&mut self, job_scores: Option<&[f64]>) {
        self.allowed.copy_from_slice(&self.all);
        for (bits, scores) in self.allowed.iter_mut().zip(job_scores.unwrap_or(&[]).chunks(64)) {
            *bits = scores.iter().rfold(0, |bits, &it| bits << 1 | u64::from(it < f64::INFINITY));
        }
    }

    /// Lists them, given the `open` cells of the nodes' records.
    #[inline(always)]
    pub fn list<E: Element, V: Lanes<E>>(&mut self, open: &[V]) -> &[u32] {
        let per_cell = jobs_per_cell::<E>();
        self.listed.copy_from_slice(&self.allowed);
        for (index, cell) in open.iter().enumerate() {
            let any = cell.items().iter().fold(E::wrap(0), |any, it| E::wrap(any.get() | it.get()));
            let closed = !any.get() as u64 & u64::MAX >> (64 - per_cell);
            self.listed[index * per_cell / 64] &= !(closed << (index * per_cell % 64));
        }
        self.list_bits()
    }

    #[inline(never)]
    fn list_bits(&mut self) -> &[u32] {
        let mut len = 0;
        for (first_job, &(mut bits)) in (0..=u32::MAX).step_by(64).zip(&self.listed) {
            let (jobs, mut count) = (&mut self.jobs[len..][..64], 0);
            while bits != 0 {
                jobs[count % 64] = first_job + bits.trailing_zeros();
                (bits, count) = (bits & (bits - 1), count + 1);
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
