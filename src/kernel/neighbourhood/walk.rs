//! Walking the base from one side with a group of moves.
//!
//! ```text
//! each lane starts with the base's row just before its own jobs
//! at each position:
//!     the lanes that are past their own jobs append the base's job
//!     so each of those has the row in front of a target, in the sequence without its jobs
//! ```

use std::{cell::Cell, ops::Range};

use super::{group::MoveGroup, side::Side};
use crate::kernel::{
    scan::{append_one, to_lane},
    simd::{Element, Lanes, MAX_LANES, broadcast, inlined, where_less},
};

/// The steps between two tests for convergence.
const STEPS_PER_TEST: usize = 8;

pub struct Walk<'a, E: Element, V> {
    side: &'a Side<E>,
    order: &'a [usize],
    /// The numbers of base jobs, counting a lane's own, after which the walk has targets.
    pub stops: Range<usize>,
    /// Where each lane's own jobs end.
    hole_ends: V,
    last_hole_end: usize,
    is_from_outside: bool,
    /// The base jobs passed so far.
    passed: usize,
    pub row: &'a [Cell<V>],
    /// The row after some of the inserted jobs.
    inserted_row: &'a [Cell<V>],
    /// For each inserted job, a vector for each stage.
    own_times: &'a mut [V],
}

impl<'a, E: Element, V: Lanes<E>> Walk<'a, E, V> {
    /// Leaves the rows and the inserted jobs' times to be set.
    #[inline(always)]
    pub fn new(side: &'a Side<E>, group: &MoveGroup<'a>, scratch: &'a mut [V]) -> Self {
        let (rows, own_times) = scratch.split_at_mut(2 * side.pitch);
        let (row, inserted_row) = Cell::from_mut(rows).as_slice_of_cells().split_at(side.pitch);
        let mut hole_ends = [E::wrap(0); MAX_LANES];
        for (lane, end) in hole_ends[..V::LANES].iter_mut().enumerate() {
            *end = E::wrap(group.hole_from(side, lane).end as i64);
        }
        let first_hole_end = group.hole_from(side, if side.is_mirrored { V::LANES } else { 0 }).end;
        let (len, targets) = (group.order.len(), &group.targets);
        let stops = match side.is_mirrored {
            true => len + 1 - targets.end..len + 1 - targets.start,
            false => targets.start + group.size..targets.end + group.size,
        };
        Self {
            side,
            order: group.order,
            stops: stops.start.max(first_hole_end + usize::from(group.size > 0))..stops.end,
            hole_ends: V::load(&hole_ends),
            last_hole_end: group.hole_from(side, if side.is_mirrored { 0 } else { V::LANES }).end,
            is_from_outside: group.size == 0,
            passed: first_hole_end,
            row: &row[..side.stages],
            inserted_row: &inserted_row[..side.stages],
            own_times,
        }
    }

    /// Starts each lane from the side's row before its own jobs.
    #[inline(always)]
    pub fn start_from_base(&mut self, group: &MoveGroup) {
        let side = self.side;
        side.gather(&side.rows, |lane| group.hole_from(side, lane).start, self.own_times);
        for (entry, row) in self.row.iter().zip(&*self.own_times) {
            entry.set(row.add(V::splat(to_lane(0))));
        }
    }

    /// Fetches the inserted jobs' times, in the order of jobs and stages that `side` has.
    #[inline(always)]
    pub fn fetch_own_times(&mut self, side: &Side<E>, group: &MoveGroup) {
        let count = group.inserted();
        for index in 0..count {
            let offset = if side.is_mirrored { count - 1 - index } else { index };
            side.gather(
                side.times.cells(),
                |lane| group.job(lane, offset),
                &mut self.own_times[index * side.pitch..],
            );
        }
    }

    /// Passes base jobs until it has passed `stop`. Tells `ended` each position, the completions,
    /// and the mask of the lanes that left that job out. Gives the lanes that have a target here.
    #[inline(always)]
    pub fn advance_to(&mut self, stop: usize, mut ended: impl FnMut(usize, V, V)) -> u32 {
        let row = self.row;
        for k in self.passed..stop {
            let times = &self.side.times_of(self.side.job_at(self.order, k))[..row.len()];
            let left_out = where_less(V::splat(E::wrap(k as i64)), self.hole_ends);
            let end = append_one(
                true,
                row.len(),
                #[inline(always)]
                |stage| row[stage].get(),
                #[inline(always)]
                |stage| broadcast(times[stage]),
                #[inline(always)]
                |stage, free| row[stage].set(left_out.select(row[stage].get(), free)),
            );
            ended(k, end, left_out);
        }
        self.passed = stop;
        let passed = V::splat(E::wrap(self.passed as i64));
        if self.is_from_outside { u32::MAX } else { self.hole_ends.less(passed) }
    }

    /// If each of `lanes` has the side's own row plus a constant, those constants. It looks only now
    /// and then. At 500 jobs, using them makes a neighbourhood 1.15 times as fast.
    #[inline(always)]
    pub fn converged(&self, lanes: u32) -> Option<V> {
        if self.passed < self.last_hole_end + self.row.len()
            || !self.passed.is_multiple_of(STEPS_PER_TEST)
        {
            return None;
        }
        let base = &self.side.row(self.passed)[..self.row.len()];
        let (first, mut unequal) = (self.row[0].get().sub(broadcast(base[0])), 0);
        for (entry, &base) in self.row.iter().zip(base) {
            let difference = entry.get().sub(broadcast(base));
            unequal |= difference.less(first) | first.less(difference);
        }
        (unequal & lanes == 0).then_some(first)
    }

    /// The times of the inserted job at `offset`.
    #[inline(always)]
    fn own_times(&self, offset: usize) -> &[V] {
        &self.own_times[offset * self.side.pitch..][..self.row.len()]
    }

    /// Appends the inserted job at `offset` to `row`, into `inserted_row`. Gives its completions.
    #[inline(always)]
    fn insert(&self, row: &[Cell<V>], offset: usize) -> V {
        let (times, out) = (&self.own_times(offset)[..row.len()], &self.inserted_row[..row.len()]);
        append_one(
            true,
            row.len(),
            #[inline(always)]
            |stage| row[stage].get(),
            #[inline(always)]
            |stage| times[stage],
            #[inline(always)]
            |stage, free| out[stage].set(free),
        )
    }

    /// Appends `count` inserted jobs to the base's row `heads`, as `longest_path` does to the lanes'.
    /// Tells `leave` each stage and its last entry.
    #[inline(always)]
    pub fn insert_after(
        &self,
        heads: &[E::Wide],
        count: usize,
        mut ended: impl FnMut(usize, V),
        leave: impl FnMut(usize, V),
    ) {
        let (stages, times) = (self.row.len(), self.own_times(count - 1));
        let (heads, row) = (&heads[..stages], &self.inserted_row[..stages]);
        let time = inlined(
            #[inline(always)]
            |stage: usize| times[stage],
        );
        if count == 1 {
            let head = inlined(
                #[inline(always)]
                |stage: usize| broadcast(heads[stage]),
            );
            return ended(0, append_one(true, stages, head, time, leave));
        }
        for (entry, &head) in row.iter().zip(heads) {
            entry.set(broadcast(head));
        }
        for offset in 0..count - 1 {
            ended(offset, self.insert(row, offset));
        }
        ended(
            count - 1,
            append_one(
                true,
                stages,
                #[inline(always)]
                |stage| row[stage].get(),
                time,
                leave,
            ),
        );
    }

    /// Appends all `count` inserted jobs to the lanes' rows, and tells `ended` each one's offset and
    /// completions. Gives the greatest sum of an entry after them and its `tail`.
    #[inline(always)]
    pub fn longest_path(
        &self,
        count: usize,
        tail: impl Fn(usize) -> V,
        mut ended: impl FnMut(usize, V),
    ) -> V {
        let mut row = self.row;
        for offset in 0..count - 1 {
            ended(offset, self.insert(row, offset));
            row = self.inserted_row;
        }
        let (row, times) = (&row[..self.row.len()], self.own_times(count - 1));
        let mut longest = V::splat(E::wrap(-E::MAX - 1));
        let end = append_one(
            true,
            row.len(),
            #[inline(always)]
            |stage| row[stage].get(),
            #[inline(always)]
            |stage| times[stage],
            #[inline(always)]
            |stage, free| longest = longest.max(free.add(tail(stage))),
        );
        ended(count - 1, end);
        longest
    }
}
