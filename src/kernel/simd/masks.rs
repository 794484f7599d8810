//! Naming some of the lanes: as bits, or as a vector for [`Vector::select`].

use super::{Element, Int, Lanes, MAX_LANES, Vector};

/// The bits of the first `count` lanes, or of all.
#[inline(always)]
pub fn first_lanes<V: Vector>(count: usize) -> u32 {
    ((1u64 << count.min(V::LANES)) - 1) as u32
}

/// The bit of `lane`, or none if there is no such lane.
#[inline(always)]
pub fn lane_bit<V: Vector>(lane: usize) -> u32 {
    if lane < V::LANES { 1 << lane } else { 0 }
}

/// `l` in lane `l`.
#[inline(always)]
pub fn lane_numbers<E: Element, V: Lanes<E>>() -> V {
    let mut numbers = [E::wrap(0); MAX_LANES];
    for (lane, number) in numbers.iter_mut().enumerate() {
        *number = E::wrap(lane as i64);
    }
    V::load(&numbers)
}

/// All ones in the lanes from `first` on, for [`Vector::select`].
#[inline(always)]
pub fn lanes_from<V: Vector>(first: usize) -> V {
    const HALF: usize = 256;
    static STEP: [[u8; HALF]; 2] = [[0; HALF], [0xFF; HALF]];
    let start = HALF - first.min(V::LANES) * size_of::<V::Item>();
    bytemuck::pod_read_unaligned(&STEP.as_flattened()[start..][..size_of::<V>()])
}

/// All ones in the lanes where `first` is less than `second`, whose difference must fit a lane.
#[inline(always)]
pub fn where_less<I: Int, V: Vector<Item = I>>(first: V, second: V) -> V {
    first.sub(second).min(V::zeroed()).max(V::splat(I::wrap(-1)))
}

/// The lanes whose bits are set, lowest first.
#[inline(always)]
pub fn each_lane(mut lanes: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (lanes != 0).then(|| lanes.trailing_zeros() as usize);
        lanes &= lanes.wrapping_sub(1);
        lane
    })
}
