//! Finding the job that each item of a sequence means. No job is given out twice.

use std::collections::{HashMap, HashSet, VecDeque};

use flowblock::formats::Shop;

use crate::output::warn;

/// A job as a sequence refers to it.
#[derive(Clone)]
pub struct GivenJob {
    pub name: String,
    /// Its place in the file, from 1, if that is known or the name could be it.
    pub number: Option<usize>,
    /// Its time on each machine, if known. That tells apart jobs of one name.
    pub times: Vec<i64>,
}

impl GivenJob {
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), number: name.parse().ok(), times: Vec::new() }
    }
}

/// The job for each item, where there is one.
pub type Matches = Vec<Option<usize>>;

pub fn count(matches: &Matches) -> usize {
    matches.iter().flatten().count()
}

pub fn by_number(shop: &Shop, items: &[GivenJob]) -> Matches {
    let mut is_taken = vec![false; shop.instance().jobs()];
    let find = |item: &GivenJob| {
        let job = item.number?.checked_sub(1)?;
        (!std::mem::replace(is_taken.get_mut(job)?, true)).then_some(job)
    };
    items.iter().map(find).collect()
}

/// Jobs without names go by their numbers. Those of one name go by their times where these are
/// known, and otherwise in file order.
pub fn by_name(shop: &Shop, items: &[GivenJob]) -> Matches {
    let instance = shop.instance();
    let names = Vec::from_iter((0..instance.jobs()).map(|job| shop.job_name(job)));
    let mut in_file_order = Vec::from_iter(0..items.len());
    in_file_order.sort_by_key(|&index| items[index].number);
    let (mut matches, mut is_taken) = (vec![None; items.len()], vec![false; names.len()]);
    for compares_times in [true, false] {
        let mut free: HashMap<_, VecDeque<usize>> = HashMap::new();
        for job in (0..names.len()).filter(|&job| !is_taken[job]) {
            let times = instance.job_times(job).ok().filter(|_| compares_times);
            free.entry((&names[job], times)).or_default().push_back(job);
        }
        for &index in &in_file_order {
            let GivenJob { name, times, .. } = &items[index];
            if matches[index].is_none()
                && let Some(jobs) = free.get_mut(&(name, compares_times.then_some(&times[..])))
                && let Some(job) = jobs.pop_front()
            {
                (matches[index], is_taken[job]) = (Some(job), true);
            }
        }
    }
    matches
}

/// Warns if [`by_name`] had to go by file order.
pub fn warn_of_namesakes(shop: &Shop, items: &[GivenJob]) {
    let mut seen = HashSet::new();
    if let Some(item) = items.iter().find(|it| !seen.insert((&it.name, &it.times)))
        && shop
            .job_names()
            .is_some_and(|names| names.iter().filter(|&name| *name == item.name).nth(1).is_some())
    {
        warn(&format!("several jobs are called '{}', and were taken in file order", item.name));
    }
}
