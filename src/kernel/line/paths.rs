//! Where the base's critical paths cross each row, which makes a tight bound with unlimited buffers.
//!
//! A job ends later by at least the delay of the entry at which its critical path crosses a row. So a
//! sum rises by at least each entry's delay times the late weight of the jobs whose paths cross there.
//!
//! Paths that meet go on together. So those that cross row `k` before machine `i` are the paths of
//! all jobs from some position on, and their weight is
//!
//! ```text
//! before[i][k] = before[i+1][j],  for the first job j from k on that machine i waits for
//! ```
//!
//! which, since weights fall with `j`, is a running maximum from the back. At 500×20 this bound makes
//! a search 2.4 times as fast.

use super::{
    columns::{LineColumns, Matrix},
    table::LineTable,
};
use crate::kernel::{
    scan::OVERHANG,
    simd::{Aligned, Element, Int, Lanes, MAX_LANES, MAX_TILE, Strip, Tile, Vector, where_less},
};

/// For fewer targets than this, the weights take longer to work out than they save.
const FEWEST_TARGETS: usize = 128;

#[derive(Clone)]
pub struct Crossings {
    /// A track for each machine, by position.
    weights: Aligned,
    stride: usize,
}

impl Crossings {
    pub fn new<E: Element>(table: &LineTable<E>) -> Self {
        let (jobs, mut weights) = (table.instance.jobs(), Aligned::default());
        let stride = (jobs + OVERHANG + MAX_LANES).next_multiple_of(MAX_LANES) + MAX_LANES;
        if table.is_plain_unlimited && jobs >= FEWEST_TARGETS {
            weights.grow_to::<E>(table.stages.len() * stride);
        }
        Self { weights, stride }
    }

    /// Whether they hold on this line, fit its lanes, and pay for so many `targets`.
    #[inline(always)]
    pub fn suit<E: Element>(table: &LineTable<E>, base: &LineColumns<E>, targets: usize) -> bool {
        let late_weight = base.sums.late_weight[base.sums.len].get();
        table.is_plain_unlimited
            && !base.sums.has_release_dates()
            && (1..=E::MAX).contains(&late_weight)
            && targets >= FEWEST_TARGETS
    }

    /// Works out the weights for the rows of `base` from `first` on.
    #[inline(always)]
    pub fn update<E: Element, V: Lanes<E>>(
        &mut self,
        base: &LineColumns<E>,
        machines: usize,
        first: usize,
    ) {
        out_of_line!(V, {
            let (len, tile) = (base.sums.len, V::Tile::LANES);
            let positions = first / MAX_TILE * MAX_TILE..len.next_multiple_of(MAX_TILE);
            // No path crosses before the first machine, so its track can hold `before` meanwhile.
            let (before, tracks) = self.weights.view_mut::<E>().split_at_mut(self.stride);
            let (before, all_late) =
                (&mut before[positions.clone()], base.sums.late_weight[len].get());
            for (weight, earlier) in
                before.iter_mut().zip(&base.sums.late_weight[positions.clone()])
            {
                *weight = E::wrap(all_late - earlier.get());
            }
            for machine in (1..machines).rev() {
                let free = base.track(Matrix::Rows, machine)[positions.clone()].chunks_exact(tile);
                let arrivals = base.track(Matrix::Rows, machine - 1)[1..][positions.clone()]
                    .chunks_exact(tile);
                let weights =
                    tracks[(machine - 1) * self.stride..][positions.clone()].chunks_exact_mut(tile);
                let mut later = V::Tile::splat(E::wrap(0));
                for ((before, weights), (free, arrival)) in
                    before.chunks_exact_mut(tile).zip(weights).zip(free.zip(arrivals)).rev()
                {
                    let (before_next, free) = (V::Tile::load(before), V::Tile::load(free));
                    let waits = where_less(free, free.max(V::Tile::load(arrival)));
                    let own = waits
                        .select(before_next, V::Tile::splat(E::wrap(0)))
                        .running_max_back()
                        .max(later);
                    later = own.first();
                    own.store(before);
                    before_next.sub(own).store(weights);
                }
            }
            for track in self.weights.view_mut::<E>().chunks_exact_mut(self.stride).take(machines) {
                track[len..][..OVERHANG].fill(E::wrap(0));
            }
        })
    }

    /// The weights from row `k` on.
    #[inline(always)]
    pub fn strip<E: Element>(&self, machines: usize, k: usize) -> Strip<'_, E> {
        Strip::new(&self.weights.view()[k..], self.stride, machines)
    }
}
