//! The diagonals of a sequence, and those of the sequence less one job.

use std::{marker::PhantomData, ops::Range};

use super::{
    diagonals::{RowList, write_list},
    request::Request,
    shape::Recurrence,
    table::WavefrontTable,
};
use crate::kernel::{
    memory::Reserved,
    simd::{Aligned, Element, TilePair},
};

#[derive(Clone)]
pub struct Sequence {
    jobs: RowList,
    /// By position. Empty if the table's are.
    release_dates: Reserved<u32>,
    /// `changes` has a row of setups for each boundary. Without any, `setups` stays all zeros.
    families: RowList,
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
    pub families: &'a RowList,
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
        table.shape.make_room(&mut sequence.times, pairs);
        if table.form == Recurrence::General {
            table.shape.make_room(&mut sequence.setups, pairs);
        }
        sequence
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.jobs.entries().len()
    }

    /// Becomes `jobs`. Outside the positions `changed`, counted from either end, they are as before.
    #[inline(always)]
    pub fn set(&mut self, table: &WavefrontTable, jobs: &[usize], mut changed: Range<usize>) {
        let len = jobs.len();
        if len != self.len() {
            // Each direction reads the same as before until it comes to the change.
            self.written = self.written.min(changed.start.min(len - changed.end));
            self.stale.end = self.stale.end.min(self.written);
            changed.end = len;
        } else {
            for steps in [changed.clone(), len - changed.end..len - changed.start] {
                self.mark_stale(steps.start + 1..steps.end + table.groups + 1);
            }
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
            let written = std::mem::replace(&mut self.written, count);
            self.mark_stale(written..count);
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
            families: &self.families,
            times: self.times.view(),
            setups: self.setups.view(),
            release_dates: &self.release_dates,
        }
    }
}

/// Counts how far each lane is from its tile's job, which is taken out. A lane that has come to the job
/// reads a later diagonal. The count wraps to the least number at that step, so its sign tells.
#[derive(Clone, Copy)]
pub struct Removal<E, P>(P, PhantomData<E>);

impl<E: Element, P: TilePair<E>> Removal<E, P> {
    /// At step 0.
    #[inline(always)]
    pub fn new<Single: TilePair<E>>(table: &WavefrontTable, request: &Request) -> Self {
        let distances = P::by_job(
            #[inline(always)]
            |number| {
                let [low, high] = request.tiles[number];
                P::halves(E::wrap(low.distance as i64), E::wrap(high.distance as i64))
            },
        );
        let steps_before = distances.plus(P::spread(&table.lags::<Single>().0));
        Self(P::all(E::wrap(E::MAX)).minus(steps_before), PhantomData)
    }

    /// So many `steps` farther from the ends.
    #[inline(always)]
    pub fn after(self, steps: i64) -> Self {
        Self(self.0.minus(P::all(E::wrap(-steps))), PhantomData)
    }

    /// Takes `past` in the lanes that have come to the job in the last so many `steps`, and else `rest`.
    #[inline(always)]
    pub fn pick_within(self, steps: i64, past: P, rest: P) -> P {
        self.0.if_less(P::all(E::wrap(E::MAX.wrapping_add(1 + steps))), past, rest)
    }

    /// Takes `past` in the lanes that have come to the job, and else `short`.
    #[inline(always)]
    pub fn pick(self, past: P, short: P) -> P {
        self.0.if_less(P::zeroed(), past, short)
    }
}
