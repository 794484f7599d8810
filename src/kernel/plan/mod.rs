//! The choice of a kernel and a width.

pub mod footprint;
mod width;

use width::relative_width;
pub use width::{
    absolute_width, longest_absolute_block, longest_relative_block, narrowest_width, runs_of_stages,
};

use super::{
    blocking::BlockingScans,
    line::LineScans,
    long_buffers::LongBufferScans,
    no_wait::NoWaitScans,
    scan::{Driver, OnDemand, Scans},
    simd::{Config, Isa, Width},
    wavefront::{MakespanScans, Wavefront},
};
use crate::model::{Instance, LineKind, Objective, Result};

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
pub fn wavefront_width(instance: &Instance, objective: Objective, config: Config) -> Option<Width> {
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
pub fn for_stages(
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
