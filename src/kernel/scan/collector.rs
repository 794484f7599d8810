//! Where a scan puts its results: every cost, or only the best.

use std::ops::Range;

use crate::{
    kernel::simd::{Element, Int, Lanes, Vector, lane_bit},
    model::{Candidate, Tie},
};

/// Scans go from the last target to the first. Late targets are cheap, and tighten the limit.
pub struct Collector<'a> {
    /// Room for every target and a vector more. `None` when only the best is wanted.
    costs: Option<&'a mut [i64]>,
    /// Only lower costs are of interest.
    limit: i64,
    tie: Tie,
    /// The target that changes nothing.
    home: Option<usize>,
    pub best: Option<Candidate>,
}

impl<'a> Collector<'a> {
    #[inline(always)]
    pub fn every_cost(costs: &'a mut [i64]) -> Self {
        Self { costs: Some(costs), limit: i64::MAX, tie: Tie::Earliest, home: None, best: None }
    }

    #[inline(always)]
    pub fn best_below(cutoff: Option<i64>, tie: Tie, home: Option<usize>) -> Self {
        Self { costs: None, limit: cutoff.unwrap_or(i64::MAX), tie, home, best: None }
    }

    #[inline(always)]
    pub fn has_limit(&self) -> bool {
        self.limit != i64::MAX
    }

    /// Whether no cost from `bound` up is of interest.
    #[inline(always)]
    pub fn rules_out(&self, bound: i64) -> bool {
        bound >= self.limit
    }

    /// Of the `lanes` that start at target `first`, those worth evaluating.
    #[inline(always)]
    pub fn wanted<V: Vector>(&self, first: usize, lanes: u32) -> u32 {
        lanes & !self.home.map_or(0, |home| lane_bit::<V>(home.wrapping_sub(first)))
    }

    /// The limit as a change from the cost `base`.
    #[inline(always)]
    pub fn limit<E: Element, V: Lanes<E>>(&self, base: i64) -> V::Wide {
        let limit = self.limit.saturating_sub(base).clamp(-E::Wide::MAX, E::Wide::MAX);
        V::Wide::splat(Int::wrap(limit))
    }

    /// Takes the costs of `lanes`, given as `changes` from `base`.
    #[inline(always)]
    pub fn take<E: Element, V: Lanes<E>>(
        &mut self,
        first: usize,
        mut lanes: u32,
        base: i64,
        changes: V::Wide,
    ) {
        if let Some(costs) = &mut self.costs {
            for (cost, change) in costs[first..][..V::LANES].iter_mut().zip(changes.items()) {
                *cost = base.wrapping_add(change.get());
            }
            return;
        }
        while lanes != 0 {
            let lane = lanes.ilog2() as usize;
            lanes ^= 1 << lane;
            self.take_one(first + lane, base + changes.items()[lane].get());
        }
    }

    /// Takes what `cost_of` gives for each of `targets`, without lanes.
    pub fn take_each(&mut self, targets: Range<usize>, mut cost_of: impl FnMut(usize) -> i64) {
        targets.rev().for_each(|to| self.take_one(to, cost_of(to)));
    }

    #[inline(always)]
    pub fn take_one(&mut self, position: usize, cost: i64) {
        if let Some(costs) = &mut self.costs {
            costs[position] = cost;
        } else if cost < self.limit && Some(position) != self.home {
            self.best = Some(Candidate { position, cost });
            self.limit = cost + i64::from(self.tie == Tie::Earliest);
        }
    }
}
