//! An instance as its file gives it: exact decimals, names, and what the reader has to say.

use crate::{Decimal, Fault, Message, Place, Result, Unit, clean};

/// The caller's say on each draft, since only it knows which numbers make an instance.
///
/// A refusal counts as any other fault does: another sheet or layout may be read instead, and no
/// flag that leads to it is proposed. The draft has no notes yet, and may be given some or amended.
pub type Accept = fn(&mut Draft) -> Result<()>;

/// Setups by machine, from and to.
pub type Tables<T> = Vec<Vec<Vec<T>>>;

/// The tables with what `map` makes of each entry.
///
/// # Errors
/// The first error of `map`.
pub fn map_tables<T, U, E>(
    tables: &Tables<T>,
    map: impl Fn(&T) -> Result<U, E>,
) -> Result<Tables<U>, E> {
    let row = |row: &Vec<T>| row.iter().map(&map).collect();
    tables.iter().map(|rows| rows.iter().map(row).collect()).collect()
}

/// One instance of a file. All amounts are in one unit.
///
/// An empty list is one that the file does not have. From JSON, the others may have any length.
#[derive(Default)]
pub struct Draft {
    /// Equal rows, end to end.
    pub times: Vec<Decimal>,
    /// How many rows the times have.
    pub rows: usize,
    /// Whether each row is a machine, rather than a job.
    pub by_machine: bool,
    /// By job, with `None` for one that has no due date.
    pub due_dates: Vec<Option<Decimal>>,
    /// By job.
    pub release_dates: Vec<Decimal>,
    /// By machine.
    pub ready_times: Vec<Decimal>,
    /// Between families if there are any, and otherwise between jobs.
    pub setups: Tables<Decimal>,
    /// Whether each table is one row, which holds whichever family came before.
    pub has_one_row_of_setups: bool,
    /// Each job's family, from 0.
    pub families: Option<Vec<usize>>,
    /// By job.
    pub weights: Vec<i64>,
    /// The buffers and their place in the file. The caller knows what their words mean.
    pub buffers: Option<(WrittenBuffers, Place)>,
    /// What the file says besides its numbers.
    pub facts: Facts,
    /// What the reader has to say.
    pub notes: Notes,
}

/// A line's buffers, as the file spells them.
pub enum WrittenBuffers {
    /// One value for the whole line.
    Line(String),
    /// A list with a value for each machine but the last.
    Each(Vec<String>),
}

/// What a file says of an instance besides its numbers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Facts {
    /// The instance's own name, or its sheet's.
    pub name: Option<String>,
    /// `None` if the jobs have no names besides their numbers.
    pub job_names: Option<Vec<String>>,
    /// `None` if the machines have no names besides their numbers.
    pub machine_names: Option<Vec<String>>,
    /// In the order of the setups' rows.
    pub family_names: Option<Vec<String>>,
    /// The unit of all amounts.
    pub unit: Option<Unit>,
    /// The date of time 0.
    pub plan_start: Option<String>,
}

/// What the reader has to say of an instance.
#[derive(Default)]
pub struct Notes {
    /// What was assumed or left out.
    pub warnings: Vec<Message>,
    /// How a sheet was read: its shape, and the role of each column.
    pub reading: Option<String>,
    /// Why the file's due dates are left out.
    pub due_date_fault: Option<Fault>,
    /// Why its weights are.
    pub weight_fault: Option<Fault>,
}

impl Draft {
    /// The numbers of jobs and machines.
    pub fn sizes(&self) -> (usize, usize) {
        let width = self.times.len().checked_div(self.rows).unwrap_or(0);
        if self.by_machine { (width, self.rows) } else { (self.rows, width) }
    }

    pub(crate) fn has_names(&self) -> bool {
        self.facts.job_names.is_some() || self.facts.machine_names.is_some()
    }

    /// Names the jobs and the machines.
    pub(crate) fn name(&mut self, jobs: Option<Vec<String>>, machines: Option<Vec<String>>) {
        let (job_count, machine_count) = self.sizes();
        self.facts.job_names = jobs.and_then(|names| tidied(&names, job_count, plain_job_name));
        self.facts.machine_names =
            machines.and_then(|names| tidied(&names, machine_count, plain_machine_name));
    }

    pub(crate) fn warned(mut self, warnings: impl IntoIterator<Item: Into<Message>>) -> Self {
        self.notes.warnings.extend(warnings.into_iter().map(Into::into));
        self
    }

    /// Records why the file's due dates or weights are left out.
    pub(crate) fn lacking(mut self, due_dates: Option<Fault>, weights: Option<Fault>) -> Self {
        let faults = [
            ("due dates", "tardiness needs", &due_dates),
            ("weights", "weighted objectives need", &weights),
        ];
        for (what, need, fault) in faults {
            let context = format!("the {what}, which only {need}, are left out: ");
            self.notes.warnings.extend(fault.as_ref().map(|it| it.to_message().within(context)));
        }
        (self.notes.due_date_fault, self.notes.weight_fault) = (due_dates, weights);
        self
    }
}

impl Facts {
    /// The name of `job`, or its number from 1.
    pub fn job_name(&self, job: usize) -> String {
        let name = self.job_names.as_ref().and_then(|names| names.get(job).cloned());
        name.unwrap_or_else(|| plain_job_name(job))
    }

    /// The name of `machine`, or `M` and its number from 1.
    pub fn machine_name(&self, machine: usize) -> String {
        let name = self.machine_names.as_ref().and_then(|names| names.get(machine).cloned());
        name.unwrap_or_else(|| plain_machine_name(machine))
    }
}

fn plain_job_name(job: usize) -> String {
    (job as u128 + 1).to_string()
}

fn plain_machine_name(machine: usize) -> String {
    format!("M{}", machine as u128 + 1)
}

/// `names` with each blank one made `plain`, or `None` if they are just the `count` plain ones.
fn tidied(names: &[String], count: usize, plain: fn(usize) -> String) -> Option<Vec<String>> {
    let filled = |(index, name): (usize, &String)| {
        Some(clean(name)).filter(|it| !it.is_empty()).unwrap_or_else(|| plain(index))
    };
    let names = Vec::from_iter(names.iter().enumerate().map(filled));
    let are_plain = names.iter().cloned().eq((0..count).map(plain));
    (!are_plain).then_some(names)
}
