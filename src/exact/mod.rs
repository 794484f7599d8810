//! Branch and bound over prefixes, for every objective.

mod bound;
mod memory;
mod tree;

pub(crate) use bound::Bound;
pub(crate) use tree::prove;

use crate::{
    construct::Neh,
    improve,
    model::Result,
    search::{Algorithm, Search},
};

algorithm! {
    /// Depth-first branch and bound with a heuristic start, machine-based bounds and dominance
    /// between prefixes: `exact`. An iteration is one node. Without limits it runs until it has a proof.
    Exact, threads: false,
}

impl Exact {
    fn execute(&self, search: &mut Search) -> Result<()> {
        Neh::default().run(search)?;
        search.return_to_best()?;
        improve::anneal_briefly(search)?;
        prove(search, Search::count_iteration)?;
        search.return_to_best()
    }
}
