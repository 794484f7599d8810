//! The values with which a [`Reader`](super::Reader) is told about a file's columns and cells.

use std::{fmt, str::FromStr};

use super::twin::twin;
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
    /// The number of pieces in each job, by which its times are multiplied.
    Quantity,
}

twin!(Role: Job, Time, Due, Weight, Release, Family, Setup, Machine, Ignore, Quantity);

impl Role {
    /// The name that [`FromStr`] accepts.
    pub fn name(self) -> &'static str {
        self.to_readers().name()
    }
}

impl FromStr for Role {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        find_by_name("column role", name.trim(), Self::VARIANTS, Self::name)
    }
}

/// What separates a number's whole part from its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

twin!(DecimalMark: Point, Comma);

impl DecimalMark {
    /// The name that [`FromStr`] accepts.
    pub fn name(self) -> &'static str {
        self.to_readers().name()
    }
}

impl FromStr for DecimalMark {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        find_by_name("decimal mark", name, Self::VARIANTS, Self::name)
    }
}

/// Which comes first in a date such as `03/04/2026`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DateOrder {
    /// 3 April
    DayFirst,
    /// March 4
    MonthFirst,
}

twin!(DateOrder: DayFirst, MonthFirst);

impl DateOrder {
    /// The name that [`FromStr`] accepts.
    pub fn name(self) -> &'static str {
        self.to_readers().name()
    }
}

impl FromStr for DateOrder {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        find_by_name("date order", &name.replace('_', "-"), Self::VARIANTS, Self::name)
    }
}

/// A unit of time. A day has 24 hours and a week 7 days. Shorter units sort first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Unit {
    /// `ms`
    Millisecond,
    /// `s`
    Second,
    /// `min`
    Minute,
    /// `h`
    Hour,
    /// `d`
    Day,
    /// `wk`
    Week,
}

twin!(Unit: Millisecond, Second, Minute, Hour, Day, Week);

impl Unit {
    /// The name that [`FromStr`] accepts, beside usual spellings such as `minutes`.
    pub fn name(self) -> &'static str {
        self.to_readers().name()
    }

    /// The unit's length.
    #[doc(hidden)]
    pub fn milliseconds(self) -> u32 {
        self.to_readers().milliseconds()
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Unit {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let names = Self::VARIANTS.iter().map(|unit| unit.name());
        let unit = flowblock_readers::Unit::spelled(name).map(Self::from_readers);
        unit.ok_or_else(|| Error::unknown("unit", name, names))
    }
}
