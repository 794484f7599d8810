//! How the time is spent once there is a first sequence.
//!
//! A cycle gives the proof a turn, runs the widest beam that there is time for, and then improves the
//! best sequence of all. Each is several times longer than the last. So a run that is stopped early has
//! a fair result, and yet the last beam gets most of the time.

use super::{
    annealing::anneal,
    beam::TimedBeam,
    kicks::kick_and_descend,
    proof::Proof,
    team::{Team, TeamMember, cheapest},
    tuning::Tuner,
    two_ended,
};
use crate::{kernel::TwoEndedBeam, model::Result, search::Scored};

/// The first cycle takes at least as long as this many of the narrowest beams.
const FIRST_CYCLE: f64 = 60.0;
/// How many times longer each cycle is than the one before.
const GROWTH: f64 = 6.0;
/// The work that a cycle counts as at least, so that the iterations always run out.
const LEAST_WORK: f64 = 1e-5;
/// The share of a cycle for the guided beam, or else for those with two ends.
const BEAM_SHARE: f64 = 0.65;
const TWO_ENDED_SHARE: f64 = 0.9;
/// Of a beam's time, this part goes to tuning before it, and as much to improving its result.
const BESIDE_THE_BEAM: f64 = 0.1;
/// Threads that improve one sequence compare their results this often.
const ROUNDS: usize = 8;

/// Improves on the best sequence until the run ends. Each thread's beam may take `beam_bytes`.
pub fn run(
    team: &mut Team,
    mut tuner: Tuner,
    mut proof: Option<Proof>,
    beam_bytes: usize,
) -> Result<()> {
    let TeamMember { search, clock, .. } = team.lead();
    let has_two_ends = TwoEndedBeam::suits(search.instance(), search.objective());
    let beam_share = if has_two_ends { TWO_ENDED_SHARE } else { BEAM_SHARE };
    let mut shortest = clock.share_of(FIRST_CYCLE * TimedBeam::narrowest_work(search.instance()));
    while !team.stopped() {
        // Cycles are planned back from the end, so that the last is a whole one.
        let mut span = 1.0 - team.now();
        while span / GROWTH >= shortest {
            span /= GROWTH;
        }
        shortest = shortest.max(span * GROWTH / 2.0);
        let end = team.now() + span;
        if let Some(proof) = &mut proof {
            let TeamMember { search, clock, .. } = team.lead();
            proof.take_turn(search, clock, span)?;
        }
        let beam_time = beam_share * (end - team.now());
        let (beam_end, beside) = (team.now() + beam_time, BESIDE_THE_BEAM * beam_time);
        let found = if has_two_ends {
            cheapest(team.each(&|member| two_ended::search(member, beam_bytes, beam_end - beside))?)
        } else {
            tuner.tune(team, beside)?;
            team.run_beam(&tuner.settings, beam_end - beside - team.now())?
        };
        if let Some(found) = found {
            improve(team, found, beam_end.min(team.now() + beside))?;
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
