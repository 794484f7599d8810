//! The exact scores of a batch of jobs that have been appended to a vector of nodes.
//!
//! ```text
//! score = node + job + a·waste + c·completion + t·tardiness
//! ```
//!
//! The terms are added in that order, either for whole vectors or for the few children that pass
//! the screen. One whose weight is zero changes no bit, and is left out.

use super::{
    children::{BATCH, Children},
    open_jobs::lanes_lacking,
    parents::Parents,
    radix_sort::key,
    selection::Selection,
    step::weigh,
};
use crate::kernel::simd::{Aligned, Element, Int, Lanes, MAX_LANES, Vector, each_lane};
use crate::model::{Guide, Instance};

/// The most children that are scored one by one in one go.
const LONGEST_LIST: usize = 256;
/// Few lanes pass as a rule, so always listing this many spares a mispredicted branch.
const LANES_AT_ONCE: usize = 4;

#[derive(Clone, Copy)]
pub struct ChildBatch<'a> {
    pub guide: &'a Guide<'a>,
    pub parents: &'a Parents,
    /// The parents' records in lanes, and where their open jobs start.
    pub records: &'a Aligned,
    pub first_open: usize,
    pub children: &'a Children,
    /// The job in each slot.
    pub jobs: &'a [u32],
}

/// The children that pass the screen: a bit for each slot that has any, and its lanes.
pub struct Passed<'a> {
    pub slots: u64,
    pub lanes: &'a [u32; BATCH],
}

/// Where the scores go.
pub enum Output<'a> {
    /// Every finite one, to `job * nodes + node`.
    All {
        scores: &'a mut [f64],
        nodes: usize,
    },
    Best(&'a mut Selection),
}

impl<'a> ChildBatch<'a> {
    /// Each slot's completions, its sums over the first run of stages, and those over the others.
    #[inline(always)]
    pub fn results<V: Vector>(&self) -> (&'a [V], &'a [V], &'a [[V; BATCH]]) {
        let (Children { ends, sums, runs, .. }, len) = (self.children, self.jobs.len());
        let (sums, _) = sums.view::<V>().as_chunks::<BATCH>();
        (&ends.view()[..len], &sums[0][..len], &sums[1..runs.len()])
    }

    /// For each slot, the lanes in which it holds a child.
    #[inline(always)]
    pub fn open_lanes<E: Element, V: Lanes<E>>(&self) -> impl Fn(usize) -> u32 {
        let open = &self.records.view::<V>()[self.first_open..];
        let (lanes, jobs) = (self.parents.lanes, self.jobs);
        #[inline(always)]
        move |slot| lanes & lanes_lacking(open, jobs[slot] as usize)
    }

    /// Scores every child, a vector at a time.
    #[inline(always)]
    pub fn score_all<E: Element, V: Lanes<E>>(&self, instance: &Instance, output: &mut Output) {
        let Self { guide: &guide, parents, children, jobs, .. } = *self;
        let ((ends, first_sums, later_sums), work) = (self.results::<V>(), &children.work[..]);
        let (node_scores, origin) = (V::Real::load(&parents.scores), parents.origin::<V::Wide>());
        let (open_lanes, mut threshold) = (self.open_lanes::<E, V>(), output.threshold());
        for (slot, &job) in jobs.iter().enumerate() {
            let (job, end) = (job as usize, origin.add(ends[slot].widen()));
            let mut waste = first_sums[slot].widen().sub(V::Wide::splat(Int::wrap(work[job])));
            for sums in later_sums {
                waste = waste.add(sums[slot].widen());
            }
            let mut score = node_scores;
            if let Some(scores) = guide.jobs {
                score = score.add(V::Real::splat(scores[job]));
            }
            score = weigh::<E, V>(score, guide.waste, waste);
            if guide.completion != 0.0 {
                score = weigh::<E, V>(score, guide.completion, end);
            }
            if guide.tardiness != 0.0 {
                let late = tardiness::<E, V>(end, instance.due(job), instance.horizon());
                score = score.add(V::Real::splat(guide.tardiness).mul(late));
            }
            let lanes = score.less(V::Real::splat(threshold));
            if lanes != 0 {
                output.take(parents, job, lanes & open_lanes(slot), { score }.items());
                threshold = output.threshold();
            }
        }
    }

    /// Offers the children that `passed`, until the threshold may fall. Gives the next slot.
    #[inline(always)]
    pub fn offer_some<E: Element, V: Lanes<E>>(
        &self,
        passed: &Passed,
        selection: &mut Selection,
    ) -> usize {
        let open_lanes = self.open_lanes::<E, V>();
        let room = selection.room().min(LONGEST_LIST - MAX_LANES);
        let (mut list, mut len, mut slots) = ([0; LONGEST_LIST], 0, passed.slots);
        while slots != 0 && len <= room {
            let slot = slots.trailing_zeros() as usize;
            slots &= slots - 1;
            let mut lanes = passed.lanes[slot] & open_lanes(slot);
            let count = lanes.count_ones() as usize;
            for children in list[len..len + MAX_LANES].as_chunks_mut::<LANES_AT_ONCE>().0 {
                for child in children {
                    *child = (slot * MAX_LANES) as u16 + lanes.trailing_zeros() as u16;
                    lanes &= lanes.wrapping_sub(1);
                }
                if lanes == 0 {
                    break;
                }
            }
            len += count;
        }
        self.offer(&list[..len], V::LANES, selection);
        slots.trailing_zeros() as usize
    }

    /// Each child of `list` is `slot * MAX_LANES + lane`, in 16-bit lanes and with no tardiness.
    #[inline(never)]
    fn offer(&self, list: &[u16], vector_len: usize, selection: &mut Selection) {
        let Self { guide: &guide, parents, children, jobs, .. } = *self;
        let (sums, ends) = (children.sums.view::<i16>(), children.ends.view::<i16>());
        let (work, runs) = (&children.work[..], children.runs.len());
        selection.offer(list.iter().map(|&child| {
            let (slot, lane) = (usize::from(child) / MAX_LANES, usize::from(child) % MAX_LANES);
            let (job, at) = (jobs[slot] as usize, slot * vector_len + lane);
            let mut waste = i64::from(sums[at]) - work[job];
            for run in 1..runs {
                waste += i64::from(sums[run * BATCH * vector_len + at]);
            }
            let end = parents.completions[lane] + i64::from(ends[at]);
            let score = parents.scores[lane]
                + guide.jobs.map_or(0.0, |scores| scores[job])
                + guide.waste * waste as f64
                + guide.completion * end as f64;
            key(score, parents.node(lane), job)
        }));
    }
}

#[inline(always)]
fn tardiness<E: Element, V: Lanes<E>>(end: V::Wide, due: i64, horizon: i64) -> V::Real {
    if due >= horizon - E::Wide::MAX {
        let late = end.sub(V::Wide::splat(Int::wrap(due.min(horizon))));
        return V::real(late.max(V::Wide::splat(Int::wrap(0))));
    }
    // So long overdue that the wide lanes cannot hold the tardiness.
    let mut late = [0.0; MAX_LANES];
    fill_overdue(&mut late, { end }.items(), due);
    V::Real::load(&late)
}

#[inline(never)]
fn fill_overdue<I: Int>(late: &mut [f64], ends: &[I], due: i64) {
    for (late, end) in late.iter_mut().zip(ends) {
        *late = end.get().wrapping_sub(due) as f64;
    }
}

impl Output<'_> {
    #[inline(always)]
    fn threshold(&self) -> f64 {
        match self {
            Self::All { .. } => f64::INFINITY,
            Self::Best(selection) => selection.threshold(),
        }
    }

    #[inline(never)]
    fn take(&mut self, parents: &Parents, job: usize, lanes: u32, scores: &[f64]) {
        match self {
            Self::All { scores: all, nodes } => {
                let out = &mut all[job * *nodes + parents.first..];
                if lanes.trailing_ones() as usize == scores.len() {
                    out[..scores.len()].copy_from_slice(scores);
                } else {
                    each_lane(lanes).for_each(|lane| out[lane] = scores[lane]);
                }
            }
            Self::Best(selection) => {
                let mut rest = lanes;
                selection.offer((0..lanes.count_ones()).map(|_| {
                    let lane = rest.trailing_zeros() as usize;
                    rest &= rest - 1;
                    key(scores[lane], parents.node(lane), job)
                }));
            }
        }
    }
}
