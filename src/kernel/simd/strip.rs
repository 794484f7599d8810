//! Loads from a band of matrix columns, with the column bounds checked once.

use super::{Element, Lanes, MAX_LANES, Vector};

/// Where the lanes stand in a sequence, given the position of the first.
pub trait LanePositions {
    const ARE_SAME: bool;

    /// Each lane's entry of `values`, which is indexed by position.
    #[inline(always)]
    fn read<W: Vector>(values: &[W::Item], position: usize) -> W {
        if Self::ARE_SAME { W::splat(values[position]) } else { W::load(&values[position..]) }
    }
}

/// Every lane is at position `k`.
pub struct SamePosition;
/// Lane `l` is at position `k + l`.
pub struct Staggered;

impl LanePositions for SamePosition {
    const ARE_SAME: bool = true;
}

impl LanePositions for Staggered {
    const ARE_SAME: bool = false;
}

/// The furthest that a load may start from the strip's first column.
const REACH: usize = 8;

/// The columns from some position on, in each track of a matrix.
#[derive(Clone, Copy)]
pub struct Strip<'a, E> {
    /// At least `(tracks - 1) * stride + REACH + MAX_LANES` long.
    cells: &'a [E],
    stride: usize,
    tracks: usize,
}

impl<'a, E: Element> Strip<'a, E> {
    /// `cells` starts at the first column of the first track.
    #[inline(always)]
    pub fn new(cells: &'a [E], stride: usize, tracks: usize) -> Self {
        let last_track = tracks.saturating_sub(1) as u128 * stride as u128;
        assert!(last_track + (REACH + MAX_LANES) as u128 <= cells.len() as u128);
        Self { cells, stride, tracks }
    }

    /// The first `tracks` tracks. A loop up to that number then needs no checks.
    #[inline(always)]
    pub fn first(self, tracks: usize) -> Self {
        assert!(tracks <= self.tracks);
        Self { tracks, ..self }
    }

    /// Each lane's cell of `track`, with the first lane at column `offset`.
    #[inline(always)]
    pub fn read<V: Lanes<E>, P: LanePositions>(self, track: usize, offset: usize) -> V {
        const { assert!(size_of::<V>() <= MAX_LANES * size_of::<E>()) };
        // The optimiser proves both in the kernels' loops.
        assert!(track < self.tracks && offset <= REACH);
        // SAFETY: `new` checked that `REACH + MAX_LANES` cells follow the start of every track,
        // and any bits are a valid `E` or `V`, which are `Pod`.
        unsafe {
            let first = self.cells.as_ptr().add(track * self.stride + offset);
            if P::ARE_SAME { V::splat(first.read()) } else { first.cast::<V>().read_unaligned() }
        }
    }
}

/// One column of a matrix, with its bounds checked once.
#[derive(Clone, Copy)]
pub struct Column<'a, T> {
    /// More than `(tracks - 1) * stride` long.
    cells: &'a [T],
    stride: usize,
    tracks: usize,
}

impl<'a, T: Copy> Column<'a, T> {
    /// `cells` starts with the column's cell of the first track.
    #[inline(always)]
    pub fn new(cells: &'a [T], stride: usize, tracks: usize) -> Self {
        assert!(tracks.saturating_sub(1) as u128 * (stride as u128) < cells.len() as u128);
        Self { cells, stride, tracks }
    }

    /// The first `tracks` cells. A loop up to that number then needs no checks.
    #[inline(always)]
    pub fn first(self, tracks: usize) -> Self {
        assert!(tracks <= self.tracks);
        Self { tracks, ..self }
    }

    #[inline(always)]
    pub fn get(self, track: usize) -> T {
        assert!(track < self.tracks);
        // SAFETY: `new` checked that the last track's cell is within `cells`.
        unsafe { *self.cells.get_unchecked(track * self.stride) }
    }
}
