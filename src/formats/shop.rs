use flowblock_readers::{Decimal, DecimalMark, Facts, quote};

use super::scaling::{Scaled, never_due};
use super::{Unit, drafts::to_error};
use crate::model::{Error, Instance, Objective, Result, check_length};

/// An instance with what its file said besides: names, and the unit of its numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shop {
    instance: Instance,
    decimals: u32,
    /// The jobs with no due date, in rising order.
    undated: Vec<usize>,
    pub(super) facts: Facts,
    notes: Notes,
}

/// What the reader has to say.
#[derive(Clone, Debug, Default, Eq)]
struct Notes {
    warnings: Vec<String>,
    reading: Option<String>,
    due_date_fault: Option<Error>,
    weight_fault: Option<Error>,
}

/// The same shop is equal to itself from any layout. The faults are among the warnings.
impl PartialEq for Notes {
    fn eq(&self, other: &Self) -> bool {
        self.warnings == other.warnings
    }
}

impl From<Instance> for Shop {
    fn from(instance: Instance) -> Self {
        let (facts, notes) = Default::default();
        Self { instance, decimals: 0, undated: Vec::new(), facts, notes }
    }
}

impl Shop {
    pub(super) fn from_file(scaled: Scaled, facts: Facts, notes: flowblock_readers::Notes) -> Self {
        let Scaled { instance, decimals, undated, .. } = scaled;
        let notes = Notes {
            warnings: notes.warnings.iter().map(ToString::to_string).collect(),
            reading: notes.reading,
            due_date_fault: notes.due_date_fault.map(to_error),
            weight_fault: notes.weight_fault.map(to_error),
        };
        Self { instance, decimals, undated, facts, notes }
    }

    /// The same names and unit for another instance of the same size, such as this one with buffers.
    ///
    /// # Errors
    /// If `instance` has another number of jobs or machines, or a cost could overflow 64 bits.
    pub fn with_instance(&self, instance: Instance) -> Result<Self> {
        check_length("jobs", self.instance.jobs(), instance.jobs())?;
        check_length("machines", self.instance.machines(), instance.machines())?;
        let (mut facts, mut notes) = (self.facts.clone(), self.notes.clone());
        facts.family_names.take_if(|_| instance.setup_table() != self.instance.setup_table());
        notes.due_date_fault.take_if(|_| instance.due_dates().is_some());
        notes.weight_fault.take_if(|_| instance.weights().is_some());
        let has_same_dates = instance.due_dates() == self.instance.due_dates();
        let undated = if has_same_dates { self.undated.clone() } else { Vec::new() };
        let instance = never_due(instance, &undated)?;
        Ok(Self { instance, decimals: self.decimals, undated, facts, notes })
    }

    /// The instance, in units of ten to the minus [`Self::decimals`].
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The decimal places by which the file's numbers were scaled to make them whole.
    pub fn decimals(&self) -> u32 {
        self.decimals
    }

    /// The instance's name, if the file gives one.
    pub fn name(&self) -> Option<&str> {
        self.facts.name.as_deref()
    }

    /// The jobs' names, if they have any besides their numbers.
    pub fn job_names(&self) -> Option<&[String]> {
        self.facts.job_names.as_deref()
    }

    /// The machines' names, if they have any besides their numbers.
    pub fn machine_names(&self) -> Option<&[String]> {
        self.facts.machine_names.as_deref()
    }

    /// The name of `job`, or its number from 1.
    pub fn job_name(&self, job: usize) -> String {
        self.facts.job_name(job)
    }

    /// The name of `machine`, or `M` and its number from 1.
    pub fn machine_name(&self, machine: usize) -> String {
        self.facts.machine_name(machine)
    }

    /// The unit of all times and costs, if the file or the reader named one.
    pub fn unit(&self) -> Option<Unit> {
        self.facts.unit.map(Unit::from_readers)
    }

    /// The date of time 0, as in `2026-03-02 08:00`. From it, time runs round the clock.
    pub fn plan_start(&self) -> Option<&str> {
        self.facts.plan_start.as_deref()
    }

    /// Whether `job` has a due date. One that lacks it among others has a date in the instance too,
    /// which no schedule reaches.
    pub fn has_due_date(&self, job: usize) -> bool {
        self.instance.due_dates().is_some_and(|dates| job < dates.len())
            && self.undated.binary_search(&job).is_err()
    }

    /// A sheet cannot say that due dates are all missing: its empty column would be ignored.
    pub(super) fn is_all_undated(&self) -> bool {
        self.undated.len() == self.instance.jobs()
    }

    /// Checks that the file gave all that `objective` needs. Due dates and weights that cannot be
    /// read are only a warning until then.
    ///
    /// # Errors
    /// If `objective` needs due dates and there are none, or needs due dates or weights that could
    /// not be read.
    pub fn check_objective(&self, objective: Objective) -> Result<()> {
        let needs_due_dates = objective.unweighted() == Objective::Tardiness;
        let due_dates = self.notes.due_date_fault.as_ref().filter(|_| needs_due_dates);
        let weights =
            self.notes.weight_fault.as_ref().filter(|_| objective != objective.unweighted());
        due_dates.or(weights).map_or_else(|| objective.check(&self.instance), |it| Err(it.clone()))
    }

    /// One line on how a sheet was read: its shape, and the role of each column.
    pub fn reading(&self) -> Option<&str> {
        self.notes.reading.as_deref()
    }

    /// What the reader assumed or left out.
    pub fn warnings(&self) -> &[String] {
        &self.notes.warnings
    }

    /// A time or a cost in the file's own units, exactly.
    pub fn format(&self, value: i64) -> String {
        match self.decimals {
            0 => value.to_string(),
            decimals => Decimal::from_scaled(value, decimals).to_string(),
        }
    }

    /// `values` in the file's units.
    pub(super) fn joined(&self, values: &[i64], separator: &str) -> String {
        Vec::from_iter(values.iter().map(|&value| self.format(value))).join(separator)
    }

    /// The reverse of [`Self::format`], rounding down.
    ///
    /// # Errors
    /// If `text` is no number with a decimal point, has a comma, or does not fit 64 bits once
    /// scaled.
    pub fn parse(&self, text: &str) -> Result<i64> {
        let number = Decimal::parse(text, DecimalMark::Point).filter(|_| !text.contains(','));
        number
            .and_then(|number| number.scaled(self.decimals))
            .ok_or_else(|| Error::invalid("number", quote(text)))
    }
}
