//! Turning rows of the table into *diagonals*: what each lane needs at each step.
//!
//! The low tile runs through a list of rows from its front, and lane `l` lags `l` steps. The high
//! tile runs through one from its back, with the stages in reverse, so there the last group leads.
//! A lag is made of delays of 1, 2 and 4 steps, which takes three blends for any lane.

use std::{mem::replace, ops::Range};

use super::table::WavefrontTable;
use crate::kernel::simd::{Element, TileBits, TilePair, TileRows, inlined};

/// Diagonals are made so many at a time, which keeps the delayed values in registers.
pub const STEPS_AT_ONCE: usize = 4;
/// That many chunks of them cover the longest lag.
const CHUNKS_OF_LAG: usize = 2;
/// More steps than a pass makes beyond either end of a list.
pub const PADDING: usize = 16;

/// A list of numbers of rows, between those of a row of zeros.
#[derive(Clone)]
pub struct RowList {
    padded: Vec<u32>,
    len: usize,
    padding: u32,
}

impl RowList {
    pub fn new(longest: usize, padding: u32) -> Self {
        Self { padded: vec![padding; longest + 2 * PADDING], len: 0, padding }
    }

    #[inline(always)]
    pub fn entries(&self) -> &[u32] {
        &self.padded[PADDING..][..self.len]
    }

    /// Gives the entries, for the caller to write.
    #[inline(always)]
    pub fn resize(&mut self, len: usize) -> &mut [u32] {
        if replace(&mut self.len, len) != len {
            self.padded[PADDING + len..][..PADDING].fill(self.padding);
        }
        &mut self.padded[PADDING..][..len]
    }

    /// From so many places `ahead` of the first entry on.
    #[inline(always)]
    pub fn front(&self, ahead: usize) -> &[u32] {
        &self.padded[PADDING - ahead..]
    }

    /// Up to so many places `past` the last entry.
    #[inline(always)]
    pub fn back(&self, past: usize) -> &[u32] {
        &self.padded[..PADDING + self.len + past]
    }
}

/// Where one tile of a pair gets its rows. Row `r` begins at `tiles[r * stride]`.
#[derive(Clone, Copy)]
pub struct TileSource<'a> {
    pub rows: &'a [u32],
    pub tiles: &'a [TileBits],
    pub stride: usize,
}

/// [`write`] for the rows that `list` names, both ways. The first diagonal is one of zeros.
#[inline(always)]
pub fn write_list<E: Element, P: TilePair<E>>(
    table: &WavefrontTable,
    list: &RowList,
    tiles: &[TileBits],
    steps: Range<usize>,
    diagonals: &mut [P],
) {
    let source = |rows| TileSource { rows, tiles, stride: table.depth };
    write(table, source(list.front(1)), source(list.back(1)), steps, diagonals);
}

/// Writes the `diagonals` of `steps`, rounded out to whole chunks, from the front of the `low` rows
/// and the back of the `high` ones.
#[inline(always)]
pub fn write<E: Element, P: TilePair<E>>(
    table: &WavefrontTable,
    low: TileSource,
    high: TileSource,
    steps: Range<usize>,
    diagonals: &mut [P],
) {
    out_of_line!(P, {
        let (depth, [by_one, by_two, by_four]) = (table.depth, table.lag_masks::<P>());
        let (first_written, end) = (steps.start / STEPS_AT_ONCE, steps.end.div_ceil(STEPS_AT_ONCE));
        let first = first_written.saturating_sub(CHUNKS_OF_LAG);
        let forwards = &low.rows.as_chunks::<STEPS_AT_ONCE>().0[first..end];
        let (_, backwards) = high.rows.as_rchunks::<STEPS_AT_ONCE>();
        let backwards = &backwards[backwards.len() - end..][..forwards.len()];
        let low = TileRows::new(low.tiles, forwards, low.stride, depth);
        let high = TileRows::new(high.tiles, backwards, high.stride, depth);
        for stage in 0..depth {
            let zero = P::zeroed();
            let (mut one_ago, mut two_ago, mut four_ago) = (zero, [zero; 2], [zero; 4]);
            let mut next_chunk = inlined(
                #[inline(always)]
                |chunk: usize| {
                    let (low, high) = (
                        low.tiles(chunk, stage),
                        high.tiles(forwards.len() - 1 - chunk, depth - 1 - stage),
                    );
                    let mut pairs = [zero; STEPS_AT_ONCE];
                    each_step!(step in 0, STEPS_AT_ONCE => {
                        let mut pair = P::join(low[step], high[STEPS_AT_ONCE - 1 - step]);
                        pair = by_one.select(replace(&mut one_ago, pair), pair);
                        pair = by_two.select(replace(&mut two_ago[step % 2], pair), pair);
                        if P::LANES / 2 > 4 {
                            pair = by_four.select(replace(&mut four_ago[step], pair), pair);
                        }
                        pairs[step] = pair;
                    });
                    pairs
                },
            );
            for chunk in 0..first_written - first {
                next_chunk(chunk);
            }
            let mut unwritten = &mut diagonals[first_written * STEPS_AT_ONCE * depth..];
            for chunk in first_written - first..forwards.len() {
                let (pairs, out);
                (pairs, (out, unwritten)) =
                    (next_chunk(chunk), unwritten.split_at_mut(STEPS_AT_ONCE * depth));
                each_step!(step in 0, STEPS_AT_ONCE => { out[step * depth + stage] = pairs[step] });
            }
        }
    })
}
