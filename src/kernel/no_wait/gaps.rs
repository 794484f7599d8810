//! The gaps of a no-wait line: how much later than the job before it a job ends, at the least.
//!
//! A gap takes time linear in the machines, so each is kept once it is first needed. Clones share
//! what they keep, even between threads. Without a table, a scan works out the gaps of its own job.

use std::{
    ops::Range,
    sync::{
        Arc,
        atomic::{
            AtomicBool, AtomicU32,
            Ordering::{Acquire, Relaxed, Release},
        },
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
    /// Where every gap fits but there is no table, the row of the job that was last scanned.
    only_row: Vec<GapsWith>,
}

/// A job's gaps with one other job.
pub struct GapsWith([AtomicU32; 2]);

impl Clone for GapsWith {
    fn clone(&self) -> Self {
        Self(self.0.each_ref().map(|gap| AtomicU32::new(gap.load(Relaxed))))
    }
}

impl GapsWith {
    fn unknown() -> Self {
        Self([UNKNOWN; 2].map(AtomicU32::new))
    }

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
    /// The most that the table for so many `jobs` takes.
    pub fn table_bytes(jobs: usize) -> usize {
        if jobs <= MOST_JOBS_TO_TABULATE { jobs * jobs * size_of::<GapsWith>() } else { 0 }
    }

    pub fn new(instance: &Instance, may_tabulate: bool) -> Self {
        let longest_job = instance.total_times().iter().copied().max().unwrap_or(0);
        let fits = longest_job + instance.longest_setup() < i64::from(UNKNOWN);
        let jobs = if fits { instance.jobs() } else { 0 };
        let rows = if may_tabulate && jobs <= MOST_JOBS_TO_TABULATE { jobs } else { 0 };
        Self {
            instance: instance.clone(),
            table: (0..rows * rows).map(|_| GapsWith::unknown()).collect(),
            is_row_known: (0..rows).map(|_| AtomicBool::new(false)).collect(),
            only_row: vec![GapsWith::unknown(); jobs - rows],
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

    /// What stands in for [`Self::of`] without a table, if every gap fits. Only the entries for
    /// the jobs of `order` next to the `targets` hold, and only until the next call.
    #[cold]
    #[inline(never)]
    pub fn derive_with(
        &self,
        job: usize,
        order: &[usize],
        targets: Range<usize>,
    ) -> Option<&[GapsWith]> {
        let own = self.only_row.get(job)?;
        for &other in &order[targets.start.saturating_sub(1)..order.len().min(targets.end + 1)] {
            let GapsWith([after, before]) = &self.only_row[other];
            after.store(self.instance.gap(other, job) as u32, Relaxed);
            before.store(self.instance.gap(job, other) as u32, Relaxed);
        }
        own.0.iter().for_each(|gap| gap.store(UNKNOWN, Relaxed));
        Some(&self.only_row)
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
