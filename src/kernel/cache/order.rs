//! The current sequence, and what each change does to its positions.

use std::ops::Range;

use crate::model::Move;

const ABSENT: usize = usize::MAX;

#[derive(Clone)]
pub struct IndexedOrder {
    jobs: Vec<usize>,
    positions: Vec<usize>,
}

/// What a change did, for a cache that stores something for each position.
pub struct Edit {
    /// The jobs that were at these positions now begin at `shifted_to`.
    pub shifted: Range<usize>,
    pub shifted_to: usize,
    /// The move and its target, if it was one.
    pub made: Option<(Move, usize)>,
    seams: [Range<usize>; 2],
    seam_count: usize,
}

impl Edit {
    /// Ascending ranges of positions. Each holds new jobs, and what follows it has new neighbours.
    pub fn seams(&self) -> &[Range<usize>] {
        &self.seams[..self.seam_count]
    }

    /// The positions outside which the sequence is as it was, counted from either end.
    pub fn changed(&self) -> Range<usize> {
        self.seams[0].start..self.seams[self.seam_count - 1].end
    }
}

impl IndexedOrder {
    pub fn new(jobs: usize) -> Self {
        Self { jobs: Vec::with_capacity(jobs), positions: vec![ABSENT; jobs] }
    }

    #[inline(always)]
    pub fn jobs(&self) -> &[usize] {
        &self.jobs
    }

    #[inline(always)]
    pub fn position(&self, job: usize) -> Option<usize> {
        self.positions.get(job).copied().filter(|&position| position != ABSENT)
    }

    /// Replaces the sequence. What the two share at either end does not count as changed.
    pub fn replace(&mut self, jobs: &[usize]) -> Edit {
        let start = self.jobs.iter().zip(jobs).take_while(|(old, new)| old == new).count();
        let ends = self.jobs[start..].iter().rev().zip(jobs[start..].iter().rev());
        let shared = ends.take_while(|(old, new)| old == new).count();
        self.splice(start..self.jobs.len() - shared, &jobs[start..jobs.len() - shared])
    }

    /// Makes `change` with the valid target `to`.
    pub fn apply(&mut self, change: Move, to: usize) -> Edit {
        let edit = match change {
            Move::Insert(job) => self.splice(to..to, &[job]),
            Move::Reinsert(start) => self.move_block(start, 1, to),
            Move::Swap(pivot) => self.swap(pivot.min(to), pivot.max(to)),
            Move::Block { start, size } => self.move_block(start, size, to),
        };
        Edit { made: Some((change, to)), ..edit }
    }

    /// Puts `jobs` in the place of those at `positions`.
    pub fn splice(&mut self, positions: Range<usize>, jobs: &[usize]) -> Edit {
        let (old_len, end) = (self.jobs.len(), positions.start + jobs.len());
        let len = old_len - positions.len() + jobs.len();
        self.jobs[positions.clone()].iter().for_each(|&job| self.positions[job] = ABSENT);
        let shifted = if len == old_len { 0..0 } else { positions.end..old_len };
        self.jobs.resize(len.max(old_len), 0);
        self.jobs.copy_within(shifted.clone(), end);
        self.jobs.truncate(len);
        self.jobs[positions.start..end].copy_from_slice(jobs);
        self.index(positions.start..end + shifted.len());
        Edit {
            shifted,
            shifted_to: end,
            seams: [positions.start..end, 0..0],
            seam_count: 1,
            made: None,
        }
    }

    fn swap(&mut self, first: usize, second: usize) -> Edit {
        self.jobs.swap(first, second);
        let seams = [first..first + 1, second..second + 1];
        seams.iter().for_each(|seam| self.index(seam.clone()));
        Edit { shifted: 0..0, shifted_to: 0, seams, seam_count: 2, made: None }
    }

    fn move_block(&mut self, start: usize, size: usize, to: usize) -> Edit {
        let (shifted, shifted_to, seams) = if to < start {
            self.jobs[to..start + size].rotate_right(size);
            (to..start, to + size, [to..to + size, start + size..start + size])
        } else {
            self.jobs[start..to + size].rotate_left(size);
            (start + size..to + size, start, [start..start, to..to + size])
        };
        self.index(start.min(to)..start.max(to) + size);
        Edit { shifted, shifted_to, seams, seam_count: 2, made: None }
    }

    fn index(&mut self, positions: Range<usize>) {
        positions.for_each(|position| self.positions[self.jobs[position]] = position);
    }
}
