//! The walk over prefixes, a level at a time.
//!
//! All prefixes with the same jobs are built together, so each meets every rival that could
//! dominate it before it is extended. When a level outgrows its share of the memory, the part
//! built so far is searched to the end first.

use super::{
    Bound, dominates,
    level::{Level, Set, holds, toggle},
};
use crate::{
    model::{Objective, Result},
    search::Search,
};

/// The most rivals that a prefix is compared with. With many machines, few dominate anyway.
const RIVALS: usize = 200;

/// Searches, in `bytes` of memory, for a sequence below the best so far, and raises the search's
/// lower bound to what that proves. `may_go_on` is asked before each set of jobs, and told how many
/// prefixes the last one had.
pub fn prove<'a>(
    search: &mut Search<'a>,
    bytes: usize,
    mut may_go_on: impl FnMut(&mut Search<'a>, usize) -> bool,
) -> Result<()> {
    let (instance, jobs) = (search.instance(), search.instance().jobs());
    let mut root = Level {
        bound: search.lower_bound,
        links: vec![[0; 2]],
        states: vec![0; 1 + instance.machines()],
        ..Level::new()
    };
    root.close_group(&vec![0; jobs.div_ceil(64)], 0);
    let mut tree = Tree {
        levels: vec![root],
        bound: Bound::new(instance, search.objective()),
        ..Tree::default()
    };
    let is_done = |level: &Level| level.cursor == level.groups.len() * jobs;
    'walk: while let Some(top) = tree.levels.len().checked_sub(1) {
        let share = bytes.saturating_sub(tree.levels.iter().map(Level::bytes).sum()) / 4;
        let mut next = Level::new();
        while !is_done(&tree.levels[top]) && next.bytes() <= share {
            let goes_on = match tree.find_parents(jobs) {
                true => may_go_on(search, tree.order.len()) && tree.extend(search, &mut next)?,
                false => !search.stopped(),
            };
            if !goes_on {
                break 'walk;
            }
            tree.levels[top].cursor += 1;
        }
        next.bound = next.bound.max(tree.levels[top].bound);
        if is_done(&tree.levels[top]) {
            tree.levels[top].retire();
        }
        if next.groups.is_empty() {
            tree.levels.pop_if(|level| is_done(level));
        } else {
            tree.levels.push(next);
        }
    }
    search.raise_lower_bound(
        tree.levels.iter().map(|level| level.bound).fold(search.best_cost(), i64::min),
    );
    Ok(())
}

#[derive(Default)]
struct Tree {
    levels: Vec<Level>,
    bound: Bound,
    /// The set being built, and the groups with the job that each lacks of it.
    set: Vec<u64>,
    parents: Vec<(usize, usize)>,
    /// Its prefixes, before any is dropped.
    states: Vec<i64>,
    order: Vec<(f64, usize, [usize; 2])>,
    undominated: Vec<i64>,
}

impl Tree {
    /// Finds the parents of the set that the cursor leads to, unless an earlier pair led there.
    fn find_parents(&mut self, jobs: usize) -> bool {
        let Some(level) = self.levels.last() else { return false };
        let (group, job) = (level.cursor / jobs, level.cursor % jobs);
        let own: &Set = &level.groups[group].0;
        if holds(own, job) {
            return false;
        }
        own.clone_into(&mut self.set);
        toggle(&mut self.set, job);
        self.parents.clear();
        self.parents.push((group, job));
        for other in (0..jobs).rev().filter(|&other| holds(own, other)) {
            toggle(&mut self.set, other);
            match level.group_of.get(&self.set[..]) {
                Some(&earlier) if earlier < group => return false,
                found => self.parents.extend(found.map(|&parent| (parent, other))),
            }
            toggle(&mut self.set, other);
        }
        true
    }

    /// Adds the set's promising prefixes to `next`, and says whether it got through them all.
    fn extend(&mut self, search: &mut Search, next: &mut Level) -> Result<bool> {
        let (instance, objective, depth) =
            (search.instance(), search.objective(), self.levels.len());
        let (level, width, left) =
            (&self.levels[depth - 1], 1 + instance.machines(), instance.jobs() - depth);
        self.states.clear();
        self.order.clear();
        for &(group, job) in &self.parents {
            for parent in level.groups[group].1.clone() {
                let start = self.states.len();
                self.states.extend_from_slice(&level.states[parent * width..][..width]);
                let (cost, row) = self.states[start..].split_at_mut(1);
                cost[0] = objective.extend(cost[0], instance.append(row, job), instance.due(job));
                // A prefix that dominates another has no greater a key, so it is met first.
                let mean = row.iter().sum::<i64>() as f64 / row.len() as f64;
                let key = if objective == Objective::Makespan {
                    mean
                } else {
                    cost[0] as f64 + left as f64 * mean
                };
                self.order.push((key, start, [parent, job]));
            }
        }
        search.candidates += self.order.len() as u64;
        self.order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));

        let first = next.links.len();
        self.bound.open(|job| !holds(&self.set, job));
        self.undominated.clear();
        for &(_, start, link) in &self.order {
            let state = &self.states[start..][..width];
            let own = (state[0], &state[1..]);
            let mut rivals = self.undominated.chunks_exact(width).take(RIVALS);
            if rivals.any(|rival| dominates(objective, (rival[0], &rival[1..]), own, left as i64)) {
                continue;
            }
            if search.stopped() {
                return Ok(false);
            }
            self.undominated.extend_from_slice(state);
            let bound = self.bound.of(own.1, own.0);
            if bound < search.best_cost() && left == 0 {
                search.set_sequence(&self.sequence(link))?;
                search.record();
            } else if bound < search.best_cost() {
                next.links.push(link);
                next.states.extend_from_slice(state);
                next.bound = next.bound.min(bound);
            }
        }
        next.close_group(&self.set, first);
        Ok(true)
    }

    fn sequence(&self, mut link: [usize; 2]) -> Vec<usize> {
        let mut sequence = vec![0; self.levels.len()];
        for (slot, level) in sequence.iter_mut().zip(&self.levels).rev() {
            (*slot, link) = (link[1], level.links[link[0]]);
        }
        sequence
    }
}
