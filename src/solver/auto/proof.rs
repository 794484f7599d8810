//! The proof that lets `auto` stop early, or on a larger instance just a better lower bound.

use super::{clock::Clock, work};
use crate::{
    exact::{Tree, bound_by_weight, bytes_for_table, new_tree},
    kernel::Brancher,
    model::Result,
    search::Search,
};

/// With more jobs than this there is no tree.
const MOST_JOBS: usize = 30;
/// The share of a cycle for a tree with the large table of bounds, for one without, and for no tree.
/// Where that table fits, the other methods need little time to find the optimum.
const SHARE_WITH_TABLE: f64 = 0.5;
const SHARE_WITHOUT_TABLE: f64 = 0.05;
const SHARE_FOR_BOUND: f64 = 0.01;
/// The tables cannot be left half built, so they wait for a turn that is this many times their work.
const TURN_FOR_TABLES: f64 = 2.0;
/// The share of the memory limit for the tree, where there is one.
const TREE_MEMORY: f64 = 0.75;

/// The bytes that a proof may take.
pub fn bytes_for_tree(search: &Search) -> usize {
    let share = if search.instance().jobs() <= MOST_JOBS { TREE_MEMORY } else { 0.0 };
    (share * search.memory() as f64) as usize
}

pub struct Proof {
    share: f64,
    bytes: usize,
    table_work: f64,
    /// Until the tables are built.
    brancher: Option<Brancher>,
    tree: Option<Tree>,
}

impl Proof {
    pub fn new(search: &Search, brancher: Brancher) -> Self {
        let bytes = bytes_for_tree(search);
        let (share, table_bytes) = match bytes_for_table(&brancher, bytes) {
            _ if search.instance().jobs() > MOST_JOBS => (SHARE_FOR_BOUND, 0),
            Some(table_bytes) => (SHARE_WITH_TABLE, table_bytes),
            None => (SHARE_WITHOUT_TABLE, 0),
        };
        let table_work = work::tables_of_bounds(brancher.steps_for_weights(), table_bytes);
        Self { share, bytes, table_work, brancher: Some(brancher), tree: None }
    }

    /// Goes on for its share of a cycle of `span`.
    pub fn take_turn(&mut self, search: &mut Search, clock: &mut Clock, span: f64) -> Result<()> {
        let end = clock.now(search) + self.share * span;
        let has_time = clock.share_of(TURN_FOR_TABLES * self.table_work) < self.share * span;
        if let Some(mut brancher) = self.brancher.take_if(|_| has_time && !search.stopped()) {
            bound_by_weight(search, &mut brancher);
            if search.instance().jobs() <= MOST_JOBS && !search.stopped() {
                self.tree = Some(new_tree(search, brancher, self.bytes));
            }
            clock.charge(search, self.table_work);
        }
        while let Some(tree) = &mut self.tree
            && !tree.is_exhausted()
            && clock.now(search) < end
            && !search.stopped()
        {
            let units = tree.advance(search, |_| true)?;
            clock.charge(search, work::tree(units));
        }
        Ok(())
    }
}
