//! Tails by the weight of the jobs alone, which take little room for any number of jobs.
//!
//! This forgets which jobs are open, so one may be chosen many times. A price on each choice, paid
//! back once for every open job, leaves each true order at its cost. So any prices give a bound, and
//! they are raised for the jobs that are chosen too often: a Lagrangian relaxation. Where there is
//! no room for a table by subset, it makes a proof twice as fast.

use super::prepend::prepend;
use crate::kernel::{
    branch::problem::BranchProblem,
    simd::{OneLane, Vector},
};

/// The prices are revised about once for each pair of jobs, but at most this many times, and as
/// often as so many steps of the recurrence allow.
const MOST_ROUNDS: usize = 300;
const MOST_STEPS: usize = 100_000_000;
/// With fewer rounds than this, the bound is not worth having.
const LEAST_ROUNDS: usize = 5;
/// The first and the last change of a price, as shares of what a mean job costs at a mean rank.
const FIRST_CHANGE: f64 = 0.15;
const LAST_CHANGE: f64 = 0.002;

#[derive(Clone)]
pub struct ByWeight {
    /// By weight and stage, with the prices paid.
    tails: Vec<i64>,
    prices: Vec<i64>,
}

impl ByWeight {
    /// The bytes that building it takes, unless that is too slow or its numbers could overflow.
    pub fn bytes(problem: &BranchProblem) -> Option<usize> {
        let weight = problem.total_weight;
        // A tail sums up to `weight` choices, each with a price and a delay of up to `most_price`.
        most_price(problem).checked_mul(weight)?.checked_mul(8)?;
        let cells = (weight as usize + 1).checked_mul(problem.stages())?;
        (rounds(problem) >= LEAST_ROUNDS).then(|| 3 * cells * size_of::<i64>())
    }

    /// The steps of the recurrence that building it takes.
    pub fn steps(problem: &BranchProblem) -> usize {
        rounds(problem) * steps_in_a_round(problem)
    }

    /// The table with the best prices that it finds while `may_go_on`, if it gets to try any.
    pub fn new(problem: &BranchProblem, may_go_on: &mut dyn FnMut() -> bool) -> Option<Self> {
        let (instance, rounds) = (&problem.instance, rounds(problem));
        let mean_delay_cost = (problem.delay_cost(problem.total_weight) + 1) as f64 / 2.0;
        let first_price =
            |&total: &i64| -mean_delay_cost * total as f64 / instance.machines() as f64;
        let mut prices = Vec::from_iter(instance.total_times().iter().map(first_price));
        let cells = (problem.total_weight as usize + 1) * problem.stages();
        let mut table = Self { tails: vec![0; cells], prices: Vec::new() };
        let (mut choices, mut best) = (vec![0; cells], None);
        let (mut best_bound, most) = (i64::MIN, most_price(problem));
        for round in (0..rounds).take_while(|_| may_go_on()) {
            table.prices = prices.iter().map(|&price| (price as i64).clamp(-most, most)).collect();
            table.fill(problem, &mut choices);
            let bound =
                table.tails[cells - problem.stages()] - table.paid(problem, &problem.by_date);
            if bound > best_bound {
                (best_bound, best) = (bound, Some(table.clone()));
            }
            let left = 1.0 - round as f64 / rounds as f64;
            let share = LAST_CHANGE + FIRST_CHANGE * left * left * left;
            let change = share * instance.mean_time() * mean_delay_cost;
            prices.iter_mut().for_each(|price| *price -= change);
            table.follow_path(problem, &choices, |job| prices[job] += change);
        }
        best
    }

    pub fn read(&self, problem: &BranchProblem, jobs: &[usize], tails: &mut [i64]) {
        let weight: i64 = jobs.iter().map(|&job| problem.weights[job]).sum();
        let paid = self.paid(problem, jobs);
        for (tail, with_prices) in tails.iter_mut().zip(self.row(problem, weight)) {
            *tail = (with_prices - paid).max(0);
        }
    }

    /// Jobs with no weight are never chosen: leaving them out delays no other.
    fn paid(&self, problem: &BranchProblem, jobs: &[usize]) -> i64 {
        jobs.iter().filter(|&&job| problem.weights[job] > 0).map(|&job| self.prices[job]).sum()
    }

    fn row(&self, problem: &BranchProblem, weight: i64) -> &[i64] {
        &self.tails[weight as usize * problem.stages()..][..problem.stages()]
    }

    /// Works out the tails, and the job that gives each.
    fn fill(&mut self, problem: &BranchProblem, choices: &mut [usize]) {
        let (stages, unreachable) =
            (problem.stages(), 2 * most_price(problem) * problem.total_weight);
        for weight in 1..=problem.total_weight {
            let (lighter, tails) = self.tails.split_at_mut(weight as usize * stages);
            let (tails, choices) = (&mut tails[..stages], &mut choices[weight as usize * stages..]);
            tails.fill(unreachable);
            for job in
                (0..problem.jobs()).filter(|&job| (1..=weight).contains(&problem.weights[job]))
            {
                let rest = weight - problem.weights[job];
                let (later, price) =
                    (&lighter[rest as usize * stages..][..stages], self.prices[job]);
                prepend(
                    problem,
                    (job, weight == problem.total_weight),
                    OneLane::splat(problem.delay_cost(rest)),
                    |stage| OneLane::splat(later[stage]),
                    |stage, tail| {
                        let tail = tail.items()[0] + price;
                        if tail < tails[stage] {
                            (tails[stage], choices[stage]) = (tail, job);
                        }
                    },
                );
            }
        }
    }

    /// Gives `visit` the jobs that are chosen along the longest path from the first stage.
    fn follow_path(
        &self,
        problem: &BranchProblem,
        choices: &[usize],
        mut visit: impl FnMut(usize),
    ) {
        let (stages, mut weight, mut stage) = (problem.stages(), problem.total_weight, 0);
        while weight > 0 {
            let job = choices[weight as usize * stages + stage];
            if !(1..=weight).contains(&problem.weights[job]) {
                return;
            }
            visit(job);
            weight -= problem.weights[job];
            let later = self.row(problem, weight);
            let mut longest = (i64::MIN, stage);
            if problem.holds_up_previous(stage) {
                longest = (later[stage - 1], stage - 1);
            }
            let mut work = 0;
            for (exit, time) in problem.times(job).iter().enumerate().skip(stage) {
                work += problem.delay_cost(weight) * time;
                longest = longest.max((work + later[exit], exit));
            }
            stage = longest.1;
        }
    }
}

fn most_price(problem: &BranchProblem) -> i64 {
    problem.delay_cost(problem.total_weight) * problem.instance.horizon()
}

fn steps_in_a_round(problem: &BranchProblem) -> usize {
    (problem.total_weight as usize).saturating_mul(problem.jobs() * problem.stages())
}

fn rounds(problem: &BranchProblem) -> usize {
    (MOST_STEPS / steps_in_a_round(problem).max(1))
        .min(MOST_ROUNDS)
        .min(LEAST_ROUNDS + problem.jobs().saturating_pow(2))
}
