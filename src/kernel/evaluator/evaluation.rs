//! The costs of sequences other than the current one.

use super::Evaluator;
use crate::{
    kernel::{
        plan::Evaluation,
        simd::{MAX_LANES, PairShape},
        wavefront::Wavefront,
    },
    model::{Result, check_length},
};

impl Evaluator {
    /// The cost of any sequence, partial or complete. The current sequence does not change.
    ///
    /// # Errors
    /// If `sequence` has an unknown or a repeated job.
    pub fn evaluate(&mut self, sequence: &[usize]) -> Result<i64> {
        self.check.check(sequence)?;
        Ok(self.evaluate_checked(sequence))
    }

    /// Writes the cost of each of `sequences`, which may differ in length, to `costs`.
    /// The current sequence does not change.
    ///
    /// # Errors
    /// If a sequence has an unknown or a repeated job, or `costs` has another length.
    pub fn evaluate_batch<S: AsRef<[usize]>>(
        &mut self,
        sequences: &[S],
        costs: &mut [i64],
    ) -> Result<()> {
        check_length("costs", sequences.len(), costs.len())?;
        sequences.iter().try_for_each(|sequence| self.check.check(sequence.as_ref()))?;
        for (sequences, costs) in sequences.chunks(MAX_LANES).zip(costs.chunks_mut(MAX_LANES)) {
            let mut group: [&[usize]; MAX_LANES] = [&[]; MAX_LANES];
            group.iter_mut().zip(sequences).for_each(|(slot, sequence)| *slot = sequence.as_ref());
            self.scans.batch(&group[..sequences.len()], costs);
        }
        Ok(())
    }

    #[inline]
    fn evaluate_checked(&mut self, sequence: &[usize]) -> i64 {
        let Self { instance, objective, isa, .. } = self;
        match self.evaluation {
            Evaluation::InRegisters(cost) => cost(instance, *objective, sequence),
            Evaluation::Wavefront(width) => {
                let build = || Box::new(Wavefront::new(instance, PairShape::new(*isa, width)));
                let wavefront = self.spare_wavefront.get_or_insert_with(build);
                wavefront.set_sequence(sequence, 0..sequence.len());
                objective.total(instance, sequence, wavefront.completions())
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
