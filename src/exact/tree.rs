//! The depth-first walk, on an explicit stack so that no instance can overflow the call stack.

use super::{
    Bound,
    memory::{Memory, Prefix},
};
use crate::{
    model::{Instance, Objective, Result},
    search::{Random, Search},
};

/// The prefix being worked on, with the row and cost of each of its own prefixes.
struct Path<'a> {
    instance: &'a Instance,
    objective: Objective,
    sequence: Vec<usize>,
    is_open: Vec<bool>,
    set: Vec<i64>,
    keys: Vec<u64>,
    hash: u64,
    rows: Vec<i64>,
    costs: Vec<i64>,
}

impl Path<'_> {
    fn toggle(&mut self, job: usize) {
        self.is_open[job] ^= true;
        self.set[job / 64] ^= 1 << (job % 64);
        self.hash ^= self.keys[job];
    }

    fn push(&mut self, job: usize) {
        let (end, depth) = (self.rows.len(), self.sequence.len());
        self.rows.extend_from_within(end - self.instance.machines()..);
        let completion = self.instance.append(&mut self.rows[end..], job);
        self.costs.push(self.objective.extend(
            self.costs[depth],
            completion,
            self.instance.due(job),
        ));
        self.sequence.push(job);
        self.toggle(job);
    }

    fn truncate(&mut self, depth: usize) {
        while self.sequence.len() > depth
            && let Some(job) = self.sequence.pop()
        {
            self.toggle(job);
        }
        self.costs.truncate(depth + 1);
        self.rows.truncate((depth + 1) * self.instance.machines());
    }

    fn prefix(&self) -> Prefix<'_> {
        let depth = self.sequence.len();
        let (row, jobs_left) =
            (&self.rows[depth * self.instance.machines()..], self.instance.jobs() - depth);
        Prefix {
            hash: self.hash,
            set: &self.set,
            row,
            cost: self.costs[depth],
            jobs_left: jobs_left as i64,
        }
    }
}

/// A child that waits its turn: `job` after the first `depth` jobs of the path.
#[derive(Clone, Copy)]
struct Waiting {
    bound: i64,
    depth: usize,
    job: usize,
}

/// Searches for a sequence below the best so far, for as long as `may_expand` allows another node,
/// in `bytes` of memory, and raises the search's lower bound to what that proves.
pub fn prove<'a>(
    search: &mut Search<'a>,
    bytes: usize,
    mut may_expand: impl FnMut(&mut Search<'a>) -> bool,
) -> Result<()> {
    let (instance, objective) = (search.instance(), search.objective());
    let (jobs, mut random) = (instance.jobs(), Random::new(0));
    let mut path = Path {
        instance,
        objective,
        sequence: Vec::new(),
        is_open: vec![true; jobs],
        set: vec![0; jobs.div_ceil(64)],
        keys: (0..jobs).map(|_| random.up_to(u64::MAX)).collect(),
        hash: 0,
        rows: vec![0; instance.machines()],
        costs: vec![0],
    };
    let mut bound = Bound::new(instance, objective);
    let stack_bytes = jobs.saturating_mul(jobs).saturating_mul(size_of::<Waiting>());
    let mut memory = Memory::new(objective, bytes.saturating_sub(stack_bytes));
    let mut stack: Vec<Waiting> = Vec::new();
    // The bound of the node that the path stands on, while its children are not all on the stack.
    let mut unexpanded = Some(bound.of(path.prefix().row, 0, &path.is_open));
    'walk: while let Some(parent_bound) = unexpanded {
        if !may_expand(search) {
            break;
        }
        memory.remember(path.prefix());
        let (depth, first_child) = (path.sequence.len(), stack.len());
        for job in 0..jobs {
            if !path.is_open[job] {
                continue;
            }
            if search.stopped() {
                break 'walk;
            }
            path.push(job);
            search.candidates += 1;
            let child = path.prefix();
            if child.jobs_left == 0 && child.cost < search.best_cost() {
                search.set_sequence(&path.sequence)?;
                search.record();
            } else if child.jobs_left > 0 && !memory.rules_out(child) {
                let bound = bound.of(child.row, child.cost, &path.is_open);
                if bound < search.best_cost() {
                    stack.push(Waiting { bound, depth, job });
                }
            }
            path.truncate(depth);
        }
        stack[first_child..].sort_by_key(|child| std::cmp::Reverse(child.bound));
        stack[first_child..]
            .iter_mut()
            .for_each(|child| child.bound = child.bound.max(parent_bound));
        unexpanded = None;
        while unexpanded.is_none()
            && let Some(next) = stack.pop()
        {
            path.truncate(next.depth);
            path.push(next.job);
            unexpanded = (next.bound < search.best_cost() && !memory.rules_out(path.prefix()))
                .then_some(next.bound);
        }
    }
    let open_bounds = stack.iter().map(|child| child.bound).chain(unexpanded);
    search.raise_lower_bound(open_bounds.fold(search.best_cost(), i64::min));
    Ok(())
}
