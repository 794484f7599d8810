//! A sequence on the wavefront, and the passes that can run over it.

use std::{ops::Range, sync::Arc};

use super::{
    blocks::LONGEST_BLOCK,
    general::SetupLists,
    insertions::{self, Insertions},
    makespans::Makespans,
    request::{Request, TileJob},
    rows::WholeRows,
    sequence::Sequence,
    shape::{Recurrence, ceiling, tiles_each_way},
    table::WavefrontTable,
};
use crate::{
    kernel::simd::{Aligned, PairShape},
    model::Instance,
};

/// A shorter sequence does without the whole rows, since loops of varying length cost it more than
/// they save: up to a tenth at 20×5.
const SHORTEST_FOR_SHARED_ROWS: usize = 24;

#[derive(Clone)]
pub struct Wavefront {
    table: Arc<WavefrontTable>,
    sequence: Sequence,
    setup_lists: SetupLists,
    scratch: Aligned,
    rows: WholeRows,
    makespans: Makespans,
    /// See [`tiles_each_way`].
    pub(super) tiles_each_way: usize,
}

impl Wavefront {
    /// The plan has checked that it can run on this line in this `shape`.
    pub fn new(instance: &Instance, shape: PairShape) -> Self {
        let jobs = instance.jobs();
        let table = by_width!(shape.width, E => WavefrontTable::new::<E>(instance, shape));
        let mut scratch = Aligned::default();
        shape.make_room(&mut scratch, insertions::scratch_pairs(&table, jobs));
        Self {
            sequence: Sequence::new(&table, jobs),
            setup_lists: SetupLists::new(&table, jobs),
            rows: WholeRows::new(&table, jobs),
            scratch,
            makespans: Makespans::new(&table, jobs),
            tiles_each_way: tiles_each_way(instance, shape),
            table: Arc::new(table),
        }
    }

    /// Its times are exact below this.
    pub fn ceiling(&self) -> i64 {
        ceiling(self.table.shape.width)
    }

    /// Outside the positions `changed`, counted from either end, `jobs` must be as before.
    #[inline]
    pub fn set_sequence(&mut self, jobs: &[usize], changed: Range<usize>) {
        self.rows.keep(&self.table, changed.start.min(jobs.len() - changed.end));
        self.sequence.set(&self.table, jobs, changed);
    }

    /// The completion of each job of the sequence.
    #[inline]
    pub fn completions(&mut self) -> impl DoubleEndedIterator<Item = i64> {
        let Self { table, sequence, rows, scratch, .. } = self;
        let steps = table.groups..table.groups + sequence.len();
        rows.extend_to(steps.end - 1, table, sequence, scratch);
        rows.completions(table, steps)
    }

    /// Whether [`Self::price_insertions`] can take so many jobs.
    #[inline(always)]
    pub fn can_move(&self, size: usize) -> bool {
        size == 1 || (size <= LONGEST_BLOCK && self.table.form != Recurrence::General)
    }

    /// Works out the makespan with `jobs` at each target. They are in the sequence from `start` on, or
    /// one job from outside.
    #[inline]
    pub fn price_insertions(&mut self, jobs: &[usize], start: Option<usize>) {
        let (len, last) = (self.sequence.len(), jobs.len() - 1);
        let others = if start.is_some() { len - jobs.len() } else { len };
        let [before, after] = start.map_or([len + 1; 2], |start| [start, others - start]);
        let tiles = [
            TileJob { job: jobs[last], distance: before },
            TileJob { job: jobs[0], distance: after },
        ];
        let (block, reach) = (if last > 0 { jobs } else { &[] }, others / 2);
        let shared = match last == 0 && len >= SHORTEST_FOR_SHARED_ROWS {
            true => self.table.steps_within(reach.min(before).min(after)),
            false => 0,
        };
        let tiles = &[tiles];
        self.price(&Request { tiles, meets_in_middle: true, block, others, reach, shared });
    }

    #[inline(always)]
    pub(super) fn price(&mut self, request: &Request) -> &Makespans {
        let Self { table, sequence, rows, setup_lists, scratch, makespans, .. } = self;
        let Request { meets_in_middle, others, reach, shared, .. } = *request;
        let needed =
            if meets_in_middle { shared } else { (reach + table.groups - 1).max(others - reach) };
        rows.extend_to(needed, table, sequence, scratch);
        makespans.describe(request);
        let (whole_rows, results) = (&rows.pairs, &mut makespans.pairs);
        let kernel =
            Insertions { table, sequence, request, whole_rows, setup_lists, scratch, results };
        if request.tiles.len() == 1 {
            table.shape.run_for_one_job(kernel);
        } else {
            table.shape.run_for_several_jobs(kernel);
        }
        makespans
    }

    /// What the last pass gave.
    #[inline]
    pub fn makespans(&self) -> &Makespans {
        &self.makespans
    }
}
