use std::fmt;

use super::{
    examiner::Exchange,
    question::{Ask, Question},
    respondent::Reply,
    scope::{Scope, Size},
};
use crate::model::{Error, Instance, Move};

/// Why a check did not pass. `{:?}` prints the same report as `{}`, so that `unwrap` and `?` read well
/// in a test.
#[derive(Clone)]
#[non_exhaustive]
pub enum CheckError {
    /// The settings allow no check.
    Settings(Error),
    /// An answer was not that of the reference.
    Failed(Box<Failure>),
}

/// The smallest question that a check found to fail. It prints as a report, with the reference's
/// timetable.
#[derive(Clone, Debug)]
pub struct Failure {
    pub(super) scope: Scope,
    pub(super) exchange: Exchange,
    /// How many answers agreed before the first that did not, and the size of that one.
    pub(super) agreed: usize,
    pub(super) first_size: Size,
    pub(super) is_fully_shrunk: bool,
    /// Whether it failed again when it was asked by itself.
    pub(super) fails_alone: bool,
}

impl Failure {
    pub(super) fn new(scope: &Scope, exchange: Exchange, agreed: usize, first_size: Size) -> Self {
        let scope = scope.clone();
        Self { scope, exchange, agreed, first_size, is_fully_shrunk: true, fails_alone: true }
    }

    /// The shrunk instance.
    pub fn instance(&self) -> &Instance {
        &self.question().instance
    }

    /// The sequence that was asked about, before any move.
    pub fn sequence(&self) -> &[usize] {
        &self.question().sequence
    }

    /// The move that was asked about, if any.
    pub fn change(&self) -> Option<Move> {
        self.question().change
    }

    /// The reference's answer: a cost, a position and a cost, or the cost at each target.
    pub fn expected(&self) -> &[i64] {
        &self.exchange.expected.answer
    }

    /// The evaluator's answer, if it gave whole numbers.
    pub fn found(&self) -> Option<&[i64]> {
        match self.reply() {
            Reply::Numbers(numbers) => Some(numbers),
            _ => None,
        }
    }

    /// The text of a JSON instance with the jobs of the report's timetable, in that order. For that
    /// file, `flowblock eval` gives the cost that was expected there.
    ///
    /// # Errors
    /// As for [`formats::write`](crate::formats::write).
    #[cfg(feature = "formats")]
    pub fn instance_file(&self) -> Result<String, Error> {
        use crate::formats::{self, Layout};

        let jobs = self.question().sequence_at(self.telling_target())?;
        let whole = super::case::Case { change: None, ..self.exchange.case.clone() };
        let case = whole.with_jobs(&jobs).ok_or(Error::EmptyInstance)?;
        formats::write(&case.instance(&self.scope.settings.buffers)?.into(), Layout::Json)
    }

    #[doc(hidden)]
    pub fn question(&self) -> &Question {
        &self.exchange.question
    }

    #[doc(hidden)]
    pub fn reply(&self) -> &Reply {
        &self.exchange.reply
    }

    /// The first target whose cost is wrong or missing in a list of costs.
    pub(super) fn first_wrong_target(&self) -> Option<usize> {
        let found = self.found()?;
        (0..self.expected().len()).find(|&at| found.get(at) != Some(&self.expected()[at]))
    }

    /// The target whose timetable says the most about the failure.
    pub(super) fn telling_target(&self) -> usize {
        match self.scope.ask {
            Ask::Insert => self.expected()[0] as usize,
            _ => self.first_wrong_target().unwrap_or(0),
        }
    }
}

impl From<Error> for CheckError {
    fn from(error: Error) -> Self {
        Self::Settings(error)
    }
}

impl From<Failure> for CheckError {
    fn from(failure: Failure) -> Self {
        Self::Failed(Box::new(failure))
    }
}

impl fmt::Display for CheckError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Settings(error) => fmt::Display::fmt(error, f),
            Self::Failed(failure) => fmt::Display::fmt(failure, f),
        }
    }
}

impl fmt::Debug for CheckError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for CheckError {}
