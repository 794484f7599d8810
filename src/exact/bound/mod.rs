//! A lower bound on any completion of a prefix: the better of two relaxations.
//!
//! [`ranks`] bounds when the t-th further job completes, whichever job it is. Unweighted costs are
//! least if the t-th job is the one with the t-th earliest due or release date. A weighted cost is
//! a sum of unweighted ones, one for each weight, over the jobs that are at least that heavy.
//!
//! [`one_machine`] keeps each job's time and weight together, but sees one machine at a time.

mod one_machine;
mod ranks;
mod sorted;

use one_machine::OneMachine;
use ranks::Ranks;
use sorted::Sorted;

use crate::{
    construct::sorted_by,
    model::{Instance, Objective},
    search::Search,
};

/// With more distinct weights than this, the others are rounded down.
const MOST_WEIGHT_CLASSES: usize = 12;

/// Gives the search the bound of the empty prefix.
pub fn bound_root(search: &mut Search) {
    let instance = search.instance();
    let mut bound = Bound::new(instance, search.objective());
    bound.open(|_| true);
    search.raise_lower_bound(bound.of(instance.first_row(), 0));
}

pub struct Bound {
    objective: Objective,
    ranks: Ranks,
    classes: Vec<WeightClass>,
    one_machine: Option<OneMachine>,
}

/// The jobs with at least some weight.
struct WeightClass {
    /// That weight, less the one of the class before.
    extra_weight: i64,
    charged_from: Sorted,
}

impl Bound {
    pub fn new(instance: &Instance, objective: Objective) -> Self {
        // On the bare line without weights it is too seldom the better one to pay for its time.
        let uses_one_machine = objective.uses_weights(instance) || !instance.is_bare();
        Self {
            objective,
            ranks: Ranks::new(instance),
            classes: weight_classes(instance, objective),
            one_machine: uses_one_machine.then(|| OneMachine::new(instance, objective)),
        }
    }

    /// Sets which jobs are still to be placed.
    pub fn open(&mut self, is_open: impl Fn(usize) -> bool) {
        self.ranks.open(&is_open);
        self.classes.iter_mut().for_each(|class| class.charged_from.keep(&is_open));
        if let Some(one_machine) = &mut self.one_machine {
            one_machine.open(&is_open);
        }
    }

    /// The least cost of a sequence whose prefix ends in `row` and costs `cost`.
    pub fn of(&mut self, row: &[i64], cost: i64) -> i64 {
        self.ranks.follow(row);
        let completions = self.ranks.completions();
        let Some(&last) = completions.last() else { return cost };
        let by_machine = self.one_machine.as_ref().map_or(0, |it| it.of(self.ranks.first_starts()));
        if self.objective == Objective::Makespan {
            return last.max(by_machine);
        }
        let class_cost = |class: &WeightClass| {
            let pairs = completions.iter().zip(class.charged_from.open());
            class.extra_weight * pairs.map(|(end, from)| (end - from).max(0)).sum::<i64>()
        };
        let by_ranks: i64 = self.classes.iter().map(class_cost).sum();
        cost + by_ranks.max(by_machine)
    }
}

fn weight_classes(instance: &Instance, objective: Objective) -> Vec<WeightClass> {
    if objective == Objective::Makespan {
        return Vec::new();
    }
    let weight = |job: usize| objective.weight(instance, job);
    let mut weights = Vec::from_iter(sorted_by(instance, weight).into_iter().map(weight));
    weights.dedup();
    let mut lighter = 0;
    let class = |&least: &i64| {
        let jobs = Vec::from_iter((0..instance.jobs()).filter(|&job| weight(job) >= least));
        WeightClass {
            extra_weight: least - std::mem::replace(&mut lighter, least),
            charged_from: Sorted::new(&jobs, &|job| objective.charged_from(instance, job)),
        }
    };
    weights.iter().step_by(weights.len().div_ceil(MOST_WEIGHT_CLASSES)).map(class).collect()
}
