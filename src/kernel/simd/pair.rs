//! Tiles for two directions, for work that runs along a line from both ends at once.

use bytemuck::Pod;

use super::{Element, Lanes, Symbol};

/// A tile is made of one or two such *parts* of 128 bits, whatever its lanes.
pub type TileBits = wide::u32x4;

/// Lanes that hold times from 0 up. Those of 16 bits count as unsigned.
pub trait Times<E>: Pod {
    fn all(value: E) -> Self;
    /// A sum that passes 16 bits stays at 65,535. One of 32 bits must fit.
    fn plus(self, other: Self) -> Self;
    /// For counters, and so it wraps.
    fn minus(self, other: Self) -> Self;
    fn later(self, other: Self) -> Self;
    fn earlier(self, other: Self) -> Self;
    /// Keeps the lanes where `mask` is all ones, and clears those where it is zero.
    fn masked(self, mask: Self) -> Self;
    /// Takes `less` in the lanes where `self` is under `other` as a signed number, and else `rest`.
    fn if_less(self, other: Self, less: Self, rest: Self) -> Self;
}

/// One register, as tiles of so many `PARTS`.
pub trait Tiles<E: Element, const PARTS: usize>: Times<E> + Lanes<E> {
    /// The `tile` in each of its places.
    fn repeat(tile: &[TileBits]) -> Self;
    /// Moves each tile's values a lane up, or down. Zeros follow them.
    fn shift_up(self) -> Self;
    fn shift_down(self) -> Self;
}

/// A *low* and a *high* tile for each of so many `JOBS`. In memory, all the low ones come first.
pub trait TilePair<E: Element>: Times<E> {
    /// The parts in a tile, and its lanes.
    const PARTS: usize;
    const TILE: usize = Self::PARTS * size_of::<TileBits>() / size_of::<E>();
    const JOBS: usize = size_of::<Self>() / (2 * Self::PARTS * size_of::<TileBits>());

    /// As [`super::Lanes::out_of_line`].
    fn out_of_line<S: Symbol, R>(work: impl FnOnce() -> R) -> R;
    /// The same two tiles for every job.
    fn join(low: &[TileBits], high: &[TileBits]) -> Self;
    fn swap_tiles(self) -> Self;
    /// Moves the low tiles' values a lane up and the high tiles' a lane down. Zeros follow them.
    fn shift_together(self) -> Self;
    /// The opposite of [`Self::shift_together`].
    fn shift_apart(self) -> Self;

    /// [`Self::join`] for the tiles of a pair for one job.
    #[inline(always)]
    fn spread(pair: &impl Pod) -> Self {
        let (low, high) = bytemuck::cast_slice(std::slice::from_ref(pair)).split_at(Self::PARTS);
        Self::join(low, high)
    }

    /// One value in the low tiles, and another in the high ones.
    #[inline(always)]
    fn halves(low: E, high: E) -> Self {
        let mut is_high = Self::zeroed();
        is_high.lanes_mut()[Self::JOBS * Self::TILE..].fill(E::wrap(1));
        Self::zeroed().if_less(is_high, Self::all(high), Self::all(low))
    }

    /// Takes the tiles of each job from the pair that `pair_for` gives for its number.
    #[inline(always)]
    fn by_job(pair_for: impl Fn(usize) -> Self) -> Self {
        let (mut numbers, mut pair) = (Self::zeroed(), pair_for(0));
        for (index, tile) in numbers.lanes_mut().chunks_exact_mut(Self::TILE).enumerate() {
            tile.fill(E::wrap((index % Self::JOBS) as i64));
        }
        for job in 1..Self::JOBS {
            pair = numbers.if_less(Self::all(E::wrap(job as i64)), pair, pair_for(job));
        }
        pair
    }

    #[inline(always)]
    fn lanes(&self) -> &[E] {
        bytemuck::cast_slice(std::slice::from_ref(self))
    }

    #[inline(always)]
    fn lanes_mut(&mut self) -> &mut [E] {
        bytemuck::cast_slice_mut(std::slice::from_mut(self))
    }
}

/// A whole register for each direction.
#[derive(Clone, Copy, Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub struct TwoRegisters<V, const PARTS: usize>([V; 2]);

macro_rules! in_both {
    ($($name:ident($($other:ident),*)),*) => {$(
        #[inline(always)]
        fn $name(self, $($other: Self),*) -> Self {
            Self([self.0[0].$name($($other.0[0]),*), self.0[1].$name($($other.0[1]),*)])
        }
    )*};
}

impl<E, V: Times<E>, const PARTS: usize> Times<E> for TwoRegisters<V, PARTS> {
    in_both!(plus(other), minus(other), later(other), earlier(other), masked(mask));
    in_both!(if_less(other, less, rest));

    #[inline(always)]
    fn all(value: E) -> Self {
        Self([V::all(value); 2])
    }
}

impl<E: Element, V: Tiles<E, PARTS>, const PARTS: usize> TilePair<E> for TwoRegisters<V, PARTS> {
    const PARTS: usize = PARTS;

    #[inline(always)]
    fn out_of_line<S: Symbol, R>(work: impl FnOnce() -> R) -> R {
        V::out_of_line::<S, R>(work)
    }
    #[inline(always)]
    fn join(low: &[TileBits], high: &[TileBits]) -> Self {
        Self([V::repeat(low), V::repeat(high)])
    }
    #[inline(always)]
    fn swap_tiles(self) -> Self {
        Self([self.0[1], self.0[0]])
    }
    #[inline(always)]
    fn shift_together(self) -> Self {
        Self([self.0[0].shift_up(), self.0[1].shift_down()])
    }
    #[inline(always)]
    fn shift_apart(self) -> Self {
        Self([self.0[0].shift_down(), self.0[1].shift_up()])
    }
}

/// Rows of a table of tiles, listed `N` at a time, with the bounds checked once.
#[derive(Clone, Copy)]
pub struct TileRows<'a, const N: usize> {
    /// Holds `width` parts from each of the `rows` times `stride` on.
    parts: &'a [TileBits],
    rows: &'a [[u32; N]],
    stride: usize,
    width: usize,
}

impl<'a, const N: usize> TileRows<'a, N> {
    #[inline(always)]
    pub fn new(parts: &'a [TileBits], rows: &'a [[u32; N]], stride: usize, width: usize) -> Self {
        let last_row = rows.as_flattened().iter().fold(0, |last, &row| last.max(row));
        assert!(u128::from(last_row) * stride as u128 + width as u128 <= parts.len() as u128);
        Self { parts, rows, stride, width }
    }

    /// The `count` parts from `column` on in each of the `N` rows that are listed at `index`.
    #[inline(always)]
    pub fn tiles(self, index: usize, column: usize, count: usize) -> [&'a [TileBits]; N] {
        assert!(column <= self.width && count <= self.width - column);
        let (mut tiles, row_bytes) =
            ([&[][..]; N], self.stride.wrapping_mul(size_of::<TileBits>()));
        for (tile, &row) in tiles.iter_mut().zip(&self.rows[index]) {
            // SAFETY: `new` checked that `width` parts follow the start of every listed row.
            *tile = unsafe {
                let first = self.parts.as_ptr().add(column).byte_add(row as usize * row_bytes);
                std::slice::from_raw_parts(first, count)
            };
        }
        tiles
    }
}
