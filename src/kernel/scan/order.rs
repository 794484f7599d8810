//! The current sequence, and what each change does to its positions.

use std::ops::Range;

use crate::{kernel::memory::Reserved, model::Move};

const ABSENT: usize = usize::MAX;

#[derive(Clone)]
pub struct IndexedOrder {
    jobs: Reserved<usize>,
    positions: Vec<usize>,
}

/// What a change did, for a cache that stores something for each position.
///
/// A cache moves what it has for the `shifted` jobs, and writes the positions in the seams anew. So
/// every position whose job is new must lie in one or the other. Where jobs only left, a seam is empty.
///
/// | Change to `a b c d e` | Result | Seams | Shifted |
/// |---|---|---|---|
/// | Insert `x` at 1 | `a x b c d e` | `1..2` | `1..5` to 2 |
/// | Remove `b` | `a c d e` | `1..1` | `2..5` to 1 |
/// | Reinsert `b` at 3 | `a c d b e` | `1..1`, `3..4` | `2..4` to 1 |
/// | Swap `b` and `d` | `a d c b e` | `1..2`, `3..4` | none |
/// | Replace it by `a d c b e` | | `1..4` | none |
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
    /// The `shifted` jobs now follow the `seam`.
    #[inline(always)]
    fn with_one_seam(seam: Range<usize>, shifted: Range<usize>) -> Self {
        Self { shifted, shifted_to: seam.end, seams: [seam, 0..0], seam_count: 1, made: None }
    }

    /// Ascending ranges of positions. Each holds new jobs, and what follows it has new neighbours.
    #[inline(always)]
    pub fn seams(&self) -> &[Range<usize>] {
        &self.seams[..self.seam_count]
    }

    /// The positions outside which the sequence is as it was, counted from either end.
    #[inline(always)]
    pub fn changed(&self) -> Range<usize> {
        self.seams[0].start..self.seams[self.seam_count - 1].end
    }
}

impl IndexedOrder {
    pub fn new(jobs: usize) -> Self {
        Self { jobs: Reserved::new(jobs), positions: vec![ABSENT; jobs] }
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
        let (old_len, end) = (self.jobs.len(), jobs.len() - shared);
        self.jobs[start..old_len - shared].iter().for_each(|&job| self.positions[job] = ABSENT);
        let shifted = if jobs.len() == old_len { 0..0 } else { old_len - shared..old_len };
        let written = start..end + shifted.len();
        self.jobs.resize(jobs.len(), 0);
        self.jobs[written.clone()].copy_from_slice(&jobs[written.clone()]);
        self.index(written);
        Edit::with_one_seam(start..end, shifted)
    }

    /// Makes `change` with the valid target `to`.
    #[inline]
    pub fn apply(&mut self, change: Move, to: usize) -> Edit {
        let edit = match change {
            Move::Insert(job) => self.insert(job, to),
            Move::Reinsert(start) => self.move_block(start, 1, to),
            Move::Swap(pivot) => self.swap(pivot.min(to), pivot.max(to)),
            Move::Block { start, size } => self.move_block(start, size, to),
        };
        Edit { made: Some((change, to)), ..edit }
    }

    /// Takes out the job at `position`.
    #[inline]
    pub fn remove(&mut self, position: usize) -> Edit {
        let (job, len) = (self.jobs[position], self.jobs.len());
        self.move_job(position, len - 1);
        self.jobs.pop();
        self.positions[job] = ABSENT;
        Edit::with_one_seam(position..position, position + 1..len)
    }

    #[inline(always)]
    fn insert(&mut self, job: usize, to: usize) -> Edit {
        let len = self.jobs.len();
        self.jobs.push(job);
        self.move_job(len, to);
        Edit::with_one_seam(to..to + 1, to..len)
    }

    fn swap(&mut self, first: usize, second: usize) -> Edit {
        self.jobs.swap(first, second);
        let seams = [first..first + 1, second..second + 1];
        seams.iter().for_each(|seam| self.index(seam.clone()));
        Edit { shifted: 0..0, shifted_to: 0, seams, seam_count: 2, made: None }
    }

    #[inline(always)]
    fn move_block(&mut self, start: usize, size: usize, to: usize) -> Edit {
        if size == 1 {
            self.move_job(start, to);
        } else {
            let changed = start.min(to)..start.max(to) + size;
            let turn = if to < start { start - to } else { size };
            self.jobs[changed.clone()].rotate_left(turn);
            self.index(changed);
        }
        let (shifted, shifted_to, seams) = if to < start {
            (to..start, to + size, [to..to + size, start + size..start + size])
        } else {
            (start + size..to + size, start, [start..start, to..to + size])
        };
        Edit { shifted, shifted_to, seams, seam_count: 2, made: None }
    }

    /// One loop both shifts and indexes the jobs between. In a short sequence, it is the end of each
    /// loop that takes the time.
    #[inline(always)]
    fn move_job(&mut self, from: usize, to: usize) {
        let (jobs, positions) = (&mut self.jobs[..], &mut self.positions[..]);
        let (step, mut position, mut job) = (if to < from { 1 } else { -1 }, to, jobs[from]);
        for _ in 0..=from.abs_diff(to) {
            positions[job] = position;
            job = std::mem::replace(&mut jobs[position], job);
            position = position.wrapping_add_signed(step);
        }
    }

    fn index(&mut self, positions: Range<usize>) {
        positions.for_each(|position| self.positions[self.jobs[position]] = position);
    }
}
