//! One lane of plain 64-bit integers: the algorithm without SIMD.

use super::{Lanes, Tile, Vector};

vector!(plain, pub I64(i64) = [i64; 1], |a, b, c| {
    splat: a,
    less: a < b,
    select: (a & b) | (!a & c),
    add: a.wrapping_add(b),
    sub: a.wrapping_sub(b),
    mul: a.wrapping_mul(b),
    min: std::hint::select_unpredictable(a < b, a, b),
    max: crate::model::later(a, b),
});

vector!(plain, pub F64(f64) = [f64; 1], |a, b, c| {
    splat: a,
    less: a < b,
    select: if a.to_bits() == 0 { c } else { b },
    add: a + b,
    sub: a - b,
    mul: a * b,
    min: a.min(b),
    max: a.max(b),
});

lanes!(plain scalar, I64: i64, I64, F64, I64, tile 1, |a, b| {
    widen: I64(a),
    real: F64(a.0 as f64),
    from_tiles: a(0)[0],
    zip: [a, b],
});

impl Tile<i64> for I64 {
    #[inline(always)]
    fn first(self) -> Self {
        self
    }
    #[inline(always)]
    fn last(self) -> Self {
        self
    }
    #[inline(always)]
    fn next(self, following: Self) -> Self {
        following
    }
    #[inline(always)]
    fn running_max(self) -> Self {
        self
    }
    #[inline(always)]
    fn running_max_back(self) -> Self {
        self
    }
}
