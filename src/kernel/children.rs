//! Scoring a beam level: the lanes are nodes, and four jobs at a time are appended to them all.

use std::ops::Range;

use super::{
    append::weigh,
    backend::Isa,
    beam::{Child, Level},
    lanes::{Aligned, Element, Int, Kernel, Lanes, MAX_LANES, Vector, first_lanes},
};
use crate::model::{Guide, Instance};

const JOBS_AT_ONCE: usize = 4;

/// A level in lane order, with the tables that scoring needs.
#[derive(Clone)]
pub struct Packed<E: Element> {
    instance: Instance,
    times: Vec<E>,
    /// Runs of machines over which the sum of a job's advances fits a narrow lane.
    stretches: Vec<Range<usize>>,
    /// Blocks of `MAX_LANES` nodes. Each has a line for each machine, relative to the node's
    /// completion, a line of zeros, and the bits of the unscheduled jobs, in lines of `E`.
    cells: Aligned,
    completions: Vec<E::Wide>,
    /// The jobs that some node of the current vector lacks, each with the lanes that lack it.
    active: Vec<(usize, u32)>,
}

/// Takes the scores of one job in the `lanes` that start at node `first`.
trait Sink {
    fn take<R: Vector<Item = f64>>(&mut self, first: usize, job: usize, lanes: u32, scores: R);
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
                .map(|&time| E::wrap(time))
                .collect(),
            stretches,
            cells: Aligned::default(),
            completions: Vec::new(),
            active: Vec::with_capacity(instance.jobs() + JOBS_AT_ONCE),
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
        let block_len = packed.block_len();
        let Packed { instance, times, stretches, cells, completions, active } = packed;
        let machines = instance.machines();
        for first in (0..nodes).step_by(V::LANES) {
            let (lines, _) = cells.view::<E>()[first / MAX_LANES * block_len..][..block_len]
                .as_chunks::<MAX_LANES>();
            let (rows, open) = lines.split_at(machines + 1);
            // Rounding to the vector's size tells the optimiser that loads stay within a line.
            let lane = first % MAX_LANES / V::LANES * V::LANES;
            list_active::<E, V>(open, lane, first_lanes::<V>(nodes - first), guide.jobs, active);
            let origin = V::Wide::load(&completions[first..]);
            let mut node_scores = [0.0; MAX_LANES];
            if let Some(scores) = guide.nodes {
                let count = V::LANES.min(nodes - first);
                node_scores[..count].copy_from_slice(&scores[first..][..count]);
            }
            let mut first_stretch = V::zeroed();
            for line in &rows[stretches[0].clone()] {
                first_stretch = first_stretch.sub(V::load(&line[lane..]));
            }
            for group in active.as_chunks::<JOBS_AT_ONCE>().0 {
                let mut ends = [V::load(&rows[0][lane..]); JOBS_AT_ONCE];
                let mut advances = [V::Wide::splat(Int::wrap(0)); JOBS_AT_ONCE];
                for (index, stretch) in stretches.iter().enumerate() {
                    let mut sums = [first_stretch; JOBS_AT_ONCE];
                    if index > 0 {
                        sums[0] = V::zeroed();
                        for line in &rows[stretch.clone()] {
                            sums[0] = sums[0].sub(V::load(&line[lane..]));
                        }
                        sums = [sums[0]; JOBS_AT_ONCE];
                    }
                    let next = &rows[stretch.start + 1..][..stretch.len()];
                    let mut own: [&[E]; JOBS_AT_ONCE] = [&[]; JOBS_AT_ONCE];
                    for slot in 0..JOBS_AT_ONCE {
                        own[slot] =
                            &times[group[slot].0 * machines + stretch.start..][..next.len()];
                    }
                    for (machine, line) in next.iter().enumerate() {
                        let free = V::load(&line[lane..]);
                        for slot in 0..JOBS_AT_ONCE {
                            ends[slot] = ends[slot].add(V::splat(own[slot][machine])).max(free);
                            sums[slot] = sums[slot].add(ends[slot]);
                        }
                    }
                    for slot in 0..JOBS_AT_ONCE {
                        advances[slot] = advances[slot].add(sums[slot].widen());
                    }
                }
                for (slot, &(job, lanes)) in group.iter().enumerate() {
                    let waste =
                        advances[slot].sub(V::Wide::splat(Int::wrap(instance.total_times()[job])));
                    let end = origin.add(ends[slot].widen());
                    let mut score = V::Real::load(&node_scores);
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
                }
            }
        }
    }
}

/// Lists the jobs that some lane lacks and that are not ruled out, padded to whole groups.
#[inline(always)]
fn list_active<E: Element, V: Lanes<E>>(
    open: &[[E; MAX_LANES]],
    lane: usize,
    lanes: u32,
    job_scores: Option<&[f64]>,
    active: &mut Vec<(usize, u32)>,
) {
    active.clear();
    let zero = V::zeroed();
    for (index, line) in open.iter().enumerate() {
        let mut bits = V::load(&line[lane..]);
        if (bits.less(zero) | zero.less(bits)) & lanes == 0 {
            continue;
        }
        for job in (index * Packed::<E>::BITS..(index + 1) * Packed::<E>::BITS).rev() {
            let lacking = bits.less(zero) & lanes;
            bits = bits.add(bits);
            if lacking != 0 && job_scores.is_none_or(|scores| scores[job] != f64::INFINITY) {
                active.push((job, lacking));
            }
        }
    }
    active.resize(active.len().next_multiple_of(JOBS_AT_ONCE), (0, 0));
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

struct Every<'a> {
    scores: &'a mut [f64],
    nodes: usize,
}

impl Sink for Every<'_> {
    #[inline(always)]
    fn take<R: Vector<Item = f64>>(&mut self, first: usize, job: usize, mut lanes: u32, scores: R) {
        let out = &mut self.scores[job * self.nodes + first..];
        if lanes == first_lanes::<R>(R::LANES) {
            return out[..R::LANES].copy_from_slice(scores.items());
        }
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize;
            lanes &= lanes - 1;
            out[lane] = scores.items()[lane];
        }
    }
}

/// Keeps the best `count` children: it gathers those under a threshold, and lowers the threshold
/// whenever it holds twice too many.
#[derive(Clone, Default)]
pub struct Selection {
    count: usize,
    /// Only lower scores can still be among the best.
    threshold: f64,
    /// Score, node and job, packed so that integer order is their order.
    keys: Vec<u128>,
}

/// Maps a float's bits to an integer of the same order, and back.
#[inline(always)]
fn ordered(bits: i64) -> i64 {
    bits ^ ((bits >> 63) as u64 >> 1) as i64
}

impl Selection {
    pub fn begin(&mut self, count: usize) {
        self.count = count;
        self.threshold = if count == 0 { f64::NEG_INFINITY } else { f64::INFINITY };
        self.keys.clear();
    }

    fn child(key: u128) -> Child {
        let score = f64::from_bits(ordered((key >> 64) as i64 ^ i64::MIN) as u64);
        Child { node: (key >> 32) as u32 as usize, job: key as u32 as usize, score }
    }

    #[inline(never)]
    fn cull(&mut self) {
        if self.keys.len() > self.count {
            let (_, &mut worst, _) = self.keys.select_nth_unstable(self.count - 1);
            self.threshold = Self::child(worst).score.next_up();
            self.keys.truncate(self.count);
        }
    }

    pub fn finish(&mut self) -> impl Iterator<Item = Child> {
        self.cull();
        self.keys.sort_unstable();
        self.keys.iter().map(|&key| Self::child(key))
    }
}

impl Sink for Selection {
    #[inline(always)]
    fn take<R: Vector<Item = f64>>(&mut self, first: usize, job: usize, lanes: u32, scores: R) {
        let mut lanes = lanes & scores.less(R::splat(self.threshold));
        if lanes == 0 {
            return;
        }
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize;
            lanes &= lanes - 1;
            // Adding zero makes -0 into +0, so that the two tie.
            let score = (ordered((scores.items()[lane] + 0.0).to_bits() as i64) ^ i64::MIN) as u64;
            self.keys.push(u128::from(score) << 64 | ((first + lane) as u128) << 32 | job as u128);
        }
        if self.keys.len() / 2 >= self.count {
            self.cull();
        }
    }
}
