//! A whole iterated greedy, which runs on our kernels or on a scalar rival.
//!
//! ```text
//! a round:  take out four jobs at random, and insert each at its best position;
//!           reinsert every job in random order, until a pass gains nothing;
//!           go back to the best sequence if this one costs more
//! ```
//!
//! For makespan a job goes to the earliest best of all positions, as in Ruiz and Stützle (2007).
//! For the other objectives it moves only if that gains.
//!
//! The random choices are made once, as a [`Plan`], so that no contestant needs a generator.

use std::hint::black_box;

use flowblock::kernel::{Backend, Config, Evaluator, Move, Scan};
use flowblock::{Objective, search::Random};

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
    /// Gives the cost. In a search it follows `insert` or itself, so the cost before is known.
    fn reinsert(&mut self, job: usize) -> i64;

    fn reinsert_each(&mut self, jobs: &[usize]) -> i64 {
        jobs.iter().fold(0, |_, &job| self.reinsert(job))
    }
}

#[derive(Clone, Default)]
pub struct Round {
    /// Positions, each in the sequence that the one before has left. There is at least one.
    pub removals: Vec<usize>,
    /// The jobs of all the passes.
    pub reinsertions: Vec<usize>,
}

#[derive(Clone)]
pub struct Plan {
    pub start: Vec<usize>,
    pub rounds: Vec<Round>,
}

/// What every contestant must end with.
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    /// The cost at the end of each round, before any going back.
    pub costs: Vec<i64>,
    pub sequence: Vec<usize>,
}

pub fn rounds(jobs: usize) -> usize {
    ROUNDS_TIMES_JOBS_SQUARED.div_ceil(jobs.saturating_mul(jobs))
}

impl Plan {
    /// Runs the search, to see how many passes each round takes. It stops after `most_steps`.
    pub fn draw(shop: &Shop, most_steps: usize) -> Self {
        let (mut jobs, mut random) = (shop.sequence.clone(), Random::new(7));
        let mut plan = Self { start: jobs.clone(), rounds: Vec::new() };
        let mut ours = Ours::new(shop, Backend::best(), Calls::ByPass);
        let (mut search, mut steps_left) = (Search::new(&plan.start, &mut ours), most_steps);
        while plan.rounds.len() < rounds(jobs.len()) && steps_left > 0 {
            let count = REMOVED_JOBS.min(jobs.len()).min(steps_left);
            let removals = (0..count).map(|taken| random.below(jobs.len() - taken)).collect();
            let mut round = Round { removals, reinsertions: Vec::new() };
            let (mut before, mut cost) = (i64::MAX, search.rebuild(&round.removals));
            steps_left -= count;
            while cost < before && steps_left > 0 {
                random.shuffle(&mut jobs);
                let pass = &jobs[..jobs.len().min(steps_left)];
                (before, cost) = (cost, search.current.reinsert_each(pass));
                round.reinsertions.extend_from_slice(pass);
                steps_left -= pass.len();
            }
            search.keep_if_best(cost);
            plan.rounds.push(round);
        }
        plan
    }

    /// The insertions and reinsertions, each of which prices every target of one job.
    pub fn steps(&self) -> usize {
        self.rounds.iter().map(|round| round.removals.len() + round.reinsertions.len()).sum()
    }

    pub fn follow(&self, current: &mut dyn Sequence) -> Outcome {
        let mut search = Search::new(&self.start, current);
        let mut costs = Vec::with_capacity(self.rounds.len());
        for round in &self.rounds {
            let mut cost = search.rebuild(&round.removals);
            for pass in round.reinsertions.chunks(self.start.len()) {
                cost = search.current.reinsert_each(pass);
            }
            search.keep_if_best(cost);
            costs.push(cost);
        }
        Outcome { costs, sequence: search.current.jobs().to_vec() }
    }
}

struct Search<'a> {
    current: &'a mut dyn Sequence,
    removed: Vec<usize>,
    best: Vec<usize>,
    least: i64,
}

impl<'a> Search<'a> {
    fn new(start: &[usize], current: &'a mut dyn Sequence) -> Self {
        current.set(start);
        Self { current, removed: Vec::new(), best: start.to_vec(), least: i64::MAX }
    }

    /// Takes out the jobs at `removals` and inserts them again. Gives the cost.
    fn rebuild(&mut self, removals: &[usize]) -> i64 {
        self.removed.clear();
        self.removed.extend(removals.iter().map(|&position| self.current.remove(position)));
        self.removed.iter().fold(0, |_, &job| self.current.insert(job))
    }

    fn keep_if_best(&mut self, cost: i64) {
        if cost <= self.least {
            self.best.copy_from_slice(self.current.jobs());
            self.least = cost;
        } else {
            self.current.set(&self.best);
        }
    }
}

/// Ours, once it has ended as it does on the scalar backend.
pub fn checked(shop: &Shop, backend: Backend) -> Run {
    let plan = Plan::draw(shop, usize::MAX);
    let [mut ours, mut scalar] =
        [backend, Backend::Scalar].map(|backend| Ours::new(shop, backend, Calls::ByMove));
    assert_eq!(plan.follow(&mut ours), plan.follow(&mut scalar));
    Box::new(move || _ = black_box(plan.follow(&mut ours)))
}

#[derive(Clone, Copy)]
pub enum Calls {
    /// `best` and `apply` for each job.
    ByMove,
    /// One `reinsert_each` for each pass.
    ByPass,
}

pub struct Ours {
    evaluator: Evaluator,
    sideways: bool,
    calls: Calls,
}

impl Ours {
    pub fn new(shop: &Shop, backend: Backend, calls: Calls) -> Self {
        let config = Config::new().backend(backend);
        let evaluator = Evaluator::with_config(&shop.instance, shop.objective, config).unwrap();
        Self { evaluator, sideways: shop.objective == Objective::Makespan, calls }
    }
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
        match self.calls {
            Calls::ByMove => jobs.iter().fold(0, |_, &job| self.reinsert(job)),
            Calls::ByPass => self.evaluator.reinsert_each(jobs, self.sideways).unwrap(),
        }
    }
}
