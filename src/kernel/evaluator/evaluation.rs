//! The cost of one sequence other than the current one.

use super::Evaluator;
use crate::kernel::{plan::Evaluation, wavefront::Wavefront};

impl Evaluator {
    #[inline]
    pub(super) fn evaluate_checked(&mut self, sequence: &[usize]) -> i64 {
        let Self { instance, objective, isa, .. } = self;
        match self.evaluation {
            Evaluation::InRegisters(cost) => cost(instance, *objective, sequence),
            Evaluation::Wavefront(width) => {
                let build = || Box::new(Wavefront::new(instance, width, *isa));
                let wavefront = self.spare_wavefront.get_or_insert_with(build);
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
        }
    }
}
