//! A no-wait line as a tour through a table of gaps, for makespan and flowtime.

use flowblock::{Instance, Objective, reference};

use crate::common::search::Sequence;

pub fn new(instance: &Instance, objective: Objective) -> Box<dyn Sequence> {
    let jobs = instance.jobs();
    let makespan =
        |jobs: &[usize]| reference::cost(instance, Objective::Makespan, jobs).unwrap() as i32;
    let gap = |before: usize, job: usize| match () {
        () if job == jobs || job == before => 0,
        () if before == jobs => makespan(&[job]),
        () => makespan(&[before, job]) - makespan(&[before]),
    };
    let gaps = (0..=jobs).flat_map(|before| (0..=jobs).map(move |job| gap(before, job))).collect();
    match objective {
        Objective::Makespan => {
            Box::new(Tour::<false> { gaps, depot: jobs, jobs: Vec::new(), cost: 0 })
        }
        Objective::Flowtime => {
            Box::new(Tour::<true> { gaps, depot: jobs, jobs: Vec::new(), cost: 0 })
        }
        other => panic!("there is no rival for {other}"),
    }
}

struct Tour<const IS_FLOWTIME: bool> {
    /// By job before and job. The `depot` comes before the first and after the last.
    gaps: Vec<i32>,
    depot: usize,
    jobs: Vec<usize>,
    cost: i64,
}

impl<const IS_FLOWTIME: bool> Tour<IS_FLOWTIME> {
    /// Inserts `job` at its best position, or at `home` unless one is below `cutoff`.
    fn insert_below(&mut self, job: usize, cutoff: i64, home: usize) -> i64 {
        let gap = |before: usize, job: usize| i64::from(self.gaps[before * (self.depot + 1) + job]);
        let (mut before, mut end, mut others) = (self.depot, 0, 0);
        let mut best = (i64::MAX, 0);
        for (to, &after) in self.jobs.iter().enumerate() {
            let (into, along) = (gap(before, job), gap(before, after));
            let delay = into + gap(job, after) - along;
            let rise = if IS_FLOWTIME {
                end + into + delay * (self.jobs.len() - to) as i64
            } else {
                delay
            };
            if rise < best.0 {
                best = (rise, to);
            }
            (before, end) = (after, end + along);
            others += end;
        }
        let last_rise = gap(before, job) + if IS_FLOWTIME { end } else { 0 };
        let (rise, to) = best.min((last_rise, self.jobs.len()));
        let cost = rise + if IS_FLOWTIME { others } else { end };
        self.jobs.insert(if cost < cutoff { to } else { home }, job);
        self.cost = cost;
        cost
    }
}

impl<const IS_FLOWTIME: bool> Sequence for Tour<IS_FLOWTIME> {
    fn jobs(&self) -> &[usize] {
        &self.jobs
    }

    fn set(&mut self, sequence: &[usize]) {
        sequence.clone_into(&mut self.jobs);
    }

    fn remove(&mut self, position: usize) -> usize {
        self.jobs.remove(position)
    }

    fn insert(&mut self, job: usize) -> i64 {
        self.insert_below(job, i64::MAX, 0)
    }

    fn reinsert(&mut self, job: usize) -> i64 {
        let home = self.jobs.iter().position(|&other| other == job).unwrap();
        self.remove(home);
        self.insert_below(job, if IS_FLOWTIME { self.cost } else { i64::MAX }, home)
    }
}
