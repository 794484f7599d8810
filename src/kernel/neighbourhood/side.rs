//! A sequence seen from one end.
//!
//! Without setups or release dates, the tails of a sequence are the heads of its mirror image: last
//! job first, and last stage first. So one kind of walk serves for moves in both directions.

use crate::{
    kernel::{
        scan::{append_one, duration},
        simd::{Element, Int, LaneRows, Lanes, MAX_LANES, OneLane, Vector, double, undouble},
        tables::{JobTimes, by_stage},
    },
    model::Instance,
};

/// Positions and stages here count from this side's end. The numbers are doubled, to be broadcast.
#[derive(Clone)]
pub struct Side<E: Element> {
    pub is_mirrored: bool,
    pub stages: usize,
    /// The distance between rows in `times` and `rows`.
    pub pitch: usize,
    pub times: JobTimes,
    /// When each stage is free after `k` jobs, as a duration.
    pub rows: Vec<E::Wide>,
    /// The rows after up to this many jobs are right.
    valid: usize,
}

impl<E: Element> Side<E> {
    pub fn new(instance: &Instance, is_mirrored: bool) -> Self {
        let stages = instance.stages().len();
        let mut layout = by_stage(instance);
        if is_mirrored {
            layout.reverse();
        }
        let times = JobTimes::doubled::<E>(instance, &layout);
        let pitch = times.pitch;
        let mut rows = vec![Int::wrap(0); (instance.jobs() + 1) * pitch];
        if !is_mirrored {
            rows.iter_mut()
                .zip(instance.first_row())
                .for_each(|(cell, &free)| *cell = double(E::wrap(free)));
        }
        Self { is_mirrored, stages, pitch, times, rows, valid: 0 }
    }

    #[inline(always)]
    pub fn duration(stored: E::Wide) -> i64 {
        duration(undouble::<E>(stored))
    }

    /// Writes a vector for each stage: lane `l` gets row `index(l)` of `table`, which is `times` or
    /// `rows`. `out` has room for twice the pitch.
    #[inline(always)]
    pub fn gather<V: Lanes<E>>(
        &self,
        table: &[E::Wide],
        index: impl Fn(usize) -> usize,
        out: &mut [V],
    ) {
        let (width, mut starts) = (2 * self.pitch, [0; MAX_LANES]);
        starts[..V::LANES]
            .iter_mut()
            .enumerate()
            .for_each(|(lane, start)| *start = index(lane) * width);
        LaneRows::new::<V>(bytemuck::cast_slice(table), &starts, width).write_to(&mut out[..width]);
        (1..self.stages).for_each(|stage| out[stage] = out[2 * stage]);
    }

    /// Notes that only the first `count` jobs from this end are as they were.
    #[inline(always)]
    pub fn keep(&mut self, count: usize) {
        self.valid = self.valid.min(count);
    }

    #[inline(always)]
    pub fn empty_job(&self) -> usize {
        self.rows.len() / self.pitch - 1
    }

    #[inline(always)]
    pub fn job_at(&self, order: &[usize], k: usize) -> usize {
        order[if self.is_mirrored { order.len() - 1 - k } else { k }]
    }

    #[inline(always)]
    pub fn times_of(&self, job: usize) -> &[E::Wide] {
        &self.times.of(job)[..self.stages]
    }

    #[inline(always)]
    pub fn row(&self, k: usize) -> &[E::Wide] {
        &self.rows[k * self.pitch..][..self.stages]
    }

    #[inline(always)]
    pub fn completion(&self, k: usize) -> i64 {
        Self::duration(self.row(k)[self.stages - 1])
    }

    #[inline(never)]
    pub fn update(&mut self, order: &[usize]) {
        let (stages, pitch) = (self.stages, self.pitch);
        for k in self.valid..order.len() {
            let times = &self.times.of(self.job_at(order, k))[..stages];
            let (before, row) = self.rows[k * pitch..].split_at_mut(pitch);
            let (before, row) = (&before[..stages], &mut row[..stages]);
            append_one(
                true,
                stages,
                |stage| OneLane::splat(Self::duration(before[stage])),
                |stage| OneLane::splat(Self::duration(times[stage])),
                |stage, departure| row[stage] = double(E::wrap(departure.items()[0])),
            );
        }
        self.valid = order.len();
    }
}
