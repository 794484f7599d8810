//! An instance's times and setups at one width, in rows that lanes can gather.
//!
//! A *layout* says which stage each cell of a row is for, so that each kernel gets the order that it
//! reads them in. A cell for no stage, or for a place in a buffer, holds 0. After the last job comes
//! an *empty* one, which takes no time and also stands for whatever is before the first.

use std::sync::Arc;

use bytemuck::Pod;

use super::simd::{Aligned, Element, Int, MAX_LANES, double, whole_tiles};
use crate::model::Instance;

/// Loads may run this many cells past the last row.
const PADDING: usize = 2 * MAX_LANES;

pub type RowLayout = Vec<Option<usize>>;

/// A cell for each stage.
pub fn by_stage(instance: &Instance) -> RowLayout {
    (0..instance.stages().len()).map(Some).collect()
}

/// A cell for each machine, and one more that the places in buffers share.
pub fn by_machine(instance: &Instance) -> RowLayout {
    let is_machine = |&stage: &usize| instance.stages()[stage].machine.is_some();
    (0..instance.stages().len()).filter(is_machine).map(Some).chain([None]).collect()
}

/// A row of processing times for each job.
#[derive(Clone)]
pub struct JobTimes {
    cells: Aligned,
    /// The cells of a row, and the distance between rows: a whole number of tiles.
    len: usize,
    pub pitch: usize,
}

impl JobTimes {
    pub fn new<E: Element>(instance: &Instance, layout: &RowLayout) -> Self {
        Self::storing(instance, layout, E::wrap)
    }

    /// With each time as an `E::Wide` that holds it twice, to be broadcast.
    pub fn doubled<E: Element>(instance: &Instance, layout: &RowLayout) -> Self {
        Self::storing(instance, layout, |time| double(E::wrap(time)))
    }

    /// With each time added to those before it. The last sum fills the row up to its pitch.
    pub fn cumulative<E: Element>(instance: &Instance, layout: &RowLayout) -> Self {
        let mut table = Self::new::<E>(instance, layout);
        for row in table.cells.view_mut::<E>().chunks_exact_mut(table.pitch) {
            (1..row.len()).for_each(|at| row[at] = E::wrap(row[at - 1].get() + row[at].get()));
        }
        table
    }

    fn storing<T: Int>(instance: &Instance, layout: &RowLayout, store: impl Fn(i64) -> T) -> Self {
        let (pitch, mut cells) = (whole_tiles::<T>(layout.len()), Aligned::default());
        cells.grow_to::<T>((instance.jobs() + 1) * pitch + PADDING);
        let machines = machines_in(instance, layout);
        for (job, row) in (0..instance.jobs()).zip(cells.view_mut::<T>().chunks_mut(pitch)) {
            let times = instance.row(job);
            machines.iter().for_each(|&(cell, machine)| row[cell] = store(times[machine]));
        }
        Self { cells, len: layout.len(), pitch }
    }

    /// All the rows. Here and below, `T` is the type that is stored, or a vector of it.
    #[inline(always)]
    pub fn cells<T: Pod>(&self) -> &[T] {
        self.cells.view()
    }

    #[inline(always)]
    pub fn of<T: Int>(&self, job: usize) -> &[T] {
        &self.cells()[job * self.pitch..][..self.len]
    }
}

/// A *block* of rows for each family before, with a row of setups for each family after. Where the
/// family before does not matter, all but the empty job's share one block. Clones share the rows.
#[derive(Clone)]
pub struct SetupTimes {
    cells: Arc<Aligned>,
    pub pitch: usize,
    /// Whether the instance has any. If not, all its jobs are of one family.
    pub exist: bool,
    /// Each job's. The empty job has one of its own, the last.
    pub families: Vec<u32>,
    pub family_count: usize,
    /// The families up to this one have the first block.
    pub last_sharing: u32,
}

impl SetupTimes {
    pub fn new<E: Element>(instance: &Instance, layout: &RowLayout) -> Self {
        let source = instance.setup_table();
        let empty = source.map_or(1, |setups| setups.family_count);
        let blocks = source.filter(|setups| setups.depend_on_before()).map_or(1, |_| empty);
        let (pitch, mut cells) = (whole_tiles::<E>(layout.len()), Aligned::default());
        cells.grow_to::<E>((blocks + 1) * (empty + 1) * pitch + PADDING);
        let machines = machines_in(instance, layout);
        for (block, rows) in (0..=blocks).zip(cells.view_mut().chunks_mut((empty + 1) * pitch)) {
            let Some(source) = source else { break };
            let before = if block == blocks { source.initial_family } else { Some(block) };
            let Some(before) = before else { break };
            for (after, row) in (0..empty).zip(rows.chunks_mut(pitch)) {
                let setups = source.between(before, after);
                machines.iter().for_each(|&(cell, machine)| row[cell] = E::wrap(setups[machine]));
            }
        }
        let families = (0..instance.jobs()).map(|job| instance.family(job)).chain([empty]);
        Self {
            cells: Arc::new(cells),
            pitch,
            exist: source.is_some(),
            families: families.map(|family| family as u32).collect(),
            family_count: empty + 1,
            last_sharing: (empty - blocks) as u32,
        }
    }

    /// The same, with each stage's ready time as a part of its setup for the first job.
    pub fn with_ready_times<E: Element>(instance: &Instance, layout: &RowLayout) -> Self {
        let mut table = Self::new::<E>(instance, layout);
        let (first, families) = (table.offset_after(None), table.family_count - 1);
        let rows = Arc::make_mut(&mut table.cells).view_mut::<E>()[first..].chunks_mut(table.pitch);
        for (cell, stage) in rows.take(families).flat_map(|row| row.iter_mut().zip(layout)) {
            *cell = E::wrap(cell.get() + stage.map_or(0, |stage| instance.first_row()[stage]));
        }
        table
    }

    #[inline(always)]
    pub fn cells<T: Pod>(&self) -> &[T] {
        self.cells.view()
    }

    /// The block for the setups after `family`.
    #[inline(always)]
    pub fn block(&self, family: u32) -> u32 {
        family.saturating_sub(self.last_sharing)
    }

    /// Where the row for `job` after the job `before` begins.
    #[inline(always)]
    pub fn start(&self, before: usize, job: usize) -> usize {
        self.offset_after(Some(before)) + self.offset_before(job)
    }

    /// The part of [`Self::start`] that depends on the job before.
    #[inline(always)]
    pub fn offset_after(&self, before: Option<usize>) -> usize {
        let family = before.map_or(self.family_count as u32 - 1, |job| self.families[job]);
        self.block(family) as usize * self.family_count * self.pitch
    }

    /// The other part.
    #[inline(always)]
    pub fn offset_before(&self, job: usize) -> usize {
        self.families[job] as usize * self.pitch
    }
}

/// Each cell of `layout` that is for a machine, with that machine.
fn machines_in(instance: &Instance, layout: &RowLayout) -> Vec<(usize, usize)> {
    let machine =
        |(cell, &stage): (usize, &Option<usize>)| Some((cell, instance.stages()[stage?].machine?));
    layout.iter().enumerate().filter_map(machine).collect()
}
