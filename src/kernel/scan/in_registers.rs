//! The cost of one sequence on a plain line of so few machines that its row stays in registers.

use std::cell::Cell;

use super::one_job::append_one;
use crate::{
    kernel::simd::{OneLane, Vector},
    model::{Instance, Objective},
};

pub type CostFunction = fn(&Instance, Objective, &[usize]) -> i64;

/// Either all the `machines` block, or all their buffers are unlimited.
pub fn for_machines<const BLOCKS: bool>(machines: usize) -> Option<CostFunction> {
    Some(match machines {
        2 => cost::<2, BLOCKS>,
        3 => cost::<3, BLOCKS>,
        4 => cost::<4, BLOCKS>,
        5 => cost::<5, BLOCKS>,
        6 => cost::<6, BLOCKS>,
        7 => cost::<7, BLOCKS>,
        8 => cost::<8, BLOCKS>,
        _ => return None,
    })
}

fn cost<const MACHINES: usize, const BLOCKS: bool>(
    instance: &Instance,
    objective: Objective,
    sequence: &[usize],
) -> i64 {
    let (times, _) = instance.times_by_job().as_chunks::<MACHINES>();
    let row = [(); MACHINES].map(|()| Cell::new(OneLane::splat(0)));
    let completions = sequence.iter().map(|&job| {
        let (free, time) = (|at: usize| row[at].get(), |at: usize| OneLane::splat(times[job][at]));
        append_one(BLOCKS, MACHINES, free, time, |at, departure| row[at].set(departure)).items()[0]
    });
    objective.total(instance, sequence, completions)
}
