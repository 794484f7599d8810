//! Numbers that are stored twice over, to be broadcast.
//!
//! Filling a vector from 32 bits of memory is a plain load, but from 16 bits it also takes a shuffle.

use super::{Element, Int, Lanes, Vector};

/// `value` in both halves of a wide integer.
#[inline(always)]
pub fn double<E: Element>(value: E) -> E::Wide {
    let bits = 8 * size_of::<E>() as u32;
    let low = value.get() & !(-1i64).unbounded_shl(bits);
    Int::wrap(low | low.unbounded_shl(bits))
}

/// The value that [`double`] was given.
#[inline(always)]
pub fn undouble<E: Element>(doubled: E::Wide) -> E {
    E::wrap(doubled.get())
}

/// [`double`] for each lane.
#[inline(always)]
pub fn double_lanes<E: Element, V: Lanes<E>>(values: V) -> V::Wide {
    let least = -E::MAX - 1;
    let unsigned =
        values.add(V::splat(E::wrap(least))).widen().sub(V::Wide::splat(Int::wrap(least)));
    unsigned.mul(V::Wide::splat(double(E::wrap(1))))
}

/// The value that [`double`] was given, in every lane.
#[inline(always)]
pub fn broadcast<E: Element, V: Lanes<E>>(doubled: E::Wide) -> V {
    V::load(bytemuck::cast_slice(V::Wide::splat(doubled).items()))
}
