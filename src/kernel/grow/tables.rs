//! An instance's times and setups at one width, in rows that lanes can gather.

use crate::{
    kernel::simd::{Aligned, Element, LaneRows, Lanes, MAX_LANES, whole_tiles},
    model::Instance,
};

#[derive(Clone)]
pub struct Tables<E> {
    pub instance: Instance,
    /// The distance between jobs in `times`.
    pub pitch: usize,
    /// By job and stage. A place in a buffer takes no time.
    pub times: Vec<E>,
    /// By family before, family after and machine. A last family before, all zeros, stands for none.
    setups: Vec<E>,
    pub setup_offsets: SetupOffsets,
}

/// The setups between two jobs lie at the sum of an offset for each. Without setups, all are 0.
#[derive(Clone, Default)]
pub struct SetupOffsets {
    /// The distance between pairs of families, and the number of families.
    pitch: usize,
    count: usize,
    first_family: usize,
    families: Vec<usize>,
}

impl SetupOffsets {
    fn new(instance: &Instance, pitch: usize) -> Self {
        instance.setup_table().map_or_else(Self::default, |table| Self {
            pitch,
            count: table.family_count,
            first_family: table.initial_family.unwrap_or(table.family_count),
            families: table.families.clone(),
        })
    }

    #[inline]
    pub fn exist(&self) -> bool {
        self.count > 0
    }

    #[inline]
    pub fn after(&self, before: Option<usize>) -> usize {
        let family = before.and_then(|job| self.families.get(job)).unwrap_or(&self.first_family);
        family * self.count * self.pitch
    }

    #[inline]
    pub fn before(&self, job: usize) -> usize {
        self.families.get(job).map_or(0, |family| family * self.pitch)
    }
}

/// Wraps each of `times` to the width of a cell.
#[inline(never)]
pub fn narrow<E: Element>(cells: &mut [E], times: &[i64]) {
    cells.iter_mut().zip(times).for_each(|(cell, &time)| *cell = E::wrap(time));
}

/// Gives `take` each job with its time on each stage.
fn for_each_job(instance: &Instance, take: &mut dyn FnMut(usize, &[i64])) {
    let mut by_stage = Vec::new();
    for job in 0..instance.jobs() {
        let times = instance.row(job);
        if times.len() == instance.stages().len() {
            take(job, times);
        } else {
            by_stage.clear();
            by_stage
                .extend(instance.stages().iter().map(|it| it.machine.map_or(0, |it| times[it])));
            take(job, &by_stage);
        }
    }
}

/// Lane `l` of `columns` takes the cells from `starts[l]` on, which are a whole number of tiles.
#[inline(always)]
pub fn gather<E: Element, V: Lanes<E>>(
    cells: &[E],
    starts: &[usize; MAX_LANES],
    columns: &mut [V],
) {
    out_of_line!(V, { LaneRows::new::<V>(cells, starts, columns.len()).write_to(columns) })
}

impl<E: Element> Tables<E> {
    pub fn new(instance: &Instance) -> Self {
        let pitch = whole_tiles::<E>(instance.stages().len());
        let mut times = vec![E::wrap(0); instance.jobs() * pitch];
        for_each_job(instance, &mut |job, row| narrow(&mut times[job * pitch..], row));
        let setup_offsets = SetupOffsets::new(instance, whole_tiles::<E>(instance.machines()));
        let SetupOffsets { pitch: setup_pitch, count, .. } = setup_offsets;
        let mut setups = vec![E::wrap(0); (count + 1) * count * setup_pitch];
        if let Some(table) = instance.setup_table() {
            for pair in 0..count * count {
                narrow(
                    &mut setups[pair * setup_pitch..],
                    table.between(pair / count, pair % count),
                );
            }
        }
        Self { instance: instance.clone(), pitch, times, setups, setup_offsets }
    }

    #[inline(always)]
    pub fn stages(&self) -> usize {
        self.instance.stages().len()
    }

    #[inline(always)]
    pub fn times_of(&self, job: usize) -> &[E] {
        &self.times[job * self.pitch..][..self.stages()]
    }

    /// When each stage is set up: `row` plus the setups at `offset` and each lane's own offset.
    #[inline(always)]
    pub fn ready<'a, V: Lanes<E>>(
        &self,
        row: &'a [V],
        offset: usize,
        lane_offsets: &[usize; MAX_LANES],
        scratch: &'a mut Aligned,
    ) -> &'a [V] {
        if !self.setup_offsets.exist() {
            return row;
        }
        out_of_line!(V, {
            scratch.grow_to::<V>(self.setup_offsets.pitch + row.len());
            let (setups, ready) = scratch.view_mut::<V>().split_at_mut(self.setup_offsets.pitch);
            gather(&self.setups[offset..], lane_offsets, setups);
            for ((ready, &free), stage) in ready.iter_mut().zip(row).zip(self.instance.stages()) {
                *ready = match stage.machine {
                    Some(machine) => free.add(setups[machine]),
                    None => free,
                };
            }
            ready[self.stages()] = V::zeroed();
            &*ready
        })
    }
}
