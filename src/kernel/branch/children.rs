//! Appending a job to a vector of prefixes, with a quick bound on each child.
//!
//! That bound is the one by tails, with each tail divided by W and rounded down. So it stays in narrow
//! lanes, and costs one add and one max for each stage.

use super::{bound::wide, prefixes::Prefixes, problem::BranchProblem, tails::SetTails};
use crate::kernel::{
    grow::{step::append, tables::AppendTables},
    simd::{Aligned, Element, Int, Lanes, MAX_LANES, Vector, each_lane, first_lanes},
};

/// A child that the quick bound leaves.
#[derive(Clone, Copy)]
pub struct BranchChild {
    /// Its parent: which of the groups, and which prefix there.
    pub group: usize,
    pub parent: usize,
    pub cost: i64,
    /// Where its row begins in [`BranchChildren::rows`]. The entries lie a vector apart.
    pub row: usize,
}

#[derive(Clone, Default)]
pub struct BranchChildren {
    pub list: Vec<BranchChild>,
    /// A rank in the high half and an index into `list` in the low. In rising order, a child comes
    /// before those that it dominates, but for rounding.
    pub order: Vec<u64>,
    /// A vector for each stage, for each vector of parents that has such a child.
    pub rows: Aligned,
    vectors: usize,
    /// The least first and last entry of their rows.
    pub earliest: (i64, i64),
    mean_tails: Vec<i64>,
    parent_row: Aligned,
    ready: Aligned,
}

impl BranchChildren {
    /// Forgets the children, and takes the `tails` of the next ones.
    pub fn begin(&mut self, tails: &SetTails) {
        self.list.clear();
        self.order.clear();
        (self.vectors, self.earliest) = (0, (i64::MAX, i64::MAX));
        self.mean_tails.clear();
        self.mean_tails.extend(tails.sums.iter().map(|sum| sum / tails.delay_cost.max(1)));
    }

    /// Adds the children of `parents` by `job` whose quick bound is below `cutoff`.
    #[inline(always)]
    pub fn add<E: Element, V: Lanes<E>>(
        &mut self,
        (problem, tables, tails): (&BranchProblem, &AppendTables, &SetTails),
        (group, parents, job): (usize, &Prefixes, usize),
        cutoff: i64,
    ) {
        out_of_line!(V, {
            let (instance, stages, len) = (&problem.instance, problem.stages(), parents.len());
            let (times, setups) = (tables.times.of::<E>(job), &tables.setups);
            let cutoff = wide::<E, V>(cutoff.clamp(0, E::Wide::MAX));
            self.parent_row.grow_to::<V>(stages + 1);
            let mut after = [0; MAX_LANES];
            for first in (0..len).step_by(V::LANES) {
                let row = &mut self.parent_row.view_mut::<V>()[..stages + 1];
                parents.load_rows(first, &mut row[..stages]);
                row[stages] = V::zeroed();
                if setups.exist {
                    for (offset, parent) in after.iter_mut().zip(first..len) {
                        *offset =
                            setups.offset_after(parents.jobs(parent).last().map(|&it| it as usize));
                    }
                }
                let ready = tables.ready(row, setups.offset_before(job), &after, &mut self.ready);

                self.rows.grow_to::<V>((self.vectors + 1) * stages);
                let row = &mut self.rows.view_mut::<V>()[self.vectors * stages..][..stages];
                let (mean_tails, mut mean_end) = (&self.mean_tails[..stages], V::zeroed());
                let completion = append(
                    instance,
                    ready,
                    V::splat(E::wrap(instance.release(job))),
                    #[inline(always)]
                    |stage| V::splat(times[stage]),
                    #[inline(always)]
                    |stay| {
                        row[stay.stage] = stay.departure;
                        let tail = V::splat(E::wrap(mean_tails[stay.stage]));
                        mean_end = mean_end.max(stay.departure.add(tail));
                    },
                );

                let costs = charge(problem, job, &parents.costs()[first..], completion);
                let rest = wide::<E, V>(tails.delay_cost).mul(mean_end.widen());
                let rest = rest.sub(wide::<E, V>(tails.dates)).max(wide::<E, V>(0));
                let bounds = if problem.is_makespan() { rest } else { costs.add(rest) };
                let lanes = bounds.less(cutoff) & first_lanes::<V>(len - first);
                if lanes != 0 {
                    self.keep::<E, V>(problem, tails, (group, first), costs, lanes);
                }
            }
        })
    }

    /// Lists `lanes` of the last vector, whose first parent is `first`.
    #[inline(always)]
    fn keep<E: Element, V: Lanes<E>>(
        &mut self,
        problem: &BranchProblem,
        tails: &SetTails,
        (group, first): (usize, usize),
        costs: V::Wide,
        lanes: u32,
    ) {
        let (stages, start) = (problem.stages(), self.vectors * problem.stages());
        let row = &self.rows.view::<V>()[start..][..stages];
        let mut sums = wide::<E, V>(0);
        for free in row {
            sums = sums.add(free.widen());
        }
        let delay_cost = tails.delay_cost as f64 / stages as f64;
        for lane in each_lane(lanes) {
            let cost = costs.items()[lane].get();
            let rank = cost as f64 + delay_cost * sums.items()[lane].get() as f64;
            self.order.push(u64::from((rank as f32).to_bits()) << 32 | self.list.len() as u64);
            self.list.push(BranchChild {
                group,
                parent: first + lane,
                cost,
                row: start * V::LANES + lane,
            });
            self.earliest.0 = self.earliest.0.min(row[0].items()[lane].get());
            self.earliest.1 = self.earliest.1.min(row[stages - 1].items()[lane].get());
        }
        self.vectors += 1;
    }
}

/// The costs of prefixes that cost `before`, once `job` is added and ends at `completion`.
#[inline(always)]
fn charge<E: Element, V: Lanes<E>>(
    problem: &BranchProblem,
    job: usize,
    before: &[i64],
    completion: V,
) -> V::Wide {
    if problem.is_makespan() {
        return completion.widen();
    }
    let mut costs = [E::Wide::wrap(0); MAX_LANES];
    for (cost, &before) in costs[..V::LANES].iter_mut().zip(before) {
        *cost = Int::wrap(before);
    }
    let late = completion.widen().sub(wide::<E, V>(problem.dates[job])).max(wide::<E, V>(0));
    V::Wide::load(&costs).add(wide::<E, V>(problem.weights[job]).mul(late))
}
