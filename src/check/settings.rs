use std::{ops::RangeInclusive, str::FromStr};

use crate::model::{Buffers, Error, Objective, Result, find_by_name};

const DEFAULT_CASES: usize = 1000;

/// Which problems an evaluator is meant for, and how long to try it.
///
/// [`Self::cost`], [`Self::best_insertion`], [`Self::reinsertions`], [`Self::swaps`] and
/// [`Self::block_moves`] each run a check. Its questions depend only on these settings, but a later
/// release may ask others.
#[derive(Clone, Debug)]
#[must_use]
pub struct Check {
    pub(super) objective: Objective,
    pub(super) buffers: Buffers,
    pub(super) has_setups: bool,
    pub(super) has_release_dates: bool,
    pub(super) has_ready_times: bool,
    pub(super) is_complete: bool,
    pub(super) ties: Ties,
    pub(super) min_time: i64,
    pub(super) max_time: Option<i64>,
    pub(super) jobs: Option<RangeInclusive<usize>>,
    pub(super) machines: Option<RangeInclusive<usize>>,
    pub(super) seed: u64,
    pub(super) cases: usize,
}

impl Default for Check {
    fn default() -> Self {
        Self::new()
    }
}

impl Check {
    /// A check of flowtime on a blocking line.
    pub fn new() -> Self {
        Self {
            objective: Objective::Flowtime,
            buffers: Buffers::BLOCKING,
            has_setups: false,
            has_release_dates: false,
            has_ready_times: false,
            is_complete: false,
            ties: Ties::Earliest,
            min_time: 0,
            max_time: None,
            jobs: None,
            machines: None,
            seed: 0,
            cases: DEFAULT_CASES,
        }
    }

    /// Sets the objective. Every instance has due dates and weights if that needs them.
    pub fn objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// Sets the buffers. A list of them also sets the number of machines.
    pub fn buffers(self, buffers: Buffers) -> Self {
        Self { buffers, ..self }
    }

    /// Whether every instance has setups by job.
    pub fn setups(self, has_setups: bool) -> Self {
        Self { has_setups, ..self }
    }

    /// Whether every instance has release dates.
    pub fn release_dates(self, has_release_dates: bool) -> Self {
        Self { has_release_dates, ..self }
    }

    /// Whether every instance has ready times for its machines.
    pub fn ready_times(self, has_ready_times: bool) -> Self {
        Self { has_ready_times, ..self }
    }

    /// Whether every sequence holds all the jobs, but for one that is to be inserted.
    pub fn complete(self, is_complete: bool) -> Self {
        Self { is_complete, ..self }
    }

    /// Sets which of several best insertions is right.
    pub fn ties(self, ties: Ties) -> Self {
        Self { ties, ..self }
    }

    /// Sets the least processing time, which by default is 0.
    pub fn min_time(self, min_time: i64) -> Self {
        Self { min_time, ..self }
    }

    /// Sets the greatest processing time. Costs then need only fit 64 bits. By default, the times of
    /// each instance are so short that its costs are under a billion.
    pub fn max_time(self, max_time: i64) -> Self {
        Self { max_time: Some(max_time), ..self }
    }

    /// Sets the numbers of jobs. The default is `1..=500`, or `1..=130` with setups.
    pub fn jobs(self, jobs: RangeInclusive<usize>) -> Self {
        Self { jobs: Some(jobs), ..self }
    }

    /// Sets the numbers of machines. The default is `1..=60`.
    pub fn machines(self, machines: RangeInclusive<usize>) -> Self {
        Self { machines: Some(machines), ..self }
    }

    /// Sets the generator's seed, which by default is 0.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the number of questions, which by default is 1,000.
    pub fn cases(self, cases: usize) -> Self {
        Self { cases, ..self }
    }
}

/// Which of several equally good positions an evaluator must give.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ties {
    /// The lowest position.
    #[default]
    Earliest,
    /// The highest position.
    Latest,
    /// Any of them will do.
    Any,
}

impl Ties {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Earliest => "earliest",
            Self::Latest => "latest",
            Self::Any => "any",
        }
    }
}

impl FromStr for Ties {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        find_by_name("tie rule", name, &[Self::Earliest, Self::Latest, Self::Any], Self::name)
    }
}
