//! Branch and bound over prefixes, for every line and objective.

mod bound;
mod dominance;
mod level;
mod tree;

use bound::Bound;
pub(crate) use bound::bound_root;
pub(crate) use dominance::{Rest, dominates, family};
pub(crate) use tree::prove;

use crate::{
    construct::{BeamSearch, Neh, node_bytes},
    meta::kick,
    model::Result,
    search::{Algorithm, Search},
};

/// The width of the beam that gives the first upper bound, and its weight of waste.
const BEAM_WIDTH: usize = 200;
const BEAM_WASTE: f64 = 4.0;
/// Kicks improve that bound: this many times the square of the jobs, and at most the budget over it.
const KICKS_FOR_EACH_PAIR: usize = 10;
const KICK_BUDGET: usize = 10_000_000;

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
            prove(search, search.memory(), &mut |search, _| search.count_iteration())?;
        }
        search.return_to_best()
    }
}

fn find_start(search: &mut Search) -> Result<()> {
    let (instance, jobs) = (search.instance(), search.instance().jobs());
    Neh::default().run(search)?;
    let width = (search.memory() / node_bytes(instance)).min(BEAM_WIDTH);
    if width > 0 && !search.stopped() {
        BeamSearch::default().x(width).a(BEAM_WASTE).run(search)?;
    }
    search.return_to_best()?;
    // The tree is small only if the start is about optimal, so sizes that can be proved get most.
    for _ in 0..(KICK_BUDGET / jobs / jobs).min(KICKS_FOR_EACH_PAIR * jobs * jobs) {
        if !search.stopped() {
            kick(search)?;
        }
    }
    Ok(())
}
