//! Insertion of a job or a block at every target: lane `l` inserts at `first + l`.

use std::ops::Range;

use super::{
    cache::Cache,
    collector::Collector,
    config::{Goal, MAKESPAN},
    front::{Front, STAGGERED},
    lanes::{Aligned, Element, Kernel, Lanes, Vector, first_lanes},
    short,
    table::STEPS,
    trial::Trial,
};

pub enum Subject {
    /// A job from outside the sequence.
    Job(usize),
    /// The jobs at these positions.
    Block(Range<usize>),
}

pub struct Insertion<'a, 'b, E: Element, const GOAL: Goal> {
    pub cache: &'a mut Cache<E>,
    pub trial: &'a mut Trial<E>,
    pub scratch: &'a mut Aligned,
    pub subject: Subject,
    pub targets: Range<usize>,
    pub collector: &'a mut Collector<'b>,
}

impl<E: Element, const GOAL: Goal> Kernel<E> for Insertion<'_, '_, E, GOAL> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<E>>(self) {
        let Self { cache, trial, scratch, subject, targets, collector } = self;
        let (base, jobs, overdue) = match &subject {
            Subject::Job(job) => (
                &cache.columns,
                std::slice::from_ref(job),
                cache.overdue + cache.table.overdue[*job],
            ),
            Subject::Block(block) if short::suits::<E, V, GOAL>(cache.order.len(), &targets) => {
                return short::move_block::<E, V, GOAL>(
                    cache,
                    scratch.view_mut(),
                    block.clone(),
                    targets,
                    collector,
                );
            }
            Subject::Block(block) => {
                trial.remove::<V, GOAL>(cache, block.clone());
                (&trial.columns, &cache.order[block.clone()], cache.overdue)
            }
        };
        let base_cost = base.total + overdue;
        let mut front = Front::<E, V, GOAL>::new(base, &cache.table, scratch.view_mut());
        for vector in (0..targets.len().div_ceil(V::LANES)).rev() {
            let first = targets.start + vector * V::LANES;
            let lanes = collector.wanted::<V>(first, first_lanes::<V>(targets.end - first));
            front.can_prune = collector.has_limit();
            let limit = collector.limit::<E, V>(base_cost);
            let (lanes, changes) = if let (MAKESPAN, &[job]) = (GOAL, jobs) {
                let changes = front.makespan_with(first, job);
                (lanes & changes.less(limit), changes)
            } else if GOAL == MAKESPAN {
                append_block(&mut front, first, jobs);
                front.complete::<STAGGERED>(first, lanes, limit)
            } else {
                let (k, gap) = if let [job] = *jobs {
                    (first + STEPS - 1, front.start_with(first, job, first))
                } else {
                    append_block(&mut front, first, jobs);
                    (first, front.gap::<STAGGERED>(first))
                };
                front.finish::<STAGGERED>(k, gap, lanes, limit)
            };
            collector.take::<E, V>(first, lanes, base_cost, changes);
        }
    }
}

#[cfg_attr(not(unoptimised), inline(always))]
fn append_block<E: Element, V: Lanes<E>, const GOAL: Goal>(
    front: &mut Front<E, V, GOAL>,
    first: usize,
    jobs: &[usize],
) {
    front.start::<STAGGERED>(first);
    front.fetch_row::<STAGGERED>(first);
    let (whole, rest) = jobs.as_chunks::<STEPS>();
    for &jobs in whole {
        front.append_jobs(jobs);
    }
    for &job in rest {
        front.append_jobs([job]);
    }
}
