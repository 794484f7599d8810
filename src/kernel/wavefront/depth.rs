//! Compiling a pass for each short depth, so that its row stays in registers.

use super::step::Line;
use crate::kernel::simd::{Element, TilePair};

/// A row of more tiles of one part is better served by tiles of two.
pub const MOST_IN_REGISTERS: usize = 3;

pub trait Pass<E, P> {
    /// `row` and `spare` have a pair for each stage of a group.
    fn run(self, line: impl Line<E, P>, row: &mut [P], spare: &mut [P]);
}

/// Runs `pass` with its row in registers if that is short, and else in `memory`. Registers make a
/// search 1.5 to 2 times as fast.
#[inline(always)]
pub fn by_depth<E: Element, P: TilePair<E>, L: Line<E, P>>(
    depth: usize,
    line: L,
    memory: &mut [P],
    pass: impl Pass<E, P>,
) {
    let zero = P::zeroed();
    if const { P::PARTS == 1 && L::LEAST_DEPTH == 1 } && depth == 1 {
        pass.run(line, &mut [zero; 1], &mut [zero; 1]);
    } else if depth == 2 {
        pass.run(line, &mut [zero; 2], &mut [zero; 2]);
    } else if depth == 3 {
        pass.run(line, &mut [zero; 3], &mut [zero; 3]);
    } else if const { P::PARTS == 2 } && depth == 4 {
        pass.run(line, &mut [zero; 4], &mut [zero; 4]);
    } else {
        let (row, spare) = memory[..2 * depth].split_at_mut(depth);
        pass.run(line, row, spare);
    }
}
