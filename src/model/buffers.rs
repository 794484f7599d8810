use std::{fmt, str::FromStr};

use super::{Error, Result};

/// The room for finished jobs between a machine and the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Buffer {
    /// This many jobs can wait. With none, a finished job blocks its machine.
    Places(usize),
    /// Every job can wait.
    Unlimited,
}

/// Where jobs may wait along a line. The default is blocking: no places anywhere.
///
/// It is parsed from, and printed as, a number, `unlimited`, `no-wait`, or a comma-separated list
/// of numbers and `unlimited`.
///
/// ```
/// use flowblock::{Buffer, Buffers};
///
/// assert_eq!("2,unlimited".parse(), Ok(Buffers::Each(vec![Buffer::Places(2), Buffer::Unlimited])));
/// assert_eq!(Buffers::BLOCKING.to_string(), "0");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Buffers {
    /// The same buffer after every machine but the last.
    All(Buffer),
    /// The buffer after each machine but the last.
    Each(Vec<Buffer>),
    /// A job never waits once it has started, so its start is put off instead.
    NoWait,
}

impl Buffers {
    /// No places anywhere.
    pub const BLOCKING: Self = Self::All(Buffer::Places(0));
    /// The classic permutation flow shop.
    pub const UNLIMITED: Self = Self::All(Buffer::Unlimited);

    /// The buffer between `machine` and the next. `None` on a no-wait line, and past a list's end.
    pub fn after(&self, machine: usize) -> Option<Buffer> {
        match self {
            Self::All(buffer) => Some(*buffer),
            Self::Each(buffers) => buffers.get(machine).copied(),
            Self::NoWait => None,
        }
    }

    /// With a list of equal buffers written as one, so that equal lines compare equal.
    pub(super) fn simplified(&self) -> Self {
        match self {
            Self::Each(list) if list.iter().all(|buffer| *buffer == list[0]) => {
                list.first().map_or(Self::BLOCKING, |&buffer| Self::All(buffer))
            }
            other => other.clone(),
        }
    }
}

impl Default for Buffers {
    fn default() -> Self {
        Self::BLOCKING
    }
}

impl fmt::Display for Buffer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Places(places) => places.fmt(f),
            Self::Unlimited => f.pad("unlimited"),
        }
    }
}

impl fmt::Display for Buffers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::All(buffer) => buffer.fmt(f),
            Self::Each(list) => {
                f.pad(&Vec::from_iter(list.iter().map(Buffer::to_string)).join(","))
            }
            Self::NoWait => f.pad("no-wait"),
        }
    }
}

impl FromStr for Buffer {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        if text.eq_ignore_ascii_case("unlimited") {
            return Ok(Self::Unlimited);
        }
        text.parse().map(Self::Places).map_err(|_| {
            let expected = "expected a whole number from 0 or 'unlimited'";
            let reason = format!("{expected}, or 'no-wait' for the whole line; found '{text}'");
            Error::invalid("buffer", reason)
        })
    }
}

impl FromStr for Buffers {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if text.trim().eq_ignore_ascii_case("no-wait") {
            Ok(Self::NoWait)
        } else if text.contains(',') {
            text.split(',').map(str::parse).collect::<Result<_>>().map(Self::Each)
        } else {
            text.parse().map(Self::All)
        }
    }
}
