//! An instance's times and setups, laid out in lanes.
//!
//! Lane `l` has the `depth` stages from `l * depth` on, so a *row* of the table is `depth` tiles, and
//! tile `s` holds stage `l * depth + s` in lane `l`. Lanes and stages that are left over hold zeros.

use bytemuck::{cast_slice, cast_slice_mut};

use crate::{
    kernel::{
        simd::{Aligned, Element, TileBits, TilePair, Width},
        tables::{JobTimes, RowLayout, SetupTimes},
    },
    model::{Instance, LineKind},
};

/// A pair of tiles, whatever the backend.
pub type PairBits = [TileBits; 2];

/// Which recurrence a line needs.
#[derive(Clone, Copy, PartialEq)]
pub enum Recurrence {
    Unlimited,
    Blocking,
    /// With setups, ready times, release dates or mixed buffers.
    General,
}

pub struct WavefrontTable {
    pub form: Recurrence,
    /// Whether it has setups or ready times.
    pub has_setups: bool,
    /// By job. Empty if all are 0.
    pub release_dates: Vec<u32>,
    pub width: Width,
    /// The stages in a group, and the lanes that have any.
    pub depth: usize,
    pub groups: usize,
    pub times: JobTimes,
    /// With the ready times.
    pub setups: SetupTimes,
    /// Pairs with all ones where a stage blocks: in the low tile the next one, and in the high tile,
    /// whose stages are in reverse, the one before. They are followed by the same, turned round.
    pub blocks: Aligned,
    /// The steps that each lane of a pair is behind.
    pub lags: [TileBits; 2],
    /// Pairs with all ones in the lanes whose lag has the bit for 1, 2 or 4 steps.
    lag_bits: [[TileBits; 2]; 3],
}

impl WavefrontTable {
    pub fn new<E: Element>(instance: &Instance, width: Width) -> Self {
        let (stages, lanes) = (instance.stages().len(), size_of::<TileBits>() / size_of::<E>());
        let form = match instance.kind() {
            _ if !instance.is_plain() => Recurrence::General,
            LineKind::Blocking | LineKind::FiniteBuffers => Recurrence::Blocking,
            LineKind::Unlimited => Recurrence::Unlimited,
            LineKind::Mixed | LineKind::NoWait => Recurrence::General,
        };
        // A job leaves a group when the next group's first stage is free, which the same step works
        // out. So that stage must not be the last of its group too.
        let least_depth = if form == Recurrence::Unlimited { 1 } else { 2 };
        let depth = stages.div_ceil(lanes).max(least_depth);
        // The two directions meet in the middle only if there are two groups or more.
        let groups = stages.div_ceil(depth).max(2);
        let stage_in = |cell: usize| cell % lanes * depth + cell / lanes;
        let layout: RowLayout =
            (0..depth * lanes).map(|cell| Some(stage_in(cell)).filter(|&it| it < stages)).collect();
        let lags = |value: &dyn Fn(usize) -> i64| {
            let lag = |lane: usize, lag: usize| if lane < groups { value(lag) } else { 0 };
            [
                tile::<E>(|lane| lag(lane, lane)),
                tile::<E>(|lane| lag(lane, (groups - 1).saturating_sub(lane))),
            ]
        };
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
            width,
            depth,
            groups,
            times: JobTimes::new::<E>(instance, &layout),
            setups: SetupTimes::with_ready_times::<E>(instance, &layout),
            blocks: blocking_masks::<E>(instance, depth),
            lags: lags(&|lag| lag as i64),
            lag_bits: [1, 2, 4].map(|bit| lags(&|lag| -i64::from(lag & bit != 0))),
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

    /// A row of `tiles` as pairs: in order in the low tile, and in reverse in the high one.
    #[inline(always)]
    pub fn write_both_ways<E: Element, P: TilePair<E>>(
        tiles: &[TileBits],
        row: usize,
        pairs: &mut [P],
    ) {
        let tiles = &tiles[row * pairs.len()..][..pairs.len()];
        for (pair, (&low, &high)) in pairs.iter_mut().zip(tiles.iter().zip(tiles.iter().rev())) {
            *pair = P::join(low, high);
        }
    }

    #[inline(always)]
    pub fn lag_masks<P: bytemuck::Pod>(&self) -> [P; 3] {
        bytemuck::pod_read_unaligned(cast_slice(&self.lag_bits))
    }
}

/// See [`WavefrontTable::blocks`].
fn blocking_masks<E: Element>(instance: &Instance, depth: usize) -> Aligned {
    let mask = |stage: usize| -i64::from(instance.stages().get(stage).is_some_and(|it| it.blocks));
    let mut masks = Aligned::new(depth);
    let pairs = masks.view_mut();
    for stage in 0..depth {
        let low = tile::<E>(|lane| mask(lane * depth + stage));
        let high = tile::<E>(|lane| ((lane + 1) * depth).checked_sub(stage + 2).map_or(0, mask));
        (pairs[stage], pairs[2 * depth - 1 - stage]) = ([low, high], [high, low]);
    }
    masks
}

fn tile<E: Element>(value_in_lane: impl Fn(usize) -> i64) -> TileBits {
    let mut tile = [TileBits::ZERO];
    let lanes = cast_slice_mut::<_, E>(&mut tile).iter_mut().enumerate();
    lanes.for_each(|(lane, cell)| *cell = E::wrap(value_in_lane(lane)));
    tile[0]
}
