//! Reading a different row of a table into each lane, by transposing tiles in registers.

use super::{Element, Lanes, MAX_LANES, MAX_TILE, transpose};

/// The least row length from `len` up that is a whole number of tiles on every backend.
pub fn whole_tiles<E>(len: usize) -> usize {
    len.next_multiple_of(16 / size_of::<E>())
}

/// A row of a table for each lane, with the bounds checked once.
#[derive(Clone, Copy)]
pub struct LaneRows<'a, E> {
    /// Holds `width` cells after each of the `starts` in use.
    cells: &'a [E],
    starts: &'a [usize; MAX_LANES],
    lanes: usize,
    width: usize,
}

impl<'a, E: Element> LaneRows<'a, E> {
    /// Lane `l` reads the `width` cells from `starts[l]` on.
    #[inline(always)]
    pub fn new<V: Lanes<E>>(cells: &'a [E], starts: &'a [usize; MAX_LANES], width: usize) -> Self {
        let last_start = starts[..V::LANES].iter().fold(0, |last, &start| last.max(start));
        assert!(width <= cells.len() && last_start <= cells.len() - width);
        Self { cells, starts, lanes: V::LANES, width }
    }

    /// A vector for each of the `V::TILE` columns from `first` on.
    #[inline(always)]
    pub fn columns<V: Lanes<E>>(self, first: usize) -> [V; MAX_TILE] {
        assert!(V::LANES == self.lanes && first < self.width && V::TILE <= self.width - first);
        let mut tiles = [V::zeroed(); MAX_TILE];
        for (offset, tile) in tiles.iter_mut().enumerate().take(V::TILE) {
            *tile = V::from_tiles(
                #[inline(always)]
                |part| {
                    let start = self.starts[..V::LANES][part * V::TILE + offset] + first;
                    // SAFETY: `new` checked that `width` cells follow each of these starts, and the
                    // assertion above that the tile ends within them.
                    let cells = unsafe { self.cells.get_unchecked(start..start + V::TILE) };
                    let mut tile = [E::wrap(0); MAX_TILE];
                    tile[..V::TILE].copy_from_slice(cells);
                    tile
                },
            );
        }
        transpose(tiles)
    }

    /// Writes a vector for each column. `out` is as long as the rows are wide.
    #[inline(always)]
    pub fn write_to<V: Lanes<E>>(self, out: &mut [V]) {
        out_of_line!(V, {
            for (tile, out) in out.chunks_exact_mut(V::TILE).enumerate() {
                out.copy_from_slice(&self.columns::<V>(tile * V::TILE)[..V::TILE]);
            }
        })
    }
}
