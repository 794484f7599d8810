//! Why a file is not read.

use std::{error::Error, fmt, sync::Arc};

use crate::Message;

/// The result of any fallible call in this crate.
pub type Result<T, E = Fault> = std::result::Result<T, E>;

/// Why a file is not read.
#[derive(Clone, Debug)]
pub enum Fault {
    /// Something is wrong in the file, at this place if it has one.
    InFile(Option<Place>, Message),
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

pub fn fault(message: impl Into<Message>) -> Fault {
    Fault::InFile(None, message.into())
}

pub fn fault_at(line: usize, column: usize, message: impl Into<Message>) -> Fault {
    Fault::InFile(Some(Place { line, column }), message.into())
}

impl Fault {
    /// The same fault, at the same place, with what `reword` makes of its message.
    pub(crate) fn reworded(self, reword: impl FnOnce(Message) -> Message) -> Self {
        match self {
            Self::InFile(place, message) => Self::InFile(place, reword(message)),
            Self::Refused(_) => self,
        }
    }

    /// All that the fault says, its place included, so that it can be part of another or a warning.
    pub(crate) fn to_message(&self) -> Message {
        match self {
            Self::InFile(Some(place), message) => message.clone().within(format!("{place}: ")),
            Self::InFile(None, message) => message.clone(),
            Self::Refused(error) => error.to_string().into(),
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}
