//! Compares the brancher with enumeration, for the property tests and the fuzz targets.

use std::collections::HashMap;

use flowblock::kernel::{Brancher, Prefixes};
use flowblock::{Instance, Objective, reference};

use super::{compare::Draw, grow::configs};

/// The jobs at the end that take every order.
const MOST_FREE_JOBS: usize = 5;
/// With more jobs than this, the large table takes too long, and so does the small one with more cells.
const MOST_JOBS_TO_TABULATE: usize = 9;
const MOST_CELLS_TO_TABULATE: usize = 2000;

/// Each prefix of a group, with its cost and its bound.
type Listing = Vec<(Vec<usize>, i64, i64)>;

/// Branches from a random beginning through every set of the other jobs, in each configuration.
pub fn brancher(instance: &Instance, objective: Objective, draw: Draw) {
    let mut free = Vec::from_iter(0..instance.jobs());
    let placed = instance.jobs().saturating_sub(MOST_FREE_JOBS - draw(2));
    let beginning = Vec::from_iter((0..placed).map(|_| free.swap_remove(draw(free.len()))));
    let mut truth = Truth { instance, objective, known: HashMap::new() };
    // A cutoff just past the optimum is the one that a bound which is too high gets wrong.
    let least = truth.least_cost(&beginning);
    let cutoff = [least + 1, least + 1, least, least + 1 + least / 50, i64::MAX][draw(5)];
    let weight = instance.weights().map_or(instance.jobs(), |it| it.iter().sum::<i64>() as usize);
    let cells = weight.saturating_mul(instance.jobs() * instance.machines());
    let bytes = match draw(3) {
        0 if instance.jobs() <= MOST_JOBS_TO_TABULATE => usize::MAX,
        // Too little for the large table, but for the very smallest instances.
        0 | 1 if cells <= MOST_CELLS_TO_TABULATE => 24 * (weight + 1) * instance.machines(),
        _ => 0,
    };
    let mut first = None;
    for config in configs() {
        let mut brancher = Brancher::with_config(instance, objective, config).unwrap();
        brancher.strengthen(bytes);
        let listings = walk(&mut brancher, &beginning, &free, cutoff);
        assert_eq!(first.get_or_insert_with(|| listings.clone()), &listings, "{config:?}");
    }
    truth.check(&first.unwrap(), &free, cutoff);
}

/// The group for each subset of `free`, and then those of the beginning on the way there.
fn walk(brancher: &mut Brancher, beginning: &[usize], free: &[usize], cutoff: i64) -> Vec<Listing> {
    let mut on_the_way = vec![brancher.root()];
    for &job in beginning {
        let child = brancher.branch(&[(on_the_way.last().unwrap(), job)], i64::MAX).unwrap();
        on_the_way.push(child);
    }
    let mut groups = vec![on_the_way.pop()];
    for set in 1..1usize << free.len() {
        let parents = Vec::from_iter(last_jobs(set, free).filter_map(|(before, job)| {
            Some((groups[before].as_ref().filter(|group| !group.is_empty())?, job))
        }));
        let group = (!parents.is_empty()).then(|| brancher.branch(&parents, cutoff).unwrap());
        groups.push(group);
    }
    let groups = groups.into_iter().chain(on_the_way.into_iter().map(Some));
    groups.map(|group| group.as_ref().map_or_else(Vec::new, list)).collect()
}

/// Each job of `set`, with the set that lacks it.
fn last_jobs(set: usize, free: &[usize]) -> impl Iterator<Item = (usize, usize)> {
    (0..free.len())
        .filter(move |bit| set >> bit & 1 == 1)
        .map(move |bit| (set ^ 1 << bit, free[bit]))
}

fn list(group: &Prefixes) -> Listing {
    let entry =
        |index| (group.sequence(index).unwrap(), group.costs()[index], group.bounds()[index]);
    (0..group.len()).map(entry).collect()
}

struct Truth<'a> {
    instance: &'a Instance,
    objective: Objective,
    known: HashMap<Vec<usize>, i64>,
}

impl Truth<'_> {
    /// As [`reference::least_cost`], but each sequence is evaluated only once.
    fn least_cost(&mut self, prefix: &[usize]) -> i64 {
        if let Some(&cost) = self.known.get(prefix) {
            return cost;
        }
        let least = match self.instance.jobs() - prefix.len() {
            0 => reference::least_cost(self.instance, self.objective, prefix).unwrap(),
            _ => {
                let open = (0..self.instance.jobs()).filter(|job| !prefix.contains(job));
                open.map(|job| self.least_cost(&[prefix, &[job]].concat())).min().unwrap()
            }
        };
        self.known.insert(prefix.to_vec(), least);
        least
    }

    fn check(&mut self, listings: &[Listing], free: &[usize], cutoff: i64) {
        let (groups, on_the_way) = listings.split_at(1 << free.len());
        let least = self.least_cost(&groups[0][0].0);
        assert!(on_the_way.iter().flatten().all(|&(_, _, bound)| bound <= least));
        for (set, group) in groups.iter().enumerate() {
            for (prefix, cost, bound) in group {
                assert_eq!(reference::cost(self.instance, self.objective, prefix), Ok(*cost));
                assert!(*bound <= self.least_cost(prefix), "{prefix:?}");
                assert!(set == 0 || *bound < cutoff);
            }
            // Whatever the bounds and dominance drop, the best way on below the cutoff stays.
            let (mut offered, mut kept) = (cutoff, cutoff);
            for (before, job) in last_jobs(set, free) {
                for (prefix, ..) in &groups[before] {
                    offered = offered.min(self.least_cost(&[prefix, &[job][..]].concat()));
                }
            }
            group.iter().for_each(|(prefix, ..)| kept = kept.min(self.least_cost(prefix)));
            assert!(set == 0 || offered == kept, "{offered} is lost, and {kept} is left");
        }
    }
}
