//! Completing candidates for makespan, by Taillard's acceleration. Every critical path crosses each
//! row, so once the rest of a candidate is the base's,
//!
//! ```text
//! makespan = max over machines i of (row[i] + tail[i])
//! ```

use super::candidates::{BlockingCandidates, RowSource};
use crate::kernel::simd::{Element, Int, LanePositions, Lanes, Staggered, Vector};

impl<E: Element, V: Lanes<E>> BlockingCandidates<'_, E, V> {
    /// The change in makespan when the base's jobs from `k` on follow.
    #[inline(always)]
    pub fn makespan_change<P: LanePositions>(&self, k: usize) -> V::Wide {
        let (tails, machines) = (self.base.tails_from(k), self.base.machines);
        let mut longest = V::splat(E::wrap(-E::MAX));
        for (machine, entry) in self.row[..machines].iter().enumerate() {
            longest = longest.max(entry.add(tails.read::<V, P>(machines - 1 - machine, 0)));
        }
        self.change_for_path::<P>(k, longest)
    }

    /// In one pass: the change in makespan when lane `l` inserts `job` after `k + l` jobs.
    /// It makes a search at 500×5 1.25 times as fast.
    #[inline(always)]
    pub fn makespan_change_with(&mut self, k: usize, job: usize) -> V::Wide {
        self.start_without_row::<Staggered>(k);
        let base = self.base;
        let own = &self.table.times.of::<E>(job)[..base.machines];
        let (heads, tails) = (base.rows_before(k), base.tails_from(k));
        let mut longest = V::splat(E::wrap(-E::MAX));
        self.append_to::<1>(
            RowSource::Base(heads),
            #[inline(always)]
            |_, machine: usize| V::splat(own[machine]),
            #[inline(always)]
            |_, _| V::Wide::splat(Int::wrap(0)),
            #[inline(always)]
            |machine, entry| {
                let tail = tails.read::<V, Staggered>(base.machines - 1 - machine, 0);
                longest = longest.max(entry.add(tail));
            },
        );
        self.change_for_path::<Staggered>(k, longest)
    }

    #[inline(always)]
    fn change_for_path<P: LanePositions>(&self, k: usize, longest: V) -> V::Wide {
        let makespan = self.origin.add(longest.widen()).add(P::read(&self.base.tail_origins, k));
        makespan.sub(V::Wide::splat(Int::wrap(self.base.sums.total)))
    }
}
