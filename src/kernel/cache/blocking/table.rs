//! An instance's times and due dates, by job, at one width.

use crate::{
    kernel::{
        cache::Terms,
        simd::{Column, Element, Int, double, whole_tiles},
        step::padded_machines,
    },
    model::{Instance, Objective},
};

/// The two numbers in a job's term of tardiness.
#[derive(Clone, Copy)]
pub enum Term {
    Due,
    Weight,
}

/// After the last job comes an empty one, which takes no time and is never late.
#[derive(Clone)]
pub struct Table<E: Element> {
    pub machines: usize,
    /// The distance between jobs in `times`: a whole number of 128-bit tiles.
    pub pitch: usize,
    pub times: Vec<E>,
    doubled_times: Vec<E::Wide>,
    /// Each job's times summed up to each machine.
    pub cumulative: Vec<E>,
    /// The same from the last machine back, for makespan's tails.
    pub cumulative_back: Vec<E>,
    /// Clamped to the horizon, so that they fit the wide lanes.
    pub due: Vec<E::Wide>,
    /// Empty if all are 1.
    pub weights: Vec<E::Wide>,
    /// Flowtime, tardiness or makespan. Weighted flowtime is a tardiness with all due dates 0.
    pub objective: Objective,
    pub terms: Terms,
    pub instance: Instance,
}

impl<E: Element> Table<E> {
    pub fn new(instance: &Instance, objective: Objective) -> Self {
        let (jobs, machines) = (instance.jobs(), padded_machines(instance));
        let pitch = whole_tiles::<E>(machines);
        let mut times = vec![E::wrap(0); (jobs + 1) * pitch];
        for (job, cells) in times.chunks_mut(pitch).take(jobs).enumerate() {
            cells
                .iter_mut()
                .zip(instance.stage_times(job))
                .for_each(|(cell, time)| *cell = E::wrap(time));
        }
        let mut cumulative = times.clone();
        let mut cumulative_back =
            if objective == Objective::Makespan { times.clone() } else { Vec::new() };
        cumulative_back.chunks_mut(pitch).for_each(|cells| cells[..machines].reverse());
        for cells in cumulative.chunks_mut(pitch).chain(cumulative_back.chunks_mut(pitch)) {
            (1..pitch).for_each(|at| cells[at] = E::wrap(cells[at - 1].get() + cells[at].get()));
        }
        let terms = Terms::new(instance, objective);
        let mut due: Vec<E::Wide> = terms.due.iter().map(|&date| Int::wrap(date)).collect();
        due[jobs] = Int::wrap(instance.horizon());
        let is_weighted = objective.uses_weights(instance);
        let weights = terms.weights.iter().filter(|_| is_weighted).map(|&weight| Int::wrap(weight));
        Self {
            weights: weights.collect(),
            objective: if is_weighted { Objective::Tardiness } else { terms.objective },
            machines,
            pitch,
            doubled_times: times.iter().map(|&time| double(time)).collect(),
            times,
            cumulative,
            cumulative_back,
            due,
            terms,
            instance: instance.clone(),
        }
    }

    /// By job.
    #[inline(always)]
    pub fn term(&self, term: Term) -> &[E::Wide] {
        match term {
            Term::Due => &self.due,
            Term::Weight => &self.weights,
        }
    }

    #[inline(always)]
    pub fn empty_job(&self) -> usize {
        self.due.len() - 1
    }

    /// The times of `job` on the first `machines`, doubled, to be broadcast.
    #[inline(always)]
    pub fn doubled(&self, job: usize, machines: usize) -> Column<'_, E::Wide> {
        Column::new(&self.doubled_times[job * self.pitch..], 1, machines)
    }

    #[inline(always)]
    pub fn job(&self, job: usize) -> &[E] {
        &self.times[job * self.pitch..][..self.machines]
    }
}
