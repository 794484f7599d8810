//! Where a scan puts its results: every cost, the best, or the first below a cutoff.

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
    /// Whether all costs below the limit count as equal, so that the tie-break decides.
    pub takes_any: bool,
    /// The target that changes nothing.
    home: Option<usize>,
    pub best: Option<Candidate>,
}

impl<'a> Collector<'a> {
    #[inline(always)]
    pub fn every_cost(costs: &'a mut [i64]) -> Self {
        Self { costs: Some(costs), ..Self::best_below(None, Tie::Earliest, None) }
    }

    #[inline(always)]
    pub fn best_below(cutoff: Option<i64>, tie: Tie, home: Option<usize>) -> Self {
        let limit = cutoff.unwrap_or(i64::MAX);
        Self { costs: None, limit, tie, takes_any: false, home, best: None }
    }

    #[inline(always)]
    pub fn first_below(cutoff: Option<i64>, tie: Tie, home: Option<usize>) -> Self {
        Self { takes_any: true, ..Self::best_below(cutoff, tie, home) }
    }

    /// Another that wants the same, unless that is every cost.
    pub fn for_one_alone(&self) -> Option<Collector<'static>> {
        let Self { limit, tie, takes_any, home, .. } = *self;
        self.costs.is_none().then_some(Collector {
            costs: None,
            limit,
            tie,
            takes_any,
            home,
            best: None,
        })
    }

    #[inline(always)]
    pub fn wants_every_cost(&self) -> bool {
        self.costs.is_some()
    }

    /// By target.
    #[inline(always)]
    pub fn room_for_every_cost(&mut self) -> Option<&mut [i64]> {
        self.costs.as_deref_mut()
    }

    /// How to choose among the cheapest targets, if only one of those is wanted.
    #[inline(always)]
    pub fn tie_among_best(&self) -> Option<Tie> {
        (self.costs.is_none() && !self.takes_any).then_some(self.tie)
    }

    #[inline(always)]
    pub fn has_limit(&self) -> bool {
        self.limit != i64::MAX
    }

    /// No cost from this up is of interest.
    #[inline(always)]
    pub fn cutoff(&self) -> i64 {
        self.limit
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

    /// The limit as a change from `base_cost`.
    #[inline(always)]
    pub fn limit<E: Element, V: Lanes<E>>(&self, base_cost: i64) -> V::Wide {
        let limit = self.limit.saturating_sub(base_cost).clamp(-E::Wide::MAX, E::Wide::MAX);
        V::Wide::splat(Int::wrap(limit))
    }

    /// Takes the costs of `lanes`, given as `changes` from `base_cost`.
    #[inline(always)]
    pub fn take<E: Element, V: Lanes<E>>(
        &mut self,
        first: usize,
        mut lanes: u32,
        base_cost: i64,
        changes: V::Wide,
    ) {
        if let Some(costs) = &mut self.costs {
            for (cost, change) in costs[first..][..V::LANES].iter_mut().zip(changes.items()) {
                *cost = base_cost.wrapping_add(change.get());
            }
            return;
        }
        while lanes != 0 {
            let lane = lanes.ilog2() as usize;
            lanes ^= 1 << lane;
            self.take_one(first + lane, base_cost + changes.items()[lane].get());
        }
    }

    /// Takes what `cost_of` gives for each of `targets` and the limit, without lanes.
    pub fn take_each(&mut self, targets: Range<usize>, mut cost_of: impl FnMut(usize, i64) -> i64) {
        targets.rev().for_each(|to| self.take_one(to, cost_of(to, self.limit)));
    }

    #[inline(always)]
    pub fn take_one(&mut self, position: usize, cost: i64) {
        if let Some(costs) = &mut self.costs {
            costs[position] = cost;
        } else if cost < self.limit && Some(position) != self.home {
            self.best = Some(Candidate { position, cost });
            self.limit = match (self.takes_any, self.tie) {
                (false, Tie::Earliest) => cost + 1,
                (false, Tie::Latest) => cost,
                (true, Tie::Earliest) => self.limit,
                (true, Tie::Latest) => i64::MIN,
            };
        }
    }
}
