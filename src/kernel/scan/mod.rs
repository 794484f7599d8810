//! What the methods share, and above all [`Scans`], through which an evaluator calls any of them.
//!
//! The *base* is the current sequence, less any jobs that are to go elsewhere. The glossary in
//! `docs/architecture.md` has the other words.

// The sequence, and what each move does to it.
mod order;
mod sequence_check;

// Parts of a cache: its layout, its times and its costs.
mod absolute_times;
mod sums;
mod terms;
mod tracks;

// Pricing without lanes: one job, one sequence on few machines, and one move at one target.
pub mod in_registers;
mod one_job;
pub mod one_move;

// Running a scan: where its results go, the loop of `blocking` and `line`, and scans that are built late.
mod collector;
mod driver;
mod on_demand;

use std::{
    ops::Range,
    panic::{RefUnwindSafe, UnwindSafe},
};

pub use absolute_times::{bias, duration, from_lane, to_lane, widen_time};
pub use collector::Collector;
pub use driver::{Driver, Inserted, RowScans, Targets, Wanted};
pub use on_demand::OnDemand;
pub use one_job::append_one;
pub use order::{Edit, IndexedOrder};
pub use sequence_check::SequenceCheck;
pub use sums::Sums;
pub use terms::Terms;
pub use tracks::{OVERHANG, PASS_JOBS, consecutive_times, slots_for, track_stride};

use crate::model::{Candidate, Move, Scan};

/// What is known of one move's best target.
#[derive(Clone, Copy, PartialEq)]
pub enum Answer {
    Known(Option<Candidate>),
    NeedsSingleScan,
}

/// A cache of the sequence `order`, with the kernels that read it. Every request has been checked.
pub trait Scans: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Catches up with `order`, which `edit` has just made, and gives its cost.
    fn update(&mut self, order: &[usize], edit: &Edit) -> i64;
    /// Gives `collector` what it wants of the costs of `change` at `targets`.
    fn scan(
        &mut self,
        order: &[usize],
        change: Move,
        targets: Range<usize>,
        collector: &mut Collector,
    );
    /// Writes those `answers` for `changes` that it can find faster than by a scan for each.
    fn answer(
        &mut self,
        _order: &[usize],
        _changes: &[Move],
        _scan: &Scan,
        _answers: &mut [Answer],
    ) {
    }
    /// The cost of one move if that is below `cutoff`, and else any number from `cutoff` up.
    fn cost_of(&mut self, order: &[usize], change: Move, to: usize, cutoff: i64) -> i64;
    /// Writes when the job at `position` leaves each stage.
    fn departures(&mut self, order: &[usize], position: usize, row: &mut [i64]);
    /// Writes the costs of up to `MAX_LANES` other sequences.
    fn batch(&mut self, sequences: &[&[usize]], costs: &mut [i64]);
    fn duplicate(&self) -> Box<dyn Scans>;
}

impl Clone for Box<dyn Scans> {
    fn clone(&self) -> Self {
        self.duplicate()
    }
}
