//! What setups, ready times, release dates and mixed buffers add to a step.
//!
//! A setup is added to the entry of the row before its job, and a ready time is part of the first
//! job's setup. A release date holds a job back from the first lane of the heads.

use bytemuck::{Pod, cast_slice};

use super::{
    diagonals::{self, RowList, TileSource},
    request::{Request, TileJob},
    sequence::{Diagonals, Removal},
    step::{Line, Rules, least_depth},
    table::WavefrontTable,
};
use crate::kernel::simd::{Element, TileBits, TilePair};

#[derive(Clone, Copy)]
pub struct GeneralRules<'a, P> {
    /// All ones where a stage blocks.
    blocks: &'a [P],
    setups: &'a [P],
    next_setups: &'a [P],
    released: Option<P>,
    /// For an inserted job: its setups towards its other side, and its release date where that side
    /// has the heads.
    setups_out: &'a [P],
    released_at_exit: Option<P>,
}

impl<E: Element, P: TilePair<E>> Rules<E, P> for GeneralRules<'_, P> {
    #[inline(always)]
    fn departure(self, stage: usize, end: P, next_free: P) -> P {
        end.later(next_free.masked(self.blocks[stage]))
    }

    #[inline(always)]
    fn arrival(self, left: P) -> P {
        if let Some(released) = self.released { left.later(released) } else { left }
    }

    #[inline(always)]
    fn free(self, stage: usize, entry: P) -> P {
        entry.plus(self.setups[stage])
    }

    #[inline(always)]
    fn free_for_next(self, stage: usize, entry: P) -> P {
        entry.plus(self.next_setups[stage])
    }

    #[inline(always)]
    fn rest_of_path(self, stage: usize, entry: P) -> P {
        entry.plus(self.setups_out[stage])
    }

    #[inline(always)]
    fn with_release(self, longest: P, end: P) -> P {
        if let Some(date) = self.released_at_exit { longest.later(end.plus(date)) } else { longest }
    }
}

/// A pass along a sequence, perhaps with one job to insert.
#[derive(Clone, Copy)]
pub struct General<'a, P> {
    blocks: &'a [P],
    /// Diagonals of the setups along the sequence, into the job and out of it.
    along: &'a [P],
    into: &'a [P],
    out_of: &'a [P],
    /// By position. The pass leaves out the one at `home`.
    release_dates: &'a [u32],
    home: usize,
    /// The job's, in the first lane of the low tile and in that of the high one.
    own_dates: [Option<P>; 2],
    /// The position of the job whose heads are computed against the rows of step 0.
    last_position: usize,
    last_group: usize,
}

/// For the families of the other jobs, and their blocks of setups if they share one.
#[derive(Clone)]
pub struct SetupLists {
    families: RowList,
    blocks: RowList,
}

impl SetupLists {
    pub fn new(table: &WavefrontTable, jobs: usize) -> Self {
        let empty = table.empty_family();
        Self {
            families: RowList::new(jobs, empty),
            blocks: RowList::new(jobs, table.setups.block(empty)),
        }
    }
}

impl<'a, P> General<'a, P> {
    /// For the whole sequence.
    #[inline(always)]
    pub fn new<E: Element>(table: &'a WavefrontTable, whole: Diagonals<'a, impl Pod>) -> Self
    where
        P: TilePair<E>,
    {
        let setups = cast_slice(whole.setups);
        Self {
            blocks: table.blocks.view(),
            along: setups,
            into: setups,
            out_of: setups,
            release_dates: whole.release_dates,
            home: usize::MAX,
            own_dates: [None; 2],
            last_position: 0,
            last_group: table.groups - 1,
        }
    }

    /// For the one job of `request`. `scratch` has room for three lists.
    #[inline(always)]
    pub fn inserting<E: Element>(
        table: &'a WavefrontTable,
        whole: Diagonals<'a, impl Pod>,
        request: &Request,
        removal: Removal<E, P>,
        lists: &mut SetupLists,
        scratch: &'a mut [P],
    ) -> Self
    where
        P: TilePair<E>,
    {
        let (others, TileJob { job, distance }) = (request.others, request.tiles[0][0]);
        let position = Some(distance).filter(|&it| it <= others);
        let mut line = Self::new(table, whole);
        line.home = distance;
        line.own_dates =
            [released(&table.release_dates, job, false), released(&table.release_dates, job, true)];
        line.last_position = others + table.groups - 1;
        if table.has_setups {
            let (steps, list) = (table.steps(others), table.pairs_in_list(others));
            let (along, seams) = scratch.split_at_mut(list);
            let (into, out_of) = seams.split_at_mut(list);
            let bridge = take_out(table, whole.families, position, &mut lists.families);
            let blocks = if table.setups.last_sharing == 0 {
                &lists.families
            } else {
                lists.blocks.resize(others).fill(0);
                &lists.blocks
            };
            write_seams(table, [&lists.families, blocks], table.setups.families[job], into, out_of);
            write_along(
                table,
                line.along,
                removal,
                bridge,
                &mut along[..(steps + 2) * table.depth],
            );
            (line.along, line.into, line.out_of) = (along, into, out_of);
        }
        line
    }
}

impl<'a, E: Element, P: TilePair<E>> Line<E, P> for General<'a, P> {
    type Rules = GeneralRules<'a, P>;
    const LEAST_DEPTH: usize = least_depth(true);

    #[inline(always)]
    fn inwards(self, depth: usize, step: usize) -> Self::Rules {
        let (setups, next_setups) = around(self.along, depth, step);
        let position = step - 1 + usize::from(step > self.home);
        GeneralRules {
            blocks: &self.blocks[..depth],
            setups,
            next_setups,
            released: released(self.release_dates, position, false),
            setups_out: &[],
            released_at_exit: None,
        }
    }

    #[inline(always)]
    fn outwards(self, depth: usize, step: usize) -> [Self::Rules; 2] {
        let (next_setups, setups) = around(self.along, depth, step);
        let position = self.last_position - step;
        let position = position + usize::from(position >= self.home);
        let rules = GeneralRules {
            blocks: &self.blocks[depth..][..depth],
            setups,
            next_setups,
            released: released(self.release_dates, position, true),
            setups_out: around(self.out_of, depth, step).1,
            released_at_exit: self.own_dates[0],
        };
        let (next_setups, setups) = around(self.into, depth, step);
        [rules, GeneralRules { setups, next_setups, released: self.own_dates[1], ..rules }]
    }

    /// A path that begins at a later job's release misses the inserted job, so it is no longer than
    /// the makespan without that job, which in turn no target is under.
    #[inline(always)]
    fn finish(self, left: P, makespans: &mut [P]) {
        if !self.release_dates.is_empty() {
            let without_job = P::all(left.lanes()[P::TILE + self.last_group]);
            for makespan in makespans {
                *makespan = makespan.later(without_job);
            }
        }
    }
}

/// The diagonals of a `list` at a `step`, and at the one after it.
#[inline(always)]
fn around<P>(list: &[P], depth: usize, step: usize) -> (&[P], &[P]) {
    list[step * depth..][..2 * depth].split_at(depth)
}

/// The entry of `dates` at `index`, if there is one, in the first lane of the low or the high tile.
#[inline(always)]
fn released<E: Element, P: TilePair<E>>(dates: &[u32], index: usize, is_high: bool) -> Option<P> {
    let date = P::all(E::wrap((*dates.get(index)?).into()));
    let mut first_lane = P::zeroed();
    first_lane.lanes_mut()[if is_high { P::TILE } else { 0 }] = E::wrap(1);
    Some(P::zeroed().if_less(first_lane, date, P::zeroed()))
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
    let (count, stride) = (table.steps(others.entries().len()) + 2, table.parts_in_row());
    let parts = |change: u32| &table.setups.cells::<TileBits>()[change as usize * stride..];
    let before = |rows| TileSource {
        rows,
        parts: parts(table.change(0, family)),
        stride: table.setups.family_count * stride,
    };
    let after = |rows| TileSource { rows, parts: parts(table.change(family, 0)), stride };
    diagonals::write(table, after(others.front(1)), before(blocks.back(1)), 0..count, into);
    diagonals::write(table, before(blocks.front(2)), after(others.back(2)), 0..count, out_of);
}

/// Writes the setups `along` the sequence less the job, from the `whole` one's and the `bridge`.
#[inline(always)]
fn write_along<E: Element, P: TilePair<E>>(
    table: &WavefrontTable,
    whole: &[P],
    removal: Removal<E, P>,
    bridge: u32,
    along: &mut [P],
) {
    let depth = table.depth;
    let (first, rest) = along.split_at_mut(depth);
    for (stage, pair) in first.iter_mut().enumerate() {
        *pair = table.both_ways(table.setups.cells(), [bridge as usize; 2], stage);
    }
    for (along, step) in rest.chunks_exact_mut(depth).zip(1..) {
        let (own, next) = around(whole, depth, step);
        for stage in 0..depth {
            let past = removal.after(step as i64 - 1).pick(next[stage], first[stage]);
            along[stage] = removal.after(step as i64).pick(past, own[stage]);
        }
    }
    first.fill(P::zeroed());
}
