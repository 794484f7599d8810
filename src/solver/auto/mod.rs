//! The default solver.
//!
//! It opens with ever slower constructions, as far as the time allows: a priority order, a
//! [`greedy`] sequence and a narrow [`beam`], both steered by one [`guide`], and a few other [`rules`].
//! Then a [`team`] of threads shares the time among a [`proof`], a wide beam and a local search, in [`cycles`].

mod annealing;
mod beam;
mod clock;
mod cycles;
mod dominance;
mod frontier;
mod greedy;
mod guide;
mod kicks;
mod pacing;
mod proof;
mod rules;
mod settings;
mod team;
mod tuning;
mod two_ended;
mod work;

use beam::TimedBeam;
use clock::Clock;
use guide::JobScores;
use proof::Proof;
use team::{Team, TeamMember};
use tuning::Tuner;

use crate::{
    construct::priority_order, exact::bound_root, kernel::Exchanger, model::Result, search::Search,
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
        search.with_relaxed_line(|search| {
            let priority = priority_order(search.instance(), search.objective());
            search.set_sequence(&priority)?;
            search.record();
            if search.stopped() { Ok(()) } else { build_and_improve(search, &priority) }
        })?;
        search.return_to_best()
    }
}

fn build_and_improve(search: &mut Search, priority: &[usize]) -> Result<()> {
    let (mut clock, mut guide, tuner) =
        (Clock::new(search), JobScores::new(search), Tuner::new(search));
    let (settings, threads) = (&tuner.settings, search.threads_allowed());
    let beam_bytes =
        (BEAM_MEMORY * (search.memory() - Proof::bytes(search)) as f64) as usize / threads;
    greedy::build(search, &mut clock, (&mut guide, settings), priority)?;
    let mut finished_beam = None;
    if !search.stopped() && TimedBeam::may_fit(search, &clock) {
        let mut beam = TimedBeam::new(search, guide.clone(), beam_bytes)?;
        finished_beam = beam.run(search, &mut clock, settings, 0.0)?.map(|_| beam);
    }
    rules::try_each(search, &mut clock, (&mut guide, settings), priority)?;
    let mut proof = None;
    let bound_work = work::root_bound(search.instance());
    if !search.stopped() && bound_work < MOST_FOR_BOUND * clock.scalar_work_left(search) {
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
    cycles::run(&mut team, tuner, proof, beam_bytes)?;
    for helper in helpers {
        search.iterations += helper.iterations;
        search.candidates += helper.candidates;
    }
    Ok(())
}
