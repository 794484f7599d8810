//! The prefixes of one length that are still worth extending, grouped by their set of jobs.

use std::{collections::HashMap, ops::Range, rc::Rc};

/// A bit for each job.
pub type Set = [u64];

pub fn holds(set: &Set, job: usize) -> bool {
    set[job / 64] >> (job % 64) & 1 == 1
}

pub fn toggle(set: &mut Set, job: usize) {
    set[job / 64] ^= 1 << (job % 64);
}

#[derive(Default)]
pub struct Level {
    /// Each prefix's parent in the level before, and its last job.
    pub links: Vec<[usize; 2]>,
    /// Each prefix's cost, then its row.
    pub states: Vec<i64>,
    /// Each set, with its prefixes.
    pub groups: Vec<(Rc<Set>, Range<usize>)>,
    pub group_of: HashMap<Rc<Set>, usize>,
    /// The least lower bound of the prefixes.
    pub bound: i64,
    /// The next pair to extend, as `group * jobs + job`.
    pub cursor: usize,
}

impl Level {
    pub fn new() -> Self {
        Self { bound: i64::MAX, ..Self::default() }
    }

    /// Makes the prefixes from `first` on, if there are any, the group of `set`.
    pub fn close_group(&mut self, set: &Set, first: usize) {
        if first < self.links.len() {
            let set: Rc<Set> = set.into();
            self.group_of.insert(Rc::clone(&set), self.groups.len());
            self.groups.push((set, first..self.links.len()));
        }
    }

    /// Keeps only what the deeper levels need to spell their sequences.
    pub fn retire(&mut self) {
        *self = Self { links: std::mem::take(&mut self.links), ..Self::new() };
    }

    /// The bytes in use, with room for the map to grow.
    pub fn bytes(&self) -> usize {
        let set_bytes = self.groups.first().map_or(0, |(set, _)| size_of_val(&**set));
        16 * self.links.capacity()
            + 8 * self.states.capacity()
            + self.groups.len() * (set_bytes + 160)
    }
}
