//! The checks of a Rust closure.

use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    time::Duration,
};

use super::{
    Check, CheckError, Summary,
    respondent::{self, Ask, Question, Reply, Respondent, Stopped},
};
use crate::model::Instance;

impl Check {
    /// Checks `evaluate`, which gives the cost of a sequence of one job or more.
    ///
    /// A panic is a failure like a wrong answer. Nothing can stop a closure that hangs, so use
    /// `flowblock check` on a program to find a hang.
    ///
    /// # Errors
    /// With the shrunk failure if an answer is not that of the reference, or if a setting is invalid.
    pub fn cost(
        &self,
        mut evaluate: impl FnMut(&Instance, &[usize]) -> i64,
    ) -> Result<Summary, CheckError> {
        self.run(Ask::Cost, &mut |instance, sequence, _| vec![evaluate(instance, sequence)])
    }

    /// Checks `insert`, which gets a sequence and a job that is not in it. It gives the best position
    /// for that job, and the cost of the whole sequence then. The sequence may be empty.
    ///
    /// # Errors
    /// As for [`Self::cost`].
    pub fn best_insertion(
        &self,
        mut insert: impl FnMut(&Instance, &[usize], usize) -> (usize, i64),
    ) -> Result<Summary, CheckError> {
        self.run(Ask::Insert, &mut |instance, sequence, job| {
            let (position, cost) = insert(instance, sequence, job[0]);
            vec![position as i64, cost]
        })
    }

    /// Checks `costs`, which gets a sequence and a position. For each position in turn, it gives the
    /// cost of the sequence once the job is moved so that it stands there.
    ///
    /// # Errors
    /// As for [`Self::cost`].
    pub fn reinsertions(
        &self,
        mut costs: impl FnMut(&Instance, &[usize], usize) -> Vec<i64>,
    ) -> Result<Summary, CheckError> {
        self.run(Ask::Reinsert, &mut |instance, sequence, at| costs(instance, sequence, at[0]))
    }

    /// Checks `costs`, which gets a sequence and a position. For each position in turn, it gives the
    /// cost of the sequence once the jobs at the two are exchanged.
    ///
    /// # Errors
    /// As for [`Self::cost`].
    pub fn swaps(
        &self,
        mut costs: impl FnMut(&Instance, &[usize], usize) -> Vec<i64>,
    ) -> Result<Summary, CheckError> {
        self.run(Ask::Swap, &mut |instance, sequence, at| costs(instance, sequence, at[0]))
    }

    /// Checks `costs`, which gets a sequence, and the start and the size of a block. For each position
    /// up to `len - size`, it gives the cost of the sequence once the block begins there.
    ///
    /// # Errors
    /// As for [`Self::cost`].
    pub fn block_moves(
        &self,
        mut costs: impl FnMut(&Instance, &[usize], usize, usize) -> Vec<i64>,
    ) -> Result<Summary, CheckError> {
        self.run(Ask::Block, &mut |instance, sequence, block| {
            costs(instance, sequence, block[0], block[1])
        })
    }

    fn run(&self, ask: Ask, answer: Answer) -> Result<Summary, CheckError> {
        respondent::run(self, ask, Duration::MAX, &mut Closure(answer))
    }
}

/// It takes an instance, a sequence and the numbers that name a move.
type Answer<'a> = &'a mut dyn FnMut(&Instance, &[usize], &[usize]) -> Vec<i64>;

struct Closure<'a>(Answer<'a>);

impl Respondent for Closure<'_> {
    fn answer(&mut self, question: &Question, _: Duration) -> Result<Reply, Stopped> {
        let call = || self.0(&question.instance, &question.sequence, &question.move_numbers());
        Ok(match catch_unwind(AssertUnwindSafe(call)) {
            Ok(numbers) => Reply::Numbers(numbers),
            Err(payload) => {
                let formatted = payload.downcast_ref::<String>().map(String::as_str);
                let message = formatted.or_else(|| payload.downcast_ref::<&str>().copied());
                Reply::Crash(format!("a panic: {}", message.unwrap_or("it has no message")))
            }
        })
    }
}
