use std::{fmt, str::FromStr};

use flowblock_readers::check_setups;

use super::{Shop, twin::twin};
use crate::model::{Buffers, Error, Instance, Result, find_by_name};

/// How an instance is laid out in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layout {
    /// Taillard's files: captions, a header, and one row per machine.
    Taillard,
    /// One row per machine, under the sizes or in a sheet.
    MachineRows,
    /// One row per job, under the sizes or in a sheet.
    JobRows,
    /// The sizes, and one row of `machine time` pairs per job, with due dates if there are any.
    Pairs,
    /// [`Layout::Pairs`] with its `Reldue` section of release dates, due dates and weights.
    Reldue,
    /// OR-Library's files: prose, and named instances as pairs.
    Orlib,
    /// The sizes, a row of due dates, and one row per job.
    Naderi,
    /// A spreadsheet. Any usual shape and separator is read, and a row per job is written with commas.
    Csv,
    /// The same, written with tabs.
    Tsv,
    /// This crate's JSON.
    Json,
}

twin!(Layout: Taillard, MachineRows, JobRows, Pairs, Reldue, Orlib, Naderi, Csv, Tsv, Json);

impl Layout {
    /// Every layout.
    pub const ALL: &[Self] = Self::VARIANTS;

    /// The name that [`FromStr`] accepts.
    pub fn name(self) -> &'static str {
        self.to_readers().name()
    }

    /// Whether [`write()`](super::write()) keeps due dates in this layout.
    pub fn holds_due_dates(self) -> bool {
        !matches!(self, Self::Taillard | Self::MachineRows | Self::JobRows | Self::Orlib)
    }

    /// Whether [`write()`](super::write()) keeps the names of jobs and machines in this layout.
    pub fn holds_names(self) -> bool {
        matches!(self, Self::Csv | Self::Tsv | Self::Json)
    }

    /// What `shop` has that [`write()`](super::write()) leaves out in this layout, such as
    /// `"the weights"`. JSON leaves out nothing.
    pub fn omissions(self, shop: &Shop) -> Vec<&'static str> {
        let instance = shop.instance();
        let is_json = self == Self::Json;
        let has_reldue =
            matches!(self, Self::Pairs | Self::Reldue) && instance.due_dates().is_some();
        let holds_job_facts = self.holds_names() || has_reldue;
        let is_sheet = matches!(self, Self::Csv | Self::Tsv);
        let holds_due_dates = self.holds_due_dates() && !(is_sheet && shop.is_all_undated());
        let holds_setups = self.holds_setups(instance);
        let has_names = shop.job_names().is_some() || shop.machine_names().is_some();
        let parts = [
            ("the due dates", instance.due_dates().is_some(), holds_due_dates),
            ("the release dates", instance.release_dates().is_some(), holds_job_facts),
            ("the weights", instance.weights().is_some(), holds_job_facts),
            ("the buffers", *instance.buffers() != Buffers::BLOCKING, is_json),
            ("the ready times", instance.ready_times().is_some(), is_json),
            ("the setups", instance.setup_table().is_some(), holds_setups),
            ("the families", instance.families().is_some(), is_json),
            ("names", has_names, self.holds_names()),
            ("the unit", shop.unit().is_some(), self.holds_names()),
            ("the plan's start", shop.plan_start().is_some(), is_json),
        ];
        parts.into_iter().filter(|&(_, has, holds)| has && !holds).map(|part| part.0).collect()
    }

    /// The text layouts need a table by job, which for many jobs is past the readers' limit.
    pub(super) fn holds_setups(self, instance: &Instance) -> bool {
        match self {
            Self::Json => true,
            Self::JobRows | Self::Naderi | Self::Pairs | Self::Reldue => {
                instance.jobs() > 1 && check_setups(instance.machines(), instance.jobs()).is_ok()
            }
            _ => false,
        }
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Layout {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        find_by_name("layout", &name.replace('_', "-"), Self::ALL, Self::name)
    }
}
