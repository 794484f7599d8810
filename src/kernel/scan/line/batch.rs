//! Unrelated sequences, one in each lane. Empty jobs make up the shorter ones.

use super::candidates::{Candidates, Scratch};
use crate::{
    kernel::{
        cache::line::Cache,
        simd::{Element, Int, Kernel, Lanes, MAX_LANES, SamePosition, Vector},
        step::widen_time,
    },
    model::Objective,
};

pub struct Batch<'a, E: Element> {
    pub cache: &'a Cache<E>,
    pub scratch: &'a mut Scratch,
    pub sequences: &'a [&'a [usize]],
    pub costs: &'a mut [i64],
}

impl<E: Element> Kernel<E> for Batch<'_, E> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<E>>(self) {
        let Self { cache: Cache { table, columns, .. }, scratch, sequences, costs } = self;
        let mut candidates = Candidates::<E, V>::new(table, columns, scratch);
        for (group, costs) in sequences.chunks(V::LANES).zip(costs.chunks_mut(V::LANES)) {
            candidates.start::<SamePosition>(0);
            let mut jobs = [table.empty_job(); MAX_LANES];
            for k in 0..group.iter().map(|sequence| sequence.len()).max().unwrap_or(0) {
                let befores = jobs;
                for (job, sequence) in jobs.iter_mut().zip(group) {
                    *job = sequence.get(k).copied().unwrap_or(table.empty_job());
                }
                candidates.append_each(&befores, &jobs);
            }
            let totals = match table.terms.objective {
                Objective::Makespan => widen_time::<E, V>(candidates.row[table.stages.len() - 1]),
                _ => candidates.cost,
            };
            for ((cost, total), sequence) in costs.iter_mut().zip(totals.items()).zip(group) {
                // Ready times are no makespan where there is no job.
                *cost = if sequence.is_empty() {
                    0
                } else {
                    total.get() + table.terms.overdue_of(sequence)
                };
            }
        }
    }
}
