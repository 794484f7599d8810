//! Discarding children in 16-bit lanes, so that only a few scores are worked out in `f64`.
//! From 100 jobs that makes a beam 1.5 times as fast.
//!
//! With `sums` and `end` as `children` gives them, none below zero, a score is
//!
//! ```text
//! node + job + a·(Σ sums - work) + c·(origin + end)
//!     = Σ a·sums + c·end  +  (job - a·work)  +  (node + c·origin)
//! ```
//!
//! In a *unit* of 2·(runs·|a| + |c|), the first terms are high halves of 16-bit products. The job's
//! term is the same in every lane. The node's is the same for every job, and is taken from the
//! threshold instead, which gives each lane a *limit*. Every term is rounded down and the limit up,
//! so each child below the threshold passes.

use super::{
    batch::{ChildBatch, Passed},
    children::{BATCH, Children},
    radix_sort::nearest_integer,
    selection::Selection,
};
use crate::{
    kernel::simd::{Element, Int, Lanes, MAX_LANES, broadcast, double, each_lane},
    model::Guide,
};

/// Far more than the relative error of any sum in `f64` here or in the score.
const ROUNDING: f64 = 1e-13;
/// With smaller weights, errors might not be relative.
const LEAST_UNIT: f64 = 1e-100;
/// Each run makes the unit coarser, and lets more children pass.
const MOST_RUNS: usize = 8;
/// The products sum to little more than 2¹⁴, so this leaves the total below the greatest limit.
const GREATEST_JOB_TERM: f64 = 16_000.0;
const GREATEST_LIMIT: f64 = 32_700.0;
/// The units at which the search for a first threshold starts. It doubles them, and then bisects.
const FIRST_TRY: i64 = 128;

#[derive(Clone, Default)]
pub struct ScoreScreen {
    per_unit: f64,
    /// `a` and `c`, in 2⁻¹⁶ of a unit.
    factors: [i16; 2],
    job_terms: Vec<f64>,
    least_job_term: f64,
    /// Each job's term less the least, in units, and doubled to be broadcast.
    job_units: Vec<i32>,
}

/// Below the true sum of two terms, and below it as it is rounded within a longer sum.
#[inline(always)]
fn sum_below(first: f64, second: f64) -> f64 {
    first + second - ROUNDING * (first.abs() + second.abs())
}

/// `first` if `second` is not a number. It is one instruction, which `f64::min` is not.
#[inline(always)]
fn lesser(first: f64, second: f64) -> f64 {
    if second < first { second } else { first }
}

/// A whole number at least 0.01 below `value`, once that is clamped to ±`most`.
#[inline(always)]
fn round_down(value: f64, most: f64) -> i16 {
    let value = lesser(most, value);
    let value = if value > -most { value } else { -most };
    nearest_integer(value - 0.51) as i16
}

#[inline(always)]
fn node_term(batch: &ChildBatch, lane: usize) -> f64 {
    let origin = f64::from(batch.parents.completions[lane] as i32);
    sum_below(batch.parents.scores[lane], batch.guide.completion * origin)
}

impl ScoreScreen {
    /// Gets ready for `guide`, and says whether its scores can be screened.
    #[inline(never)]
    pub fn prepare(&mut self, guide: &Guide, children: &Children) -> bool {
        let runs = children.runs.len();
        // A little more than twice, since a factor cannot be 2¹⁵ itself.
        let unit = 2.001 * (runs as f64 * guide.waste.abs() + guide.completion.abs());
        if runs > MOST_RUNS || guide.tardiness != 0.0 || unit < LEAST_UNIT {
            return false;
        }
        let per_unit = 1.0 / unit;
        self.job_terms.clear();
        match guide.jobs {
            Some(scores) => self.job_terms.extend_from_slice(scores),
            None => self.job_terms.resize(children.work.len(), 0.0),
        }
        // That of a job which is ruled out is not a number, and is never used.
        let mut least = f64::MAX;
        for (term, &work) in self.job_terms.iter_mut().zip(&children.work) {
            *term = sum_below(*term, -guide.waste * work as f64);
            least = lesser(least, *term);
        }
        self.job_units.resize(children.work.len(), 0);
        for (units, term) in self.job_units.iter_mut().zip(&self.job_terms) {
            *units = double(round_down((term - least) * per_unit, GREATEST_JOB_TERM));
        }
        let factor = |weight: f64| (weight * per_unit * 65_536.0).floor() as i16;
        self.factors = [factor(guide.waste), factor(guide.completion)];
        (self.per_unit, self.least_job_term) = (per_unit, least);
        true
    }

    /// Offers `selection` those children of `batch` that may be below its threshold.
    #[inline(always)]
    pub fn select<E: Element, V: Lanes<E>>(&self, batch: &ChildBatch, selection: &mut Selection) {
        if let Some(quota) = selection.first_quota() {
            let guess = out_of_line!(V, { self.threshold_for::<E, V>(batch, quota) });
            selection.guess(guess);
        }
        let units = self.units::<E, V>(batch);
        let mut first_slot = 0;
        // The threshold may fall on the way, and then the rest is screened again.
        while first_slot < batch.jobs.len() {
            let limits = self.limits::<E, V>(batch, selection.threshold());
            let (mut slots, mut lanes) = (0, [0; BATCH]);
            for slot in (first_slot..batch.jobs.len().min(BATCH)).rev() {
                lanes[slot] = units(slot).less(limits);
                slots = slots << 1 | u64::from(lanes[slot] != 0);
            }
            if slots == 0 {
                return;
            }
            let passed = Passed { slots: slots << first_slot, lanes: &lanes };
            first_slot = batch.offer_some::<E, V>(&passed, selection);
        }
    }

    /// For each slot, the children's scores in units, without the node's term.
    #[inline(always)]
    fn units<E: Element, V: Lanes<E>>(&self, batch: &ChildBatch) -> impl Fn(usize) -> V {
        let (jobs, job_units) = (batch.jobs, &self.job_units[..]);
        let (ends, first_sums, later_sums) = batch.results::<V>();
        let waste_factor = V::splat(E::wrap(self.factors[0].into()));
        let end_factor = V::splat(E::wrap(self.factors[1].into()));
        #[inline(always)]
        move |slot| {
            let mut units = broadcast::<E, V>(Int::wrap(job_units[jobs[slot] as usize].into()))
                .add(first_sums[slot].mul_high(waste_factor))
                .add(ends[slot].mul_high(end_factor));
            for sums in later_sums {
                units = units.add(sums[slot].mul_high(waste_factor));
            }
            units
        }
    }

    #[inline(always)]
    fn limits<E: Element, V: Lanes<E>>(&self, batch: &ChildBatch, threshold: f64) -> V {
        let room = -sum_below(self.least_job_term, -threshold);
        let mut limits = [E::wrap(0); MAX_LANES];
        for (lane, limit) in limits[..V::LANES].iter_mut().enumerate() {
            let excess = (node_term(batch, lane) - room) * self.per_unit;
            *limit = E::wrap(-i64::from(round_down(excess, GREATEST_LIMIT)));
        }
        V::load(&limits)
    }

    /// A threshold that a few more than `quota` children of the batch are below.
    /// It is infinite if there are too few. Being a guess, it need not mind overflow.
    /// It makes a narrow beam 1.15 times as fast.
    #[inline(always)]
    fn threshold_for<E: Element, V: Lanes<E>>(&self, batch: &ChildBatch, quota: usize) -> f64 {
        let node_terms = each_lane(batch.parents.lanes).map(|lane| node_term(batch, lane));
        let least = self.least_job_term + node_terms.fold(f64::MAX, lesser);
        let (units, limits) = (self.units::<E, V>(batch), self.limits::<E, V>(batch, least));
        let open_lanes = batch.open_lanes::<E, V>();
        let mut children = [(V::zeroed(), 0); BATCH];
        let children = &mut children[..batch.jobs.len()];
        for (slot, child) in children.iter_mut().enumerate() {
            *child = (units(slot), open_lanes(slot));
        }
        let (mut low, mut high, mut threshold) = (0, E::MAX, f64::INFINITY);
        while high - low > 1 {
            let middle = ((low + high) / 2).min(2 * low + FIRST_TRY);
            let (limits, mut count) = (limits.add(V::splat(E::wrap(middle))), 0);
            for &(units, lanes) in &*children {
                count += (units.less(limits) & lanes).count_ones() as usize;
            }
            if count < quota {
                low = middle;
                continue;
            }
            // Rounding took up to a unit from each product and from the job's term.
            let rounding = batch.children.runs.len() as i64 + 3;
            (high, threshold) = (middle, least + (middle + rounding) as f64 / self.per_unit);
            if count - quota <= quota / 4 {
                break;
            }
        }
        threshold
    }
}
