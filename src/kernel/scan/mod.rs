//! Pricing moves on the current sequence, which the scans call the *base*.
//!
//! There is one implementation of [`Scans`] for each kind of cache.

mod blocking;
mod collector;
mod line;
mod neighbourhood;
mod no_wait;
mod one_move;

use std::{
    ops::Range,
    panic::{RefUnwindSafe, UnwindSafe},
};

pub use collector::Collector;
pub use neighbourhood::{Answer, Neighbourhoods};

use super::{
    cache::Edit,
    simd::{Config, Width},
    step::{absolute_width, relative_width},
};
use crate::model::{Instance, Move, Objective, Result};
use blocking::BlockingScans;
use line::LineScans;
use no_wait::NoWaitScans;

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
    fn cost_of(&mut self, order: &[usize], change: Move, to: usize) -> i64;
    /// Writes when the job at `position` leaves each stage.
    fn departures(&self, order: &[usize], position: usize, row: &mut [i64]);
    /// Writes the costs of up to `MAX_LANES` other sequences.
    fn batch(&mut self, sequences: &[&[usize]], costs: &mut [i64]);
    fn duplicate(&self) -> Box<dyn Scans>;
}

impl Clone for Box<dyn Scans> {
    fn clone(&self) -> Self {
        self.duplicate()
    }
}

/// The fastest scans for a line, on the empty sequence, and their width.
pub fn for_line(
    instance: &Instance,
    objective: Objective,
    config: Config,
) -> Result<(Box<dyn Scans>, Width)> {
    let isa = config.isa()?;
    macro_rules! at_width {
        ($scans:ident, $needs:expr) => {{
            let scans: Box<dyn Scans> = match config.storage($needs) {
                Width::I16 => Box::new($scans::<i16>::new(instance, objective, isa)),
                Width::I32 => Box::new($scans::<i32>::new(instance, objective, isa)),
                Width::I64 => Box::new($scans::<i64>::new(instance, objective, isa)),
            };
            (scans, config.width($needs))
        }};
    }
    Ok(if instance.is_bare_with_buffers() {
        at_width!(BlockingScans, relative_width(instance, objective))
    } else if instance.is_no_wait() {
        (Box::new(NoWaitScans::new(instance, objective)), Width::I64)
    } else {
        at_width!(LineScans, absolute_width(instance, objective))
    })
}
