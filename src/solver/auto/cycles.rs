//! How the time is shared once there is a first sequence.
//!
//! Each cycle is several times longer than the last. It tunes the guide with narrow beams, runs one
//! wide beam, improves the result by local search, and anneals the best sequence from hot. Whichever
//! of the last three gained most gets most of the next cycle.

use super::{
    beam::{MEMORY_SHARE, TimedBeam},
    clock::Clock,
    local::{anneal_from_hot, search_nearby, work_to_rebuild},
    settings::{Setting, Settings},
    work,
};
use crate::{
    exact::prove,
    model::{Objective, Result},
    search::Search,
};

/// The first cycle takes as long as this many of the narrowest beams.
const FIRST_CYCLE: f64 = 60.0;
/// How many times longer each cycle is than the one before.
const GROWTH: f64 = 4.0;
/// Past this many of the widest beams, fresh cycles do more than longer ones.
const LONGEST_CYCLE: f64 = 3.0;
/// A cycle takes all that is left if that is less than this many times its length.
const LAST_CYCLE: f64 = 3.0;
/// The work that a cycle counts as at least, so that the iterations always run out.
const LEAST_WORK: f64 = 1e-5;

const FIRST_SHARES: Shares = Shares { beam: 0.4, nearby: 0.25, hot: 0.35 };
/// What each of the three methods keeps of a cycle, however it has done.
const LEAST_SHARE: f64 = 0.07;
/// The part of its last gain that each method is expected to make again with more time.
const REPEATABLE: Shares = Shares { beam: 0.1, nearby: 0.5, hot: 1.0 };

/// The pairs of narrow beams in a cycle.
const TUNING_PAIRS: usize = 6;
/// Tuning gets this share of a cycle, and this part of the wide beam's share on top.
const TUNING_SHARE: f64 = 0.06;
const TUNING_FOR_BEAM: f64 = 0.18;
/// It is left out if the narrowest beam takes more than this many times its turn.
const TUNING_OVERRUN: f64 = 2.0;
/// A setting is tried from this many steps to either side, up to so many.
const TRIAL_STEPS: (f64, f64) = (0.8, 1.2);
/// The steps that it then moves if one side is clearly better.
const LEARNING_STEPS: f64 = 1.2;
/// Two beams differ by chance by about this many mean times, for each delayed job and √n.
const CHANCE_DIFFERENCE: f64 = 0.06;
const JOBS_DELAYED_FOR_MAKESPAN: f64 = 2.0;

/// Up to so many jobs, a proof gets this share of a cycle.
const PROOF_SHARES: [(usize, f64); 2] = [(14, 0.5), (30, 0.05)];
/// A set of jobs in a proof costs as much as this many of its prefixes.
const PREFIXES_FOR_A_SET: usize = 10;

/// A number for each of the wide beam, the local search after it, and annealing from hot.
struct Shares {
    beam: f64,
    nearby: f64,
    hot: f64,
}

pub struct Cycles {
    clock: Clock,
    beam: TimedBeam,
    settings: Settings,
    tunable: &'static [Setting],
    shares: Shares,
    pairs_tried: usize,
}

impl Cycles {
    pub fn new(
        clock: Clock,
        beam: TimedBeam,
        settings: Settings,
        tunable: &'static [Setting],
    ) -> Self {
        Self { clock, beam, settings, tunable, shares: FIRST_SHARES, pairs_tried: 0 }
    }

    pub fn run(&mut self, search: &mut Search) -> Result<()> {
        let instance = search.instance();
        let mut length = self.clock.share_of(FIRST_CYCLE * TimedBeam::narrowest_work(instance));
        while !search.stopped() {
            let longest = self.clock.share_of(LONGEST_CYCLE * self.beam.widest_work(instance));
            length = length.min(longest.max(length / GROWTH));
            let left = 1.0 - self.clock.now(search);
            self.cycle(search, if left < LAST_CYCLE * length { left } else { length })?;
            length *= GROWTH;
            self.clock.charge(search, LEAST_WORK);
        }
        Ok(())
    }

    /// Spends `span`, a share of the whole run.
    fn cycle(&mut self, search: &mut Search, span: f64) -> Result<()> {
        let (instance, end) = (search.instance(), self.clock.now(search) + span);
        let narrow = self.tune(search, span)?;
        if let Some((_, share)) = PROOF_SHARES.iter().find(|(jobs, _)| instance.jobs() <= *jobs) {
            self.try_proof(search, share * span)?;
        }

        let left = (end - self.clock.now(search)).max(0.0);
        self.beam.turn();
        if self
            .beam
            .run(search, &mut self.clock, &self.settings, left * self.shares.beam)?
            .is_none()
        {
            search.return_to_best()?;
        }
        let (wide, left) = (search.cost(), (end - self.clock.now(search)).max(0.0));
        let can_rebuild = self.clock.share_of(work_to_rebuild(instance)) < left;
        let hot_share = self.shares.hot / (self.shares.nearby + self.shares.hot);
        let hot_span = if can_rebuild { left * hot_share } else { 0.0 };
        let nearby = search_nearby(search, &mut self.clock, end - hot_span)?;
        search.return_to_best()?;
        let hot = anneal_from_hot(search, &mut self.clock, end)?;

        let gains = Shares {
            beam: narrow.map_or(0.0, |narrow| narrow - wide as f64),
            nearby: (wide - nearby) as f64,
            hot: (wide - hot) as f64,
        };
        if can_rebuild {
            self.share_out(gains);
        }
        Ok(())
    }

    fn share_out(&mut self, gains: Shares) {
        let expected = [
            REPEATABLE.beam * gains.beam,
            REPEATABLE.nearby * gains.nearby,
            REPEATABLE.hot * gains.hot,
        ]
        .map(|gain| gain.max(0.0));
        let total: f64 = expected.iter().sum();
        if total > 0.0 {
            let contested = 1.0 - expected.len() as f64 * LEAST_SHARE;
            let [beam, nearby, hot] = expected.map(|gain| LEAST_SHARE + contested * gain / total);
            self.shares = Shares { beam, nearby, hot };
        }
    }

    /// Tunes the guide within a cycle of `span`, and gives the last narrow beams' mean cost, if any.
    fn tune(&mut self, search: &mut Search, span: f64) -> Result<Option<f64>> {
        let share = TUNING_SHARE + TUNING_FOR_BEAM * self.shares.beam;
        let turn = share * span / (2 * TUNING_PAIRS) as f64;
        let mut narrow = None;
        for _ in 0..TUNING_PAIRS {
            let narrowest = self.clock.share_of(TimedBeam::narrowest_work(search.instance()));
            if narrowest < TUNING_OVERRUN * turn {
                narrow = self.try_setting(search, turn)?;
            }
        }
        Ok(narrow)
    }

    /// Tries the next setting both ways, steps towards the better, and gives the mean cost.
    fn try_setting(&mut self, search: &mut Search, span: f64) -> Result<Option<f64>> {
        let setting = &self.tunable[(self.pairs_tried + search.thread) % self.tunable.len()];
        self.pairs_tried += 1;
        self.beam.turn();
        let mut try_side = |side: f64| {
            let steps = TRIAL_STEPS.0 + (TRIAL_STEPS.1 - TRIAL_STEPS.0) * search.random.unit();
            let trial = self.settings.with_step(setting, side * steps);
            self.beam.run(search, &mut self.clock, &trial, span)
        };
        let (Some(lower), Some(higher)) = (try_side(-1.0)?, try_side(1.0)?) else {
            return Ok(None);
        };
        if lower != higher {
            let lead = (lower - higher) as f64;
            let steps = LEARNING_STEPS * lead / (lead.abs() + chance_difference(search));
            self.settings = self.settings.with_step(setting, steps);
        }
        Ok(Some((lower as f64 + higher as f64) / 2.0))
    }

    fn try_proof(&mut self, search: &mut Search, span: f64) -> Result<()> {
        let (prefix_work, clock) = (work::prefix_bound(search.instance()), &mut self.clock);
        let end = clock.now(search) + span;
        let bytes = (search.memory() as f64 * (1.0 - MEMORY_SHARE)) as usize;
        prove(search, bytes, &mut |search, prefixes| {
            clock.charge(search, (prefixes + PREFIXES_FOR_A_SET) as f64 * prefix_work);
            clock.now(search) < end
        })
    }
}

fn chance_difference(search: &Search) -> f64 {
    let jobs = search.instance().jobs() as f64;
    let delayed = match search.objective() {
        Objective::Makespan => JOBS_DELAYED_FOR_MAKESPAN,
        _ => jobs * search.mean_weight(),
    };
    CHANCE_DIFFERENCE * search.instance().mean_time() * jobs.sqrt() * delayed
}
