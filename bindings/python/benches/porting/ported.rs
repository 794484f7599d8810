//! The tasks of `ported.py` in Rust. `main.py` names one, and sends its numbers as one line.
//! Each further line asks for a run, and gets its result and seconds.

use std::{env, error::Error, io};

use flowblock::{
    Buffers, Instance, Objective, Result,
    kernel::{Evaluator, Move, Population, Scan},
};
use rustix::time::{ClockId, clock_gettime};

// As in `shared.py`.
const REMOVED_JOBS: usize = 4;
const ORDERS_PER_ROUND: usize = 20;
const TOLERATED_LOSS: i64 = 5;

struct Task {
    makespan: bool,
    jobs: usize,
    machines: usize,
    times: Vec<i64>,
    orders: Vec<usize>,
}

fn insert_each(evaluator: &mut Evaluator, jobs: &[usize]) -> Result<i64> {
    for change in jobs.iter().copied().map(Move::Insert) {
        if let Some(best) = evaluator.best(change, Scan::all())? {
            evaluator.apply(change, best.position)?;
        }
    }
    Ok(evaluator.cost())
}

impl Task {
    fn objective(&self) -> Objective {
        if self.makespan { Objective::Makespan } else { Objective::Flowtime }
    }

    fn instances(&self) -> Result<Vec<Instance>> {
        let buffers = if self.makespan { Buffers::UNLIMITED } else { Buffers::BLOCKING };
        let rows = Vec::from_iter(self.times.chunks(self.machines));
        rows.chunks(self.jobs).map(|it| Instance::from_jobs(it)?.with_buffers(&buffers)).collect()
    }

    fn evaluator(&self) -> Result<Evaluator> {
        Evaluator::new(&self.instances()?[0], self.objective())
    }

    /// Each member begins with an order of its own.
    fn population(&self) -> Result<Population> {
        let instances = self.instances()?;
        let mut population = Population::new(&instances, self.objective())?;
        population.set_sequences(&Vec::from_iter(self.orders().take(instances.len())))?;
        Ok(population)
    }

    fn orders(&self) -> impl ExactSizeIterator<Item = &[usize]> {
        self.orders.chunks(self.jobs)
    }

    fn evaluate(&self) -> Result<i64> {
        let mut evaluator = self.evaluator()?;
        self.orders().map(|order| evaluator.evaluate(order)).sum()
    }

    fn evaluate_batch(&self) -> Result<i64> {
        let mut costs = vec![0; self.orders().len()];
        self.evaluator()?.evaluate_batch(&Vec::from_iter(self.orders()), &mut costs)?;
        Ok(costs.iter().sum())
    }

    fn build_by_insertion(&self) -> Result<i64> {
        let mut evaluator = self.evaluator()?;
        let build = |order| evaluator.set_sequence(&[]).and(insert_each(&mut evaluator, order));
        self.orders().map(build).sum()
    }

    fn iterated_greedy(&self) -> Result<i64> {
        let (mut evaluator, mut orders) = (self.evaluator()?, self.orders());
        let mut next_order = || orders.next().unwrap_or_default();
        let (mut best, mut least) = (Vec::from_iter(0..self.jobs), i64::MAX);
        for _ in 0..self.orders().len() / ORDERS_PER_ROUND {
            evaluator.set_sequence(&best)?;
            let removed = &next_order()[..REMOVED_JOBS];
            for &job in removed {
                evaluator.remove(evaluator.position(job).unwrap_or(self.jobs))?;
            }
            let (mut before, mut cost) = (i64::MAX, insert_each(&mut evaluator, removed)?);
            while cost < before {
                (before, cost) = (cost, evaluator.reinsert_each(next_order(), self.makespan)?);
            }
            if cost <= least {
                (best, least) = (evaluator.sequence().to_vec(), cost);
            }
        }
        Ok(least)
    }

    fn take_first_swaps(&self) -> Result<i64> {
        let (mut evaluator, mut total) = (self.evaluator()?, 0);
        for order in self.orders() {
            let (mut before, mut cost) = (i64::MAX, evaluator.set_sequence(order)?);
            while cost < before {
                before = cost;
                for swap in (0..self.jobs).map(Move::Swap) {
                    if let Some(gain) = evaluator.first(swap, Scan::below(cost))? {
                        cost = evaluator.apply(swap, gain.position)?;
                    }
                }
            }
            total += cost;
        }
        Ok(total)
    }

    fn sample_swaps(&self) -> Result<i64> {
        let mut evaluator = self.evaluator()?;
        let mut cost = evaluator.set_sequence(&self.orders[..self.jobs])?;
        for &[one, other] in self.orders.as_chunks().0 {
            if evaluator.cost_below(Move::Swap(one), other, cost + TOLERATED_LOSS)?.is_some() {
                cost = evaluator.apply(Move::Swap(one), other)?;
            }
        }
        Ok(cost)
    }

    fn reinsert_in_population(&self) -> Result<i64> {
        let mut population = self.population()?;
        for positions in self.orders.chunks(population.costs().len()) {
            population.reinsert(positions)?;
        }
        Ok(population.costs().iter().sum())
    }

    fn evaluate_instances(&self) -> Result<i64> {
        Ok(self.population()?.costs().iter().sum())
    }
}

/// Unlike the time of day, it stands still while other programs run.
fn thread_seconds() -> f64 {
    let now = clock_gettime(ClockId::ThreadCPUTime);
    now.tv_sec as f64 + now.tv_nsec as f64 * 1e-9
}

fn main() -> Result<(), Box<dyn Error>> {
    let run = match env::args().nth(1).unwrap_or_default().as_str() {
        "evaluate" => Task::evaluate,
        "evaluate_batch" => Task::evaluate_batch,
        "build_by_insertion" => Task::build_by_insertion,
        "iterated_greedy" => Task::iterated_greedy,
        "take_first_swaps" => Task::take_first_swaps,
        "sample_swaps" => Task::sample_swaps,
        "reinsert_in_population" => Task::reinsert_in_population,
        "evaluate_instances" => Task::evaluate_instances,
        _ => return Err("main.py runs this program".into()),
    };
    let mut lines = io::stdin().lines();
    let text = lines.next().transpose()?.unwrap_or_default();
    let numbers: Vec<usize> = text.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
    let (&[makespan, members, jobs, machines], rest) =
        numbers.split_first_chunk().ok_or("the sizes are missing")?;
    let (times, orders) = rest.split_at(members * jobs * machines);
    let times = times.iter().map(|&time| time as i64).collect();
    let task = Task { makespan: makespan == 1, jobs, machines, times, orders: orders.to_vec() };

    for _ in lines {
        let began = thread_seconds();
        let result = run(&task)?;
        println!("{result} {}", thread_seconds() - began);
    }
    Ok(())
}
