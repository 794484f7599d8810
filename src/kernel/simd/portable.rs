//! 128-bit vectors from `wide`, which picks its instructions at compile time.

use bytemuck::cast;
use wide::{f64x2, i16x8, i32x4, i32x8, i64x2, i64x4, u16x8};

use super::{Lanes, Tile, Vector};

macro_rules! numbers {
    ($($name:ident($simd:ident) = [$item:ty; $lanes:expr]),*) => {$(
        vector!(plain, pub $name($simd) = [$item; $lanes], |a, b, c| {
            splat: $simd::splat(a),
            less: a.simd_lt(b).to_bitmask(),
            select: (a & b) | (!a & c),
            add: a + b,
            sub: a - b,
            mul: a * b,
            min: a.min(b),
            max: a.max(b),
        });
    )*};
}
numbers!(
    I16(i16x8) = [i16; 8],
    I32(i32x4) = [i32; 4],
    I64(i64x2) = [i64; 2],
    F64(f64x2) = [f64; 2]
);

/// Puts each integer, made unsigned, in the low bits of the number 2⁵², and takes the rest off again.
/// A plain conversion goes lane by lane on NEON.
#[inline(always)]
fn real32(I32(ints): I32) -> [F64; 2] {
    const OFFSET: f64 = ((1u64 << 52) + (1 << 31)) as f64;
    let (low, high) = (ints ^ i32x4::splat(i32::MIN), i32x4::splat(0x4330_0000));
    let (first, second) = if cfg!(target_endian = "little") { (low, high) } else { (high, low) };
    let real = |halves: i32x4| F64(cast::<_, f64x2>(halves) - f64x2::splat(OFFSET));
    [real(first.interleave_low(second)), real(first.interleave_high(second))]
}

#[inline(always)]
fn real64(I64(ints): I64) -> F64 {
    let [a, b] = ints.to_array();
    F64(f64x2::from_array([a as f64, b as f64]))
}

lanes!(plain portable, I16: i16, [I32; 2], [[F64; 2]; 2], I16, tile 8, |a, b| {
    widen: cast(i32x8::from_i16x8(a)),
    real: [real32(a[0]), real32(a[1])],
    from_tiles: Self::load(&a(0)).0,
    zip: [a.interleave_low(b), a.interleave_high(b)],
    mul_high: i16x8::mul_keep_high,
});
lanes!(plain portable, I32: i32, [I64; 2], [F64; 2], I32, tile 4, |a, b| {
    widen: cast(i64x4::from_array(a.to_array().map(i64::from))),
    real: [real64(a[0]), real64(a[1])],
    from_tiles: Self::load(&a(0)).0,
    zip: [a.interleave_low(b), a.interleave_high(b)],
});

#[inline(always)]
fn unsigned(lanes: i16x8) -> u16x8 {
    cast(lanes)
}

/// SSE2 has no instruction for an unsigned maximum.
const LACKS_MAX: bool = cfg!(all(target_feature = "sse2", not(target_feature = "sse4.1")));

times!(plain, I16: i16, |a, b, c, d| {
    if_less: I16(a.simd_lt(b)).select(I16(c), I16(d)).0,
    plus: cast(unsigned(a).saturating_add(unsigned(b))),
    later: {
        let (a, b) = (unsigned(a), unsigned(b));
        cast(if LACKS_MAX { a.saturating_sub(b) + b } else { a.max(b) })
    },
    earlier: cast(unsigned(a).min(unsigned(b))),
    masked: a & b,
});
times!(plain, I32: i32, |a, b, c, d| {
    if_less: I32(a.simd_lt(b)).select(I32(c), I32(d)).0,
    plus: a + b,
    later: a.max(b),
    earlier: a.min(b),
    masked: a & b,
});

/// The optimiser turns each of these lane lists into one shuffle.
macro_rules! tile {
    ($name:ident($simd:ident), $lanes:literal: [$($lane:literal)*], shifts $($shift:literal)*) => {
        impl $name {
            /// Lane `l` takes lane `l + offset` of `self` followed by `following`.
            #[inline(always)]
            fn window(self, following: Self, offset: usize) -> Self {
                let both = [self.0.to_array(), following.0.to_array()];
                Self($simd::from_array([$(both.as_flattened()[$lane + offset]),*]))
            }
        }

        impl Tile<<$name as Vector>::Item> for $name {
            #[inline(always)]
            fn first(self) -> Self {
                Self::splat(self.0.to_array()[0])
            }
            #[inline(always)]
            fn last(self) -> Self {
                Self::splat(self.0.to_array()[$lanes - 1])
            }
            #[inline(always)]
            fn next(self, following: Self) -> Self {
                self.window(following, 1)
            }
            #[inline(always)]
            fn running_max(mut self) -> Self {
                $(self = self.max(Self::splat(0).window(self, $lanes - $shift));)*
                self
            }
            #[inline(always)]
            fn running_max_back(mut self) -> Self {
                $(self = self.max(self.window(Self::splat(0), $shift));)*
                self
            }
        }

        tiles!(plain, $name: <$name as Vector>::Item, parts 1, |a| {
            repeat: cast(a[0]),
            shift_up: $name::splat(0).window($name(a), $lanes - 1).0,
            shift_down: $name(a).window($name::splat(0), 1).0,
        });
    };
}
tile!(I16(i16x8), 8: [0 1 2 3 4 5 6 7], shifts 1 2 4);
tile!(I32(i32x4), 4: [0 1 2 3], shifts 1 2);
