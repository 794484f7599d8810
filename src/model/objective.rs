use std::{fmt, str::FromStr};

use super::{Error, Instance, Result, find_by_name};

/// What to minimise. A partial sequence is charged for the jobs in it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Objective {
    /// The sum of the jobs' completion times, each less its release date.
    #[default]
    Flowtime,
    /// The sum of the times by which jobs complete after their due dates.
    Tardiness,
    /// The completion time of the last job.
    Makespan,
    /// Flowtime with each job's term multiplied by its weight.
    WeightedFlowtime,
    /// Tardiness with each job's term multiplied by its weight.
    WeightedTardiness,
}

impl Objective {
    /// Every objective.
    pub const ALL: &[Self] = &[
        Self::Flowtime,
        Self::Tardiness,
        Self::Makespan,
        Self::WeightedFlowtime,
        Self::WeightedTardiness,
    ];

    /// The name that [`FromStr`] and the command line accept.
    pub fn name(self) -> &'static str {
        match self {
            Self::Flowtime => "flowtime",
            Self::Tardiness => "tardiness",
            Self::Makespan => "makespan",
            Self::WeightedFlowtime => "weighted-flowtime",
            Self::WeightedTardiness => "weighted-tardiness",
        }
    }

    /// The same objective with every weight 1.
    #[inline]
    pub fn unweighted(self) -> Self {
        match self {
            Self::WeightedFlowtime => Self::Flowtime,
            Self::WeightedTardiness => Self::Tardiness,
            other => other,
        }
    }

    pub(crate) fn check(self, instance: &Instance) -> Result<()> {
        match (self.unweighted(), instance.due_dates()) {
            (Self::Tardiness, None) => Err(Error::MissingDueDates),
            _ => Ok(()),
        }
    }

    /// Whether some job counts with another weight than 1.
    #[inline]
    pub(crate) fn uses_weights(self, instance: &Instance) -> bool {
        self != self.unweighted() && instance.weights().is_some()
    }

    /// The weight that `job` counts with.
    #[inline]
    pub(crate) fn weight(self, instance: &Instance, job: usize) -> i64 {
        if self == self.unweighted() { 1 } else { instance.weight(job) }
    }

    /// The time from which `job` is charged: its due date for tardiness, and else its release date.
    /// So every objective but makespan sums `weight × max(0, completion - charged_from)`.
    #[inline]
    pub(crate) fn charged_from(self, instance: &Instance, job: usize) -> i64 {
        if self.unweighted() == Self::Tardiness { instance.due(job) } else { instance.release(job) }
    }

    /// The cost of a sequence that cost `before`, once `job` is added and ends at `completion`.
    #[inline]
    pub(crate) fn charge(
        self,
        instance: &Instance,
        before: i64,
        job: usize,
        completion: i64,
    ) -> i64 {
        if self == Self::Makespan {
            return completion;
        }
        before + self.weight(instance, job) * (completion - self.charged_from(instance, job)).max(0)
    }

    /// The cost of a valid `sequence` whose jobs have these `completions`.
    #[inline(always)]
    pub(crate) fn total(
        self,
        instance: &Instance,
        sequence: &[usize],
        completions: impl Iterator<Item = i64>,
    ) -> i64 {
        match self {
            Self::Makespan => completions.last().unwrap_or(0),
            Self::Flowtime if instance.release_dates().is_none() => completions.sum(),
            _ => completions
                .zip(sequence)
                .fold(0, |cost, (end, &job)| self.charge(instance, cost, job, end)),
        }
    }

    /// The cost of a valid `sequence`. `row` has an entry for each stage.
    pub(crate) fn evaluate(self, instance: &Instance, sequence: &[usize], row: &mut [i64]) -> i64 {
        row.copy_from_slice(instance.first_row());
        if instance.is_bare() {
            let completions = sequence.iter().map(|&job| instance.append_on_bare_line(row, job));
            return self.total(instance, sequence, completions);
        }
        let mut before = None;
        let completions =
            sequence.iter().map(|&job| instance.append_after(row, before.replace(job), job));
        self.total(instance, sequence, completions)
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
