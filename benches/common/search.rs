//! A whole iterated greedy, which runs on our kernels or on a scalar rival.
//!
//! ```text
//! a round:  set the best sequence, take out four jobs at random, insert each at its best position,
//!           then reinsert every job in random order until a pass gains nothing
//! ```
//!
//! For makespan a job goes to the earliest best of all positions, as in Ruiz and Stützle (2007).
//! For the other objectives it moves only if that gains.

use std::hint::black_box;

use flowblock::kernel::{Backend, Config, Evaluator, Move, Scan};
use flowblock::{Objective, reference, search::Random};

use super::{Shop, work::Run};

const REMOVED_JOBS: usize = 4;
/// A run has this many rounds, over the square of the jobs. That is too many for a branch predictor
/// to learn.
const ROUNDS_TIMES_JOBS_SQUARED: usize = 80_000;

/// What the search needs of an evaluator. Ties go to the earliest position.
pub trait Sequence {
    fn jobs(&self) -> &[usize];
    fn set(&mut self, sequence: &[usize]);
    fn remove(&mut self, position: usize) -> usize;
    /// Gives the cost.
    fn insert(&mut self, job: usize) -> i64;
    /// Gives the cost.
    fn reinsert(&mut self, job: usize) -> i64;

    fn reinsert_each(&mut self, jobs: &[usize]) -> i64 {
        jobs.iter().fold(0, |_, &job| self.reinsert(job))
    }
}

/// A whole run, which gives its last sequence followed by its best.
pub type Search = Box<dyn FnMut() -> Vec<usize>>;

pub fn rounds(jobs: usize) -> usize {
    ROUNDS_TIMES_JOBS_SQUARED.div_ceil(jobs * jobs)
}

pub fn on(shop: &Shop, mut current: Box<dyn Sequence>) -> Search {
    let start = shop.sequence.clone();
    let start_cost = reference::cost(&shop.instance, shop.objective, &start).unwrap();
    Box::new(move || {
        let (mut best, mut least, mut random) = (start.clone(), start_cost, Random::new(7));
        let mut jobs = start.clone();
        for _ in 0..rounds(jobs.len()) {
            current.set(&best);
            let removed: [usize; REMOVED_JOBS] =
                std::array::from_fn(|taken| current.remove(random.below(jobs.len() - taken)));
            let mut cost = removed.into_iter().fold(0, |_, job| current.insert(job));
            let mut before = i64::MAX;
            while cost < before {
                random.shuffle(&mut jobs);
                (before, cost) = (cost, current.reinsert_each(&jobs));
            }
            if cost <= least {
                best.copy_from_slice(current.jobs());
                least = cost;
            }
        }
        black_box([current.jobs(), &best].concat())
    })
}

/// The search on an evaluator, with a call for each pass or else only calls for one move.
pub fn ours(shop: &Shop, backend: Backend, has_call_for_each_pass: bool) -> Search {
    let config = Config::new().backend(backend);
    let evaluator = Evaluator::with_config(&shop.instance, shop.objective, config).unwrap();
    let sideways = shop.objective == Objective::Makespan;
    on(shop, Box::new(Ours { evaluator, sideways, has_call_for_each_pass }))
}

/// Ours, once it has ended as it does on the scalar backend.
pub fn checked(shop: &Shop, backend: Backend) -> Run {
    let mut search = ours(shop, backend, false);
    assert_eq!(search(), ours(shop, Backend::Scalar, false)());
    Box::new(move || drop(search()))
}

struct Ours {
    evaluator: Evaluator,
    sideways: bool,
    has_call_for_each_pass: bool,
}

impl Sequence for Ours {
    fn jobs(&self) -> &[usize] {
        self.evaluator.sequence()
    }

    fn set(&mut self, sequence: &[usize]) {
        self.evaluator.set_sequence(sequence).unwrap();
    }

    fn remove(&mut self, position: usize) -> usize {
        self.evaluator.remove(position).unwrap()
    }

    fn insert(&mut self, job: usize) -> i64 {
        let best = self.evaluator.best(Move::Insert(job), Scan::all()).unwrap().unwrap();
        self.evaluator.apply(Move::Insert(job), best.position).unwrap()
    }

    fn reinsert(&mut self, job: usize) -> i64 {
        let (from, cost) = (self.evaluator.position(job).unwrap(), self.evaluator.cost());
        let scan = Scan::below(cost + i64::from(self.sideways));
        match self.evaluator.best(Move::Reinsert(from), scan).unwrap() {
            Some(best) if (best.cost, best.position) < (cost, from) => {
                self.evaluator.apply(Move::Reinsert(from), best.position).unwrap()
            }
            _ => cost,
        }
    }

    fn reinsert_each(&mut self, jobs: &[usize]) -> i64 {
        if self.has_call_for_each_pass {
            self.evaluator.reinsert_each(jobs, self.sideways).unwrap()
        } else {
            jobs.iter().fold(0, |_, &job| self.reinsert(job))
        }
    }
}
