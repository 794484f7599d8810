//! What an evaluator is asked, and what the reference answers.

use std::str::FromStr;

use super::Ties;
use crate::{
    model::{Error, Instance, Move, Result, Scan, Tie, find_by_name},
    reference,
};

/// The kind of question.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ask {
    /// The cost of a sequence.
    Cost,
    /// The best position for a job, and the cost there.
    Insert,
    /// The cost of a reinsertion at every target.
    Reinsert,
    /// The cost of a swap at every target.
    Swap,
    /// The cost of a block move at every target.
    Block,
}

impl Ask {
    /// Every kind.
    pub const ALL: [Self; 5] = [Self::Cost, Self::Insert, Self::Reinsert, Self::Swap, Self::Block];

    /// The name that [`FromStr`] accepts.
    pub fn name(self) -> &'static str {
        match self {
            Self::Cost => "cost",
            Self::Insert => "insert",
            Self::Reinsert => "reinsert",
            Self::Swap => "swap",
            Self::Block => "block",
        }
    }
}

impl FromStr for Ask {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        find_by_name("question", name, &Self::ALL, Self::name)
    }
}

/// One question.
#[derive(Clone, Debug)]
pub struct Question {
    /// The instance.
    pub instance: Instance,
    /// The sequence, before any move.
    pub sequence: Vec<usize>,
    /// `None` where the question is the cost of the sequence.
    pub change: Option<Move>,
}

impl Question {
    /// The numbers that name the move: a job, a position, or a block's start and size.
    pub fn move_numbers(&self) -> Vec<usize> {
        match self.change {
            None => vec![],
            Some(Move::Insert(number) | Move::Reinsert(number) | Move::Swap(number)) => {
                vec![number]
            }
            Some(Move::Block { start, size }) => vec![start, size],
        }
    }

    /// As a program reads it, without the line break. `docs/checking.md` defines it.
    pub fn line(&self) -> String {
        let instance = &self.instance;
        let mut numbers = vec![instance.jobs() as i64, instance.machines() as i64];
        for list in [Some(instance.times_by_job()), instance.due_dates(), instance.weights()] {
            numbers.extend_from_slice(list.unwrap_or_default());
        }
        let rest = [&[self.sequence.len()], &self.sequence[..], &self.move_numbers()].concat();
        numbers.extend(rest.into_iter().map(|number| number as i64));
        Vec::from_iter(numbers.iter().map(i64::to_string)).join(" ")
    }

    /// Without a move there is one target, at which the sequence stays as it is.
    pub(super) fn targets(&self) -> Result<usize> {
        self.change.map_or(Ok(1), |change| change.targets(self.sequence.len()))
    }

    pub(super) fn sequence_at(&self, target: usize) -> Result<Vec<usize>> {
        match self.change {
            None => Ok(self.sequence.clone()),
            Some(change) => reference::apply(&self.sequence, change, target),
        }
    }
}

/// What the reference makes of a question.
#[derive(Clone, Debug)]
pub struct Expected {
    /// By target.
    pub costs: Vec<i64>,
    /// The right answer, or one of them.
    pub answer: Vec<i64>,
    accepts_any_tie: bool,
}

impl Expected {
    pub fn new(costs: Vec<i64>, change: Option<Move>, ties: Ties) -> Result<Self> {
        let Some(insertion @ Move::Insert(_)) = change else {
            return Ok(Self { answer: costs.clone(), costs, accepts_any_tie: false });
        };
        let tie = if ties == Ties::Latest { Tie::Latest } else { Tie::Earliest };
        let best = reference::best(&costs, insertion, Scan::all().ties(tie))?;
        let answer = best.iter().flat_map(|best| [best.position as i64, best.cost]).collect();
        Ok(Self { costs, answer, accepts_any_tie: ties == Ties::Any })
    }

    /// `None` if there is no such target.
    pub fn cost_at(&self, target: i64) -> Option<i64> {
        self.costs.get(usize::try_from(target).ok()?).copied()
    }

    pub fn accepts(&self, found: &[i64]) -> bool {
        match *found {
            [position, cost] if self.accepts_any_tie => {
                cost == self.answer[1] && self.cost_at(position) == Some(cost)
            }
            _ => found == self.answer,
        }
    }
}
