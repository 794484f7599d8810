//! Fitting the guide's settings to the instance, by comparing pairs of narrow beams.

use super::{
    beam::TimedBeam,
    settings::{Setting, Settings},
    team::{Team, TeamMember},
};
use crate::{
    model::{Objective, Result},
    search::Search,
};

/// The pairs of beams that each thread compares in a turn.
const PAIRS: usize = 6;
/// Tuning is left out if the narrowest beam takes more than this many times what one is given.
const MOST_OVERRUN: f64 = 2.0;
/// A setting is tried from this many steps to either side, up to so many.
const TRIAL_STEPS: (f64, f64) = (0.8, 1.2);
/// The steps that it then moves if one side is clearly better.
const LEARNING_STEPS: f64 = 1.2;
/// Two narrow beams differ by chance by about this many mean times, for each delayed job and √n.
const CHANCE_DIFFERENCE: f64 = 0.06;
const JOBS_DELAYED_FOR_MAKESPAN: f64 = 2.0;

pub struct Tuner {
    pub settings: Settings,
    tunable: &'static [Setting],
    pairs_tried: usize,
}

impl Tuner {
    pub fn new(search: &Search) -> Self {
        let (settings, tunable) = Settings::new(search.instance(), search.objective());
        Self { settings, tunable, pairs_tried: 0 }
    }

    /// Tunes for about `span` of the clock.
    pub fn tune(&mut self, team: &mut Team, span: f64) -> Result<()> {
        let (turn, threads) = (span / (2 * PAIRS) as f64, team.members.len());
        for _ in 0..PAIRS {
            let TeamMember { search, clock, .. } = team.lead();
            let narrowest = clock.share_of(TimedBeam::narrowest_work(search.instance()));
            if search.stopped() || narrowest > MOST_OVERRUN * turn {
                break;
            }
            let (tunable, first) = (self.tunable, self.pairs_tried);
            let setting = |thread: usize| &tunable[(first + thread) % tunable.len()];
            let steps = team.each(&|member| self.compare(member, setting(member.index), turn))?;
            let threads_for_each = threads.div_ceil(tunable.len()) as f64;
            for (thread, steps) in steps.into_iter().enumerate() {
                self.settings = self.settings.with_step(setting(thread), steps / threads_for_each);
            }
            self.pairs_tried += threads;
        }
        Ok(())
    }

    /// Tries `setting` both ways, each for `span`, and gives the steps towards the better.
    fn compare(&self, member: &mut TeamMember, setting: &Setting, span: f64) -> Result<f64> {
        let TeamMember { search, clock, beam: Some(beam), .. } = member else { return Ok(0.0) };
        beam.turn();
        let mut try_side = |side: f64| {
            let steps = TRIAL_STEPS.0 + (TRIAL_STEPS.1 - TRIAL_STEPS.0) * search.random.unit();
            beam.run(search, clock, &self.settings.with_step(setting, side * steps), span)
        };
        Ok(match (try_side(-1.0)?, try_side(1.0)?) {
            (Some(lower), Some(higher)) if lower != higher => {
                let lead = (lower - higher) as f64;
                LEARNING_STEPS * lead / (lead.abs() + chance_difference(search))
            }
            _ => 0.0,
        })
    }
}

/// By how much two narrow beams differ for no reason.
fn chance_difference(search: &Search) -> f64 {
    let jobs = search.instance().jobs() as f64;
    let delayed = match search.objective() {
        Objective::Makespan => JOBS_DELAYED_FOR_MAKESPAN,
        _ => jobs * search.mean_weight(),
    };
    CHANCE_DIFFERENCE * search.instance().mean_time() * jobs.sqrt() * delayed
}
