//! Priority lists of the jobs.

use super::{
    Rule, fpd_order,
    johnson::{johnson_order, most_summed},
};
use crate::{
    model::{
        Error, Instance, Result,
        sort::{SortKey, order_by},
    },
    search::{
        Search,
        parameters::{Limit, Parameters, Slot},
    },
};

/// A way to list all the jobs. Ties go to the lowest job number.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the variants' docs cover their fields")]
pub enum Order {
    /// By rising total time.
    ShortestFirst,
    /// By falling total time.
    LongestFirst,
    /// By rising due date less total time, as in LBNEH.
    Slack,
    /// Ronconi's MM: each job matches the one before, by `alpha`, and is short, by `1 - alpha`.
    /// The job with the least first time opens, and that with the least last time closes.
    MinMax { alpha: f64 },
    /// MM's matching from the shortest job, with none held back. A stand-in for the list of MME.
    MinMaxShortest { alpha: f64 },
    /// The same with the longest job last. A stand-in for the list of MME-A.
    MinMaxA { alpha: f64 },
    /// The same with the second shortest job last. A stand-in for the list of MME-B.
    MinMaxB { alpha: f64 },
    /// KM12's list, whose matching weighs early machines and positions more. Ties are random.
    Mk { alpha: f64 },
    /// RH09's FPD: the fit to the machines' free windows, by `rho`, and slack, by `1 - rho`.
    Fpd { rho: f64 },
    /// The sequence that a greedy rule builds from its own first choice.
    Greedy(Rule),
    /// By rising due date.
    DueDate,
    /// Johnson's rule. On more than two machines it compares a job's time on all but the last with
    /// that on all but the first.
    Johnson,
    /// By Palmer's slope: first the jobs whose times rise most along the line.
    Palmer,
}

impl Parameters for Order {
    fn slots(&mut self) -> Vec<Slot<'_>> {
        match self {
            Self::ShortestFirst
            | Self::LongestFirst
            | Self::Slack
            | Self::DueDate
            | Self::Johnson
            | Self::Palmer => Vec::new(),
            Self::MinMax { alpha }
            | Self::MinMaxShortest { alpha }
            | Self::MinMaxA { alpha }
            | Self::MinMaxB { alpha }
            | Self::Mk { alpha } => {
                vec![Slot::new(
                    "alpha",
                    alpha,
                    Limit::Share,
                    "The weight of matching against total time.",
                )]
            }
            Self::Fpd { rho } => {
                vec![Slot::new("rho", rho, Limit::Share, "The weight of fit against slack.")]
            }
            Self::Greedy(rule) => rule.slots(),
        }
    }
}

/// The jobs by rising `key`, which holds no NaN.
pub fn sorted_by<K: SortKey>(instance: &Instance, key: impl Fn(usize) -> K) -> Vec<usize> {
    order_by(instance.jobs(), key)
}

/// The index of the first least of `costs`.
pub fn cheapest(costs: &[f64]) -> usize {
    let least = costs.iter().copied().fold(f64::INFINITY, f64::min);
    costs.iter().position(|&cost| cost == least).unwrap_or(0)
}

/// By the sum of the times from machine `first` on, each weighted by the machines left.
pub fn front_weighted(instance: &Instance, first: usize) -> Vec<usize> {
    sorted_by(instance, |job| {
        instance.row(job)[first..]
            .iter()
            .rev()
            .zip(1..)
            .map(|(time, left)| time * left)
            .sum::<i64>()
    })
}

/// Palmer's slope weighs the machines by 1 − m, 3 − m, and so on up to m − 1.
/// An instance's machines × horizon fits 64 bits, and so does that sum.
fn by_falling_slope(instance: &Instance) -> Vec<usize> {
    let weights = || (1 - instance.machines() as i64..).step_by(2);
    sorted_by(instance, |job| {
        -weights().zip(instance.row(job)).map(|(weight, time)| weight * time).sum::<i64>()
    })
}

impl Order {
    /// FPD with its published weight.
    pub(crate) const FPD: Self = Self::Fpd { rho: 0.3 };

    /// Every job, in this order. Once the search is stopped, the rest follow in any order.
    ///
    /// # Errors
    /// If a parameter is out of its range, or it needs due dates that the instance lacks.
    pub fn list(mut self, search: &mut Search) -> Result<Vec<usize>> {
        self.check()?;
        let instance = search.instance();
        let (totals, jobs, machines) =
            (instance.total_times(), instance.jobs(), instance.machines());
        let shortest = || sorted_by(instance, |job| totals[job]);
        let mismatches = |job: usize, before: usize| {
            instance
                .row(job)
                .iter()
                .zip(&instance.row(before)[1..])
                .map(|(own, other)| (own - other).abs())
        };
        let min_max = |search: &mut Search, alpha: f64, first: usize, last: Option<usize>| {
            chain(search, first, last.filter(|&last| last != first), false, |_, before, job| {
                alpha * mismatches(job, before).sum::<i64>() as f64
                    + (1.0 - alpha) * totals[job] as f64
            })
        };
        Ok(match self {
            Self::ShortestFirst => shortest(),
            Self::LongestFirst => sorted_by(instance, |job| -totals[job]),
            Self::Slack => {
                let due = instance.due_dates().ok_or(Error::MissingDueDates)?;
                sorted_by(instance, |job| due[job] - totals[job])
            }
            Self::DueDate => {
                let due = instance.due_dates().ok_or(Error::MissingDueDates)?;
                sorted_by(instance, |job| due[job])
            }
            Self::Johnson => johnson_order(instance, most_summed(instance)),
            Self::Palmer => by_falling_slope(instance),
            Self::MinMax { alpha } => {
                let first = sorted_by(instance, |job| instance.row(job)[0])[0];
                let last = (0..jobs)
                    .filter(|&job| job != first)
                    .min_by_key(|&job| instance.row(job)[machines - 1]);
                min_max(search, alpha, first, last)
            }
            Self::MinMaxShortest { alpha } => min_max(search, alpha, shortest()[0], None),
            Self::MinMaxA { alpha } => {
                min_max(search, alpha, shortest()[0], (0..jobs).min_by_key(|&job| -totals[job]))
            }
            Self::MinMaxB { alpha } => {
                min_max(search, alpha, shortest()[0], shortest().get(1).copied())
            }
            Self::Mk { alpha } => {
                let first = sorted_by(instance, |job| (totals[job], instance.row(job)[0]))[0];
                chain(search, first, None, true, |placed, before, job| {
                    let weighted = mismatches(job, before).zip((1..machines as i64).rev());
                    let mismatch: f64 = weighted.map(|(gap, weight)| (gap * weight) as f64).sum();
                    (1.0 - alpha) * jobs as f64 * totals[job] as f64
                        + alpha * (jobs - placed - 1) as f64 * mismatch
                })
            }
            Self::Fpd { rho } => fpd_order(search, rho, |_, costs| cheapest(costs))?,
            Self::Greedy(rule) => {
                let first = rule.ranking(search)?[0];
                rule.build(search, first, jobs)?
            }
        })
    }
}

/// From `first`, keeps taking the job with the least `index(placed, job before, job)`.
fn chain(
    search: &mut Search,
    first: usize,
    last: Option<usize>,
    random_ties: bool,
    index: impl Fn(usize, usize, usize) -> f64,
) -> Vec<usize> {
    let mut rest: Vec<usize> =
        (0..search.instance().jobs()).filter(|&job| job != first && Some(job) != last).collect();
    if random_ties {
        search.random.shuffle(&mut rest);
    }
    let (mut list, mut costs) = (vec![first], Vec::new());
    while !rest.is_empty() && !search.stopped() {
        costs.clear();
        costs.extend(rest.iter().map(|&job| index(list.len(), list[list.len() - 1], job)));
        list.push(rest.remove(cheapest(&costs)));
    }
    list.extend(rest.into_iter().chain(last));
    list
}
