//! Choosing the backend, and the narrowest integers that are provably wide enough.

use super::{
    backend::Backend,
    lanes::{Element, Int},
    table::padded_machines,
};
use crate::model::Instance;

/// The bits in a lane. Halving them doubles the candidates in a vector.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Width {
    /// For instances whose longest time, times `2 * machines + 6`, fits 16 bits.
    I16,
    /// For those where that product fits 32 bits.
    I32,
    /// For all others.
    I64,
}

impl Width {
    /// Every width, narrowest first.
    pub const ALL: &[Self] = &[Self::I16, Self::I32, Self::I64];

    /// The number of bits.
    pub fn bits(self) -> u32 {
        match self {
            Self::I16 => 16,
            Self::I32 => 32,
            Self::I64 => 64,
        }
    }
}

/// Forces a backend or a least width. The default takes the fastest exact choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Config {
    pub(crate) backend: Backend,
    min_width: Width,
}

impl Default for Config {
    fn default() -> Self {
        Self { backend: Backend::best(), min_width: Width::I16 }
    }
}

impl Config {
    /// The widest backend and the narrowest safe width.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses `backend`. Building a kernel fails if the processor lacks it.
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend, ..self }
    }

    /// Uses lanes of at least this width.
    pub fn min_width(self, min_width: Width) -> Self {
        Self { min_width, ..self }
    }

    pub(super) fn width(self, instance: &Instance) -> Width {
        let needed = if fits::<i16>(instance) {
            Width::I16
        } else if fits::<i32>(instance) {
            Width::I32
        } else {
            Width::I64
        };
        needed.max(self.min_width)
    }
}

/// With p the longest time, a row spans at most m·p and four more jobs end within (m + 3)·p.
/// The kernels add or subtract two such values at most.
fn fits<E: Element>(instance: &Instance) -> bool {
    let reach = (2 * padded_machines(instance) as i128 + 6) * i128::from(instance.longest_time());
    reach <= i128::from(E::MAX) && longest_block::<E>(instance) >= 8.min(instance.jobs())
}

/// The longest block whose insertion changes a cost by less than the wide lanes can hold.
pub fn longest_block<E: Element>(instance: &Instance) -> usize {
    if E::Wide::MAX == i64::MAX {
        return usize::MAX;
    }
    // A block of b jobs delays each later job by at most (m + b)·p, and a swap by (2m + 2)·p.
    let all_jobs = instance.jobs() as i128 * i128::from(instance.longest_time());
    let spare = i128::from(E::Wide::MAX - 1) - all_jobs * (2 * instance.machines() as i128 + 2);
    (spare.max(0) / (all_jobs + i128::from(instance.horizon())).max(1)) as usize
}

/// One value, at whichever width the instance needs.
#[derive(Clone)]
pub enum ByWidth<A, B, C> {
    I16(A),
    I32(B),
    I64(C),
}

impl<A, B, C> ByWidth<A, B, C> {
    pub fn width(&self) -> Width {
        match self {
            Self::I16(_) => Width::I16,
            Self::I32(_) => Width::I32,
            Self::I64(_) => Width::I64,
        }
    }
}

macro_rules! by_width {
    ($generic:ident) => {
        ByWidth<$generic<i16>, $generic<i32>, $generic<i64>>
    };
    (new $width:expr => $value:expr) => {
        match $width {
            Width::I16 => ByWidth::I16($value),
            Width::I32 => ByWidth::I32($value),
            Width::I64 => ByWidth::I64($value),
        }
    };
    ($holder:expr, $inner:ident => $body:expr) => {
        match $holder {
            ByWidth::I16($inner) => $body,
            ByWidth::I32($inner) => $body,
            ByWidth::I64($inner) => $body,
        }
    };
}

/// An objective as a compile-time constant.
pub type Goal = u8;
pub const FLOWTIME: Goal = 0;
pub const TARDINESS: Goal = 1;
pub const MAKESPAN: Goal = 2;

/// Evaluates `$body` with the constant `$goal` set for the objective.
macro_rules! by_goal {
    ($objective:expr, $goal:ident => $body:expr) => {
        match $objective {
            Objective::Flowtime | Objective::WeightedFlowtime => {
                const $goal: Goal = FLOWTIME;
                $body
            }
            Objective::Tardiness | Objective::WeightedTardiness => {
                const $goal: Goal = TARDINESS;
                $body
            }
            Objective::Makespan => {
                const $goal: Goal = MAKESPAN;
                $body
            }
        }
    };
}
