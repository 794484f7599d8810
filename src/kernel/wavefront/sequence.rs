//! The diagonals of a sequence, and those of the sequence less one job.

use std::ops::Range;

use super::{
    diagonals::{RowList, write_list},
    table::{PairBits, Recurrence, WavefrontTable},
};
use crate::kernel::{
    memory::Reserved,
    simd::{Aligned, Element, TilePair, lanes_from},
};

#[derive(Clone)]
pub struct Sequence {
    jobs: RowList,
    /// By position. Empty if the table's are.
    release_dates: Reserved<u32>,
    /// `changes` has a row of setups for each boundary. Without any, `setups` stays all zeros.
    pub families: RowList,
    changes: RowList,
    setups: Aligned,
    times: Aligned,
    /// How many diagonals of `times` and `setups` are written, and which of those are out of date.
    written: usize,
    stale: Range<usize>,
}

/// What a pass reads of a sequence.
#[derive(Clone, Copy)]
pub struct Diagonals<'a, P> {
    pub times: &'a [P],
    pub setups: &'a [P],
    pub release_dates: &'a [u32],
}

impl Sequence {
    pub fn new(table: &WavefrontTable, jobs: usize) -> Self {
        let (empty, pairs) = (table.empty_family(), table.depth * (jobs + super::PADDING));
        let mut sequence = Self {
            jobs: RowList::new(jobs, jobs as u32),
            release_dates: Reserved::new(table.release_dates.len()),
            families: RowList::new(jobs, empty),
            changes: RowList::new(jobs + 1, table.change(empty, empty)),
            setups: Aligned::default(),
            times: Aligned::default(),
            written: 0,
            stale: 0..0,
        };
        sequence.times.grow_to::<PairBits>(pairs);
        sequence.setups.grow_to::<PairBits>(if table.form == Recurrence::General {
            pairs
        } else {
            0
        });
        sequence
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.jobs.entries().len()
    }

    /// Becomes `jobs`. If those are as many as before, they differ only at the positions `changed`.
    #[inline(always)]
    pub fn set(&mut self, table: &WavefrontTable, jobs: &[usize], mut changed: Range<usize>) {
        let len = jobs.len();
        if len != self.len() {
            (changed, self.written) = (0..len, 0);
        }
        for steps in [changed.clone(), len - changed.end..len - changed.start] {
            self.mark_stale(steps.start + 1..steps.end + table.groups + 1);
        }
        let jobs = &jobs[changed.clone()];
        for (entry, &job) in self.jobs.resize(len)[changed.clone()].iter_mut().zip(jobs) {
            *entry = job as u32;
        }
        if !table.release_dates.is_empty() {
            self.release_dates.clear();
            self.release_dates
                .extend(self.jobs.entries().iter().map(|&job| table.release_dates[job as usize]));
        }
        if table.has_setups {
            for (family, &job) in self.families.resize(len)[changed.clone()].iter_mut().zip(jobs) {
                *family = table.setups.families[job];
            }
            let neighbours = self.families.front(1)[changed.start..].windows(2);
            for (change, pair) in
                self.changes.resize(len + 1)[changed.start..=changed.end].iter_mut().zip(neighbours)
            {
                *change = table.change(pair[0], pair[1]);
            }
        }
    }

    #[inline(always)]
    fn mark_stale(&mut self, steps: Range<usize>) {
        let (steps, stale) = (steps.start..steps.end.min(self.written), self.stale.clone());
        self.stale = match (steps.is_empty(), stale.is_empty()) {
            (true, _) => stale,
            (false, true) => steps,
            (false, false) => steps.start.min(stale.start)..steps.end.max(stale.end),
        };
    }

    /// At least `count` diagonals of the times, and of the setups before them. The first has zeros.
    #[inline(always)]
    pub fn diagonals<E: Element, P: TilePair<E>>(
        &mut self,
        table: &WavefrontTable,
        count: usize,
    ) -> Diagonals<'_, P> {
        if self.written < count {
            (self.written, self.stale) = (count, 0..count);
        }
        let stale = std::mem::take(&mut self.stale);
        if !stale.is_empty() {
            write_list(
                table,
                &self.jobs,
                table.times.cells(),
                stale.clone(),
                self.times.view_mut::<P>(),
            );
            if table.has_setups {
                write_list(
                    table,
                    &self.changes,
                    table.setups.cells(),
                    stale,
                    self.setups.view_mut::<P>(),
                );
            }
        }
        Diagonals {
            times: self.times.view(),
            setups: self.setups.view(),
            release_dates: &self.release_dates,
        }
    }
}

/// The entry of `dates` at `index`, if there is one, in the first lane of the low or the high tile.
#[inline(always)]
pub fn released<E: Element, P: TilePair<E>>(
    dates: &[u32],
    index: usize,
    is_high: bool,
) -> Option<P> {
    let (date, lane) = (*dates.get(index)?, if is_high { P::LANES / 2 } else { 0 });
    let mask = lanes_from::<P>(lane).sub(lanes_from(lane + 1));
    Some(mask.select(P::splat(E::wrap(date.into())), P::zeroed()))
}

/// Which lanes have come to the job that is taken out, step by step. From there on they read the
/// next diagonal.
#[derive(Clone, Copy)]
pub struct Removal<P> {
    jobs_to_go: P,
}

impl<E: Element, P: TilePair<E, Item = E>> Removal<P> {
    /// `jobs_before` is for each direction.
    #[inline(always)]
    pub fn new(table: &WavefrontTable, jobs_before: [usize; 2]) -> Self {
        let (low, high) = (E::wrap(jobs_before[0] as i64), E::wrap(jobs_before[1] as i64));
        let by_tile = lanes_from::<P>(P::LANES / 2).select(P::splat(high), P::splat(low));
        Self { jobs_to_go: by_tile.add(P::join(table.lags[0], table.lags[1])) }
    }

    /// Takes a step, and gives all ones in the lanes that have come to the job.
    #[inline(always)]
    pub fn advance(&mut self) -> P {
        let all_ones = P::splat(E::wrap(-1));
        self.jobs_to_go = self.jobs_to_go.add(all_ones).max(all_ones);
        self.jobs_to_go.min(P::zeroed())
    }
}
