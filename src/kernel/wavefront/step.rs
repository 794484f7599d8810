//! One step of the recurrence, in which each lane takes a job through its group of stages.
//!
//! ```text
//! start = max(when the job left the lane before, row[0])
//! for each stage s of the group:
//!     end = start + time[s]
//!     start = max(end, row[s+1])
//!     the job leaves s at start if s blocks, and else at end
//! ```
//!
//! Tails obey the same recurrence, in reverse. `general.rs` adds setups, dates and mixed buffers.

use std::marker::PhantomData;

use crate::kernel::simd::{Element, TilePair};

/// Where lines differ in one step. The defaults are for a line with no setups or dates. A `stage` is
/// an index into a row.
pub trait Rules<E, P>: Copy {
    /// When a job leaves the `stage` that it `end`s on.
    fn departure(self, stage: usize, end: P, next_free: P) -> P;

    /// When a job that `left` the group before may enter this one.
    #[inline(always)]
    fn arrival(self, left: P) -> P {
        left
    }

    /// When a stage is free for the job, given the `entry` of the row before it.
    #[inline(always)]
    fn free(self, _stage: usize, entry: P) -> P {
        entry
    }

    /// The same for the job of the next step.
    #[inline(always)]
    fn free_for_next(self, _stage: usize, entry: P) -> P {
        entry
    }

    /// The rest of a path that leaves an inserted job, given the `entry` of the row on its other side.
    #[inline(always)]
    fn rest_of_path(self, _stage: usize, entry: P) -> P {
        entry
    }

    /// The `longest` path through an inserted job, with any that begins at its release. In the tails
    /// that comes after its `end` on the last stage.
    #[inline(always)]
    fn with_release(self, longest: P, _end: P) -> P {
        longest
    }
}

/// The rules of a line at each step of a pass. A row has `depth` pairs.
pub trait Line<E, P>: Copy {
    type Rules: Rules<E, P>;
    /// See [`least_depth`].
    const LEAST_DEPTH: usize;

    fn inwards(self, depth: usize, step: usize) -> Self::Rules;
    /// For the sequence's job and for the inserted one, against the rows of the inward `step`.
    fn outwards(self, depth: usize, step: usize) -> [Self::Rules; 2];

    /// Has the last word on the `makespans`, given the last entry of the last row.
    #[inline(always)]
    fn finish(self, _left: P, _makespans: &mut [P]) {}
}

/// A job leaves a group when the next group's first stage is free, which the same step works out. So
/// where stages may block, that stage must not be the last of its group too.
pub const fn least_depth(may_block: bool) -> usize {
    if may_block { 2 } else { 1 }
}

/// A line on which every stage blocks, or none.
#[derive(Clone, Copy)]
pub struct Plain<const BLOCKS: bool>;

impl<E: Element, P: TilePair<E>, const BLOCKS: bool> Rules<E, P> for Plain<BLOCKS> {
    #[inline(always)]
    fn departure(self, _: usize, end: P, next_free: P) -> P {
        if BLOCKS { end.later(next_free) } else { end }
    }
}

impl<E: Element, P: TilePair<E>, const BLOCKS: bool> Line<E, P> for Plain<BLOCKS> {
    type Rules = Self;
    const LEAST_DEPTH: usize = least_depth(BLOCKS);

    #[inline(always)]
    fn inwards(self, _: usize, _: usize) -> Self {
        self
    }

    #[inline(always)]
    fn outwards(self, _: usize, _: usize) -> [Self; 2] {
        [self; 2]
    }
}

/// When each lane's last job left each of its stages. At first the low tiles have heads and the high
/// tiles tails. Once `TURNED` they have changed places, and the pairs are taken from last to first.
pub struct Row<'a, E, P, const TURNED: bool> {
    entries: &'a mut [P],
    /// When that job ended on the group's last stage. A step need not wait for its departure.
    pub end: P,
    element: PhantomData<E>,
}

/// What each lane hands on to the next about the inserted job.
#[derive(Clone, Copy)]
pub struct Inserted<P> {
    /// When the job ends on the group's last stage.
    pub end: P,
    /// The longest path through the job that leaves it in this group or an earlier one.
    pub longest: P,
}

impl<'a, E: Element, P: TilePair<E>, const TURNED: bool> Row<'a, E, P, TURNED> {
    #[inline(always)]
    pub fn new(entries: &'a mut [P]) -> Self {
        let end = entries[if TURNED { 0 } else { entries.len() - 1 }];
        Self { entries, end, element: PhantomData }
    }

    /// Where the group's stage number `number` is.
    #[inline(always)]
    fn stage(&self, number: usize) -> usize {
        if TURNED { self.entries.len() - 1 - number } else { number }
    }

    #[inline(always)]
    fn last_stage(&self) -> usize {
        self.stage(self.entries.len() - 1)
    }

    /// When each lane's last job left its group.
    #[inline(always)]
    pub fn left(&self) -> P {
        self.entries[self.last_stage()]
    }

    #[inline(always)]
    fn first(&self) -> P {
        self.entries[self.stage(0)]
    }

    /// Gives each lane the value of the lane before it.
    #[inline(always)]
    fn pass_on(pair: P) -> P {
        if TURNED { pair.shift_apart() } else { pair.shift_together() }
    }

    /// When a job starts on the group's first stage, given its `end` in the group before.
    #[inline(always)]
    fn enter(&self, rules: impl Rules<E, P>, end: P) -> P {
        rules.arrival(Self::pass_on(end)).later(rules.free(self.stage(0), self.first()))
    }

    /// Takes a job over the stage `number`, which is not the last. Moves its `start` on to the next
    /// stage, and gives its departure.
    #[inline(always)]
    fn cross(&self, rules: impl Rules<E, P>, number: usize, start: &mut P, time: P) -> P {
        let next = self.stage(number + 1);
        let (end, next_free) = (start.plus(time), rules.free(next, self.entries[next]));
        *start = end.later(next_free);
        rules.departure(self.stage(number), end, next_free)
    }

    /// When a job that `end`s on the last stage leaves the group. The next group is a job behind, so
    /// `first` is the first entry of the next step's row.
    #[inline(always)]
    fn leave(&self, rules: impl Rules<E, P>, end: P, first: P) -> P {
        let free = rules.free_for_next(self.stage(0), first);
        let next_free = if TURNED { free.shift_together() } else { free.shift_apart() };
        rules.departure(self.last_stage(), end, next_free)
    }

    /// Appends each lane's next job, and tells `keep` each new entry. If this row is not to be the
    /// next step's, `next_first` is the first entry of the one that is.
    #[inline(always)]
    pub fn advance(
        &mut self,
        rules: impl Rules<E, P>,
        time: impl Fn(usize) -> P,
        next_first: Option<P>,
        mut keep: impl FnMut(usize, P),
    ) {
        let (mut start, last) = (self.enter(rules, self.end), self.last_stage());
        for number in 0..self.entries.len() - 1 {
            let stage = self.stage(number);
            self.entries[stage] = self.cross(rules, number, &mut start, time(stage));
            keep(stage, self.entries[stage]);
        }
        self.end = start.plus(time(last));
        self.entries[last] = self.leave(rules, self.end, next_first.unwrap_or(self.first()));
        keep(last, self.entries[last]);
    }

    /// [`Self::advance`], which also takes the inserted job through each group after the old row, and
    /// adds its departures to the `opposite` row.
    #[inline(always)]
    pub fn insert_and_advance(
        &mut self,
        [rules, own_rules]: [impl Rules<E, P>; 2],
        time: impl Fn(usize) -> P,
        before: Inserted<P>,
        own_times: &[P],
        opposite: impl Fn(usize) -> P,
    ) -> Inserted<P> {
        let (mut start, mut own_start) =
            (self.enter(rules, self.end), self.enter(own_rules, before.end));
        let (mut longest, last) = (Self::pass_on(before.longest), self.last_stage());
        for number in 0..self.entries.len() - 1 {
            let stage = self.stage(number);
            let departure = self.cross(own_rules, number, &mut own_start, own_times[stage]);
            longest = longest.later(departure.plus(own_rules.rest_of_path(stage, opposite(stage))));
            self.entries[stage] = self.cross(rules, number, &mut start, time(stage));
        }
        self.end = start.plus(time(last));
        self.entries[last] = self.leave(rules, self.end, self.first());
        let end = own_start.plus(own_times[last]);
        let departure = self.leave(own_rules, end, self.first());
        longest = longest.later(departure.plus(own_rules.rest_of_path(last, opposite(last))));
        Inserted { end, longest: own_rules.with_release(longest, end) }
    }
}
