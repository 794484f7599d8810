//! How an evaluator works out the cost of one sequence other than its own.

use super::moves::{MovePlan, wavefront_width};
use crate::{
    kernel::{
        scan::in_registers::{self, CostFunction},
        simd::{Config, Width},
    },
    model::{Instance, LineKind},
};

#[derive(Clone, Copy)]
pub enum Evaluation {
    /// Scalar code with the row in registers, which at 20×5 is over twice as fast as the wavefront.
    InRegisters(CostFunction),
    Wavefront(Width),
    /// For the lines whose batches have no lanes.
    AsBatch,
    Plain,
}

impl Evaluation {
    pub fn choose(instance: &Instance, config: Config, moves: &MovePlan) -> Self {
        let in_registers = match instance.kind() {
            _ if matches!(moves, MovePlan::LongBuffers { .. }) => return Self::AsBatch,
            LineKind::NoWait => return Self::AsBatch,
            _ if !instance.is_plain() => None,
            LineKind::Blocking => in_registers::for_machines::<true>(instance.machines()),
            LineKind::Unlimited => in_registers::for_machines::<false>(instance.machines()),
            LineKind::FiniteBuffers | LineKind::Mixed => None,
        };
        match (in_registers, wavefront_width(instance, config)) {
            (Some(cost), _) => Self::InRegisters(cost),
            (None, Some(width)) => Self::Wavefront(width),
            (None, None) => Self::Plain,
        }
    }
}
