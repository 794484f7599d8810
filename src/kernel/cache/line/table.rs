//! An instance's times, setups and release dates, by job, at one width.

use std::sync::Arc;

use crate::{
    kernel::{
        cache::{OVERHANG, Terms},
        simd::{Element, Isa, Strip, whole_tiles},
        step::{LaneStage, to_lane},
    },
    model::{Buffers, Instance, Objective},
};

/// After the last job comes an empty one, which also stands for whatever is before the first.
/// After the last machine comes one with no times and no setups, for the places in buffers.
#[derive(Clone)]
pub struct Table<E> {
    pub instance: Instance,
    pub isa: Isa,
    pub terms: Terms,
    pub stages: Vec<LaneStage>,
    /// Whether all buffers are unlimited and there are no setups.
    pub is_plain_unlimited: bool,
    /// Whether there are no buffers at all.
    pub is_blocking: bool,
    /// The machines and the one after them, rounded up to whole tiles.
    pub pitch: usize,
    pub times: Vec<E>,
    /// By family before, family and machine. Without setups there is one family, of zeros.
    pub setups: Arc<[E]>,
    pub release_dates: Vec<E>,
    families: Vec<usize>,
    family_count: usize,
}

impl<E: Element> Table<E> {
    pub fn new(instance: &Instance, objective: Objective, isa: Isa) -> Self {
        let (jobs, pitch) = (instance.jobs(), whole_tiles::<E>(instance.machines() + 1));
        let narrow = |cells: &mut [E], values: &[i64]| {
            cells.iter_mut().zip(values).for_each(|(cell, &value)| *cell = E::wrap(value));
        };
        let mut times = vec![E::wrap(0); (jobs + 1) * pitch + OVERHANG];
        (0..jobs).for_each(|job| narrow(&mut times[job * pitch..], instance.row(job)));

        // The empty job has the family after the last.
        let source = instance.setup_table();
        let last = source.map_or(0, |setups| setups.family_count);
        let mut setups = vec![E::wrap(0); (last + 1) * (last + 1) * pitch + OVERHANG];
        let mut families = vec![last; jobs + 1];
        if let Some(source) = source {
            families[..jobs].copy_from_slice(&source.families);
            let befores = (0..last).zip(0..).chain(source.initial_family.zip(Some(last)));
            for (before, index) in befores {
                for family in 0..last {
                    let cells = &mut setups[(index * (last + 1) + family) * pitch..];
                    narrow(cells, source.between(before, family));
                }
            }
        }
        let mut release_dates = vec![to_lane(0); jobs + 1];
        (0..jobs).for_each(|job| release_dates[job] = to_lane(instance.release(job)));
        Self {
            instance: instance.clone(),
            isa,
            terms: Terms::new(instance, objective),
            stages: LaneStage::all(instance),
            is_plain_unlimited: last == 0 && instance.stages().iter().all(|stage| !stage.blocks),
            is_blocking: *instance.buffers() == Buffers::BLOCKING,
            pitch,
            times,
            setups: setups.into(),
            release_dates,
            families,
            family_count: last + 1,
        }
    }

    #[inline(always)]
    pub fn empty_job(&self) -> usize {
        self.families.len() - 1
    }

    /// The machines and the one after them.
    #[inline(always)]
    pub fn lines(&self) -> usize {
        self.instance.machines() + 1
    }

    #[inline(always)]
    pub fn has_setups(&self) -> bool {
        self.family_count > 1
    }

    /// Where in `setups` those for `job` after `before` begin.
    #[inline(always)]
    pub fn setups_start(&self, before: usize, job: usize) -> usize {
        (self.families[before] * self.family_count + self.families[job]) * self.pitch
    }

    /// The times of `job` and its setups after `before`, by machine.
    #[inline(always)]
    pub fn times_and_setups(&self, before: usize, job: usize) -> (&[E], &[E]) {
        let setups = &self.setups[self.setups_start(before, job)..];
        (&self.times[job * self.pitch..][..self.pitch], &setups[..self.pitch])
    }

    /// The times of `job`, for lanes at the same position.
    #[inline(always)]
    pub fn times_of(&self, job: usize) -> Strip<'_, E> {
        Strip::new(&self.times[job * self.pitch..], 1, self.lines())
    }

    /// The setups for `job` after `before`, for lanes at the same position.
    #[inline(always)]
    pub fn setups_of(&self, before: usize, job: usize) -> Strip<'_, E> {
        Strip::new(&self.setups[self.setups_start(before, job)..], 1, self.lines())
    }
}
