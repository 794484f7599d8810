//! Mean tails, which bound flowtime and tardiness as plain tails give a makespan.
//!
//! The *tail* from entry i of row k to a later job is the longest path to that job's completion.
//! Each is stored less that completion. So if a candidate has `row` in the place of the base's row k,
//!
//! ```text
//! delay of that job = max over i of (row[i] + tail[i])
//! ```
//!
//! A sum of maxima is at least the maximum of the sums, so the same formula on the mean of the tails
//! bounds the mean delay. On the least of some tails, it bounds each of those jobs' delays.
//!
//! ```text
//! lane l is row k + l, and starts with its tails to the job just before it
//! for distance = 0, 1, ...:
//!     tails to the job at that distance = prepend(the job at the row, the next row's tails)
//!     add them to the sums
//!     stop once they are the tails to the last job, as those to all further jobs then are
//! ```
//!
//! Paths to different jobs cannot cross without meeting. It follows that, as the job goes further
//! off, a stored tail first rises and then falls. So its least over a stretch of jobs is at one end.

use super::Side;
use crate::kernel::{
    cache::{OVERHANG, Sums},
    simd::{Aligned, Element, Int, LaneRows, Lanes, MAX_LANES, Strip, Vector},
    step::to_lane,
};

/// The distances between two tests for having reached the last job's tails.
const DISTANCES_PER_TEST: usize = 4;
/// Where paths do not merge, jobs further off than this many times the stages get the least tails.
const FURTHEST_PER_STAGE: usize = 4;

/// A lane holds one less than a tail, which is the bitwise complement of a time and so always fits.
#[derive(Clone, Copy)]
pub enum Tails {
    /// The mean over the jobs from the row on, by late weight, rounded down.
    Mean,
    /// The least over the first `near` jobs.
    Near,
    /// The least over the others.
    Far,
}

const TABLES: usize = 6;

/// Each table has a line for each stage, indexed by position.
#[derive(Clone)]
pub struct MeanTails<E: Element> {
    pub near: usize,
    stages: usize,
    stride: usize,
    /// The three of [`Tails`], then the times, the tails at the current distance, and the last job's.
    tables: [Aligned; TABLES],
    weighted_sums: Aligned,
    /// Each job's weight if it is late, by position.
    late: Vec<E::Wide>,
    /// The first position of each vector that has not stopped.
    open: Vec<usize>,
}

impl<E: Element> MeanTails<E> {
    pub fn new(jobs: usize, stages: usize) -> Self {
        // An odd number of cache lines spreads a column over the cache's sets.
        let cache_lines = ((jobs + 1 + OVERHANG + MAX_LANES) * size_of::<E>()).div_ceil(64) | 1;
        let near = 2 + stages / 3;
        Self {
            near,
            stages,
            stride: cache_lines * 64 / size_of::<E>(),
            tables: std::array::from_fn(|_| Aligned::new(stages * cache_lines)),
            weighted_sums: Aligned::new(2 * stages * cache_lines),
            late: vec![Int::wrap(0); jobs + OVERHANG + furthest(stages, near)],
            open: Vec::with_capacity(jobs + 1),
        }
    }

    #[inline(always)]
    pub fn strip(&self, tails: Tails, k: usize) -> Strip<'_, E> {
        Strip::new(&self.tables[tails as usize].view()[k..], self.stride, self.stages)
    }

    /// A line for each stage.
    #[inline(always)]
    pub fn lines(&self, tails: Tails) -> std::slice::ChunksExact<'_, E> {
        self.tables[tails as usize].view().chunks_exact(self.stride)
    }

    /// `sides` and `sums` are up to date with `order`.
    #[inline(always)]
    pub fn build<V: Lanes<E>>(
        &mut self,
        order: &[usize],
        sides: &[Side<E>; 2],
        sums: &Sums<E::Wide>,
        scratch: &mut [V],
    ) {
        out_of_line!(V, {
            self.start::<V>(order, sides, sums, scratch);
            for distance in 0.. {
                let may_stop =
                    distance >= self.near && (distance - self.near) % DISTANCES_PER_TEST == 0;
                let is_furthest = distance >= furthest(self.stages, self.near);
                let mut kept = 0;
                for index in 0..self.open.len() {
                    let first = self.open[index];
                    self.extend::<V>(first, distance);
                    if distance == 0 || distance == self.near {
                        self.note_least::<V>(first, distance == 0);
                    }
                    if is_furthest || (may_stop && self.has_merged::<V>(first)) {
                        self.finish::<V>(first, distance, sums);
                    } else {
                        self.open[kept] = first;
                        kept += 1;
                    }
                }
                self.open.truncate(kept);
                if kept == 0 {
                    return;
                }
            }
        })
    }

    #[inline(always)]
    fn start<V: Lanes<E>>(
        &mut self,
        order: &[usize],
        sides: &[Side<E>; 2],
        sums: &Sums<E::Wide>,
        scratch: &mut [V],
    ) {
        let ([forward, mirror], len, stages) = (sides, order.len(), self.stages);
        let (pitch, makespan, stride) =
            (forward.pitch, forward.completion(len), self.stride / V::LANES);
        let empty_job = (forward.times.len() - OVERHANG) / pitch - 1;
        let [.., times, current, last] = &mut self.tables;
        let (times, current, last) =
            (times.view_mut::<V>(), current.view_mut::<V>(), last.view_mut::<V>());
        let weighted_sums = self.weighted_sums.view_mut::<V::Wide>();
        self.open.clear();
        for vector in 0..=len / V::LANES {
            let first = vector * V::LANES;
            let [mut jobs, mut rows] = [[0; MAX_LANES]; 2];
            let mut own = [E::wrap(0); MAX_LANES];
            for (lane, k) in (first..first + V::LANES).enumerate() {
                jobs[lane] = pitch * order.get(k).map_or(empty_job, |&job| job);
                rows[lane] = pitch * len.saturating_sub(k);
                own[lane] = complement(forward.completion(k.min(len)));
            }
            let (by_job, by_row) = scratch[..2 * pitch].split_at_mut(pitch);
            LaneRows::new::<V>(&forward.times, &jobs, pitch).write_to(by_job);
            LaneRows::new::<V>(&mirror.rows, &rows, pitch).write_to(by_row);
            for stage in 0..stages {
                let cell = stage * stride + vector;
                (times[cell], current[cell]) = (by_job[stage], V::load(&own));
                last[cell] = by_row[stages - 1 - stage].add(V::splat(complement(makespan)));
                // The last lane reads one position further.
                current[cell + 1] = V::splat(complement(makespan));
                weighted_sums[cell] = bytemuck::Zeroable::zeroed();
            }
            self.open.push(first);
        }
        for (late, pair) in self.late.iter_mut().zip(sums.late_weight[..=len].windows(2)) {
            *late = Int::wrap(pair[1].get() - pair[0].get());
        }
        self.late[len..][..OVERHANG + furthest(stages, self.near)].fill(Int::wrap(0));
    }

    /// Takes the vector of rows from `first` one job further.
    #[inline(always)]
    fn extend<V: Lanes<E>>(&mut self, first: usize, distance: usize) {
        let weights = V::Wide::load(&self.late[first + distance..]);
        let [.., times, current, _] = &mut self.tables;
        let (stride, vector) = (self.stride, first / V::LANES);
        let mut lines = current.view_mut::<E>().chunks_exact_mut(stride).rev();
        let times = times.view::<V>().chunks_exact(stride / V::LANES).rev();
        let sums = self.weighted_sums.view_mut::<V::Wide>().chunks_exact_mut(stride / V::LANES);
        let Some(mut line) = lines.next() else { return };
        // The blocking recurrence from the last stage to the first, on the next position's tails.
        let mut tail = V::load(&line[first + 1..]);
        for (times, sums) in times.zip(sums.rev()) {
            tail = tail.add(times[vector]);
            let earlier_stage = lines.next();
            if let Some(earlier) = &earlier_stage {
                tail = tail.max(V::load(&earlier[first + 1..]));
            }
            tail.store(&mut line[first..]);
            sums[vector] = sums[vector].add(tail.widen().mul(weights));
            line = earlier_stage.unwrap_or(line);
        }
    }

    /// The cells of the vector from `first`, in a table viewed as vectors.
    #[inline(always)]
    fn cells<V: Lanes<E>>(&self, first: usize) -> impl Iterator<Item = usize> + use<E, V> {
        let stride = self.stride;
        (0..self.stages).map(move |stage| (stage * stride + first) / V::LANES)
    }

    #[inline(always)]
    fn note_least<V: Lanes<E>>(&mut self, first: usize, is_nearest: bool) {
        let cells = self.cells::<V>(first);
        let [_, near, far, _, current, last] = &mut self.tables;
        let (near, far) = (near.view_mut::<V>(), far.view_mut::<V>());
        for cell in cells {
            let tail = current.view::<V>()[cell];
            near[cell] = if is_nearest { tail } else { tail.min(near[cell]) };
            far[cell] = tail.min(last.view::<V>()[cell]);
        }
    }

    /// Whether the first and the last stage have the last job's tails. Those between then do too.
    #[inline(always)]
    fn has_merged<V: Lanes<E>>(&self, first: usize) -> bool {
        let [.., current, last] = &self.tables;
        let mut unequal = 0;
        for cell in [first, (self.stages - 1) * self.stride + first] {
            let (own, other) =
                (current.view::<V>()[cell / V::LANES], last.view::<V>()[cell / V::LANES]);
            unequal |= own.less(other) | other.less(own);
        }
        unequal == 0
    }

    /// Gives the jobs past `distance` their least tails, and takes the means.
    #[inline(always)]
    fn finish<V: Lanes<E>>(&mut self, first: usize, distance: usize, sums: &Sums<E::Wide>) {
        let late_before = |k: usize| V::Wide::load(&sums.late_weight[k.min(sums.len)..]);
        let summed = late_before(first + distance + 1).sub(late_before(first));
        let all = V::Wide::splat(sums.late_weight[sums.len]).sub(late_before(first));
        let mut shares = [0.0; MAX_LANES];
        for (share, weight) in shares.iter_mut().zip(all.items()) {
            *share = 1.0 / weight.get().max(1) as f64;
        }
        let cells = self.cells::<V>(first);
        let [mean, _, _, _, current, last] = &mut self.tables;
        let (mean, current) = (mean.view_mut::<V>(), current.view_mut::<V>());
        for cell in cells {
            let least = current[cell].min(last.view::<V>()[cell]);
            let excess = self.weighted_sums.view::<V::Wide>()[cell].sub(least.widen().mul(summed));
            let mut quotients = [E::wrap(0); MAX_LANES];
            for (lane, quotient) in
                V::real(excess).mul(V::Real::load(&shares)).items().iter().enumerate()
            {
                quotients[lane] = E::wrap(round_down(*quotient));
            }
            (mean[cell], current[cell]) = (least.add(V::load(&quotients)), least);
        }
    }
}

fn furthest(stages: usize, near: usize) -> usize {
    near + FURTHEST_PER_STAGE * stages
}

/// The stored tail of length 0 to a job that ends at `completion`.
#[inline(always)]
fn complement<E: Element>(completion: i64) -> E {
    E::wrap(!to_lane::<E>(completion).get())
}

/// A whole number that is at most the true value of `quotient`, which has rounding errors.
/// Unlike `floor` and `as`, this vectorises on every backend.
#[inline(always)]
fn round_down(quotient: f64) -> i64 {
    /// Adding this leaves the nearest whole number in the low bits.
    const ROUNDER: f64 = (3u64 << 51) as f64;
    const RELATIVE_ERROR: f64 = 1e-12;
    let safe = quotient - quotient.abs() * RELATIVE_ERROR;
    let nearest = safe + ROUNDER;
    nearest.to_bits() as i64 - ROUNDER.to_bits() as i64 - i64::from(nearest - ROUNDER > safe)
}
