//! Insertion of a job or a block at every target.
//!
//! ```text
//! start lane l from the base's row and cost at target first + l
//! append the inserted jobs
//! complete with the rest of the base
//! ```

use super::{
    cache::BlockingCache, candidates::BlockingCandidates, permuted, table::CostForm, trial::Trial,
};
use crate::kernel::{
    scan::{Inserted, PASS_JOBS, Targets},
    simd::{Element, Lanes, Staggered},
};

symbol!();

#[inline(always)]
pub fn scan<E: Element, V: Lanes<E>>(
    cache: &mut BlockingCache<E>,
    trial: &mut Trial<E>,
    scratch: &mut [V],
    order: &[usize],
    inserted: Inserted,
    targets: Targets,
) {
    let (base, jobs, overdue) = match &inserted {
        Inserted::Job(job) => {
            let overdue = cache.overdue + cache.table.terms.overdue_of(&[*job]);
            (&cache.columns, std::slice::from_ref(job), overdue)
        }
        Inserted::Block(block)
            if V::PERMUTES && permuted::suits::<E, V>(&cache.columns, &targets.range) =>
        {
            return permuted::move_block::<E, V>(cache, scratch, block.clone(), targets);
        }
        Inserted::Block(block) => {
            trial.remove::<V>(cache, order, block.clone());
            (&trial.columns, &order[block.clone()], cache.overdue)
        }
    };
    let mut candidates = BlockingCandidates::<E, V>::new(base, &cache.table, scratch);
    targets.price_each_vector::<E, V>(
        base.sums.total + overdue,
        #[inline(always)]
        |first, wanted| match (base.form, jobs) {
            (CostForm::Makespan, &[job]) => wanted.of(candidates.makespan_change_with(first, job)),
            (CostForm::Makespan, _) => {
                insert_block(&mut candidates, first, jobs);
                wanted.of(candidates.makespan_change::<Staggered>(first))
            }
            _ => {
                let (next, delays) = if let &[job] = jobs {
                    (first + PASS_JOBS - 1, candidates.insert_and_follow(first, job, first))
                } else {
                    insert_block(&mut candidates, first, jobs);
                    (first, candidates.delays::<Staggered>(first))
                };
                candidates.complete_sum::<Staggered>(next, delays, wanted)
            }
        },
    );
}

/// Starts lane `l` after `first + l` jobs of the base, and appends `jobs`.
#[inline(always)]
fn insert_block<E: Element, V: Lanes<E>>(
    candidates: &mut BlockingCandidates<E, V>,
    first: usize,
    jobs: &[usize],
) {
    candidates.start::<Staggered>(first);
    let (whole_passes, rest) = jobs.as_chunks::<PASS_JOBS>();
    for jobs in whole_passes {
        candidates.append_jobs(jobs);
    }
    for job in rest {
        candidates.append_jobs(std::array::from_ref(job));
    }
}
