//! Where a scan puts its results: every cost, the best, or the first below a cutoff.

use std::ops::Range;

use crate::{
    kernel::simd::{Element, Int, Kernel, Lanes, Vector, first_lanes, lane_bit, lanes_from},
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
    takes_any: bool,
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

/// Gives `collector` the `costs` at `targets`, which are all known and below `i32::MAX`.
pub struct TakeAll<'a, 'b> {
    pub collector: &'a mut Collector<'b>,
    /// Goes on for a vector past the targets, and is left as it was.
    pub costs: &'a mut [i32],
    pub targets: Range<usize>,
}

symbol!(take_all);

impl Kernel<i32> for TakeAll<'_, '_> {
    type Output = ();
    type Symbol = take_all::OwnSymbol;

    #[inline(always)]
    fn run<V: Lanes<i32>>(self) {
        let Self { collector, costs, targets } = self;
        if let Some(all) = &mut collector.costs {
            let pairs = all[targets.clone()].iter_mut().zip(&costs[targets]);
            return pairs.for_each(|(wide, &cost)| *wide = cost.into());
        }
        let at_home =
            collector.home.map(|home| (home, std::mem::replace(&mut costs[home], i32::MAX)));
        let mut limit = collector.limit.clamp(0, i32::MAX.into()) as i32;
        let whole = targets.len() / V::LANES * V::LANES;
        let vectors = costs[targets.start..][..whole + V::LANES].chunks_exact(V::LANES);
        if !collector.takes_any {
            let (last, none) = (V::load(&costs[targets.start + whole..]), V::splat(i32::MAX));
            let mut least = lanes_from::<V>(targets.len() - whole).select(none, last);
            for vector in vectors.clone().take(whole / V::LANES) {
                least = least.min(V::load(vector));
            }
            let least = least.items().iter().fold(i32::MAX, |least, &cost| least.min(cost));
            limit = if least < limit { least + 1 } else { 0 };
        }
        let mut found = None;
        for (index, vector) in vectors.enumerate().take_while(|_| limit > 0) {
            let first = targets.start + index * V::LANES;
            let lanes =
                V::load(vector).less(V::splat(limit)) & first_lanes::<V>(targets.end - first);
            if lanes != 0 && collector.tie == Tie::Earliest {
                found = Some(first + lanes.trailing_zeros() as usize);
                break;
            } else if lanes != 0 {
                found = Some(first + lanes.ilog2() as usize);
            }
        }
        if let Some(position) = found {
            collector.take_one(position, costs[position].into());
        }
        if let Some((home, cost)) = at_home {
            costs[home] = cost;
        }
    }
}
