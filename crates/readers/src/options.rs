//! What the user says about a file.

use encoding_rs::Encoding;

use crate::{DateOrder, DecimalMark, Layout, Unit, cells::Moment};

/// What `flowblock::formats::Reader` was told. Whatever is left open is detected.
#[derive(Clone, Debug, Default)]
#[allow(missing_docs, reason = "each field has a method of its name there")]
pub struct Choices {
    pub layout: Option<Layout>,
    pub decimal: Option<DecimalMark>,
    pub columns: Vec<(Role, String)>,
    pub unit: Option<Unit>,
    pub date_order: Option<DateOrder>,
    pub encoding: Option<&'static Encoding>,
    pub plan_start: Option<Moment>,
    pub sheet: Option<String>,
    pub changeovers: Option<ChangeoverSource>,
}

/// Where the setup times between families are.
#[derive(Clone, Debug)]
pub enum ChangeoverSource {
    /// In a second file, with these bytes.
    File(Vec<u8>),
    /// In the workbook's sheet of this name.
    Sheet(String),
}

/// The twin of `flowblock::formats::Role`, which describes the variants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Role {
    Job,
    Time,
    Due,
    Weight,
    Release,
    Family,
    Setup,
    Machine,
    Ignore,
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
    /// What `--column` calls it.
    pub fn name(self) -> &'static str {
        ROLES[self as usize].1
    }

    pub(crate) fn plural(self) -> &'static str {
        ROLES[self as usize].2
    }
}
