//! Branch and bound over prefixes, for every objective.

mod bound;
mod dominance;
mod level;
mod tree;

use bound::Bound;
pub(crate) use bound::bound_root;
pub(crate) use dominance::dominates;
pub(crate) use tree::prove;

use crate::{
    construct::{BeamSearch, Neh, node_bytes},
    meta::kick,
    model::Result,
    search::{Algorithm, Search},
};

algorithm! {
    /// Branch and bound with a heuristic start, machine-based bounds and dominance between
    /// prefixes: `exact`. Without limits it runs until it has a proof. An iteration is one set of jobs.
    Exact, threads: false,
    /// Whether heuristics supply the first upper bound; without them it is the given start or the file order.
    heuristic: bool = true, Any;
}

impl Exact {
    fn execute(&self, search: &mut Search) -> Result<()> {
        search.append_missing(0..search.instance().jobs())?;
        search.record();
        bound_root(search);
        if self.heuristic {
            find_start(search)?;
        }
        if !search.stopped() {
            prove(search, search.memory(), |search, _| search.count_iteration())?;
        }
        search.return_to_best()
    }
}

fn find_start(search: &mut Search) -> Result<()> {
    let (instance, jobs) = (search.instance(), search.instance().jobs());
    Neh::default().run(search)?;
    let width = (search.memory() / node_bytes(instance)).min(200);
    if width > 0 && !search.stopped() {
        BeamSearch::default().x(width).a(4.0).run(search)?;
    }
    search.return_to_best()?;
    // The tree is small only if the start is about optimal, so sizes that can be proved get most.
    for _ in 0..(10_000_000 / jobs / jobs).min(10 * jobs * jobs) {
        if !search.stopped() {
            kick(search)?;
        }
    }
    Ok(())
}
