//! An instance's times and setups, laid out in lanes.
//!
//! Lane `l` has the `depth` stages from `l * depth` on, so a *row* of the table is `depth` tiles, and
//! tile `s` holds stage `l * depth + s` in lane `l`. Lanes and stages that are left over hold zeros.

use super::{
    blocks::LONGEST_BLOCK, depth::MOST_IN_REGISTERS, diagonals::STEPS_AT_ONCE, step::least_depth,
};
use crate::{
    kernel::{
        simd::{Aligned, Element, Isa, PairShape, TileBits, TilePair, Width},
        tables::{JobTimes, RowLayout, SetupTimes},
    },
    model::{Instance, LineKind},
};

/// With fewer, tiles of two parts are up to a fifth slower.
const FEWEST_JOBS_PER_STAGE: usize = 2;

/// What a lane holds for every time from this one up.
pub fn ceiling(width: Width) -> i64 {
    if width == Width::I16 { u16::MAX.into() } else { i32::MAX.into() }
}

/// The time in lane number `lane` of `cells`, whose lanes have this `width`.
#[inline(always)]
pub fn duration_at(cells: &[u16], width: Width, lane: usize) -> i64 {
    match width {
        Width::I16 => cells[lane].into(),
        _ => bytemuck::pod_read_unaligned::<i32>(bytemuck::cast_slice(&cells[2 * lane..][..2]))
            .into(),
    }
}

/// The tiles for pricing insertions. Those of two parts shorten a row that would not fit the registers,
/// but their lanes lag twice as far, which a short sequence or a list of setups does not make up for.
pub fn pair_shape(instance: &Instance, width: Width, isa: Isa) -> PairShape {
    let (narrow, stages) = (PairShape::new(isa, width), instance.stages().len());
    let pays = stages > MOST_IN_REGISTERS * narrow.tile_lanes()
        && instance.jobs() >= FEWEST_JOBS_PER_STAGE * stages
        && Recurrence::of(instance) != Recurrence::General;
    if pays { narrow.with_two_parts() } else { narrow }
}

/// Which recurrence a line needs.
#[derive(Clone, Copy, PartialEq)]
pub enum Recurrence {
    Unlimited,
    Blocking,
    /// With setups, ready times, release dates or mixed buffers.
    General,
}

impl Recurrence {
    fn of(instance: &Instance) -> Self {
        match instance.kind() {
            _ if !instance.is_plain() => Self::General,
            LineKind::Blocking | LineKind::FiniteBuffers => Self::Blocking,
            LineKind::Unlimited => Self::Unlimited,
            LineKind::Mixed | LineKind::NoWait => Self::General,
        }
    }
}

/// How many low tiles `several.rs` has on this line, or 0 if it cannot run there.
pub fn tiles_each_way(instance: &Instance, width: Width, isa: Isa) -> usize {
    if Recurrence::of(instance) == Recurrence::General {
        0
    } else {
        pair_shape(instance, width, isa).tiles_each_way()
    }
}

pub struct WavefrontTable {
    pub form: Recurrence,
    /// Whether it has setups or ready times.
    pub has_setups: bool,
    /// By job. Empty if all are 0.
    pub release_dates: Vec<u32>,
    pub shape: PairShape,
    /// The stages in a group, and the lanes that have any.
    pub depth: usize,
    pub groups: usize,
    pub times: JobTimes,
    /// With the ready times.
    pub setups: SetupTimes,
    /// Pairs with the ceiling where a stage blocks: in the low tile the next one, and in the high tile,
    /// whose stages are in reverse, the one before. They are followed by the same, turned round.
    pub blocks: Aligned,
    /// A pair with the steps that each lane is behind, and one for each of their four bits.
    lags: Aligned,
}

impl WavefrontTable {
    pub fn new<E: Element>(instance: &Instance, shape: PairShape) -> Self {
        let (stages, lanes) = (instance.stages().len(), shape.tile_lanes());
        let form = Recurrence::of(instance);
        let depth = stages.div_ceil(lanes).max(least_depth(form != Recurrence::Unlimited));
        // The two directions meet in the middle only if there are two groups or more.
        let groups = stages.div_ceil(depth).max(2);
        let stage_in = |cell: usize| cell % lanes * depth + cell / lanes;
        let layout: RowLayout =
            (0..depth * lanes).map(|cell| Some(stage_in(cell)).filter(|&it| it < stages)).collect();
        let lags = pairs::<E>(shape, 5, |pair, is_high, lane| {
            let lag = match (lane < groups, is_high) {
                (false, _) => 0,
                (true, false) => lane,
                (true, true) => groups - 1 - lane,
            };
            (if pair == 0 { lag } else { lag >> (pair - 1) & 1 }) as i64
        });
        Self {
            form,
            has_setups: instance.setup_table().is_some()
                || instance.first_row().iter().any(|&ready| ready > 0),
            release_dates: instance
                .release_dates()
                .unwrap_or(&[])
                .iter()
                .map(|&date| date as u32)
                .collect(),
            shape,
            depth,
            groups,
            times: JobTimes::new::<E>(instance, &layout),
            setups: SetupTimes::with_ready_times::<E>(instance, &layout),
            blocks: blocking_masks::<E>(instance, shape, depth),
            lags,
        }
    }

    #[inline(always)]
    pub fn empty_family(&self) -> u32 {
        self.setups.family_count as u32 - 1
    }

    /// The number of the row in `setups` for the change from one family to another.
    #[inline(always)]
    pub fn change(&self, before: u32, after: u32) -> u32 {
        self.setups.block(before) * self.setups.family_count as u32 + after
    }

    #[inline(always)]
    pub fn parts_in_row(&self) -> usize {
        self.depth * self.shape.parts
    }

    /// The steps inwards along `others` jobs.
    #[inline(always)]
    pub fn steps(&self, others: usize) -> usize {
        others / 2 + self.groups - 1
    }

    /// The steps inwards that depend on only so many `jobs` at each end. One also reads the next setups.
    #[inline(always)]
    pub fn steps_within(&self, jobs: usize) -> usize {
        jobs.saturating_sub(self.has_setups.into())
    }

    /// A list has those steps' diagonals, after one of zeros and before those for the last next setups,
    /// or for the jobs of a block.
    #[inline(always)]
    pub fn pairs_in_list(&self, others: usize) -> usize {
        (self.steps(others) + 1 + LONGEST_BLOCK).next_multiple_of(STEPS_AT_ONCE) * self.depth
    }

    /// From two `rows` of `parts`: the first's tile at `stage`, and the second's as far from its end.
    #[inline(always)]
    pub fn both_ways<E: Element, P: TilePair<E>>(
        &self,
        parts: &[TileBits],
        rows: [usize; 2],
        stage: usize,
    ) -> P {
        let tile =
            |row: usize, stage: usize| &parts[(row * self.depth + stage) * P::PARTS..][..P::PARTS];
        P::join(tile(rows[0], stage), tile(rows[1], self.depth - 1 - stage))
    }

    /// The steps that each lane is behind, and their bits for 1, 2, 4 and 8 steps.
    #[inline(always)]
    pub fn lags<P: bytemuck::Pod>(&self) -> (P, [P; 4]) {
        let pairs = &self.lags.view::<P>()[..5];
        (pairs[0], [pairs[1], pairs[2], pairs[3], pairs[4]])
    }
}

/// See [`WavefrontTable::blocks`].
fn blocking_masks<E: Element>(instance: &Instance, shape: PairShape, depth: usize) -> Aligned {
    pairs::<E>(shape, 2 * depth, |pair, is_high, lane| {
        let (index, is_high) =
            if pair < depth { (pair, is_high) } else { (2 * depth - 1 - pair, !is_high) };
        let stage = match is_high {
            true => ((lane + 1) * depth).checked_sub(index + 2),
            false => Some(lane * depth + index),
        };
        let blocks = stage.and_then(|it| instance.stages().get(it)).is_some_and(|it| it.blocks);
        if blocks { ceiling(shape.width) } else { 0 }
    })
}

/// So many pairs for one job, given the `value` for a pair's number, its tile and a lane of that.
fn pairs<E: Element>(
    shape: PairShape,
    count: usize,
    value: impl Fn(usize, bool, usize) -> i64,
) -> Aligned {
    let (lanes, mut pairs) = (shape.tile_lanes(), Aligned::default());
    shape.make_room(&mut pairs, count);
    for (cell, entry) in pairs.view_mut::<E>()[..2 * count * lanes].iter_mut().enumerate() {
        *entry = E::wrap(value(cell / (2 * lanes), cell / lanes % 2 == 1, cell % lanes));
    }
    pairs
}
