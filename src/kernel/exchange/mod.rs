//! Finding good exchanges of two stretches of any length, for the makespan of a line without buffers.
//!
//! The *heads* at a position say when each machine is free for the job there, and the *tails* how long
//! it then takes to the end. Joining any heads to any tails costs one add and one max a machine. On such
//! a line a disturbance dies out within a few jobs, so a move changes the makespan by about the sum of
//! what its *seams* do, each priced on the sequence as it is. That needs no trial copy.
//!
//! The estimates only choose a move. [`Exchanger::cost_after`] is exact.

mod estimates;
mod paths;

use std::ops::Range;

use estimates::{Estimate, Question};
pub use paths::Exchange;
use paths::Paths;

use super::simd::{ByWidth, Config, Isa, Width};
use crate::model::{Instance, Objective, Result};

/// A complete sequence. Its callers are trusted to give positions within it.
pub struct Exchanger {
    isa: Isa,
    paths: by_width!(Paths),
    found: Vec<(i64, usize)>,
}

impl Exchanger {
    /// `None` unless the estimates suit this line and objective.
    pub fn new(instance: &Instance, objective: Objective, config: Config) -> Result<Option<Self>> {
        let suits = objective == Objective::Makespan
            && (1..instance.machines()).all(|machine| instance.has_no_buffer(machine - 1))
            && instance.setup_table().is_none()
            && instance.release_dates().is_none();
        // Heads and tails that overlap sum to as much as twice the horizon.
        let needs = match instance.horizon().checked_mul(2).filter(|_| suits) {
            None => return Ok(None),
            Some(greatest) if greatest <= i16::MAX.into() => Width::I16,
            Some(greatest) if greatest <= i32::MAX.into() => Width::I32,
            Some(_) => Width::I64,
        };
        let paths = by_width!(new config.storage(needs) => Paths::new(instance));
        Ok(Some(Self { isa: config.isa()?, paths, found: Vec::new() }))
    }

    pub fn set_sequence(&mut self, sequence: &[usize]) {
        by_width!(&mut self.paths, paths => paths.set_sequence(sequence));
    }

    pub fn sequence(&self) -> &[usize] {
        by_width!(&self.paths, paths => &paths.sequence)
    }

    pub fn cost(&self) -> i64 {
        by_width!(&self.paths, paths => paths.cost)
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
        Some(Exchange::moving(block, gap))
    }

    /// The swap for the job at `position` that looks best, if it looks to cost less than `rise` more.
    pub fn best_swap(&mut self, position: usize, rise: i64) -> Option<Exchange> {
        let &(_, other) = self.ask(Question::Swaps { position }, rise).iter().min()?;
        Some(Exchange::swapping(position, other))
    }

    fn ask(&mut self, question: Question, below: i64) -> &[(i64, usize)] {
        let found = &mut self.found;
        found.clear();
        by_width!(&mut self.paths, paths => Estimate { paths, question, below, found }.enter(self.isa));
        found
    }

    pub fn cost_after(&mut self, exchange: Exchange) -> i64 {
        by_width!(&mut self.paths, paths => paths.cost_after(exchange))
    }

    pub fn apply(&mut self, exchange: Exchange) {
        by_width!(&mut self.paths, paths => paths.apply(exchange));
    }
}
