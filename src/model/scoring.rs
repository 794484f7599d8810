//! Linear scores for appending a job. Each is summed in `f64` in the order that
//! [`crate::reference`] shows, so every backend gives the same bits.

use super::{Error, Instance, Result, check_length};

/// Larger weights could overflow a score to infinity.
const LARGEST: f64 = 1e100;

fn check(name: &str, values: &[f64], may_exclude: bool) -> Result<()> {
    let usable = |value: f64| (value.abs() <= LARGEST) | (may_exclude & (value == f64::INFINITY));
    // No early exit, so that the test vectorises.
    if values.iter().fold(true, |all, &value| all & usable(value)) {
        return Ok(());
    }
    Err(Error::invalid(name, "expected numbers between -1e100 and 1e100"))
}

fn check_list(
    what: &'static str,
    values: Option<&[f64]>,
    len: usize,
    may_exclude: bool,
) -> Result<()> {
    values.map_or(Ok(()), |values| {
        check_length(what, len, values.len())?;
        check(what, values, may_exclude)
    })
}

/// How to score a job appended to one partial sequence. Every weight starts at zero.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Weights<'a> {
    pub(crate) waste: f64,
    pub(crate) completion: f64,
    pub(crate) idle: Option<&'a [f64]>,
    pub(crate) blocking: Option<&'a [f64]>,
    pub(crate) departure: Option<&'a [f64]>,
}

impl<'a> Weights<'a> {
    /// Weights that score every job as zero.
    pub fn new() -> Self {
        Self::default()
    }

    /// Weighs the job's idle plus blocking time, summed over the machines.
    pub fn waste(self, waste: f64) -> Self {
        Self { waste, ..self }
    }

    /// Weighs the job's completion time.
    pub fn completion(self, completion: f64) -> Self {
        Self { completion, ..self }
    }

    /// Weighs the time that each machine stands empty before the job.
    pub fn idle(self, by_machine: &'a [f64]) -> Self {
        Self { idle: Some(by_machine), ..self }
    }

    /// Weighs the time that the finished job blocks each machine.
    pub fn blocking(self, by_machine: &'a [f64]) -> Self {
        Self { blocking: Some(by_machine), ..self }
    }

    /// Weighs the time at which the job leaves each machine.
    pub fn departure(self, by_machine: &'a [f64]) -> Self {
        Self { departure: Some(by_machine), ..self }
    }

    pub(crate) fn check(&self, machines: usize) -> Result<()> {
        check("weights", &[self.waste, self.completion], false)?;
        [self.idle, self.blocking, self.departure]
            .into_iter()
            .try_for_each(|weights| check_list("machine weights", weights, machines, false))
    }
}

/// How to score the children of beam nodes. Every term starts at zero.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Guide<'a> {
    pub(crate) nodes: Option<&'a [f64]>,
    pub(crate) jobs: Option<&'a [f64]>,
    pub(crate) waste: f64,
    pub(crate) completion: f64,
    pub(crate) tardiness: f64,
}

impl<'a> Guide<'a> {
    /// A guide that scores every child as zero.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a score for each parent node. Infinity rules out the node's children.
    pub fn nodes(self, scores: &'a [f64]) -> Self {
        Self { nodes: Some(scores), ..self }
    }

    /// Adds a score for each appended job. Infinity rules out the job.
    pub fn jobs(self, scores: &'a [f64]) -> Self {
        Self { jobs: Some(scores), ..self }
    }

    /// Weighs the appended job's idle plus blocking time, summed over the machines.
    pub fn waste(self, waste: f64) -> Self {
        Self { waste, ..self }
    }

    /// Weighs the appended job's completion time.
    pub fn completion(self, completion: f64) -> Self {
        Self { completion, ..self }
    }

    /// Weighs the appended job's tardiness. The instance needs due dates.
    pub fn tardiness(self, tardiness: f64) -> Self {
        Self { tardiness, ..self }
    }

    pub(crate) fn check(&self, instance: &Instance, nodes: usize) -> Result<()> {
        check("weights", &[self.waste, self.completion, self.tardiness], false)?;
        if self.tardiness != 0.0 && instance.due_dates().is_none() {
            return Err(Error::MissingDueDates);
        }
        check_list("node scores", self.nodes, nodes, true)?;
        check_list("job scores", self.jobs, instance.jobs(), true)
    }
}
