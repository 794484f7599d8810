//! Choosing the backend and the width of a lane.

use super::{Backend, Isa};
use crate::model::Result;

/// The bits in a lane. Halving them doubles the candidates in a vector.
///
/// The limits below are those of [`Method::Blocking`](crate::kernel::Method::Blocking). In the other
/// methods a lane holds a whole schedule's length, and the wavefront widens its lanes when the makespan
/// outgrows them. The scalar backend always computes in 64 bits.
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
    pub(in crate::kernel) min_width: Width,
    /// Whether an evaluator on a no-wait line may take memory that is quadratic in the jobs.
    pub(in crate::kernel) may_tabulate_gaps: bool,
    /// Whether it may begin in 16 bits, and take the memory for 32 only once a makespan needs them.
    pub(in crate::kernel) may_widen_later: bool,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            backend: Backend::best(),
            min_width: Width::I16,
            may_tabulate_gaps: true,
            may_widen_later: true,
        }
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

    /// The backend, if this processor has it.
    pub(in crate::kernel) fn isa(self) -> Result<Isa> {
        self.backend.isa()
    }
}

/// Evaluates `$body` with `$element` as the integer of a width. The `narrow` form is for kernels
/// that are not compiled for 64 bits, and gives `None` there.
macro_rules! by_width {
    (narrow $width:expr, $element:ident => $body:expr) => {
        by_width!($width, $element => Some($body), or for 64 bits None)
    };
    ($width:expr, $element:ident => $body:expr) => {
        by_width!($width, $element => $body, or for 64 bits { type $element = i64; $body })
    };
    ($width:expr, $element:ident => $body:expr, or for 64 bits $widest:expr) => {
        match $width {
            $crate::kernel::Width::I16 => {
                type $element = i16;
                $body
            }
            $crate::kernel::Width::I32 => {
                type $element = i32;
                $body
            }
            $crate::kernel::Width::I64 => $widest,
        }
    };
}
