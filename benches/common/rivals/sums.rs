//! Flowtime and tardiness: prefixes are cached, and each suffix stops once it costs too much.

use std::ops::Range;

use super::recurrence::{NO_JOB, Recurrence};
use super::{Rival, layout, order::Order};
use crate::common::{Shop, search::Sequence};

/// Each job's weight, and the time from which it is charged.
pub fn terms(shop: &Shop) -> Vec<(i64, i64)> {
    let weights = layout::weights(shop);
    let dates = layout::due_dates(shop).or(shop.instance.release_dates());
    let term = |job: usize| (weights.map_or(1, |it| it[job]), dates.map_or(0, |it| it[job]));
    (0..shop.instance.jobs()).map(term).collect()
}

/// The state after some jobs.
#[derive(Clone)]
pub struct Prefix<Row> {
    head: Row,
    last: usize,
    pub cost: i64,
}

impl<Row: Clone> Prefix<Row> {
    /// Unlike a derived `clone_from`, this keeps the memory of a row on the heap.
    #[inline(always)]
    pub fn copy(&mut self, other: &Self) {
        self.head.clone_from(&other.head);
        (self.last, self.cost) = (other.last, other.cost);
    }
}

/// `IS_PLAIN` says that every job's term is just its completion.
pub struct Prefixes<L: Recurrence, const IS_PLAIN: bool> {
    line: L,
    terms: Vec<(i64, i64)>,
    pub order: Order,
    /// Entry `k` is for the first `k` jobs.
    pub prefixes: Vec<Prefix<L::Row>>,
    cost: i64,
}

impl<L: Recurrence, const IS_PLAIN: bool> Prefixes<L, IS_PLAIN> {
    pub fn new(line: L, terms: Vec<(i64, i64)>) -> Self {
        let empty = Prefix { head: line.first_head(), last: NO_JOB, cost: 0 };
        let prefixes = vec![empty; terms.len() + 1];
        Self { line, terms, order: Order::default(), prefixes, cost: 0 }
    }

    /// Appends `jobs`. With a `cutoff` it may stop once the cost has reached that.
    #[inline(always)]
    pub fn extend(&self, prefix: &mut Prefix<L::Row>, jobs: &[usize], cutoff: Option<i64>) {
        let Prefix { head, last, cost } = prefix;
        *last = self.line.append_each(head, *last, jobs, |job, end| {
            let end: i64 = end.into();
            *cost +=
                if IS_PLAIN { end } else { self.terms[job].0 * (end - self.terms[job].1).max(0) };
            cutoff.is_none_or(|cutoff| *cost < cutoff)
        });
    }

    pub fn cache_prefixes(&mut self, count: usize) {
        if self.order.cached_front < count {
            let mut prefix = self.prefixes[self.order.cached_front].clone();
            for position in self.order.cached_front..count {
                self.extend(&mut prefix, &self.order.jobs[position..=position], None);
                self.prefixes[position + 1].copy(&prefix);
            }
            self.order.cached_front = count;
        }
    }

    /// The earliest of the cheapest targets below `cutoff`, for `job` among the jobs outside `gap`.
    /// The one at the gap does not count, unless that is empty.
    fn best_target(&mut self, job: usize, gap: Range<usize>, cutoff: i64) -> Option<(i64, usize)> {
        self.cache_prefixes(gap.start);
        let (front, back) = (&self.order.jobs[..gap.start], &self.order.jobs[gap.end..]);
        let (mut least, mut best) = (cutoff, None);
        let (mut passed, mut trial) = (self.prefixes[gap.start].clone(), self.prefixes[0].clone());
        for to in 0..front.len() + usize::from(gap.is_empty()) {
            trial.copy(&self.prefixes[to]);
            for jobs in [&[job], &front[to..], back] {
                self.extend(&mut trial, jobs, Some(least));
            }
            if trial.cost < least {
                (least, best) = (trial.cost, Some(to));
            }
        }
        for count in 1..back.len() + 1 {
            self.extend(&mut passed, &back[count - 1..count], None);
            trial.copy(&passed);
            for jobs in [&[job], &back[count..]] {
                self.extend(&mut trial, jobs, Some(least));
            }
            if trial.cost < least {
                (least, best) = (trial.cost, Some(front.len() + count));
            }
        }
        best.map(|to| (least, to))
    }
}

impl<L: Recurrence, const IS_PLAIN: bool> Sequence for Prefixes<L, IS_PLAIN> {
    fn jobs(&self) -> &[usize] {
        &self.order.jobs
    }

    fn set(&mut self, sequence: &[usize]) {
        self.order.set(sequence);
        self.cache_prefixes(sequence.len());
        self.cost = self.prefixes[sequence.len()].cost;
    }

    fn remove(&mut self, position: usize) -> usize {
        self.order.remove(position)
    }

    fn insert(&mut self, job: usize) -> i64 {
        let len = self.order.jobs.len();
        let (cost, to) = self.best_target(job, len..len, i64::MAX).expect("a target");
        self.order.put(job, to);
        self.cost = cost;
        cost
    }

    fn reinsert(&mut self, job: usize) -> i64 {
        let from = self.order.position_of(job);
        if let Some((cost, to)) = self.best_target(job, from..from + 1, self.cost) {
            self.order.shift(from, to);
            self.cost = cost;
        }
        self.cost
    }
}

impl<L: Recurrence, const IS_PLAIN: bool> Rival for Prefixes<L, IS_PLAIN> {
    fn evaluate(&self, sequence: &[usize]) -> i64 {
        let mut prefix = self.prefixes[0].clone();
        self.extend(&mut prefix, sequence, None);
        prefix.cost
    }

    fn best_reinsertion(&mut self, from: usize, cutoff: i64) -> Option<i64> {
        self.best_target(self.order.jobs[from], from..from + 1, cutoff).map(|(cost, _)| cost)
    }

    fn reinsertion_below(&mut self, from: usize, to: usize, cutoff: i64) -> Option<i64> {
        self.cache_prefixes(from.min(to));
        let mut trial = self.prefixes[from.min(to)].clone();
        let [first, second] = self.order.shifted(from, to);
        for jobs in [first, second, &self.order.jobs[from.max(to) + 1..]] {
            self.extend(&mut trial, jobs, Some(cutoff));
        }
        (trial.cost < cutoff).then_some(trial.cost)
    }
}
