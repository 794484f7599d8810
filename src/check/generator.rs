//! The cases of a check. Small ones come first, since most faults show there and shrink quickly.

use super::{
    case::Case,
    question::Ask,
    scope::{HEAVIEST_WEIGHT, Scope, Size},
};
use crate::{
    benchmark::{
        edge_cases,
        shapes::{SHAPES, UNIFORM, shaped_times, values},
    },
    model::{Instance, Move, Objective},
    search::Random,
};

/// A check begins with up to so many cases that have few jobs and machines.
const SMALL_CASES: usize = 250;
/// Few is at most so many more than the least.
const FEW_JOBS: usize = 7;
const FEW_MACHINES: usize = 4;
/// A random size that takes more work than this is drawn that much more rarely.
const USUAL_WORK: u64 = 4000;
/// Spans of times. The narrow ones make ties, and the widest is Taillard's.
const USUAL_SPANS: [i64; 4] = [1, 3, 9, 99];

/// A case that a check asks about whatever the generator draws.
enum FixedCase {
    Edge(Instance),
    /// With a complete sequence, and times over the whole range.
    OfSize(Size),
    /// The same with a job to insert that is likely to be best last. Among many targets, chance would
    /// seldom show that the last is missed.
    BestLast(Size),
}

impl FixedCase {
    fn size(&self) -> Size {
        match self {
            Self::Edge(instance) => Size { jobs: instance.jobs(), machines: instance.machines() },
            Self::OfSize(size) | Self::BestLast(size) => *size,
        }
    }
}

pub struct Generator<'a> {
    scope: &'a Scope,
    random: Random,
    small_cases_left: usize,
    /// The smallest is last.
    fixed_cases: Vec<FixedCase>,
}

impl<'a> Generator<'a> {
    pub fn new(scope: &'a Scope) -> Self {
        let cases = scope.settings.cases;
        let mut fixed_cases = fixed_cases(scope);
        fixed_cases.sort_by_key(|case| std::cmp::Reverse(scope.work(case.size())));
        // A short check takes a sample of them, with the largest.
        let step = fixed_cases.len().div_ceil(cases.div_ceil(2));
        Self {
            scope,
            random: Random::new(scope.settings.seed),
            small_cases_left: SMALL_CASES.min(cases / 4),
            fixed_cases: fixed_cases.into_iter().step_by(step).collect(),
        }
    }

    pub fn next_case(&mut self) -> Case {
        if self.small_cases_left > 0 {
            self.small_cases_left -= 1;
            let size = self.size_up_to(few(self.scope));
            return self.case_of(size);
        }
        let Some(fixed) = self.fixed_cases.pop() else {
            let size = self.any_size();
            return self.case_of(size);
        };
        let size = fixed.size();
        match fixed {
            FixedCase::Edge(instance) => self.edge_case(size, &instance),
            FixedCase::OfSize(_) => self.shaped_case(size, UNIFORM, self.widest_span(size), true),
            FixedCase::BestLast(_) => self.best_last(size),
        }
    }

    /// A case with fewer jobs or fewer machines than `size`, unless that is the smallest.
    pub fn case_under(&mut self, size: Size) -> Case {
        let (smallest, drawn) = (self.scope.smallest, self.size_up_to(size));
        // A fault may need all of the jobs or all of the machines.
        let jobs = drawn.jobs.min(size.jobs - 1).max(smallest.jobs);
        let machines = drawn.machines.min(size.machines - 1).max(smallest.machines);
        let sizes = [Size { jobs, ..size }, Size { machines, ..size }];
        let chosen = sizes[self.random.below(2)];
        self.case_of(if chosen == size { Size { jobs, machines } } else { chosen })
    }

    fn between(&mut self, least: usize, most: usize) -> usize {
        least + self.random.below(most - least + 1)
    }

    fn size_up_to(&mut self, most: Size) -> Size {
        let least = self.scope.smallest;
        let jobs = self.between(least.jobs, most.jobs);
        Size { jobs, machines: self.between(least.machines, most.machines) }
    }

    /// A number up to `most`, for which each number of bits is about as likely.
    fn of_any_magnitude(&mut self, most: u64) -> u64 {
        let dropped_bits = self.random.below(most.max(1).ilog2() as usize + 1);
        self.random.up_to(most >> dropped_bits)
    }

    fn any_size(&mut self) -> Size {
        let (least, most) = (self.scope.smallest, self.scope.largest);
        let usual_work = USUAL_WORK.max(self.scope.work(least));
        loop {
            let mut count = |least: usize, most: usize| {
                least + self.of_any_magnitude((most - least) as u64) as usize
            };
            let jobs = count(least.jobs, most.jobs);
            let size = Size { jobs, machines: count(least.machines, most.machines) };
            if self.random.up_to(self.scope.work(size)) <= usual_work {
                return size;
            }
        }
    }

    /// By how much the times of a case of `size` may differ.
    fn widest_span(&self, size: Size) -> i64 {
        self.scope.longest_time(size) - self.scope.settings.min_time
    }

    fn case_of(&mut self, size: Size) -> Case {
        let widest = self.widest_span(size);
        let span = match self.random.below(6) {
            0 => widest,
            1 => self.of_any_magnitude(widest as u64) as i64,
            _ => USUAL_SPANS[self.random.below(USUAL_SPANS.len())].min(widest),
        };
        let is_uniform = self.random.below(2) == 0;
        let shape = if is_uniform { UNIFORM } else { SHAPES[self.random.below(SHAPES.len())] };
        let is_complete = self.random.below(2) == 0;
        self.shaped_case(size, shape, span, is_complete)
    }

    fn shaped_case(&mut self, size: Size, shape: &str, span: i64, is_complete: bool) -> Case {
        let times = shaped_times(shape, size.jobs, size.machines, span, &mut self.random);
        self.case_with(size, &times, span, is_complete)
    }

    /// A long job delays all that follow it. For the makespan, only its first time is long.
    fn best_last(&mut self, size: Size) -> Case {
        let (settings, span) = (&self.scope.settings, self.widest_span(size));
        let mut case = self.shaped_case(size, UNIFORM, span / size.machines.max(2) as i64, true);
        if let Some(Move::Insert(job)) = case.change {
            let long = if settings.objective == Objective::Makespan { 1 } else { size.machines };
            case.times[job].fill(settings.min_time);
            case.times[job][..long].fill(settings.min_time + span);
        }
        case
    }

    /// The times of `instance`, scaled down if they are too long for this check.
    fn edge_case(&mut self, size: Size, instance: &Instance) -> Case {
        let longest = instance.longest_time();
        let span = longest.min(self.widest_span(size));
        let scaled = |&time: &i64| i128::from(time) * i128::from(span) / i128::from(longest.max(1));
        let times = Vec::from_iter(instance.times_by_job().iter().map(|time| scaled(time) as i64));
        self.case_with(size, &times, span, true)
    }

    /// `excesses` says by how much each time is above the least, job by job, and is cut to `span`.
    fn case_with(&mut self, size: Size, excesses: &[i64], span: i64, is_complete: bool) -> Case {
        let (scope, Size { jobs, machines }) = (self.scope, size);
        let settings = &scope.settings;
        let time = |&excess: &i64| settings.min_time + excess.min(span);
        let mut case = Case {
            times: excesses.chunks(machines).map(|row| row.iter().map(time).collect()).collect(),
            ..Case::default()
        };
        let longest = (settings.min_time + span).max(1);
        let about_the_end = longest * (jobs + machines - 1) as i64;
        let latest = [longest, about_the_end][self.random.below(2)];
        // Lists are drawn again until the instance would keep them.
        loop {
            let mut list = |is_wanted: bool, count: usize, most: i64| {
                values(if is_wanted { count } else { 0 }, most, &mut self.random)
            };
            case.due_dates = list(scope.has_due_dates(), jobs, about_the_end);
            case.weights = list(scope.has_weights(), jobs, HEAVIEST_WEIGHT);
            case.release_dates = list(settings.has_release_dates, jobs, latest);
            case.ready_times = list(settings.has_ready_times, machines, latest);
            let tables = if settings.has_setups { machines } else { 0 };
            let table = |_| (0..jobs).map(|_| list(true, jobs, longest)).collect();
            case.setups = (0..tables).map(table).collect();
            if case.keeps_its_lists() {
                break;
            }
        }
        let placed = if is_complete || settings.is_complete { jobs } else { self.between(1, jobs) };
        case.sequence = self.random.permutation(jobs);
        case.sequence.truncate(placed);
        case.change = self.change(&mut case.sequence);
        case
    }

    /// An insertion takes its job out of `sequence`.
    fn change(&mut self, sequence: &mut Vec<usize>) -> Option<Move> {
        let len = sequence.len();
        match self.scope.ask {
            Ask::Cost => None,
            Ask::Insert => sequence.pop().map(Move::Insert),
            Ask::Reinsert => Some(Move::Reinsert(self.position_up_to(len - 1))),
            Ask::Swap => Some(Move::Swap(self.position_up_to(len - 1))),
            Ask::Block => {
                let size = 1 + self.of_any_magnitude(len as u64 - 1) as usize;
                Some(Move::Block { start: self.position_up_to(len - size), size })
            }
        }
    }

    /// The two ends are the likeliest.
    fn position_up_to(&mut self, last: usize) -> usize {
        values(1, last as i64, &mut self.random)[0] as usize
    }
}

fn few(scope: &Scope) -> Size {
    Size {
        jobs: scope.largest.jobs.min(scope.smallest.jobs + FEW_JOBS),
        machines: scope.largest.machines.min(scope.smallest.machines + FEW_MACHINES),
    }
}

/// The edge cases, the jobs and the machines around each power of two, and the largest size.
fn fixed_cases(scope: &Scope) -> Vec<FixedCase> {
    let few = few(scope);
    let around_powers = |most: usize| {
        let powers = (1..=most.ilog2() + 1).map(|exponent| 1 << exponent);
        powers.flat_map(|power| [power - 1, power, power + 1]).chain([most])
    };
    let edges = edge_cases(scope.settings.seed).map(|(_, instance)| FixedCase::Edge(instance));
    let mut cases = Vec::from_iter(edges);
    for jobs in around_powers(scope.largest.jobs) {
        cases.push(FixedCase::OfSize(Size { jobs, ..few }));
        if scope.ask == Ask::Insert {
            cases.push(FixedCase::BestLast(Size { jobs, ..few }));
        }
    }
    for machines in around_powers(scope.largest.machines) {
        cases.push(FixedCase::OfSize(Size { machines, ..few }));
    }
    cases.push(FixedCase::OfSize(scope.largest));
    cases.retain(|case| scope.has_size(case.size()));
    cases
}
