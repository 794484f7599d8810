//! What the user says about a file.

use std::str::FromStr;

use super::{DateOrder, DecimalMark, Layout, Unit, cells::Moment};
use crate::model::{Error, Result, find_by_name};

#[derive(Clone, Debug, Default)]
pub struct Choices {
    pub layout: Option<Layout>,
    pub decimal: Option<DecimalMark>,
    pub columns: Vec<(Role, String)>,
    pub unit: Option<Unit>,
    pub date_order: Option<DateOrder>,
    pub encoding: Option<&'static encoding_rs::Encoding>,
    pub plan_start: Option<Moment>,
    pub sheet: Option<String>,
    pub changeovers: Option<ChangeoverSource>,
}

#[derive(Clone, Debug)]
pub enum ChangeoverSource {
    File(Vec<u8>),
    Sheet(String),
}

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

/// Each role with its name, and what a message calls the cells of such a column.
const ROLES: [(Role, &str, &str); 10] = [
    (Role::Job, "job", "jobs"),
    (Role::Time, "time", "machines"),
    (Role::Due, "due", "due dates"),
    (Role::Weight, "weight", "weights"),
    (Role::Release, "release", "release dates"),
    (Role::Family, "family", "families"),
    (Role::Setup, "setup", "setups"),
    (Role::Machine, "machine", "machines"),
    (Role::Ignore, "ignore", "ignored"),
    (Role::Quantity, "quantity", "quantities"),
];

impl Role {
    /// The name that [`FromStr`] accepts.
    pub fn name(self) -> &'static str {
        ROLES[self as usize].1
    }

    pub(super) fn plural(self) -> &'static str {
        ROLES[self as usize].2
    }
}

impl FromStr for Role {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        find_by_name("column role", name.trim(), &ROLES.map(|entry| entry.0), Self::name)
    }
}
