//! The settings of one check, made definite: which cases it may ask about.

use std::{fmt, ops::RangeInclusive};

use super::{Check, case::Case, question::Ask};
use crate::model::{Buffer, Buffers, Error, Objective, Result, setups::squares_fit};

const DEFAULT_JOBS: RangeInclusive<usize> = 1..=500;
/// Setups grow with the square of the jobs. This is just past a power of two.
const DEFAULT_JOBS_WITH_SETUPS: RangeInclusive<usize> = 1..=130;
const DEFAULT_MACHINES: RangeInclusive<usize> = 1..=60;
const MOST_JOBS: usize = 10_000;
const MOST_MACHINES: usize = 1000;
/// Such a cost fits 32 bits, and is also under the numbers that programs use for infinity there.
const DEFAULT_GREATEST_COST: i64 = 999_999_999;
pub const HEAVIEST_WEIGHT: i64 = 9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub jobs: usize,
    pub machines: usize,
}

#[derive(Clone, Debug)]
pub struct Scope {
    pub settings: Check,
    pub ask: Ask,
    pub smallest: Size,
    pub largest: Size,
}

impl Scope {
    pub fn new(settings: &Check, ask: Ask) -> Result<Self> {
        let default_jobs =
            if settings.has_setups { DEFAULT_JOBS_WITH_SETUPS } else { DEFAULT_JOBS };
        let jobs = settings.jobs.clone().unwrap_or(default_jobs);
        let machines = machines(settings)?;
        check_counts("jobs", &jobs, MOST_JOBS)?;
        check_counts("machines", &machines, MOST_MACHINES)?;
        let smallest = Size { jobs: *jobs.start(), machines: *machines.start() };
        let largest = Size { jobs: *jobs.end(), machines: *machines.end() };
        let scope = Self { settings: settings.clone(), ask, smallest, largest };

        let refuse = |name, reason: &str| Err(Error::invalid(name, reason));
        if settings.cases == 0 {
            refuse("cases", "there must be at least one")
        } else if settings.min_time < 0 {
            refuse("least time", "it is negative")
        } else if settings.max_time.is_some_and(|max_time| max_time < settings.min_time) {
            refuse("greatest time", "it is under the least time")
        } else if settings.min_time > scope.longest_time_within(i64::MAX - 1, largest) {
            refuse("least time", &format!("a cost of {largest} could overflow 64 bits"))
        } else if settings.has_setups && !squares_fit(largest.machines, largest.jobs) {
            refuse("jobs", &format!("{largest} would have too many setups"))
        } else {
            Ok(scope)
        }
    }

    pub fn has_due_dates(&self) -> bool {
        self.settings.objective.unweighted() == Objective::Tardiness
    }

    pub fn has_weights(&self) -> bool {
        self.settings.objective.unweighted() != self.settings.objective
    }

    pub fn has_size(&self, size: Size) -> bool {
        (self.smallest.jobs..=self.largest.jobs).contains(&size.jobs)
            && (self.smallest.machines..=self.largest.machines).contains(&size.machines)
    }

    /// Whether an evaluator with these settings must be able to answer about `case`.
    pub fn admits(&self, case: &Case) -> bool {
        let least_placed = if self.settings.is_complete { case.size().jobs } else { 1 };
        self.has_size(case.size()) && case.placed_jobs() >= least_placed && case.keeps_its_lists()
    }

    /// The greatest time in an instance of `size`.
    pub fn longest_time(&self, size: Size) -> i64 {
        let by_default = self.longest_time_within(DEFAULT_GREATEST_COST, size);
        // Times should differ even where the least of them is too long for the default.
        let by_default = by_default.max(self.settings.min_time.saturating_mul(2)).max(1);
        let wanted = self.settings.max_time.unwrap_or(by_default);
        wanted.min(self.longest_time_within(i64::MAX - 1, size))
    }

    /// The greatest time that keeps every cost within `limit`, by the bound that [`crate::Instance`]
    /// uses. The generator's setups are at most one such time, and its dates `jobs + machines`.
    fn longest_time_within(&self, limit: i64, Size { jobs, machines }: Size) -> i64 {
        let settings = &self.settings;
        let operations =
            if settings.buffers == Buffers::NoWait { jobs * machines } else { jobs + machines - 1 };
        let setups = if settings.has_setups { jobs } else { 0 };
        let has_dates = settings.has_release_dates || settings.has_ready_times;
        let dates = if has_dates { jobs + machines } else { 0 };
        let weight = if self.has_weights() { HEAVIEST_WEIGHT } else { 1 };
        let terms = (jobs as i64 * weight).max(machines as i64).max(2);
        limit / terms / (operations + setups + dates) as i64
    }

    /// About how many steps a plain evaluator takes over a question of `size`.
    pub fn work(&self, Size { jobs, machines }: Size) -> u64 {
        let is_quadratic = self.ask != Ask::Cost || self.settings.has_setups;
        (jobs * machines) as u64 * if is_quadratic { jobs as u64 } else { 1 }
    }

    /// Such as `flowtime on a blocking line`.
    pub fn problem(&self) -> String {
        let line = match &self.settings.buffers {
            Buffers::All(Buffer::Places(0)) => "on a blocking line".to_owned(),
            Buffers::All(Buffer::Unlimited) => "with unlimited buffers".to_owned(),
            Buffers::NoWait => "on a no-wait line".to_owned(),
            places => format!("with buffers of {places}"),
        };
        format!("{} {line}", self.settings.objective)
    }
}

fn machines(settings: &Check) -> Result<RangeInclusive<usize>> {
    let Buffers::Each(list) = &settings.buffers else {
        return Ok(settings.machines.clone().unwrap_or(DEFAULT_MACHINES));
    };
    let machines = list.len() + 1;
    if settings.machines.as_ref().is_some_and(|wanted| !wanted.contains(&machines)) {
        return Err(Error::invalid("machines", format!("the list of buffers is for {machines}")));
    }
    Ok(machines..=machines)
}

fn check_counts(name: &str, counts: &RangeInclusive<usize>, most: usize) -> Result<()> {
    if counts.is_empty() || *counts.start() == 0 || *counts.end() > most {
        return Err(Error::invalid(name, format!("expected a rising range from 1 to {most}")));
    }
    Ok(())
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} on {}", counted(self.jobs, "job"), counted(self.machines, "machine"))
    }
}

/// Such as `1 job` and `2 jobs`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
