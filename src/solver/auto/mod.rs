//! The default solver.
//!
//! It opens with ever slower constructions, as far as the time allows: a priority order, a
//! [`greedy`] sequence and a narrow [`beam`], both steered by one [`guide`], and a few other [`rules`].
//! Then it shares the time among beams and [`local`] searches in [`cycles`].

mod beam;
mod clock;
mod cycles;
mod dominance;
mod greedy;
mod guide;
mod local;
mod rules;
mod settings;
mod work;

use beam::TimedBeam;
use clock::Clock;
use cycles::Cycles;
use guide::JobScores;
use settings::Settings;

use crate::{construct::priority_order, exact::bound_root, model::Result, search::Search};

/// The lower bound cannot be interrupted, and is left out if it would take more of the time than this.
const MOST_FOR_BOUND: f64 = 0.1;

algorithm! {
    /// The default solver, for every line and objective: `auto`.
    ///
    /// It fits its plan to the time limit, and stops early once it has proved its result optimal.
    /// An iteration is a fixed amount of work, about a millisecond's on a fast core.
    Auto, threads: true,
}

impl Auto {
    fn execute(&self, search: &mut Search) -> Result<()> {
        search.use_default_time_limit();
        let priority = priority_order(search.instance(), search.objective());
        search.set_sequence(&priority)?;
        search.record();
        if !search.stopped() {
            build_and_improve(search, &priority)?;
        }
        search.return_to_best()
    }
}

fn build_and_improve(search: &mut Search, priority: &[usize]) -> Result<()> {
    let (mut clock, mut guide) = (Clock::new(search), JobScores::new(search));
    let (settings, tunable) = Settings::new(search.instance(), search.objective());
    greedy::build(search, &mut clock, (&mut guide, &settings), priority)?;
    let mut finished_beam = None;
    if !search.stopped() && TimedBeam::may_fit(search, &clock) {
        let mut beam = TimedBeam::new(search, guide.clone())?;
        finished_beam = beam.run(search, &mut clock, &settings, 0.0)?.map(|_| beam);
    }
    rules::try_each(search, &mut clock, (&mut guide, &settings), priority)?;
    let bound_work = work::root_bound(search.instance());
    if !search.stopped() && bound_work < MOST_FOR_BOUND * clock.work_left(search) {
        bound_root(search);
    }
    clock.end_opening();
    if let Some(beam) = finished_beam {
        return Cycles::new(clock, beam, settings, tunable).run(search);
    }
    search.return_to_best()?;
    local::search_nearby(search, &mut clock, 1.0)?;
    // The clock has reached its end, so this only finds out which limit that is.
    search.poll();
    while search.count_iteration() {}
    Ok(())
}
