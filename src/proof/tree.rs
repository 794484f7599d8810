//! The walk over prefixes, a level at a time.
//!
//! All prefixes with the same jobs are built together, so each meets every rival that could
//! dominate it before it is extended. When a level outgrows its share of the memory, the part
//! built so far is searched to the end first.

use super::{
    batch::SetBatch,
    level::{Groups, SetKey, TreeLevel, job_keys},
};
use crate::{
    kernel::{Brancher, Prefixes},
    model::{Instance, Result},
    search::Search,
};

/// A batch ends once it has this much [work](Tree::advance), which takes some milliseconds.
const WORK_PER_BATCH: usize = 4_000_000;
/// A new level may take this part of the memory that is free.
const PARTS_OF_FREE_MEMORY: usize = 3;

/// A search for a sequence below the best so far, which can be left and taken up again.
pub struct Tree {
    /// One for each thread.
    branchers: Vec<Brancher>,
    job_keys: Vec<SetKey>,
    bytes: usize,
    /// Those with prefixes still to extend, the deepest last.
    levels: Vec<TreeLevel>,
    /// The children of the deepest so far, and where in its span their parents began.
    next: Groups,
    next_start: f64,
    /// The least cost of a complete sequence so far. On a relaxed line the real cost may be more.
    least_cost: i64,
}

impl Tree {
    /// The empty prefix. The levels will take up to about `bytes`.
    pub fn new(search: &Search, mut brancher: Brancher, bytes: usize) -> Self {
        let (job_keys, mut root) = (job_keys(search.instance().jobs()), Groups::default());
        root.push(0, brancher.root());
        let bound = root.least_bound.unwrap_or(0);
        Self {
            branchers: vec![brancher; search.threads_allowed()],
            levels: vec![TreeLevel::new(root, bound, 0.0..1.0, &job_keys)],
            job_keys,
            bytes,
            next: Groups::default(),
            next_start: 0.0,
            least_cost: i64::MAX,
        }
    }

    /// Gives up `bytes` of its memory.
    pub fn leave_free(&mut self, bytes: usize) {
        self.bytes = self.bytes.saturating_sub(bytes);
    }

    pub fn is_exhausted(&self) -> bool {
        self.levels.is_empty()
    }

    /// Builds a batch, with each set of jobs that `may_go_on` allows, and raises the search's lower
    /// bound to what is proved. Gives the work: the stages, for each child and each job of each set.
    pub fn advance<'a>(
        &mut self,
        search: &mut Search<'a>,
        may_go_on: fn(&mut Search<'a>) -> bool,
    ) -> Result<usize> {
        let instance = search.instance();
        let in_use: usize = self.levels.iter().map(|level| level.members.bytes).sum();
        let share = self.bytes.saturating_sub(in_use) / PARTS_OF_FREE_MEMORY;
        let Some(level) = self.levels.last_mut() else { return Ok(0) };

        let most_children = share.saturating_sub(self.next.bytes) / most_bytes_of_prefix(instance);
        let (mut batch, mut work) = (SetBatch::default(), 0);
        while !level.is_done()
            && (work < WORK_PER_BATCH && batch.children <= most_children)
            && may_go_on(search)
        {
            batch.take_next_set(level, &self.job_keys);
            work = (batch.children + batch.sets.len() * instance.jobs()) * instance.stages().len();
        }
        let cutoff = search.best_cost().min(self.least_cost);
        batch.build(level, &mut self.branchers, cutoff, &search.interruption())?;
        search.candidates += batch.children as u64;
        for (key, _, prefixes) in batch.sets {
            let Some(prefixes) = prefixes else {
                // The level stays, and so does its bound.
                search.poll();
                return Ok(work);
            };
            if prefixes.depth() == instance.jobs() {
                self.least_cost = prefixes.costs().iter().copied().fold(self.least_cost, i64::min);
                record_best(search, &prefixes)?;
            } else {
                self.next.push(key, prefixes);
            }
        }

        // The children's own levels get the rest of their parents' part of the span.
        let built = self.next_start + (level.reach() - self.next_start) / level.jobs_left() as f64;
        search.report_progress(built);
        if level.is_done() || self.next.bytes >= share {
            self.descend(built);
        }
        let bounds = self.levels.iter().map(|level| level.bound);
        search.raise_lower_bound(bounds.fold(search.best_cost().min(self.least_cost), i64::min));
        Ok(work)
    }

    /// Makes the children so far the deepest level, whose span begins at `start`.
    fn descend(&mut self, start: f64) {
        let Some(parent) = self.levels.last() else { return };
        let (least_bound, span) = (parent.bound, start..parent.reach());
        self.levels.pop_if(|parent| parent.is_done());
        let children = std::mem::take(&mut self.next);
        if let Some(bound) = children.least_bound {
            self.levels.push(TreeLevel::new(
                children,
                bound.max(least_bound),
                span,
                &self.job_keys,
            ));
        }
        self.next_start = self.levels.last().map_or(1.0, TreeLevel::reach);
    }
}

/// Its cost, its bound and its row in the widest lanes, and its jobs.
fn most_bytes_of_prefix(instance: &Instance) -> usize {
    size_of::<i64>() * (2 + instance.stages().len()) + size_of::<u32>() * instance.jobs()
}

fn record_best(search: &mut Search, sequences: &Prefixes) -> Result<()> {
    if let Some(best) = (0..sequences.len()).min_by_key(|&index| sequences.costs()[index]) {
        search.set_sequence(&sequences.sequence(best)?)?;
        search.record();
    }
    Ok(())
}
