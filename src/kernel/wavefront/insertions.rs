//! The makespan with a job at each target, by Taillard's acceleration.
//!
//! ```text
//! inwards:   from both ends to the middle, heads in the low tile and tails in the high one;
//!            keep every row
//! outwards:  swap the tiles and go on to the ends, against the rows that were kept;
//!            at each step also take the job through each group, and carry its longest path along
//! ```
//!
//! A target's makespan leaves the last group as many steps after it entered the first as there are
//! groups. So the two directions overlap by that many steps in the middle.
//!
//! Between an end and the job, the rows are those of the whole sequence, which are known. So a tile
//! that only wants the targets there can begin with the way outwards, as in `several.rs`.

use std::ops::Range;

use bytemuck::cast_slice;

use super::{
    blocks::add_other_jobs,
    depth::{Pass, by_depth},
    general::{General, SetupLists},
    request::Request,
    sequence::{Removal, Sequence},
    shape::{Recurrence, ceiling},
    step::{Inserted, Line, Plain, Row},
    table::WavefrontTable,
};
use crate::kernel::simd::{Aligned, Element, MOST_TILES, PairKernel, TilePair};

pub struct Insertions<'a> {
    pub table: &'a WavefrontTable,
    pub sequence: &'a mut Sequence,
    pub request: &'a Request<'a>,
    pub whole_rows: &'a Aligned,
    pub setup_lists: &'a mut SetupLists,
    pub scratch: &'a mut Aligned,
    pub results: &'a mut Aligned,
}

/// For a row and the job's own times in each tile, and the lists of rows and of any setups.
pub fn scratch_pairs(table: &WavefrontTable, others: usize) -> usize {
    let lists = if table.has_setups { 4 } else { 1 };
    2 * MOST_TILES * table.depth + lists * table.pairs_in_list(others)
}

symbol!();

impl PairKernel for Insertions<'_> {
    type Symbol = OwnSymbol;

    #[inline(always)]
    fn run<E: Element, P: TilePair<E>, Single: TilePair<E>>(self) {
        let Self { table, sequence, request, whole_rows, setup_lists, scratch, results } = self;
        let removal = Removal::<E, P>::new::<Single>(table, request);
        let (memory, lists) = scratch.view_mut::<P>().split_at_mut(2 * table.depth);
        let (memory, own_times) = memory.split_at_mut(table.depth);
        for (stage, time) in own_times.iter_mut().enumerate() {
            *time = P::by_job(
                #[inline(always)]
                |number| {
                    table.both_ways(
                        table.times.cells(),
                        request.tiles[number].map(|it| it.job),
                        stage,
                    )
                },
            );
        }
        let kept = if request.meets_in_middle { table.pairs_in_list(request.others) } else { 0 };
        let (kept, lists) = lists.split_at_mut(kept);
        let whole = sequence
            .diagonals::<E, Single>(table, request.reach + table.groups + 2 * request.size());
        let results = results.view_mut();
        let (times, whole_rows) = (whole.times, whole_rows.view());
        let pass =
            BothWays { table, request, own_times, times, whole_rows, removal, kept, results };
        match table.form {
            Recurrence::Unlimited => by_depth(Plain::<false>, memory, pass),
            Recurrence::Blocking => by_depth(Plain::<true>, memory, pass),
            Recurrence::General if const { P::JOBS == 1 && P::PARTS == 1 } => {
                let line = General::inserting(table, whole, request, removal, setup_lists, lists);
                by_depth(line, memory, pass);
            }
            Recurrence::General => unreachable!("it has the narrowest pairs"),
        }
    }
}

struct BothWays<'a, E, P, Single> {
    table: &'a WavefrontTable,
    request: &'a Request<'a>,
    own_times: &'a [P],
    /// The diagonals and the rows of the whole sequence.
    times: &'a [Single],
    whole_rows: &'a [Single],
    removal: Removal<E, P>,
    /// For the rows of the way inwards.
    kept: &'a mut [P],
    results: &'a mut [P],
}

/// What the way outwards carries from step to step.
struct Outwards<'a, E, P> {
    row: Row<'a, E, P, true>,
    inserted: Inserted<P>,
    least: P,
}

impl<E: Element, P: TilePair<E>, Single: TilePair<E>> Pass<E, P> for BothWays<'_, E, P, Single> {
    #[inline(always)]
    fn run(mut self, line: impl Line<E, P>, entries: &mut [P]) {
        let Request { meets_in_middle, reach, shared, .. } = *self.request;
        let steps = reach + self.table.groups;
        if const { P::JOBS == 1 } && meets_in_middle {
            self.inwards(line, entries, shared + 1..steps + self.request.size() - 1);
        }
        self.own_times = &self.own_times[..entries.len()];
        let mut outwards = self.turn(entries);
        self.outwards::<true>(line, &mut outwards, shared..steps);
        self.outwards::<false>(line, &mut outwards, 0..shared);
        self.results[reach + 1] = outwards.least;
        line.finish(outwards.row.left(), &mut self.results[..steps]);
    }
}

impl<'a, E: Element, P: TilePair<E>, Single: TilePair<E>> BothWays<'a, E, P, Single> {
    /// The diagonals of `steps`, for the lanes that have not come to their job and for those that have.
    #[inline(always)]
    fn diagonals(&self, steps: &Range<usize>, depth: usize) -> (&'a [Single], &'a [Single]) {
        let (times, len) = (&self.times[steps.start * depth..], steps.len() * depth);
        (&times[..len], &times[self.request.size() * depth..][..len])
    }

    #[inline(always)]
    fn inwards(&mut self, line: impl Line<E, P>, entries: &mut [P], steps: Range<usize>) {
        let (depth, shared) = (entries.len(), steps.start - 1);
        for (stage, entry) in entries.iter_mut().enumerate() {
            *entry = P::spread(&self.whole_rows[shared * depth + stage]);
            self.kept[shared * depth + stage] = *entry;
        }
        let mut row = Row::<E, P, false>::new(entries);
        let mut removal = self.removal.after(shared as i64);
        let (own, later) = self.diagonals(&steps, depth);
        let kept = &mut self.kept[steps.start * depth..][..own.len()];
        for index in 0..steps.len() {
            let (step, at) = (steps.start + index, index * depth);
            let (own, later, kept) =
                (&own[at..][..depth], &later[at..][..depth], &mut kept[at..][..depth]);
            removal = removal.after(1);
            row.advance(
                line.inwards(depth, step),
                #[inline(always)]
                |stage| removal.pick(P::spread(&later[stage]), P::spread(&own[stage])),
                None,
                #[inline(always)]
                |stage, departure| kept[stage] = departure,
            );
        }
    }

    /// Begins the way outwards.
    #[inline(always)]
    fn turn<'b>(&mut self, entries: &'b mut [P]) -> Outwards<'b, E, P> {
        let Request { meets_in_middle, block, others, reach, .. } = *self.request;
        let (table, depth) = (self.table, entries.len());
        // In every lane, this row and the first opposite one have all the other jobs between them.
        let rows: &[Single] = if meets_in_middle { cast_slice(self.kept) } else { self.whole_rows };
        let first = &rows[(others - reach) * depth..][..depth];
        for stage in 0..depth {
            entries[stage] = P::spread(&first[depth - 1 - stage]).swap_tiles();
        }
        if const { P::JOBS == 1 } && !block.is_empty() {
            add_other_jobs(
                table,
                block,
                &mut self.kept[..(reach + table.groups + block.len()) * depth],
            );
        }
        // The first few steps give no whole target, and so pass on the ceiling.
        let (zero, ceiling) = (P::zeroed(), P::all(E::wrap(ceiling(E::WIDTH))));
        let longest = zero.if_less(P::spread(&table.lags::<Single>().0), ceiling, zero);
        Outwards {
            row: Row::new(entries),
            inserted: Inserted { end: zero, longest },
            least: ceiling,
        }
    }

    /// Takes `steps` from the last to the first. If `REMOVES`, some lane may be past its job at them.
    #[inline(always)]
    fn outwards<const REMOVES: bool>(
        &mut self,
        line: impl Line<E, P>,
        state: &mut Outwards<E, P>,
        steps: Range<usize>,
    ) {
        let (depth, meets_in_middle) = (self.own_times.len(), self.request.meets_in_middle);
        let rows: &[Single] =
            if REMOVES && meets_in_middle { cast_slice(self.kept) } else { self.whole_rows };
        let (own, later) = self.diagonals(&steps, depth);
        let opposite = &rows[steps.start * depth..][..own.len()];
        // The job's own place is no target. Past it, the whole sequence's rows give wrong costs.
        let steps_without_target = if meets_in_middle { 1 } else { E::MAX };
        let ceiling = P::all(E::wrap(ceiling(E::WIDTH)));
        let mut removal = self.removal.after(steps.end as i64);
        let results = &mut self.results[steps.clone()];
        for index in (0..results.len()).rev() {
            let (step, at, farther) = (steps.start + index, index * depth, removal);
            let (own, later, opposite) =
                (&own[at..][..depth], &later[at..][..depth], &opposite[at..][..depth]);
            removal = removal.after(-1);
            state.inserted = state.row.insert_and_advance(
                line.outwards(depth, step),
                #[inline(always)]
                |stage| match REMOVES {
                    true => removal.pick(P::spread(&later[stage]), P::spread(&own[stage])),
                    false => P::spread(&own[stage]),
                },
                state.inserted,
                self.own_times,
                #[inline(always)]
                |stage| P::spread(&opposite[stage]),
            );
            results[index] = match REMOVES {
                true => farther.pick_within(steps_without_target, ceiling, state.inserted.longest),
                false => state.inserted.longest,
            };
            state.least = state.least.earlier(results[index]);
        }
    }
}
