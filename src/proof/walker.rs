//! A depth-first walk over one part of a tree.

use crate::{
    kernel::solver_only::{Branch, Path},
    search::Scored,
};

/// A node keeps this many of its best children, and lists the others again when it needs them. So
/// memory grows with the depth alone.
const CHILDREN_KEPT: usize = 4;

/// A node on the path.
#[derive(Clone)]
struct Visit {
    /// The next children to try, the best last.
    next: Vec<Branch>,
    /// How many are left, kept or not.
    untried: usize,
    /// The cutoff that they were listed with, on which the way to branch may depend.
    cutoff: i64,
    /// The part of the whole tree that each stands for.
    share_of_child: f64,
}

pub struct Walker {
    path: Box<dyn Path>,
    /// From the root down.
    visits: Vec<Visit>,
    listed: Vec<Branch>,
    cutoff: i64,
    /// The best that it has met since that was last taken.
    pub found: Option<Scored>,
    /// Likewise its work and its nodes.
    pub work: usize,
    pub nodes: u64,
}

impl Walker {
    /// One for all sequences under `path` that cost less than `cutoff`.
    pub fn new(path: Box<dyn Path>, cutoff: i64) -> Self {
        let mut walker = Self::on(path, Vec::new(), cutoff);
        walker.enter(1.0);
        walker
    }

    fn on(path: Box<dyn Path>, visits: Vec<Visit>, cutoff: i64) -> Self {
        Self { path, visits, listed: Vec::new(), cutoff, found: None, work: 0, nodes: 0 }
    }

    /// About the memory that it takes now, or if that is more at a depth of so many `jobs`.
    pub fn bytes(&self, jobs: usize) -> usize {
        let for_each_level = 2 * size_of::<Visit>() + (CHILDREN_KEPT + 2) * size_of::<Branch>();
        self.path.bytes() + self.visits.len().max(jobs + 1) * for_each_level
    }

    /// No sequence that it has yet to rule out costs less. `None` once it is done.
    pub fn bound(&self) -> Option<i64> {
        self.visits.iter().filter_map(|visit| visit.next.last()).map(|it| it.bound).min()
    }

    pub fn share_left(&self) -> f64 {
        self.visits.iter().map(|visit| visit.untried as f64 * visit.share_of_child).sum()
    }

    /// Goes on until it has done `work`, or is done.
    pub fn walk(&mut self, cutoff: i64, work: usize) {
        self.cutoff = self.cutoff.min(cutoff);
        while self.work < work
            && let Some(visit) = self.visits.last_mut()
        {
            let Some(branch) = visit.next.pop().filter(|it| it.bound < self.cutoff) else {
                self.visits.pop();
                self.path.ascend();
                continue;
            };
            visit.untried -= 1;
            if visit.next.is_empty() && visit.untried > 0 {
                self.path.branches(visit.cutoff, &mut self.listed);
                self.listed.retain(|&other| other > branch);
                visit.next = take_best(&mut self.listed);
            }
            let share = visit.share_of_child;
            self.path.descend(branch);
            self.enter(share);
        }
    }

    /// Begins the visit of the path's node, which stands for `share` of the tree.
    fn enter(&mut self, share: f64) {
        if let Some((cost, sequence)) = self.path.sequence_below(self.cutoff) {
            (self.cutoff, self.found) = (cost, Some(Scored { cost, sequence }));
        }
        if self.path.bound() < self.cutoff {
            self.path.branches(self.cutoff, &mut self.listed);
        }
        let untried = self.listed.len();
        self.visits.push(Visit {
            next: take_best(&mut self.listed),
            untried,
            cutoff: self.cutoff,
            share_of_child: share / untried.max(1) as f64,
        });
        self.work += self.path.take_work();
        self.nodes += 1;
    }

    /// Hands the untried children that are nearest the root to a new walker, if it has others too.
    pub fn split(&mut self) -> Option<Self> {
        let has_children = |visit: &Visit| visit.untried > 0;
        let depth = self.visits.iter().position(has_children)?;
        if !self.visits[depth + 1..].iter().any(has_children) {
            return None;
        }
        let mut path = self.path.duplicate();
        (depth + 1..self.visits.len()).for_each(|_| path.ascend());
        let other = Self::on(path, self.visits[..=depth].to_vec(), self.cutoff);
        (self.visits[depth].next, self.visits[depth].untried) = (Vec::new(), 0);
        Some(other)
    }
}

/// Empties `branches`, and gives those to keep, the best last.
fn take_best(branches: &mut Vec<Branch>) -> Vec<Branch> {
    if branches.len() > CHILDREN_KEPT {
        branches.select_nth_unstable(CHILDREN_KEPT);
        branches.truncate(CHILDREN_KEPT);
    }
    branches.sort_unstable();
    branches.drain(..).rev().collect()
}
