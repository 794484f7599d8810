//! What the threads of one search share.

use std::{
    sync::{Mutex, OnceLock, PoisonError},
    time::Instant,
};

use super::{Improvement, Options, Problem, Stop};
use crate::{kernel::Evaluator, model::Result};

pub struct Shared<'a> {
    pub problem: &'a Problem,
    pub options: &'a Options<'a>,
    /// A complete sequence of the problem's jobs.
    pub start: Option<Vec<usize>>,
    pub began: Instant,
    pub threads: usize,
    /// Set by the thread that makes the others' work pointless.
    settled: OnceLock<Stop>,
    least_reported: Mutex<i64>,
    /// The one that each thread copies, so that they share its tables.
    evaluator: OnceLock<Result<Evaluator>>,
}

impl<'a> Shared<'a> {
    pub fn new(problem: &'a Problem, options: &'a Options, began: Instant, threads: usize) -> Self {
        let (settled, least_reported) = (OnceLock::new(), Mutex::new(i64::MAX));
        let evaluator = OnceLock::new();
        Self { problem, options, start: None, began, threads, settled, least_reported, evaluator }
    }

    /// An evaluator with an empty sequence.
    pub fn new_evaluator(&self) -> Result<Evaluator> {
        let Options { objective, config, threads, .. } = *self.options;
        let build = || Evaluator::with_config(&self.problem.instance, objective, config);
        if threads == 1 { build() } else { self.evaluator.get_or_init(build).clone() }
    }

    /// Stops every thread at its next poll. The first reason stands.
    pub fn stop_all(&self, reason: Stop) {
        self.settled.get_or_init(|| reason);
    }

    /// Why every thread should stop, whatever its own limits say.
    pub fn stop(&self) -> Option<Stop> {
        if self.options.cancel.is_cancelled() {
            return Some(Stop::Cancelled);
        }
        self.settled.get().copied()
    }

    pub fn meets_target(&self, cost: i64) -> bool {
        let value = cost.saturating_add(self.problem.fixed_cost);
        self.options.target.is_some_and(|target| value <= target)
    }

    /// Tells the caller of `sequence`, unless some thread has told of one as good.
    pub fn report(&self, sequence: &[usize], cost: i64) {
        let Some(callback) = &self.options.on_improvement else { return };
        let mut least = self.least_reported.lock().unwrap_or_else(PoisonError::into_inner);
        if cost < *least {
            *least = cost;
            callback(&Improvement {
                value: cost + self.problem.fixed_cost,
                sequence: &self.problem.whole_sequence(sequence),
                elapsed: self.began.elapsed(),
            });
        }
    }
}
