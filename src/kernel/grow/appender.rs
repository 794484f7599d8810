//! The public [`Appender`] and its checks.

use std::fmt;

use super::unscheduled::{Prefix, Unscheduled};
use crate::{
    kernel::{
        plan::width,
        simd::{Config, Isa, MAX_LANES},
    },
    model::{Error, Instance, Result, Weights},
};

/// A partial sequence that grows at its end, and what each unscheduled job would do there.
///
/// ```
/// use flowblock::kernel::{Appender, Weights};
///
/// // Profile fitting: always take the job that leaves the machines idle or blocked the least.
/// let mut appender = Appender::new(&flowblock::benchmark::taillard(1)?)?;
/// while !appender.unscheduled().is_empty() {
///     let scores = appender.scores(&Weights::new().waste(1.0))?;
///     let best = (0..scores.len()).min_by(|&a, &b| scores[a].total_cmp(&scores[b])).unwrap();
///     appender.push(appender.unscheduled()[best])?;
/// }
/// assert_eq!(appender.sequence().len(), 20);
/// # Ok::<(), flowblock::Error>(())
/// ```
#[derive(Clone)]
pub struct Appender {
    instance: Instance,
    isa: Isa,
    lanes: Unscheduled,
    sequence: Vec<usize>,
    /// When each stage is next free.
    row: Vec<i64>,
    /// The entries of `row` that are machines, unless all are.
    departures: Vec<i64>,
    /// Those that the lanes read, unless they read all: only a buffer's first place can hold up the
    /// next job.
    short_row: Option<Vec<i64>>,
    unscheduled: Vec<usize>,
    /// Each job's index in `unscheduled`.
    slots: Vec<Option<usize>>,
    scores: Vec<f64>,
    /// A track for each machine's departures, then one for idle and one for blocking time.
    times: Vec<i64>,
}

/// What each unscheduled job would do if it came next. Every list is in the order of `jobs`.
#[derive(Clone, Copy, Debug)]
pub struct Appended<'a> {
    jobs: &'a [usize],
    times: &'a [i64],
    machines: usize,
    stride: usize,
}

impl<'a> Appended<'a> {
    /// The unscheduled jobs.
    pub fn jobs(&self) -> &'a [usize] {
        self.jobs
    }

    /// When each job would leave `machine`.
    ///
    /// # Errors
    /// If there is no such machine.
    pub fn departures(&self, machine: usize) -> Result<&'a [i64]> {
        if machine >= self.machines {
            return Err(Error::OutOfRange {
                what: "machine",
                index: machine,
                limit: self.machines,
            });
        }
        Ok(self.track(machine))
    }

    /// How long the machines would stand empty before each job, in all, setups included.
    pub fn idle(&self) -> &'a [i64] {
        self.track(self.machines)
    }

    /// How long each job would block machines, in all.
    pub fn blocking(&self) -> &'a [i64] {
        self.track(self.machines + 1)
    }

    fn track(&self, track: usize) -> &'a [i64] {
        &self.times[track * self.stride..][..self.jobs.len()]
    }
}

impl Appender {
    /// An empty sequence, on the fastest backend.
    ///
    /// # Errors
    /// None. It gives a `Result` as the other kernels do.
    pub fn new(instance: &Instance) -> Result<Self> {
        Self::with_config(instance, Config::new())
    }

    /// An empty sequence, on the backend and width of `config`.
    ///
    /// # Errors
    /// If the processor lacks the backend.
    pub fn with_config(instance: &Instance, config: Config) -> Result<Self> {
        let (jobs, width) = (instance.jobs(), width::for_appending(instance, config));
        let short_line = instance.with_single_places()?;
        let line_in_lanes = short_line.as_ref().unwrap_or(instance);
        let mut appender = Self {
            instance: instance.clone(),
            isa: config.isa()?,
            lanes: Unscheduled::new(line_in_lanes, width),
            sequence: Vec::with_capacity(jobs),
            row: instance.first_row().to_vec(),
            departures: Vec::new(),
            short_row: short_line.is_some().then(Vec::new),
            unscheduled: Vec::with_capacity(jobs),
            slots: vec![None; jobs],
            scores: vec![0.0; jobs.next_multiple_of(MAX_LANES)],
            times: Vec::new(),
        };
        appender.clear();
        Ok(appender)
    }

    /// Goes back to the empty sequence.
    pub fn clear(&mut self) {
        self.sequence.clear();
        self.row.copy_from_slice(self.instance.first_row());
        self.abridge_row();
        self.unscheduled.clear();
        for job in 0..self.instance.jobs() {
            self.unscheduled.push(job);
            self.slots[job] = Some(job);
            self.lanes.place(job, job);
        }
    }

    /// Appends `job`, and gives its completion time.
    ///
    /// # Errors
    /// If `job` is unknown or already placed.
    pub fn push(&mut self, job: usize) -> Result<i64> {
        self.instance.check_job(job)?;
        let slot = self.slots[job].take().ok_or(Error::RepeatedJob { job })?;
        self.unscheduled.swap_remove(slot);
        if let Some(&moved) = self.unscheduled.get(slot) {
            self.slots[moved] = Some(slot);
            self.lanes.place(slot, moved);
        }
        let before = self.sequence.last().copied();
        let completion = self.instance.append_after(&mut self.row, before, job);
        self.sequence.push(job);
        self.abridge_row();
        Ok(completion)
    }

    fn abridge_row(&mut self) {
        if self.row.len() > self.instance.machines() {
            self.departures.clear();
            self.departures.extend(self.instance.departures_in(&self.row));
        }
        if let Some(short_row) = &mut self.short_row {
            short_row.clear();
            short_row.extend(self.instance.up_to_first_places(&self.row));
        }
    }

    /// The jobs appended so far.
    pub fn sequence(&self) -> &[usize] {
        &self.sequence
    }

    /// When the last job leaves each machine; before the first, the machines' ready times.
    pub fn departures(&self) -> &[i64] {
        if self.departures.is_empty() { &self.row } else { &self.departures }
    }

    /// The other jobs. Their order changes with each push, alike on every backend.
    pub fn unscheduled(&self) -> &[usize] {
        &self.unscheduled
    }

    /// The score of each job in [`Self::unscheduled`].
    ///
    /// # Errors
    /// If a list in `weights` does not have an entry for each machine, or a weight is not a number
    /// within ±1e100.
    pub fn scores(&mut self, weights: &Weights) -> Result<&[f64]> {
        weights.check(self.instance.machines())?;
        self.score(weights, false);
        Ok(&self.scores[..self.unscheduled.len()])
    }

    /// The departures, idle time and blocking time of each unscheduled job.
    pub fn evaluate(&mut self) -> Appended<'_> {
        let (machines, stride) = (self.instance.machines(), self.scores.len());
        self.times.resize((machines + 2) * stride, 0);
        self.score(&Weights::new(), true);
        Appended { jobs: &self.unscheduled, times: &self.times, machines, stride }
    }

    fn score(&mut self, weights: &Weights, keeps_times: bool) {
        let (last_job, jobs_left) = (self.sequence.last().copied(), self.unscheduled.len());
        let prefix =
            Prefix { row: self.short_row.as_ref().unwrap_or(&self.row), last_job, jobs_left };
        let times = if keeps_times { &mut self.times[..] } else { &mut [] };
        self.lanes.score(self.isa, prefix, weights, &mut self.scores, times);
    }
}

impl fmt::Debug for Appender {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Appender").field("sequence", &self.sequence).finish_non_exhaustive()
    }
}
