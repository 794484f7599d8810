//! Appending the base's own jobs to the candidates, and comparing the two rows afterwards.
//!
//! ```text
//! delay[i] = candidate's row[i] - base's row[i]
//! ```
//!
//! The recurrence is monotone and shift-invariant. So every later job ends at least the least delay
//! later than in the base, and exactly that much once all the delays are equal: the candidate has
//! *converged*.

use super::{
    candidates::{BlockingCandidates, RowSource},
    pass_times::BaseTimes,
};
use crate::kernel::{
    scan::PASS_JOBS,
    simd::{Element, LanePositions, Lanes, Staggered, Vector, first_lanes},
};

/// The longer a candidate has not converged, the less often it is tested.
const JOBS_PER_UNTESTED_JOB: usize = 6;

/// The delays of a row, each without the difference between the two origins.
#[derive(Clone, Copy)]
pub struct Delays<V> {
    pub least: V,
    greatest: V,
    pub on_last_machine: V,
}

impl<V: Vector> Delays<V> {
    #[inline(always)]
    fn none<E: Element>() -> Self
    where
        V: Lanes<E>,
    {
        let top = V::splat(E::wrap(E::MAX));
        Self { least: top, greatest: V::splat(E::wrap(-E::MAX)), on_last_machine: top }
    }

    #[inline(always)]
    fn include(&mut self, delay: V) {
        let (least, greatest) = (self.least.min(delay), self.greatest.max(delay));
        *self = Self { least, greatest, on_last_machine: delay };
    }

    /// The lanes that have not converged.
    #[inline(always)]
    pub fn unequal(self) -> u32 {
        self.least.less(self.greatest)
    }
}

impl<E: Element, V: Lanes<E>> BlockingCandidates<'_, E, V> {
    /// Compares the row with the base's after `k` jobs.
    #[inline(always)]
    pub fn delays<P: LanePositions>(&self, k: usize) -> Delays<V> {
        let rows = self.base.rows_before(k);
        let mut delays = Delays::none();
        for (machine, entry) in self.row[..self.base.machines].iter().enumerate() {
            delays.include(entry.sub(rows.read::<V, P>(machine, 0)));
        }
        delays
    }

    /// Appends the base's `PASS_JOBS` jobs from position `k`.
    #[inline(always)]
    pub fn follow<P: LanePositions>(&mut self, k: usize) -> Delays<V> {
        let base = self.base;
        let times = base.times_from(k);
        let (rows, mut delays) = (base.rows_before(k + PASS_JOBS), Delays::none());
        self.append_to::<PASS_JOBS>(
            RowSource::Own,
            BaseTimes::<E, V, P>::new(times, None),
            #[inline(always)]
            |term, step| P::read(base.term(term), k + step),
            #[inline(always)]
            |machine, entry| delays.include(entry.sub(rows.read::<V, P>(machine, 0))),
        );
        delays
    }

    /// In one pass: starts lane `l` after `k + l` jobs, appends `job`, and then the base's
    /// `PASS_JOBS - 1` jobs from position `resume + l`. It makes a scan 1.15 times as fast.
    #[inline(always)]
    pub fn insert_and_follow(&mut self, k: usize, job: usize, resume: usize) -> Delays<V> {
        self.start_without_row::<Staggered>(k);
        let (base, table) = (self.base, self.table);
        let own = &table.times.of::<E>(job)[..base.machines];
        // `job` takes the place of the first of these times.
        let (heads, times) = (base.rows_before(k), base.times_before(resume));
        let (rows, mut delays) = (base.rows_before(resume + PASS_JOBS - 1), Delays::none());
        self.append_to::<PASS_JOBS>(
            RowSource::Base(heads),
            BaseTimes::<E, V, Staggered>::new(times, Some(own)),
            #[inline(always)]
            |term, step| match step {
                0 => V::Wide::splat(table.term(term)[job]),
                _ => V::Wide::load(&base.term(term)[resume + step - 1..]),
            },
            #[inline(always)]
            |machine, entry| delays.include(entry.sub(rows.read::<V, Staggered>(machine, 0))),
        );
        delays
    }

    /// Follows the base from `k` without comparing whole rows, and gives the position reached.
    /// It goes at least as far as `until`, or the end. It then goes on for as long as three machines
    /// show that one of `lanes` has not converged.
    #[inline(always)]
    pub fn follow_until<P: LanePositions>(
        &mut self,
        mut k: usize,
        until: usize,
        lanes: u32,
    ) -> usize {
        out_of_line!(V, {
            let (base, mut next_test) = (self.base, until);
            while k < base.sums.len {
                self.append::<PASS_JOBS>(
                    BaseTimes::<E, V, P>::new(base.times_from(k), None),
                    #[inline(always)]
                    |term, step| P::read(base.term(term), k + step),
                );
                k += PASS_JOBS;
                if k < next_test {
                    continue;
                }
                if lanes == 0
                    || lanes
                        & self.sampled_delays::<P>(k).unequal()
                        & first_lanes::<V>(self.unfinished::<P>(k))
                        == 0
                {
                    break;
                }
                next_test = k + (k - until) / JOBS_PER_UNTESTED_JOB;
            }
            k
        })
    }

    #[inline(always)]
    fn sampled_delays<P: LanePositions>(&self, k: usize) -> Delays<V> {
        let (rows, machines) = (self.base.rows_before(k), self.base.machines);
        let mut sample = Delays::none();
        for machine in [0, machines / 2, machines - 1] {
            sample.include(self.row[machine].sub(rows.read::<V, P>(machine, 0)));
        }
        sample
    }

    /// How many of the first lanes have jobs left after `k`.
    #[inline(always)]
    pub fn unfinished<P: LanePositions>(&self, k: usize) -> usize {
        let left = self.base.sums.len.saturating_sub(k);
        if P::ARE_SAME && left > 0 { V::LANES } else { left }
    }
}
