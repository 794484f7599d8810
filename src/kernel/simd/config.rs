//! Choosing the backend and the width of a lane.

use super::{Backend, Isa};
use crate::model::Result;

/// The bits in a lane. Halving them doubles the candidates in a vector.
///
/// The limits below are an evaluator's on a blocking line. On other lines a lane holds a whole
/// schedule's length. The scalar backend computes in 64 bits at any width.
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

    /// The backend, if this processor has it.
    pub(in crate::kernel) fn isa(self) -> Result<Isa> {
        self.backend.isa()
    }

    /// The width in use for an instance that `needs` one.
    pub(in crate::kernel) fn width(self, needs: Width) -> Width {
        needs.max(self.min_width)
    }

    /// The width that such an instance is stored at.
    pub(in crate::kernel) fn storage(self, needs: Width) -> Width {
        if self.backend == Backend::Scalar { Width::I64 } else { self.width(needs) }
    }
}

/// One value, at whichever width the instance needs.
#[derive(Clone)]
pub enum ByWidth<A, B, C> {
    I16(A),
    I32(B),
    I64(C),
}

/// Names, builds or opens a [`ByWidth`].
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
