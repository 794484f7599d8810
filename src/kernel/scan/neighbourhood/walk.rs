//! Walking the base from one side with a group of moves.
//!
//! ```text
//! each lane starts with the base's row just before its own jobs
//! at each position:
//!     the lanes that are past their own jobs append the base's job
//!     so each of those has the row in front of a target, in the sequence without its jobs
//! ```

use std::{cell::Cell, ops::Range};

use super::Group;
use crate::kernel::{
    cache::neighbourhood::Side,
    simd::{Element, LaneRows, Lanes, MAX_LANES, where_less},
    step::{append_one, to_lane},
};

pub struct Walk<'a, E, V> {
    side: &'a Side<E>,
    order: &'a [usize],
    /// The numbers of base jobs, counting a lane's own, after which the walk has targets.
    pub stops: Range<usize>,
    /// Where each lane's own jobs end.
    hole_ends: V,
    is_from_outside: bool,
    /// The base jobs passed so far.
    passed: usize,
    pub row: &'a [Cell<V>],
    /// The row after some of the inserted jobs.
    pub inserted_row: &'a [Cell<V>],
    /// For each inserted job, a vector for each stage.
    own_times: &'a mut [V],
}

impl<'a, E: Element, V: Lanes<E>> Walk<'a, E, V> {
    /// Leaves the rows and the inserted jobs' times to be set.
    #[inline(always)]
    pub fn new(side: &'a Side<E>, group: &Group<'a>, scratch: &'a mut [V]) -> Self {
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
            is_from_outside: group.size == 0,
            passed: first_hole_end,
            row: &row[..side.stages],
            inserted_row: &inserted_row[..side.stages],
            own_times,
        }
    }

    /// Starts each lane from the side's row before its own jobs.
    #[inline(always)]
    pub fn start_from_base(&mut self, group: &Group) {
        let (side, mut starts) = (self.side, [0; MAX_LANES]);
        for (lane, start) in starts[..V::LANES].iter_mut().enumerate() {
            *start = group.hole_from(side, lane).start * side.pitch;
        }
        let rows = &mut self.own_times[..side.pitch];
        LaneRows::new::<V>(&side.rows, &starts, side.pitch).write_to(rows);
        for (entry, row) in self.row.iter().zip(rows) {
            entry.set(row.add(V::splat(to_lane(0))));
        }
    }

    /// Fetches the inserted jobs' times, in the order of jobs and stages that `side` has.
    #[inline(always)]
    pub fn fetch_own_times(&mut self, side: &Side<E>, group: &Group) {
        let count = group.inserted();
        for (index, times) in self.own_times.chunks_exact_mut(side.pitch).take(count).enumerate() {
            let (offset, mut starts) =
                (if side.is_mirrored { count - 1 - index } else { index }, [0; MAX_LANES]);
            for (lane, start) in starts[..V::LANES].iter_mut().enumerate() {
                *start = group.job(lane, offset) * side.pitch;
            }
            LaneRows::new::<V>(&side.times, &starts, side.pitch).write_to(times);
        }
    }

    /// Passes base jobs until it has passed `stop`. Tells `ended` each position, the completions,
    /// and the mask of the lanes that left that job out. Gives the lanes that have a target here.
    #[inline(always)]
    pub fn advance_to(
        &mut self,
        blocks: bool,
        stop: usize,
        mut ended: impl FnMut(usize, V, V),
    ) -> u32 {
        let row = self.row;
        for k in self.passed..stop {
            let times = &self.side.times_of(self.side.job_at(self.order, k))[..row.len()];
            let left_out = where_less(V::splat(E::wrap(k as i64)), self.hole_ends);
            let end = append_one(
                blocks,
                row.len(),
                #[inline(always)]
                |stage| row[stage].get(),
                #[inline(always)]
                |stage| V::splat(times[stage]),
                #[inline(always)]
                |stage, free| row[stage].set(left_out.select(row[stage].get(), free)),
            );
            ended(k, end, left_out);
        }
        self.passed = stop;
        if self.is_from_outside {
            u32::MAX
        } else {
            self.hole_ends.less(V::splat(E::wrap(stop as i64)))
        }
    }

    /// The times of the inserted job at `offset`.
    #[inline(always)]
    pub fn own_times(&self, offset: usize) -> &[V] {
        &self.own_times[offset * self.side.pitch..][..self.row.len()]
    }

    /// Appends the inserted job at `offset` to `row`, into `inserted_row`. Gives its completions.
    #[inline(always)]
    pub fn insert(&self, blocks: bool, row: &[Cell<V>], offset: usize) -> V {
        let (times, out) = (&self.own_times(offset)[..row.len()], &self.inserted_row[..row.len()]);
        append_one(
            blocks,
            row.len(),
            #[inline(always)]
            |stage| row[stage].get(),
            #[inline(always)]
            |stage| times[stage],
            #[inline(always)]
            |stage, free| out[stage].set(free),
        )
    }

    /// Appends all `count` inserted jobs to the lanes' rows, and tells `ended` each one's offset and
    /// completions. Gives the greatest sum of an entry after them and its `tail`.
    #[inline(always)]
    pub fn longest_path(
        &self,
        blocks: bool,
        count: usize,
        tail: impl Fn(usize) -> V,
        mut ended: impl FnMut(usize, V),
    ) -> V {
        let mut row = self.row;
        for offset in 0..count - 1 {
            ended(offset, self.insert(blocks, row, offset));
            row = self.inserted_row;
        }
        let (row, times) = (&row[..self.row.len()], self.own_times(count - 1));
        let mut longest = V::splat(E::wrap(-E::MAX - 1));
        let end = append_one(
            blocks,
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
