use super::{
    DecimalMark, fault,
    numbers::{Decimal, Numbers},
    quote,
};
use crate::model::{Error, Instance, Result, check_length};

/// An instance with what its file said besides: names, and the unit of its numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shop {
    instance: Instance,
    decimals: u32,
    pub(super) name: Option<String>,
    job_names: Option<Vec<String>>,
    machine_names: Option<Vec<String>>,
    pub(super) warnings: Vec<String>,
}

impl From<Instance> for Shop {
    fn from(instance: Instance) -> Self {
        Self {
            instance,
            decimals: 0,
            name: None,
            job_names: None,
            machine_names: None,
            warnings: Vec::new(),
        }
    }
}

/// Names go to terminals and XML, so they hold no control characters.
pub fn clean(name: &str) -> String {
    name.replace(
        |symbol: char| symbol.is_control() || matches!(symbol, '\u{FFFE}' | '\u{FFFF}'),
        " ",
    )
    .trim()
    .to_owned()
}

impl Shop {
    /// `numbers` holds the times in `rows` equal rows, one per machine or one per job.
    pub(super) fn build(numbers: Numbers, rows: usize, by_machine: bool) -> Result<Self> {
        let instance = if by_machine {
            Instance::from_machines(&Vec::from_iter(
                numbers.times.chunks(numbers.times.len() / rows),
            ))
        } else {
            Instance::from_job_major(rows, numbers.times)
        };
        let instance = match numbers.due_dates.as_slice() {
            [] => instance,
            due_dates => instance.and_then(|instance| instance.with_due_dates(due_dates)),
        };
        let instance = instance.map_err(|error| match (error, numbers.decimals) {
            (Error::Overflow, decimals @ 1..) => {
                fault(format!("at {decimals} decimals {}; round them", Error::Overflow))
            }
            (error, _) => error,
        })?;
        Ok(Self { decimals: numbers.decimals, ..instance.into() })
    }

    /// Names the jobs and the machines. A blank name becomes the one that it would have had.
    pub(super) fn named(
        mut self,
        jobs: Option<Vec<String>>,
        machines: Option<Vec<String>>,
    ) -> Result<Self> {
        let tidy = |names: Option<Vec<String>>, what, count, plain: &dyn Fn(usize) -> String| {
            let Some(names) = names else { return Ok(None) };
            check_length(what, count, names.len())?;
            let filled = |(index, name): (usize, &String)| {
                Some(clean(name)).filter(|it| !it.is_empty()).unwrap_or_else(|| plain(index))
            };
            let names: Vec<String> = names.iter().enumerate().map(filled).collect();
            Ok::<_, Error>(
                names
                    .iter()
                    .enumerate()
                    .any(|(index, name)| *name != plain(index))
                    .then_some(names),
            )
        };
        let jobs = tidy(jobs, "job names", self.instance.jobs(), &|job| self.job_name(job))?;
        self.machine_names =
            tidy(machines, "machine names", self.instance.machines(), &|machine| {
                self.machine_name(machine)
            })?;
        self.job_names = jobs;
        Ok(self)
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
        self.name.as_deref()
    }

    /// The jobs' names, if they have any besides their numbers.
    pub fn job_names(&self) -> Option<&[String]> {
        self.job_names.as_deref()
    }

    /// The machines' names, if they have any besides their numbers.
    pub fn machine_names(&self) -> Option<&[String]> {
        self.machine_names.as_deref()
    }

    /// The name of `job`, or its number from 1.
    pub fn job_name(&self, job: usize) -> String {
        self.job_names()
            .and_then(|names| names.get(job).cloned())
            .unwrap_or_else(|| (job as u128 + 1).to_string())
    }

    /// The name of `machine`, or `M` and its number from 1.
    pub fn machine_name(&self, machine: usize) -> String {
        self.machine_names()
            .and_then(|names| names.get(machine).cloned())
            .unwrap_or_else(|| format!("M{}", machine as u128 + 1))
    }

    /// What the reader assumed or left out.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// A time or a cost in the file's own units, exactly.
    pub fn format(&self, value: i64) -> String {
        let (unit, width) = (10u64.pow(self.decimals), self.decimals as usize);
        match value.unsigned_abs() % unit {
            0 => (value / unit as i64).to_string(),
            fraction => {
                let sign = if value < 0 { "-" } else { "" };
                format!("{sign}{}.{fraction:0width$}", value.unsigned_abs() / unit)
                    .trim_end_matches('0')
                    .to_owned()
            }
        }
    }

    /// The reverse of [`Self::format`], rounding down.
    pub fn parse(&self, text: &str) -> Result<i64> {
        let number = Decimal::parse(text, DecimalMark::Point).filter(|_| !text.contains(','));
        number
            .and_then(|number| number.scaled(self.decimals))
            .ok_or_else(|| Error::invalid("number", quote(text)))
    }
}
