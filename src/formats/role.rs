use std::str::FromStr;

use crate::model::{Error, Result, find_by_name};

/// What a sheet's column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// The jobs' names or numbers.
    Job,
    /// Processing times.
    Time,
    /// Due dates.
    Due,
    /// Weights.
    Weight,
    /// Release dates.
    Release,
    /// The families that a table of changeovers names.
    Family,
    /// The setup that each job needs on one machine, whichever job came before.
    Setup,
    /// The machines' names, in a sheet with one row per operation.
    Machine,
    /// Nothing that counts.
    Ignore,
}

impl Role {
    const ALL: [Self; 9] = [
        Self::Job,
        Self::Time,
        Self::Due,
        Self::Weight,
        Self::Release,
        Self::Family,
        Self::Setup,
        Self::Machine,
        Self::Ignore,
    ];

    /// The name that [`FromStr`] accepts.
    pub fn name(self) -> &'static str {
        match self {
            Self::Job => "job",
            Self::Time => "time",
            Self::Due => "due",
            Self::Weight => "weight",
            Self::Release => "release",
            Self::Family => "family",
            Self::Setup => "setup",
            Self::Machine => "machine",
            Self::Ignore => "ignore",
        }
    }

    /// What a message calls the cells of such a column.
    pub(super) fn plural(self) -> &'static str {
        match self {
            Self::Job => "jobs",
            Self::Time | Self::Machine => "machines",
            Self::Due => "due dates",
            Self::Weight => "weights",
            Self::Release => "release dates",
            Self::Family => "families",
            Self::Setup => "setups",
            Self::Ignore => "ignored",
        }
    }
}

impl FromStr for Role {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        find_by_name("column role", name.trim(), &Self::ALL, Self::name)
    }
}
