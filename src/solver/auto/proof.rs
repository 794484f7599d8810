//! The proof that lets `auto` stop early, or on a larger instance just a better lower bound.

use super::{clock::Clock, work};
use crate::{
    kernel::Brancher,
    model::{LineKind, Result},
    proof::{DepthFirst, Tree, bound_by_weight, bytes_for_table, new_tree},
    search::Search,
};

/// With more jobs than this there is no tree over sets.
const MOST_JOBS: usize = 30;
/// With unlimited buffers and more machines than this, the depth-first search seldom ends.
const MOST_MACHINES: usize = 12;
/// The share of a cycle for a proof that is likely to end, and for any other.
const SHARE_IF_LIKELY: f64 = 0.5;
const SHARE_IF_UNLIKELY: f64 = 0.03;
/// The share of the memory limit for the tree over sets.
const TREE_MEMORY: f64 = 0.75;

pub struct Proof {
    /// Until the tables are built.
    brancher: Option<Brancher>,
    /// Until the depth-first search is begun.
    wants_depth_first: bool,
    /// With its share of each cycle.
    prover: Option<(Prover, f64)>,
}

enum Prover {
    DepthFirst(DepthFirst),
    OverSets(Tree),
}

impl Proof {
    pub fn new(search: &Search, brancher: Brancher) -> Self {
        Self {
            brancher: Some(brancher),
            wants_depth_first: DepthFirst::suits(search),
            prover: None,
        }
    }

    /// The bytes that a proof may take.
    pub fn bytes(search: &Search) -> usize {
        let share = match search.instance().jobs() {
            ..=MOST_JOBS => TREE_MEMORY,
            _ if DepthFirst::suits(search) => depth_first_share(search),
            _ => 0.0,
        };
        (share * search.memory() as f64) as usize
    }

    /// Goes on for its share of a cycle of `span`.
    pub fn take_turn(&mut self, search: &mut Search, clock: &mut Clock, span: f64) -> Result<()> {
        let began = clock.now(search);
        if self.wants_depth_first {
            self.begin_depth_first(search, clock)?;
        } else {
            self.build_tables(search, clock, span);
        }
        while let Some((prover, share)) = &mut self.prover
            && clock.now(search) < began + *share * span
            && !search.stopped()
        {
            let work = match prover {
                Prover::DepthFirst(it) if !it.is_exhausted() => {
                    work::depth_first(it.advance(search)?)
                }
                Prover::OverSets(it) if !it.is_exhausted() => {
                    work::tree(it.advance(search, |_| true)?)
                }
                _ => break,
            };
            clock.charge(search, work);
        }
        Ok(())
    }

    fn begin_depth_first(&mut self, search: &mut Search, clock: &mut Clock) -> Result<()> {
        self.wants_depth_first = false;
        let work = work::depth_first_root(search.instance());
        if work < SHARE_IF_LIKELY * clock.scalar_work_left(search) {
            let tree = DepthFirst::new(search, Self::bytes(search))?;
            self.prover = tree.map(|it| (Prover::DepthFirst(it), depth_first_share(search)));
            clock.charge(search, work);
        }
        Ok(())
    }

    /// They cannot be left half built, so they wait for a turn that is twice their work.
    fn build_tables(&mut self, search: &mut Search, clock: &mut Clock, span: f64) {
        let Some(brancher) = &self.brancher else { return };
        let (bytes, has_tree) = (Self::bytes(search), search.instance().jobs() <= MOST_JOBS);
        let large_table = bytes_for_table(brancher, bytes).filter(|_| has_tree);
        // Where that fits, the other methods need little time to find the optimum.
        let share = if large_table.is_some() { SHARE_IF_LIKELY } else { SHARE_IF_UNLIKELY };
        let work = work::tables_of_bounds(brancher.steps_for_weights(), large_table.unwrap_or(0));
        let has_time = clock.share_of(2.0 * work) < share * span && !search.stopped();
        let Some(mut brancher) = self.brancher.take_if(|_| has_time) else { return };
        bound_by_weight(search, &mut brancher);
        if has_tree && (large_table.is_some() || self.prover.is_none()) && !search.stopped() {
            // The memory of a depth-first search goes to the tree.
            self.prover = None;
            self.prover = Some((Prover::OverSets(new_tree(search, brancher, bytes)), share));
        }
        clock.charge(search, work);
    }
}

fn depth_first_share(search: &Search) -> f64 {
    let instance = search.instance();
    let is_likely = match instance.kind() {
        LineKind::NoWait => !DepthFirst::only_bounds(search),
        _ => instance.machines() <= MOST_MACHINES,
    };
    if is_likely { SHARE_IF_LIKELY } else { SHARE_IF_UNLIKELY }
}
