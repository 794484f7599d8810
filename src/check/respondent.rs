//! Whatever answers the questions of a check: a closure, a Python function or a program.

use std::time::Duration;

pub use super::{
    examiner::run,
    question::{Ask, Question},
};

/// An evaluator under test.
pub trait Respondent {
    /// Asks `question`. If it can, it gives up after `patience`.
    ///
    /// # Errors
    /// If the check must end here. The respondent keeps the reason.
    fn answer(&mut self, question: &Question, patience: Duration) -> Result<Reply, Stopped>;

    /// Whether the check must end. It is called often while the reference is at work.
    fn must_stop(&mut self) -> bool {
        false
    }

    /// Makes the evaluator forget the questions so far, if that can be done.
    fn start_afresh(&mut self) {}

    /// Tells how far the check has come.
    fn observe(&mut self, _progress: Progress) {}
}

/// The check ends before its time.
#[derive(Clone, Copy, Debug)]
pub struct Stopped;

/// What comes of a question. Each text goes on from "found", with any message on further lines.
#[derive(Clone, Debug)]
pub enum Reply {
    /// An answer, which may be wrong.
    Numbers(Vec<i64>),
    /// An answer that is not made of whole numbers.
    Unreadable(String),
    /// The evaluator ended, panicked or raised an exception.
    Crash(String),
    /// It gave no answer in time.
    Hang(String),
}

/// How far a check has come.
#[derive(Clone, Copy, Debug)]
pub enum Progress {
    /// So many answers have agreed.
    Agreed {
        /// So far.
        questions: usize,
        /// In the whole check.
        cases: usize,
    },
    /// The smallest failure so far has this size.
    Shrinking {
        /// In its instance.
        jobs: usize,
        /// In its instance.
        machines: usize,
    },
}
