use std::{fmt, str::FromStr};

use crate::model::{Error, Instance, Result};

/// A number that may depend on the instance: `5`, `n`, `n/10` or `n/m`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Count(CountForm);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum CountForm {
    Fixed(usize),
    JobsOver(usize),
    JobsPerMachine,
}

impl Count {
    /// The number of jobs, `n`.
    pub const JOBS: Self = Self(CountForm::JobsOver(1));
    /// `n/10`. Other divisors are parsed from text.
    pub const TENTH_OF_JOBS: Self = Self(CountForm::JobsOver(10));
    /// `n/m`.
    pub const JOBS_PER_MACHINE: Self = Self(CountForm::JobsPerMachine);

    /// The number for `instance`. A quotient is rounded down, but not below 1.
    pub fn of(self, instance: &Instance) -> usize {
        match self.0 {
            CountForm::Fixed(count) => count,
            CountForm::JobsOver(divisor) => (instance.jobs() / divisor).max(1),
            CountForm::JobsPerMachine => (instance.jobs() / instance.machines()).max(1),
        }
    }
}

impl Default for Count {
    /// One.
    fn default() -> Self {
        Self(CountForm::Fixed(1))
    }
}

impl From<usize> for Count {
    fn from(count: usize) -> Self {
        Self(CountForm::Fixed(count))
    }
}

impl FromStr for Count {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let form = match text.to_ascii_lowercase().as_str() {
            "n" => Some(CountForm::JobsOver(1)),
            "n/m" => Some(CountForm::JobsPerMachine),
            other => match other.strip_prefix("n/") {
                Some(divisor) => divisor.parse().ok().filter(|&it| it > 0).map(CountForm::JobsOver),
                None => other.parse().ok().map(CountForm::Fixed),
            },
        };
        form.map(Self).ok_or_else(|| {
            Error::invalid(
                "count",
                format!("expected a whole number, n, n/10 or n/m, found '{text}'"),
            )
        })
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            CountForm::Fixed(count) => write!(f, "{count}"),
            CountForm::JobsOver(1) => write!(f, "n"),
            CountForm::JobsOver(divisor) => write!(f, "n/{divisor}"),
            CountForm::JobsPerMachine => write!(f, "n/m"),
        }
    }
}
