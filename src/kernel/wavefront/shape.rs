//! The recurrence and the tiles that a line gets, and what their lanes can hold.

use super::depth::most_in_registers;
use crate::{
    kernel::simd::{Isa, PairShape, Width},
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

/// The tiles for pricing insertions. Those of two parts halve a long row, but their lanes lag twice
/// as far. That does not pay in a short sequence, or where each scan must lay out setups.
pub fn pair_shape(instance: &Instance, width: Width, isa: Isa) -> PairShape {
    let (narrow, stages) = (PairShape::new(isa, width), instance.stages().len());
    // Half of such a depth is at least 3, the least that `by_depth` has for two parts.
    let pays = stages > most_in_registers(2) * narrow.tile_lanes()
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
    pub fn of(instance: &Instance) -> Self {
        match instance.kind() {
            _ if !instance.is_plain() => Self::General,
            LineKind::Blocking | LineKind::FiniteBuffers => Self::Blocking,
            LineKind::Unlimited => Self::Unlimited,
            LineKind::Mixed | LineKind::NoWait => Self::General,
        }
    }
}

/// How many low tiles `several.rs` has on this line, or 0 if it cannot run there.
pub fn tiles_each_way(instance: &Instance, shape: PairShape) -> usize {
    let fits_registers =
        instance.stages().len() <= most_in_registers(shape.parts) * shape.tile_lanes();
    match Recurrence::of(instance) {
        Recurrence::General => 0,
        _ if fits_registers => shape.tiles_each_way(),
        _ => 1,
    }
}
