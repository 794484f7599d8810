//! Unrelated sequences, one in each lane. Empty jobs make up the shorter ones.

use super::{
    cache::LineCache,
    candidates::{LineCandidates, LineScratch},
};
use crate::{
    kernel::{
        scan::widen_time,
        simd::{Element, Int, Lanes, MAX_LANES, SamePosition, Vector},
    },
    model::Objective,
};

symbol!();

#[inline(always)]
pub fn evaluate<E: Element, V: Lanes<E>>(
    LineCache { table, columns, .. }: &LineCache<E>,
    scratch: &mut LineScratch,
    sequences: &[&[usize]],
    costs: &mut [i64],
) {
    let mut candidates = LineCandidates::<E, V>::new(table, columns, scratch, false);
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
