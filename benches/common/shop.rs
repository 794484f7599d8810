//! The problems that are measured.

use flowblock::kernel::{Evaluator, Move, Scan};
use flowblock::{Buffers, Instance, Objective, benchmark, search::Random};

use super::{lines::Line, rivals::layout::Layout};

/// Jobs and machines.
pub type Size = (usize, usize);

/// Taillard's first instance of the size if there is one, with the due dates of scenario 3.
pub fn instance((jobs, machines): Size) -> flowblock::Result<Instance> {
    let mut known =
        (1..=120).step_by(10).map(|number| benchmark::taillard_with_due_dates(number, 3).unwrap());
    match known.find(|it| (it.jobs(), it.machines()) == (jobs, machines)) {
        Some(instance) => Ok(instance),
        None => benchmark::generate(jobs, machines, 1..=99, 20_260_101, Some(3)),
    }
}

/// An instance with a sequence.
#[derive(Clone)]
pub struct Shop {
    pub instance: Instance,
    pub objective: Objective,
    pub sequence: Vec<usize>,
    /// Whether it is known that no reinsertion or swap improves the sequence.
    pub is_local_optimum: bool,
    /// The positions to move, shuffled so that no scan profits from the one before.
    pub positions: Vec<usize>,
}

impl Shop {
    pub fn in_given_order(instance: Instance, objective: Objective) -> Self {
        let sequence = Vec::from_iter(0..instance.jobs());
        let mut positions = sequence.clone();
        Random::new(1).shuffle(&mut positions);
        Self { instance, objective, sequence, is_local_optimum: false, positions }
    }

    /// At a local optimum, on the blocking line.
    pub fn sized(size: Size, objective: Objective) -> Self {
        Self::on_line(Line::Blocking, size, objective)
    }

    /// At a local optimum.
    pub fn on_line(line: Line, size: Size, objective: Objective) -> Self {
        let instance = line.of(&instance(size).unwrap()).unwrap();
        Self::in_given_order(instance, objective).improved(u64::MAX)
    }

    /// Inserts the jobs, shortest first, and then reinserts and swaps them until nothing gains. It
    /// stops once scalar code would have computed `most_cells`, so that every run stops at one place.
    pub fn improved(self, most_cells: u64) -> Self {
        let mut evaluator = Evaluator::new(&self.instance, self.objective).unwrap();
        let (insertion_cells, swap_cells) = (self.insertion_cells(), self.all_suffix_cells());
        let mut cells_left = Some(most_cells);
        let mut take_best = |evaluator: &mut Evaluator, change: Move, scan: Scan| {
            let cells = if matches!(change, Move::Swap(_)) { swap_cells } else { insertion_cells };
            cells_left = cells_left?.checked_sub(cells);
            if let Some(best) = cells_left.and_then(|_| evaluator.best(change, scan).unwrap()) {
                evaluator.apply(change, best.position).unwrap();
            }
            cells_left
        };
        let mut jobs = Vec::from_iter(0..self.instance.jobs());
        jobs.sort_by_key(|&job| self.instance.total_times()[job]);
        let mut is_within_limit = jobs
            .iter()
            .all(|&job| take_best(&mut evaluator, Move::Insert(job), Scan::all()).is_some());
        let mut before = i64::MAX;
        while is_within_limit && evaluator.cost() < before {
            before = evaluator.cost();
            let mut changes = (0..jobs.len()).flat_map(|at| [Move::Reinsert(at), Move::Swap(at)]);
            is_within_limit = changes.all(|change| {
                let scan = Scan::below(evaluator.cost());
                take_best(&mut evaluator, change, scan).is_some()
            });
        }
        let sequence = [evaluator.sequence(), &jobs[evaluator.sequence().len()..]].concat();
        Self { sequence, is_local_optimum: is_within_limit, ..self }
    }

    /// Keeps an even sample of at most `count` positions, for the slow contestants.
    pub fn sampled(self, count: usize) -> Self {
        let count = count.min(self.sequence.len());
        self.with_positions(count)
    }

    /// Spreads so many positions evenly, with repeats if there are fewer jobs.
    pub fn with_positions(mut self, count: usize) -> Self {
        let jobs = self.sequence.len();
        self.positions = (0..count).map(|index| (2 * index + 1) * jobs / (2 * count)).collect();
        Random::new(1).shuffle(&mut self.positions);
        self
    }

    /// The cells of the whole sequence. A cell is a job on a stage, and takes an add and a maximum.
    pub fn cells(&self) -> u64 {
        let stages = match self.instance.buffers() {
            Buffers::NoWait => 1,
            _ => Layout::of(&self.instance).stages().len(),
        };
        (self.instance.jobs() * stages) as u64
    }

    /// The cells of a scan that recomputes the suffix after each target.
    pub fn all_suffix_cells(&self) -> u64 {
        self.cells() * (self.instance.jobs() as u64 + 1) / 2
    }

    /// The cells in which scalar code prices one job at every target. For makespan those are the
    /// heads, the tails, the job's own rows, and their sums with the tails.
    pub fn insertion_cells(&self) -> u64 {
        if self.objective == Objective::Makespan {
            4 * self.cells()
        } else {
            self.all_suffix_cells()
        }
    }
}
