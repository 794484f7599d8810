//! The costs of many members straight from one array of times, before there is a population.
//!
//! Making an instance for each member takes several times as long as evaluating a sequence on it.

use std::{cell::Cell, sync::Arc};

use crate::{
    kernel::{
        scan::{SequenceCheck, append_one},
        simd::{OneLane, Vector},
    },
    model::{Buffers, Objective},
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
        let mut row = vec![OneLane::splat(0); self.machines];
        let mut costs = Vec::with_capacity(members.len());
        for (member, times) in members.enumerate() {
            let sequence = &sequences[member * len..][..len];
            check.check(sequence).ok()?;
            costs.push(self.cost(times, sequence, &mut row));
        }
        Some(costs)
    }

    fn cost(&self, times: &[i64], sequence: &[usize], row: &mut [OneLane]) -> i64 {
        row.fill(OneLane::splat(0));
        let row = Cell::from_mut(row).as_slice_of_cells();
        let (mut end, mut flowtime) = (0, 0);
        for &job in sequence {
            let times = &times[job * row.len()..][..row.len()];
            let (free, time) = (|at: usize| row[at].get(), |at: usize| OneLane::splat(times[at]));
            let leave = |at: usize, departure| row[at].set(departure);
            end = append_one(self.blocks, row.len(), free, time, leave).items()[0];
            flowtime += end;
        }
        if self.is_makespan { end } else { flowtime }
    }
}
