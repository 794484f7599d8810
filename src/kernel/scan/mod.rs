//! Pricing moves. The *base* is the current sequence, less any jobs that are to go elsewhere.
//!
//! [`for_line`] chooses an implementation of [`Scans`]. `driver` is the one that runs `blocking` and
//! `line`, and the place to start reading.

mod blocking;
mod collector;
mod driver;
pub mod footprint;
mod line;
mod long_buffers;
mod makespan;
mod neighbourhood;
mod no_wait;
mod on_demand;
pub mod one_move;

use std::{
    ops::Range,
    panic::{RefUnwindSafe, UnwindSafe},
};

pub use collector::Collector;
pub use neighbourhood::{Answer, Neighbourhoods};

use super::{
    cache::Edit,
    simd::{Config, Isa, Width},
    step::{absolute_width, relative_width},
    wavefront::Wavefront,
};
use crate::model::{Instance, LineKind, Move, Objective, Result};
use blocking::BlockingScans;
use driver::{Driver, Inserted, Targets, Wanted};
use line::LineScans;
use long_buffers::LongBufferScans;
use makespan::MakespanScans;
use no_wait::NoWaitScans;
use on_demand::OnDemand;

/// A kernel, and the vectors that it runs on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Method {
    /// The name of its module.
    pub name: &'static str,
    /// The lanes in a vector.
    pub lanes: usize,
    /// The width of each.
    pub width: Width,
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
    /// The cost of one move if that is below `cutoff`, and else any number from `cutoff` up.
    fn cost_of(&mut self, order: &[usize], change: Move, to: usize, cutoff: i64) -> i64;
    /// Writes when the job at `position` leaves each stage.
    fn departures(&mut self, order: &[usize], position: usize, row: &mut [i64]);
    /// Writes the costs of up to `MAX_LANES` other sequences.
    fn batch(&mut self, sequences: &[&[usize]], costs: &mut [i64]);
    /// What prices a scan of all the insertions of one job.
    fn method(&self) -> Method;
    fn duplicate(&self) -> Box<dyn Scans>;
}

impl Clone for Box<dyn Scans> {
    fn clone(&self) -> Self {
        self.duplicate()
    }
}

/// On a bare blocking line a change to the sequence dies out. So with more jobs than this for each
/// stage, its cache beats the wavefront: 1.3 times at 500×5. The first is for a cache of 16 bits, the
/// second for more.
const MOST_JOBS_PER_STAGE: [usize; 2] = [32, 128];

/// How a cache stores the state of the line after each job.
#[derive(Clone, Copy, PartialEq)]
enum RowForm {
    Relative,
    Absolute,
    /// Without waiting, a job's completion says it all.
    Completion,
}

impl RowForm {
    fn of(instance: &Instance) -> Self {
        match instance.kind() {
            LineKind::Blocking | LineKind::FiniteBuffers if instance.is_plain() => Self::Relative,
            LineKind::Blocking | LineKind::FiniteBuffers => Self::Absolute,
            LineKind::Unlimited | LineKind::Mixed => Self::Absolute,
            LineKind::NoWait => Self::Completion,
        }
    }
}

/// The fastest scans for a line, on the empty sequence, and their width.
pub fn for_line(
    instance: &Instance,
    objective: Objective,
    config: Config,
) -> Result<(Box<dyn Scans>, Width)> {
    let isa = config.isa()?;
    let on_demand = || OnDemand::new(instance, objective, config, isa);
    if let Some(relaxed) = instance.without_long_buffers()? {
        let (relaxed, width) = for_line(&relaxed, objective, config)?;
        return Ok((
            Box::new(LongBufferScans::new(instance, objective, relaxed, on_demand())),
            width,
        ));
    }
    let scans = match wavefront_width(instance, objective, config) {
        Some(width) => Box::new(MakespanScans::new(
            Wavefront::new(instance, width, isa),
            on_demand(),
            isa,
            RowForm::of(instance) == RowForm::Relative,
        )),
        None => for_stages(instance, objective, config, isa),
    };
    Ok((scans, config.width(width_needed(instance, objective))))
}

/// The width of the wavefront, if that is to price the insertions.
fn wavefront_width(instance: &Instance, objective: Objective, config: Config) -> Option<Width> {
    let jobs_per_stage = match config.width(width_needed(instance, objective)) {
        Width::I16 => MOST_JOBS_PER_STAGE[0],
        _ => MOST_JOBS_PER_STAGE[1],
    };
    let cache_pays = RowForm::of(instance) == RowForm::Relative
        && instance.jobs() > jobs_per_stage * instance.stages().len();
    Wavefront::width(instance, config).filter(|_| objective == Objective::Makespan && !cache_pays)
}

fn width_needed(instance: &Instance, objective: Objective) -> Width {
    match RowForm::of(instance) {
        RowForm::Relative => relative_width(instance, objective),
        RowForm::Absolute => absolute_width(instance, objective),
        RowForm::Completion => Width::I64,
    }
}

/// The scans whose rows have an entry for every stage of the line.
fn for_stages(
    instance: &Instance,
    objective: Objective,
    config: Config,
    isa: Isa,
) -> Box<dyn Scans> {
    let width = config.storage(width_needed(instance, objective));
    match RowForm::of(instance) {
        RowForm::Relative => {
            by_width!(width, E => Driver::<E, BlockingScans<E>>::boxed(instance, objective, isa))
        }
        RowForm::Absolute => {
            by_width!(width, E => Driver::<E, LineScans<E>>::boxed(instance, objective, isa))
        }
        RowForm::Completion => {
            Box::new(NoWaitScans::new(instance, objective, config.may_tabulate_gaps))
        }
    }
}
