//! Branch and bound: over sets of jobs for every line and objective, and depth first for the makespan
//! with unlimited buffers or without waiting.

mod batch;
mod beams;
mod depth_first;
mod level;
mod tours;
mod tree;
mod walker;

pub use beams::GrowingBeams;
pub use depth_first::DepthFirst;
pub use tree::Tree;

use crate::{kernel::Brancher, model::Result, search::Search};

/// The share of the memory limit that the table of bounds may take.
const TABLE_SHARE: f64 = 0.7;

/// Gives the search the quickest bound of the empty prefix, and the caller the brancher that found
/// it, unless the search stops first.
pub fn bound_root(search: &mut Search) -> Result<Option<Brancher>> {
    let (instance, objective, config) = (search.instance(), search.objective(), search.config());
    let is_interrupted = search.interruption();
    let mut brancher = Brancher::build(instance, objective, config, &mut || !is_interrupted())?;
    match &mut brancher {
        Some(brancher) => search.raise_lower_bound(brancher.root().bounds()[0]),
        None => search.poll(),
    }
    Ok(brancher)
}

/// Improves on that bound with the small table, which then serves the tree unless the large one fits.
pub fn bound_by_weight(search: &mut Search, brancher: &mut Brancher) {
    if brancher.tabulate_weights(search.memory(), &mut || !search.stopped()) {
        search.raise_lower_bound(brancher.root().bounds()[0]);
    }
}

/// Whether a tree in `bytes` has room for the large table, and if so its size.
pub fn bytes_for_table(brancher: &Brancher, bytes: usize) -> Option<usize> {
    brancher.bytes_for_subsets().filter(|&needed| needed as f64 <= TABLE_SHARE * bytes as f64)
}

/// A tree in `bytes`, with the large table if that fits.
pub fn new_tree(search: &mut Search, mut brancher: Brancher, mut bytes: usize) -> Tree {
    if let Some(needed) = bytes_for_table(&brancher, bytes) {
        let is_interrupted = search.interruption();
        if brancher.tabulate_subsets(needed, &mut || !is_interrupted()) {
            bytes -= needed;
        }
        search.raise_lower_bound(brancher.root().bounds()[0]);
    }
    Tree::new(search, brancher, bytes)
}
