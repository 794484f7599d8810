//! Second opinions on the first sequence, each about as quick as the greedy one.
//!
//! No one rule is best on every instance. Insertion wins where one machine is the bottleneck or
//! jobs can wait, rules that weigh the early machines more win on long lines, and how much earliness
//! should cost depends on the spread of the due dates.

use super::{clock::Clock, greedy, guide::JobScores, settings::Settings, work};
use crate::{
    construct::{Greedy, Listed, Neh, Order, Rule},
    model::{Instance, Objective, Result, Tie},
    search::{Algorithm, Search},
};

/// The factors on the guide's earliness that suit widely spread due dates, and loose ones.
const MORE_EARLINESS: f64 = 3.0;
const LESS_EARLINESS: f64 = 0.5;
/// A rule is begun unless it is expected to take more than this many times what is left.
const OPTIMISM: f64 = 1.5;

/// Runs each rule that there is time for, so that the best sequence is no worse than any of theirs.
pub fn try_each(
    search: &mut Search,
    clock: &mut Clock,
    (guide, settings): (&mut JobScores, &Settings),
    priority: &[usize],
) -> Result<()> {
    let instance = search.instance();
    let insertion = work::insertion(instance, search.objective());
    let (append, weighted_append) = (work::lane_append(instance), work::weighted_append(instance));
    let greedy = |rule| Greedy::default().rule(rule);
    let mut with_earliness = |search: &mut Search, clock: &mut Clock, factor: f64| {
        let settings = Settings { earliness: factor * settings.earliness, ..*settings };
        if !fits(search, clock, append) {
            return Ok(());
        }
        greedy::build(search, clock, (guide, &settings), priority)
    };
    match search.objective().unweighted() {
        Objective::Makespan => {
            attempt(search, clock, &Neh::default().order(Order::LongestFirst), insertion)?;
            attempt(search, clock, &greedy(Rule::Wpf), weighted_append)
        }
        Objective::Flowtime => {
            attempt(search, clock, &greedy(Rule::FF), weighted_append)?;
            if greedy::guide_helps(search) {
                attempt(search, clock, &greedy(Rule::Pf), append)?;
            }
            attempt(search, clock, &greedy(Rule::HPF2), append)?;
            attempt(search, clock, &Neh::default(), insertion)
        }
        _ => {
            if instance.setup_table().is_some() {
                // Setups can make every job late, and then little counts but to avoid them.
                attempt(search, clock, &greedy(Rule::Pf), append)?;
            }
            with_earliness(search, clock, MORE_EARLINESS)?;
            attempt(
                search,
                clock,
                &Neh::default().order(Order::Slack).ties(Tie::Latest),
                insertion,
            )?;
            attempt(search, clock, &Listed::default().order(Order::FPD), work::misfit(instance))?;
            with_earliness(search, clock, LESS_EARLINESS)
        }
    }
}

fn attempt(search: &mut Search, clock: &mut Clock, rule: &dyn Algorithm, work: f64) -> Result<()> {
    if fits(search, clock, work) {
        rule.run(search)?;
        clock.charge(search, work * pairs(search.instance()));
    }
    Ok(())
}

/// Whether there is time for a rule that does `work` for each pair of jobs.
fn fits(search: &mut Search, clock: &Clock, work: f64) -> bool {
    !search.stopped() && work * pairs(search.instance()) < OPTIMISM * clock.work_left(search)
}

fn pairs(instance: &Instance) -> f64 {
    instance.jobs() as f64 * instance.jobs() as f64 / 2.0
}
