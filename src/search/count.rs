use std::{fmt, str::FromStr};

use crate::model::{Error, Instance, Result};

/// A number that may depend on the instance: `5`, `n`, `n/10` or `n/m`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Count(Form);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Form {
    Fixed(usize),
    JobsOver(usize),
    JobsPerMachine,
}

impl Count {
    /// The number of jobs, `n`.
    pub const JOBS: Self = Self(Form::JobsOver(1));
    /// `n/10`. Other divisors are parsed from text.
    pub const TENTH_OF_JOBS: Self = Self(Form::JobsOver(10));
    /// `n/m`.
    pub const JOBS_PER_MACHINE: Self = Self(Form::JobsPerMachine);

    /// The number for `instance`. A quotient is rounded down, but not below 1.
    pub fn of(self, instance: &Instance) -> usize {
        match self.0 {
            Form::Fixed(count) => count,
            Form::JobsOver(divisor) => (instance.jobs() / divisor).max(1),
            Form::JobsPerMachine => (instance.jobs() / instance.machines()).max(1),
        }
    }
}

impl Default for Count {
    /// One.
    fn default() -> Self {
        Self(Form::Fixed(1))
    }
}

impl From<usize> for Count {
    fn from(count: usize) -> Self {
        Self(Form::Fixed(count))
    }
}

impl FromStr for Count {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let form = match text.to_ascii_lowercase().as_str() {
            "n" => Some(Form::JobsOver(1)),
            "n/m" => Some(Form::JobsPerMachine),
            other => match other.strip_prefix("n/") {
                Some(divisor) => divisor.parse().ok().filter(|&it| it > 0).map(Form::JobsOver),
                None => other.parse().ok().map(Form::Fixed),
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
            Form::Fixed(count) => write!(f, "{count}"),
            Form::JobsOver(1) => write!(f, "n"),
            Form::JobsOver(divisor) => write!(f, "n/{divisor}"),
            Form::JobsPerMachine => write!(f, "n/m"),
        }
    }
}
