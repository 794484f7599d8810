//! The workloads that the three benchmark targets share. Each checks its own answers.
#![allow(dead_code, reason = "each target uses a part")]

pub mod baseline;
pub mod beam;
pub mod branch;
pub mod lines;
pub mod population;
pub mod rivals;
pub mod search;
pub mod work;
pub mod workloads;

use flowblock::kernel::{Evaluator, Move, Scan};
use flowblock::{Instance, Objective, benchmark, search::Random};

/// Taillard's first instance of the size if there is one, with the due dates of scenario 3.
pub fn instance(jobs: usize, machines: usize) -> Instance {
    let mut known =
        (1..=120).step_by(10).map(|number| benchmark::taillard_with_due_dates(number, 3).unwrap());
    known.find(|it| (it.jobs(), it.machines()) == (jobs, machines)).unwrap_or_else(|| {
        benchmark::generate(jobs, machines, 1..=99, 20_260_101, Some(3)).unwrap()
    })
}

/// An instance with a sequence that no reinsertion or swap improves.
pub struct Shop {
    pub instance: Instance,
    pub objective: Objective,
    pub sequence: Vec<usize>,
    /// The positions to move, shuffled so that no scan profits from the one before.
    pub positions: Vec<usize>,
}

impl Shop {
    pub fn sized(jobs: usize, machines: usize, objective: Objective) -> Self {
        Self::new(instance(jobs, machines), objective)
    }

    pub fn on_line(line: lines::Line, jobs: usize, machines: usize, objective: Objective) -> Self {
        Self::new(line.of(&instance(jobs, machines)), objective)
    }

    pub fn new(instance: Instance, objective: Objective) -> Self {
        let mut evaluator = Evaluator::new(&instance, objective).unwrap();
        let mut positions: Vec<usize> = (0..instance.jobs()).collect();
        positions.sort_by_key(|&job| instance.total_times()[job]);
        let take_best = |evaluator: &mut Evaluator, change: Move, scan: Scan| {
            if let Some(best) = evaluator.best(change, scan).unwrap() {
                evaluator.apply(change, best.position).unwrap();
            }
        };
        positions.iter().for_each(|&job| take_best(&mut evaluator, Move::Insert(job), Scan::all()));
        let mut before = i64::MAX;
        while evaluator.cost() < before {
            before = evaluator.cost();
            for change in (0..instance.jobs()).flat_map(|at| [Move::Reinsert(at), Move::Swap(at)]) {
                let scan = Scan::below(evaluator.cost());
                take_best(&mut evaluator, change, scan);
            }
        }
        Random::new(1).shuffle(&mut positions);
        Self { sequence: evaluator.sequence().to_vec(), instance, objective, positions }
    }

    /// Keeps an even sample of `count` positions, for the slow contestants.
    pub fn sampled(mut self, count: usize) -> Self {
        let (jobs, count) = (self.sequence.len(), count.min(self.sequence.len()));
        self.positions = (0..count).map(|index| (2 * index + 1) * jobs / (2 * count)).collect();
        Random::new(1).shuffle(&mut self.positions);
        self
    }
}
