//! How the time is spent once there is a first sequence.
//!
//! A cycle gives the proof a turn, runs beams as wide as there is time for, and then improves the best
//! sequence of all. Each is several times longer than the last. So a run that is stopped early has a
//! fair result, and yet the last beams get most of the time.

use super::{
    annealing::anneal,
    beam::TimedBeam,
    kicks::kick_and_descend,
    proof::Proof,
    team::{Team, TeamMember, cheapest},
    tuning::Tuner,
    two_ended,
};
use crate::{kernel::solver_only::suits_two_ended_beam, model::Result, search::Scored};

/// The first cycle takes at least as long as this many of the narrowest beams.
const FIRST_CYCLE: f64 = 60.0;
/// The work that a cycle counts as at least, so that the iterations always run out.
const LEAST_WORK: f64 = 1e-5;
/// The part of a guided beam's time that goes to tuning before it.
const TUNING_SHARE: f64 = 0.1;
/// Before it, local search gets as long as this many of them, and at most this share of the run.
const FIRST_DESCENT: f64 = 10.0;
const MOST_FOR_FIRST_DESCENT: f64 = 0.1;
/// If the last guided beam cost over so many times the best, the guide does not suit the instance,
/// and the next beams get only this share of their cycle.
const LAGGING_BEAM: f64 = 1.05;
const LAGGING_BEAM_SHARE: f64 = 0.15;
/// Threads that improve one sequence compare their results this often.
const ROUNDS: usize = 8;

struct CyclePlan {
    has_two_ends: bool,
    /// How many times longer each cycle is than the one before.
    growth: f64,
    /// The beams in a cycle, and their share of it.
    beams: usize,
    beam_share: f64,
    /// The part of each beam's time that goes to improving its result.
    improving_share: f64,
}

const GUIDED: CyclePlan = CyclePlan {
    has_two_ends: false,
    growth: 6.0,
    beams: 1,
    beam_share: 0.65,
    improving_share: 0.1,
};
const TWO_ENDED: CyclePlan = CyclePlan { has_two_ends: true, beam_share: 0.9, ..GUIDED };
/// Up to so many jobs, kicks find the optimum sooner than those beams do.
const FEW_JOBS: usize = 30;
const TWO_ENDED_FOR_FEW: CyclePlan = CyclePlan { beam_share: 0.2, ..TWO_ENDED };
/// Annealing gains more from several starts than from one wide beam.
const ANNEALED: CyclePlan =
    CyclePlan { growth: 40.0, beams: 6, beam_share: 0.8, improving_share: 0.55, ..GUIDED };

/// Improves on the best sequence until the run ends. Each thread's beam may take `beam_bytes`.
/// `beam_cost` is the result of the last beam.
pub fn run(
    team: &mut Team,
    mut tuner: Tuner,
    mut proof: Option<Proof>,
    beam_bytes: usize,
    mut beam_cost: Option<i64>,
) -> Result<()> {
    let TeamMember { search, clock, exchanger, .. } = team.lead();
    let plan = match exchanger {
        Some(_) => ANNEALED,
        None if !suits_two_ended_beam(search.instance(), search.objective()) => GUIDED,
        None if search.instance().jobs() <= FEW_JOBS => TWO_ENDED_FOR_FEW,
        None => TWO_ENDED,
    };
    let narrowest_beam = clock.share_of(TimedBeam::narrowest_work(search.instance()));
    if !plan.has_two_ends {
        let (best, span) = (search.current(), FIRST_DESCENT * narrowest_beam);
        improve(team, best, team.now() + span.min(MOST_FOR_FIRST_DESCENT))?;
    }
    let mut shortest = FIRST_CYCLE * narrowest_beam;
    while !team.stopped() {
        // Cycles are planned back from the end, so that the last is a whole one.
        let mut span = 1.0 - team.now();
        while span / plan.growth >= shortest {
            span /= plan.growth;
        }
        shortest = shortest.max(span * plan.growth / 2.0);
        let end = team.now() + span;
        if let Some(proof) = &mut proof {
            let TeamMember { search, clock, .. } = team.lead();
            proof.take_turn(search, clock, span)?;
        }
        let fair_cost = LAGGING_BEAM * team.lead().search.best_cost() as f64;
        let lags = !plan.has_two_ends && beam_cost.is_some_and(|cost| cost as f64 > fair_cost);
        let beam_share = if lags { LAGGING_BEAM_SHARE } else { plan.beam_share };
        let beams_end = team.now() + beam_share * (end - team.now());
        for beams_left in (1..=plan.beams).rev() {
            let time = (beams_end - team.now()) / beams_left as f64;
            if time > 0.0 {
                beam_cost = run_beam(team, &mut tuner, &plan, beam_bytes, time)?.or(beam_cost);
            }
        }
        let TeamMember { search, clock, .. } = team.lead();
        clock.charge(search, LEAST_WORK);
        search.return_to_best()?;
        let best = search.current();
        improve(team, best, end)?;
        team.lead().search.poll();
    }
    Ok(())
}

/// Runs a beam and improves its result, in about `time` of the clock. Gives the beam's own cost.
fn run_beam(
    team: &mut Team,
    tuner: &mut Tuner,
    plan: &CyclePlan,
    bytes: usize,
    time: f64,
) -> Result<Option<i64>> {
    let (end, improving) = (team.now() + time, plan.improving_share * time);
    let found = if plan.has_two_ends {
        cheapest(team.each(&|member| two_ended::search(member, bytes, end - improving))?)
    } else {
        tuner.tune(team, TUNING_SHARE * time)?;
        team.run_beam(&tuner.settings, end - improving - team.now())?
    };
    let Some(found) = found else { return Ok(None) };
    let cost = found.cost;
    improve(team, found, end.min(team.now() + improving))?;
    Ok(Some(cost))
}

/// Every thread improves `start` until the clock reads `end`. In each round they all go on from the
/// best result of the last.
fn improve(team: &mut Team, mut start: Scored, end: f64) -> Result<()> {
    for rounds_left in (1..=if team.members.len() > 1 { ROUNDS } else { 1 }).rev() {
        let round_end = team.now() + (end - team.now()) / rounds_left as f64;
        if team.stopped() || team.now() >= round_end {
            break;
        }
        let results = team.each(&|member| {
            let TeamMember { search, clock, exchanger, .. } = member;
            search.set_sequence(&start.sequence)?;
            match exchanger {
                Some(exchanger) => anneal(search, clock, exchanger, round_end)?,
                None => kick_and_descend(search, clock, round_end)?,
            }
            Ok(Some(search.current()))
        })?;
        start = cheapest(results).unwrap_or(start);
    }
    Ok(())
}
