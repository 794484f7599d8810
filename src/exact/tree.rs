//! The walk over prefixes, a level at a time.
//!
//! All prefixes with the same jobs are built together, so each meets every rival that could
//! dominate it before it is extended. When a level outgrows its share of the memory, the part
//! built so far is searched to the end first.

use super::{
    Bound, Rest, dominates, family,
    level::{Level, Set, holds, toggle},
};
use crate::{
    model::{Instance, Objective, Result},
    search::{
        Search,
        sort::{Key, Keyed, sort_keyed},
    },
};

/// The most rivals that a prefix is compared with. With many machines, few dominate anyway.
const RIVALS: usize = 200;

/// Searches, in `bytes` of memory, for a sequence below the best so far, and raises the search's
/// lower bound to what that proves. `may_go_on` is asked before each set of jobs, and told how many
/// prefixes the last one had.
pub fn prove<'a>(
    search: &mut Search<'a>,
    bytes: usize,
    may_go_on: &mut dyn FnMut(&mut Search<'a>, usize) -> bool,
) -> Result<()> {
    let (instance, jobs) = (search.instance(), search.instance().jobs());
    let mut root = Level {
        bound: search.lower_bound,
        links: vec![[0; 2]],
        states: [&[0], instance.first_row()].concat(),
        ..Level::new()
    };
    root.close_group(&vec![0; jobs.div_ceil(64)], 0);
    let mut tree = Tree {
        levels: vec![root],
        bound: Bound::new(instance, search.objective()),
        set: Vec::new(),
        parents: Vec::new(),
        states: Vec::new(),
        links: Vec::new(),
        order: Vec::new(),
        undominated: Vec::new(),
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

struct Tree {
    levels: Vec<Level>,
    bound: Bound,
    /// The set being built, and the groups with the job that each lacks of it.
    set: Vec<u64>,
    parents: Vec<(usize, usize)>,
    /// Its prefixes, before any is dropped.
    states: Vec<i64>,
    links: Vec<[usize; 2]>,
    /// By the family of the last job, since only prefixes of one family can be compared, and then
    /// so that a prefix comes before those that it dominates.
    order: Vec<Keyed>,
    /// The states of those that are kept, of the family in hand.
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

    /// Appends its missing job to each prefix of each parent.
    fn list_prefixes(&mut self, instance: &Instance, objective: Objective, open_weight: i64) {
        let depth = self.levels.len() - 1;
        let (level, width) = (&self.levels[depth], 1 + instance.stages().len());
        self.states.clear();
        self.links.clear();
        self.order.clear();
        for &(group, job) in &self.parents {
            let family = family(instance, job) as i64;
            for parent in level.groups[group].1.clone() {
                let start = self.states.len();
                self.states.extend_from_slice(&level.states[parent * width..][..width]);
                let (cost, row) = self.states[start..].split_at_mut(1);
                let before = (depth > 0).then(|| level.links[parent][1]);
                let completion = instance.append_after(row, before, job);
                cost[0] = objective.charge(instance, cost[0], job, completion);
                let mean = row.iter().map(|&time| time as f64).sum::<f64>() / row.len() as f64;
                let key = match objective {
                    Objective::Makespan => mean,
                    _ => cost[0] as f64 + open_weight as f64 * mean,
                };
                self.order.push(((family, key).ordinal(), self.links.len()));
                self.links.push([parent, job]);
            }
        }
        sort_keyed(&mut self.order);
    }

    /// Adds the set's promising prefixes to `next`, and says whether it got through them all.
    fn extend(&mut self, search: &mut Search, next: &mut Level) -> Result<bool> {
        let (instance, objective) = (search.instance(), search.objective());
        let (width, left) = (1 + instance.stages().len(), instance.jobs() - self.levels.len());
        let open_jobs = (0..instance.jobs()).filter(|&job| !holds(&self.set, job));
        let (weight, latest_release) = open_jobs.fold((0, 0), |(weight, release), job| {
            (weight + objective.weight(instance, job), instance.release(job).max(release))
        });
        self.list_prefixes(instance, objective, weight);
        search.candidates += self.order.len() as u64;

        let (first, mut family_in_hand) = (next.links.len(), None);
        self.bound.open(|job| !holds(&self.set, job));
        for &([family, _], prefix) in &self.order {
            if family_in_hand.replace(family) != Some(family) {
                self.undominated.clear();
            }
            let (state, link) = (&self.states[prefix * width..][..width], self.links[prefix]);
            let (cost, row) = (state[0], &state[1..]);
            let is_better = |rival: &[i64]| {
                let rest = Rest { weight, is_released: latest_release <= rival[1] };
                let delays = rival[1..].iter().zip(row).map(|(rival, own)| rival - own);
                dominates(objective, (rival[0], cost), delays, rest)
            };
            if self.undominated.chunks_exact(width).take(RIVALS).any(is_better) {
                continue;
            }
            if search.stopped() {
                return Ok(false);
            }
            self.undominated.extend_from_slice(state);
            let bound = self.bound.of(row, cost);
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
