use std::sync::Arc;

use super::{Error, Result, check_length};

/// Processing times of jobs on machines, with optional due dates. Cloning is cheap.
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
    horizon: i64,
}

impl Instance {
    /// Builds an instance from one row of times per job.
    pub fn from_jobs<R: AsRef<[i64]>>(rows: &[R]) -> Result<Self> {
        Self::from_job_major(rows.len(), flatten(rows, "times for each job")?)
    }

    /// Builds an instance from one row of times per machine.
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
        // A critical path holds at most jobs + machines - 1 operations.
        let horizon = work.min((jobs + machines - 1) as i128 * i128::from(longest));
        let horizon = i64::try_from(horizon).map_err(|_| Error::Overflow)?;
        check_range(jobs.max(machines), horizon, 0)?;
        let totals = by_job.chunks(machines).map(|row| row.iter().sum()).collect();
        let by_machine = transpose(&by_job, jobs);
        let times = Times { jobs, machines, by_machine, by_job, totals, work, longest, horizon };
        Ok(Self { times: Arc::new(times), due_dates: None })
    }

    /// The same times with one due date per job. Due dates may be negative.
    pub fn with_due_dates(&self, due_dates: &[i64]) -> Result<Self> {
        check_length("due dates", self.jobs(), due_dates.len())?;
        let overdue = due_dates.iter().map(|&due| -i128::from(due.min(0))).sum();
        check_range(self.jobs().max(self.machines()), self.horizon(), overdue)?;
        Ok(Self { times: Arc::clone(&self.times), due_dates: Some(due_dates.into()) })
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
    #[inline]
    pub fn job_times(&self, job: usize) -> Result<&[i64]> {
        self.check_job(job)?;
        Ok(self.row(job))
    }

    /// The time of each job on `machine`.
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
        self.times.horizon
    }

    /// Turns the departure row `row` into that of `job` placed next, and gives its completion.
    #[inline]
    pub(crate) fn append(&self, row: &mut [i64], job: usize) -> i64 {
        let times = self.row(job);
        let last = times.len() - 1;
        let row = &mut row[..=last];
        let mut time = row[0];
        for machine in 0..last {
            time = later(time + times[machine], row[machine + 1]);
            row[machine] = time;
        }
        row[last] = time + times[last];
        row[last]
    }
}

/// `max` that stays a conditional move. The optimiser would make it a branch, which mispredicts.
#[inline(always)]
pub(crate) fn later<T: Ord + Copy>(first: T, second: T) -> T {
    std::hint::select_unpredictable(first > second, first, second)
}

/// Costs sum a time per job, idle totals a time per machine, and the kernels subtract two.
fn check_range(terms: usize, horizon: i64, overdue: i128) -> Result<()> {
    let largest = terms.max(2) as i128 * i128::from(horizon) + overdue;
    if largest < i128::from(i64::MAX) { Ok(()) } else { Err(Error::Overflow) }
}

fn flatten<R: AsRef<[i64]>>(rows: &[R], what: &'static str) -> Result<Vec<i64>> {
    let width = rows.first().ok_or(Error::EmptyInstance)?.as_ref().len();
    let mut cells = Vec::new();
    for row in rows.iter().map(AsRef::as_ref) {
        check_length(what, width, row.len())?;
        cells.extend_from_slice(row);
    }
    Ok(cells)
}

fn transpose(cells: &[i64], rows: usize) -> Vec<i64> {
    let width = cells.len() / rows;
    (0..width).flat_map(|column| cells[column..].iter().step_by(width).copied()).collect()
}
