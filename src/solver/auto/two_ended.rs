//! Beams that grow both ends of the sequence, where the kernel has them.
//!
//! How much idle time should weigh differs a hundredfold between instances. So narrow beams try a
//! range of weights, and wider ones the best few of those.

use super::{
    pacing::{Levels, Pacing},
    team::{TeamMember, cheapest},
    work,
};
use crate::{
    kernel::solver_only::{IDLE_WEIGHTS, TwoEndedBeam},
    model::{Result, sort::order_by},
    search::Scored,
};

/// For each round: how many of the best weights it runs, its share of the time that is left, and how far
/// its cutoff is above the best cost. Narrow beams need that room, or they all die out and tell nothing.
const ROUNDS: [(usize, f64, f64); 3] =
    [(IDLE_WEIGHTS.len(), 0.12, 0.01), (3, 0.3, 0.006), (1, 1.0, 0.0)];
/// A narrower beam is no use.
const NARROWEST: usize = 4;

/// Works until the clock reads `end`, and gives the best sequence that it found.
pub fn search(member: &mut TeamMember, bytes: usize, end: f64) -> Result<Option<Scored>> {
    let (search, mut best) = (&mut *member.search, None);
    let mut beam = TwoEndedBeam::new(search.instance(), search.config())?;
    let (jobs, node_work) = (search.instance().jobs(), work::two_ended_node(search.instance()));
    let widest = (bytes / beam.node_bytes()).max(NARROWEST);
    let pacing = Pacing::new(jobs, NARROWEST, widest, |_| node_work);
    // Threads and cycles should not run the same beams.
    let factor = 0.7 + 0.7 * search.random.unit();
    let mut trials = IDLE_WEIGHTS.map(|weight| (i64::MAX, factor * weight));
    for (count, share, room) in ROUNDS {
        // One cutoff for a whole round keeps its results comparable.
        let best_cost = member.search.best_cost();
        let cutoff = best_cost.saturating_add(1 + (room * best_cost as f64) as i64);
        let span = share * (end - member.now()) / count as f64;
        for (cost, weight) in &mut trials[..count] {
            if member.clock.share_of((NARROWEST * jobs) as f64 * node_work) > span {
                break;
            }
            beam.reset();
            let levels = &mut TwoEndedLevels { beam: &mut beam, cutoff, idle_weight: *weight };
            if pacing.grow(levels, member.search, &mut member.clock, span)?
                && let Some(sequence) = beam.best_sequence()
            {
                member.search.set_sequence(&sequence)?;
                member.search.record();
                *cost = member.search.cost().min(*cost);
                best = cheapest([best, Some(member.search.current())]);
            }
        }
        let order = order_by(trials.len(), |trial| trials[trial].0);
        trials = std::array::from_fn(|rank| trials[order[rank]]);
    }
    Ok(best)
}

struct TwoEndedLevels<'a> {
    beam: &'a mut TwoEndedBeam,
    cutoff: i64,
    idle_weight: f64,
}

impl Levels for TwoEndedLevels<'_> {
    fn begin_level(&mut self) -> Option<usize> {
        Some(self.beam.nodes()).filter(|&nodes| nodes > 0)
    }

    fn extend(&mut self, _: usize, width: usize) -> Result<usize> {
        self.beam.extend(width, self.cutoff, self.idle_weight);
        Ok(self.beam.nodes())
    }
}
