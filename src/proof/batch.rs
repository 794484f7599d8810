//! Some sets of jobs whose prefixes are built at once, on as many threads as there are.
//!
//! Neither a batch nor its cutoff depends on the threads, so a proof takes the same course on any number.

use std::{
    ops::Range,
    sync::{Mutex, PoisonError},
};

use super::level::{SetKey, TreeLevel};
use crate::{
    kernel::{Brancher, Prefixes},
    model::Result,
    search::on_threads,
};

/// A thread takes this many sets at a time.
const SETS_PER_TURN: usize = 16;

#[derive(Default)]
pub struct SetBatch {
    /// Each set with its part of `pairs`, and its prefixes once they are built.
    pub sets: Vec<(SetKey, Range<usize>, Option<Prefixes>)>,
    /// A group of the level, and the job to append to it.
    pairs: Vec<(usize, usize)>,
    /// The prefixes that they make, before any is dropped.
    pub children: usize,
}

impl SetBatch {
    pub fn take_next_set(&mut self, level: &mut TreeLevel, job_keys: &[SetKey]) {
        let first = self.pairs.len();
        let key = level.next_set(job_keys, &mut self.pairs);
        let groups = self.pairs[first..].iter().map(|&(group, _)| &level.members.groups[group]);
        self.children += groups.map(Prefixes::len).sum::<usize>();
        self.sets.push((key, first..self.pairs.len(), None));
    }

    /// Builds the prefixes below `cutoff`, with a thread for each brancher, until `is_interrupted`.
    pub fn build(
        &mut self,
        level: &TreeLevel,
        branchers: &mut [Brancher],
        cutoff: i64,
        is_interrupted: &(dyn Fn() -> bool + Sync),
    ) -> Result<()> {
        let Self { sets, pairs, .. } = self;
        let threads = sets.len().div_ceil(SETS_PER_TURN);
        let turns = Mutex::new(sets.chunks_mut(SETS_PER_TURN));
        let next_turn = || turns.lock().unwrap_or_else(PoisonError::into_inner).next();
        let work = |brancher: &mut Brancher| {
            let mut parents = Vec::new();
            for (_, own_pairs, prefixes) in std::iter::from_fn(next_turn).flatten() {
                if is_interrupted() {
                    break;
                }
                let own_pairs = pairs[own_pairs.clone()].iter();
                parents.clear();
                parents.extend(own_pairs.map(|&(group, job)| (&level.members.groups[group], job)));
                *prefixes = Some(brancher.branch(&parents, cutoff)?);
            }
            Ok(())
        };
        on_threads(branchers.iter_mut().take(threads).collect(), &work, &|| ()).map(drop)
    }
}
