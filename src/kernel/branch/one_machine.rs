//! The least weighted sum of completion times if only one machine had to take the jobs in turn.
//!
//! Smith's rule, by rising time for each unit of weight, is optimal on that machine. Each job then
//! still needs its times on the later ones. A job's tardiness is at least its completion less its
//! due date, so this bounds tardiness too. For makespan only the machine's last job counts.
//!
//! With weights it makes a proof 1.3 times as fast, and it can settle a classic makespan at once.

use super::problem::BranchProblem;
use crate::model::sort::by_time_for_weight;

#[derive(Clone)]
pub struct OneMachine {
    /// For each machine, the jobs in Smith's order.
    orders: Vec<Vec<SmithOperation>>,
    /// For each machine, the cost of the open jobs if it could start them at time 0.
    pub costs: Vec<i64>,
}

#[derive(Clone)]
struct SmithOperation {
    job: usize,
    weight: i64,
    time: i64,
    /// The job's times on the later machines, less the date that it is charged from.
    lead: i64,
}

impl OneMachine {
    pub fn new(problem: &BranchProblem, may_go_on: &mut dyn FnMut() -> bool) -> Option<Self> {
        let BranchProblem { instance, weights, dates, .. } = problem;
        let mut later_work = instance.total_times().to_vec();
        let mut order = |machine: usize| {
            let times = instance.column(machine);
            let operation = |job: usize| {
                later_work[job] -= times[job];
                let lead = later_work[job] - dates[job];
                SmithOperation { job, weight: weights[job], time: times[job], lead }
            };
            by_time_for_weight(times, |job| weights[job]).into_iter().map(operation).collect()
        };
        let orders = (0..instance.machines()).map(|machine| may_go_on().then(|| order(machine)));
        Some(Self { orders: orders.collect::<Option<_>>()?, costs: vec![0; instance.machines()] })
    }

    pub fn open(&mut self, problem: &BranchProblem, is_open: &[bool]) {
        for (order, cost) in self.orders.iter().zip(&mut self.costs) {
            let (mut end, mut sum, mut least_lead) = (0, 0, None);
            for operation in order.iter().filter(|operation| is_open[operation.job]) {
                end += operation.time;
                sum += operation.weight * (end + operation.lead);
                least_lead = Some(operation.lead.min(least_lead.unwrap_or(i64::MAX)));
            }
            *cost = if problem.is_makespan() { end + least_lead.unwrap_or(0) } else { sum };
        }
    }
}
