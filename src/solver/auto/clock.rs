//! Progress through a run, from 0 to 1, by time or by counted work, whichever is further on.
//!
//! Work is in [nominal seconds](super::work). Without a time limit no real clock counts, so the run
//! replays exactly.

use std::time::Duration;

use super::work::ITERATION;
use crate::search::Search;

/// The work that the first sequences may take beyond the iterations, so that even one iteration
/// gives a fair result.
const OPENING_ALLOWANCE: f64 = 0.1;
/// How far one measurement moves the estimate of the speed.
const SMOOTHING: f64 = 0.15;
/// A measurement counts as at most this many times the estimate, since a busy machine makes pauses.
const LONGEST_PAUSE: f64 = 2.0;

#[derive(Clone)]
pub struct Clock {
    seconds: f64,
    work_limit: f64,
    work: f64,
    /// Work that will not be counted.
    allowance: f64,
    /// Real seconds for each nominal one, as last measured.
    slowness: f64,
}

impl Clock {
    pub fn new(time: Option<Duration>, iterations: Option<u64>) -> Self {
        Self {
            seconds: time.map_or(f64::INFINITY, |time| time.as_secs_f64().max(f64::EPSILON)),
            work_limit: iterations
                .map_or(f64::INFINITY, |count| (count as f64 * ITERATION).max(f64::EPSILON)),
            work: 0.0,
            allowance: OPENING_ALLOWANCE,
            slowness: 1.0,
        }
    }

    /// From now on all work counts.
    pub fn end_opening(&mut self) {
        self.allowance = 0.0;
    }

    pub fn now(&self, search: &Search) -> f64 {
        (search.elapsed().as_secs_f64() / self.seconds).max(self.work / self.work_limit)
    }

    /// The share of the run that `work` is expected to take.
    pub fn share_of(&self, work: f64) -> f64 {
        (work * self.slowness / self.seconds).max(work / self.work_limit)
    }

    /// The work that is expected to fit before the run ends.
    pub fn work_left(&self, search: &Search) -> f64 {
        self.work_left_at(search, self.slowness)
    }

    /// The same for work without lanes, of whose speed the measured beams say nothing.
    pub fn scalar_work_left(&self, search: &Search) -> f64 {
        self.work_left_at(search, 1.0)
    }

    fn work_left_at(&self, search: &Search, slowness: f64) -> f64 {
        let seconds_left = self.seconds - search.elapsed().as_secs_f64();
        (seconds_left / slowness).min(self.work_limit - self.work + self.allowance).max(0.0)
    }

    pub fn charge(&mut self, search: &mut Search, work: f64) {
        let free = work.min(self.allowance);
        self.allowance -= free;
        self.work += work - free;
        while (search.iterations as f64) < self.work / ITERATION && search.count_iteration() {}
    }

    /// Counts the time that this thread has waited for the one with `other`.
    pub fn wait_for(&mut self, search: &mut Search, other: &Self) {
        self.charge(search, (other.work - self.work).max(0.0));
    }

    /// Notes that `work` took `seconds`.
    pub fn observe(&mut self, work: f64, seconds: f64) {
        let measured = (seconds / work).min(LONGEST_PAUSE * self.slowness);
        self.slowness += SMOOTHING * (measured - self.slowness);
    }
}
