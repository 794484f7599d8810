//! The few vector operations that every kernel is written over. Integer arithmetic wraps.

use std::panic::{RefUnwindSafe, UnwindSafe};

use bytemuck::Pod;

use super::{Symbol, Width, backend::Enter};

/// A loop over at most four steps that is sure to be unrolled, which keeps arrays in registers.
macro_rules! each_step {
    ($step:ident in $from:expr, $to:expr => $body:block) => {
        each_step!($step in $from, $to => $body, 0 1 2 3)
    };
    ($step:ident in $from:expr, $to:expr => $body:block, $($value:literal)*) => {{$(
        let $step: usize = std::convert::identity($value);
        if ($from..$to).contains(&$step) $body
    )*}};
}

/// The most lanes in any vector.
pub const MAX_LANES: usize = 32;
/// The most lanes in a tile.
pub const MAX_TILE: usize = 8;

/// A signed integer of one of the three widths.
pub trait Int: Pod + Ord + Send + Sync + UnwindSafe + RefUnwindSafe {
    const MAX: i64;
    /// Keeps the low bits of `value`.
    fn wrap(value: i64) -> Self;
    fn get(self) -> i64;
}

/// The integer that times are stored in.
pub trait Element: Int + Enter {
    /// Holds absolute times, and costs modulo its range.
    type Wide: Int;
    const WIDTH: Width;
}

macro_rules! elements {
    ($($width:ident $int:ty => $wide:ty),*) => {$(
        impl Int for $int {
            const MAX: i64 = <$int>::MAX as i64;
            #[inline(always)]
            fn wrap(value: i64) -> Self {
                value as Self
            }
            #[inline(always)]
            fn get(self) -> i64 {
                self as i64
            }
        }
        impl Element for $int {
            type Wide = $wide;
            const WIDTH: Width = Width::$width;
        }
    )*};
}
elements!(I16 i16 => i32, I32 i32 => i64, I64 i64 => i64);

/// One or more registers of numbers.
pub trait Vector: Pod {
    type Item: Pod;
    const LANES: usize;

    fn splat(value: Self::Item) -> Self;
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    /// Bit `l` is set where lane `l` of `self` is less than that of `other`.
    fn less(self, other: Self) -> u32;
    /// Takes `set` in the lanes of `self` that are all ones, and `clear` in those that are zero.
    fn select(self, set: Self, clear: Self) -> Self;

    #[inline(always)]
    fn load(items: &[Self::Item]) -> Self {
        bytemuck::pod_read_unaligned(bytemuck::cast_slice(&items[..Self::LANES]))
    }

    #[inline(always)]
    fn store(self, items: &mut [Self::Item]) {
        items[..Self::LANES].copy_from_slice(self.items());
    }

    #[inline(always)]
    fn items(&self) -> &[Self::Item] {
        bytemuck::cast_slice(std::slice::from_ref(self))
    }
}

/// One register of candidates' times.
pub trait Lanes<E: Element>: Vector<Item = E> {
    type Wide: Vector<Item = E::Wide>;
    type Real: Vector<Item = f64>;
    /// A short vector for work whose lanes are machines.
    type Tile: Tile<E>;
    /// The lanes that [`Self::zip`] mixes: 128 bits' worth, or 1 without SIMD.
    const TILE: usize;

    /// Whether [`Self::slide`] is cheaper than a load.
    const SLIDES: bool;
    /// Whether there is a [`Self::permute`].
    const PERMUTES: bool;
    /// Whether there is a [`Self::mul_high`]. Only 16-bit lanes have one.
    const HAS_MUL_HIGH: bool;

    /// Runs `work` in the function of `S` that has this backend's instructions. Large functions
    /// wrap their bodies in this, so that each is compiled once and not into every caller.
    /// The closure must be `#[inline(always)]`.
    fn out_of_line<S: Symbol, R>(work: impl FnOnce() -> R) -> R;
    /// With `next` loaded one tile after `self`, what loads 1, 2 and 3 items after `self` give.
    fn slide(self, next: Self) -> [Self; 3];
    /// Lane `l` takes the lane that lane `l` of `indices` names.
    fn permute(self, indices: Self) -> Self;
    /// The high half of each signed product.
    fn mul_high(self, other: Self) -> Self;
    fn widen(self) -> Self::Wide;
    fn real(wide: Self::Wide) -> Self::Real;
    /// Fills each tile from the start of the array that `tile` gives for its index.
    fn from_tiles(tile: impl Fn(usize) -> [E; MAX_TILE]) -> Self;
    /// Interleaves the low halves, and the high halves, of each tile.
    fn zip(self, other: Self) -> [Self; 2];
}

/// A vector of a single tile, with operations across its lanes.
pub trait Tile<E: Element>: Lanes<E> {
    /// The first lane in every lane.
    fn first(self) -> Self;
    /// The last lane in every lane.
    fn last(self) -> Self;
    /// Each lane takes the next one's value, and the last takes the first of `following`.
    fn next(self, following: Self) -> Self;
    /// Each lane takes the greatest value up to it, or may take zero if that is greater.
    fn running_max(self) -> Self;
    /// The same from the last lane to the first.
    fn running_max_back(self) -> Self;
}

/// Transposes the first `TILE` vectors, tile by tile.
#[inline(always)]
pub fn transpose<E: Element, V: Lanes<E>>(mut vectors: [V; MAX_TILE]) -> [V; MAX_TILE] {
    for _ in 0..V::TILE.ilog2() {
        let before = vectors;
        for pair in 0..V::TILE / 2 {
            [vectors[2 * pair], vectors[2 * pair + 1]] =
                before[pair].zip(before[pair + V::TILE / 2]);
        }
    }
    vectors
}

/// Work that can run on any backend.
pub trait Kernel<E: Element> {
    type Output;
    /// The name under which a profiler shows it, from `symbol!`.
    type Symbol: Symbol;
    /// Must be `#[inline(always)]`, like all it calls, to be compiled with the backend's features.
    fn run<V: Lanes<E>>(self) -> Self::Output;
}

macro_rules! pairwise {
    ($($name:ident),*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            [self[0].$name(other[0]), self[1].$name(other[1])]
        }
    )*};
}

/// Widening doubles the registers.
impl<V: Vector> Vector for [V; 2] {
    type Item = V::Item;
    const LANES: usize = 2 * V::LANES;

    pairwise!(add, sub, mul, min, max);

    #[inline(always)]
    fn splat(value: Self::Item) -> Self {
        [V::splat(value); 2]
    }

    #[inline(always)]
    fn less(self, other: Self) -> u32 {
        self[0].less(other[0]) | self[1].less(other[1]) << V::LANES
    }

    #[inline(always)]
    fn select(self, set: Self, clear: Self) -> Self {
        [self[0].select(set[0], clear[0]), self[1].select(set[1], clear[1])]
    }
}

/// Lets a closure be both named and `#[inline(always)]`, which only an argument may be.
#[inline(always)]
pub fn inlined<F>(closure: F) -> F {
    closure
}
