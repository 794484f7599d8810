//! When one prefix makes another with the same jobs, and the same family last, pointless.
//!
//! After the first prefix, no job ends later than after the second by more than the greatest
//! difference in their rows. If that is negative, every job ends that much earlier, unless a release
//! date holds it back; and ending earlier lowers no tardiness once a job is on time.

use super::{
    bound::wide,
    children::{BranchChild, BranchChildren},
    problem::{BranchProblem, OpenJobs},
};
use crate::kernel::simd::{Aligned, Element, Int, Lanes, MAX_LANES, Vector, first_lanes};

/// The most rivals that a prefix is compared with. With many machines, few dominate anyway.
const RIVALS: usize = 256;

/// The children that no other was found to dominate, one to a lane.
#[derive(Clone, Default)]
pub struct Undominated {
    pub list: Vec<BranchChild>,
    /// A vector for each stage, for each vector of children.
    pub rows: Aligned,
    pub costs: Aligned,
}

impl Undominated {
    /// Adds those of `children`, which all end in one family, that none before them dominates.
    #[inline(always)]
    pub fn add<E: Element, V: Lanes<E>>(
        &mut self,
        problem: &BranchProblem,
        open: &OpenJobs,
        children: &mut BranchChildren,
    ) {
        out_of_line!(V, {
            sort(&mut children.order);
            let (stages, first_rival) = (problem.stages(), self.list.len());
            let delay_cost = wide::<E, V>(open.weight);
            let lead_gain = wide::<E, V>(weight_that_gains(problem, open, children.earliest));
            for &entry in &children.order {
                let child = children.list[entry as u32 as usize];
                let row = &children.rows.view::<E>()[child.row..][..(stages - 1) * V::LANES + 1];
                let last_rival = self.list.len().min(first_rival + RIVALS);
                let mut is_dominated = false;
                for vector in first_rival / V::LANES..last_rival.div_ceil(V::LANES) {
                    let rivals = &self.rows.view::<V>()[vector * stages..][..stages];
                    let mut delay = V::splat(E::wrap(-E::MAX));
                    for (rival, &own) in rivals.iter().zip(row.iter().step_by(V::LANES)) {
                        delay = delay.max(rival.sub(V::splat(own)));
                    }
                    let first = vector * V::LANES;
                    let fail = if problem.is_makespan() {
                        V::zeroed().less(delay)
                    } else {
                        let costs = V::Wide::load(&self.costs.view()[first..]);
                        let loss = delay_cost.mul(delay.widen()).max(lead_gain.mul(delay.widen()));
                        wide::<E, V>(child.cost).sub(costs).less(loss)
                    };
                    let lanes = first_lanes::<V>(last_rival - first)
                        & !first_lanes::<V>(first_rival.saturating_sub(first));
                    if lanes & !fail != 0 {
                        is_dominated = true;
                        break;
                    }
                }
                if !is_dominated {
                    self.push::<E, V>(child, stages, row.iter().step_by(V::LANES).copied());
                }
            }
        })
    }

    #[inline(always)]
    pub fn push<E: Element, V: Lanes<E>>(
        &mut self,
        child: BranchChild,
        stages: usize,
        row: impl Iterator<Item = E>,
    ) {
        let index = self.list.len();
        let (vector, lane) = (index / V::LANES, index % V::LANES);
        if lane == 0 {
            self.rows.grow_to::<V>((vector + 1) * stages);
            self.costs.grow_to::<E::Wide>(index + MAX_LANES);
        }
        let cells = &mut self.rows.view_mut::<E>()[vector * stages * V::LANES + lane..];
        cells.iter_mut().step_by(V::LANES).zip(row).for_each(|(cell, free)| *cell = free);
        self.costs.view_mut::<E::Wide>()[index] = Int::wrap(child.cost);
        self.list.push(child);
    }
}

#[inline(never)]
fn sort(order: &mut [u64]) {
    order.sort_unstable();
}

/// The weight of the open jobs that surely gain from a lead, after rows with these first and last
/// entries or later ones.
fn weight_that_gains(problem: &BranchProblem, open: &OpenJobs, (first, last): (i64, i64)) -> i64 {
    if open.list.iter().any(|&job| problem.instance.release(job) > first) {
        return 0;
    }
    let late = open.list.iter().take_while(|&&job| problem.dates[job] <= last);
    late.map(|&job| problem.weights[job]).sum()
}
