use std::time::Duration;

use crate::{
    kernel::Backend,
    search::{HintRepair, Problem, Search, Stop},
};

/// The outcome of [`solve`](super::solve).
#[derive(Clone, Debug)]
pub struct Solution {
    sequence: Vec<usize>,
    value: i64,
    lower_bound: i64,
    stop: Stop,
    is_open_ended: bool,
    iterations: u64,
    candidates: u64,
    elapsed: Duration,
    backend: Backend,
    hint_repair: Option<HintRepair>,
}

impl Solution {
    /// Every job, in order.
    pub fn sequence(&self) -> &[usize] {
        &self.sequence
    }

    /// The objective value.
    pub fn value(&self) -> i64 {
        self.value
    }

    /// No sequence that begins with the fixed jobs, if any, costs less than this. An algorithm that
    /// proves nothing gives 0, or what those jobs add to every value.
    pub fn lower_bound(&self) -> i64 {
        self.lower_bound
    }

    /// Whether the value is proved to be the least.
    pub fn is_optimal(&self) -> bool {
        self.value <= self.lower_bound
    }

    /// Why the search ended: with several threads, the first of those that found the best value.
    pub fn stop(&self) -> Stop {
        self.stop
    }

    /// Whether a limit or a cancellation ended an algorithm that would have come to its own end, or
    /// any other before it had built its first sequence in full.
    pub fn is_cut_off(&self) -> bool {
        !self.is_open_ended && matches!(self.stop, Stop::Time | Stop::Iterations | Stop::Cancelled)
    }

    /// The rounds of the main loop, over all threads.
    pub fn iterations(&self) -> u64 {
        self.iterations
    }

    /// The moves and children that scans priced, over all threads.
    pub fn candidates(&self) -> u64 {
        self.candidates
    }

    /// How long it took.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// The backend that it ran on.
    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// What was done to the [hint](crate::search::Options::hint), if one was given.
    pub fn hint_repair(&self) -> Option<&HintRepair> {
        self.hint_repair.as_ref()
    }

    /// The outcome of one thread, whose current sequence is its best.
    pub(super) fn of_thread(search: &Search, problem: &Problem) -> Self {
        Self {
            sequence: problem.whole_sequence(search.sequence()).into_owned(),
            value: search.cost() + problem.fixed_cost,
            lower_bound: search.lower_bound + problem.fixed_cost,
            stop: search.stop.unwrap_or(Stop::Finished),
            is_open_ended: search.is_open_ended,
            iterations: search.iterations,
            candidates: search.candidates,
            elapsed: Duration::ZERO,
            backend: search.evaluator.backend(),
            hint_repair: None,
        }
    }

    /// The better of two threads' outcomes, or the first, with the work of both. Its ending is that
    /// of the thread whose sequence it has.
    pub(super) fn merged(self, other: Self) -> Self {
        Self {
            lower_bound: self.lower_bound.max(other.lower_bound),
            iterations: self.iterations + other.iterations,
            candidates: self.candidates + other.candidates,
            ..if other.value < self.value { other } else { self }
        }
    }

    pub(super) fn finished(self, elapsed: Duration, hint_repair: Option<HintRepair>) -> Self {
        let stop = if self.is_optimal() { Stop::Finished } else { self.stop };
        Self { stop, elapsed, hint_repair, ..self }
    }
}
