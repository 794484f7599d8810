//! Finding good exchanges of two stretches of any length, for the makespan of a blocking line.
//!
//! The *heads* at a position say when each machine is free for the job there, and the *tails* how long
//! it then takes to the end. Joining any heads to any tails costs one add and one max a machine. On such
//! a line a disturbance dies out within a few jobs, so a move changes the makespan by about the sum of
//! what its *seams* do, each priced on the sequence as it is. That needs no trial copy.
//!
//! The estimates only choose a move. [`Exchanger::cost_after`] is exact.
//!
//! Annealing on them makes the blocking makespans of `auto` 0.16% better than kicks do, and most on
//! few machines. `docs/quality.md` has the measurement.

mod estimates;

use std::ops::Range;

use estimates::{Estimator, Question};

use crate::{
    kernel::{
        plan,
        scan::{Edit, IndexedOrder},
        simd::{Config, Isa},
    },
    model::{Instance, Move, Objective, Result},
};

/// A move and its target.
pub type Exchange = (Move, usize);

/// The move of `block` to before the position `gap`, which lies outside it.
pub fn moving(block: Range<usize>, gap: usize) -> Exchange {
    let to = if gap < block.start { gap } else { gap - block.len() };
    (Move::Block { start: block.start, size: block.len() }, to)
}

/// An [`Estimator`] of any width.
trait Estimates: Send {
    /// Catches up with `order`, which `edit` has just made, and gives its cost.
    fn update(&mut self, order: &[usize], edit: &Edit) -> i64;
    fn cost_after(&mut self, order: &[usize], exchange: Exchange) -> i64;
    /// Adds to `found` each estimate that is `below` a limit, with its position.
    fn ask(&mut self, isa: Isa, question: Question, below: i64, found: &mut Vec<(i64, usize)>);
}

/// A complete sequence. Its callers are trusted to give positions within it.
pub struct Exchanger {
    isa: Isa,
    order: IndexedOrder,
    cost: i64,
    estimates: Box<dyn Estimates>,
    found: Vec<(i64, usize)>,
}

impl Exchanger {
    /// `None` unless the estimates suit this line and objective.
    pub fn new(instance: &Instance, objective: Objective, config: Config) -> Result<Option<Self>> {
        let Some(width) = plan::exchange_width(instance, objective, config) else {
            return Ok(None);
        };
        let isa = config.isa()?;
        let estimates = by_width!(width, E => Box::new(Estimator::<E>::new(instance, isa)) as _);
        Ok(Some(Self {
            isa,
            order: IndexedOrder::new(instance.jobs()),
            cost: 0,
            estimates,
            found: Vec::new(),
        }))
    }

    pub fn set_sequence(&mut self, sequence: &[usize]) {
        let edit = self.order.replace(sequence);
        self.cost = self.estimates.update(self.order.jobs(), &edit);
    }

    pub fn sequence(&self) -> &[usize] {
        self.order.jobs()
    }

    pub fn cost(&self) -> i64 {
        self.cost
    }

    /// The positions after `start + 1` whose job would follow the one before `start` with less than
    /// `slack` more waste than the two have now, on average. Each comes second in its pair.
    pub fn good_seams(&mut self, start: usize, slack: i64) -> &[(i64, usize)] {
        self.ask(Question::Seams { start }, slack)
    }

    /// The move of `block` that looks best, if it looks to cost less than `rise` more.
    pub fn best_move(&mut self, block: Range<usize>, rise: i64) -> Option<Exchange> {
        let (start, end) = (block.start, block.end);
        let &(_, gap) = self.ask(Question::Moves { start, end }, rise).iter().min()?;
        Some(moving(block, gap))
    }

    /// The swap for the job at `position` that looks best, if it looks to cost less than `rise` more.
    pub fn best_swap(&mut self, position: usize, rise: i64) -> Option<Exchange> {
        let &(_, other) = self.ask(Question::Swaps { position }, rise).iter().min()?;
        Some((Move::Swap(position), other))
    }

    fn ask(&mut self, question: Question, below: i64) -> &[(i64, usize)] {
        self.found.clear();
        self.estimates.ask(self.isa, question, below, &mut self.found);
        &self.found
    }

    pub fn cost_after(&mut self, exchange: Exchange) -> i64 {
        self.estimates.cost_after(self.order.jobs(), exchange)
    }

    pub fn apply(&mut self, (change, to): Exchange) {
        let edit = self.order.apply(change, to);
        self.cost = self.estimates.update(self.order.jobs(), &edit);
    }
}
