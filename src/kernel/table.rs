//! An instance's times and due dates, by job, at one width.

use super::lanes::{Element, Int};
use crate::model::{Instance, Objective};

/// The jobs that one pass over the machines appends.
pub const STEPS: usize = 4;

/// A pass needs a machine for each of its steps. Trailing machines with no work change nothing.
pub fn padded_machines(instance: &Instance) -> usize {
    instance.machines().max(STEPS)
}

/// The job after the last is a phantom: it takes no time and is never late.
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
}

impl<E: Element> Table<E> {
    pub fn new(instance: &Instance, objective: Objective) -> Self {
        let (jobs, machines) = (instance.jobs(), padded_machines(instance));
        let pitch = machines.next_multiple_of(16 / size_of::<E>());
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
        let overdue = dates.map(|date| -date.min(0)).collect();
        Self { machines, pitch, times, cumulative, cumulative_back, due, overdue }
    }

    #[inline(always)]
    pub fn phantom(&self) -> usize {
        self.due.len() - 1
    }

    #[inline(always)]
    pub fn job(&self, job: usize) -> &[E] {
        &self.times[job * self.pitch..][..self.machines]
    }

    pub fn overdue_of(&self, jobs: &[usize]) -> i64 {
        jobs.iter().map(|&job| self.overdue[job]).sum()
    }
}
