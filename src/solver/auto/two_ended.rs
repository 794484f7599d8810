//! Beams that grow both ends of the sequence, where the kernel has them.
//!
//! How much idle time should weigh differs a hundredfold between instances. So narrow beams try a
//! range of weights, and wider ones the best few of those.

use super::{team::Member, work};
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
    member: &mut Member,
    bytes: usize,
    mut start: Scored,
    end: f64,
) -> Result<Option<Scored>> {
    let search = &mut *member.search;
    let mut beam = TwoEndedBeam::new(search.instance(), search.config())?;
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
            if let Some(sequence) = grow(member, &mut beam, bytes, (cutoff, *weight), span) {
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

/// One beam for about `span`, unless it dies out or has no time.
fn grow(
    Member { search, clock, .. }: &mut Member,
    beam: &mut TwoEndedBeam,
    bytes: usize,
    (cutoff, idle_weight): (i64, f64),
    span: f64,
) -> Option<Vec<usize>> {
    let (instance, end) = (search.instance(), clock.now(search) + span);
    let (node_work, widest) = (work::two_ended_node(instance), bytes / beam.node_bytes());
    if clock.share_of((NARROWEST * instance.jobs()) as f64 * node_work) > span {
        return None;
    }
    beam.reset();
    for left in (1..=instance.jobs()).rev() {
        let (began, nodes) = (search.elapsed(), beam.nodes());
        if nodes == 0 || search.stopped() {
            return None;
        }
        let affordable = (end - clock.now(search)) / clock.share_of(left as f64 * node_work);
        beam.extend((affordable as usize).min(widest).max(NARROWEST), cutoff, idle_weight);
        search.candidates += (2 * nodes * left) as u64;
        let work = nodes.max(beam.nodes()) as f64 * node_work;
        clock.observe(work, (search.elapsed() - began).as_secs_f64());
        clock.charge(search, work);
    }
    beam.best_sequence()
}
