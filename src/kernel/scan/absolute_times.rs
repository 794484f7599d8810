//! Absolute times in lanes.
//!
//! No time passes the instance's horizon. A 16-bit lane holds a time less 32,768, so that signed
//! maxima order all times up to 65,535. Durations are added to it modulo the lane's range.

use crate::kernel::simd::{Element, Int, Lanes, Vector};

/// What a lane holds for the time 0.
#[inline(always)]
pub fn bias<E: Element>() -> i64 {
    if size_of::<E>() == 2 { -E::MAX - 1 } else { 0 }
}

#[inline(always)]
pub fn to_lane<E: Element>(time: i64) -> E {
    E::wrap(time + bias::<E>())
}

#[inline(always)]
pub fn from_lane<E: Element>(time: E) -> i64 {
    time.get() - bias::<E>()
}

/// The duration that a lane holds modulo its range.
#[inline(always)]
pub fn duration<E: Element>(stored: E) -> i64 {
    if size_of::<E>() == 2 { stored.get() & 0xFFFF } else { stored.get() }
}

#[inline(always)]
pub fn widen_time<E: Element, V: Lanes<E>>(times: V) -> V::Wide {
    times.widen().sub(V::Wide::splat(Int::wrap(bias::<E>())))
}
