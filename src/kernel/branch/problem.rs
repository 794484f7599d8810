//! What the bounds read of an instance and an objective, and the width that is safe for them.

use crate::{
    kernel::{
        plan::width,
        simd::{Config, Width},
        tables::{JobTimes, by_stage},
    },
    model::{Instance, LineKind, Objective, sort::order_by},
};

pub struct BranchProblem {
    pub instance: Instance,
    pub objective: Objective,
    pub weights: Vec<i64>,
    pub total_weight: i64,
    /// The time from which each job is charged, or the horizon if that is earlier.
    pub dates: Vec<i64>,
    /// The jobs by rising date.
    pub by_date: Vec<usize>,
    /// The narrowest lanes that are safe, whatever the backend.
    pub width: Width,
    times: JobTimes,
    /// By family and stage, after any other job.
    least_setups: Vec<i64>,
}

impl BranchProblem {
    pub fn new(instance: &Instance, objective: Objective) -> Self {
        let jobs = || 0..instance.jobs();
        let weights = Vec::from_iter(jobs().map(|job| objective.weight(instance, job)));
        let date = |job| match objective {
            Objective::Makespan => 0,
            _ => objective.charged_from(instance, job).min(instance.horizon()),
        };
        Self {
            instance: instance.clone(),
            objective,
            total_weight: weights.iter().sum(),
            weights,
            dates: jobs().map(date).collect(),
            by_date: order_by(instance.jobs(), date),
            width: width::for_branching(instance, objective, Config::new()),
            times: JobTimes::new::<i64>(instance, &by_stage(instance)),
            least_setups: least_setups(instance),
        }
    }

    #[inline(always)]
    pub fn jobs(&self) -> usize {
        self.instance.jobs()
    }

    #[inline(always)]
    pub fn stages(&self) -> usize {
        self.instance.stages().len()
    }

    #[inline(always)]
    pub fn is_makespan(&self) -> bool {
        self.objective == Objective::Makespan
    }

    /// What a unit of delay to jobs of this total `weight` costs.
    #[inline(always)]
    pub fn delay_cost(&self, weight: i64) -> i64 {
        if self.is_makespan() { 1 } else { weight }
    }

    /// Whether the stage before `stage` is free no sooner than a job starts on `stage`.
    #[inline(always)]
    pub fn holds_up_previous(&self, stage: usize) -> bool {
        stage > 0
            && (self.instance.stages()[stage - 1].blocks
                || self.instance.kind() == LineKind::NoWait)
    }

    #[inline(always)]
    pub fn times(&self, job: usize) -> &[i64] {
        self.times.of(job)
    }

    #[inline(always)]
    pub fn least_setups(&self, job: usize) -> &[i64] {
        &self.least_setups[self.instance.family(job) * self.stages()..][..self.stages()]
    }
}

/// By family and stage. Without setups, or with no other job to follow, they are zeros.
fn least_setups(instance: &Instance) -> Vec<i64> {
    let stages = instance.stages();
    let Some(table) = instance.setup_table() else { return vec![0; stages.len()] };
    let mut members = vec![0; table.family_count];
    table.families.iter().for_each(|&family| members[family] += 1);
    let present = Vec::from_iter((0..members.len()).filter(|&family| members[family] > 0));
    let distinct_rows = if table.depend_on_before() { present.len() } else { 1 };
    let mut all = Vec::new();
    for to in 0..members.len() {
        let mut least = vec![table.longest * i64::from(instance.jobs() > 1); instance.machines()];
        let befores = present.iter().filter(|&&from| members[from] > usize::from(from == to));
        for &from in befores.take(distinct_rows) {
            let setups = least.iter_mut().zip(table.between(from, to));
            setups.for_each(|(least, &setup)| *least = setup.min(*least));
        }
        all.extend(stages.iter().map(|stage| stage.machine.map_or(0, |machine| least[machine])));
    }
    all
}

/// The jobs that a set of prefixes lacks.
#[derive(Clone, Default)]
pub struct OpenJobs {
    pub is_open: Vec<bool>,
    /// By rising date.
    pub list: Vec<usize>,
    pub weight: i64,
}

impl OpenJobs {
    /// Brings the other fields into line with `is_open`.
    pub fn update(&mut self, problem: &BranchProblem) {
        self.list.resize(problem.jobs(), 0);
        let mut count = 0;
        for &job in &problem.by_date {
            self.list[count] = job;
            count += usize::from(self.is_open[job]);
        }
        self.list.truncate(count);
        self.weight = self.list.iter().map(|&job| problem.weights[job]).sum();
    }
}
