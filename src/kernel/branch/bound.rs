//! A lower bound on any completion of a prefix: the best of up to three relaxations.
//!
//! [`tails`](super::tails) follow paths through the whole line, and are mostly the strongest.
//!
//! [`Ranks`] bounds when the t-th further job completes, whichever job it is. Unweighted costs are
//! least if the t-th job is the one with the t-th earliest due or release date. A weighted cost is
//! a sum of unweighted ones, one for each weight, over the jobs that are at least that heavy.
//!
//! [`OneMachine`] keeps each job's time and weight together, but sees one machine at a time.

use super::{
    one_machine::OneMachine,
    problem::{BranchProblem, OpenJobs},
    ranks::Ranks,
    sorted::Sorted,
    tails::SetTails,
};
use crate::{
    kernel::simd::{Element, Int, Lanes, Vector},
    model::sort::order_by,
};

/// With more distinct weights than this, the others are rounded down.
const MOST_WEIGHT_CLASSES: usize = 12;

/// The same number in every wide lane.
#[inline(always)]
pub fn wide<E: Element, V: Lanes<E>>(value: i64) -> V::Wide {
    V::Wide::splat(Int::wrap(value))
}

/// The least cost of the open jobs after `row` by their `tails`; for makespan, of all jobs.
#[inline(always)]
pub fn by_tails<E: Element, V: Lanes<E>>(tails: &SetTails, row: &[V]) -> V::Wide {
    let (delay_cost, mut bound) = (wide::<E, V>(tails.delay_cost), wide::<E, V>(0));
    for (free, sum) in row.iter().zip(&tails.sums) {
        bound = bound.max(delay_cost.mul(free.widen()).add(wide::<E, V>(sum - tails.dates)));
    }
    bound
}

/// The two bounds that need no table.
#[derive(Clone)]
pub struct MachineBounds {
    ranks: Ranks,
    classes: Vec<WeightClass>,
    one_machine: Option<OneMachine>,
    delay_cost: i64,
    is_makespan: bool,
}

/// The jobs with at least some weight.
#[derive(Clone)]
struct WeightClass {
    /// That weight, less the one of the class before.
    extra_weight: i64,
    dates: Sorted,
}

impl MachineBounds {
    pub fn new(problem: &BranchProblem, may_go_on: &mut dyn FnMut() -> bool) -> Option<Self> {
        // On the bare line without weights it is too seldom the better one to pay for its time.
        let instance = &problem.instance;
        let uses_one_machine = problem.objective.uses_weights(instance) || !instance.is_bare();
        Some(Self {
            ranks: Ranks::new(problem, may_go_on)?,
            classes: weight_classes(problem),
            one_machine: if uses_one_machine {
                Some(OneMachine::new(problem, may_go_on)?)
            } else {
                None
            },
            delay_cost: 0,
            is_makespan: problem.is_makespan(),
        })
    }

    /// Sets which jobs are still to be placed. There must be one.
    pub fn open(&mut self, problem: &BranchProblem, open: &OpenJobs) {
        self.ranks.open(&open.is_open);
        self.classes.iter_mut().for_each(|class| class.dates.keep(&open.is_open));
        self.one_machine.iter_mut().for_each(|it| it.open(problem, &open.is_open));
        self.delay_cost = problem.delay_cost(open.weight);
    }

    /// The least cost of the open jobs after `row`; for makespan, of all jobs.
    #[inline(always)]
    pub fn after<E: Element, V: Lanes<E>>(&mut self, row: &[V]) -> V::Wide {
        out_of_line!(V, {
            let (completions, first_starts) = self.ranks.follow::<E, V>(row);
            let (zero, delay_cost) = (wide::<E, V>(0), wide::<E, V>(self.delay_cost));
            let mut bound =
                if self.is_makespan { completions[completions.len() - 1].widen() } else { zero };
            for class in &self.classes {
                let mut sum = zero;
                for (end, &date) in completions.iter().zip(class.dates.open()) {
                    sum = sum.add(end.widen().sub(wide::<E, V>(date)).max(zero));
                }
                bound = bound.add(wide::<E, V>(class.extra_weight).mul(sum));
            }
            let costs = self.one_machine.as_ref().map_or(&[][..], |it| &it.costs);
            for (start, &cost) in first_starts.zip(costs) {
                bound = bound.max(delay_cost.mul(start.widen()).add(wide::<E, V>(cost)));
            }
            bound
        })
    }
}

fn weight_classes(problem: &BranchProblem) -> Vec<WeightClass> {
    if problem.is_makespan() {
        return Vec::new();
    }
    let weight = |job: usize| problem.weights[job];
    let mut weights = Vec::from_iter(order_by(problem.jobs(), weight).into_iter().map(weight));
    weights.dedup();
    let mut lighter = 0;
    let class = |&least: &i64| {
        let jobs = Vec::from_iter((0..problem.jobs()).filter(|&job| weight(job) >= least));
        WeightClass {
            extra_weight: least - std::mem::replace(&mut lighter, least),
            dates: Sorted::new(&jobs, &|job| problem.dates[job]),
        }
    };
    weights.iter().step_by(weights.len().div_ceil(MOST_WEIGHT_CLASSES)).map(class).collect()
}
