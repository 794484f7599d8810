//! Beams that grow both ends of the sequence, where the kernel has them.
//!
//! How much idle time should weigh differs a hundredfold between instances. So narrow beams try a
//! range of weights, and wider ones the best few of those.

use super::{
    pacing::{Levels, Pacing},
    team::TeamMember,
    work,
};
use crate::{kernel::TwoEndedBeam, model::Result, search::Scored};

/// The weights of idle time to try: this many, from the first on, each so many times the last.
const WEIGHTS: usize = 8;
const FIRST_WEIGHT: f64 = 0.002;
const WEIGHT_RATIO: f64 = 2.0;
/// For each round: how many of the best weights it runs, its share of the time that is left, and how far
/// its cutoff is above the best cost. Narrow beams need that room, or they all die out and tell nothing.
const ROUNDS: [(usize, f64, f64); 3] = [(WEIGHTS, 0.12, 0.005), (3, 0.3, 0.003), (1, 1.0, 0.0)];
/// A narrower beam is no use.
const NARROWEST: usize = 4;

/// Works until the clock reads `end`, and gives the best sequence that it found below `start`, or that.
pub fn search(
    member: &mut TeamMember,
    bytes: usize,
    mut start: Scored,
    end: f64,
) -> Result<Option<Scored>> {
    let search = &mut *member.search;
    let mut beam = TwoEndedBeam::new(search.instance(), search.config())?;
    let (jobs, node_work) = (search.instance().jobs(), work::two_ended_node(search.instance()));
    let widest = (bytes / beam.node_bytes()).max(NARROWEST);
    let pacing = Pacing::new(jobs, NARROWEST, widest, |_| (1.0, node_work));
    let mut weight = FIRST_WEIGHT * (1.0 + (WEIGHT_RATIO - 1.0) * search.random.unit());
    let mut trials = [(); WEIGHTS].map(|()| {
        weight *= WEIGHT_RATIO;
        (i64::MAX, weight / WEIGHT_RATIO)
    });
    for (count, share, room) in ROUNDS {
        // One cutoff for a whole round keeps its results comparable.
        let cutoff = start.cost.saturating_add(1 + (room * start.cost as f64) as i64);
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
                if *cost < start.cost {
                    start = member.search.current();
                }
            }
        }
        trials.sort_by_key(|&(cost, _)| cost);
    }
    Ok(Some(start))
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
