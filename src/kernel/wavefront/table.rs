//! An instance's times and setups, laid out in lanes.
//!
//! Lane `l` has the `depth` stages from `l * depth` on, so a *row* of the table is `depth` tiles, and
//! tile `s` holds stage `l * depth + s` in lane `l`. Lanes and stages that are left over hold zeros.

use super::{
    blocks::LONGEST_BLOCK, diagonals::STEPS_AT_ONCE, shape::Recurrence, step::least_depth,
};
use crate::{
    kernel::{
        simd::{Aligned, Element, PairShape, TileBits, TilePair},
        tables::{JobTimes, RowLayout, SetupTimes},
    },
    model::Instance,
};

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
    /// Pairs with all ones where a stage blocks: in the low tile the next one, and in the high tile,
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

    /// A list has the diagonals of [`Self::steps`], after one of zeros. A few more follow, for the last
    /// step's next setups or for the jobs of a block.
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
        -i64::from(blocks)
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
