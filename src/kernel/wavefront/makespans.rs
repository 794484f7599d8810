//! What a pass leaves behind: each tile's makespan at each target, and the least of them.
//!
//! There is a pair for each step. A low tile has the target of that number in its first lane, and a
//! high tile the target as far from the end in the lane of the last group. The least follow the last
//! target. A job's own place has the ceiling.

use std::ops::Range;

use super::{request::Request, shape::duration_at, table::WavefrontTable};
use crate::{
    kernel::simd::{Aligned, Width},
    model::{Candidate, Tie},
};

/// Which tile of two: the one for the targets at the front, or the one for those at the back.
pub const LOW: usize = 0;
pub const HIGH: usize = 1;

#[derive(Clone)]
pub struct Makespans {
    pub pairs: Aligned,
    width: Width,
    tile_lanes: usize,
    last_group: usize,
    /// The lanes in a pair.
    lanes: usize,
    /// As in the [`Request`].
    others: usize,
    reach: usize,
}

impl Makespans {
    pub fn new(table: &WavefrontTable, jobs: usize) -> Self {
        let (shape, mut pairs) = (table.shape, Aligned::default());
        shape.make_room(&mut pairs, shape.tiles_each_way() * (jobs + table.groups));
        let (tile_lanes, last_group) = (shape.tile_lanes(), table.groups - 1);
        Self { pairs, width: shape.width, tile_lanes, last_group, lanes: 0, others: 0, reach: 0 }
    }

    /// Notes that the pairs are to be those of `request`.
    #[inline(always)]
    pub fn describe(&mut self, request: &Request) {
        self.lanes = 2 * request.tiles.len() * self.tile_lanes;
        (self.others, self.reach) = (request.others, request.reach);
    }

    /// Gives a tile's makespan for each step.
    #[inline(always)]
    fn by_step(&self, number: usize, side: usize) -> impl Fn(usize) -> i64 {
        let lane = number * self.tile_lanes + side * (self.lanes / 2 + self.last_group);
        let (width, lanes, cells) = (self.width, self.lanes, self.pairs.view::<u16>());
        move |step| duration_at(cells, width, step * lanes + lane)
    }

    #[inline(always)]
    pub fn least(&self, number: usize, side: usize) -> i64 {
        self.by_step(number, side)(self.reach + 1)
    }

    /// The first or the last target at which a tile has its least makespan.
    #[inline(always)]
    pub fn best(&self, number: usize, side: usize, tie: Tie) -> Candidate {
        let (cost, makespan) = (self.least(number, side), self.by_step(number, side));
        let (mut steps, is_least) = (0..self.reach + 1, |&step: &usize| makespan(step) == cost);
        let is_nearest_wanted = (side == LOW) == (tie == Tie::Earliest);
        let step = if is_nearest_wanted { steps.find(is_least) } else { steps.rfind(is_least) };
        let step = step.expect("some step has the least");
        Candidate { position: if side == LOW { step } else { self.others - step }, cost }
    }

    /// The makespan at `target`, if the tiles met in the middle.
    #[inline(always)]
    pub fn at(&self, target: usize) -> i64 {
        if target <= self.reach {
            self.by_step(0, LOW)(target)
        } else {
            self.by_step(0, HIGH)(self.others - target)
        }
    }

    /// Writes those at `targets` to the same entries of `costs`.
    #[inline(always)]
    pub fn write(&self, targets: Range<usize>, costs: &mut [i64]) {
        let middle = (self.reach + 1).clamp(targets.start, targets.end);
        let (front, back, others) = (self.by_step(0, LOW), self.by_step(0, HIGH), self.others);
        for (cost, to) in costs[targets.start..middle].iter_mut().zip(targets.start..) {
            *cost = front(to);
        }
        for (cost, to) in costs[middle..targets.end].iter_mut().zip(middle..) {
            *cost = back(others - to);
        }
    }
}
