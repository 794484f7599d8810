use std::ops::Range;

use super::{Error, Result};

/// A change to a sequence that still lacks its target position.
///
/// The target is where the job, or the block's first job, stands afterwards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Move {
    /// Adds this job, which is not in the sequence. Targets: `0..=len`.
    Insert(usize),
    /// Takes out the job at this position and puts it back. Targets: `0..len`.
    Reinsert(usize),
    /// Exchanges the job at this position with the one at the target. Targets: `0..len`.
    Swap(usize),
    /// Takes out consecutive jobs and puts them back in order. Targets: `0..=len - size`.
    Block {
        /// The position of the block's first job.
        start: usize,
        /// The number of jobs in the block, at least 1.
        size: usize,
    },
}

impl Move {
    /// The number of targets in a sequence of `len` jobs, if the move's positions are in it.
    #[inline]
    pub(crate) fn targets(self, len: usize) -> Result<usize> {
        let (start, size) = match self {
            Self::Insert(_) => return Ok(len + 1),
            Self::Reinsert(position) | Self::Swap(position) => (position, 1),
            Self::Block { start, size } => (start, size),
        };
        if size == 0 {
            return Err(Error::invalid("block", "it must hold at least one job"));
        }
        match start.saturating_add(size - 1) {
            last if last < len => Ok(len - size + 1),
            last => Err(Error::OutOfRange { what: "position", index: last, limit: len }),
        }
    }

    /// The target that leaves the sequence as it is. The kernels take it that a move changes nothing
    /// before both this position and its target.
    #[inline]
    pub(crate) fn home(self) -> Option<usize> {
        match self {
            Self::Insert(_) => None,
            Self::Reinsert(start) | Self::Swap(start) | Self::Block { start, .. } => Some(start),
        }
    }
}

/// Which of several equally good targets wins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Tie {
    /// The lowest position.
    #[default]
    Earliest,
    /// The highest position.
    Latest,
}

/// Where to look for the best target of a [`Move`], and what counts as good enough.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Scan {
    pub(crate) cutoff: Option<i64>,
    pub(crate) range: Option<Range<usize>>,
    pub(crate) tie: Tie,
}

impl Scan {
    /// Every target, at any cost, with ties to the earliest.
    #[inline]
    pub fn all() -> Self {
        Self::default()
    }

    /// Every target that costs strictly less than `cutoff`. A tight cutoff makes a scan faster.
    #[inline]
    pub fn below(cutoff: i64) -> Self {
        Self { cutoff: Some(cutoff), ..Self::default() }
    }

    /// Keeps to the targets in `range`, which may be empty but may not end past the last target.
    #[inline]
    pub fn within(self, range: Range<usize>) -> Self {
        Self { range: Some(range), ..self }
    }

    /// Sets the tie-break.
    #[inline]
    pub fn ties(self, tie: Tie) -> Self {
        Self { tie, ..self }
    }

    /// The range to scan among `targets` targets.
    #[inline]
    pub(crate) fn span(&self, targets: usize) -> Result<Range<usize>> {
        match self.range.clone() {
            None => Ok(0..targets),
            Some(range) if range.start > range.end => {
                Err(Error::invalid("range", "it starts after its end"))
            }
            Some(range) if range.end > targets => {
                Err(Error::OutOfRange { what: "position", index: range.end - 1, limit: targets })
            }
            Some(range) => Ok(range),
        }
    }
}

/// A target position and the cost of the sequence after moving there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Candidate {
    /// The target.
    pub position: usize,
    /// The objective value of the whole sequence after the move.
    pub cost: i64,
}
