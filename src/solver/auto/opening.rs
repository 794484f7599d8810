//! The first sequences: ever slower constructions, as far as the time allows.

use super::{
    beam::TimedBeam, clock::Clock, greedy, guide::JobScores, insertions::Insertions,
    settings::Settings, work,
};
use crate::{
    construct::{Greedy, Rule},
    model::{Objective, Result},
    search::{Algorithm, Search},
};

/// The greedy sequence takes whatever time it needs, so it comes before the insertions only if that
/// is at most this share of the run.
const MOST_FOR_FIRST_GREEDY: f64 = 0.1;
/// The share of the run for a turn of each list of insertions. All three must fit.
const INSERTION_TURN: f64 = 0.3;
/// The factor on the guide's earliness that suits widely spread due dates.
const MORE_EARLINESS: f64 = 3.0;
/// A weight for each machine makes the appends of `ff` so many times as slow.
const FF_SLOWNESS: f64 = 2.0;

/// Records each sequence, and gives the narrowest beam with its cost if that has finished.
/// `priority` lists the jobs, the most urgent first, and is the current sequence.
pub fn run(
    search: &mut Search,
    clock: &mut Clock,
    settings: &Settings,
    priority: &[usize],
    beam_bytes: usize,
) -> Result<Option<(TimedBeam, i64)>> {
    let (mut guide, mut insertions) = (JobScores::new(search), Insertions::new(search)?);
    let run_work = clock.work_left(search);
    let is_greedy_quick = work::greedy(search.instance()) < MOST_FOR_FIRST_GREEDY * run_work;
    if is_greedy_quick {
        greedy::build(search, clock, (&mut guide, settings), priority)?;
    }
    insertions.advance(search, clock, INSERTION_TURN * run_work)?;
    if !is_greedy_quick {
        greedy::build(search, clock, (&mut guide, settings), priority)?;
    }
    // With setups or release dates a narrow beam is often far behind them.
    if !search.instance().is_plain() {
        insertions.advance(search, clock, INSERTION_TURN * run_work)?;
    }

    let mut finished_beam = None;
    if !search.stopped() && TimedBeam::may_fit(search, clock) {
        let mut beam = TimedBeam::new(search, guide.clone(), beam_bytes)?;
        finished_beam = beam.run(search, clock, settings, 0.0)?.map(|cost| (beam, cost));
    }
    try_second_rule(search, clock, (&mut guide, settings), priority)?;
    // Without a beam there is little else to gain from the time.
    if finished_beam.is_none() {
        insertions.advance(search, clock, run_work)?;
    }
    Ok(finished_beam)
}

/// `ff` weighs the early machines more and wins on long lines, and widely spread due dates need
/// earliness to cost more.
fn try_second_rule(
    search: &mut Search,
    clock: &mut Clock,
    (guide, settings): (&mut JobScores, &Settings),
    priority: &[usize],
) -> Result<()> {
    let greedy_work = work::greedy(search.instance());
    let work_left = if search.stopped() { 0.0 } else { clock.work_left(search) };
    match search.objective().unweighted() {
        Objective::Flowtime if FF_SLOWNESS * greedy_work < work_left => {
            Greedy::default().rule(Rule::FF).run(search)?;
            clock.charge(search, FF_SLOWNESS * greedy_work);
        }
        Objective::Tardiness if greedy_work < work_left => {
            let settings = Settings { earliness: MORE_EARLINESS * settings.earliness, ..*settings };
            greedy::build(search, clock, (guide, &settings), priority)?;
        }
        _ => {}
    }
    Ok(())
}
