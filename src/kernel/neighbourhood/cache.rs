//! What a scan of whole neighbourhoods reads. It is brought up to date only when one is made.

use super::{
    mean_tails::{MeanTails, distances_per_sum},
    side::Side,
};
use crate::{
    kernel::{
        scan::{Sums, Terms, bias, to_lane},
        simd::{Element, Int, Lanes},
    },
    model::{Instance, Objective},
};

/// Longer blocks gain little over single scans.
pub const LONGEST_BLOCK: usize = 8;

/// The base sequence, as the kernels read it.
#[derive(Clone)]
pub struct Base<E: Element> {
    pub terms: Terms,
    pub sides: [Side<E>; 2],
    pub sums: Sums<E::Wide>,
    /// The forward side's rows as times, doubled.
    heads: Vec<E::Wide>,
    pub tails: MeanTails<E>,
    /// Whether a lane can hold the times of a sequence with a block in both its places.
    pub fits_jobs_twice: bool,
    /// Whether the cost is just the sum of the completions.
    pub is_plain_flowtime: bool,
    pub is_stale: bool,
}

impl<E: Element> Base<E> {
    pub fn new(instance: &Instance, objective: Objective) -> Self {
        let sides = [Side::new(instance, false), Side::new(instance, true)];
        let (stages, pitch) = (sides[0].stages, sides[0].pitch);
        let jobs = instance.jobs();
        let longest_delay = (stages + LONGEST_BLOCK) as i64 * instance.longest_time();
        Self {
            terms: Terms::new(instance, objective),
            sides,
            heads: vec![Int::wrap(0); (jobs + 1) * pitch],
            sums: Sums::new(jobs, false),
            tails: MeanTails::new(jobs, stages, distances_per_sum::<E>(instance, objective)),
            fits_jobs_twice: instance.horizon() + longest_delay + bias::<E>() <= E::MAX,
            is_plain_flowtime: objective.unweighted() == Objective::Flowtime
                && !objective.uses_weights(instance),
            is_stale: true,
        }
    }

    #[inline(always)]
    pub fn update<V: Lanes<E>>(&mut self, order: &[usize], scratch: &mut [V]) {
        if !std::mem::take(&mut self.is_stale) {
            return;
        }
        self.sides.iter_mut().for_each(|side| side.update(order));
        self.update_sums(order);
        self.tails.build(order, &self.sides, &self.sums, scratch);
    }

    #[inline(never)]
    fn update_sums(&mut self, order: &[usize]) {
        for (k, completion) in self.sums.completions_mut()[..order.len()].iter_mut().enumerate() {
            *completion = Int::wrap(self.sides[0].completion(k + 1));
        }
        self.sums.update(&self.terms, order, 0);
        let side = &self.sides[0];
        let rows: &[E] = bytemuck::cast_slice(&side.rows[..(order.len() + 1) * side.pitch]);
        for (head, row) in bytemuck::cast_slice_mut::<_, E>(&mut self.heads).iter_mut().zip(rows) {
            *head = to_lane(row.get());
        }
    }

    #[inline(always)]
    pub fn heads(&self, k: usize) -> &[E::Wide] {
        &self.heads[k * self.sides[0].pitch..][..self.sides[0].stages]
    }
}
