use std::sync::Arc;

use super::{Buffers, Error, LineKind, Result, check_length, line::Line};

/// Processing times of jobs on machines, on a blocking line unless it is given buffers. It may also
/// have due dates, setups, weights, release dates and ready times. Cloning is cheap.
///
/// No sequence of a built instance can overflow an `i64`, for any objective.
///
/// ```
/// let instance = flowblock::Instance::from_jobs(&[[2, 3, 4], [3, 2, 4]])?.with_due_dates(&[9, 10])?;
/// assert_eq!((instance.jobs(), instance.machines()), (2, 3));
/// assert_eq!(instance.machine_times(1)?, [3, 2]);
/// # Ok::<(), flowblock::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    times: Arc<Times>,
    due_dates: Option<Arc<[i64]>>,
    line: Arc<Line>,
    horizon: i64,
    kind: LineKind,
    is_plain: bool,
}

#[derive(Debug, PartialEq, Eq)]
struct Times {
    jobs: usize,
    machines: usize,
    by_machine: Vec<i64>,
    by_job: Vec<i64>,
    totals: Vec<i64>,
    work: i128,
    longest: i64,
}

impl Instance {
    /// Builds an instance from one row of times per job.
    ///
    /// # Errors
    /// If there are no times, the rows differ in length, a time is negative, or a cost could overflow
    /// 64 bits.
    pub fn from_jobs<R: AsRef<[i64]>>(rows: &[R]) -> Result<Self> {
        Self::from_job_major(rows.len(), flatten(rows, "times for each job")?)
    }

    /// Builds an instance from one row of times per machine.
    ///
    /// # Errors
    /// As for [`Self::from_jobs`].
    pub fn from_machines<R: AsRef<[i64]>>(rows: &[R]) -> Result<Self> {
        let by_machine = flatten(rows, "times for each machine")?;
        Self::from_job_major(by_machine.len() / rows.len(), transpose(&by_machine, rows.len()))
    }

    pub(crate) fn from_job_major(jobs: usize, by_job: Vec<i64>) -> Result<Self> {
        if by_job.is_empty() {
            return Err(Error::EmptyInstance);
        }
        let machines = by_job.len() / jobs;
        if let Some(cell) = by_job.iter().position(|&time| time < 0) {
            return Err(Error::NegativeTime { job: cell / machines, machine: cell % machines });
        }
        let longest = by_job.iter().copied().max().unwrap_or(0);
        let work: i128 = by_job.iter().map(|&time| i128::from(time)).sum();
        // No job's total can overflow if the horizon does not.
        let total = |row: &[i64]| row.iter().fold(0, |sum: i64, &time| sum.saturating_add(time));
        let totals = by_job.chunks(machines).map(total).collect();
        let by_machine = transpose(&by_job, jobs);
        let times = Arc::new(Times { jobs, machines, by_machine, by_job, totals, work, longest });
        Self::assemble(times, None, Arc::new(Line::bare(machines)), i64::MAX)
    }

    /// The same instance with one due date per job. Due dates may be negative.
    ///
    /// # Errors
    /// If there is not one for each job, or a cost could overflow 64 bits.
    pub fn with_due_dates(&self, due_dates: &[i64]) -> Result<Self> {
        check_length("due dates", self.jobs(), due_dates.len())?;
        Self::assemble(self.times.clone(), Some(due_dates.into()), self.line.clone(), self.horizon)
    }

    pub(super) fn with_line(&self, line: Line) -> Result<Self> {
        Self::assemble(self.times.clone(), self.due_dates.clone(), Arc::new(line), i64::MAX)
    }

    /// These times as the last jobs of `whole`, which therefore end within its horizon.
    pub(super) fn continuing(
        &self,
        whole: &Self,
        line: Line,
        due_dates: Option<Arc<[i64]>>,
    ) -> Result<Self> {
        Self::assemble(self.times.clone(), due_dates, Arc::new(line), whole.horizon)
    }

    /// Checks that no cost can overflow. A `known_horizon` below the one derived here replaces it.
    fn assemble(
        times: Arc<Times>,
        due_dates: Option<Arc<[i64]>>,
        line: Arc<Line>,
        known_horizon: i64,
    ) -> Result<Self> {
        let kind = LineKind::of(&line);
        let is_plain = line.setups.is_none() && line.latest_opening() == 0;
        let horizon = derive_horizon(&times, &line).min(known_horizon.into()) as i64;
        let instance = Self { times, due_dates, line, horizon, kind, is_plain };
        if instance.greatest_sum() < i128::from(i64::MAX) {
            Ok(instance)
        } else {
            Err(Error::Overflow)
        }
    }

    /// Costs sum a weighted time per job, idle totals a time per machine, and the kernels subtract
    /// two times.
    fn greatest_sum(&self) -> i128 {
        let (mut terms, mut overdue) = (0i128, 0i128);
        for job in 0..self.jobs() {
            let weight = i128::from(self.weight(job).max(1));
            terms += weight;
            overdue = overdue.saturating_add(weight * -i128::from(self.due(job).min(0)));
        }
        let terms = terms.max(self.machines().max(2) as i128);
        // The weights are summed even where no job takes any time.
        terms.saturating_mul(self.horizon.max(1).into()).saturating_add(overdue)
    }

    /// The number of jobs.
    #[inline]
    pub fn jobs(&self) -> usize {
        self.times.jobs
    }

    /// The number of machines.
    #[inline]
    pub fn machines(&self) -> usize {
        self.times.machines
    }

    /// The times of `job` on each machine.
    ///
    /// # Errors
    /// If there is no such job.
    #[inline]
    pub fn job_times(&self, job: usize) -> Result<&[i64]> {
        self.check_job(job)?;
        Ok(self.row(job))
    }

    /// The time of each job on `machine`.
    ///
    /// # Errors
    /// If there is no such machine.
    #[inline]
    pub fn machine_times(&self, machine: usize) -> Result<&[i64]> {
        if machine >= self.machines() {
            return Err(Error::OutOfRange {
                what: "machine",
                index: machine,
                limit: self.machines(),
            });
        }
        Ok(self.column(machine))
    }

    /// Each job's time summed over the machines.
    #[inline]
    pub fn total_times(&self) -> &[i64] {
        &self.times.totals
    }

    /// The due date of each job, if the instance has them.
    #[inline]
    pub fn due_dates(&self) -> Option<&[i64]> {
        self.due_dates.as_deref()
    }

    /// Checks that `sequence` holds every job once.
    ///
    /// # Errors
    /// For the first job that is unknown or repeated, or else the first that is missing.
    pub fn check_complete(&self, sequence: &[usize]) -> Result<()> {
        match self.check_partial(sequence)?.iter().position(|&seen| !seen) {
            Some(job) => Err(Error::MissingJob { job }),
            None => Ok(()),
        }
    }

    /// Which jobs `sequence` holds, if it holds only known ones and none twice.
    pub(crate) fn check_partial(&self, sequence: &[usize]) -> Result<Vec<bool>> {
        let mut seen = vec![false; self.jobs()];
        for &job in sequence {
            self.check_job(job)?;
            if std::mem::replace(&mut seen[job], true) {
                return Err(Error::RepeatedJob { job });
            }
        }
        Ok(seen)
    }

    #[inline]
    pub(crate) fn check_job(&self, job: usize) -> Result<()> {
        if job < self.jobs() { Ok(()) } else { Err(Error::UnknownJob { job, jobs: self.jobs() }) }
    }

    #[inline]
    pub(crate) fn row(&self, job: usize) -> &[i64] {
        &self.times.by_job[job * self.machines()..][..self.machines()]
    }

    #[inline]
    pub(crate) fn times_by_job(&self) -> &[i64] {
        &self.times.by_job
    }

    #[inline]
    pub(crate) fn column(&self, machine: usize) -> &[i64] {
        &self.times.by_machine[machine * self.jobs()..][..self.jobs()]
    }

    /// The due date of `job`, or 0 without due dates.
    #[inline]
    pub(crate) fn due(&self, job: usize) -> i64 {
        self.due_dates().map_or(0, |due_dates| due_dates[job])
    }

    pub(crate) fn longest_time(&self) -> i64 {
        self.times.longest
    }

    pub(crate) fn mean_time(&self) -> f64 {
        self.times.work as f64 / self.times.by_job.len() as f64
    }

    /// No job of any sequence completes later than this.
    pub(crate) fn horizon(&self) -> i64 {
        self.horizon
    }

    #[inline]
    pub(crate) fn kind(&self) -> LineKind {
        self.kind
    }

    /// Whether the line has no setups, release dates or ready times. Weights may differ.
    #[inline]
    pub(crate) fn is_plain(&self) -> bool {
        self.is_plain
    }

    /// Whether the line is plain and blocking.
    #[inline]
    pub(crate) fn is_bare(&self) -> bool {
        self.is_plain && self.kind == LineKind::Blocking
    }

    #[inline]
    pub(crate) fn line(&self) -> &Line {
        &self.line
    }
}

/// A critical path begins at a release date or a ready time, and holds a setup for each job at most.
/// Unless the line is no-wait, it also holds at most jobs + machines - 1 operations.
fn derive_horizon(times: &Times, line: &Line) -> i128 {
    let operations = (times.jobs + times.machines - 1) as i128 * i128::from(times.longest);
    let work =
        if line.buffers == Buffers::NoWait { times.work } else { times.work.min(operations) };
    let setups = line.setups.as_ref().map_or(0, |it| times.jobs as i128 * i128::from(it.longest));
    i128::from(line.latest_opening()) + work + setups
}

fn flatten<R: AsRef<[i64]>>(rows: &[R], what: &'static str) -> Result<Vec<i64>> {
    let width = rows.first().ok_or(Error::EmptyInstance)?.as_ref().len();
    rows.iter().try_for_each(|row| check_length(what, width, row.as_ref().len()))?;
    let mut cells = Vec::with_capacity(rows.len() * width);
    rows.iter().for_each(|row| cells.extend_from_slice(row.as_ref()));
    Ok(cells)
}

fn transpose(cells: &[i64], rows: usize) -> Vec<i64> {
    let width = cells.len() / rows;
    let mut turned = Vec::with_capacity(cells.len());
    for column in 0..width {
        turned.extend(cells.chunks_exact(width).map(|row| row[column]));
    }
    turned
}
