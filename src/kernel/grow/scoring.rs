//! Scoring the children of a level.
//!
//! ```text
//! for each vector of nodes:
//!     gather their records into lanes
//!     for each batch of the jobs that some of them lack:
//!         append the jobs                                  (children)
//!         discard the children that are clearly too bad    (screen, where it applies)
//!         score the others, and keep them all or the best  (selection)
//! ```

use super::{
    children::{BATCH, Children},
    level::{Layout, Level, Link},
    open_jobs::{OpenJobs, lanes_lacking},
    parents::Parents,
    screen::{Batch, Screen},
    selection::Selection,
    step::weigh,
    tables::Tables,
};
use crate::kernel::simd::{
    Aligned, Element, Int, Isa, Kernel, LaneRows, Lanes, MAX_LANES, Vector, each_lane, whole_tiles,
};
use crate::model::{Guide, Instance};

/// The memory that scoring keeps from level to level.
#[derive(Clone)]
pub struct Scorer {
    record: Aligned,
    open_jobs: OpenJobs,
    children: Children,
    screen: Screen,
}

impl Scorer {
    pub fn new<E: Element>(tables: &Tables<E>, layout: &Layout) -> Self {
        Self {
            record: Aligned::new(layout.len),
            open_jobs: OpenJobs::new(tables.instance.jobs()),
            children: Children::new(tables),
            screen: Screen::default(),
        }
    }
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

pub struct Scoring<'a, E> {
    pub tables: &'a Tables<E>,
    pub layout: &'a Layout,
    pub level: &'a Level,
    /// Those of the level's nodes. The empty sequence has none.
    pub links: &'a [Link],
    pub guide: &'a Guide<'a>,
    pub scorer: &'a mut Scorer,
    pub output: Output<'a>,
}

impl<E: Element> Scoring<'_, E> {
    pub fn enter(self, isa: Isa) {
        E::enter(isa, self);
    }
}

impl<E: Element> Kernel<E> for Scoring<'_, E> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<E>>(self) {
        let Self { tables, layout, level, links, guide, scorer, mut output } = self;
        let Scorer { record, open_jobs, children, screen } = scorer;
        let record = &mut record.view_mut::<V>()[..whole_tiles::<E>(layout.open.end)];
        let vectors = level.nodes().div_ceil(V::LANES);
        let selects = matches!(output, Output::Best(_));
        let screens = V::HAS_MUL_HIGH && selects && screen.prepare(guide, children);
        // For the selection's guess, each vector samples the whole level.
        let (step, stride) = if selects { (1, vectors) } else { (V::LANES, 1) };
        let mut parents = Parents { stride, ..Parents::default() };
        open_jobs.allow(guide.jobs);
        for (turn, vector) in spread_evenly(vectors).enumerate() {
            parents.load(level, guide, vector * step, V::LANES);
            if tables.has_setups() {
                find_setups(tables, links, &mut parents, V::LANES);
            }
            if let Output::Best(selection) = &mut output {
                selection.set_share_seen((turn + 1) as f64 / vectors as f64);
            }
            LaneRows::new::<V>(level.records.view(), &parents.record_starts, record.len())
                .write_to(record);
            let open = &record[layout.open.clone()];
            for jobs in open_jobs.list(open).chunks(BATCH) {
                children.append(tables, &parents, record, jobs);
                let batch = &Batch { guide, parents: &parents, children, jobs };
                match &mut output {
                    Output::Best(selection) if V::HAS_MUL_HIGH && screens => {
                        let screen = &*screen;
                        out_of_line!(V, { screen.select(batch, open, selection) })
                    }
                    output => {
                        out_of_line!(V, { score_in_lanes(&tables.instance, batch, open, output) })
                    }
                }
            }
        }
    }
}

/// The numbers below `count`, so ordered that any start of the list is spread over them all.
/// Zero comes last: its nodes are often the best, and would make the guess too low.
fn spread_evenly(count: usize) -> impl Iterator<Item = usize> {
    let size = count.next_power_of_two();
    let mirrored =
        move |number: usize| number.reverse_bits().unbounded_shr(usize::BITS - size.ilog2());
    (0..size).rev().map(mirrored).filter(move |&number| number < count)
}

#[inline(never)]
fn find_setups<E: Element>(
    tables: &Tables<E>,
    links: &[Link],
    parents: &mut Parents,
    lanes: usize,
) {
    for lane in 0..lanes {
        let last_job = links.get(parents.node(lane)).map(|&[_, job]| job as usize);
        parents.setup_offsets[lane] = tables.setups_from(last_job);
    }
}

/// Scores every child of the batch. A term whose weight is zero changes no bit, and is left out.
#[inline(always)]
fn score_in_lanes<E: Element, V: Lanes<E>>(
    instance: &Instance,
    batch: &Batch,
    open: &[V],
    output: &mut Output,
) {
    let Batch { guide, parents, children, jobs } = *batch;
    let (node_scores, origin) = (V::Real::load(&parents.scores), parents.origin::<V::Wide>());
    let mut threshold = output.threshold();
    for (slot, (&job, end)) in jobs.iter().zip(children.ends.view::<V>()).enumerate() {
        let (job, end) = (job as usize, origin.add(end.widen()));
        let mut score = node_scores;
        if let Some(scores) = guide.jobs {
            score = score.add(V::Real::splat(scores[job]));
        }
        score = weigh::<E, V>(score, guide.waste, children.waste::<E, V>(slot, job));
        if guide.completion != 0.0 {
            score = weigh::<E, V>(score, guide.completion, end);
        }
        if guide.tardiness != 0.0 {
            let late = tardiness::<E, V>(end, instance.due(job), instance.horizon());
            score = score.add(V::Real::splat(guide.tardiness).mul(late));
        }
        let lanes = score.less(V::Real::splat(threshold)) & parents.lanes;
        if lanes != 0 {
            output.take(parents, job, lanes & lanes_lacking(open, job), { score }.items());
            threshold = output.threshold();
        }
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
                for lane in each_lane(lanes) {
                    selection.offer(scores[lane], parents.node(lane), job);
                }
                selection.tighten();
            }
        }
    }
}
