//! The costs of many members straight from one array of times, before there is a population.
//!
//! Making an instance for each member takes several times as long as evaluating a sequence on it.

use std::sync::Arc;

use crate::{
    kernel::scan::SequenceCheck,
    model::{Buffers, Objective, later},
};

/// Within these two limits every member is a valid instance, and no cost reaches 2⁶³.
const MOST_BITS_IN_A_TIME: u32 = 31;
const MOST_TIMES_IN_A_MEMBER: usize = 1 << 15;

/// The times of instances of one size. It serves the Python binding, and is no part of the public API.
#[derive(Clone)]
pub struct TimeArray {
    /// By member, job and machine.
    times: Arc<Vec<i64>>,
    jobs: usize,
    machines: usize,
    blocks: bool,
    is_makespan: bool,
}

impl TimeArray {
    /// `None` unless it is for flowtime or makespan, with blocking or unlimited buffers, and a
    /// population would accept these `times` without doubt.
    pub fn new(
        times: &Arc<Vec<i64>>,
        (jobs, machines): (usize, usize),
        buffers: &Buffers,
        objective: Objective,
    ) -> Option<Self> {
        let each = jobs.saturating_mul(machines);
        let suits = matches!(objective, Objective::Flowtime | Objective::Makespan)
            && matches!(*buffers, Buffers::BLOCKING | Buffers::UNLIMITED)
            && (1..=MOST_TIMES_IN_A_MEMBER).contains(&each)
            && times.len().is_multiple_of(each)
            && times.iter().fold(0, |bits, time| bits | time) >> MOST_BITS_IN_A_TIME == 0;
        suits.then(|| Self {
            times: times.clone(),
            jobs,
            machines,
            blocks: *buffers == Buffers::BLOCKING,
            is_makespan: objective == Objective::Makespan,
        })
    }

    /// The cost of each member's `len` entries of `sequences`. `None` if a population would refuse them.
    pub fn costs(&self, sequences: &[usize], len: usize) -> Option<Vec<i64>> {
        let members = self.times.chunks(self.jobs * self.machines);
        if members.len().checked_mul(len) != Some(sequences.len()) {
            return None;
        }
        let mut check = SequenceCheck::new(self.jobs);
        // A machine that is always free stands after the real ones.
        let mut row = vec![0; self.machines + 1];
        let mut costs = Vec::with_capacity(members.len());
        for (member, times) in members.enumerate() {
            let sequence = &sequences[member * len..][..len];
            check.check(sequence).ok()?;
            costs.push(self.cost(times, sequence, &mut row));
        }
        Some(costs)
    }

    fn cost(&self, times: &[i64], sequence: &[usize], row: &mut [i64]) -> i64 {
        row.fill(0);
        let (mut end, mut flowtime) = (0, 0);
        for &job in sequence {
            end = append(row, &times[job * self.machines..], self.blocks);
            flowtime += end;
        }
        if self.is_makespan { end } else { flowtime }
    }
}

/// Takes `row` past one more job, and gives when that ends. With unlimited buffers, `append_one`
/// takes twice as long here.
#[inline]
fn append(row: &mut [i64], times: &[i64], blocks: bool) -> i64 {
    let mut now = row[0];
    for (machine, time) in times[..row.len() - 1].iter().enumerate() {
        now = match blocks {
            true => later(now + time, row[machine + 1]),
            false => later(now, row[machine]) + time,
        };
        row[machine] = now;
    }
    now
}
