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

use std::ops::Range;

use super::side::Side;
use crate::{
    kernel::{
        scan::{OVERHANG, Sums, to_lane, track_stride},
        simd::{Aligned, Column, Element, Int, Lanes, MAX_LANES, Vector, double_lanes},
    },
    model::{Instance, Objective},
};

/// The near jobs are two, and one more for each so many stages.
const STAGES_PER_NEAR_JOB: usize = 3;
/// The distances between two tests for having reached the last job's tails.
const DISTANCES_PER_TEST: usize = 4;
/// Where paths do not merge, jobs further off than this many times the stages get the least tails.
const FURTHEST_PER_STAGE: usize = 4;

/// A lane holds one less than a tail, which is the bitwise complement of a time and so always fits.
#[derive(Clone, Copy)]
pub enum TailKind {
    /// The mean over the jobs from the row on, by late weight, rounded down.
    Mean,
    /// The least over the first `near` jobs.
    Near,
    /// The least over the others.
    Far,
    /// Those to the last job.
    Last,
}

/// Each table has a track for each stage, indexed by position.
#[derive(Clone)]
pub struct MeanTails<E: Element> {
    pub near: usize,
    stages: usize,
    stride: usize,
    /// The four of [`TailKind`], doubled.
    results: [Aligned; 4],
    /// This and the recent sums are stored a vector at a time.
    times: Aligned,
    /// The tails to the job at the current distance, to the row's own job and to the last job.
    current: Aligned,
    nearest: Aligned,
    last: Aligned,
    /// The weighted tails of the latest distances, summed modulo a lane's range.
    recent_sums: Aligned,
    /// The weighted excess over the last job's tails, of the distances before those. It is wide.
    excess: Aligned,
    /// How many distances' excess a lane can hold.
    distances_per_sum: usize,
    /// Each job's weight if it is late, by position.
    late: Vec<E>,
    /// The first position of each vector that has not stopped.
    open: Vec<usize>,
}

impl<E: Element> MeanTails<E> {
    pub fn new(jobs: usize, stages: usize, distances_per_sum: usize) -> Self {
        let stride = track_stride::<E>(jobs + 1 + OVERHANG + MAX_LANES);
        let table = |lanes_per_entry: usize| {
            let mut cells = Aligned::default();
            cells.grow_to::<E>(lanes_per_entry * stages * stride);
            cells
        };
        let near = 2 + stages / STAGES_PER_NEAR_JOB;
        Self {
            near,
            stages,
            stride,
            results: [table(2), table(2), table(2), table(2)],
            times: table(1),
            current: table(1),
            nearest: table(1),
            last: table(1),
            recent_sums: table(1),
            excess: table(2),
            distances_per_sum,
            late: vec![Int::wrap(0); jobs + OVERHANG + furthest(stages, near)],
            open: Vec::with_capacity(jobs + 1),
        }
    }

    /// The entries of row `k`, doubled, by stage.
    #[inline(always)]
    pub fn column(&self, tails: TailKind, k: usize) -> Column<'_, E::Wide> {
        Column::new(&self.results[tails as usize].view()[k..], self.stride, self.stages)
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
            let mut summed_from = 0;
            for distance in 0.. {
                let may_stop = distance >= self.near
                    && (distance - self.near).is_multiple_of(DISTANCES_PER_TEST);
                let is_furthest = distance >= furthest(self.stages, self.near);
                let is_sum_full = distance + 1 - summed_from == self.distances_per_sum;
                let mut kept = 0;
                for index in 0..self.open.len() {
                    let first = self.open[index];
                    self.extend::<V>(first, distance);
                    if distance == 0 || distance == self.near {
                        self.note_least::<V>(first, distance == 0);
                    }
                    let stops = is_furthest || (may_stop && self.has_merged::<V>(first));
                    if stops || is_sum_full {
                        self.widen_sums::<V>(first, summed_from..distance + 1, sums);
                    }
                    if stops {
                        self.finish::<V>(first, distance, sums);
                    } else {
                        self.open[kept] = first;
                        kept += 1;
                    }
                }
                if is_sum_full {
                    summed_from = distance + 1;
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
        let (times, current, last) =
            (self.times.view_mut::<V>(), self.current.view_mut::<V>(), self.last.view_mut::<V>());
        let (recent_sums, excess) =
            (self.recent_sums.view_mut::<V>(), self.excess.view_mut::<V::Wide>());
        self.open.clear();
        for vector in 0..=len / V::LANES {
            let first = vector * V::LANES;
            let mut own = [E::wrap(0); MAX_LANES];
            for (own, k) in own.iter_mut().zip(first..first + V::LANES) {
                *own = stored_tail(forward.completion(k.min(len)));
            }
            let (by_job, by_row) = scratch.split_at_mut(2 * pitch);
            forward.gather(
                forward.times.cells(),
                |lane| order.get(first + lane).map_or(forward.empty_job(), |&job| job),
                by_job,
            );
            mirror.gather(&mirror.rows, |lane| len.saturating_sub(first + lane), by_row);
            for stage in 0..stages {
                let cell = stage * stride + vector;
                (times[vector * stages + stage], current[cell]) = (by_job[stage], V::load(&own));
                last[cell] = by_row[stages - 1 - stage].add(V::splat(stored_tail(makespan)));
                // The last lane reads one position further.
                current[cell + 1] = V::splat(stored_tail(makespan));
                (recent_sums[vector * stages + stage], excess[cell]) = bytemuck::Zeroable::zeroed();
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
        let weights = V::load(&self.late[first + distance..]);
        let (stride, block) = (self.stride, self.block::<V>(first));
        let (times, sums) =
            (&self.times.view::<V>()[block.clone()], &mut self.recent_sums.view_mut::<V>()[block]);
        let current = &mut self.current.view_mut::<E>()[first..];
        // The blocking recurrence from the last stage to the first, on the next position's tails.
        let mut track = (self.stages - 1) * stride;
        let mut tail = V::load(&current[track + 1..]);
        for (time, sum) in times[1..].iter().zip(&mut sums[1..]).rev() {
            let tracks = &mut current[track - stride..track + V::LANES];
            tail = tail.add(*time).max(V::load(&tracks[1..]));
            tail.store(&mut tracks[stride..]);
            (*sum, track) = (sum.add(tail.mul(weights)), track - stride);
        }
        tail = tail.add(times[0]);
        tail.store(current);
        sums[0] = sums[0].add(tail.mul(weights));
    }

    /// The cells of the vector from `first`, in a table that is stored a vector at a time.
    #[inline(always)]
    fn block<V: Lanes<E>>(&self, first: usize) -> Range<usize> {
        first / V::LANES * self.stages..(first / V::LANES + 1) * self.stages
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
        let [_, near, far, doubled_last] = &mut self.results;
        let (nearest, last) = (self.nearest.view_mut::<V>(), self.last.view::<V>());
        for cell in cells {
            let tail = self.current.view::<V>()[cell];
            if is_nearest {
                nearest[cell] = tail;
            } else {
                near.view_mut()[cell] = double_lanes(tail.min(nearest[cell]));
                doubled_last.view_mut()[cell] = double_lanes(last[cell]);
                far.view_mut()[cell] = double_lanes(tail.min(last[cell]));
            }
        }
    }

    /// Moves the recent sums, which are over `distances`, into the excess.
    #[inline(always)]
    fn widen_sums<V: Lanes<E>>(
        &mut self,
        first: usize,
        distances: Range<usize>,
        sums: &Sums<E::Wide>,
    ) {
        let mut weight = [E::wrap(0); MAX_LANES];
        let wide = late_before::<E, V>(sums, first + distances.end)
            .sub(late_before::<E, V>(sums, first + distances.start));
        weight
            .iter_mut()
            .zip(wide.items())
            .for_each(|(narrow, wide)| *narrow = E::wrap(wide.get()));
        let (weight, cells) =
            (V::load(&weight), self.cells::<V>(first).zip(self.block::<V>(first)));
        let (recent, excess) =
            (self.recent_sums.view_mut::<V>(), self.excess.view_mut::<V::Wide>());
        for (cell, in_block) in cells {
            excess[cell] = excess[cell]
                .add(recent[in_block].sub(self.last.view::<V>()[cell].mul(weight)).widen());
            recent[in_block] = V::zeroed();
        }
    }

    /// Whether the first and the last stage have the last job's tails. Those between then do too.
    #[inline(always)]
    fn has_merged<V: Lanes<E>>(&self, first: usize) -> bool {
        let Self { current, last, .. } = self;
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
        let total = V::Wide::splat(sums.late_weight[sums.len]);
        let all = total.sub(late_before::<E, V>(sums, first));
        let further = total.sub(late_before::<E, V>(sums, first + distance + 1));
        let mut shares = [0.0; MAX_LANES];
        for (share, weight) in shares.iter_mut().zip(all.items()) {
            *share = 1.0 / weight.get().max(1) as f64;
        }
        let cells = self.cells::<V>(first);
        let Self { results: [mean, ..], current, last, .. } = self;
        let (mean, current) = (mean.view_mut::<V::Wide>(), current.view_mut::<V>());
        for cell in cells {
            let last = last.view::<V>()[cell];
            let least = current[cell].min(last);
            let excess =
                self.excess.view::<V::Wide>()[cell].add(least.sub(last).widen().mul(further));
            let mut quotients = [E::wrap(0); MAX_LANES];
            for (lane, quotient) in
                V::real(excess).mul(V::Real::load(&shares)).items().iter().enumerate()
            {
                quotients[lane] = E::wrap(round_down(*quotient));
            }
            (mean[cell], current[cell]) = (double_lanes(last.add(V::load(&quotients))), least);
        }
    }
}

/// The late weight before position `k + l`, in lane `l`.
#[inline(always)]
fn late_before<E: Element, V: Lanes<E>>(sums: &Sums<E::Wide>, k: usize) -> V::Wide {
    V::Wide::load(&sums.late_weight[k.min(sums.len)..])
}

/// How many jobs' weighted tails may be summed in a lane. Two tails from one entry differ by no more
/// than a row can span.
pub fn distances_per_sum<E: Element>(instance: &Instance, objective: Objective) -> usize {
    let (ready, stages) = (instance.first_row().iter(), instance.stages().len() as i128);
    let ready_span = ready.clone().max().unwrap_or(&0) - ready.min().unwrap_or(&0);
    let span = (stages * i128::from(instance.longest_time()) + i128::from(ready_span)).max(1);
    let heaviest =
        (0..instance.jobs()).map(|job| objective.weight(instance, job)).fold(1, i64::max);
    (i128::from(E::MAX) / span / i128::from(heaviest)) as usize
}

fn furthest(stages: usize, near: usize) -> usize {
    near + FURTHEST_PER_STAGE * stages
}

/// The stored tail of length 0 to a job that ends at `completion`.
#[inline(always)]
pub fn stored_tail<E: Element>(completion: i64) -> E {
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
