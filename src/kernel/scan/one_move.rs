//! The cost of one move, without lanes.
//!
//! ```text
//! start from the base's row at the first position that changes
//! for each piece of the new sequence that is a stretch of the base:
//!     append its jobs until the row is the base's plus a constant, and skip the rest
//!     in the last piece, stop at once if tails give the makespan, or a bound reaches the cutoff
//! ```

use std::ops::Range;

use super::terms::Terms;
use crate::model::{Move, Objective};

/// What a walk needs of a cache. Costs are those of the clamped [`Terms`].
pub trait CachedRows {
    fn terms(&self) -> &Terms;
    /// The recurrence, as `Instance::append_after`.
    fn append(&self, row: &mut [i64], before: Option<usize>, job: usize) -> i64;
    /// Writes the row after `k` jobs, plus `delay`.
    fn load_row(&self, k: usize, delay: i64, row: &mut [i64]);
    /// How much later each entry of `row` is than that of the row before position `k`.
    fn delays(&self, k: usize, row: &[i64]) -> impl Iterator<Item = i64>;
    /// Whether no release date keeps a `delay` there from reaching every later job.
    fn passes_on(&self, k: usize, delay: i64) -> bool;
    /// The makespan if the base's jobs from `k` on follow `row`, where tails give it.
    fn makespan_after(&self, k: usize, row: &[i64]) -> Option<i64>;
    /// What the clamped due dates of the base's jobs leave out.
    fn overdue(&self) -> i64;
    fn completion(&self, position: usize) -> i64;
    /// The cost of the first `k` jobs, unless that is a makespan.
    fn prefix_cost(&self, k: usize) -> i64;
    /// The weight of those jobs at `positions` that a delay makes dearer. For flowtime that is all.
    fn late_weight(&self, positions: Range<usize>) -> i64;
}

/// The cost after `change` with the valid target `to`, or else a lower bound from `cutoff` up.
#[inline(always)]
pub fn cost(
    base: &impl CachedRows,
    order: &[usize],
    row: &mut [i64],
    (change, to): (Move, usize),
    cutoff: i64,
) -> i64 {
    let start = change.home().map_or(to, |home| home.min(to));
    base.load_row(start, 0, row);
    let before = order[..start].last().copied();
    let mut walk = PieceWalk { base, order, row, before, cost: base.prefix_cost(start) };
    let (len, mut overdue) = (order.len(), base.overdue());
    let move_block = |block: Range<usize>| {
        if to < block.start {
            [block.clone(), to..block.start, 0..0, block.end..len]
        } else {
            [block.end..to + block.len(), block.clone(), 0..0, to + block.len()..len]
        }
    };
    // The rest of the new sequence, as rising ranges of the base's positions. The last ends with it.
    let pieces = match change {
        Move::Insert(job) => {
            overdue += base.terms().overdue_of(&[job]);
            walk.append(job);
            [0..0, 0..0, 0..0, to..len]
        }
        Move::Swap(pivot) if pivot != to => {
            let end = pivot.max(to);
            [end..end + 1, start + 1..end, start..start + 1, end + 1..len]
        }
        Move::Reinsert(from) | Move::Swap(from) => move_block(from..from + 1),
        Move::Block { start, size } => move_block(start..start + size),
    };
    let cutoff = if cutoff == i64::MAX { cutoff } else { cutoff.saturating_sub(overdue) };
    let cutoffs = [None, None, None, Some(cutoff)];
    for (piece, cutoff) in pieces.into_iter().zip(cutoffs) {
        walk.follow(piece, cutoff);
    }
    walk.cost + overdue
}

struct PieceWalk<'a, B> {
    base: &'a B,
    order: &'a [usize],
    row: &'a mut [i64],
    before: Option<usize>,
    cost: i64,
}

impl<B: CachedRows> PieceWalk<'_, B> {
    #[inline(always)]
    fn append(&mut self, job: usize) {
        let completion = self.base.append(self.row, self.before.replace(job), job);
        self.cost = self.base.terms().charge(self.cost, job, completion);
    }

    /// Appends the base's jobs at `positions`. Only the last piece has a `cutoff`.
    #[inline(always)]
    fn follow(&mut self, positions: Range<usize>, cutoff: Option<i64>) {
        let (is_last, cutoff) = (cutoff.is_some(), cutoff.unwrap_or(i64::MAX));
        // A disturbance seldom dies out before it has crossed half the line. Most tests fail, and
        // each costs a good part of a job, so only every other job has one.
        let first_test = positions.start + if cutoff < i64::MAX { 0 } else { self.row.len() / 2 };
        for k in positions.clone() {
            self.append(self.order[k]);
            let rest = k + 1..positions.end;
            if is_last && let Some(makespan) = self.base.makespan_after(k + 1, self.row) {
                return self.cost = makespan;
            }
            if k < first_test || rest.is_empty() || (k - first_test) % 2 == 1 {
                continue;
            }
            let (least, has_converged) = self.compare(k + 1, cutoff < i64::MAX);
            let passes_on = self.base.passes_on(k + 1, least);
            if cutoff < i64::MAX {
                // Release dates only ever put jobs off.
                let bound =
                    self.least_cost(rest.clone(), if passes_on { least } else { least.min(0) });
                if bound >= cutoff {
                    return self.cost = bound;
                }
            }
            if has_converged && passes_on {
                return self.skip(rest, least);
            }
        }
    }

    /// The least delay of the row before position `k`, and whether all are equal. Unless they are,
    /// or it `needs_least`, it may give any of them.
    #[inline(always)]
    fn compare(&self, k: usize, needs_least: bool) -> (i64, bool) {
        let mut delays = self.base.delays(k, self.row);
        let first = delays.next().unwrap_or(0);
        if !needs_least {
            return (first, delays.all(|delay| delay == first));
        }
        let (least, most) =
            delays.fold((first, first), |(least, most), it| (least.min(it), most.max(it)));
        (least, least == most)
    }

    /// The cost once the jobs at `positions` follow, each `delay` later than in the base. For
    /// tardiness it is a lower bound, which takes a job to be late just if it is in the base.
    #[inline(always)]
    fn least_cost(&self, positions: Range<usize>, delay: i64) -> i64 {
        let (base, Range { start, end }) = (self.base, positions);
        if base.terms().objective == Objective::Makespan {
            return base.completion(end - 1) + delay;
        }
        let undelayed = base.prefix_cost(end) - base.prefix_cost(start);
        self.cost + undelayed + delay * base.late_weight(start..end)
    }

    #[inline(always)]
    fn skip(&mut self, positions: Range<usize>, delay: i64) {
        let base = self.base;
        base.load_row(positions.end, delay, self.row);
        self.before = Some(self.order[positions.end - 1]);
        if base.terms().objective == Objective::Tardiness && delay != 0 {
            for k in positions {
                self.cost =
                    base.terms().charge(self.cost, self.order[k], base.completion(k) + delay);
            }
        } else {
            self.cost = self.least_cost(positions, delay);
        }
    }
}
