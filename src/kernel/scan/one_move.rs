//! The cost of one move, without lanes.
//!
//! ```text
//! start from the base's row at the first position that changes
//! for each piece of the new sequence that is a stretch of the base:
//!     append its jobs until the row is the base's plus a constant, and skip the rest
//! ```

use std::ops::Range;

use crate::{
    kernel::cache::Terms,
    model::{Move, Objective},
};

/// What a walk needs of a cache. Costs are those of the clamped [`Terms`].
pub trait Base {
    fn terms(&self) -> &Terms;
    /// The recurrence, as `Instance::append_after`.
    fn append(&self, row: &mut [i64], before: Option<usize>, job: usize) -> i64;
    /// Writes the row after `k` jobs, plus `delay`.
    fn load_row(&self, k: usize, delay: i64, row: &mut [i64]);
    /// How much later than in the base every job from `k` on ends after `row`, if that is one number.
    fn common_delay(&self, k: usize, row: &[i64]) -> Option<i64>;
    fn completion(&self, position: usize) -> i64;
    /// The cost of the first `k` jobs, unless that is a makespan.
    fn prefix_cost(&self, k: usize) -> i64;
    /// The weight of those jobs at `positions` that a delay makes dearer. For flowtime that is all.
    fn late_weight(&self, positions: Range<usize>) -> i64;
}

/// The cost after `change` with the valid target `to`, less what clamping leaves out for `order`.
#[inline(always)]
pub fn cost(base: &impl Base, order: &[usize], row: &mut [i64], change: Move, to: usize) -> i64 {
    walk(base, order, row, (change, to), true)
}

/// At most [`cost`]. It takes the jobs that it skips to be late just if they are in the base.
#[inline(always)]
pub fn lower_bound(
    base: &impl Base,
    order: &[usize],
    row: &mut [i64],
    change: Move,
    to: usize,
) -> i64 {
    walk(base, order, row, (change, to), false)
}

#[inline(always)]
fn walk(
    base: &impl Base,
    order: &[usize],
    row: &mut [i64],
    (change, to): (Move, usize),
    is_exact: bool,
) -> i64 {
    let start = change.home().map_or(to, |home| home.min(to));
    base.load_row(start, 0, row);
    let before = order[..start].last().copied();
    let mut walk = Walk { base, order, row, before, is_exact, cost: base.prefix_cost(start) };
    let (len, mut overdue) = (order.len(), 0);
    let move_block = |block: Range<usize>| {
        if to < block.start {
            [block.clone(), to..block.start, block.end..len, 0..0]
        } else {
            [block.end..to + block.len(), block.clone(), to + block.len()..len, 0..0]
        }
    };
    let pieces = match change {
        Move::Insert(job) => {
            overdue = base.terms().overdue_of(&[job]);
            walk.append(job);
            [to..len, 0..0, 0..0, 0..0]
        }
        Move::Swap(pivot) if pivot != to => {
            let end = pivot.max(to);
            [end..end + 1, start + 1..end, start..start + 1, end + 1..len]
        }
        Move::Reinsert(from) | Move::Swap(from) => move_block(from..from + 1),
        Move::Block { start, size } => move_block(start..start + size),
    };
    for piece in pieces {
        walk.follow(piece);
    }
    walk.cost + overdue
}

struct Walk<'a, B> {
    base: &'a B,
    order: &'a [usize],
    row: &'a mut [i64],
    before: Option<usize>,
    is_exact: bool,
    cost: i64,
}

impl<B: Base> Walk<'_, B> {
    #[inline(always)]
    fn append(&mut self, job: usize) {
        let completion = self.base.append(self.row, self.before.replace(job), job);
        self.cost = self.base.terms().charge(self.cost, job, completion);
    }

    /// Appends the base's jobs at `positions`.
    #[inline(always)]
    fn follow(&mut self, positions: Range<usize>) {
        // A disturbance seldom dies out before it has crossed half the line. Most tests fail, and
        // each costs a good part of a job, so only every other job has one.
        let first_test = positions.start + self.row.len() / 2;
        for k in positions.clone() {
            self.append(self.order[k]);
            if (first_test..positions.end - 1).contains(&k)
                && (k - first_test).is_multiple_of(2)
                && let Some(delay) = self.base.common_delay(k + 1, self.row)
            {
                return self.skip(k + 1..positions.end, delay);
            }
        }
    }

    #[inline(always)]
    fn skip(&mut self, positions: Range<usize>, delay: i64) {
        let (base, Range { start, end }) = (self.base, positions);
        base.load_row(end, delay, self.row);
        self.before = Some(self.order[end - 1]);
        match base.terms().objective {
            Objective::Makespan => self.cost = base.completion(end - 1) + delay,
            Objective::Tardiness if self.is_exact && delay != 0 => {
                for k in start..end {
                    self.cost =
                        base.terms().charge(self.cost, self.order[k], base.completion(k) + delay);
                }
            }
            _ => {
                let undelayed = base.prefix_cost(end) - base.prefix_cost(start);
                self.cost += undelayed + delay * base.late_weight(start..end);
            }
        }
    }
}
