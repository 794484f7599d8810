//! Scoring a beam level: the lanes are nodes, and four jobs at a time are appended to them all.

use std::ops::Range;

use super::{
    append::weigh,
    beam::Level,
    selection::{Every, Selection, Sink},
};
use crate::kernel::simd::{
    Aligned, Element, Int, Isa, Kernel, Lanes, MAX_LANES, Vector, first_lanes,
};
use crate::model::{Guide, Instance};

const JOBS_AT_ONCE: usize = 4;

/// A level in lane order, with the tables that scoring needs.
#[derive(Clone)]
pub struct Packed<E: Element> {
    instance: Instance,
    /// Each time twice over, since a broadcast of 32 bits is a plain load and one of 16 is not.
    times: Vec<E::Wide>,
    /// Runs of machines over which the sum of a job's advances fits a narrow lane.
    stretches: Vec<Range<usize>>,
    /// Blocks of `MAX_LANES` nodes. Each has a line for each machine, relative to the node's
    /// completion, a line of zeros, and the bits of the unscheduled jobs, in lines of `E`.
    cells: Aligned,
    completions: Vec<E::Wide>,
    /// The jobs that some node of the current vector lacks, each with the lanes that lack it.
    active: Vec<(usize, u32)>,
}

impl<E: Element> Packed<E> {
    const BITS: usize = 8 * size_of::<E>();

    pub fn new(instance: &Instance) -> Self {
        let mut stretches = Vec::new();
        let (mut start, mut sum) = (0, 0);
        for machine in 0..instance.machines() {
            // A job leaves machine i at most (i + 1) longest times after the one before it.
            let advance = (machine as i128 + 1) * i128::from(instance.longest_time());
            if sum + advance > i128::from(E::MAX) && machine > start {
                stretches.push(start..machine);
                (start, sum) = (machine, 0);
            }
            sum += advance;
        }
        stretches.push(start..instance.machines());
        Self {
            instance: instance.clone(),
            times: (0..instance.jobs())
                .flat_map(|job| instance.row(job))
                .map(|&time| Int::wrap(time | time.unbounded_shl(Self::BITS as u32)))
                .collect(),
            stretches,
            cells: Aligned::default(),
            completions: Vec::new(),
            active: vec![(0, 0); instance.jobs() + JOBS_AT_ONCE],
        }
    }

    fn block_len(&self) -> usize {
        (self.instance.machines() + 1 + self.instance.jobs().div_ceil(Self::BITS)) * MAX_LANES
    }

    pub fn pack(&mut self, level: &Level) {
        let (machines, words) = (self.instance.machines(), self.instance.jobs().div_ceil(64));
        let (nodes, block_len) = (level.costs.len(), self.block_len());
        self.cells.grow_to::<E>(nodes.div_ceil(MAX_LANES) * block_len);
        self.completions.resize(nodes.next_multiple_of(MAX_LANES), Int::wrap(0));
        let cells = self.cells.view_mut::<E>();
        for (node, (row, open)) in
            level.rows.chunks_exact(machines).zip(level.open.chunks_exact(words)).enumerate()
        {
            let (lines, _) =
                cells[node / MAX_LANES * block_len..][..block_len].as_chunks_mut::<MAX_LANES>();
            let (lane, end) = (node % MAX_LANES, row[machines - 1]);
            self.completions[node] = Int::wrap(end);
            lines.iter_mut().zip(row).for_each(|(line, &time)| line[lane] = E::wrap(time - end));
            for (index, line) in lines[machines + 1..].iter_mut().enumerate() {
                let bit = index * Self::BITS;
                line[lane] = E::wrap((open[bit / 64] >> (bit % 64)) as i64);
            }
        }
    }

    pub fn score_all(&mut self, isa: Isa, level: &Level, guide: &Guide, scores: &mut Vec<f64>) {
        let nodes = level.costs.len();
        scores.clear();
        scores.resize(self.instance.jobs() * nodes, f64::INFINITY);
        E::enter(isa, Scoring { packed: self, nodes, guide, sink: &mut Every { scores, nodes } });
    }

    pub fn select(&mut self, isa: Isa, level: &Level, guide: &Guide, selection: &mut Selection) {
        E::enter(isa, Scoring { packed: self, nodes: level.costs.len(), guide, sink: selection });
    }
}

struct Scoring<'a, E: Element, S> {
    packed: &'a mut Packed<E>,
    nodes: usize,
    guide: &'a Guide<'a>,
    sink: &'a mut S,
}

impl<E: Element, S: Sink> Kernel<E> for Scoring<'_, E, S> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<E>>(self) {
        let Self { packed, nodes, guide, sink } = self;
        let (guide, block_len) = (*guide, packed.block_len());
        let Packed { instance, times, stretches, cells, completions, active } = packed;
        let (machines, totals) = (instance.machines(), instance.total_times());
        for first in (0..nodes).step_by(V::LANES) {
            let (lines, _) = cells.view::<E>()[first / MAX_LANES * block_len..][..block_len]
                .as_chunks::<MAX_LANES>();
            let (rows, open) = lines.split_at(machines + 1);
            // Rounding to the vector's size tells the optimiser that loads stay within a line.
            let lane = first % MAX_LANES / V::LANES * V::LANES;
            let groups = list_active::<E, V>(
                open,
                lane,
                first_lanes::<V>(nodes - first),
                guide.jobs,
                active,
            );
            let origin = V::Wide::load(&completions[first..]);
            let node_scores = match guide.nodes {
                Some(scores) if first + V::LANES <= nodes => V::Real::load(&scores[first..]),
                scores => {
                    let (mut padded, scores) =
                        ([0.0; MAX_LANES], scores.map_or(&[][..], |scores| &scores[first..]));
                    padded[..scores.len()].copy_from_slice(scores);
                    V::Real::load(&padded)
                }
            };
            let nodes = Nodes { rows, lane, times };
            let first_sum = nodes.negated_sum::<V>(&stretches[0]);
            for group in groups {
                let mut ends = [V::load(&rows[0][lane..]); JOBS_AT_ONCE];
                let sums = nodes.append(group, &stretches[0], first_sum, &mut ends);
                let mut advances =
                    [sums[0].widen(), sums[1].widen(), sums[2].widen(), sums[3].widen()];
                for stretch in &stretches[1..] {
                    let sums = nodes.append(group, stretch, nodes.negated_sum(stretch), &mut ends);
                    each_step!(slot in 0, JOBS_AT_ONCE => { advances[slot] = advances[slot].add(sums[slot].widen()) });
                }
                each_step!(slot in 0, JOBS_AT_ONCE => {
                    let (job, lanes) = group[slot];
                    let waste = advances[slot].sub(V::Wide::splat(Int::wrap(totals[job])));
                    let end = origin.add(ends[slot].widen());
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
                    sink.take(first, job, lanes, score);
                });
            }
        }
    }
}

/// One vector of nodes.
struct Nodes<'a, E: Element> {
    rows: &'a [[E; MAX_LANES]],
    lane: usize,
    times: &'a [E::Wide],
}

impl<E: Element> Nodes<'_, E> {
    #[inline(always)]
    fn negated_sum<V: Lanes<E>>(&self, stretch: &Range<usize>) -> V {
        let mut sum = V::zeroed();
        for line in &self.rows[stretch.clone()] {
            sum = sum.sub(V::load(&line[self.lane..]));
        }
        sum
    }

    /// Takes each job of `group` over a `stretch` of machines, from and to the times `ends`.
    /// Gives `sum` plus its departures.
    #[inline(always)]
    fn append<V: Lanes<E>>(
        &self,
        group: &[(usize, u32); JOBS_AT_ONCE],
        stretch: &Range<usize>,
        sum: V,
        ends: &mut [V; JOBS_AT_ONCE],
    ) -> [V; JOBS_AT_ONCE] {
        let (machines, next) = (self.rows.len() - 1, &self.rows[stretch.start + 1..=stretch.end]);
        let (mut own, mut sums): ([&[E::Wide]; JOBS_AT_ONCE], _) =
            ([&[]; JOBS_AT_ONCE], [sum; JOBS_AT_ONCE]);
        each_step!(slot in 0, JOBS_AT_ONCE => { own[slot] = &self.times[group[slot].0 * machines + stretch.start..][..next.len()] });
        for machine in 0..next.len() {
            let free = V::load(&next[machine][self.lane..]);
            each_step!(slot in 0, JOBS_AT_ONCE => {
                let time = V::load(bytemuck::cast_slice(V::Wide::splat(own[slot][machine]).items()));
                ends[slot] = ends[slot].add(time).max(free);
                sums[slot] = sums[slot].add(ends[slot]);
            });
        }
        sums
    }
}

/// Lists the jobs that some lane lacks and that are not ruled out, padded to whole groups.
#[inline(always)]
fn list_active<'a, E: Element, V: Lanes<E>>(
    open: &[[E; MAX_LANES]],
    lane: usize,
    lanes: u32,
    job_scores: Option<&[f64]>,
    active: &'a mut [(usize, u32)],
) -> &'a [[(usize, u32); JOBS_AT_ONCE]] {
    let (zero, mut len) = (V::zeroed(), 0);
    for (index, line) in open.iter().enumerate() {
        let mut bits = V::load(&line[lane..]);
        if (bits.less(zero) | zero.less(bits)) & lanes == 0 {
            continue;
        }
        for job in (index * Packed::<E>::BITS..(index + 1) * Packed::<E>::BITS).rev() {
            let lacking = bits.less(zero) & lanes;
            bits = bits.add(bits);
            // Writing first and counting after leaves no branch to mispredict.
            active[len] = (job, lacking);
            let is_ruled_out =
                job_scores.and_then(|scores| scores.get(job)) == Some(&f64::INFINITY);
            len += usize::from((lacking != 0) & !is_ruled_out);
        }
    }
    active[len..len + JOBS_AT_ONCE].fill((0, 0));
    active[..len.next_multiple_of(JOBS_AT_ONCE)].as_chunks().0
}

#[inline(always)]
fn tardiness<E: Element, V: Lanes<E>>(end: V::Wide, due: i64, horizon: i64) -> V::Real {
    if due >= horizon - E::Wide::MAX {
        let late = end.sub(V::Wide::splat(Int::wrap(due.min(horizon))));
        return V::real(late.max(V::Wide::splat(Int::wrap(0))));
    }
    // So long overdue that the wide lanes cannot hold the tardiness.
    let mut late = [0.0; MAX_LANES];
    late.iter_mut()
        .zip(end.items())
        .for_each(|(late, end)| *late = end.get().wrapping_sub(due) as f64);
    V::Real::load(&late)
}
