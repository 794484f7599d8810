//! Stacking the jobs that wait in a buffer at the same time.

use std::{
    cmp::Reverse,
    collections::{BinaryHeap, VecDeque},
};

use super::BAND;
use crate::model::{Instance, Operation, Schedule};

/// A lane takes at most this share of the band, so that it is not mistaken for work.
const LEAST_LANES: usize = 3;

/// One buffer, whose jobs leave in the order in which they came.
#[derive(Clone, Default)]
struct Lanes {
    /// By position, for the jobs that wait.
    of_job: Vec<Option<usize>>,
    /// The lanes in use, each with the time at which its job leaves.
    taken: VecDeque<(i64, usize)>,
    free: BinaryHeap<Reverse<usize>>,
}

impl Lanes {
    fn count(&self) -> usize {
        self.taken.len() + self.free.len()
    }

    /// Gives the next job the first lane that is free when it enters.
    fn add(&mut self, enters: i64, leaves: i64) {
        while let Some(&(_, lane)) = self.taken.front().filter(|(until, _)| *until <= enters) {
            self.taken.pop_front();
            self.free.push(Reverse(lane));
        }
        let lane = (leaves > enters).then(|| self.free.pop().map_or(self.taken.len(), |it| it.0));
        self.taken.extend(lane.map(|lane| (leaves, lane)));
        self.of_job.push(lane);
    }
}

/// The lanes of the buffer after each machine but the last.
pub struct Waiting(Vec<Lanes>);

impl Waiting {
    pub fn new(instance: &Instance, schedule: &Schedule) -> Self {
        let mut buffers = vec![Lanes::default(); instance.machines() - 1];
        let steps = schedule.operations().zip(schedule.operations().skip(1));
        for (Operation { machine, departure, .. }, next) in steps {
            if let Some(lanes) = buffers.get_mut(machine) {
                lanes.add(departure, next.start);
            }
        }
        Self(buffers)
    }

    /// The offset in the band after `machine`, and the height, for a job that waits there.
    pub fn lane(&self, machine: usize, position: usize) -> Option<(f64, f64)> {
        let lanes = self.0.get(machine)?;
        // A multiple of a power of two prints in few digits.
        let to_grid = |lane: usize| {
            (64.0 * BAND * lane as f64 / lanes.count().max(LEAST_LANES) as f64).round() / 64.0
        };
        let lane = lanes.of_job[position]?;
        Some((to_grid(lane), to_grid(lane + 1) - to_grid(lane)))
    }
}
