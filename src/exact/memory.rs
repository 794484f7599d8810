//! The prefixes already expanded, by their set of jobs, to rule out those that are no better.

use std::collections::HashMap;

use crate::model::Objective;

const END: i64 = -1;

pub struct Memory {
    objective: Objective,
    /// The newest record for each hash of a set.
    newest: HashMap<u64, i64>,
    /// Records of: the one before with that hash, the cost, the row, and the set's words.
    records: Vec<i64>,
    bytes: usize,
}

/// A prefix, as far as its continuations can tell.
#[derive(Clone, Copy)]
pub struct Prefix<'a> {
    pub hash: u64,
    pub set: &'a [i64],
    pub row: &'a [i64],
    pub cost: i64,
    pub jobs_left: i64,
}

/// Whether every continuation costs at most as much after the first prefix as after the
/// second. After the first, no job ends later by more than the greatest difference in the rows.
pub fn dominates(
    objective: Objective,
    (cost, row): (i64, &[i64]),
    (other_cost, other_row): (i64, &[i64]),
    jobs_left: i64,
) -> bool {
    let delay = row.iter().zip(other_row).map(|(own, other)| own - other).fold(i64::MIN, i64::max);
    match objective {
        Objective::Flowtime => cost + jobs_left * delay <= other_cost,
        Objective::Tardiness => cost + jobs_left * delay.max(0) <= other_cost,
        Objective::Makespan => delay <= 0,
    }
}

impl Memory {
    pub fn new(objective: Objective, bytes: usize) -> Self {
        Self { objective, newest: HashMap::new(), records: Vec::new(), bytes }
    }

    /// Where each record with the jobs of `prefix` starts, with its cost and row.
    fn rivals(&self, prefix: Prefix) -> impl Iterator<Item = (usize, (i64, &[i64]))> {
        let start = |at: i64| (at != END).then_some(at as usize);
        let newest = self.newest.get(&prefix.hash).copied().and_then(start);
        std::iter::successors(newest, move |&at| start(self.records[at])).filter_map(move |at| {
            let (row, set) = self.records[at + 2..].split_at(prefix.row.len());
            set.iter()
                .zip(prefix.set)
                .all(|(a, b)| a == b)
                .then_some((at, (self.records[at + 1], row)))
        })
    }

    pub fn rules_out(&self, prefix: Prefix) -> bool {
        self.rivals(prefix).any(|(_, rival)| {
            dominates(self.objective, rival, (prefix.cost, prefix.row), prefix.jobs_left)
        })
    }

    /// Keeps `prefix` in the place of one that it dominates, or in a new record if there is room.
    pub fn remember(&mut self, prefix: Prefix) {
        let own = (prefix.cost, prefix.row);
        let beaten = self
            .rivals(prefix)
            .find(|&(_, rival)| dominates(self.objective, own, rival, prefix.jobs_left));
        if let Some((at, _)) = beaten {
            self.records[at + 1] = prefix.cost;
            return self.records[at + 2..][..prefix.row.len()].copy_from_slice(prefix.row);
        }
        let len = self.records.len() + 2 + prefix.row.len() + prefix.set.len();
        // A growing table is briefly held at its old size and at twice that.
        let room = self.bytes.saturating_sub(64 * (self.newest.len() + 1)) / size_of::<i64>();
        if len > self.records.capacity() {
            let wanted = (len + len / 4).min(room);
            if wanted < len || self.records.try_reserve_exact(wanted - self.records.len()).is_err()
            {
                return;
            }
        }
        if len <= room {
            let before = self.newest.insert(prefix.hash, self.records.len() as i64).unwrap_or(END);
            self.records.extend([before, prefix.cost].iter().chain(prefix.row).chain(prefix.set));
        }
    }
}
