//! Compiling a pass for each short depth, so that its row stays in registers.

use super::step::Line;
use crate::kernel::simd::{Element, TilePair};

/// The greatest depth that is compiled for tiles of so many `parts`. Each takes long to compile.
pub const fn most_in_registers(parts: usize) -> usize {
    if parts == 1 { 3 } else { 4 }
}

pub trait Pass<E, P> {
    /// `row` has a pair for each stage of a group.
    fn run(self, line: impl Line<E, P>, row: &mut [P]);
}

/// Runs `pass` with its row in registers if that is short, and else in `memory`, which has the row's
/// length. Registers make a search 1.5 to 2 times as fast.
#[inline(always)]
pub fn by_depth<E: Element, P: TilePair<E>, L: Line<E, P>>(
    line: L,
    memory: &mut [P],
    pass: impl Pass<E, P>,
) {
    let (depth, zero) = (memory.len(), P::zeroed());
    if const { P::PARTS == 1 && L::LEAST_DEPTH == 1 } && depth == 1 {
        pass.run(line, &mut [zero; 1]);
    } else if const { P::PARTS == 1 } && depth == 2 {
        pass.run(line, &mut [zero; 2]);
    } else if depth == 3 {
        pass.run(line, &mut [zero; 3]);
    } else if const { P::PARTS == 2 } && depth == 4 {
        pass.run(line, &mut [zero; 4]);
    } else if const { P::JOBS == 1 } {
        pass.run(line, memory);
    } else {
        unreachable!("several tiles have their rows in registers");
    }
}
