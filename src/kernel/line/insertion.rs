//! Insertion of a job or a block at every target.
//!
//! ```text
//! start lane l from the base's row and cost at target first + l
//! append the inserted jobs, the first with its setup after that lane's last job
//! if there are setups, append the base's next job with its new one
//! complete with the rest of the base
//! ```

use super::{
    cache::LineCache,
    candidates::{ByMachine, LineCandidates, LineScratch},
    columns::Matrix,
    paths::Crossings,
};
use crate::kernel::{
    scan::{Inserted, Targets},
    simd::{Element, Lanes, SamePosition, Staggered},
};

symbol!();

#[inline(always)]
pub fn scan<E: Element, V: Lanes<E>>(
    cache: &mut LineCache<E>,
    scratch: &mut LineScratch,
    order: &[usize],
    inserted: Inserted,
    targets: Targets,
) {
    let (base, jobs, overdue) = match &inserted {
        Inserted::Job(job) => {
            let overdue = cache.overdue + cache.table.terms.overdue_of(&[*job]);
            (&cache.columns, std::slice::from_ref(job), overdue)
        }
        Inserted::Block(block) => {
            cache.remove_in_spare(block.clone());
            (&cache.spare, &order[block.clone()], cache.overdue)
        }
    };
    let (table, first_job, last_job) = (&cache.table, jobs[0], jobs[jobs.len() - 1]);
    let has_crossings =
        !targets.collector.wants_every_cost() && Crossings::suit(table, base, targets.range.len());
    if has_crossings {
        scratch.crossings.update::<E, V>(base, table.stages.len(), targets.range.start);
    }
    let mut candidates = LineCandidates::<E, V>::new(table, base, scratch, has_crossings);
    targets.price_each_vector::<E, V>(
        overdue,
        #[inline(always)]
        |first, wanted| {
            candidates.start::<Staggered>(first);
            candidates.gather_setups(|lane| (base.job_before(first + lane), first_job));
            let (times, dates) =
                (ByMachine::Stored(table.times_of(first_job)), candidates.dates_of(first_job));
            candidates.append::<SamePosition, Staggered>(times, ByMachine::Gathered, dates);
            for pair in jobs.windows(2) {
                candidates.append_job(pair[0], pair[1]);
            }
            if table.setups.exist {
                candidates.gather_setups(|lane| (last_job, base.job_at(first + lane)));
                let times = ByMachine::Stored(base.strip(Matrix::Times, first));
                let dates = candidates.dates_at::<Staggered>(first);
                candidates.append::<Staggered, Staggered>(times, ByMachine::Gathered, dates);
            }
            candidates.complete::<Staggered>(first + usize::from(table.setups.exist), wanted)
        },
    );
}
