//! What kind of line an instance is, by which the kernels and the solvers choose their methods.

use super::{Buffers, line::Line};

/// Where jobs can wait. A buffer that can never fill counts as unlimited.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineKind {
    /// No buffer has a place. A single machine is such a line too.
    Blocking,
    /// Every buffer can fill, and some have places.
    FiniteBuffers,
    /// No buffer can fill.
    Unlimited,
    /// Some can, and some cannot.
    Mixed,
    NoWait,
}

impl LineKind {
    pub(super) fn of(line: &Line) -> Self {
        let before_last = &line.stages[..line.stages.len() - 1];
        let blocking = before_last.iter().filter(|stage| stage.blocks).count();
        let has_places = before_last.iter().any(|stage| stage.machine.is_none());
        if line.buffers == Buffers::NoWait {
            Self::NoWait
        } else if blocking == before_last.len() {
            if has_places { Self::FiniteBuffers } else { Self::Blocking }
        } else if blocking == 0 {
            Self::Unlimited
        } else {
            Self::Mixed
        }
    }

    /// Whether every stage but the last blocks, or else none. `None` if neither is so.
    #[inline]
    pub fn stages_block(self) -> Option<bool> {
        match self {
            Self::Blocking | Self::FiniteBuffers => Some(true),
            Self::Unlimited => Some(false),
            Self::Mixed | Self::NoWait => None,
        }
    }
}
