//! The makespan of a no-wait line as a travelling salesman's tour through the jobs' gaps.
//!
//! A tour gives each city a successor, so the cheapest such [`assignment`] bounds it. If that has
//! several [`cycles`], a tour lacks some arc of each. As in Carpaneto and Toth (1980), the k-th child
//! of a node keeps the first k − 1 free arcs of one cycle, and bans the k-th.
//!
//! Only the first job's release date counts here, so with release dates a tour is only a bound too.

mod arcs;
mod assignment;
mod auction;
mod cycles;

use std::sync::Arc;

use arcs::Arcs;
use assignment::Assignment;
use auction::estimate_prices;
use cycles::{cycles_of, patch};

use crate::{
    kernel::solver_only::{Branch, Path},
    model::{Instance, LineKind, Objective},
};

/// The work of a node for each city, besides its arcs.
const WORK_PER_CITY: usize = 10;
/// For each city, the assignment's lists and an allowance for its history.
const BYTES_PER_CITY: usize = 1024;

#[derive(Clone)]
pub struct TourPath {
    arcs: Arc<Arcs>,
    assignment: Assignment,
    /// From the root to the current node.
    nodes: Vec<TourNode>,
}

#[derive(Clone)]
struct TourNode {
    bound: i64,
    /// The assignment's mark at the parent, and the child that this node is.
    mark: usize,
    choice: usize,
    /// The arcs to branch on, once they are listed.
    free_arcs: Vec<(usize, usize)>,
}

impl TourPath {
    pub fn suits(instance: &Instance, objective: Objective) -> bool {
        // No arc costs more than the horizon, and no sum of prices more than a few for each city.
        let has_room = instance.horizon() < i64::MAX / 16 / (instance.jobs() as i64 + 1);
        objective == Objective::Makespan && instance.kind() == LineKind::NoWait && has_room
    }

    /// The memory that duplicates share.
    pub fn shared_bytes(instance: &Instance) -> usize {
        Arcs::bytes(instance.jobs() + 1)
    }

    /// The root, unless `may_go_on` ends the work.
    pub fn new(instance: &Instance, may_go_on: &mut dyn FnMut() -> bool) -> Option<Self> {
        let mut arcs = Arcs::new(instance, may_go_on)?;
        arcs.reduce(&estimate_prices(&arcs, may_go_on)?, may_go_on)?;
        let mut assignment = Assignment::new(arcs.cities);
        for city in 0..arcs.cities {
            may_go_on().then_some(())?;
            assignment.reassign(&arcs, city, i64::MAX)?;
            assignment.forget_history();
        }
        // With the prices in the costs, the arcs that can be of use come first.
        arcs.reduce(&assignment.prices, may_go_on)?;
        assignment.prices.fill(0);
        let root = TourNode { bound: arcs.base, mark: 0, choice: 0, free_arcs: Vec::new() };
        Some(Self { arcs: Arc::new(arcs), assignment, nodes: vec![root] })
    }

    /// The free arcs of the cycle with the fewest.
    fn arcs_to_branch_on(&self) -> Vec<(usize, usize)> {
        let Assignment { successors, is_fixed, .. } = &self.assignment;
        let free_arcs = |cycle: Vec<usize>| {
            let arcs = cycle.into_iter().map(|city| (city, successors[city]));
            Vec::from_iter(arcs.filter(|&(_, to)| !is_fixed[to]))
        };
        cycles_of(successors).into_iter().map(free_arcs).min_by_key(Vec::len).unwrap_or_default()
    }

    /// Fixes the arcs that the child `choice` of the current node keeps, or frees them again.
    fn fix_arcs_before(&mut self, choice: usize, is_fixed: bool) {
        for &(_, to) in &self.nodes[self.nodes.len() - 1].free_arcs[..choice] {
            self.assignment.is_fixed[to] = is_fixed;
        }
    }
}

impl Path for TourPath {
    fn branches(&mut self, cutoff: i64, branches: &mut Vec<Branch>) {
        let (free_arcs, bound, mark) =
            (self.arcs_to_branch_on(), self.bound(), self.assignment.mark());
        for (choice, &(from, to)) in free_arcs.iter().enumerate() {
            if let Some(rise) = self.assignment.reassign(&self.arcs, from, cutoff - bound) {
                branches.push(Branch { bound: bound + rise, tie_break: 0, choice });
                self.assignment.go_back(mark);
            }
            self.assignment.is_fixed[to] = true;
        }
        let (count, depth) = (free_arcs.len(), self.nodes.len() - 1);
        self.nodes[depth].free_arcs = free_arcs;
        self.fix_arcs_before(count, false);
    }

    fn descend(&mut self, Branch { bound, choice, .. }: Branch) {
        let (from, to) = self.nodes[self.nodes.len() - 1].free_arcs[choice];
        let mark = self.assignment.mark();
        self.fix_arcs_before(choice, true);
        self.assignment.banned[from].push(to);
        let rise = self.assignment.reassign(&self.arcs, from, bound - self.bound() + 1);
        debug_assert_eq!(rise, Some(bound - self.bound()));
        self.nodes.push(TourNode { bound, mark, choice, free_arcs: Vec::new() });
    }

    fn ascend(&mut self) {
        let has_parent = self.nodes.len() > 1;
        let Some(TourNode { mark, choice, .. }) = self.nodes.pop_if(|_| has_parent) else { return };
        let (from, _) = self.nodes[self.nodes.len() - 1].free_arcs[choice];
        self.assignment.go_back(mark);
        self.assignment.banned[from].pop();
        self.fix_arcs_before(choice, false);
    }

    fn sequence_below(&mut self, cutoff: i64) -> Option<(i64, Vec<usize>)> {
        let (mut successors, costs) = (self.assignment.successors.clone(), (self.bound(), cutoff));
        let work = &mut self.assignment.work;
        *work += WORK_PER_CITY * self.arcs.cities;
        let cost = patch(&self.arcs, cycles_of(&successors), &mut successors, costs, work)?;
        let depot = self.arcs.cities - 1;
        let tour = std::iter::successors(Some(depot), |&city| Some(successors[city]));
        Some((cost, tour.skip(1).take(depot).collect()))
    }

    fn bound(&self) -> i64 {
        self.nodes[self.nodes.len() - 1].bound
    }

    fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.assignment.work)
    }

    fn bytes(&self) -> usize {
        let listed: usize = self.nodes.iter().map(|node| size_of_val(&node.free_arcs[..])).sum();
        let grown = listed + size_of_val(&self.nodes[..]) + self.assignment.history_bytes();
        (BYTES_PER_CITY * self.arcs.cities).max(2 * grown)
    }

    fn duplicate(&self) -> Box<dyn Path> {
        Box::new(self.clone())
    }
}
