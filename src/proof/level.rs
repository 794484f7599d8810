//! The prefixes of one length that are still worth extending, grouped by their set of jobs.
//!
//! A set's *key* is the sum of a number for each job, and the groups come by rising key. Adding one job
//! to all that lack it keeps that order. So merging such a list for each job gives every larger set
//! once, by rising key again, together with all the groups that lead to it.

use std::ops::Range;

use crate::{kernel::Prefixes, search::Random};

pub type SetKey = u128;

/// So many jobs have a bit of the key to themselves, and the others 64 random bits above those.
/// Should two sets ever share a key, the brancher refuses them.
const JOBS_WITH_A_BIT: usize = 32;
const NO_KEY: SetKey = SetKey::MAX;
/// What the allocator and the lists' spare room add to a group.
const BYTES_BESIDE_A_GROUP: usize = 96;

pub fn job_keys(jobs: usize) -> Vec<SetKey> {
    let mut random = Random::new(0);
    let key = |job: usize| match job < JOBS_WITH_A_BIT {
        true => 1 << job,
        false => SetKey::from(random.up_to(u64::MAX)) << JOBS_WITH_A_BIT,
    };
    (0..jobs).map(key).collect()
}

/// A level while it is built.
#[derive(Default)]
pub struct Groups {
    keys: Vec<SetKey>,
    pub groups: Vec<Prefixes>,
    pub bytes: usize,
    pub least_bound: Option<i64>,
}

impl Groups {
    /// Adds a group with a greater key than the others, unless it is empty.
    pub fn push(&mut self, key: SetKey, group: Prefixes) {
        let Some(&bound) = group.bounds().iter().min() else { return };
        self.least_bound = Some(self.least_bound.map_or(bound, |least| least.min(bound)));
        self.bytes += group.bytes() + BYTES_BESIDE_A_GROUP;
        self.keys.push(key);
        self.groups.push(group);
    }
}

pub struct TreeLevel {
    pub members: Groups,
    /// No sequence that begins with one of its prefixes costs less.
    pub bound: i64,
    /// The part of the whole proof that it stands for.
    pub span: Range<f64>,
    /// For each job, the next group that lacks it, and that group's key with the job's added.
    next_groups: Vec<usize>,
    next_keys: Vec<SetKey>,
    /// The pairs of a group and a job that it has handed out.
    taken: usize,
}

impl TreeLevel {
    pub fn new(members: Groups, bound: i64, span: Range<f64>, job_keys: &[SetKey]) -> Self {
        let (next_groups, next_keys) = (vec![0; job_keys.len()], vec![NO_KEY; job_keys.len()]);
        let mut level = Self { members, bound, span, next_groups, next_keys, taken: 0 };
        (0..job_keys.len()).for_each(|job| level.seek(job, 0, job_keys));
        level
    }

    /// The number of jobs that each prefix lacks.
    pub fn jobs_left(&self) -> usize {
        self.next_keys.len() - self.members.groups[0].depth()
    }

    fn pairs(&self) -> usize {
        self.members.groups.len() * self.jobs_left()
    }

    pub fn is_done(&self) -> bool {
        self.taken == self.pairs()
    }

    /// How far through its span the pairs that it has handed out reach.
    pub fn reach(&self) -> f64 {
        let share = self.taken as f64 / self.pairs() as f64;
        self.span.start + share * (self.span.end - self.span.start)
    }

    /// Gives the next larger set, and adds to `pairs` each group that leads to it, with its job.
    pub fn next_set(&mut self, job_keys: &[SetKey], pairs: &mut Vec<(usize, usize)>) -> SetKey {
        let key = self.next_keys.iter().copied().min().unwrap_or(NO_KEY);
        for job in 0..job_keys.len() {
            if self.next_keys[job] == key {
                pairs.push((self.next_groups[job], job));
                self.taken += 1;
                self.seek(job, self.next_groups[job] + 1, job_keys);
            }
        }
        key
    }

    /// Moves on to the first group from `first` on that lacks `job`.
    fn seek(&mut self, job: usize, first: usize, job_keys: &[SetKey]) {
        let Groups { keys, groups, .. } = &self.members;
        let lacks_job = |&group: &usize| match job < JOBS_WITH_A_BIT {
            true => keys[group] & job_keys[job] == 0,
            false => !groups[group].hold(job),
        };
        let found = (first..keys.len()).find(lacks_job);
        self.next_groups[job] = found.unwrap_or(keys.len());
        self.next_keys[job] = found.map_or(NO_KEY, |group| keys[group] + job_keys[job]);
    }
}
