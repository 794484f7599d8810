//! Which method prices an evaluator's moves.

use super::{method::Method, width};
use crate::{
    kernel::{
        simd::{Config, Isa, Width},
        wavefront,
    },
    model::{Instance, LineKind, Objective, Result},
};

/// Where every stage blocks, a change to the sequence dies out. So with more jobs than this for each
/// stage, cached rows of 16 bits beat a wavefront of 32: 1.2 times at 2,500×20.
const MOST_JOBS_PER_STAGE: usize = 32;
/// With more stages times jobs than this, the rows of a line with long buffers take too much memory.
const MOST_CELLS_IN_LANES: usize = 1 << 21;

#[derive(Clone)]
pub enum MovePlan {
    Rows(RowMethod),
    /// The wavefront prices insertions and short blocks. It leaves to `others` the other moves, and any
    /// makespan that is too long for its lanes.
    Wavefront {
        width: Width,
        others: Box<MovePlan>,
    },
    /// `relaxed` is for `relaxed_line`, on which the long buffers are unlimited. Without a method for
    /// the `real` line, each target there gets a timetable.
    LongBuffers {
        relaxed_line: Instance,
        relaxed: Box<MovePlan>,
        real: Option<RowMethod>,
    },
}

/// A method that prices every move by itself, from a cached row for each position.
#[derive(Clone, Copy)]
pub enum RowMethod {
    Blocking(Width),
    Line(Width),
    NoWait,
}

impl MovePlan {
    pub fn choose(instance: &Instance, objective: Objective, config: Config) -> Result<Self> {
        let rows = RowMethod::choose(instance, objective, config);
        if let Some(relaxed_line) = instance.without_long_buffers()? {
            let relaxed = Box::new(Self::choose(&relaxed_line, objective, config)?);
            let real = long_buffers_fit_lanes(instance).then_some(rows);
            return Ok(Self::LongBuffers { relaxed_line, relaxed, real });
        }
        let mut plan = Self::Rows(rows);
        if objective == Objective::Makespan
            && let Some(safe) = wavefront_width(instance, config)
            && (safe == Width::I16 || !rows.beats_wide_wavefront(instance))
        {
            plan = Self::Wavefront { width: safe, others: Box::new(plan) };
            if safe == Width::I32 && width::may_try_16_bits(instance, config) {
                plan = Self::Wavefront { width: Width::I16, others: Box::new(plan) };
            }
        }
        Ok(plan)
    }

    pub fn method(&self) -> Method {
        match self {
            Self::Rows(RowMethod::Blocking(_)) => Method::Blocking,
            Self::Rows(RowMethod::Line(_)) => Method::Line,
            Self::Rows(RowMethod::NoWait) => Method::NoWait,
            Self::Wavefront { .. } => Method::Wavefront,
            Self::LongBuffers { .. } => Method::LongBuffers,
        }
    }

    /// That of the lanes which price the insertions of one job, in a sequence of this `cost`.
    pub fn width(&self, cost: i64) -> Width {
        match self {
            Self::Rows(rows) => rows.width(),
            Self::Wavefront { width, others } if cost >= wavefront::ceiling(*width) => {
                others.width(cost)
            }
            Self::Wavefront { width, .. } => *width,
            Self::LongBuffers { relaxed, .. } => relaxed.width(cost),
        }
    }

    /// How many of those lanes there are.
    pub fn lanes(&self, instance: &Instance, isa: Isa, cost: i64) -> usize {
        match self {
            Self::Rows(RowMethod::NoWait) => 1,
            Self::Rows(rows) => by_width!(rows.width(), E => isa.lanes::<E>()),
            Self::Wavefront { .. } => {
                2 * wavefront::pair_shape(instance, self.width(cost), isa).tile_lanes()
            }
            Self::LongBuffers { relaxed_line, relaxed, .. } => {
                relaxed.lanes(relaxed_line, isa, cost)
            }
        }
    }

    /// How many low tiles the wavefront has for a list of reinsertions, or 0.
    pub fn tiles_each_way(&self, instance: &Instance, isa: Isa, cost: i64) -> usize {
        match self {
            Self::Wavefront { .. } => wavefront::tiles_each_way(
                instance,
                wavefront::pair_shape(instance, self.width(cost), isa),
            ),
            _ => 0,
        }
    }

    /// Whether a change dies out on this line, in the rows that it keeps.
    pub fn converges(&self) -> bool {
        match self {
            Self::Wavefront { others, .. } => others.converges(),
            _ => matches!(self, Self::Rows(RowMethod::Blocking(_))),
        }
    }
}

impl RowMethod {
    pub fn choose(instance: &Instance, objective: Objective, config: Config) -> Self {
        match instance.kind() {
            LineKind::NoWait => Self::NoWait,
            LineKind::Blocking | LineKind::FiniteBuffers if instance.is_plain() => {
                Self::Blocking(width::for_relative_times(instance, objective, config))
            }
            LineKind::Blocking
            | LineKind::FiniteBuffers
            | LineKind::Unlimited
            | LineKind::Mixed => Self::Line(width::for_absolute_times(instance, objective, config)),
        }
    }

    pub fn width(self) -> Width {
        match self {
            Self::Blocking(width) | Self::Line(width) => width,
            Self::NoWait => Width::I64,
        }
    }

    fn beats_wide_wavefront(self, instance: &Instance) -> bool {
        matches!(self, Self::Blocking(Width::I16))
            && instance.jobs() > MOST_JOBS_PER_STAGE * instance.stages().len()
    }
}

pub fn long_buffers_fit_lanes(instance: &Instance) -> bool {
    instance.stages().len() * instance.jobs() <= MOST_CELLS_IN_LANES
}

/// The width that the wavefront would have on this line, or `None` if it cannot run there.
pub fn wavefront_width(instance: &Instance, config: Config) -> Option<Width> {
    // Its rows of setups are numbered in 32 bits. Release dates need a makespan that no further job
    // can lower, which setups do not promise.
    let suits_setups = instance.setup_table().is_none_or(|setups| {
        let most = if setups.depend_on_before() { u16::MAX.into() } else { i32::MAX as usize };
        instance.release_dates().is_none() && setups.family_count < most
    });
    let width = width::for_wavefront(instance, config);
    (instance.kind() != LineKind::NoWait && suits_setups && width < Width::I64).then_some(width)
}
