//! Discarding children in 16-bit lanes, so that only a few scores are worked out in `f64`.
//!
//! With `sum` and `end` as `children` gives them, neither below zero, a score is
//!
//! ```text
//! node + job + a·(sum - work) + c·(origin + end)
//!     = a·sum + c·end  +  (job - a·work)  +  (node + c·origin)
//! ```
//!
//! In a `unit` of 2·(|a| + |c|), the first two terms are high halves of 16-bit products. The third
//! is the same in every lane. The fourth is the same for every job, and is taken from the threshold
//! instead, which gives each lane a *limit*. Every term is rounded down and the limit up, so each
//! child below the threshold passes.

use super::{
    children::{BATCH, Children},
    open_jobs::lanes_lacking,
    parents::Parents,
    selection::Selection,
};
use crate::{
    kernel::simd::{Element, Lanes, MAX_LANES, each_lane},
    model::Guide,
};

/// Far more than the relative error of any sum in `f64` here or in the score.
const ROUNDING: f64 = 1e-13;
/// With smaller weights, errors might not be relative.
const LEAST_UNIT: f64 = 1e-100;
/// The two products sum to little more than 2¹⁴, so this leaves the total below the greatest limit.
const GREATEST_JOB_TERM: f64 = 16_000.0;
const GREATEST_LIMIT: f64 = 32_700.0;

#[derive(Clone, Default)]
pub struct Screen {
    per_unit: f64,
    /// `a` and `c`, in 2⁻¹⁶ of a unit.
    factors: [i16; 2],
    /// Each job's term less the least, in units. It is there twice over, to be broadcast as 32 bits.
    job_terms: Vec<[i16; 2]>,
    least_job_term: f64,
}

/// The children that pass for one job of a batch.
#[derive(Clone, Copy)]
struct Passed {
    slot: u32,
    lanes: u32,
}

/// Below the true sum of two terms, and below it as it is rounded within a longer sum.
#[inline(always)]
fn sum_below(first: f64, second: f64) -> f64 {
    first + second - ROUNDING * (first.abs() + second.abs())
}

impl Screen {
    /// Gets ready for `guide`, and says whether its scores can be screened.
    pub fn prepare(&mut self, guide: &Guide, children: &Children) -> bool {
        // A little more than twice, since a factor cannot be 2¹⁵ itself.
        let unit = 2.001 * (guide.waste.abs() + guide.completion.abs());
        if children.runs.len() > 1 || guide.tardiness != 0.0 || unit < LEAST_UNIT {
            return false;
        }
        let per_unit = 1.0 / unit;
        let factor = |weight: f64| (weight * per_unit * 65_536.0).floor() as i16;
        // That of a job which is ruled out is not a number, and is never used.
        let terms = children.work.iter().enumerate().map(|(job, &work)| {
            sum_below(guide.jobs.map_or(0.0, |scores| scores[job]), -guide.waste * work as f64)
        });
        let least = terms.clone().fold(f64::MAX, |least, it| if it < least { it } else { least });
        self.job_terms.clear();
        self.job_terms
            .extend(terms.map(|it| [((it - least) * per_unit).min(GREATEST_JOB_TERM) as i16; 2]));
        self.factors = [factor(guide.waste), factor(guide.completion)];
        (self.per_unit, self.least_job_term) = (per_unit, least);
        true
    }

    #[inline(always)]
    fn limits<E: Element, V: Lanes<E>>(
        &self,
        parents: &Parents,
        guide: &Guide,
        threshold: f64,
    ) -> V {
        // Adding this rounds to a whole number, and leaves it in the low bits.
        const TO_INTEGER: f64 = (3u64 << 51) as f64;
        let room = -sum_below(self.least_job_term, -threshold);
        let mut limits = [E::wrap(0); MAX_LANES];
        for (lane, limit) in limits[..V::LANES].iter_mut().enumerate() {
            let origin = f64::from(parents.completions[lane] as i32);
            let node_term = sum_below(parents.scores[lane], guide.completion * origin);
            // Over a half, so that rounding to the nearest always rounds up.
            let units = (room - node_term) * self.per_unit + 0.51;
            let units = if units < GREATEST_LIMIT { units } else { GREATEST_LIMIT };
            let units = if units > -GREATEST_LIMIT { units } else { -GREATEST_LIMIT };
            *limit = E::wrap((units + TO_INTEGER).to_bits() as i64);
        }
        V::load(&limits)
    }

    /// Offers `selection` those children of a batch of `jobs` that may be below its threshold.
    #[inline(always)]
    pub fn select<E: Element, V: Lanes<E>>(
        &self,
        batch: &Batch,
        open: &[V],
        selection: &mut Selection,
    ) {
        let Batch { guide, parents, children, jobs } = *batch;
        let sums = &children.sums.view::<V>()[..jobs.len()];
        let ends = &children.ends.view::<V>()[..jobs.len()];
        let waste_factor = V::splat(E::wrap(self.factors[0].into()));
        let end_factor = V::splat(E::wrap(self.factors[1].into()));
        let mut passed = [Passed { slot: 0, lanes: 0 }; BATCH];
        let mut first_slot = 0;
        while first_slot < jobs.len() {
            let limits = self.limits::<E, V>(parents, guide, selection.threshold());
            // Writing first and counting after leaves no branch to mispredict.
            let mut len = 0;
            for slot in first_slot..jobs.len() {
                let job_term = [self.job_terms[jobs[slot] as usize]; MAX_LANES / 2];
                let job_term = V::load(bytemuck::cast_slice(&job_term));
                let products =
                    sums[slot].mul_high(waste_factor).add(ends[slot].mul_high(end_factor));
                let lanes = products.add(job_term).less(limits);
                passed[len % BATCH] = Passed { slot: slot as u32, lanes };
                len += usize::from(lanes != 0);
            }
            let mut open_len = 0;
            for index in 0..len {
                let Passed { slot, lanes } = passed[index % BATCH];
                let lanes =
                    lanes & parents.lanes & lanes_lacking(open, jobs[slot as usize] as usize);
                passed[open_len % BATCH] = Passed { slot, lanes };
                open_len += usize::from(lanes != 0);
            }
            first_slot = batch.offer(&passed[..open_len], V::LANES, selection);
        }
    }
}

/// Some jobs that have been appended to a vector of nodes.
#[derive(Clone, Copy)]
pub struct Batch<'a> {
    pub guide: &'a Guide<'a>,
    pub parents: &'a Parents,
    pub children: &'a Children,
    pub jobs: &'a [u32],
}

impl Batch<'_> {
    /// Scores children exactly, until the threshold falls. Gives the slot to screen again from.
    #[inline(never)]
    fn offer(&self, passed: &[Passed], vector_len: usize, selection: &mut Selection) -> usize {
        let Self { guide, parents, children, jobs } = *self;
        let (sums, ends) = (children.sums.view::<i16>(), children.ends.view::<i16>());
        for &Passed { slot, lanes } in passed {
            let (slot, job) = (slot as usize, jobs[slot as usize] as usize);
            let (job_score, work) = (guide.jobs.map_or(0.0, |it| it[job]), children.work[job]);
            let sums = &sums[slot * vector_len..][..MAX_LANES];
            let ends = &ends[slot * vector_len..][..MAX_LANES];
            for lane in each_lane(lanes) {
                let waste = i64::from(sums[lane]) - work;
                let end = parents.completions[lane] + i64::from(ends[lane]);
                let score = parents.scores[lane]
                    + job_score
                    + guide.waste * waste as f64
                    + guide.completion * end as f64;
                selection.offer(score, parents.node(lane), job);
            }
            if selection.tighten() {
                return slot + 1;
            }
        }
        jobs.len()
    }
}
