//! Writing each lane to a row of its own, by transposing tiles in registers.

use super::{Element, Lanes, MAX_TILE, transpose};

/// Fills a row of `rows` for each lane, in order, with that lane of all the `columns`.
/// Their number must be a whole number of tiles.
#[inline(always)]
pub fn scatter_rows<E: Element, V: Lanes<E>>(columns: &[V], rows: &mut [E]) {
    let width = columns.len();
    let rows = &mut rows[..V::LANES * width];
    for (index, columns) in columns.chunks_exact(V::TILE).enumerate() {
        let mut tiles = [V::zeroed(); MAX_TILE];
        tiles[..V::TILE].copy_from_slice(columns);
        let tiles = transpose(tiles);
        for (offset, tiles) in tiles.iter().enumerate().take(V::TILE) {
            for (part, tile) in tiles.items().chunks_exact(V::TILE).enumerate() {
                let start = (part * V::TILE + offset) * width + index * V::TILE;
                // SAFETY: the lane `part * V::TILE + offset` is below `V::LANES`, so it has `width`
                // cells in `rows`, and `chunks_exact` gives only tiles that end within `width`.
                unsafe { rows.get_unchecked_mut(start..start + V::TILE) }.copy_from_slice(tile);
            }
        }
    }
}
