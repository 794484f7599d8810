//! The exact solver: the searches of [`crate::proof`], and `auto`'s heuristics for their upper bound.

use super::auto::{self, work};
use crate::{
    construct::Neh,
    kernel::solver_only::suits_two_ended_beam,
    model::Result,
    proof::{DepthFirst, GrowingBeams, bound_by_weight, bound_root, bytes_for_table, new_tree},
    search::{Algorithm, Search},
};

/// The heuristics' share: of a time limit at its end, and before that of the proof's work so far.
const HEURISTIC_SHARE: f64 = 0.125;
/// They get a turn once the proof has done this work, and again whenever that has grown so many times.
const WORK_BEFORE_FIRST_TURN: f64 = 0.1;
const TURN_GROWTH: f64 = 4.0;
/// In those turns they may take one of so many parts of the memory limit.
const MEMORY_PARTS: usize = 16;
/// A tree is small only if its start is about optimal, so they come first too.
const FIRST_ITERATIONS: u64 = 100;
/// With few jobs they soon have the optimum. So no turn has more than one iteration for so many sets.
const SETS_FOR_EACH_ITERATION: u64 = 100_000;
/// Building the large table takes about this much of the depth-first search's work for each byte.
const WORK_PER_TABLE_BYTE: usize = 2;
/// That search gets as much first, and about a millisecond more.
const LEAST_WORK: usize = 1 << 20;

algorithm! {
    /// Branch and bound with tabulated bounds and dominance between prefixes: `exact`. Without limits
    /// it runs until it has a proof. An iteration is one set of jobs, or one round of the depth-first
    /// search. The heuristics of `auto` take turns with it, and get the last eighth of a time limit.
    ///
    /// It shares its tree among the [threads](crate::search::Options::threads), and takes the same
    /// course on any number of them.
    Exact, threads: true, starts_own_threads: true,
    /// Whether heuristics supply upper bounds; without them the first is the given start or the file order.
    heuristic: bool = true, Any;
}

impl Exact {
    fn execute(&self, search: &mut Search) -> Result<()> {
        search.append_missing(0..search.instance().jobs())?;
        search.record();
        let time_share = if self.heuristic { 1.0 - HEURISTIC_SHARE } else { 1.0 };
        let has_ended_early = search.in_share_of_time(time_share, |search| {
            search.with_relaxed_line(|search| prove(search, self.heuristic))?;
            // The tree ends without a proof only if a long buffer delays the relaxed optimum.
            if search.stopped() { Ok(()) } else { prove(search, false) }
        })?;
        if has_ended_early {
            search.with_relaxed_line(auto::improve_until_time_limit)?;
        }
        search.return_to_best()
    }
}

/// Searches until it is stopped, which a proof does too, or no prefix is left.
fn prove(search: &mut Search, has_heuristics: bool) -> Result<()> {
    let Some(mut brancher) = bound_root(search)? else { return Ok(()) };
    let heuristics = &mut Heuristics::new(search, has_heuristics);
    // The depth-first search finds good sequences sooner than they do, but not with release dates.
    let has_release_dates = search.instance().release_dates().is_some();
    if has_release_dates {
        heuristics.run(search, FIRST_ITERATIONS)?;
    }
    if DepthFirst::suits(search) && !search.stopped() {
        let work = match bytes_for_table(&brancher, search.memory()) {
            _ if DepthFirst::only_bounds(search) => LEAST_WORK,
            // Where the large table fits, the tree over sets is the better for all but easy proofs.
            Some(bytes) => LEAST_WORK + WORK_PER_TABLE_BYTE * bytes,
            None => usize::MAX,
        };
        search_depth_first(search, heuristics, work)?;
    }
    if !has_release_dates {
        heuristics.run(search, FIRST_ITERATIONS)?;
    }
    if !search.stopped() {
        bound_by_weight(search, &mut brancher);
    }
    if !search.stopped() {
        let mut tree = new_tree(search, brancher, search.memory());
        tree.leave_free(heuristics.bytes);
        while !tree.is_exhausted() && !search.stopped() {
            let units = tree.advance(search, Search::count_iteration)?;
            heuristics.keep_pace(search, work::tree(units))?;
        }
    }
    Ok(())
}

/// Searches until it is stopped, no node is left, or it has done `most_work`.
fn search_depth_first(
    search: &mut Search,
    heuristics: &mut Heuristics,
    most_work: usize,
) -> Result<()> {
    if heuristics.are_on {
        Neh::default().run(search)?;
        search.record();
    }
    let has_beams =
        heuristics.are_on && suits_two_ended_beam(search.instance(), search.objective());
    let mut beams = has_beams.then(|| GrowingBeams::new(search)).transpose()?;
    let bytes = (search.memory() - heuristics.bytes) / (1 + usize::from(has_beams));
    let Some(mut tree) = DepthFirst::new(search, bytes)? else { return Ok(()) };
    let mut done = 0;
    while !tree.is_exhausted() && done < most_work && search.count_iteration() {
        let units = tree.advance(search)?;
        done += units;
        if let Some(beams) = &mut beams {
            beams.keep_pace(search, tree.nodes, bytes)?;
        }
        heuristics.keep_pace(search, work::depth_first(units))?;
    }
    Ok(())
}

/// Their turns during a proof, so that it has a good sequence whenever it is stopped. These go by
/// counted [`work`] and run on one thread, so the proof's course does not depend on the machine.
struct Heuristics {
    are_on: bool,
    bytes: usize,
    proof_work: f64,
    next_turn: f64,
}

impl Heuristics {
    fn new(search: &Search, are_on: bool) -> Self {
        let bytes = if are_on { search.memory() / MEMORY_PARTS } else { 0 };
        Self { are_on, bytes, proof_work: 0.0, next_turn: WORK_BEFORE_FIRST_TURN }
    }

    /// Counts more `work` of the proof, and takes a turn if one is due.
    fn keep_pace(&mut self, search: &mut Search, work: f64) -> Result<()> {
        self.proof_work += work;
        if self.proof_work < self.next_turn {
            return Ok(());
        }
        self.next_turn = TURN_GROWTH * self.proof_work;
        self.run(search, (HEURISTIC_SHARE * self.proof_work / work::ITERATION) as u64)
    }

    fn run(&self, search: &mut Search, iterations: u64) -> Result<()> {
        let sets = 2u64.saturating_pow(search.instance().jobs().try_into().unwrap_or(u32::MAX));
        let iterations = iterations.min(sets / SETS_FOR_EACH_ITERATION);
        if self.are_on { auto::improve_for(search, iterations, self.bytes) } else { Ok(()) }
    }
}
