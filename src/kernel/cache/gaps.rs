//! The gaps of a no-wait line: how much later than the job before it a job ends, at the least.
//!
//! A gap takes time linear in the machines, so each is kept once it is first needed. Clones share
//! what they keep, even between threads.

use std::sync::{
    Arc,
    atomic::{
        AtomicBool, AtomicU32,
        Ordering::{Acquire, Relaxed, Release},
    },
};

use crate::model::Instance;

/// With more jobs than this, the table would take too much memory, and no gap is kept.
const MOST_JOBS_TO_TABULATE: usize = 1024;
const UNKNOWN: u32 = u32::MAX;

#[derive(Clone)]
pub struct Gaps {
    instance: Instance,
    /// By job and other job, so that a scan for one job reads one row. It is empty unless every gap
    /// fits. Threads that race for a cell write the same values.
    table: Arc<[GapsWith]>,
    is_row_known: Arc<[AtomicBool]>,
}

/// A job's gaps with one other job.
pub struct GapsWith([AtomicU32; 2]);

impl GapsWith {
    /// When the job follows the other.
    #[inline(always)]
    pub fn after(&self) -> i64 {
        self.0[0].load(Relaxed).into()
    }

    /// When the other follows the job.
    #[inline(always)]
    pub fn before(&self) -> i64 {
        self.0[1].load(Relaxed).into()
    }
}

impl Gaps {
    pub fn new(instance: &Instance) -> Self {
        let longest_job = instance.total_times().iter().copied().max().unwrap_or(0);
        let fits = longest_job + instance.longest_setup() < i64::from(UNKNOWN);
        let rows =
            if fits && instance.jobs() <= MOST_JOBS_TO_TABULATE { instance.jobs() } else { 0 };
        Self {
            instance: instance.clone(),
            table: (0..rows * rows).map(|_| GapsWith([UNKNOWN; 2].map(AtomicU32::new))).collect(),
            is_row_known: (0..rows).map(|_| AtomicBool::new(false)).collect(),
        }
    }

    /// The gap when `job` follows `before`, from the row of `job`.
    #[inline(always)]
    pub fn to(&self, before: usize, job: usize) -> i64 {
        let kept = self.table.get(job * self.is_row_known.len() + before).map(GapsWith::after);
        kept.filter(|&gap| gap != i64::from(UNKNOWN)).unwrap_or_else(|| self.derive(before, job))
    }

    /// The same, from the row of `before`.
    #[inline(always)]
    pub fn from(&self, before: usize, job: usize) -> i64 {
        let kept = self.table.get(before * self.is_row_known.len() + job).map(GapsWith::before);
        kept.filter(|&gap| gap != i64::from(UNKNOWN)).unwrap_or_else(|| self.derive(before, job))
    }

    /// The gaps of `job` with every job, if there is a table. Those with itself are longer than any.
    #[inline(always)]
    pub fn of(&self, job: usize) -> Option<&[GapsWith]> {
        if !self.is_row_known.get(job)?.load(Acquire) {
            self.derive_row(job);
        }
        let jobs = self.is_row_known.len();
        Some(&self.table[job * jobs..][..jobs])
    }

    #[cold]
    fn derive_row(&self, job: usize) {
        for other in (0..self.instance.jobs()).filter(|&other| other != job) {
            self.derive(other, job);
            self.derive(job, other);
        }
        self.is_row_known[job].store(true, Release);
    }

    #[cold]
    #[inline(never)]
    fn derive(&self, before: usize, job: usize) -> i64 {
        let (gap, jobs) = (self.instance.gap(before, job), self.instance.jobs());
        if !self.table.is_empty() {
            self.table[job * jobs + before].0[0].store(gap as u32, Relaxed);
            self.table[before * jobs + job].0[1].store(gap as u32, Relaxed);
        }
        gap
    }
}
