//! The beam of Libralesso, Focke, Secardin and Jost (2022). With α the square root of the share of
//! the jobs that are placed, a child scores
//!
//! ```text
//! bound · (α + (1 − α) · idle weight · Σ idle time / time, over the machines at both ends)
//! ```
//!
//! It only suggests a sequence, so `f32` will do. That rounds alike on all backends.

use super::ends::{
    BACK, ChildBounds, EndTables, FRONT, LANES, MachineEnds, choice_of, greater, job_and_end,
    sequence_of,
};
use crate::{
    kernel::simd::{Config, Enter, Isa, Kernel, Lanes, each_lane},
    model::{Instance, Result},
};

/// The weights of idle time that are worth trying. The best differs a hundredfold between instances.
pub const IDLE_WEIGHTS: [f64; 8] = [0.001, 0.002, 0.004, 0.008, 0.016, 0.032, 0.064, 0.128];

/// A node's parent, and the choice that made it.
type EndLink = [u32; 2];

#[derive(Default)]
struct TwoEndedLevel {
    /// By node and machine.
    machines: Vec<MachineEnds<f32>>,
    /// By node, a bit for each job that it lacks.
    open: Vec<u16>,
}

pub struct TwoEndedBeam {
    isa: Isa,
    tables: EndTables<f32>,
    level: TwoEndedLevel,
    spare: TwoEndedLevel,
    /// For each depth from 1.
    links: Vec<Vec<EndLink>>,
    /// The best children so far: the bits of a score, and a link.
    children: Vec<(u32, EndLink)>,
    /// Those of one node.
    bounds: [Vec<ChildBounds<f32>>; 2],
}

impl TwoEndedBeam {
    pub fn new(instance: &Instance, config: Config) -> Result<Self> {
        let tables = EndTables::new(instance);
        Ok(Self {
            isa: config.isa()?,
            level: TwoEndedLevel::default(),
            spare: TwoEndedLevel::default(),
            links: Vec::new(),
            children: Vec::new(),
            bounds: [FRONT, BACK].map(|_| vec![ChildBounds::default(); tables.all_jobs.len()]),
            tables,
        })
    }

    /// The memory for each unit of width: links, two levels and the children, with room to grow.
    pub fn node_bytes(&self) -> usize {
        9 * self.tables.instance.jobs() + 4 * size_of_val(&self.tables.root[..]) + 64
    }

    /// Goes back to one empty node.
    pub fn reset(&mut self) {
        self.level.machines.clone_from(&self.tables.root);
        self.level.open.clone_from(&self.tables.all_jobs);
        self.links.clear();
    }

    pub fn nodes(&self) -> usize {
        self.level.machines.len() / self.tables.root.len()
    }

    /// Goes one job deeper, to the best `width` of the children whose bound is below `cutoff`.
    pub fn extend(&mut self, width: usize, cutoff: i64, idle_weight: f64) {
        let placed = (self.links.len() + 1) as f32 / self.tables.instance.jobs() as f32;
        let weights = (placed.sqrt(), (1.0 - placed.sqrt()) * idle_weight as f32);
        self.children.clear();
        i32::enter(self.isa, TwoEndedScoring { beam: self, width, cutoff: cutoff as f32, weights });
        keep_best(&mut self.children, width);

        let Self { tables, level, spare, children, .. } = self;
        let (machines, vectors) = (tables.root.len(), tables.all_jobs.len());
        spare.machines.clear();
        spare.open.clear();
        for (child, &(_, [node, choice])) in children.iter().enumerate() {
            let (node, (job, end)) = (node as usize, job_and_end(choice as usize));
            spare.machines.extend_from_slice(&level.machines[node * machines..][..machines]);
            spare.open.extend_from_slice(&level.open[node * vectors..][..vectors]);
            let open = &mut spare.open[child * vectors..];
            tables.place(&mut spare.machines[child * machines..], open, job, end);
        }
        std::mem::swap(level, spare);
        self.links.push(children.iter().map(|&(_, link)| link).collect());
    }

    /// Once every job is placed, the sequence of the best-scored node, if one is left.
    pub fn best_sequence(&self) -> Option<Vec<usize>> {
        let mut node = (0..self.children.len()).min_by_key(|&node| self.children[node])?;
        let mut choices = Vec::new();
        for links in self.links.iter().rev() {
            let [parent, choice] = links[node].map(|index| index as usize);
            choices.push(choice);
            node = parent;
        }
        Some(sequence_of(choices.into_iter().rev()))
    }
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

symbol!(scoring);

impl Kernel<i32> for TwoEndedScoring<'_> {
    type Output = ();
    type Symbol = scoring::OwnSymbol;

    #[inline(always)]
    fn run<V: Lanes<i32>>(self) {
        let TwoEndedBeam { tables, level, children, bounds, .. } = self.beam;
        let nodes = level.machines.chunks(tables.root.len());
        let mut threshold = u32::MAX;
        for (index, (node, open)) in nodes.zip(level.open.chunks(tables.all_jobs.len())).enumerate()
        {
            let end = tables.bound_children(node, open, self.cutoff, bounds);
            let other_end = node.iter().map(|it| it.idle[1 - end] / greater(it.time[1 - end], 1.0));
            let other_shares = other_end.sum();
            for (vector, child) in bounds[end].iter().enumerate().filter(|it| it.1.allowed != 0) {
                let mut shares: [f32; LANES] = [other_shares; LANES];
                tables.pass(
                    node,
                    (vector, end),
                    #[inline(always)]
                    |machine, lane, start, finish| {
                        let idle = start - machine.time[end] + machine.idle[end];
                        shares[lane] += idle / greater(finish, 1.0);
                    },
                );
                let (mut scores, mut lanes) = ([0; LANES], 0u16);
                for lane in 0..LANES {
                    let factor = self.weights.0 + self.weights.1 * shares[lane];
                    scores[lane] = (child.bounds[lane] * factor).to_bits();
                    lanes |= u16::from(scores[lane] < threshold) << lane;
                }
                for lane in each_lane((lanes & child.allowed).into()) {
                    let choice = choice_of(vector * LANES + lane, end);
                    children.push((scores[lane], [index as u32, choice as u32]));
                }
            }
            if children.len() >= 2 * self.width {
                threshold = threshold.min(keep_best(children, self.width));
            }
        }
    }
}
