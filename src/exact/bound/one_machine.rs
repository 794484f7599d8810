//! The least weighted sum of completion times if only one machine had to take the jobs in turn.
//!
//! Smith's rule, by rising time for each unit of weight, is optimal on that machine. Each job then
//! still needs its times on the later ones. A job's tardiness is at least its completion less its
//! due date, so this bounds tardiness too. For makespan only the machine's last job counts.

use crate::{
    construct::by_time_for_weight,
    model::{Instance, Objective},
};

pub struct OneMachine {
    /// For each machine, the jobs in Smith's order.
    orders: Vec<Vec<Operation>>,
    /// For each machine, the cost of the open jobs if it could start them at time 0.
    costs: Vec<i64>,
    /// What each unit of delay to that start adds.
    open_weight: i64,
    is_makespan: bool,
}

struct Operation {
    job: usize,
    weight: i64,
    time: i64,
    /// The job's times on the later machines, less the date that it is charged from.
    lead: i64,
}

impl OneMachine {
    pub fn new(instance: &Instance, objective: Objective) -> Self {
        let is_makespan = objective == Objective::Makespan;
        let mut later_work = instance.total_times().to_vec();
        let order = |machine: usize| {
            let (times, weight) = (instance.column(machine), |job| objective.weight(instance, job));
            let operation = |job: usize| {
                later_work[job] -= times[job];
                let charged_from =
                    if is_makespan { 0 } else { objective.charged_from(instance, job) };
                let lead = later_work[job] - charged_from.min(instance.horizon());
                Operation { job, weight: weight(job), time: times[job], lead }
            };
            by_time_for_weight(times, weight).into_iter().map(operation).collect()
        };
        let orders = (0..instance.machines()).map(order).collect();
        Self { orders, costs: vec![0; instance.machines()], open_weight: 0, is_makespan }
    }

    pub fn open(&mut self, is_open: impl Fn(usize) -> bool) {
        for (order, cost) in self.orders.iter().zip(&mut self.costs) {
            let (mut end, mut least_lead) = (0, None);
            (*cost, self.open_weight) = (0, 0);
            for operation in order.iter().filter(|operation| is_open(operation.job)) {
                end += operation.time;
                *cost += operation.weight * (end + operation.lead);
                self.open_weight += operation.weight;
                least_lead = Some(operation.lead.min(least_lead.unwrap_or(i64::MAX)));
            }
            if self.is_makespan {
                (*cost, self.open_weight) = (end + least_lead.unwrap_or(0), 1);
            }
        }
    }

    /// The least cost of the open jobs, given the earliest that one can start on each machine.
    pub fn of(&self, first_starts: impl Iterator<Item = i64>) -> i64 {
        let bounds =
            first_starts.zip(&self.costs).map(|(start, cost)| self.open_weight * start + cost);
        bounds.max().unwrap_or(0)
    }
}
