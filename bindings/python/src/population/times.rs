//! The members of a population as one array of times.
//!
//! Making an instance of each takes several times as long as evaluating a sequence on it. So on the
//! usual lines that waits for a call that needs the kernel. Until then a plain loop gives the costs.

use std::hint::select_unpredictable;

use flowblock::{Buffers, Error, Instance, Objective, Result};

use super::{check_room, sequences::of_member};
use crate::workload;

/// Within these two limits every instance is valid, and no cost reaches 2⁶³.
const MOST_BITS_IN_A_TIME: u32 = 31;
const MOST_TIMES_IN_A_MEMBER: usize = 1 << 15;

/// What an instance takes beyond its lists, with what the allocator adds to them.
const BYTES_FOR_AN_INSTANCE: usize = 640;
/// A stage and its ready time, in lists that may have grown to twice their length.
const BYTES_FOR_A_STAGE: usize = 64;

/// The most that an instance takes if it shares its times.
pub fn line_bytes(jobs: usize, machines: usize, buffers: &Buffers) -> usize {
    let stages = workload::stages(jobs, machines, buffers);
    stages.saturating_mul(BYTES_FOR_A_STAGE).saturating_add(BYTES_FOR_AN_INSTANCE)
}

#[derive(Clone)]
pub struct Times {
    /// By member, job and machine.
    pub cells: Vec<i64>,
    pub members: usize,
    pub jobs: usize,
    pub machines: usize,
    pub buffers: Buffers,
}

impl Times {
    pub fn instances(&self) -> Result<Vec<Instance>> {
        if self.members > 0 && self.cells.is_empty() {
            return Err(Error::EmptyInstance);
        }
        // An instance has its times by job and by machine, and each job's total.
        let Self { members, jobs, machines, .. } = *self;
        let times = jobs.saturating_mul(2 * machines + 1).saturating_mul(size_of::<i64>());
        check_room(members, times.saturating_add(line_bytes(jobs, machines, &self.buffers)))?;
        let (mut instances, mut rows) = (Vec::with_capacity(members), Vec::new());
        for (member, cells) in self.cells.chunks((jobs * machines).max(1)).enumerate() {
            rows.clear();
            rows.extend(cells.chunks(machines));
            let instance = Instance::from_jobs(&rows).and_then(|it| it.with_buffers(&self.buffers));
            instances.push(instance.map_err(of_member(member))?);
        }
        Ok(instances)
    }

    /// Whether [`Self::costs`] holds, and a kernel would accept these times.
    pub fn are_plain(&self, objective: Objective) -> bool {
        matches!(objective, Objective::Flowtime | Objective::Makespan)
            && matches!(self.buffers, Buffers::BLOCKING | Buffers::UNLIMITED)
            && !self.cells.is_empty()
            && self.jobs * self.machines <= MOST_TIMES_IN_A_MEMBER
            && self.cells.iter().fold(0, |bits, time| bits | time) >> MOST_BITS_IN_A_TIME == 0
    }

    /// The cost of each member's `len` entries of `jobs`, unless one is unknown or repeated.
    pub fn costs(&self, objective: Objective, jobs: &[usize], len: usize) -> Option<Vec<i64>> {
        let blocks = self.buffers == Buffers::BLOCKING;
        // A machine that is always free stands after the real ones.
        let mut departures = vec![0; self.machines + 1];
        let mut last_seen_in = vec![usize::MAX; self.jobs];
        let cost = |(member, times): (usize, &[i64])| {
            let (mut end, mut flowtime) = (0, 0);
            departures.fill(0);
            for &job in &jobs[member * len..][..len] {
                if std::mem::replace(last_seen_in.get_mut(job)?, member) == member {
                    return None;
                }
                end = append(&mut departures, &times[job * self.machines..], blocks);
                flowtime += end;
            }
            Some(if objective == Objective::Makespan { end } else { flowtime })
        };
        let mut costs = Vec::with_capacity(self.members);
        for cost in self.cells.chunks(self.jobs * self.machines).enumerate().map(cost) {
            costs.push(cost?);
        }
        Some(costs)
    }
}

/// Takes the departures past one more job, and gives when that ends.
#[inline]
fn append(departures: &mut [i64], work: &[i64], blocks: bool) -> i64 {
    let later = |one: i64, other: i64| select_unpredictable(one > other, one, other);
    let mut time = departures[0];
    for (machine, work) in work[..departures.len() - 1].iter().enumerate() {
        time = match blocks {
            true => later(time + work, departures[machine + 1]),
            false => later(time, departures[machine]) + work,
        };
        departures[machine] = time;
    }
    time
}
