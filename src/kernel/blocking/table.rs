//! An instance's times and due dates, by job, at one width.

use super::step::padded_machines;
use crate::{
    kernel::{
        scan::Terms,
        simd::{Column, Element, Int},
        tables::{JobTimes, by_stage},
    },
    model::{Instance, Objective},
};

/// How a cost comes from the completions.
#[derive(Clone, Copy, PartialEq)]
pub enum CostForm {
    Makespan,
    /// Flowtime with no weights.
    SumOfCompletions,
    /// Any other sum of [`Terms`].
    SumOfTerms,
}

/// The two numbers in a job's term of a sum.
#[derive(Clone, Copy)]
pub enum Term {
    Due,
    Weight,
}

/// The empty job is never late.
#[derive(Clone)]
pub struct BlockingTable<E: Element> {
    pub machines: usize,
    pub times: JobTimes,
    doubled_times: JobTimes,
    /// Each job's times summed up to each machine.
    pub cumulative: JobTimes,
    /// The same from the last machine back, for makespan's tails.
    pub cumulative_back: Option<JobTimes>,
    /// Clamped to the horizon, so that they fit the wide lanes.
    pub due: Vec<E::Wide>,
    /// Empty if all are 1.
    pub weights: Vec<E::Wide>,
    pub form: CostForm,
    pub terms: Terms,
    pub instance: Instance,
}

impl<E: Element> BlockingTable<E> {
    pub fn new(instance: &Instance, objective: Objective) -> Self {
        let (jobs, machines) = (instance.jobs(), padded_machines(instance));
        let mut layout = by_stage(instance);
        layout.resize(machines, None);
        let reversed = layout.iter().rev().copied().collect();
        let terms = Terms::new(instance, objective);
        let mut due: Vec<E::Wide> = terms.due.iter().map(|&date| Int::wrap(date)).collect();
        due[jobs] = Int::wrap(instance.horizon());
        let is_weighted = objective.uses_weights(instance);
        let weights = terms.weights.iter().filter(|_| is_weighted).map(|&weight| Int::wrap(weight));
        Self {
            weights: weights.collect(),
            form: match objective.unweighted() {
                Objective::Makespan => CostForm::Makespan,
                Objective::Flowtime if !is_weighted => CostForm::SumOfCompletions,
                _ => CostForm::SumOfTerms,
            },
            machines,
            times: JobTimes::new::<E>(instance, &layout),
            doubled_times: JobTimes::doubled::<E>(instance, &layout),
            cumulative: JobTimes::cumulative::<E>(instance, &layout),
            cumulative_back: (objective == Objective::Makespan)
                .then(|| JobTimes::cumulative::<E>(instance, &reversed)),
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
        Column::new(&self.doubled_times.cells()[job * self.doubled_times.pitch..], 1, machines)
    }
}
