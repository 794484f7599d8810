//! A beam that grows both ends of the sequence, for the makespan with unlimited buffers. The method is
//! that of Libralesso, Focke, Secardin and Jost (2022).
//!
//! No sequence through a node ends before its *bound*: the greatest, over the machines, of the front,
//! the work that is left and the back. A node grows at the end where fewer children stay under the cutoff.
//! With α the share of the jobs that are placed, a child scores
//!
//! ```text
//! bound · (α + (1 − α) · idle weight · Σ idle time / time, over the machines at both ends)
//! ```
//!
//! It only suggests a sequence, so `f32` will do. The lanes are jobs, as arrays that the compiler turns
//! into each backend's vectors. They round alike on all.

use super::simd::{Config, Enter, Isa, Kernel, Lanes, each_lane};
use crate::model::{Instance, LineKind, Objective, Result};

const LANES: usize = 16;
type Floats = [f32; LANES];
/// A node's parent, and its last job times two plus the end that it went to.
type EndLink = [u32; 2];

const FRONT: usize = 0;
const BACK: usize = 1;

/// One machine of a node.
#[derive(Clone, Copy, Default)]
struct MachineEnds {
    /// For each end: the time that its jobs take up to this machine, and how much of that it is idle.
    time: [f32; 2],
    idle: [f32; 2],
    work_left: f32,
}

#[derive(Default)]
struct TwoEndedLevel {
    /// By node and machine.
    machines: Vec<MachineEnds>,
    /// By node, a bit for each job that it lacks.
    open: Vec<u16>,
}

pub struct TwoEndedBeam {
    isa: Isa,
    instance: Instance,
    /// By vector of jobs and machine.
    times: Vec<Floats>,
    level: TwoEndedLevel,
    spare: TwoEndedLevel,
    /// For each depth from 1.
    links: Vec<Vec<EndLink>>,
    /// The best children so far: the bits of a score, and a link.
    children: Vec<(u32, EndLink)>,
    /// For one node, by end and vector of jobs: its children's bounds, and those under the cutoff.
    bounds: [Vec<(Floats, u16)>; 2],
}

impl TwoEndedBeam {
    /// Whether the problem is the classic one.
    pub fn suits(instance: &Instance, objective: Objective) -> bool {
        objective == Objective::Makespan
            && instance.kind() == LineKind::Unlimited
            && instance.is_plain()
    }

    pub fn new(instance: &Instance, config: Config) -> Result<Self> {
        let vectors = instance.jobs().div_ceil(LANES);
        let mut times = vec![[0.0; LANES]; vectors * instance.machines()];
        for job in 0..instance.jobs() {
            for (machine, &time) in instance.row(job).iter().enumerate() {
                times[job / LANES * instance.machines() + machine][job % LANES] = time as f32;
            }
        }
        Ok(Self {
            isa: config.isa()?,
            instance: instance.clone(),
            times,
            level: TwoEndedLevel::default(),
            spare: TwoEndedLevel::default(),
            links: Vec::new(),
            children: Vec::new(),
            bounds: [FRONT, BACK].map(|_| vec![([0.0; LANES], 0); vectors]),
        })
    }

    /// The memory for each unit of width: links, two levels and the children, with room to grow.
    pub fn node_bytes(&self) -> usize {
        9 * self.instance.jobs() + 4 * size_of::<MachineEnds>() * self.instance.machines() + 64
    }

    /// Goes back to one empty node.
    pub fn reset(&mut self) {
        let (instance, TwoEndedLevel { machines, open }) = (&self.instance, &mut self.level);
        let work = |machine| instance.column(machine).iter().sum::<i64>() as f32;
        let empty = |machine| MachineEnds { work_left: work(machine), ..MachineEnds::default() };
        *machines = (0..instance.machines()).map(empty).collect();
        *open = vec![0; self.bounds[FRONT].len()];
        (0..instance.jobs()).for_each(|job| open[job / LANES] |= 1 << (job % LANES));
        self.links.clear();
    }

    pub fn nodes(&self) -> usize {
        self.level.machines.len() / self.instance.machines()
    }

    /// Goes one job deeper, to the best `width` of the children whose bound is below `cutoff`.
    pub fn extend(&mut self, width: usize, cutoff: i64, idle_weight: f64) {
        let placed = (self.links.len() + 1) as f32 / self.instance.jobs() as f32;
        let weights = (placed, (1.0 - placed) * idle_weight as f32);
        self.children.clear();
        i32::enter(self.isa, TwoEndedScoring { beam: self, width, cutoff: cutoff as f32, weights });
        keep_best(&mut self.children, width);

        let Self { instance, level, spare, children, bounds, .. } = self;
        let (machines, vectors) = (instance.machines(), bounds[FRONT].len());
        spare.machines.clear();
        spare.open.clear();
        for (child, &(_, [node, choice])) in children.iter().enumerate() {
            let (node, job, end) = (node as usize, choice as usize / 2, choice as usize % 2);
            spare.machines.extend_from_slice(&level.machines[node * machines..][..machines]);
            spare.open.extend_from_slice(&level.open[node * vectors..][..vectors]);
            spare.open[child * vectors + job / LANES] ^= 1 << (job % LANES);
            let mut time = 0.0;
            for index in from_end(end, machines) {
                let (machine, work) = (
                    &mut spare.machines[child * machines + index],
                    instance.row(job)[index] as f32,
                );
                let start = greater(time, machine.time[end]);
                time = start + work;
                machine.idle[end] += start - machine.time[end];
                (machine.time[end], machine.work_left) = (time, machine.work_left - work);
            }
        }
        std::mem::swap(level, spare);
        self.links.push(children.iter().map(|&(_, link)| link).collect());
    }

    /// Once every job is placed, the sequence of the best-scored node, if one is left.
    pub fn best_sequence(&self) -> Option<Vec<usize>> {
        let mut node = (0..self.children.len()).min_by_key(|&node| self.children[node])?;
        let mut ends = [Vec::new(), Vec::new()];
        for links in self.links.iter().rev() {
            let [parent, choice] = links[node].map(|index| index as usize);
            ends[choice % 2].push(choice / 2);
            node = parent;
        }
        ends[FRONT].reverse();
        Some(ends.concat())
    }
}

/// The machines in the order in which a job at `end` meets them.
#[inline(always)]
fn from_end(end: usize, machines: usize) -> impl Iterator<Item = usize> {
    (0..machines).map(move |index| if end == FRONT { index } else { machines - 1 - index })
}

/// `max` without its care for NaN, which keeps it from being one instruction.
#[inline(always)]
fn greater(one: f32, other: f32) -> f32 {
    if one > other { one } else { other }
}

/// Keeps the best `width`, and gives the bits of a score that no other needs to reach.
#[inline(never)]
fn keep_best(children: &mut Vec<(u32, EndLink)>, width: usize) -> u32 {
    if children.len() <= width {
        return u32::MAX;
    }
    let (_, &mut (first_dropped, _), _) = children.select_nth_unstable(width);
    children.truncate(width);
    first_dropped
}

struct TwoEndedScoring<'a> {
    beam: &'a mut TwoEndedBeam,
    width: usize,
    cutoff: f32,
    /// Those of the bound alone, and of the bound times the idle shares.
    weights: (f32, f32),
}

impl Kernel<i32> for TwoEndedScoring<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<i32>>(self) {
        let TwoEndedBeam { instance, times, level, links, children, bounds, .. } = self.beam;
        let (machines, vectors) = (instance.machines(), bounds[FRONT].len());
        let mut threshold = u32::MAX;
        for (node, (state, open)) in
            level.machines.chunks(machines).zip(level.open.chunks(vectors)).enumerate()
        {
            let mut merits = [(0, 0.0); 2];
            for end in [FRONT, BACK] {
                merits[end] =
                    bound_children(state, open, times, end, self.cutoff, &mut bounds[end]);
            }
            // An empty end has no idle time to be blamed for, so each gets a job first.
            let end = if links.len() < 2 {
                links.len()
            } else {
                usize::from(merits[BACK] < merits[FRONT])
            };
            let other_end =
                state.iter().map(|it| it.idle[1 - end] / greater(it.time[1 - end], 1.0));
            let other_shares = other_end.sum();
            for (vector, &(bounds, allowed)) in
                bounds[end].iter().enumerate().filter(|it| it.1.1 != 0)
            {
                let shares =
                    idle_shares(state, &times[vector * machines..][..machines], end, other_shares);
                let (mut scores, mut lanes) = ([0; LANES], 0u16);
                for lane in 0..LANES {
                    scores[lane] =
                        (bounds[lane] * (self.weights.0 + self.weights.1 * shares[lane])).to_bits();
                    lanes |= u16::from(scores[lane] < threshold) << lane;
                }
                for lane in each_lane((lanes & allowed).into()) {
                    let choice = 2 * (vector * LANES + lane) + end;
                    children.push((scores[lane], [node as u32, choice as u32]));
                }
            }
            if children.len() >= 2 * self.width {
                threshold = threshold.min(keep_best(children, self.width));
            }
        }
    }
}

/// Fills `bounds` for the children at `end`. Gives how many are under `cutoff`, and less the sum of theirs.
#[inline(always)]
fn bound_children(
    state: &[MachineEnds],
    open: &[u16],
    times: &[Floats],
    end: usize,
    cutoff: f32,
    bounds: &mut [(Floats, u16)],
) -> (u32, f32) {
    let (mut count, mut sums) = (0, [0.0; LANES]);
    for ((times, &open), (result, allowed)) in times.chunks(state.len()).zip(open).zip(bounds) {
        *allowed = 0;
        if open == 0 {
            continue;
        }
        let (mut time, mut bound) = ([0.0; LANES], [0.0; LANES]);
        for index in from_end(end, state.len()) {
            let (machine, work) = (state[index], times[index]);
            for lane in 0..LANES {
                let start = greater(time[lane], machine.time[end]);
                bound[lane] =
                    greater(bound[lane], start + (machine.work_left + machine.time[1 - end]));
                time[lane] = start + work[lane];
            }
        }
        let mut lanes = 0;
        for lane in 0..LANES {
            let counts = (bound[lane] < cutoff) & (open & (1 << lane) != 0);
            sums[lane] += if counts { bound[lane] } else { 0.0 };
            lanes |= u16::from(counts) << lane;
        }
        (*result, *allowed, count) = (bound, lanes, count + lanes.count_ones());
    }
    (count, -sums.iter().sum::<f32>())
}

/// For each job at `end`: `other_shares`, plus each machine's share of idle time at that end.
#[inline(always)]
fn idle_shares(state: &[MachineEnds], times: &[Floats], end: usize, other_shares: f32) -> Floats {
    let (mut time, mut shares) = ([0.0; LANES], [other_shares; LANES]);
    for index in from_end(end, state.len()) {
        let (machine, work) = (state[index], times[index]);
        for lane in 0..LANES {
            let start = greater(time[lane], machine.time[end]);
            time[lane] = start + work[lane];
            shares[lane] +=
                (start - machine.time[end] + machine.idle[end]) / greater(time[lane], 1.0);
        }
    }
    shares
}
