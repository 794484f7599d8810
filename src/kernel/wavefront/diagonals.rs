//! Turning rows of the table into *diagonals*: what each lane needs at each step.
//!
//! The low tile runs through a list of rows from its front, and lane `l` lags `l` steps. The high
//! tile runs through one from its back, with the stages in reverse, so there the last group leads.
//! A lag is made of delays of 1, 2, 4 and 8 steps, which takes a blend for each.

use std::{mem::replace, ops::Range};

use super::table::WavefrontTable;
use crate::kernel::simd::{Element, TileBits, TilePair, TileRows, inlined};

/// Diagonals are made so many at a time, which keeps the delayed values in registers.
pub const STEPS_AT_ONCE: usize = 4;
/// More steps than a pass makes beyond either end of a list.
pub const PADDING: usize = 32;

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

/// Where one tile of a pair gets its rows. Row `r` begins at `parts[r * stride]`.
#[derive(Clone, Copy)]
pub struct TileSource<'a> {
    pub rows: &'a [u32],
    pub parts: &'a [TileBits],
    pub stride: usize,
}

/// [`write`] for the rows that `list` names, both ways. The first diagonal is one of zeros.
#[inline(always)]
pub fn write_list<E: Element, P: TilePair<E>>(
    table: &WavefrontTable,
    list: &RowList,
    parts: &[TileBits],
    steps: Range<usize>,
    diagonals: &mut [P],
) {
    let source = |rows| TileSource { rows, parts, stride: table.parts_in_row() };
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
        let (depth, (_, [by_one, by_two, by_four, by_eight])) = (table.depth, table.lags::<P>());
        let (first_written, end) = (steps.start / STEPS_AT_ONCE, steps.end.div_ceil(STEPS_AT_ONCE));
        let first = first_written.saturating_sub(P::TILE / STEPS_AT_ONCE);
        let forwards = &low.rows.as_chunks::<STEPS_AT_ONCE>().0[first..end];
        let (_, backwards) = high.rows.as_rchunks::<STEPS_AT_ONCE>();
        let backwards = &backwards[backwards.len() - end..][..forwards.len()];
        let low = TileRows::new(low.parts, forwards, low.stride, depth * P::PARTS);
        let high = TileRows::new(high.parts, backwards, high.stride, depth * P::PARTS);
        for stage in 0..depth {
            let zero = P::zeroed();
            let (mut one_ago, mut two_ago, mut four_ago) = (zero, [zero; 2], [zero; 4]);
            let mut eight_ago = [[zero; 4]; 2];
            let mut next_chunk = inlined(
                #[inline(always)]
                |chunk: usize| {
                    let (low, high) = (
                        low.tiles(chunk, stage * P::PARTS, P::PARTS),
                        high.tiles(
                            forwards.len() - 1 - chunk,
                            (depth - 1 - stage) * P::PARTS,
                            P::PARTS,
                        ),
                    );
                    let mut pairs = [zero; STEPS_AT_ONCE];
                    each_step!(step in 0, STEPS_AT_ONCE => {
                        let mut pair = P::join(low[step], high[STEPS_AT_ONCE - 1 - step]);
                        pair = zero.if_less(by_one, replace(&mut one_ago, pair), pair);
                        pair = zero.if_less(by_two, replace(&mut two_ago[step % 2], pair), pair);
                        if P::TILE > 4 {
                            pair = zero.if_less(by_four, replace(&mut four_ago[step], pair), pair);
                        }
                        if P::TILE > 8 {
                            let delayed = replace(&mut eight_ago[chunk % 2][step], pair);
                            pair = zero.if_less(by_eight, delayed, pair);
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
