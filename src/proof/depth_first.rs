//! Depth-first branch and bound, for the makespans that have a bound which needs no table.
//!
//! Several walkers share the tree, and in each round all do the same work from the same cutoff.
//! Their number does not depend on the threads, so a proof takes the same course on any number.

use super::{tours::TourPath, walker::Walker};
use crate::{
    kernel::solver_only::{Path, has_two_ends, two_ended_path},
    model::Result,
    search::{Search, on_threads},
};

/// The most walkers, and so the most threads that are of use.
const WALKERS: usize = 16;
/// A walker's work doubles from round to round, up to this. Shorter rounds stay on one thread.
const WORK_PER_ROUND: usize = 1 << 18;

/// A search for a sequence below the best so far, which can be left and taken up again.
pub struct DepthFirst {
    walkers: Vec<Walker>,
    most_walkers: usize,
    bytes: usize,
    work_per_round: usize,
    /// The least cost of a complete sequence so far. On a relaxed line the real cost may be more.
    least_cost: i64,
    /// The nodes that it has visited.
    pub nodes: u64,
}

impl DepthFirst {
    pub fn suits(search: &Search) -> bool {
        let (instance, objective) = (search.instance(), search.objective());
        has_two_ends(instance, objective) || TourPath::suits(instance, objective)
    }

    /// Whether its sequences may cost more than it thinks, so that it is good only for a bound.
    pub fn only_bounds(search: &Search) -> bool {
        let instance = search.instance();
        TourPath::suits(instance, search.objective()) && instance.release_dates().is_some()
    }

    /// One in about `bytes`, unless the problem has none that fits or the search stops first.
    pub fn new(search: &mut Search, bytes: usize) -> Result<Option<Self>> {
        let (instance, objective) = (search.instance(), search.objective());
        let (path, bytes): (Box<dyn Path>, _) = if has_two_ends(instance, objective) {
            (two_ended_path(instance, search.config())?, bytes)
        } else if TourPath::suits(instance, objective)
            && let Some(bytes) = bytes.checked_sub(TourPath::shared_bytes(instance))
            && let Some(path) = TourPath::new(instance, &mut || !search.stopped())
        {
            (Box::new(path), bytes)
        } else {
            return Ok(None);
        };
        let first = Walker::new(path, search.best_cost());
        let bytes_for_each = first.bytes(instance.jobs());
        let mut tree = Self {
            walkers: vec![first],
            most_walkers: (bytes / bytes_for_each).clamp(1, WALKERS),
            bytes: bytes.max(bytes_for_each),
            work_per_round: 1,
            least_cost: i64::MAX,
            nodes: 0,
        };
        tree.collect(search)?;
        Ok(Some(tree))
    }

    /// Whether it has no node left, or has given up for lack of memory.
    pub fn is_exhausted(&self) -> bool {
        self.walkers.is_empty()
    }

    /// Runs a round, raises the search's lower bound to what is proved, and gives the [work](Path::take_work).
    pub fn advance(&mut self, search: &mut Search) -> Result<usize> {
        for index in 0..self.walkers.len() {
            if self.walkers.len() < self.most_walkers {
                let other = self.walkers[index].split();
                self.walkers.extend(other);
            }
        }
        let (cutoff, work) = (search.best_cost().min(self.least_cost), self.work_per_round);
        let threads = if work < WORK_PER_ROUND { 1 } else { search.threads_allowed() };
        let (for_each, is_interrupted) =
            (self.walkers.len().div_ceil(threads).max(1), search.interruption());
        let walk = |walkers: &mut [Walker]| {
            let walkers = walkers.iter_mut().take_while(|_| !is_interrupted());
            walkers.for_each(|walker| walker.walk(cutoff, work));
            Ok(())
        };
        on_threads(self.walkers.chunks_mut(for_each).collect(), &walk, &|| ())?;
        self.work_per_round = WORK_PER_ROUND.min(2 * work);
        self.collect(search)
    }

    /// Tells the search what the walkers have found and proved, and gives their work.
    fn collect(&mut self, search: &mut Search) -> Result<usize> {
        let mut work = 0;
        for walker in &mut self.walkers {
            work += std::mem::take(&mut walker.work);
            self.nodes += walker.nodes;
            search.candidates += std::mem::take(&mut walker.nodes);
            if let Some(found) = walker.found.take() {
                search.set_sequence(&found.sequence)?;
                debug_assert!(found.cost <= search.cost());
                search.record();
                self.least_cost = self.least_cost.min(found.cost);
            }
        }
        let cutoff = search.best_cost().min(self.least_cost);
        self.walkers.retain(|walker| walker.bound().is_some_and(|bound| bound < cutoff));
        search.report_progress(1.0 - self.walkers.iter().map(Walker::share_left).sum::<f64>());
        search.raise_lower_bound(
            self.walkers.iter().filter_map(Walker::bound).fold(cutoff, i64::min),
        );
        let jobs = search.instance().jobs();
        if self.walkers.iter().map(|walker| walker.bytes(jobs)).sum::<usize>() > self.bytes {
            self.walkers.clear();
        }
        search.poll();
        Ok(work)
    }
}
