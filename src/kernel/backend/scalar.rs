//! One lane of plain integers: the algorithm without SIMD.

use crate::kernel::lanes::{Element, Kernel, Lanes, Tile, Vector};

safe_entry_points!();

macro_rules! integer {
    ($name:ident($int:ty) widens to $wide:ident) => {
        vector!(plain, pub $name($int) = [$int; 1], |a, b, c| {
            splat: a,
            less: a < b,
            select: (a & b) | (!a & c),
            add: a.wrapping_add(b),
            sub: a.wrapping_sub(b),
            mul: a.wrapping_mul(b),
            min: std::hint::select_unpredictable(a < b, a, b),
            max: crate::model::later(a, b),
        });
        lanes!(plain, $name: $int, $wide, F64, $name, tile 1, |a, b| {
            widen: $wide(a as _),
            real: F64(a.0 as f64),
            from_tiles: a(0)[0],
            zip: [a, b],
        });
        impl Tile<$int> for $name {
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
        }
    };
}
integer!(I16(i16) widens to I32);
integer!(I32(i32) widens to I64);
integer!(I64(i64) widens to I64);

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
