//! Why a file is not read.

use std::{error::Error, fmt, sync::Arc};

/// The result of any fallible call in this crate.
pub type Result<T, E = Fault> = std::result::Result<T, E>;

/// Why a file is not read.
#[derive(Clone, Debug)]
pub enum Fault {
    /// Something is wrong in the file, at this place if it has one.
    InFile(Option<Place>, String),
    /// The caller's [`Accept`](crate::Accept) refused a draft with this error.
    Refused(Arc<dyn Error + Send + Sync>),
}

/// A place in a file.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// From 1.
    pub line: usize,
    /// The character or the spreadsheet's column, from 1.
    pub column: usize,
}

pub fn fault(reason: impl Into<String>) -> Fault {
    Fault::InFile(None, reason.into())
}

pub fn fault_at(line: usize, column: usize, reason: impl Into<String>) -> Fault {
    Fault::InFile(Some(Place { line, column }), reason.into())
}

/// The same fault, at the same place, for the reason that `reword` makes of its own.
pub fn reworded(mut fault: Fault, reword: impl FnOnce(&str) -> String) -> Fault {
    if let Fault::InFile(_, reason) = &mut fault {
        *reason = reword(reason);
    }
    fault
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::InFile(Some(place), reason) => write!(f, "{place}: {reason}"),
            Self::InFile(None, reason) => reason.fmt(f),
            Self::Refused(error) => error.fmt(f),
        }
    }
}
