//! A sequence on the wavefront, and the passes that can run over it.

use std::{ops::Range, sync::Arc};

use super::{
    completions::Completions,
    diagonals::{PADDING, RowList},
    insertions::{self, Insertions},
    sequence::Sequence,
    table::{PairBits, Recurrence, WavefrontTable},
};
use crate::{
    kernel::simd::{Aligned, Isa, MAX_LANES, Width, enter_pairs},
    model::Instance,
};

#[derive(Clone)]
pub struct Wavefront {
    table: Arc<WavefrontTable>,
    isa: Isa,
    sequence: Sequence,
    families: RowList,
    blocks: RowList,
    scratch: Aligned,
    /// By position or target, with `PADDING` entries before the first and a vector after the last.
    results: Vec<i32>,
}

impl Wavefront {
    /// The plan has checked that it can run on this line at this `width`.
    pub fn new(instance: &Instance, width: Width, isa: Isa) -> Self {
        let table = by_width!(width, E => WavefrontTable::new::<E>(instance, width));
        let (jobs, mut scratch) = (instance.jobs(), Aligned::default());
        scratch.grow_to::<PairBits>(insertions::scratch_pairs(&table, jobs));
        Self {
            isa,
            sequence: Sequence::new(&table, jobs),
            families: RowList::new(jobs, table.empty_family()),
            blocks: RowList::new(jobs, table.setups.block(table.empty_family())),
            scratch,
            results: vec![0; 2 * PADDING + jobs + MAX_LANES],
            table: Arc::new(table),
        }
    }

    /// If `jobs` are as many as before, they must differ only at the positions `changed`.
    #[inline]
    pub fn set_sequence(&mut self, jobs: &[usize], changed: Range<usize>) {
        self.sequence.set(&self.table, jobs, changed);
    }

    /// The completion of each job of the sequence.
    #[inline]
    pub fn completions(&mut self) -> &[i32] {
        let Self { table, isa, sequence, scratch, results, .. } = self;
        enter_pairs(*isa, table.width, Completions { table, sequence, scratch, results });
        &results[PADDING..][..sequence.len()]
    }

    /// Works out the makespan with `job` at each target. It may come from a `position` in the sequence.
    #[inline]
    pub fn price_insertions(&mut self, job: usize, position: Option<usize>) {
        let Self { table, isa, sequence, families, blocks, scratch, results } = self;
        enter_pairs(
            *isa,
            table.width,
            Insertions { table, sequence, job, position, families, blocks, scratch, results },
        );
    }

    /// Those makespans, until the next call of either kind. At least a vector of entries follows.
    #[inline]
    pub fn makespans(&mut self) -> &mut [i32] {
        &mut self.results[PADDING..]
    }
}

/// Work that is compiled for each form of the recurrence, and for each short depth.
pub trait Pass<E, P> {
    /// `row` and `spare` have a pair for each stage of a group.
    fn run<const FORM: u8>(self, row: &mut [P], spare: &mut [P]);
}

/// Runs `pass` with its row in registers if that is short, and else in `memory`. Registers make a
/// search 1.5 to 2 times as fast.
#[inline(always)]
pub fn by_form_and_depth<E, P: bytemuck::Pod>(
    table: &WavefrontTable,
    memory: &mut [P],
    pass: impl Pass<E, P>,
) {
    const UNLIMITED: u8 = Recurrence::Unlimited as u8;
    const BLOCKING: u8 = Recurrence::Blocking as u8;
    const GENERAL: u8 = Recurrence::General as u8;
    let zero = P::zeroed();
    let (row, spare) = memory[..2 * table.depth].split_at_mut(table.depth);
    match (table.form, table.depth) {
        (Recurrence::Unlimited, 1) => pass.run::<UNLIMITED>(&mut [zero; 1], &mut [zero; 1]),
        (Recurrence::Unlimited, 2) => pass.run::<UNLIMITED>(&mut [zero; 2], &mut [zero; 2]),
        (Recurrence::Unlimited, 3) => pass.run::<UNLIMITED>(&mut [zero; 3], &mut [zero; 3]),
        (Recurrence::Unlimited, _) => pass.run::<UNLIMITED>(row, spare),
        (Recurrence::Blocking, 2) => pass.run::<BLOCKING>(&mut [zero; 2], &mut [zero; 2]),
        (Recurrence::Blocking, 3) => pass.run::<BLOCKING>(&mut [zero; 3], &mut [zero; 3]),
        (Recurrence::Blocking, _) => pass.run::<BLOCKING>(row, spare),
        (Recurrence::General, 2) => pass.run::<GENERAL>(&mut [zero; 2], &mut [zero; 2]),
        (Recurrence::General, 3) => pass.run::<GENERAL>(&mut [zero; 3], &mut [zero; 3]),
        (Recurrence::General, _) => pass.run::<GENERAL>(row, spare),
    }
}
