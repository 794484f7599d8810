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

use super::{
    diagonals::{self, PADDING, RowList, STEPS_AT_ONCE, TileSource},
    passes::{Pass, by_form_and_depth},
    sequence::{Diagonals, Removal, Sequence, released},
    step::{Carried, InsertedJob, WavefrontStep},
    table::{Recurrence, WavefrontTable},
};
use crate::kernel::{
    scan::duration,
    simd::{Aligned, Element, PairKernel, TileBits, TilePair, inlined},
};

pub struct Insertions<'a> {
    pub table: &'a WavefrontTable,
    pub sequence: &'a mut Sequence,
    pub job: usize,
    /// Where the job is in the sequence.
    pub position: Option<usize>,
    /// For the families of the other jobs, and their blocks of setups if they share one.
    pub families: &'a mut RowList,
    pub blocks: &'a mut RowList,
    pub scratch: &'a mut Aligned,
    pub results: &'a mut [i32],
}

/// The steps inwards along `others` jobs.
fn steps(table: &WavefrontTable, others: usize) -> usize {
    others / 2 + table.groups - 1
}

/// A list has those steps' diagonals, after one of zeros and before one for the last next setups.
fn pairs_in_list(table: &WavefrontTable, others: usize) -> usize {
    (steps(table, others) + 2).next_multiple_of(STEPS_AT_ONCE) * table.depth
}

pub fn scratch_pairs(table: &WavefrontTable, others: usize) -> usize {
    let lists = if table.has_setups { 5 } else { 2 };
    2 * table.depth + lists * pairs_in_list(table, others)
}

symbol!();

impl PairKernel for Insertions<'_> {
    type Symbol = OwnSymbol;

    #[inline(always)]
    fn run<E: Element, P: TilePair<E>>(self) {
        let Self { table, sequence, job, position, families, blocks, scratch, results } = self;
        let len = sequence.len();
        let (others, jobs_before) = match position {
            Some(position) => (len - 1, [position, len - 1 - position]),
            None => (len, [len + 1; 2]),
        };
        let (removal, list) = (Removal::<P>::new(table, jobs_before), pairs_in_list(table, others));
        let (memory, rest) = scratch.view_mut::<P>().split_at_mut(2 * table.depth);
        let (times, rest) = rest.split_at_mut(list);
        let (rows, rest) = rest.split_at_mut(list);
        let mut own_setups: Option<[&[P]; 3]> = None;
        if table.has_setups {
            let (along, rest) = rest.split_at_mut(list);
            let (into, out_of) = rest[..2 * list].split_at_mut(list);
            let bridge = take_out(table, &sequence.families, position, families);
            let blocks = if table.setups.last_sharing == 0 {
                &*families
            } else {
                blocks.resize(others).fill(0);
                &*blocks
            };
            write_seams(table, [families, blocks], table.setups.families[job], into, out_of);
            WavefrontTable::write_both_ways(
                table.setups.cells(),
                bridge as usize,
                &mut memory[..table.depth],
            );
            let whole = sequence.diagonals::<E, P>(table, steps(table, others) + 3).setups;
            write_along(whole, removal, &memory[..table.depth], steps(table, others) + 1, along);
            own_setups = Some([along, into, out_of]);
        }
        let whole = sequence.diagonals::<E, P>(table, steps(table, others) + 3);
        let (setups, home) = (own_setups.unwrap_or([whole.setups; 3]), jobs_before[0]);
        let pass =
            BothWays { table, job, home, others, whole, removal, times, setups, rows, results };
        by_form_and_depth(table, memory, pass);
    }
}

/// Lists the `families` less the one at `position`. Gives the row of setups that closes the gap.
#[inline(always)]
fn take_out(
    table: &WavefrontTable,
    families: &RowList,
    position: Option<usize>,
    rest: &mut RowList,
) -> u32 {
    let all = families.entries();
    let Some(position) = position else {
        rest.resize(all.len()).copy_from_slice(all);
        return table.change(table.empty_family(), table.empty_family());
    };
    let (front, back) = rest.resize(all.len() - 1).split_at_mut(position);
    front.copy_from_slice(&all[..position]);
    back.copy_from_slice(&all[position + 1..]);
    table.change(families.front(1)[position], families.front(0)[position + 1])
}

/// Writes the setups on the way `into` a job of `family` at each target among `others`, and `out_of` it.
/// On the way outwards the low tile goes backwards, and so meets the two in reverse.
#[inline(always)]
fn write_seams<E: Element, P: TilePair<E>>(
    table: &WavefrontTable,
    [others, blocks]: [&RowList; 2],
    family: u32,
    into: &mut [P],
    out_of: &mut [P],
) {
    let count = steps(table, others.entries().len()) + 2;
    let (depth, tiles) = (table.depth, |change: u32| {
        &table.setups.cells::<TileBits>()[change as usize * table.depth..]
    });
    let before = |rows| TileSource {
        rows,
        tiles: tiles(table.change(0, family)),
        stride: table.setups.family_count * depth,
    };
    let after = |rows| TileSource { rows, tiles: tiles(table.change(family, 0)), stride: depth };
    diagonals::write(table, after(others.front(1)), before(blocks.back(1)), 0..count, into);
    diagonals::write(table, before(blocks.front(2)), after(others.back(2)), 0..count, out_of);
}

/// Writes `count` diagonals of the setups `along` the sequence less the job, from the `whole` one's.
#[inline(always)]
fn write_along<E: Element, P: TilePair<E>>(
    whole: &[P],
    mut removal: Removal<P>,
    bridge: &[P],
    count: usize,
    along: &mut [P],
) {
    let (depth, mut is_past) = (bridge.len(), P::zeroed());
    along[..depth].fill(P::zeroed());
    for index in 1..count + 1 {
        let (own, next) = whole[index * depth..][..2 * depth].split_at(depth);
        let (along, has_come) = (&mut along[index * depth..][..depth], removal.advance());
        for stage in 0..depth {
            along[stage] = has_come.select(is_past.select(next[stage], bridge[stage]), own[stage]);
        }
        is_past = has_come;
    }
}

struct BothWays<'a, P> {
    table: &'a WavefrontTable,
    job: usize,
    /// Its position, or one past all.
    home: usize,
    /// The length of the sequence without it.
    others: usize,
    whole: Diagonals<'a, P>,
    removal: Removal<P>,
    /// For the times of the other jobs.
    times: &'a mut [P],
    /// Along the sequence, into the job and out of it.
    setups: [&'a [P]; 3],
    rows: &'a mut [P],
    results: &'a mut [i32],
}

impl<'a, E: Element, P: TilePair<E>> Pass<E, P> for BothWays<'a, P> {
    #[inline(always)]
    fn run<const FORM: u8>(self, row: &mut [P], own_times: &mut [P]) {
        let Self {
            table,
            job,
            others,
            whole,
            home,
            mut removal,
            times,
            setups: [along, into, out_of],
            rows,
            results,
        } = self;
        let blocks = table.blocks.view::<P>();
        let (depth, steps) = (row.len(), steps(table, others));
        let own_times = &mut own_times[..depth];
        // The diagonals of a list at the step before `index`, and at that step.
        let around = inlined(
            #[inline(always)]
            |list: &'a [P], index: usize| list[index * depth..][..2 * depth].split_at(depth),
        );
        let setups_around = inlined(
            #[inline(always)]
            |list: &'a [P], index: usize| match FORM == Recurrence::General as u8 {
                true => around(list, index),
                false => Default::default(),
            },
        );
        let other_released = inlined(
            #[inline(always)]
            |position: usize, is_high: bool| {
                released::<E, P>(
                    whole.release_dates,
                    position + usize::from(position >= home),
                    is_high,
                )
            },
        );

        let inwards = WavefrontStep::<E, P, FORM, false>::new(&blocks[..depth]);
        row.fill(P::zeroed());
        rows[..depth].copy_from_slice(row);
        let mut left = P::zeroed();
        for index in 1..steps + 1 {
            let ((own, next), has_come) = (around(whole.times, index), removal.advance());
            let (times, kept) =
                (&mut times[index * depth..][..depth], &mut rows[index * depth..][..depth]);
            left = inwards.advance(
                row,
                left,
                other_released(index - 1, false),
                setups_around(along, index).into(),
                #[inline(always)]
                |stage| {
                    times[stage] = has_come.select(next[stage], own[stage]);
                    times[stage]
                },
                #[inline(always)]
                |stage, departure| kept[stage] = departure,
            );
        }

        let outwards = WavefrontStep::<E, P, FORM, true>::new(&blocks[depth..][..depth]);
        WavefrontTable::write_both_ways(table.times.cells(), job, own_times);
        // In every lane, this row and the last that was kept have all the other jobs between them.
        let middle = &rows[others.div_ceil(2) * depth..][..depth];
        for stage in 0..depth {
            row[stage] = middle[depth - 1 - stage].swap_tiles();
        }
        let mut carried = Carried { left: row[0], inserted_end: P::zeroed(), longest: P::zeroed() };
        let own_dates =
            (released(&table.release_dates, job, true), released(&table.release_dates, job, false));
        let own_released = own_dates.0.zip(own_dates.1).map(<[P; 2]>::from);
        let last_group = P::LANES / 2 + table.groups - 1;
        for index in (0..steps + 1).rev() {
            let opposite = &rows[index * depth..][..depth];
            let (next_setups_into, setups_into) = setups_around(into, index);
            let (_, setups_out_of) = setups_around(out_of, index);
            let job = InsertedJob {
                times: own_times,
                released: own_released,
                setups_into,
                setups_out_of,
                next_setups_into,
                opposite,
            };
            let (next_setups, setups) = setups_around(along, index);
            let times = &times[index * depth..][..depth];
            let released = other_released(others.div_ceil(2) + steps - index, true);
            carried = outwards.advance_and_insert(
                row,
                carried,
                released,
                times,
                [setups, next_setups],
                job,
            );
            // The low tile has come back to the target `index`, and the high tile is as far from the
            // end. The first few are of no whole target, and the other direction writes over them.
            let makespans = { carried.longest };
            results[PADDING + index] = duration(makespans.items()[0]) as i32;
            results[PADDING + others - index] = duration(makespans.items()[last_group]) as i32;
        }
        if own_released.is_some() {
            // A path that begins at a later job's release misses the inserted job, so it is no longer
            // than the makespan without that job, which in turn no target is under.
            let without_job = duration({ carried.left }.items()[last_group]) as i32;
            results[PADDING..][..=others].iter_mut().for_each(|it| *it = without_job.max(*it));
        }
    }
}
