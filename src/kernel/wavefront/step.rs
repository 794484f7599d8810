//! One step of the recurrence, in which each lane takes a job through its group of stages.
//!
//! ```text
//! start = max(when the job left the lane before, free[0])
//! for each stage s of the group:
//!     end = start + time[s]
//!     start = max(end, free[s+1])
//!     the job leaves s at start if s blocks, and else at end
//! ```
//!
//! `free` is a row's entry plus the setup. Tails obey the same recurrence, in reverse.

use std::marker::PhantomData;

use super::table::Recurrence;
use crate::kernel::simd::{Element, TilePair};

/// The recurrence of one `FORM`. At first the low tile has heads and the high tile tails. Once
/// `TURNED` they have changed places, and a row's pairs are taken from its last to its first.
#[derive(Clone, Copy)]
pub struct WavefrontStep<'a, E, P, const FORM: u8, const TURNED: bool> {
    /// All ones where a stage blocks. Only the general form reads it.
    blocks: &'a [P],
    element: PhantomData<E>,
}

impl<'a, E: Element, P: TilePair<E>, const FORM: u8, const TURNED: bool>
    WavefrontStep<'a, E, P, FORM, TURNED>
{
    /// `blocks` has a pair for each stage of a group.
    #[inline(always)]
    pub fn new(blocks: &'a [P]) -> Self {
        Self { blocks, element: PhantomData }
    }

    /// Where in a row the group's stage number `stage` is.
    #[inline(always)]
    fn index(self, stage: usize) -> usize {
        if TURNED { self.blocks.len() - 1 - stage } else { stage }
    }

    /// Gives each lane the value of the lane before it.
    #[inline(always)]
    fn pass_on(self, pair: P) -> P {
        if TURNED { pair.shift_apart() } else { pair.shift_together() }
    }

    /// When the lanes' jobs arrive at their groups: as they `left` the one before, or are `released`.
    #[inline(always)]
    fn arrival(self, left: P, released: Option<P>) -> P {
        match released {
            Some(released) if FORM == Recurrence::General as u8 => {
                self.pass_on(left).later(released)
            }
            _ => self.pass_on(left),
        }
    }

    #[inline(always)]
    fn plus_setup(self, pair: P, setups: &[P], index: usize) -> P {
        if FORM == Recurrence::General as u8 { pair.add(setups[index]) } else { pair }
    }

    /// When the next group's first stage is free. That group is a job behind, so `row` and `setups`
    /// are those of the next step.
    #[inline(always)]
    fn next_group_free(self, row: &[P], setups: &[P]) -> P {
        let free = self.plus_setup(row[self.index(0)], setups, self.index(0));
        if TURNED { free.shift_together() } else { free.shift_apart() }
    }

    #[inline(always)]
    fn departure(self, index: usize, end: P, next_free: P) -> P {
        if FORM == Recurrence::Unlimited as u8 {
            end
        } else if FORM == Recurrence::Blocking as u8 {
            end.later(next_free)
        } else {
            end.later(self.blocks[index].select(next_free, P::zeroed()))
        }
    }

    /// Turns `row` into that of the next step, given the setups before and after the lanes' jobs.
    /// Tells `keep` each new entry. Takes and gives the entry of each group's last stage.
    #[inline(always)]
    pub fn advance(
        self,
        row: &mut [P],
        left: P,
        released: Option<P>,
        [setups, next_setups]: [&[P]; 2],
        mut time: impl FnMut(usize) -> P,
        mut keep: impl FnMut(usize, P),
    ) -> P {
        let (first, last) = (self.index(0), self.index(self.blocks.len() - 1));
        let mut start =
            self.arrival(left, released).later(self.plus_setup(row[first], setups, first));
        for stage in 1..self.blocks.len() {
            let (own, next) = (self.index(stage - 1), self.index(stage));
            let (end, free) = (start.add(time(own)), self.plus_setup(row[next], setups, next));
            (start, row[own]) = (end.later(free), self.departure(own, end, free));
            keep(own, row[own]);
        }
        let end = start.add(time(last));
        row[last] = self.departure(last, end, self.next_group_free(row, next_setups));
        keep(last, row[last]);
        row[last]
    }

    /// [`Self::advance`], which also takes `job` through each group after the old row.
    #[inline(always)]
    pub fn advance_and_insert(
        self,
        row: &mut [P],
        carried: Carried<P>,
        released: Option<P>,
        times: &[P],
        [setups, next_setups]: [&[P]; 2],
        job: InsertedJob<P>,
    ) -> Carried<P> {
        let (first, last) = (self.index(0), self.index(self.blocks.len() - 1));
        let mut start =
            self.arrival(carried.left, released).later(self.plus_setup(row[first], setups, first));
        let mut job_start = self
            .arrival(carried.inserted_end, job.released.map(|[heads, _]| heads))
            .later(self.plus_setup(row[first], job.setups_into, first));
        let mut longest = P::zeroed();
        for stage in 1..self.blocks.len() {
            let (own, next) = (self.index(stage - 1), self.index(stage));
            let (end, free) =
                (job_start.add(job.times[own]), self.plus_setup(row[next], job.setups_into, next));
            job_start = end.later(free);
            longest = longest.later(self.path(job, own, end, free));

            let (end, free) = (start.add(times[own]), self.plus_setup(row[next], setups, next));
            (start, row[own]) = (end.later(free), self.departure(own, end, free));
        }
        let (end, inserted_end) = (start.add(times[last]), job_start.add(job.times[last]));
        row[last] = self.departure(last, end, self.next_group_free(row, next_setups));
        let free = self.next_group_free(row, job.next_setups_into);
        let mut longest = longest.later(self.path(job, last, inserted_end, free));
        if let Some([_, tails]) = job.released.filter(|_| FORM == Recurrence::General as u8) {
            longest = longest.later(inserted_end.add(tails));
        }
        Carried {
            left: row[last],
            inserted_end,
            longest: self.pass_on(carried.longest).later(longest),
        }
    }

    /// The longest path on which `job` leaves the stage at `index` for the jobs on its other side.
    #[inline(always)]
    fn path(self, job: InsertedJob<P>, index: usize, end: P, next_free: P) -> P {
        let rest = self.plus_setup(job.opposite[index], job.setups_out_of, index);
        self.departure(index, end, next_free).add(rest)
    }
}

/// What each lane hands on to the next.
#[derive(Clone, Copy)]
pub struct Carried<P> {
    /// When the sequence's job left the group.
    pub left: P,
    /// When the inserted job ends there.
    pub inserted_end: P,
    /// The longest path through the inserted job that leaves it in this group or an earlier one.
    pub longest: P,
}

/// The inserted job at one step.
#[derive(Clone, Copy)]
pub struct InsertedJob<'a, P> {
    pub times: &'a [P],
    /// Its release date, in the first group of the heads and in that of the tails.
    pub released: Option<[P; 2]>,
    pub setups_into: &'a [P],
    pub setups_out_of: &'a [P],
    pub next_setups_into: &'a [P],
    /// The row of the jobs on its other side.
    pub opposite: &'a [P],
}
