use std::{fmt, str::FromStr};

use super::{Error, Instance, Result, find_by_name};

/// What to minimise. A partial sequence is charged for the jobs in it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Objective {
    /// The sum of the jobs' completion times.
    #[default]
    Flowtime,
    /// The sum of the times by which jobs complete after their due dates.
    Tardiness,
    /// The completion time of the last job.
    Makespan,
}

impl Objective {
    /// Every objective.
    pub const ALL: &[Self] = &[Self::Flowtime, Self::Tardiness, Self::Makespan];

    /// The name that [`FromStr`] and the command line accept.
    pub fn name(self) -> &'static str {
        match self {
            Self::Flowtime => "flowtime",
            Self::Tardiness => "tardiness",
            Self::Makespan => "makespan",
        }
    }

    pub(crate) fn check(self, instance: &Instance) -> Result<()> {
        match (self, instance.due_dates()) {
            (Self::Tardiness, None) => Err(Error::MissingDueDates),
            _ => Ok(()),
        }
    }

    /// The cost of a sequence that cost `before`, once a job ending at `completion` is added.
    #[inline(always)]
    pub(crate) fn extend(self, before: i64, completion: i64, due: i64) -> i64 {
        match self {
            Self::Flowtime => before + completion,
            Self::Tardiness => before + (completion - due).max(0),
            Self::Makespan => completion,
        }
    }
}

impl fmt::Display for Objective {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Objective {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        find_by_name("objective", name, Self::ALL, Self::name)
    }
}
