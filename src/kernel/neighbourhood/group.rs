//! Sorting moves into groups that fill one vector.

use std::ops::Range;

use super::side::Side;
use crate::{
    kernel::simd::Element,
    model::{Move, Scan},
};

/// One insertion. The order of the fields is the order of sorting.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct ListedMove {
    /// How many jobs it takes out of the sequence: none for a job from outside.
    size: usize,
    /// The position of the first of those, or the job from outside.
    start: usize,
    /// Its place among the moves asked for.
    pub index: usize,
}

impl ListedMove {
    /// Lists the insertions among `changes`, sorted.
    pub fn list(changes: &[Move], longest_block: usize, members: &mut Vec<Self>) {
        members.clear();
        for (index, &change) in changes.iter().enumerate() {
            let (size, start) = match change {
                Move::Insert(job) => (0, job),
                Move::Reinsert(start) => (1, start),
                Move::Block { start, size } => (size, start),
                Move::Swap(_) => continue,
            };
            if size.max(1) <= longest_block {
                members.push(Self { size, start, index });
            }
        }
        members.sort_unstable();
    }
}

/// Moves of one size, one for each lane, by rising position.
pub struct MoveGroup<'a> {
    pub members: &'a [ListedMove],
    pub order: &'a [usize],
    pub scan: &'a Scan,
    /// How many jobs each takes out.
    pub size: usize,
    pub targets: Range<usize>,
}

impl<'a> MoveGroup<'a> {
    pub fn split(
        members: &'a [ListedMove],
        lanes: usize,
        order: &'a [usize],
        scan: &'a Scan,
    ) -> impl Iterator<Item = Self> {
        let mut rest = members;
        std::iter::from_fn(move || {
            let size = rest.first()?.size;
            let count = rest[..rest.len().min(lanes)].partition_point(|member| member.size == size);
            let targets = scan.range.clone().unwrap_or(0..order.len() - size + 1);
            Some(Self { members: rest.split_off(..count)?, order, scan, size, targets })
        })
    }

    /// How many jobs each inserts.
    #[inline(always)]
    pub fn inserted(&self) -> usize {
        self.size.max(1)
    }

    /// Lanes past the last member repeat it.
    #[inline(always)]
    fn member(&self, lane: usize) -> ListedMove {
        self.members[lane.min(self.members.len() - 1)]
    }

    /// The positions that a lane takes out.
    #[inline(always)]
    pub fn hole(&self, lane: usize) -> Range<usize> {
        let start = if self.size == 0 { 0 } else { self.member(lane).start };
        start..start + self.size
    }

    /// [`Self::hole`] as `side` counts positions.
    #[inline(always)]
    pub fn hole_from<E: Element>(&self, side: &Side<E>, lane: usize) -> Range<usize> {
        let (hole, len) = (self.hole(lane), self.order.len());
        if side.is_mirrored { len - hole.end..len - hole.start } else { hole }
    }

    /// The job at `offset` among those that a lane inserts.
    #[inline(always)]
    pub fn job(&self, lane: usize, offset: usize) -> usize {
        let start = self.member(lane).start;
        if self.size == 0 { start } else { self.order[start + offset] }
    }

    /// The positions that the walks in both directions pass.
    pub fn positions(&self) -> usize {
        let (first, last) = (self.hole(0).start, self.hole(self.members.len()).start);
        self.targets.end.saturating_sub(first) + last.saturating_sub(self.targets.start)
    }
}
