//! The default solver.
//!
//! Its [`opening`] builds the first sequences: a priority order, a [`greedy`] one and a narrow [`beam`],
//! both steered by one [`guide`], and NEH's [`insertions`]. Then a [`team`] of threads shares the time
//! among a [`proof`], a wide beam and a local search, in [`cycles`].

mod annealing;
mod beam;
mod clock;
mod cycles;
mod dominance;
mod frontier;
mod greedy;
mod guide;
mod insertions;
mod kicks;
mod opening;
mod pacing;
mod proof;
mod settings;
mod team;
mod tuning;
mod two_ended;
pub(super) mod work;

use beam::TimedBeam;
use clock::Clock;
use proof::Proof;
use team::{Team, TeamMember};
use tuning::Tuner;

use crate::{
    construct::priority_order, kernel::solver_only::Exchanger, model::Result, proof::bound_root,
    search::Search,
};

/// The lower bound is left out if it would take more of the time than this.
const MOST_FOR_BOUND: f64 = 0.1;
/// The share for beams of the memory that a proof leaves.
const BEAM_MEMORY: f64 = 0.75;

algorithm! {
    /// The default solver, for every line and objective: `auto`.
    ///
    /// It fits its plan to the time limit, and stops early once it has proved its result optimal.
    /// An iteration is a fixed amount of work, about a millisecond's on a fast core. Its threads
    /// share one beam and their best sequences.
    Auto, threads: true, starts_own_threads: true,
}

impl Auto {
    fn execute(&self, search: &mut Search) -> Result<()> {
        search.use_default_time_limit();
        let (time, iterations) = search.limits();
        let means = Means { has_proof: true, ..Means::all(search) };
        search.with_relaxed_line(|search| run(search, Clock::new(time, iterations), means))?;
        search.return_to_best()
    }
}

/// What a run may use.
struct Means {
    threads: usize,
    bytes: usize,
    has_proof: bool,
}

impl Means {
    fn all(search: &Search) -> Self {
        Self { threads: search.threads_allowed(), bytes: search.memory(), has_proof: false }
    }
}

/// Lends the heuristics to another algorithm, for the rest of its time.
pub(super) fn improve_until_time_limit(search: &mut Search) -> Result<()> {
    let (clock, means) = (Clock::new(search.limits().0, None), Means::all(search));
    search.with_own_iterations(None, |search| run(search, clock, means))
}

/// The same for so many `iterations` in `bytes`, with a course that depends on nothing else.
pub(super) fn improve_for(search: &mut Search, iterations: u64, bytes: usize) -> Result<()> {
    let (limit, means) = (Some(iterations), Means { threads: 1, bytes, has_proof: false });
    search.with_own_iterations(limit, |search| run(search, Clock::new(None, limit), means))
}

fn run(search: &mut Search, mut clock: Clock, means: Means) -> Result<()> {
    let priority = priority_order(search.instance(), search.objective());
    search.set_sequence(&priority)?;
    search.record();
    if search.stopped() {
        return Ok(());
    }
    let (tuner, threads) = (Tuner::new(search), means.threads);
    let proof_bytes = if means.has_proof { Proof::bytes(search) } else { 0 };
    let beam_bytes = (BEAM_MEMORY * (means.bytes - proof_bytes) as f64) as usize / threads;
    let (mut finished_beam, beam_cost) =
        opening::run(search, &mut clock, &tuner.settings, &priority, beam_bytes)?.unzip();
    let mut proof = None;
    let has_time =
        work::root_bound(search.instance()) < MOST_FOR_BOUND * clock.scalar_work_left(search);
    if means.has_proof && has_time && !search.stopped() {
        proof = bound_root(search)?.map(|brancher| Proof::new(search, brancher));
    }
    clock.end_opening();
    search.return_to_best()?;

    let mut helpers = Vec::new();
    while helpers.len() + 1 < threads && !search.stopped() {
        helpers.push(search.helper(helpers.len() + 1)?);
    }
    let mut team = Team { members: Vec::new() };
    let beam_guide = finished_beam.as_ref().map(|beam| beam.guide.clone());
    for (index, search) in std::iter::once(&mut *search).chain(&mut helpers).enumerate() {
        let beam = match finished_beam.take() {
            None => {
                beam_guide.clone().map(|it| TimedBeam::new(search, it, beam_bytes)).transpose()?
            }
            first => first,
        };
        let exchanger = Exchanger::new(search.instance(), search.objective(), search.config())?;
        team.members.push(TeamMember { index, search, clock: clock.clone(), beam, exchanger });
    }
    cycles::run(&mut team, tuner, proof, beam_bytes, beam_cost)?;
    for helper in helpers {
        search.iterations += helper.iterations;
        search.candidates += helper.candidates;
    }
    Ok(())
}
