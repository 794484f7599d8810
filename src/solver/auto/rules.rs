//! Second opinions on the first sequence, each about as quick as the greedy one.
//!
//! Insertion wins where one machine is the bottleneck or jobs can wait, `ff` weighs the early machines
//! more and wins on long lines, and widely spread due dates need earliness to cost more.

use super::{clock::Clock, greedy, guide::JobScores, settings::Settings, work};
use crate::{
    construct::{Greedy, Neh, Order, Rule},
    model::{Instance, Objective, Result, Tie},
    search::{Algorithm, Search},
};

/// The factor on the guide's earliness that suits widely spread due dates.
const MORE_EARLINESS: f64 = 3.0;

/// Runs each rule that there is time for, so that the best sequence is no worse than any of theirs.
pub fn try_each(
    search: &mut Search,
    clock: &mut Clock,
    (guide, settings): (&mut JobScores, &Settings),
    priority: &[usize],
) -> Result<()> {
    let instance = search.instance();
    let (append, insertion) =
        (work::lane_append(instance), work::insertion(instance, search.objective()));
    match search.objective().unweighted() {
        Objective::Makespan => {
            attempt(search, clock, &Neh::default().order(Order::LongestFirst), insertion)
        }
        // A weight for each machine makes its appends twice as slow.
        Objective::Flowtime => {
            attempt(search, clock, &Greedy::default().rule(Rule::FF), 2.0 * append)
        }
        _ => {
            if fits(search, clock, append) {
                let settings =
                    Settings { earliness: MORE_EARLINESS * settings.earliness, ..*settings };
                greedy::build(search, clock, (guide, &settings), priority)?;
            }
            attempt(search, clock, &Neh::default().order(Order::Slack).ties(Tie::Latest), insertion)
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
    !search.stopped() && work * pairs(search.instance()) < clock.work_left(search)
}

fn pairs(instance: &Instance) -> f64 {
    instance.jobs() as f64 * instance.jobs() as f64 / 2.0
}
