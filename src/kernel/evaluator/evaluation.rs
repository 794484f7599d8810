//! The cost of one sequence other than the current one.

use std::cell::Cell;

use super::Evaluator;
use crate::{
    kernel::{
        scan::append_one,
        simd::{Config, OneLane, Vector, Width},
        wavefront::Wavefront,
    },
    model::{Instance, LineKind, Objective, Result},
};

type CostFunction = fn(&Instance, Objective, &[usize]) -> i64;

/// The fastest way on a line.
#[derive(Clone)]
pub enum Evaluation {
    /// Scalar code with the row in registers, which at 20×5 is over twice as fast as the wavefront.
    InRegisters(CostFunction),
    /// It is built when it is first needed.
    Wavefront(Width, Option<Box<Wavefront>>),
    /// For the lines whose batches have no lanes.
    AsBatch,
    Plain,
}

impl Evaluation {
    pub fn new(instance: &Instance, config: Config, has_long_buffers: bool) -> Self {
        let in_registers = match instance.kind() {
            _ if has_long_buffers => return Self::AsBatch,
            LineKind::NoWait => return Self::AsBatch,
            LineKind::Blocking => for_few_machines::<true>(instance),
            LineKind::Unlimited => for_few_machines::<false>(instance),
            LineKind::FiniteBuffers | LineKind::Mixed => None,
        };
        match (in_registers.filter(|_| instance.is_plain()), Wavefront::width(instance, config)) {
            (Some(cost), _) => Self::InRegisters(cost),
            (None, Some(width)) => Self::Wavefront(width, None),
            (None, None) => Self::Plain,
        }
    }
}

fn for_few_machines<const BLOCKS: bool>(instance: &Instance) -> Option<CostFunction> {
    Some(match instance.machines() {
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

impl Evaluator {
    #[inline]
    pub(super) fn evaluate_checked(&mut self, sequence: &[usize]) -> Result<i64> {
        let Self { instance, objective, config, .. } = self;
        Ok(match &mut self.evaluation {
            Evaluation::InRegisters(cost) => cost(instance, *objective, sequence),
            Evaluation::Wavefront(width, wavefront) => {
                let wavefront = match wavefront {
                    Some(wavefront) => wavefront,
                    None => {
                        wavefront.insert(Box::new(Wavefront::new(instance, *width, config.isa()?)))
                    }
                };
                wavefront.set_sequence(sequence, 0..sequence.len());
                objective.total(
                    instance,
                    sequence,
                    wavefront.completions().iter().map(|&end| end.into()),
                )
            }
            Evaluation::AsBatch => {
                let mut cost = [0];
                self.scans.batch(&[sequence], &mut cost);
                cost[0]
            }
            Evaluation::Plain => objective.evaluate(instance, sequence, &mut self.row),
        })
    }
}
