//! Branch and bound over prefixes, for every objective.

mod bound;
mod memory;
mod tree;

pub(crate) use bound::Bound;
pub(crate) use memory::dominates;
pub(crate) use tree::prove;

use crate::{
    construct::{BeamSearch, Neh, insert_each, node_bytes},
    improve,
    meta::remove_random,
    model::{Result, Tie},
    search::{Algorithm, Search},
};

/// The rounds of iterated greedy that give the tree its first upper bound.
const KICKS: usize = 500;

algorithm! {
    /// Depth-first branch and bound with a heuristic start, machine-based bounds and dominance
    /// between prefixes: `exact`. An iteration is one node. Without limits it runs until it has a proof.
    Exact, threads: false,
}

impl Exact {
    fn execute(&self, search: &mut Search) -> Result<()> {
        Neh::default().run(search)?;
        let width = (search.memory() / node_bytes(search.instance())).min(200);
        if width > 0 {
            BeamSearch::default().x(width).a(4.0).run(search)?;
        }
        search.return_to_best()?;
        for _ in 0..KICKS {
            if search.stopped() {
                break;
            }
            let removed = remove_random(search, 6)?;
            insert_each(search, &removed, Tie::Earliest)?;
            improve::ls1_ls2(search)?;
        }
        prove(search, search.memory(), Search::count_iteration)?;
        search.return_to_best()
    }
}
