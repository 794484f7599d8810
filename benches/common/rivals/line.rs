//! The recurrence and its mirror, for one kind of line.

use std::hint::select_unpredictable;

use flowblock::Instance;

pub const BLOCKING: u8 = 0;
pub const UNLIMITED: u8 = 1;
pub const BLOCKING_WITH_SETUPS: u8 = 2;
pub const UNLIMITED_WITH_SETUPS: u8 = 3;
pub const RELEASE_DATES: u8 = 4;
/// Blocking and unlimited by turns.
pub const MIXED: u8 = 5;
/// Every other stage is a place in a buffer.
pub const FINITE: u8 = 6;

/// Stands for the job before the first and after the last.
pub const NO_JOB: usize = usize::MAX;

pub struct Stages<const M: usize, const KIND: u8> {
    times: Vec<[i32; M]>,
    releases: Vec<i32>,
    families: Vec<usize>,
    family_count: usize,
    /// By family before and family. Sixteen bits halve the cache misses.
    setups: Vec<[u16; M]>,
}

#[inline(always)]
pub fn later(first: i32, second: i32) -> i32 {
    select_unpredictable(first > second, first, second)
}

impl<const M: usize, const KIND: u8> Stages<M, KIND> {
    const HAS_SETUPS: bool = KIND == BLOCKING_WITH_SETUPS || KIND == UNLIMITED_WITH_SETUPS;

    pub fn new(instance: &Instance) -> Self {
        let jobs = 0..instance.jobs();
        let times = |job: usize| {
            let times = instance.job_times(job).unwrap();
            std::array::from_fn(|stage| {
                times[if KIND == FINITE { stage / 2 } else { stage }] as i32
            })
        };
        let tables = instance.setups().unwrap_or(vec![Vec::new()]);
        let family_count = tables[0].len();
        let setups = |pair: usize| {
            std::array::from_fn(|stage| {
                tables[stage][pair / family_count][pair % family_count] as u16
            })
        };
        let release = |job: usize| instance.release_dates().map_or(0, |dates| dates[job] as i32);
        Self {
            times: jobs.clone().map(times).collect(),
            releases: jobs.clone().map(release).collect(),
            families: instance.families().map_or(jobs.collect(), <[usize]>::to_vec),
            family_count,
            setups: (0..family_count * family_count).map(setups).collect(),
        }
    }

    pub fn jobs(&self) -> usize {
        self.times.len()
    }

    #[inline(always)]
    fn blocks(stage: usize) -> bool {
        KIND != UNLIMITED
            && KIND != UNLIMITED_WITH_SETUPS
            && (KIND != MIXED || stage.is_multiple_of(2))
    }

    #[inline(always)]
    fn time(times: &[i32; M], stage: usize) -> i32 {
        if KIND == FINITE && stage % 2 == 1 { 0 } else { times[stage] }
    }

    #[inline(always)]
    pub fn release(&self, job: usize) -> i32 {
        if KIND == RELEASE_DATES { self.releases[job] } else { 0 }
    }

    #[inline(always)]
    pub fn setups(&self, before: usize, job: usize) -> &[u16; M] {
        if !Self::HAS_SETUPS || before == NO_JOB || job == NO_JOB {
            return &const { [0; M] };
        }
        &self.setups[self.families[before] * self.family_count + self.families[job]]
    }

    /// Turns the departures of the job `before` into those of `job`, and gives the last.
    #[inline(always)]
    pub fn append(&self, row: &mut [i32; M], before: usize, job: usize) -> i32 {
        let (times, setups) = (&self.times[job], self.setups(before, job));
        let mut start = row[0] + i32::from(setups[0]);
        if KIND == RELEASE_DATES {
            start = later(start, self.releases[job]);
        }
        for stage in 0..M - 1 {
            let end = start + Self::time(times, stage);
            start = later(end, row[stage + 1] + i32::from(setups[stage + 1]));
            row[stage] = if Self::blocks(stage) { start } else { end };
        }
        row[M - 1] = start + times[M - 1];
        row[M - 1]
    }

    /// Turns the longest paths from each start of the job `after` into those from `job`'s.
    #[inline(always)]
    pub fn prepend(&self, tails: &mut [i32; M], job: usize, after: usize) {
        let (times, setups) = (&self.times[job], self.setups(job, after));
        let mut start = tails[M - 1] + i32::from(setups[M - 1]);
        for stage in (1..M).rev() {
            let end = start + Self::time(times, stage);
            start = later(end, tails[stage - 1] + i32::from(setups[stage - 1]));
            tails[stage] = if Self::blocks(stage - 1) { start } else { end };
        }
        tails[0] = start + times[0];
    }
}
