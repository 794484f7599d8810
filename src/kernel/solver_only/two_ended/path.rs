//! The branching of Ritt (2016) and of Gmys, Mezmaz, Melab and Tuyttens (2020), in exact integers.

use std::{num::Wrapping, sync::Arc};

use super::ends::{
    BACK, ChildBounds, EndTables, FRONT, LANES, MachineEnds, Time, choice_of, job_and_end,
    sequence_of,
};
use crate::{
    kernel::{
        plan,
        simd::{Config, Enter, Isa, Kernel, Lanes, Width, each_lane},
        solver_only::path::{Branch, Path},
    },
    model::{Instance, Result},
};

/// The work of a node, besides one unit for each end, machine and vector of jobs.
const NODE_WORK: usize = 80;

/// The root, for an instance that [has two ends](plan::has_two_ends).
pub fn two_ended_path(instance: &Instance, config: Config) -> Result<Box<dyn Path>> {
    Ok(match plan::two_ended_width(instance, config) {
        Width::I64 => Box::new(TwoEndedPath::<Wrapping<i64>>::new(instance, config.isa()?)),
        _ => Box::new(TwoEndedPath::<Wrapping<i32>>::new(instance, config.isa()?)),
    })
}

#[derive(Clone)]
struct TwoEndedPath<T> {
    isa: Isa,
    tables: Arc<EndTables<T>>,
    /// By depth and machine.
    nodes: Vec<MachineEnds<T>>,
    /// A bit for each job that the current node lacks.
    open: Vec<u16>,
    /// From the root to the current node.
    taken: Vec<Branch>,
    children: [Vec<ChildBounds<T>>; 2],
    work: usize,
}

impl<T: Time> TwoEndedPath<T> {
    fn new(instance: &Instance, isa: Isa) -> Self {
        let tables = Arc::new(EndTables::new(instance));
        let (nodes, open) = (tables.root.clone(), tables.all_jobs.clone());
        let children = [FRONT, BACK].map(|_| vec![ChildBounds::default(); open.len()]);
        Self { isa, tables, nodes, open, taken: Vec::new(), children, work: 0 }
    }

    /// Where in `nodes` the current one begins.
    fn current(&self) -> usize {
        self.nodes.len() - self.tables.root.len()
    }
}

impl<T: Time> Path for TwoEndedPath<T> {
    fn branches(&mut self, cutoff: i64, branches: &mut Vec<Branch>) {
        let cutoff = T::of(cutoff.min(self.tables.instance.horizon() + 1));
        self.work += NODE_WORK + 2 * self.open.len() * self.tables.root.len();
        i32::enter(self.isa, TwoEndedBranching { path: self, cutoff, branches });
    }

    fn descend(&mut self, branch: Branch) {
        let (parent, child) = (self.current(), self.nodes.len());
        let (job, end) = job_and_end(branch.choice);
        self.nodes.extend_from_within(parent..);
        self.tables.place(&mut self.nodes[child..], &mut self.open, job, end);
        self.taken.push(branch);
    }

    fn ascend(&mut self) {
        let Some(branch) = self.taken.pop() else { return };
        let (job, _) = job_and_end(branch.choice);
        self.open[job / LANES] |= 1 << (job % LANES);
        self.nodes.truncate(self.current());
    }

    /// Once every job is placed, the bound is the makespan.
    fn sequence_below(&mut self, cutoff: i64) -> Option<(i64, Vec<usize>)> {
        (self.taken.len() == self.tables.instance.jobs() && self.bound() < cutoff)
            .then(|| (self.bound(), sequence_of(self.taken.iter().map(|it| it.choice))))
    }

    fn bound(&self) -> i64 {
        self.taken.last().map_or(0, |branch| branch.bound)
    }

    fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    fn bytes(&self) -> usize {
        // The same at every width, so that a search takes the same course. A list may have twice
        // the room that it needs.
        2 * self.tables.instance.jobs() * self.tables.root.len() * size_of::<MachineEnds<i64>>()
    }

    fn duplicate(&self) -> Box<dyn Path> {
        Box::new(self.clone())
    }
}

struct TwoEndedBranching<'a, T> {
    path: &'a mut TwoEndedPath<T>,
    cutoff: T,
    branches: &'a mut Vec<Branch>,
}

symbol!(branching);

impl<T: Time> Kernel<i32> for TwoEndedBranching<'_, T> {
    type Output = ();
    type Symbol = branching::OwnSymbol;

    #[inline(always)]
    fn run<V: Lanes<i32>>(self) {
        // The parent's bound remembers the release dates of the jobs at the back.
        let (parent_bound, current) = (self.path.bound(), self.path.current());
        let TwoEndedPath { tables, nodes, open, children, .. } = self.path;
        let node = &nodes[current..];
        let end = tables.bound_children(node, open, self.cutoff, children);
        for (vector, child) in children[end].iter().enumerate().filter(|it| it.1.allowed != 0) {
            let mut idle = [T::default(); LANES];
            tables.pass(
                node,
                (vector, end),
                #[inline(always)]
                |machine, lane, start, _| idle[lane] = idle[lane] + (start - machine.time[end]),
            );
            for lane in each_lane(child.allowed.into()) {
                self.branches.push(Branch {
                    bound: child.bounds[lane].get().max(parent_bound),
                    tie_break: idle[lane].get(),
                    choice: choice_of(vector * LANES + lane, end),
                });
            }
        }
    }
}
