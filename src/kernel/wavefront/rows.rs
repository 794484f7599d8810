//! The rows of the whole sequence, as heads from the front and tails from the back.
//!
//! They are computed only as far from the ends as a pass asks for, and hold until the jobs there change.

use std::ops::Range;

use super::{
    depth::{Pass, by_depth},
    general::General,
    sequence::Sequence,
    shape::{Recurrence, duration_at},
    step::{Line, Plain, Row},
    table::WavefrontTable,
};
use crate::kernel::simd::{Aligned, Element, PairKernel, TilePair};

#[derive(Clone)]
pub struct WholeRows {
    /// A row for each step. That of step 0 is all zeros.
    pub pairs: Aligned,
    /// The last step whose row is right.
    known: usize,
}

impl WholeRows {
    pub fn new(table: &WavefrontTable, jobs: usize) -> Self {
        let mut pairs = Aligned::default();
        table.shape.make_room(&mut pairs, (jobs + table.groups) * table.depth);
        Self { pairs, known: 0 }
    }

    /// Notes that only so many jobs at each end are as they were.
    #[inline(always)]
    pub fn keep(&mut self, table: &WavefrontTable, jobs: usize) {
        self.known = self.known.min(table.steps_within(jobs));
    }

    #[inline(always)]
    pub fn extend_to(
        &mut self,
        step: usize,
        table: &WavefrontTable,
        sequence: &mut Sequence,
        scratch: &mut Aligned,
    ) {
        if self.known < step {
            let (steps, rows) = (self.known + 1..step + 1, &mut self.pairs);
            table.shape.run_for_one_job(Extend { table, sequence, steps, rows, scratch });
            self.known = step;
        }
    }

    /// When the jobs leave the line whose heads come to the last group at `steps`.
    #[inline(always)]
    pub fn completions(
        &self,
        table: &WavefrontTable,
        steps: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = i64> {
        let (cells, width, pair) =
            (self.pairs.view(), table.shape.width, 2 * table.shape.tile_lanes());
        let (row, lane) = (table.depth * pair, (table.depth - 1) * pair + table.groups - 1);
        steps.map(move |step| duration_at(cells, width, step * row + lane))
    }
}

struct Extend<'a> {
    table: &'a WavefrontTable,
    sequence: &'a mut Sequence,
    steps: Range<usize>,
    rows: &'a mut Aligned,
    scratch: &'a mut Aligned,
}

symbol!();

impl PairKernel for Extend<'_> {
    type Symbol = OwnSymbol;

    #[inline(always)]
    fn run<E: Element, P: TilePair<E>, Single>(self) {
        let Self { table, sequence, steps, rows, scratch } = self;
        // The last step reads the next one's setups.
        let whole = sequence.diagonals::<E, P>(table, steps.end + 1);
        let pass = Inwards { times: whole.times, steps, rows: rows.view_mut() };
        let memory = &mut scratch.view_mut()[..table.depth];
        match table.form {
            Recurrence::Unlimited => by_depth(Plain::<false>, memory, pass),
            Recurrence::Blocking => by_depth(Plain::<true>, memory, pass),
            Recurrence::General if const { P::PARTS == 1 } => {
                by_depth(General::new(table, whole), memory, pass)
            }
            Recurrence::General => unreachable!("it has the narrowest pairs"),
        }
    }
}

struct Inwards<'a, P> {
    times: &'a [P],
    steps: Range<usize>,
    rows: &'a mut [P],
}

impl<E: Element, P: TilePair<E>> Pass<E, P> for Inwards<'_, P> {
    #[inline(always)]
    fn run(self, line: impl Line<E, P>, entries: &mut [P]) {
        let Self { times, steps, rows } = self;
        let depth = entries.len();
        entries.copy_from_slice(&rows[(steps.start - 1) * depth..][..depth]);
        let mut row = Row::<E, P, false>::new(entries);
        for step in steps {
            let (times, kept) =
                (&times[step * depth..][..depth], &mut rows[step * depth..][..depth]);
            row.advance(
                line.inwards(depth, step),
                |stage| times[stage],
                None,
                |stage, entry| kept[stage] = entry,
            );
        }
    }
}
