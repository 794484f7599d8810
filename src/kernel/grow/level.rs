//! The nodes of one depth. Each has a *record* of narrow integers, which lanes can gather:
//!
//! ```text
//! | row, less its last entry | 0 | a bit for each open job | work left on each stage | padding |
//! ```
//!
//! A job is *open* while the node lacks it. Only a beam that forecasts keeps the work left.

use std::ops::Range;

use crate::{
    kernel::simd::{Aligned, Element, Int, MAX_LANES, Width, whole_tiles},
    model::Instance,
};

/// A node's parent and last job.
pub type Link = [u32; 2];

/// The empty sequence has no link, and no last job.
#[inline]
pub fn last_job(links: &[Link], node: usize) -> Option<usize> {
    links.get(node).map(|&[_, job]| job as usize)
}

/// The jobs whose bits share one cell of a record.
pub const fn jobs_per_cell<E>() -> usize {
    8 * size_of::<E>()
}

/// Where the parts of a record lie.
#[derive(Clone)]
pub struct RecordLayout {
    pub width: Width,
    pub stages: usize,
    pub open: Range<usize>,
    pub work: Range<usize>,
    pub len: usize,
}

impl RecordLayout {
    pub fn new(instance: &Instance, width: Width, work_cells: usize) -> Self {
        let stages = instance.stages().len();
        let open = stages + 1..stages + 1 + instance.jobs().div_ceil(width.bits() as usize);
        let work = open.end..open.end + work_cells;
        Self { width, stages, len: by_width!(width, E => whole_tiles::<E>(work.end)), open, work }
    }

    #[inline]
    pub fn cell_bytes(&self) -> usize {
        self.width.bits() as usize / 8
    }

    /// The cell of a record that holds the bit of `job`, and that bit.
    #[inline(always)]
    pub fn bit_of<E: Element>(&self, job: usize) -> (usize, i64) {
        (self.open.start + job / jobs_per_cell::<E>(), 1 << (job % jobs_per_cell::<E>()))
    }

    /// The record of the empty sequence.
    pub fn root<E: Element>(&self, instance: &Instance, work: &[i64]) -> Aligned {
        let mut record = Aligned::default();
        record.grow_to::<E>(self.len);
        let (cells, row) = (record.view_mut::<E>(), instance.first_row());
        cells
            .iter_mut()
            .zip(row)
            .for_each(|(cell, time)| *cell = E::wrap(time - row[row.len() - 1]));
        for (cell, bit) in (0..instance.jobs()).map(|job| self.bit_of::<E>(job)) {
            cells[cell] = E::wrap(cells[cell].get() | bit);
        }
        cells[self.work.clone()]
            .iter_mut()
            .zip(work)
            .for_each(|(cell, &work)| *cell = E::wrap(work));
        record
    }
}

#[derive(Clone, Default)]
pub struct Level {
    pub records: Aligned,
    /// Where each node's record starts. Dropping nodes moves no record.
    pub starts: Vec<usize>,
    /// The last entry of each node's row.
    pub completions: Vec<i64>,
    pub costs: Vec<i64>,
    /// Empty unless the beam forecasts.
    pub forecasts: Vec<f64>,
}

impl Level {
    /// Leaves only the empty sequence, whose record is `root`.
    pub fn reset(&mut self, root: &Aligned, completion: i64) {
        let root = root.view::<u8>();
        self.records.grow_to::<u8>(root.len());
        self.records.view_mut::<u8>()[..root.len()].copy_from_slice(root);
        [0].as_slice().clone_into(&mut self.starts);
        [completion].as_slice().clone_into(&mut self.completions);
        [0].as_slice().clone_into(&mut self.costs);
        self.forecasts.clear();
    }

    /// Makes room for `nodes` records in a row, and for the lanes past the last of them.
    #[inline(never)]
    pub fn make_room(&mut self, nodes: usize, layout: &RecordLayout) {
        let lanes = nodes.next_multiple_of(MAX_LANES);
        self.records.grow_to::<u8>(lanes * layout.len * layout.cell_bytes());
        self.completions.resize(lanes, 0);
        self.forecasts.resize(if layout.work.is_empty() { 0 } else { lanes }, 0.0);
        self.starts.clear();
        self.starts.extend((0..nodes).map(|node| node * layout.len));
    }

    #[inline(always)]
    pub fn nodes(&self) -> usize {
        self.costs.len()
    }

    #[inline(always)]
    pub fn is_open(&self, layout: &RecordLayout, node: usize, job: usize) -> bool {
        by_width!(layout.width, E => {
            let (cell, bit) = layout.bit_of::<E>(job);
            self.records.view::<E>()[self.starts[node] + cell].get() & bit != 0
        })
    }

    /// The row of `node`, less its last entry.
    #[inline(always)]
    fn row<E: Element>(&self, layout: &RecordLayout, node: usize) -> &[E] {
        &self.records.view::<E>()[self.starts[node]..][..layout.stages]
    }

    /// Fills `all` with the entries of each node's row that are machines, as absolute times.
    pub fn departures<E: Element>(
        &self,
        instance: &Instance,
        layout: &RecordLayout,
        all: &mut [i64],
    ) {
        for (node, departures) in all.chunks_exact_mut(instance.machines()).enumerate() {
            let (row, origin) = (self.row::<E>(layout, node), self.completions[node]);
            if row.len() == departures.len() {
                departures.iter_mut().zip(row).for_each(|(cell, time)| *cell = origin + time.get());
                continue;
            }
            for (stage, time) in instance.stages().iter().zip(row) {
                if let Some(machine) = stage.machine {
                    departures[machine] = origin + time.get();
                }
            }
        }
    }

    /// The greatest entry of the row of `node` less that of `other`.
    pub fn greatest_delay<E: Element>(
        &self,
        layout: &RecordLayout,
        node: usize,
        other: usize,
    ) -> i64 {
        let rows = self.row::<E>(layout, node).iter().zip(self.row::<E>(layout, other));
        // The difference of two entries fits a cell, and in that width the compiler uses vectors.
        let delay =
            rows.fold(E::wrap(0), |most, (own, other)| most.max(E::wrap(own.get() - other.get())));
        delay.get() + (self.completions[node] - self.completions[other])
    }

    pub fn retain(&mut self, keep: &[bool]) {
        retain(&mut self.starts, keep);
        retain(&mut self.completions, keep);
        retain(&mut self.costs, keep);
        retain(&mut self.forecasts, keep);
    }
}

/// Keeps the items whose flag is set, with no branch to mispredict.
pub fn retain<T: Copy>(items: &mut Vec<T>, keep: &[bool]) {
    let mut kept = 0;
    for (index, &keep) in keep.iter().enumerate().take(items.len()) {
        items[kept] = items[index];
        kept += usize::from(keep);
    }
    items.truncate(kept);
}
