//! An instance's times and due dates, by job, at one width.

use crate::{
    kernel::{
        simd::{Element, Int, whole_tiles},
        step::padded_machines,
    },
    model::{Instance, Objective},
};

/// After the last job comes an empty one, which takes no time and is never late.
#[derive(Clone)]
pub struct Table<E: Element> {
    pub machines: usize,
    /// The distance between jobs in `times`: a whole number of 128-bit tiles.
    pub pitch: usize,
    pub times: Vec<E>,
    /// Each job's times summed up to each machine.
    pub cumulative: Vec<E>,
    /// The same from the last machine back, for makespan's tails.
    pub cumulative_back: Vec<E>,
    /// Clamped to the horizon, so that they fit the wide lanes.
    pub due: Vec<E::Wide>,
    /// The tardiness that clamping a negative due date leaves out.
    pub overdue: Vec<i64>,
    has_overdue: bool,
}

impl<E: Element> Table<E> {
    pub fn new(instance: &Instance, objective: Objective) -> Self {
        let (jobs, machines) = (instance.jobs(), padded_machines(instance));
        let pitch = whole_tiles::<E>(machines);
        let mut times = vec![E::wrap(0); (jobs + 1) * pitch];
        for (job, cells) in times.chunks_mut(pitch).take(jobs).enumerate() {
            cells.iter_mut().zip(instance.row(job)).for_each(|(cell, &time)| *cell = E::wrap(time));
        }
        let mut cumulative = times.clone();
        let mut cumulative_back =
            if objective == Objective::Makespan { times.clone() } else { Vec::new() };
        cumulative_back.chunks_mut(pitch).for_each(|cells| cells[..machines].reverse());
        for cells in cumulative.chunks_mut(pitch).chain(cumulative_back.chunks_mut(pitch)) {
            (1..pitch).for_each(|at| cells[at] = E::wrap(cells[at - 1].get() + cells[at].get()));
        }
        let horizon = instance.horizon();
        let dates = (0..jobs)
            .map(|job| if objective == Objective::Tardiness { instance.due(job) } else { 0 })
            .chain([horizon]);
        let due = dates.clone().map(|date| Int::wrap(date.clamp(0, horizon))).collect();
        let overdue: Vec<i64> = dates.map(|date| -date.min(0)).collect();
        let has_overdue = overdue.iter().any(|&time| time > 0);
        Self { machines, pitch, times, cumulative, cumulative_back, due, overdue, has_overdue }
    }

    #[inline(always)]
    pub fn empty_job(&self) -> usize {
        self.due.len() - 1
    }

    #[inline(always)]
    pub fn job(&self, job: usize) -> &[E] {
        &self.times[job * self.pitch..][..self.machines]
    }

    pub fn overdue_of(&self, jobs: &[usize]) -> i64 {
        if self.has_overdue { jobs.iter().map(|&job| self.overdue[job]).sum() } else { 0 }
    }
}
