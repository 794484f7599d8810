//! Two tiles side by side, for work that runs along a line in both directions at once.

use super::{Element, Isa, Symbol, Vector, Width, portable};

/// The 128 bits of a tile, whatever its lanes.
pub type TileBits = wide::u32x4;

/// The lanes in a pair of tiles.
pub fn pair_lanes(width: Width) -> usize {
    2 * size_of::<TileBits>() * 8 / width.bits() as usize
}

/// A *low* and a *high* tile, whose lanes hold numbers from 0 up.
pub trait TilePair<E: Element>: Vector<Item = E> {
    /// As [`super::Lanes::out_of_line`].
    fn out_of_line<S: Symbol, R>(work: impl FnOnce() -> R) -> R;
    fn join(low: TileBits, high: TileBits) -> Self;
    fn swap_tiles(self) -> Self;
    /// The greater of each two lanes. Those of 16 bits count as unsigned.
    fn later(self, other: Self) -> Self;
    /// Moves the low tile's values a lane up and the high tile's a lane down. Zeros follow them.
    fn shift_together(self) -> Self;
    /// The opposite of [`Self::shift_together`].
    fn shift_apart(self) -> Self;
}

/// Work that can run on the pairs of any SIMD backend.
pub trait PairKernel {
    /// As [`super::Kernel::Symbol`].
    type Symbol: Symbol;
    /// Must be `#[inline(always)]`, as [`super::Kernel::run`].
    fn run<E: Element, P: TilePair<E>>(self);
}

/// Runs `kernel` in lanes of 16 bits if that is the `width`, and else of 32. A pair fills 256 bits,
/// so AVX-512 would add nothing.
#[inline(always)]
pub fn enter_pairs(isa: Isa, width: Width, kernel: impl PairKernel) {
    let is_narrow = width == Width::I16;
    match isa {
        Isa::Scalar | Isa::Portable if is_narrow => run::<i16, [portable::I16; 2], _>(kernel),
        Isa::Scalar | Isa::Portable => run::<i32, [portable::I32; 2], _>(kernel),
        #[cfg(target_arch = "x86_64")]
        Isa::Avx2(support) | Isa::Avx512(_, support) => support.run_pairs(is_narrow, kernel),
    }
}

#[inline(always)]
pub(super) fn run<E: Element, P: TilePair<E>, K: PairKernel>(kernel: K) {
    P::out_of_line::<K::Symbol, _>(
        #[inline(always)]
        || kernel.run::<E, P>(),
    )
}

/// Rows of a table of tiles, listed `N` at a time, with the bounds checked once.
#[derive(Clone, Copy)]
pub struct TileRows<'a, const N: usize> {
    /// Holds `width` tiles from each of the `rows` times `stride` on.
    tiles: &'a [TileBits],
    rows: &'a [[u32; N]],
    stride: usize,
    width: usize,
}

impl<'a, const N: usize> TileRows<'a, N> {
    #[inline(always)]
    pub fn new(tiles: &'a [TileBits], rows: &'a [[u32; N]], stride: usize, width: usize) -> Self {
        let last_row = rows.as_flattened().iter().fold(0, |last, &row| last.max(row));
        assert!(u128::from(last_row) * stride as u128 + width as u128 <= tiles.len() as u128);
        Self { tiles, rows, stride, width }
    }

    /// The tile in `column` of each of the `N` rows that are listed at `index`.
    #[inline(always)]
    pub fn tiles(self, index: usize, column: usize) -> [TileBits; N] {
        assert!(column < self.width);
        let (mut tiles, row_bytes) =
            ([TileBits::ZERO; N], self.stride.wrapping_mul(size_of::<TileBits>()));
        for (tile, &row) in tiles.iter_mut().zip(&self.rows[index]) {
            // SAFETY: `new` checked that `width` tiles follow the start of every listed row.
            *tile = unsafe {
                self.tiles.as_ptr().add(column).byte_add(row as usize * row_bytes).read()
            };
        }
        tiles
    }
}
