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
    setup_pitch: usize,
    /// By family before, family after and machine. A last family before, all zeros, stands for none.
    setups: Vec<E>,
}

impl<E: Element> Tables<E> {
    pub fn new(instance: &Instance) -> Self {
        let pitch = whole_tiles::<E>(instance.stages().len());
        let mut times = vec![E::wrap(0); instance.jobs() * pitch];
        for (job, cells) in times.chunks_mut(pitch).enumerate() {
            let row = instance.row(job);
            for (cell, stage) in cells.iter_mut().zip(instance.stages()) {
                *cell = E::wrap(stage.machine.map_or(0, |machine| row[machine]));
            }
        }
        let (setup_pitch, mut setups) = (whole_tiles::<E>(instance.machines()), Vec::new());
        if let Some(table) = instance.setup_table() {
            let count = table.family_count;
            setups = vec![E::wrap(0); (count + 1) * count * setup_pitch];
            for (pair, cells) in setups.chunks_mut(setup_pitch).take(count * count).enumerate() {
                let row = table.between(pair / count, pair % count);
                cells.iter_mut().zip(row).for_each(|(cell, &time)| *cell = E::wrap(time));
            }
        }
        Self { instance: instance.clone(), pitch, times, setup_pitch, setups }
    }

    #[inline(always)]
    pub fn stages(&self) -> usize {
        self.instance.stages().len()
    }

    #[inline(always)]
    pub fn times_of(&self, job: usize) -> &[E] {
        &self.times[job * self.pitch..][..self.stages()]
    }

    #[inline(always)]
    pub fn has_setups(&self) -> bool {
        !self.setups.is_empty()
    }

    /// The setups between two jobs lie at the sum of this offset and [`Self::setups_to`].
    #[inline]
    pub fn setups_from(&self, before: Option<usize>) -> usize {
        self.instance.setup_table().map_or(0, |table| {
            let family = before.map(|job| table.families[job]).or(table.initial_family);
            family.unwrap_or(table.family_count) * table.family_count * self.setup_pitch
        })
    }

    #[inline]
    pub fn setups_to(&self, job: usize) -> usize {
        self.instance.setup_table().map_or(0, |table| table.families[job] * self.setup_pitch)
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
        if !self.has_setups() {
            return row;
        }
        out_of_line!(V, {
            scratch.grow_to::<V>(self.setup_pitch + row.len());
            let (setups, ready) = scratch.view_mut::<V>().split_at_mut(self.setup_pitch);
            LaneRows::new::<V>(&self.setups[offset..], lane_offsets, setups.len()).write_to(setups);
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
