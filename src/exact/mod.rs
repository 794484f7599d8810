//! Branch and bound: over sets of jobs for every line and objective, and depth first for the makespan
//! with unlimited buffers or without waiting.

mod batch;
mod beams;
mod depth_first;
mod level;
mod tours;
mod tree;
mod walker;

pub(crate) use depth_first::DepthFirst;
pub(crate) use tree::Tree;

use beams::GrowingBeams;

use crate::{
    construct::{BeamSearch, Neh, node_bytes},
    kernel::{Brancher, TwoEndedBeam},
    meta::kick,
    model::Result,
    search::{Algorithm, Search},
};

/// The width of the beam that gives the first upper bound, and its weight of waste.
const BEAM_WIDTH: usize = 200;
const BEAM_WASTE: f64 = 4.0;
/// Kicks improve that bound: one for this many sets of jobs, so that they take a small part of the
/// proof's time. But at most so many for each pair of jobs, and at most the budget over the pairs.
const SETS_FOR_EACH_KICK: usize = 2000;
const KICKS_FOR_EACH_PAIR: usize = 10;
const KICK_BUDGET: usize = 10_000_000;
/// The share of the memory limit that the table of bounds may take.
const TABLE_SHARE: f64 = 0.7;
/// Building that table takes about this much of the depth-first search's work for each byte.
const WORK_PER_TABLE_BYTE: usize = 2;
/// That search gets as much first, and about a millisecond more.
const LEAST_WORK: usize = 1 << 20;

algorithm! {
    /// Branch and bound with a heuristic start, tabulated bounds and dominance between prefixes:
    /// `exact`. Without limits it runs until it has a proof. An iteration is one set of jobs, or one
    /// round of the depth-first search.
    ///
    /// It shares its tree among the [threads](crate::search::Options::threads), and takes the same
    /// course on any number of them.
    Exact, threads: true, starts_own_threads: true,
    /// Whether heuristics supply the first upper bound; without them it is the given start or the file order.
    heuristic: bool = true, Any;
}

impl Exact {
    fn execute(&self, search: &mut Search) -> Result<()> {
        search.append_missing(0..search.instance().jobs())?;
        search.record();
        search.with_relaxed_line(|search| prove(search, self.heuristic))?;
        // The tree ends without a proof only if a long buffer delays the relaxed optimum.
        if !search.stopped() {
            prove(search, false)?;
        }
        search.return_to_best()
    }
}

/// Searches until it is stopped, which a proof does too, or no prefix is left.
fn prove(search: &mut Search, needs_start: bool) -> Result<()> {
    let Some(mut brancher) = bound_root(search)? else { return Ok(()) };
    if needs_start {
        Neh::default().run(search)?;
        search.record();
    }
    // The depth-first search finds good sequences sooner than kicks do, but not with release dates.
    let kicks_first = search.instance().release_dates().is_some();
    if needs_start && kicks_first {
        improve_start(search)?;
    }
    if DepthFirst::suits(search) && !search.stopped() {
        let work = match bytes_for_table(&brancher, search.memory()) {
            _ if DepthFirst::only_bounds(search) => LEAST_WORK,
            // Where the large table fits, the tree over sets is the better for all but easy proofs.
            Some(bytes) => LEAST_WORK + WORK_PER_TABLE_BYTE * bytes,
            None => usize::MAX,
        };
        search_depth_first(search, needs_start, work)?;
    }
    if needs_start && !kicks_first {
        improve_start(search)?;
    }
    if !search.stopped() {
        bound_by_weight(search, &mut brancher);
    }
    if !search.stopped() {
        let mut tree = new_tree(search, brancher, search.memory());
        while !tree.is_exhausted() && !search.stopped() {
            tree.advance(search, Search::count_iteration)?;
        }
    }
    Ok(())
}

/// Searches until it is stopped, no node is left, or it has done `most_work`.
fn search_depth_first(search: &mut Search, needs_start: bool, most_work: usize) -> Result<()> {
    let has_beams = needs_start && TwoEndedBeam::suits(search.instance(), search.objective());
    let mut beams = has_beams.then(|| GrowingBeams::new(search)).transpose()?;
    let bytes = search.memory() / (1 + usize::from(has_beams));
    let Some(mut tree) = DepthFirst::new(search, bytes)? else { return Ok(()) };
    let mut work = 0;
    while !tree.is_exhausted() && work < most_work && search.count_iteration() {
        work += tree.advance(search)?;
        if let Some(beams) = &mut beams {
            beams.keep_pace(search, tree.nodes, bytes)?;
        }
    }
    Ok(())
}

/// Gives the search the quickest bound of the empty prefix, and the caller the brancher that found
/// it, unless the search stops first.
pub(crate) fn bound_root(search: &mut Search) -> Result<Option<Brancher>> {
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
pub(crate) fn bound_by_weight(search: &mut Search, brancher: &mut Brancher) {
    if brancher.tabulate_weights(search.memory(), &mut || !search.stopped()) {
        search.raise_lower_bound(brancher.root().bounds()[0]);
    }
}

/// Whether a tree in `bytes` has room for the large table, and if so its size.
pub(crate) fn bytes_for_table(brancher: &Brancher, bytes: usize) -> Option<usize> {
    brancher.bytes_for_subsets().filter(|&needed| needed as f64 <= TABLE_SHARE * bytes as f64)
}

/// A tree in `bytes`, with the large table if that fits.
pub(crate) fn new_tree(search: &mut Search, mut brancher: Brancher, mut bytes: usize) -> Tree {
    if let Some(needed) = bytes_for_table(&brancher, bytes) {
        let is_interrupted = search.interruption();
        if brancher.tabulate_subsets(needed, &mut || !is_interrupted()) {
            bytes -= needed;
        }
        search.raise_lower_bound(brancher.root().bounds()[0]);
    }
    Tree::new(search, brancher, bytes)
}

fn improve_start(search: &mut Search) -> Result<()> {
    let (instance, jobs) = (search.instance(), search.instance().jobs());
    let width = (search.memory() / node_bytes(instance)).min(BEAM_WIDTH);
    if width > 0 && !search.stopped() {
        BeamSearch::default().x(width).a(BEAM_WASTE).run(search)?;
    }
    search.return_to_best()?;
    // The tree is small only if the start is about optimal, so sizes that can be proved get most.
    let sets = 2usize.saturating_pow(jobs.try_into().unwrap_or(u32::MAX));
    let most = (KICK_BUDGET / jobs / jobs).min(KICKS_FOR_EACH_PAIR * jobs * jobs);
    for _ in 0..most.min(sets / SETS_FOR_EACH_KICK) {
        if !search.stopped() {
            kick(search)?;
        }
    }
    Ok(())
}
