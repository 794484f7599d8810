//! One pass forwards, from whose last group a job's completion drops at each step.

use super::{
    diagonals::PADDING,
    passes::{Pass, by_form_and_depth},
    sequence::{Diagonals, Sequence, released},
    step::WavefrontStep,
    table::{Recurrence, WavefrontTable},
};
use crate::kernel::{
    scan::duration,
    simd::{Aligned, Element, PairKernel, TilePair},
};

pub struct Completions<'a> {
    pub table: &'a WavefrontTable,
    pub sequence: &'a mut Sequence,
    pub scratch: &'a mut Aligned,
    pub results: &'a mut [i32],
}

symbol!();

impl PairKernel for Completions<'_> {
    type Symbol = OwnSymbol;

    #[inline(always)]
    fn run<E: Element, P: TilePair<E>>(self) {
        let Self { table, sequence, scratch, results } = self;
        let (jobs, last_group) = (sequence.len(), table.groups - 1);
        // The steps come between the diagonal of zeros and one more for the last step's next setups.
        let diagonals = sequence.diagonals::<E, P>(table, jobs + last_group + 2);
        let completions = &mut results[PADDING - last_group..PADDING + jobs];
        let blocks = table.blocks.view();
        by_form_and_depth(
            table,
            scratch.view_mut(),
            Forwards { blocks, diagonals, last_group, completions },
        );
    }
}

struct Forwards<'a, P> {
    blocks: &'a [P],
    diagonals: Diagonals<'a, P>,
    last_group: usize,
    /// One for each step. The first job's comes after `last_group` steps.
    completions: &'a mut [i32],
}

impl<E: Element, P: TilePair<E>> Pass<E, P> for Forwards<'_, P> {
    #[inline(always)]
    fn run<const FORM: u8>(self, row: &mut [P], _: &mut [P]) {
        let depth = row.len();
        let step = WavefrontStep::<E, P, FORM, false>::new(&self.blocks[..depth]);
        let mut left = P::zeroed();
        row.fill(left);
        for (completion, index) in self.completions.iter_mut().zip(1..) {
            let times = &self.diagonals.times[index * depth..][..depth];
            let setups = match FORM == Recurrence::General as u8 {
                true => self.diagonals.setups[index * depth..][..2 * depth].split_at(depth).into(),
                false => [times; 2],
            };
            let released = released(self.diagonals.release_dates, index - 1, false);
            left = step.advance(
                row,
                left,
                released,
                setups,
                #[inline(always)]
                |stage| times[stage],
                #[inline(always)]
                |_, _| (),
            );
            *completion = duration({ left }.items()[self.last_group]) as i32;
        }
    }
}
