//! One step, in three passes: the children, those that are not dominated, and their full bounds.

use super::{
    bound::{MachineBounds, by_tails},
    children::{BranchChild, BranchChildren},
    dominance::Undominated,
    prefixes::Prefixes,
    problem::{BranchProblem, OpenJobs},
    tails::SetTails,
};
use crate::kernel::{
    grow::tables::AppendTables,
    simd::{Element, Int, Kernel, Lanes, Vector},
};

#[derive(Clone, Default)]
pub struct BranchScratch {
    children: BranchChildren,
    undominated: Undominated,
    /// Those of them whose bound is below the cutoff: the index of each, and its bound.
    kept: Vec<(usize, i64)>,
}

pub struct BranchStep<'a> {
    pub problem: &'a BranchProblem,
    pub tables: &'a AppendTables,
    pub open: &'a OpenJobs,
    pub tails: &'a SetTails,
    /// Where they may beat the tails.
    pub machine_bounds: Option<&'a mut MachineBounds>,
    /// Each group with its job. Those whose jobs are of one family are neighbours. `None` asks for
    /// the empty prefix.
    pub parents: Option<&'a [(&'a Prefixes, usize)]>,
    pub cutoff: i64,
    pub maker: u64,
    pub scratch: &'a mut BranchScratch,
}

symbol!();

impl<E: Element> Kernel<E> for BranchStep<'_> {
    type Output = Prefixes;
    type Symbol = OwnSymbol;

    #[inline(always)]
    fn run<V: Lanes<E>>(mut self) -> Prefixes {
        let Self { problem, tables, open, tails, cutoff, .. } = self;
        let BranchScratch { children, undominated, .. } = &mut *self.scratch;
        undominated.list.clear();
        if let Some(parents) = self.parents {
            let family = |group: usize| parents.get(group).map(|it| problem.instance.family(it.1));
            for (group, &(prefixes, job)) in parents.iter().enumerate() {
                if group == 0 || family(group - 1) != family(group) {
                    children.begin(tails);
                }
                children.add::<E, V>((problem, tables, tails), (group, prefixes, job), cutoff);
                if family(group + 1) != family(group) && !children.list.is_empty() {
                    undominated.add::<E, V>(problem, open, children);
                }
            }
        } else {
            let row = problem.instance.first_row().iter().map(|&free| E::wrap(free));
            let root = BranchChild { group: 0, parent: 0, cost: 0, row: 0 };
            undominated.push::<E, V>(root, problem.stages(), row);
        }
        self.bound::<E, V>();
        self.collect::<E>(V::LANES)
    }
}

impl BranchStep<'_> {
    #[inline(always)]
    fn bound<E: Element, V: Lanes<E>>(&mut self) {
        let Self { problem, open, tails, cutoff, .. } = *self;
        let BranchScratch { undominated, kept, .. } = &mut *self.scratch;
        kept.clear();
        if let Some(bounds) = self.machine_bounds.as_mut().filter(|_| !undominated.list.is_empty())
        {
            bounds.open(problem, open);
        }
        let rows = undominated.rows.view::<V>().chunks(problem.stages());
        for (vector, (children, row)) in undominated.list.chunks(V::LANES).zip(rows).enumerate() {
            let mut rest = by_tails(tails, row);
            if let Some(bounds) = &mut self.machine_bounds {
                rest = rest.max(bounds.after(row));
            }
            for (lane, (child, rest)) in children.iter().zip(rest.items()).enumerate() {
                let bound = rest.get() + if problem.is_makespan() { 0 } else { child.cost };
                if bound < cutoff {
                    kept.push((vector * V::LANES + lane, bound));
                }
            }
        }
    }

    #[inline(never)]
    fn collect<E: Element>(&self, lanes: usize) -> Prefixes {
        let BranchScratch { undominated, kept, .. } = &*self.scratch;
        let (stages, depth) = (self.problem.stages(), self.problem.jobs() - self.open.list.len());
        let mut prefixes = Prefixes::zeroed(self.maker, self.problem, self.open, kept.len());
        let rows = undominated.rows.view::<E>();
        for (place, &(index, bound)) in kept.iter().enumerate() {
            let (child, first) =
                (undominated.list[index], (index - index % lanes) * stages + index % lanes);
            let row = (0..stages).map(|stage| rows[first + stage * lanes].get());
            let sequence = prefixes.set(place, (child.cost, bound), row);
            if let Some(parents) = self.parents {
                let (group, job) = parents[child.group];
                sequence[..depth - 1].copy_from_slice(group.jobs(child.parent));
                sequence[depth - 1] = job as u32;
            }
        }
        prefixes
    }
}
