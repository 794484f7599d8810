//! Rewriting rows after a change, until one is as it was.
//!
//! Each row needs the one before, so here the lanes are machines. With `c` a job's cumulative
//! times, the recurrence is a running maximum:
//!
//! ```text
//! new[i] = c[i] + max(d[0], d[1] - c[0], ..., d[i+1] - c[i])
//! ```
//!
//! A tile's worth of rows is computed, transposed in registers and stored by machine.

use std::ops::Range;

use crate::kernel::simd::{
    Aligned, Element, Kernel, Lanes, MAX_TILE, Tile, first_lanes, lanes_from, transpose,
};

/// Gives the number of rows rewritten.
pub struct RewriteRows<'a, E> {
    /// A matrix of rows, with `machines` tracks `stride` apart.
    pub cells: &'a mut [E],
    pub stride: usize,
    pub machines: usize,
    /// Each job's cumulative times, `pitch` apart.
    pub cumulative: &'a [E],
    pub pitch: usize,
    /// The jobs in the slots from 1 on, but for those at the positions in `gap`.
    pub order: &'a [usize],
    pub gap: Range<usize>,
    /// The slot of the row to start from, and the number of slots to go at most.
    pub start: usize,
    pub available: usize,
    pub backward: bool,
    /// How many of the first rows have nothing to be compared with.
    pub new: usize,
    /// A cache line for each entry of `pitch`.
    pub scratch: &'a mut Aligned,
}

symbol!(rewrite_rows);

impl<E: Element> Kernel<E> for RewriteRows<'_, E> {
    type Output = usize;
    type Symbol = rewrite_rows::OwnSymbol;

    #[inline(always)]
    fn run<V: Lanes<E>>(mut self) -> usize {
        let mut scratch = std::mem::take(self.scratch);
        let tiles = self.machines.div_ceil(V::Tile::TILE);
        let (row, batch) = scratch.view_mut::<V::Tile>().split_at_mut(tiles);
        // A short row stays in registers, which makes a scan at 20×5 1.2 times as fast.
        let zero = bytemuck::Zeroable::zeroed();
        let taken = match tiles {
            _ if V::Tile::TILE == 1 => self.rewrite(row, batch),
            1 => self.rewrite(&mut [zero; 1], batch),
            2 => self.rewrite(&mut [zero; 2], batch),
            3 => self.rewrite(&mut [zero; 3], batch),
            _ => self.rewrite(row, batch),
        };
        *self.scratch = scratch;
        taken
    }
}

impl<E: Element> RewriteRows<'_, E> {
    #[inline(always)]
    fn rewrite<T: Tile<E>>(&mut self, row: &mut [T], batch: &mut [T]) -> usize {
        let (tiles, batch) = (row.len(), &mut batch[..row.len() * T::TILE]);
        // Lanes past the last machine repeat it, like machines with no work.
        let entries: &mut [E] = &mut bytemuck::cast_slice_mut(batch)[..tiles * T::TILE];
        for (machine, entry) in entries.iter_mut().enumerate() {
            *entry = self.cells[machine.min(self.machines - 1) * self.stride + self.start];
        }
        row.copy_from_slice(&batch[..tiles]);
        let mut taken = 0;
        while taken < self.available {
            let count = T::TILE.min(self.available - taken);
            let first =
                if self.backward { self.start - taken - count } else { self.start + taken + 1 };
            // Times from 0 up make the zeros that a running maximum shifts in harmless.
            let origin = row[0].first();
            for tile in row.iter_mut() {
                *tile = tile.sub(origin);
            }
            let mut lane = 0;
            for step in 0..count {
                lane = if self.backward { count - 1 - step } else { step };
                let position = first + lane - 1;
                let job = self.order
                    [position + if position < self.gap.start { 0 } else { self.gap.len() }];
                let cumulative = &self.cumulative[job * self.pitch..][..tiles * T::TILE];
                let (last, mut carry) = (row[tiles - 1].last(), row[0].first());
                for tile in 0..tiles {
                    let own = T::load(&cumulative[tile * T::TILE..]);
                    let free = row[tile].next(if tile + 1 < tiles { row[tile + 1] } else { last });
                    let start = free.sub(own).running_max().max(carry);
                    carry = start.last();
                    row[tile] = start.add(own);
                    batch[tile * T::TILE + lane] = row[tile].sub(last);
                }
            }
            taken += count;
            if self.store(batch, first, count) >> lane & 1 == 0 && taken > self.new {
                break;
            }
        }
        taken
    }

    /// Stores `count` rows from slot `first` on, and gives the bits of those that changed.
    #[inline(always)]
    fn store<T: Tile<E>>(&mut self, batch: &[T], first: usize, count: usize) -> u32 {
        let (kept, zero) = (lanes_from::<T>(count), T::zeroed());
        let (mut least, mut greatest) = (zero, zero);
        for (tile, rows) in batch.chunks_exact(T::TILE).enumerate() {
            let mut tracks = [zero; MAX_TILE];
            tracks[..T::TILE].copy_from_slice(rows);
            let tracks = transpose(tracks);
            for (offset, &track) in tracks.iter().enumerate().take(T::TILE) {
                let machine = tile * T::TILE + offset;
                if machine < self.machines {
                    let cells = &mut self.cells[machine * self.stride + first..][..T::TILE];
                    let old = T::load(cells);
                    (least, greatest) = (least.min(track.sub(old)), greatest.max(track.sub(old)));
                    cells.copy_from_slice(kept.select(old, track).items());
                }
            }
        }
        least.less(greatest) & first_lanes::<T>(count)
    }
}
