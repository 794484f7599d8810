//! Insertion of a job or a block at every target.
//!
//! ```text
//! base = the sequence, less the block if that is in it
//! for each vector of targets, with lane l at target first + l:
//!     start from the base's row and cost at the target
//!     append the inserted jobs
//!     complete with the rest of the base
//! ```

use std::ops::Range;

use super::{candidates::Candidates, permuted, suffix::Wanted};
use crate::{
    kernel::{
        cache::blocking::{Cache, Trial},
        scan::Collector,
        simd::{Aligned, Element, Kernel, Lanes, Staggered, first_lanes},
        step::PASS_JOBS,
    },
    model::Objective,
};

pub enum Inserted {
    /// A job from outside the sequence.
    Job(usize),
    /// The jobs at these positions.
    Block(Range<usize>),
}

pub struct Insertion<'a, 'b, E: Element> {
    pub cache: &'a mut Cache<E>,
    pub trial: &'a mut Trial<E>,
    pub scratch: &'a mut Aligned,
    pub order: &'a [usize],
    pub inserted: Inserted,
    pub targets: Range<usize>,
    pub collector: &'a mut Collector<'b>,
}

impl<E: Element> Kernel<E> for Insertion<'_, '_, E> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<E>>(self) {
        let Self { cache, trial, scratch, order, inserted, targets, collector } = self;
        let (base, jobs, overdue) = match &inserted {
            Inserted::Job(job) => {
                let overdue = cache.overdue + cache.table.terms.overdue_of(&[*job]);
                (&cache.columns, std::slice::from_ref(job), overdue)
            }
            Inserted::Block(block)
                if V::PERMUTES && permuted::suits::<E, V>(&cache.columns, &targets) =>
            {
                let row = scratch.view_mut();
                return permuted::move_block::<E, V>(cache, row, block.clone(), targets, collector);
            }
            Inserted::Block(block) => {
                trial.remove::<V>(cache, order, block.clone());
                (&trial.columns, &order[block.clone()], cache.overdue)
            }
        };
        let base_cost = base.total + overdue;
        let mut candidates = Candidates::<E, V>::new(base, &cache.table, scratch.view_mut());
        for vector in (0..targets.len().div_ceil(V::LANES)).rev() {
            let first = targets.start + vector * V::LANES;
            let wanted = Wanted {
                lanes: collector.wanted::<V>(first, first_lanes::<V>(targets.end - first)),
                limit: collector.limit::<E, V>(base_cost),
                can_prune: collector.has_limit(),
            };
            let (lanes, changes) = match (base.objective, jobs) {
                (Objective::Makespan, &[job]) => {
                    wanted.of(candidates.makespan_change_with(first, job))
                }
                (Objective::Makespan, _) => {
                    insert_block(&mut candidates, first, jobs);
                    wanted.of(candidates.makespan_change::<Staggered>(first))
                }
                _ => {
                    let (k, delays) = if let &[job] = jobs {
                        (first + PASS_JOBS - 1, candidates.insert_and_follow(first, job, first))
                    } else {
                        insert_block(&mut candidates, first, jobs);
                        (first, candidates.delays::<Staggered>(first))
                    };
                    candidates.complete_sum::<Staggered>(k, delays, wanted)
                }
            };
            collector.take::<E, V>(first, lanes, base_cost, changes);
        }
    }
}

/// Starts lane `l` after `first + l` jobs of the base, and appends `jobs`.
#[inline(always)]
fn insert_block<E: Element, V: Lanes<E>>(
    candidates: &mut Candidates<E, V>,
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
