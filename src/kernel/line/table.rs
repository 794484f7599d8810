//! An instance's times, setups and release dates, by job, at one width.

use super::step::LaneStage;
use crate::{
    kernel::{
        scan::{Terms, to_lane},
        simd::{Element, Isa, Strip},
        tables::{JobTimes, SetupTimes, by_machine},
    },
    model::{Instance, LineKind, Objective},
};

/// After the last machine comes one with no times and no setups, for the places in buffers.
#[derive(Clone)]
pub struct LineTable<E> {
    pub instance: Instance,
    pub isa: Isa,
    pub terms: Terms,
    pub stages: Vec<LaneStage>,
    /// Whether all buffers are unlimited and there are no setups.
    pub is_plain_unlimited: bool,
    pub times: JobTimes,
    pub setups: SetupTimes,
    pub release_dates: Vec<E>,
}

impl<E: Element> LineTable<E> {
    pub fn new(instance: &Instance, objective: Objective, isa: Isa) -> Self {
        let release_dates = (0..instance.jobs()).map(|job| instance.release(job)).chain([0]);
        let is_unlimited = instance.kind() == LineKind::Unlimited;
        Self {
            instance: instance.clone(),
            isa,
            terms: Terms::new(instance, objective),
            stages: LaneStage::all(instance),
            is_plain_unlimited: is_unlimited && instance.setup_table().is_none(),
            times: JobTimes::new::<E>(instance, &by_machine(instance)),
            setups: SetupTimes::new::<E>(instance, &by_machine(instance)),
            release_dates: release_dates.map(to_lane).collect(),
        }
    }

    #[inline(always)]
    pub fn empty_job(&self) -> usize {
        self.release_dates.len() - 1
    }

    /// The machines and the one after them.
    #[inline(always)]
    pub fn tracks(&self) -> usize {
        self.instance.machines() + 1
    }

    /// The times of `job` and its setups after `before`, by machine.
    #[inline(always)]
    pub fn times_and_setups(&self, before: usize, job: usize) -> (&[E], &[E]) {
        let setups = &self.setups.cells()[self.setups.start(before, job)..];
        (self.times.of(job), &setups[..self.times.pitch])
    }

    /// The times of `job`, for lanes at the same position.
    #[inline(always)]
    pub fn times_of(&self, job: usize) -> Strip<'_, E> {
        Strip::new(&self.times.cells()[job * self.times.pitch..], 1, self.tracks())
    }

    /// The setups for `job` after `before`, for lanes at the same position.
    #[inline(always)]
    pub fn setups_of(&self, before: usize, job: usize) -> Strip<'_, E> {
        Strip::new(&self.setups.cells()[self.setups.start(before, job)..], 1, self.tracks())
    }
}
