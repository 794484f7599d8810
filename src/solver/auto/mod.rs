//! The default solver.
//!
//! It works in cycles, each several times longer than the last. A cycle tunes the beam's guide to
//! the instance with narrow beams, runs one wide beam, mends the result by local search, and melts
//! the best sequence by annealing. Whichever of the three gained most gets most of the next cycle.

mod beam;
mod clock;
mod local;
mod recipe;

use beam::{NARROWEST, Sweeper};
use clock::Clock;
use local::{melt, mend};
use recipe::Recipe;

use crate::{
    construct::sorted_by,
    exact::{bound_root, prove},
    model::{Objective, Result},
    search::Search,
};

/// How many times longer each cycle is than the one before.
const GROWTH: f64 = 4.0;
/// What each of the three methods keeps of a cycle, however it has done.
const LEAST_SHARE: f64 = 0.07;
/// The pairs of narrow beams in a cycle.
const PROBES: usize = 6;

algorithm! {
    /// The default solver, for every objective: `auto`.
    ///
    /// It fits its plan to the time limit, and stops early once it has proved its result optimal.
    /// An iteration is a fixed amount of work, about a millisecond's on a fast core.
    Auto, threads: true,
}

impl Auto {
    fn execute(&self, search: &mut Search) -> Result<()> {
        search.use_default_time_limit();
        let (instance, objective) = (search.instance(), search.objective());
        let fallback = sorted_by(instance, |job| match objective {
            Objective::Tardiness => instance.due(job),
            _ => instance.total_times()[job],
        });
        search.set_sequence(&fallback)?;
        search.record();
        if !search.stopped() {
            Plan::new(search, fallback)?.run(search)?;
        }
        search.return_to_best()
    }
}

struct Plan {
    clock: Clock,
    sweeper: Sweeper,
    recipe: Recipe,
    /// The shares of the wide beam, of mending and of melting.
    shares: [f64; 3],
    probes_done: usize,
}

impl Plan {
    fn new(search: &Search, fallback: Vec<usize>) -> Result<Self> {
        Ok(Self {
            clock: Clock::new(search),
            sweeper: Sweeper::new(search, fallback)?,
            recipe: Recipe::new(search.objective()),
            shares: [0.4, 0.25, 0.35],
            probes_done: 0,
        })
    }

    fn run(&mut self, search: &mut Search) -> Result<()> {
        // The first beam is not charged, so that even one iteration gives a fair sequence.
        self.sweeper.sweep(search, None, &self.recipe, 0.0)?;
        if !search.stopped() {
            bound_root(search);
        }
        let mut length = self.clock.share_of(60.0 * self.sweeper.work(NARROWEST));
        while !search.stopped() {
            // Past this a beam cannot widen, and fresh cycles do more than longer ones.
            let longest = self
                .clock
                .share_of(3.0 * self.sweeper.work(self.sweeper.widest()))
                .max(length / GROWTH);
            let left = 1.0 - self.clock.now(search);
            length = length.min(longest);
            let span = if left < 3.0 * length { left } else { length };
            self.cycle(search, span)?;
            length *= GROWTH;
            self.clock.charge(search, 1e-5);
        }
        Ok(())
    }

    /// Spends `span`, a share of the whole run.
    fn cycle(&mut self, search: &mut Search, span: f64) -> Result<()> {
        let end = self.clock.now(search) + span;
        let jobs = search.instance().jobs();
        // Tuning is worth only as much as the beam is.
        let probe_span = (0.06 + 0.18 * self.shares[0]) * span / (2 * PROBES) as f64;
        let mut narrow = None;
        for _ in 0..PROBES {
            let affordable = self.clock.share_of(self.sweeper.work(NARROWEST)) < 2.0 * probe_span;
            if affordable && !search.stopped() {
                narrow = Some(self.probe(search, probe_span)?);
            }
        }
        if jobs <= 30 {
            self.try_proof(search, if jobs <= 14 { 0.5 } else { 0.05 } * span)?;
        }

        let [beam_share, mend_share, melt_share] = self.shares;
        let left = (end - self.clock.now(search)).max(0.0);
        self.sweeper.turn();
        let wide =
            self.sweeper.sweep(search, Some(&mut self.clock), &self.recipe, left * beam_share)?;
        let left = (end - self.clock.now(search)).max(0.0);
        let mended =
            mend(search, &mut self.clock, end - left * melt_share / (mend_share + melt_share))?;
        search.return_to_best()?;
        let melted = melt(search, &mut self.clock, end)?;

        // Widening a beam again gains only a small part of what it gained over the narrow ones.
        let widening = narrow.map_or(0.0, |narrow| (narrow - wide as f64) / 10.0);
        let gains = [widening, (wide - mended) as f64 / 2.0, (wide - melted) as f64]
            .map(|gain| gain.max(0.0));
        let total: f64 = gains.iter().sum();
        if total > 0.0 {
            self.shares = gains.map(|gain| LEAST_SHARE + (1.0 - 3.0 * LEAST_SHARE) * gain / total);
        }
        Ok(())
    }

    /// Tries one setting of the guide both ways, steps towards the better, and gives the mean cost.
    fn probe(&mut self, search: &mut Search, span: f64) -> Result<f64> {
        let dial = self.probes_done + search.thread;
        self.probes_done += 1;
        self.sweeper.turn();
        let mut costs = [0.0; 2];
        for (cost, side) in costs.iter_mut().zip([-1.0, 1.0]) {
            let recipe = self.recipe.turned(dial, side * (0.8 + 0.4 * search.random.unit()));
            *cost = self.sweeper.sweep(search, Some(&mut self.clock), &recipe, span)? as f64;
        }
        // Two beams differ by about this much by chance alone.
        let jobs = search.instance().jobs() as f64;
        let delays = if search.objective() == Objective::Makespan { 2.0 } else { jobs };
        let noise = 0.06 * search.instance().mean_time() * jobs.sqrt() * delays;
        let lead = costs[0] - costs[1];
        if lead != 0.0 {
            self.recipe = self.recipe.turned(dial, 1.2 * lead / (lead.abs() + noise));
        }
        Ok((costs[0] + costs[1]) / 2.0)
    }

    fn try_proof(&mut self, search: &mut Search, span: f64) -> Result<()> {
        let (instance, clock) = (search.instance(), &mut self.clock);
        let prefix_work = (instance.jobs() * (instance.machines() + 4)) as f64 * 1e-9;
        let end = clock.now(search) + span;
        // The beam keeps its memory meanwhile, so the tree gets what is set aside for it.
        prove(search, search.memory() / 4, |search, prefixes| {
            clock.charge(search, (prefixes + 10) as f64 * prefix_work);
            clock.now(search) < end
        })
    }
}
