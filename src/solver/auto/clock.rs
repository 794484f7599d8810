//! Progress through a run, from 0 to 1, by time or by counted work, whichever is further on.
//!
//! Work is in nominal seconds, from rough costs of each operation. Without a time limit no real
//! clock is read, so the run replays exactly.

use crate::search::Search;

const ITERATION: f64 = 1e-3;

pub struct Clock {
    seconds: f64,
    work_limit: f64,
    work: f64,
    /// Real seconds for each nominal one, as last measured.
    slowness: f64,
}

impl Clock {
    pub fn new(search: &Search) -> Self {
        let (time, iterations) = search.limits();
        Self {
            seconds: time.map_or(f64::INFINITY, |time| time.as_secs_f64().max(1e-9)),
            work_limit: iterations
                .map_or(f64::INFINITY, |count| (count as f64).max(0.5) * ITERATION),
            work: 0.0,
            slowness: 1.0,
        }
    }

    pub fn now(&self, search: &Search) -> f64 {
        (search.elapsed().as_secs_f64() / self.seconds).max(self.work / self.work_limit)
    }

    /// The share of the run that `work` is expected to take.
    pub fn share_of(&self, work: f64) -> f64 {
        (work * self.slowness / self.seconds).max(work / self.work_limit)
    }

    pub fn charge(&mut self, search: &mut Search, work: f64) {
        self.work += work;
        while (search.iterations as f64) < self.work / ITERATION && search.next_iteration() {}
    }

    /// Notes that `work` took `seconds`. One long pause, as on a busy machine, moves the estimate little.
    pub fn observe(&mut self, work: f64, seconds: f64) {
        self.slowness += 0.15 * ((seconds / work).min(2.0 * self.slowness) - self.slowness);
    }
}
