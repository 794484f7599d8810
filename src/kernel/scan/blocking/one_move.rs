//! The cost of one move, without lanes. It skips along the base wherever its row has converged.

use std::ops::Range;

use crate::kernel::{
    cache::blocking::{Cache, Matrix},
    simd::{Element, Int},
};
use crate::model::{Instance, Move, Objective};

/// The cost after `change` with the valid target `to`. `row` has an entry for each machine.
pub fn cost<E: Element>(
    cache: &Cache<E>,
    instance: &Instance,
    order: &[usize],
    row: &mut [i64],
    change: Move,
    to: usize,
) -> i64 {
    let len = order.len();
    let start = change.home().map_or(to, |home| home.min(to));
    let mut walk = Walk { cache, instance, order, row, cost: cache.prefix[start] };
    walk.load(start, 0);
    let mut overdue = cache.overdue;
    match change {
        _ if change.home() == Some(to) => return cache.cost(),
        Move::Insert(job) => {
            overdue += cache.table.overdue[job];
            walk.append(job);
            walk.follow(to..len);
        }
        Move::Swap(pivot) => {
            let end = pivot.max(to);
            walk.append(order[end]);
            walk.follow(start + 1..end);
            walk.append(order[start]);
            walk.follow(end + 1..len);
        }
        Move::Reinsert(from) => walk.move_block(from..from + 1, to),
        Move::Block { start, size } => walk.move_block(start..start + size, to),
    }
    walk.cost + overdue
}

struct Walk<'a, E: Element> {
    cache: &'a Cache<E>,
    instance: &'a Instance,
    order: &'a [usize],
    row: &'a mut [i64],
    cost: i64,
}

impl<E: Element> Walk<'_, E> {
    fn load(&mut self, k: usize, delay: i64) {
        let origin = self.cache.columns.origins[k].get();
        for (entry, stored) in self.row.iter_mut().zip(self.cache.columns.entries(Matrix::Rows, k))
        {
            *entry = origin + stored + delay;
        }
    }

    fn charge(&mut self, job: usize, completion: i64) {
        self.cost = match self.cache.columns.objective {
            Objective::Makespan => completion,
            _ => self.cost + (completion - self.cache.table.due[job].get()).max(0),
        };
    }

    fn append(&mut self, job: usize) {
        let completion = self.instance.append(self.row, job);
        self.charge(job, completion);
    }

    /// Appends the base's jobs at `positions`.
    fn follow(&mut self, positions: Range<usize>) {
        let (columns, order) = (&self.cache.columns, self.order);
        for k in positions.clone() {
            self.append(order[k]);
            let delay = self.row[self.row.len() - 1] - columns.completion(k + 1);
            let origin = columns.origins[k + 1].get() + delay;
            let mut entries = self.row.iter().zip(columns.entries(Matrix::Rows, k + 1));
            if entries.all(|(&entry, stored)| entry - origin == stored) {
                self.skip(k + 1..positions.end, delay);
                return;
            }
        }
    }

    fn skip(&mut self, positions: Range<usize>, delay: i64) {
        let (Cache { columns, prefix, .. }, order) = (self.cache, self.order);
        self.load(positions.end, delay);
        match columns.objective {
            Objective::Flowtime | Objective::WeightedFlowtime => {
                let before = prefix[positions.end] - prefix[positions.start];
                self.cost += before + delay * positions.len() as i64;
            }
            Objective::Tardiness | Objective::WeightedTardiness => {
                positions.for_each(|k| self.charge(order[k], columns.completion(k + 1) + delay));
            }
            Objective::Makespan => self.cost = columns.completion(positions.end) + delay,
        }
    }

    fn move_block(&mut self, block: Range<usize>, to: usize) {
        let len = self.order.len();
        let pieces = if to < block.start {
            [block.clone(), to..block.start, block.end..len]
        } else {
            [block.end..to + block.len(), block.clone(), to + block.len()..len]
        };
        pieces.into_iter().for_each(|piece| self.follow(piece));
    }
}
