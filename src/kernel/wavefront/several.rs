//! The best reinsertions of several jobs, with a different job in each tile.
//!
//! A low tile prices the targets before its job, and a high tile those after its job. Neither needs
//! the way inwards. A pass is as long as its longest tile, so tiles of about one length go together:
//!
//! ```text
//! sort the jobs by position
//! for each pass:
//!     the low tiles take the next jobs from the front of that list
//!     the high tiles take the next jobs from its back
//! ```

use super::{
    Wavefront,
    request::{Request, TileJob},
};
use crate::{
    kernel::{scan::Answer, simd::MOST_TILES},
    model::{Candidate, Scan, Tie},
};

/// A job's position, and its place among the answers.
pub type Listed = (usize, usize);

/// How many jobs in a row must stay in place, in a sequence at least that long, before a list pays
/// with so many `tiles` each way. The figure for four is an estimate from the steps that they save.
pub fn shortest_run(tiles: usize) -> usize {
    match tiles {
        0 => usize::MAX,
        1 => 256,
        2 => 128,
        _ => 16,
    }
}

/// How many jobs to list, if so many are `expected` to stay. The tiles of a longer list match better,
/// but it loses more answers when a job moves.
pub fn jobs_to_list(tiles: usize, expected: usize) -> usize {
    (tiles * expected).isqrt().next_multiple_of(tiles)
}

/// Answers for the `listed` jobs of `order`, which is on the `wavefront`. The `scan` has no range.
pub fn answer(
    wavefront: &mut Wavefront,
    order: &[usize],
    listed: &mut [Listed],
    scan: &Scan,
    answers: &mut [Answer],
) {
    // A job with no target under the ceiling may still have one under the cutoff.
    let (cutoff, none) = match scan.cutoff {
        Some(cutoff) if cutoff <= wavefront.ceiling() => (cutoff, Answer::Known(None)),
        _ => (wavefront.ceiling(), Answer::NeedsSingleScan),
    };
    listed.iter().for_each(|&(_, index)| answers[index] = none);
    listed.sort_unstable_by_key(|&(position, _)| position);
    let (others, count) = (order.len() - 1, wavefront.tiles_each_way);
    for (front, back) in listed.chunks(count).zip(listed.rchunks(count)) {
        let mut tiles = [[TileJob::default(); 2]; MOST_TILES];
        for (number, pair) in tiles[..count].iter_mut().enumerate() {
            // Spare tiles repeat the last job.
            let [low, high] = [front, back].map(|jobs| jobs[number.min(jobs.len() - 1)].0);
            pair[0] = TileJob { job: order[low], distance: low };
            pair[1] = TileJob { job: order[high], distance: others - high };
        }
        let makespans = wavefront.price(&Request::towards_ends(&tiles[..count], others));
        for (side, jobs) in [front, back].into_iter().enumerate() {
            for (number, &(_, index)) in jobs.iter().enumerate() {
                if makespans.least(number, side) < cutoff {
                    let found = makespans.best(number, side, scan.tie);
                    keep_better(&mut answers[index], found, scan.tie);
                }
            }
        }
    }
}

fn keep_better(answer: &mut Answer, found: Candidate, tie: Tie) {
    let is_better = match *answer {
        Answer::Known(Some(other)) if other.cost == found.cost => {
            (found.position < other.position) == (tie == Tie::Earliest)
        }
        Answer::Known(Some(other)) => found.cost < other.cost,
        _ => true,
    };
    if is_better {
        *answer = Answer::Known(Some(found));
    }
}
