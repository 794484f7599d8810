//! How the time is shared once there is a first sequence.
//!
//! Each cycle is several times longer than the last, and gives every [`Method`] a turn. The rule: the
//! further a method's best sequence lags behind the best of all, the less of the next cycle it gets.
//! To keep that fair, each goes on from its own results. Only in the last cycle, when there is nothing
//! left to learn, do they go on from the best of all. Every cycle closes by polishing that one, for
//! longer the more that gained the last time.

use super::{
    beam::TimedBeam,
    methods::{Method, polish},
    proof::Proof,
    team::{Team, TeamMember},
    tuning::{Tuner, chance_difference},
};
use crate::{model::Result, search::Scored};

/// The first cycle takes at least as long as this many of the narrowest beams.
const FIRST_CYCLE: f64 = 60.0;
/// How many times longer each cycle is than the one before.
const GROWTH: f64 = 6.0;
/// The work that a cycle counts as at least, so that the iterations always run out.
const LEAST_WORK: f64 = 1e-5;
/// The share of a cycle that closes it: at first, at least and at most.
const FIRST_CLOSING: f64 = 0.15;
const CLOSING_RANGE: (f64, f64) = (0.02, 0.6);
/// Closing would get half of a cycle if it had gained this part of a [`chance_difference`].
const TELLING_GAIN: f64 = 0.2;

/// Relative to each other.
const FIRST_SHARES: [(Method, f64); 5] = [
    (Method::WideBeam, 0.4),
    (Method::TwoEndedBeams, 0.5),
    (Method::Restarts, 0.2),
    (Method::Annealing, 0.2),
    (Method::Polishing, 0.2),
];
/// A method that lags by this part of a [`chance_difference`] gets a quarter of the leader's share.
const TELLING_LAG: f64 = 0.07;
/// However far it lags, it gets this much of the leader's.
const LEAST_SHARE: f64 = 0.02;

struct Competitor {
    method: Method,
    /// Its time, relative to the others'.
    share: f64,
    best: Scored,
}

/// Improves on `start` until the run ends.
pub fn run(
    team: &mut Team,
    mut tuner: Tuner,
    mut proof: Option<Proof>,
    start: &Scored,
) -> Result<()> {
    let competitor = |(method, share)| Competitor { method, share, best: start.clone() };
    let TeamMember { search, clock, .. } = team.lead();
    let suited = FIRST_SHARES.into_iter().filter(|(method, _)| method.suits(search));
    let (mut competitors, mut closing_share) =
        (Vec::from_iter(suited.map(competitor)), FIRST_CLOSING);
    let mut shortest = clock.share_of(FIRST_CYCLE * TimedBeam::narrowest_work(search.instance()));
    while !team.stopped() {
        // Cycles are planned back from the end, so that the last is a whole one.
        let left = 1.0 - team.now();
        let mut span = left;
        while span / GROWTH >= shortest {
            span /= GROWTH;
        }
        shortest = shortest.max(span * GROWTH / 2.0);
        let end = team.now() + span;
        if let Some(proof) = &mut proof {
            let TeamMember { search, clock, .. } = team.lead();
            proof.take_turn(search, clock, span)?;
        }
        let closing = end - closing_share * (end - team.now());
        take_turns(team, &mut tuner, &mut competitors, closing, span == left)?;
        let best = best_of_all(team)?;
        let gain = best.cost - polish(team, best, end)?.cost;

        let TeamMember { search, clock, .. } = team.lead();
        let chance = chance_difference(search).max(f64::EPSILON);
        share_out(&mut competitors, chance);
        closing_share = gain as f64 / (gain as f64 + TELLING_GAIN * chance);
        closing_share = closing_share.clamp(CLOSING_RANGE.0, CLOSING_RANGE.1);
        clock.charge(search, LEAST_WORK);
        search.poll();
    }
    Ok(())
}

fn take_turns(
    team: &mut Team,
    tuner: &mut Tuner,
    competitors: &mut [Competitor],
    end: f64,
    is_last: bool,
) -> Result<()> {
    for index in 0..competitors.len() {
        let shares_left: f64 = competitors[index..].iter().map(|it| it.share).sum();
        let Competitor { method, share, best } = &mut competitors[index];
        let turn_end = team.now() + (end - team.now()) * *share / shares_left;
        if team.stopped() || turn_end <= team.now() {
            continue;
        }
        let start = if is_last { best_of_all(team)? } else { best.clone() };
        let found = method.run(team, tuner, start, turn_end)?;
        if let Some(found) = found.filter(|found| found.cost <= best.cost) {
            *best = found;
        }
    }
    Ok(())
}

fn best_of_all(team: &mut Team) -> Result<Scored> {
    let search = &mut team.lead().search;
    search.return_to_best()?;
    Ok(search.current())
}

fn share_out(competitors: &mut [Competitor], chance_difference: f64) {
    let least = competitors.iter().map(|it| it.best.cost).min().unwrap_or(0);
    let telling_lag = TELLING_LAG * chance_difference;
    for Competitor { share, best, .. } in competitors {
        let handicap = 1.0 + (best.cost - least) as f64 / telling_lag;
        *share = (1.0 / (handicap * handicap)).max(LEAST_SHARE);
    }
}
