use std::{ops::Range, time::Duration};

use super::{Random, Shared, Stop};
use crate::{
    kernel::{Config, Evaluator},
    model::{Candidate, Instance, Move, Objective, Result, Scan, Tie},
};

/// A scan of this many targets is short enough to go without a look at the clock.
const TARGETS_PER_POLL: usize = 512;

/// A sequence with its cost.
#[derive(Clone, Debug)]
pub(crate) struct Scored {
    pub cost: i64,
    pub sequence: Vec<usize>,
}

/// A running search: a current sequence in an evaluator, the best so far, and the stop rules.
pub struct Search<'a> {
    shared: &'a Shared<'a>,
    instance: &'a Instance,
    pub(crate) evaluator: Evaluator,
    pub(crate) random: Random,
    pub(crate) best: Option<Scored>,
    pub(crate) lower_bound: i64,
    pub(crate) iterations: u64,
    pub(crate) candidates: u64,
    pub(crate) stop: Option<Stop>,
    /// Whether the algorithm has built its first sequence in full, and improves it until stopped.
    pub(crate) is_open_ended: bool,
    time_limit: Option<Duration>,
    iteration_limit: Option<u64>,
    polls_to_skip: usize,
}

impl<'a> Search<'a> {
    pub(crate) fn new(shared: &'a Shared<'a>, thread: usize) -> Result<Self> {
        let (instance, options) = (&shared.problem.instance, shared.options);
        let mut search = Self {
            shared,
            instance,
            evaluator: shared.new_evaluator()?,
            random: Random::for_thread(options.seed, thread),
            best: None,
            lower_bound: 0,
            iterations: 0,
            candidates: 0,
            stop: None,
            is_open_ended: false,
            time_limit: options.time_limit,
            iteration_limit: options.iterations,
            polls_to_skip: 0,
        };
        if let Some(start) = &shared.start {
            search.set_sequence(start)?;
            search.record();
            if options.fixed > 0 && instance.jobs() == 1 {
                search.raise_lower_bound(search.cost());
            }
        }
        Ok(search)
    }

    /// The instance. It lacks the jobs that the caller has [fixed](super::Options::fix).
    pub fn instance(&self) -> &'a Instance {
        self.instance
    }

    /// Runs `work` with the long buffers of [`Self::instance`] unlimited, so that beams and bounds
    /// spend nothing on their places. The evaluator still gives the real costs.
    pub(crate) fn with_relaxed_line(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let real = self.instance;
        self.instance = self.shared.problem.relaxed.as_ref().unwrap_or(real);
        let result = work(self);
        self.instance = real;
        result
    }

    /// Runs `work` with the time limit cut to this `share`, and says whether only that has stopped it.
    pub(crate) fn in_share_of_time(
        &mut self,
        share: f64,
        work: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<bool> {
        let whole = self.time_limit;
        self.time_limit = whole.map(|limit| limit - limit.mul_f64(1.0 - share));
        let result = work(self);
        self.time_limit = whole;
        let has_run_out = self.stop.take_if(|stop| *stop == Stop::Time).is_some();
        self.check_goals();
        self.poll();
        result.map(|()| has_run_out && self.stop.is_none())
    }

    /// Runs `work`, unless the search has stopped, with a count of iterations and a `limit` of its
    /// own. Reaching that does not stop the search.
    pub(crate) fn with_own_iterations(
        &mut self,
        limit: Option<u64>,
        work: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if self.stopped() {
            return Ok(());
        }
        let outer = (self.iterations, self.iteration_limit, self.is_open_ended);
        (self.iterations, self.iteration_limit) = (0, limit);
        let result = work(self);
        (self.iterations, self.iteration_limit, self.is_open_ended) = outer;
        if self.stop.take_if(|stop| *stop == Stop::Iterations).is_some() {
            self.check_goals();
        }
        result
    }

    /// What to minimise.
    pub fn objective(&self) -> Objective {
        self.shared.options.objective
    }

    /// The complete sequence that the caller gave as a start or a hint, if any.
    pub fn start(&self) -> Option<&'a [usize]> {
        self.shared.start.as_deref()
    }

    /// The evaluator of the current sequence. At first that is the starting sequence, or empty.
    pub fn evaluator(&mut self) -> &mut Evaluator {
        &mut self.evaluator
    }

    /// The seeded random stream.
    pub fn random(&mut self) -> &mut Random {
        &mut self.random
    }

    /// The current sequence.
    pub fn sequence(&self) -> &[usize] {
        self.evaluator.sequence()
    }

    /// The cost of the current sequence.
    pub fn cost(&self) -> i64 {
        self.evaluator.cost()
    }

    /// Replaces the current sequence.
    ///
    /// # Errors
    /// If `sequence` has an unknown or a repeated job.
    pub fn set_sequence(&mut self, sequence: &[usize]) -> Result<()> {
        self.evaluator.set_sequence(sequence).map(drop)
    }

    /// Keeps the current sequence if it is complete and the best so far, and says whether it was.
    pub fn record(&mut self) -> bool {
        let value = self.cost();
        if value >= self.best_cost() || self.sequence().len() < self.instance().jobs() {
            return false;
        }
        self.best = Some(self.current());
        self.shared.report(self.sequence(), value);
        self.check_goals();
        true
    }

    fn check_goals(&mut self) {
        let reached = if self.best_cost() <= self.lower_bound {
            self.report_progress(1.0);
            Stop::Finished
        } else if self.shared.meets_target(self.best_cost()) {
            Stop::Target
        } else {
            return;
        };
        self.stop.get_or_insert(reached);
        // Without a clock each thread runs to its own end, so that a seed replays.
        if self.time_limit.is_some() {
            self.shared.stop_all(reached);
        }
    }

    /// Whether it is time to wrap up. Cheap enough to ask before every scan.
    #[inline]
    pub fn stopped(&mut self) -> bool {
        if self.stop.is_none() {
            match self.polls_to_skip.checked_sub(1) {
                Some(left) => self.polls_to_skip = left,
                None => self.poll(),
            }
        }
        self.stop.is_some()
    }

    pub(crate) fn poll(&mut self) {
        // On a small instance, reading the clock costs as much as a good part of a scan.
        self.polls_to_skip = 4096 / (self.instance().jobs() * self.instance().machines()).max(256);
        if let Some(stop) = self.shared.stop() {
            self.stop.get_or_insert(stop);
        } else if self.time_left() == Some(Duration::ZERO) {
            self.stop.get_or_insert(Stop::Time);
        }
    }

    /// Begins another round of a main loop, unless a limit is reached.
    pub fn next_iteration(&mut self) -> bool {
        self.use_default_time_limit();
        self.begin_improving();
        self.count_iteration()
    }

    /// [`Self::next_iteration`] for a loop that ends by itself, and so gets no default time limit.
    pub(crate) fn count_iteration(&mut self) -> bool {
        if self.iteration_limit.is_some_and(|limit| self.iterations >= limit) {
            self.stop.get_or_insert(Stop::Iterations);
        }
        let goes_on = !self.stopped();
        self.iterations += u64::from(goes_on);
        goes_on
    }

    /// Sets the default time limit, which an algorithm does first so that it covers construction.
    pub(crate) fn use_default_time_limit(&mut self) {
        let cells = self.instance().jobs() * self.instance().machines();
        self.default_limits(Duration::from_millis(cells as u64), None);
    }

    /// Sets the limits that hold when the caller gave none.
    pub(crate) fn default_limits(&mut self, time: Duration, iterations: Option<u64>) {
        if self.time_limit.is_none() && self.iteration_limit.is_none() {
            (self.time_limit, self.iteration_limit) = (Some(time), iterations);
        }
    }

    /// Notes that construction is over. If it ran to its end, a later stop cuts nothing off.
    pub(crate) fn begin_improving(&mut self) {
        self.is_open_ended |= self.stop.is_none();
    }

    /// Makes `change` at its best target if that lowers the cost, and says whether it did.
    ///
    /// # Errors
    /// As for [`Evaluator::best`].
    pub fn improve(&mut self, change: Move) -> Result<bool> {
        self.take_best(change, Scan::below(self.cost()))
    }

    /// Makes `change` at the best target that `scan` allows, and says whether there was one.
    ///
    /// # Errors
    /// As for [`Evaluator::best`].
    pub fn take_best(&mut self, change: Move, scan: Scan) -> Result<bool> {
        let Some(best) = self.scan(change, scan)? else { return Ok(false) };
        self.evaluator.apply(change, best.position).map(|_| true)
    }

    /// Makes `change` at the first target in `targets` that lowers the cost, and gives that target.
    pub(crate) fn take_first(
        &mut self,
        change: Move,
        mut targets: Range<usize>,
    ) -> Result<Option<usize>> {
        loop {
            let part = targets.start..targets.end.min(targets.start + TARGETS_PER_POLL);
            self.candidates += part.len() as u64;
            targets.start = part.end;
            if let Some(first) =
                self.evaluator.first(change, Scan::below(self.cost()).within(part))?
            {
                return self.evaluator.apply(change, first.position).map(|_| Some(first.position));
            }
            if targets.is_empty() || self.stopped() {
                return Ok(None);
            }
        }
    }

    /// [`Evaluator::best`], which gives up the earlier targets of a long scan once stopped.
    pub(crate) fn scan(&mut self, change: Move, scan: Scan) -> Result<Option<Candidate>> {
        let mut targets = scan.span(self.evaluator.targets(change)?)?;
        self.candidates += targets.len() as u64;
        let (mut best, mut cutoff) = (None, scan.cutoff.unwrap_or(i64::MAX));
        loop {
            let start = targets.end.saturating_sub(TARGETS_PER_POLL).max(targets.start);
            let part = Scan::below(cutoff).ties(scan.tie).within(start..targets.end);
            if let Some(found) = self.evaluator.best(change, part)? {
                (best, cutoff) = (Some(found), found.cost + i64::from(scan.tie == Tie::Earliest));
            }
            targets.end = start;
            if targets.is_empty() || self.stopped() {
                return Ok(best);
            }
        }
    }

    /// Appends whichever of `jobs` the current sequence lacks, in that order.
    pub(crate) fn append_missing(&mut self, jobs: impl IntoIterator<Item = usize>) -> Result<()> {
        let mut sequence = self.sequence().to_vec();
        sequence.extend(jobs.into_iter().filter(|&job| self.evaluator.position(job).is_none()));
        self.set_sequence(&sequence)
    }

    pub(crate) fn current(&self) -> Scored {
        Scored { cost: self.cost(), sequence: self.sequence().to_vec() }
    }

    /// The cost of the best sequence that has been [recorded](Self::record), or `i64::MAX`.
    pub fn best_cost(&self) -> i64 {
        self.best.as_ref().map_or(i64::MAX, |best| best.cost)
    }

    /// That sequence, if there is one.
    pub fn best_sequence(&self) -> Option<&[usize]> {
        self.best.as_ref().map(|best| &best.sequence[..])
    }

    /// How many iterations this thread has begun.
    pub fn iterations(&self) -> u64 {
        self.iterations
    }

    /// [Records](Self::record) the current sequence, and makes the best so far the current one.
    ///
    /// # Errors
    /// Only if the evaluator was replaced by one for another instance.
    pub fn return_to_best(&mut self) -> Result<()> {
        self.record();
        self.best
            .as_ref()
            .map_or(Ok(()), |best| self.evaluator.set_sequence(&best.sequence).map(drop))
    }

    pub(crate) fn raise_lower_bound(&mut self, bound: i64) {
        self.lower_bound = self.lower_bound.max(bound);
        self.report_progress(0.0);
        self.check_goals();
    }

    /// Shows the caller the lower bound, and that `share_done` of a proof is done.
    pub(crate) fn report_progress(&self, share_done: f64) {
        let bound = self.lower_bound + self.shared.problem.fixed_cost;
        self.shared.options.progress.raise(bound, share_done);
    }

    /// Whether the time is up or the search is cancelled, for a thread with no search of its own.
    pub(crate) fn interruption(&self) -> impl Fn() -> bool + Sync + use<'a> {
        let (shared, time_limit) = (self.shared, self.time_limit);
        move || shared.stop().is_some() || time_limit.is_some_and(|it| shared.began.elapsed() >= it)
    }

    /// A search of the same problem, with the same limits, for a thread that this one starts.
    pub(crate) fn helper(&self, thread: usize) -> Result<Self> {
        Ok(Self {
            instance: self.instance,
            time_limit: self.time_limit,
            best: self.best.clone(),
            ..Self::new(self.shared, thread)?
        })
    }

    /// Stops every thread, as after a failure in one.
    pub(crate) fn abort(&self) -> impl Fn() + Sync + use<'a> {
        let shared = self.shared;
        move || shared.stop_all(Stop::Cancelled)
    }

    /// The threads that the caller allows, for an algorithm that starts its own.
    pub(crate) fn threads_allowed(&self) -> usize {
        self.shared.options.threads / self.shared.threads
    }

    /// The mean weight that the jobs count with, and so the cost of a unit of time for one of them.
    pub(crate) fn mean_weight(&self) -> f64 {
        match self.instance().weights() {
            Some(weights) if self.objective().uses_weights(self.instance()) => {
                weights.iter().sum::<i64>() as f64 / weights.len() as f64
            }
            _ => 1.0,
        }
    }

    /// The backend and width that the caller chose, for any other kernel that the algorithm builds.
    pub fn config(&self) -> Config {
        self.shared.options.config
    }

    /// This thread's share of the memory limit, in bytes.
    pub fn memory(&self) -> usize {
        self.shared.options.memory_limit / self.shared.threads
    }

    /// The time since `solve` was called.
    pub fn elapsed(&self) -> Duration {
        self.shared.began.elapsed()
    }

    pub(crate) fn limits(&self) -> (Option<Duration>, Option<u64>) {
        (self.time_limit, self.iteration_limit)
    }

    /// The time until the limit, if there is one. The default limit holds from the first
    /// [iteration](Self::next_iteration).
    pub fn time_left(&self) -> Option<Duration> {
        self.time_limit.map(|limit| limit.saturating_sub(self.elapsed()))
    }
}

impl std::fmt::Debug for Search<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Search")
            .field("evaluator", &self.evaluator)
            .field("stop", &self.stop)
            .finish_non_exhaustive()
    }
}
