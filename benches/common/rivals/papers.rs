//! The papers' method for flowtime and tardiness: prefixes are cached, and every suffix is
//! recomputed to its end. Only the tables that name it use it.

use flowblock::kernel::Move;

use super::{recurrence::Recurrence, sums::Prefixes};
use crate::common::search::Sequence;

pub trait Papers: Sequence {
    /// Writes the cost at every target of a reinsertion, a block move or a swap.
    fn costs(&mut self, change: Move, costs: &mut Vec<i64>);
}

impl<L: Recurrence, const IS_PLAIN: bool> Papers for Prefixes<L, IS_PLAIN> {
    fn costs(&mut self, change: Move, costs: &mut Vec<i64>) {
        self.cache_prefixes(self.order.jobs.len());
        costs.clear();
        match change {
            Move::Reinsert(start) => self.block_costs(start, 1, costs),
            Move::Block { start, size } => self.block_costs(start, size, costs),
            Move::Swap(pivot) => self.swap_costs(pivot, costs),
            _ => unreachable!("no workload makes this move"),
        }
    }
}

impl<L: Recurrence, const IS_PLAIN: bool> Prefixes<L, IS_PLAIN> {
    fn block_costs(&self, start: usize, size: usize, costs: &mut Vec<i64>) {
        let (front, rest) = self.order.jobs.split_at(start);
        let (block, back) = rest.split_at(size);
        let (mut passed, mut trial) = (self.prefixes[start].clone(), self.prefixes[0].clone());
        for to in 0..start {
            trial.copy(&self.prefixes[to]);
            for jobs in [block, &front[to..], back] {
                self.extend(&mut trial, jobs, None);
            }
            costs.push(trial.cost);
        }
        costs.push(self.prefixes[self.order.jobs.len()].cost);
        for count in 1..back.len() + 1 {
            self.extend(&mut passed, &back[count - 1..count], None);
            trial.copy(&passed);
            for jobs in [block, &back[count..]] {
                self.extend(&mut trial, jobs, None);
            }
            costs.push(trial.cost);
        }
    }

    fn swap_costs(&self, pivot: usize, costs: &mut Vec<i64>) {
        let (all, mut trial) = (&self.order.jobs, self.prefixes[0].clone());
        for to in 0..all.len() {
            if to == pivot {
                costs.push(self.prefixes[all.len()].cost);
                continue;
            }
            let (low, high) = (pivot.min(to), pivot.max(to));
            trial.copy(&self.prefixes[low]);
            for jobs in [&all[high..=high], &all[low + 1..high], &all[low..=low], &all[high + 1..]]
            {
                self.extend(&mut trial, jobs, None);
            }
            costs.push(trial.cost);
        }
    }
}
