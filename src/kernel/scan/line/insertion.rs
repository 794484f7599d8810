//! Insertion of jobs at every target of a base that lacks them.
//!
//! ```text
//! for each vector of targets, with lane l at target first + l:
//!     start from the base's row and cost at the target
//!     append the inserted jobs, the first with its setup after that lane's last job
//!     if there are setups, append the base's next job with its new one
//!     complete with the rest of the base
//! ```

use std::ops::Range;

use super::candidates::{Candidates, Scratch};
use crate::kernel::{
    cache::line::{Columns, Matrix, Table},
    scan::Collector,
    simd::{Element, Kernel, Lanes, SamePosition, Staggered, first_lanes},
};

pub struct Insertion<'a, 'b, E: Element> {
    pub table: &'a Table<E>,
    pub base: &'a Columns<E>,
    pub scratch: &'a mut Scratch,
    pub jobs: &'a [usize],
    /// What clamped due dates leave out of every candidate's cost.
    pub overdue: i64,
    pub targets: Range<usize>,
    pub collector: &'a mut Collector<'b>,
}

impl<E: Element> Kernel<E> for Insertion<'_, '_, E> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<E>>(self) {
        let Self { table, base, scratch, jobs, overdue, targets, collector } = self;
        let (first_job, last_job) = (jobs[0], jobs[jobs.len() - 1]);
        let mut candidates = Candidates::<E, V>::new(table, base, scratch);
        for vector in (0..targets.len().div_ceil(V::LANES)).rev() {
            let first = targets.start + vector * V::LANES;
            let neighbours = &base.jobs[first..=first + V::LANES];
            candidates.start::<Staggered>(first);
            candidates.gather_setups(|lane| (neighbours[lane], first_job));
            let (times, dates) = (table.times_of(first_job), candidates.dates_of(first_job));
            candidates.append::<SamePosition, Staggered>(Some(times), None, dates);
            for pair in jobs.windows(2) {
                candidates.append_job(pair[0], pair[1]);
            }
            if table.has_setups() {
                candidates.gather_setups(|lane| (last_job, neighbours[lane + 1]));
                let (times, dates) =
                    (base.strip(Matrix::Times, first), candidates.dates_at::<Staggered>(first));
                candidates.append::<Staggered, Staggered>(Some(times), None, dates);
            }
            let lanes = collector.wanted::<V>(first, first_lanes::<V>(targets.end - first));
            let (k, limit) =
                (first + usize::from(table.has_setups()), collector.limit::<E, V>(overdue));
            let (lanes, costs) = candidates.complete::<Staggered>(k, lanes, limit);
            collector.take::<E, V>(first, lanes, overdue, costs);
        }
    }
}
