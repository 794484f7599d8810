//! The methods that compete for the time.

use super::{
    annealing::{Heat, anneal},
    beam::TimedBeam,
    kicks::kick_and_descend,
    proof::bytes_for_tree,
    team::{Team, TeamMember, cheapest},
    tuning::Tuner,
    two_ended,
};
use crate::{
    kernel::TwoEndedBeam,
    model::Result,
    search::{Scored, Search},
};

/// Of the wide beam's time, these parts go to tuning before it and to polishing after it.
const TUNING_SHARE: f64 = 0.1;
const POLISHING_SHARE: f64 = 0.05;
/// The restarts on each thread, and the part of each that its beam takes.
const RESTARTS: usize = 8;
const RESTART_BEAM_SHARE: f64 = 0.4;
/// Threads that polish compare their results this often.
const POLISHING_ROUNDS: usize = 8;
/// The share for beams of the memory that a proof leaves.
const BEAM_MEMORY: f64 = 0.75;
/// With more jobs than this, a scan of every position is too slow for polishing.
const MOST_JOBS_TO_KICK: usize = 1000;

#[derive(Clone, Copy, Debug)]
pub enum Method {
    /// The widest beam that there is time for, on all threads together.
    WideBeam,
    /// Beams that grow both ends, for the makespan with unlimited buffers.
    TwoEndedBeams,
    /// Several narrow beams, each annealed from warm.
    Restarts,
    /// Annealing from hot, or from cold where there is no time to rebuild what heat breaks up.
    Annealing,
    /// Kicks and descents, or what else [`polish`] does.
    Polishing,
}

impl Method {
    pub fn suits(self, search: &Search) -> bool {
        !matches!(self, Self::TwoEndedBeams)
            || TwoEndedBeam::suits(search.instance(), search.objective())
    }

    /// Works until the clock reads `end`, and gives its best. The beams do not begin from `start`.
    pub fn run(
        self,
        team: &mut Team,
        tuner: &mut Tuner,
        start: Scored,
        end: f64,
    ) -> Result<Option<Scored>> {
        match self {
            Self::WideBeam => wide_beam(team, tuner, end),
            Self::TwoEndedBeams => {
                let bytes = bytes_for_a_beam(team.lead().search);
                let beams_end = end - POLISHING_SHARE * (end - team.now());
                let found =
                    team.each(&|it| two_ended::search(it, bytes, start.clone(), beams_end))?;
                cheapest(found).map(|found| polish(team, found, end)).transpose()
            }
            Self::Restarts => Ok(cheapest(team.each(&|member| restart(member, tuner, end))?)),
            Self::Annealing => team
                .improve(start, (end, 1), &|member, end| anneal(member, Heat::Hot, end))
                .map(Some),
            Self::Polishing => polish(team, start, end).map(Some),
        }
    }
}

/// The bytes for each kind of beam on each thread.
pub fn bytes_for_a_beam(search: &Search) -> usize {
    let kinds = 1 + usize::from(Method::TwoEndedBeams.suits(search));
    let bytes = search.memory().saturating_sub(bytes_for_tree(search));
    (BEAM_MEMORY * bytes as f64) as usize / (kinds * search.threads_allowed())
}

/// Keeps the structure of `start`, and improves its weak spots in the quickest way that the problem has.
pub fn polish(team: &mut Team, start: Scored, end: f64) -> Result<Scored> {
    team.improve(start, (end, POLISHING_ROUNDS), &|member, end| {
        if member.exchanger.is_some() {
            anneal(member, Heat::Warm, end)
        } else if member.search.instance().jobs() > MOST_JOBS_TO_KICK {
            anneal(member, Heat::Cold, end)
        } else {
            kick_and_descend(member.search, &mut member.clock, end)
        }
    })
}

/// If the memory limit makes a beam end early, the rest of the time goes to others with other settings.
fn wide_beam(team: &mut Team, tuner: &mut Tuner, end: f64) -> Result<Option<Scored>> {
    tuner.tune(team, TUNING_SHARE * (end - team.now()))?;
    let time = end - team.now();
    let TeamMember { search, clock, beam: Some(beam), .. } = team.lead() else { return Ok(None) };
    let longest =
        beam.widest_work(search.instance()).max(TimedBeam::narrowest_work(search.instance()));
    let count = ((time / clock.share_of(longest)) as usize).max(1);
    let (mut best, mut settings) = (None, tuner.settings);
    for beams_left in (1..=count).rev() {
        let (began, span) = (team.now(), (end - team.now()) / beams_left as f64);
        let Some(found) = team.run_beam(&settings, (1.0 - POLISHING_SHARE) * span)? else { break };
        best = cheapest([best, Some(polish(team, found, began + span)?)]);
        settings = tuner.varied(&mut team.lead().search.random);
        if team.now() >= end {
            break;
        }
    }
    Ok(best)
}

fn restart(member: &mut TeamMember, tuner: &Tuner, end: f64) -> Result<Option<Scored>> {
    let narrowest = member.clock.share_of(TimedBeam::narrowest_work(member.search.instance()));
    let count = (RESTART_BEAM_SHARE * (end - member.now()) / narrowest) as usize;
    let mut best = None;
    for restarts_left in (1..=count.min(RESTARTS)).rev() {
        let (began, span) = (member.now(), (end - member.now()) / restarts_left as f64);
        let settings = tuner.varied(&mut member.search.random);
        if member.run_beam(&settings, RESTART_BEAM_SHARE * span)?.is_none() {
            break;
        }
        anneal(member, Heat::Warm, began + span)?;
        best = cheapest([best, Some(member.search.current())]);
    }
    Ok(best)
}
