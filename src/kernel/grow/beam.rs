use std::fmt;

use super::{children::Packed, selection::Selection};
use crate::kernel::{
    simd::{ByWidth, Config, Isa, Width},
    step::relative_width,
};
use crate::model::{Error, Guide, Instance, Objective, Result};

/// A node with one more job.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Child {
    /// The parent.
    pub node: usize,
    /// The appended job.
    pub job: usize,
    /// Its score under the [`Guide`].
    pub score: f64,
}

/// Partial sequences of one length, the nodes, whose children are scored one node to a lane.
///
/// ```
/// use flowblock::kernel::{Beam, Guide};
/// use flowblock::{Objective, benchmark};
///
/// let mut beam = Beam::new(&benchmark::taillard(1)?, Objective::Flowtime)?;
/// let (mut scores, mut children) = (vec![0.0], Vec::new());
/// while beam.depth() < 20 {
///     let guide = Guide::new().nodes(&scores).completion(1.0).waste(2.0);
///     beam.best_children(&guide, 100, &mut children)?;
///     beam.advance(children.iter().map(|child| (child.node, child.job)))?;
///     scores = children.iter().map(|child| child.score).collect();
/// }
/// assert!(beam.costs().iter().any(|&cost| cost < 15500));
/// # Ok::<(), flowblock::Error>(())
/// ```
#[derive(Clone)]
pub struct Beam {
    instance: Instance,
    objective: Objective,
    isa: Isa,
    level: Level,
    spare: Level,
    /// For each depth, each node's parent and last job. Kept past a reset, for their memory.
    links: Vec<Vec<[u32; 2]>>,
    depth: usize,
    packed: by_width!(Packed),
    is_packed: bool,
    selection: Selection,
    scores: Vec<f64>,
}

/// The nodes of one depth.
#[derive(Clone, Default)]
pub struct Level {
    pub costs: Vec<i64>,
    /// A departure for each machine, by node.
    pub rows: Vec<i64>,
    /// A bit for each unscheduled job, by node.
    pub open: Vec<u64>,
}

impl Level {
    fn truncate(&mut self, nodes: usize, machines: usize, words: usize) {
        self.costs.truncate(nodes);
        self.rows.truncate(nodes * machines);
        self.open.truncate(nodes * words);
    }
}

impl Beam {
    /// One empty node, on the fastest backend.
    pub fn new(instance: &Instance, objective: Objective) -> Result<Self> {
        Self::with_config(instance, objective, Config::new())
    }

    /// One empty node, on the backend and width of `config`.
    pub fn with_config(instance: &Instance, objective: Objective, config: Config) -> Result<Self> {
        objective.check(instance)?;
        link_index("job", instance.jobs())?;
        let mut beam = Self {
            instance: instance.clone(),
            objective,
            isa: config.isa()?,
            level: Level::default(),
            spare: Level::default(),
            links: Vec::new(),
            depth: 0,
            packed: by_width!(new config.storage(relative_width(instance)) => Packed::new(instance)),
            is_packed: false,
            selection: Selection::default(),
            scores: Vec::new(),
        };
        beam.reset();
        Ok(beam)
    }

    /// Goes back to one empty node.
    pub fn reset(&mut self) {
        let jobs = self.instance.jobs();
        self.level.truncate(0, 0, 0);
        self.level.costs.push(0);
        self.level.rows.resize(self.instance.machines(), 0);
        self.level
            .open
            .extend((0..jobs).step_by(64).map(|first| u64::MAX >> (64 - (jobs - first).min(64))));
        (self.depth, self.is_packed) = (0, false);
    }

    /// The number of nodes.
    #[inline]
    pub fn nodes(&self) -> usize {
        self.level.costs.len()
    }

    /// The number of jobs in each node.
    #[inline]
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The cost of each node's sequence.
    #[inline]
    pub fn costs(&self) -> &[i64] {
        &self.level.costs
    }

    /// When the last job of `node` leaves each machine.
    #[inline]
    pub fn departures(&self, node: usize) -> Result<&[i64]> {
        self.check_node(node)?;
        Ok(&self.level.rows[node * self.instance.machines()..][..self.instance.machines()])
    }

    /// The jobs of `node`, in order.
    pub fn sequence(&self, mut node: usize) -> Result<Vec<usize>> {
        self.check_node(node)?;
        let mut sequence = vec![0; self.depth];
        for (slot, links) in sequence.iter_mut().zip(&self.links).rev() {
            [node, *slot] = links[node].map(|index| index as usize);
        }
        Ok(sequence)
    }

    /// The score of every child, at `job * nodes + node`. A job that the node holds scores infinity.
    pub fn scores(&mut self, guide: &Guide) -> Result<&[f64]> {
        self.prepare(guide)?;
        let Self { isa, level, scores, .. } = self;
        by_width!(&mut self.packed, packed => packed.score_all(*isa, level, guide, scores));
        Ok(&self.scores[..self.instance.jobs() * self.nodes()])
    }

    /// Replaces `children` by the `count` with the lowest finite scores, lowest first.
    /// Ties go to the lower node, and then to the lower job.
    pub fn best_children(
        &mut self,
        guide: &Guide,
        count: usize,
        children: &mut Vec<Child>,
    ) -> Result<()> {
        self.prepare(guide)?;
        let Self { isa, level, selection, .. } = self;
        selection.begin(count);
        by_width!(&mut self.packed, packed => packed.select(*isa, level, guide, selection));
        children.clear();
        children.extend(selection.finish());
        Ok(())
    }

    fn prepare(&mut self, guide: &Guide) -> Result<()> {
        guide.check(&self.instance, self.nodes())?;
        if !std::mem::replace(&mut self.is_packed, true) {
            by_width!(&mut self.packed, packed => packed.pack(&self.level));
        }
        Ok(())
    }

    /// Goes one job deeper: each `(node, job)` of `children` becomes a node, in that order.
    pub fn advance(&mut self, children: impl IntoIterator<Item = (usize, usize)>) -> Result<()> {
        if self.links.len() == self.depth {
            self.links.push(Vec::new());
        }
        let children = children.into_iter();
        self.spare.truncate(0, 0, 0);
        self.links[self.depth].clear();
        // The links outlive their level, so they get no slack. The hint is only a hint.
        let _ = self.links[self.depth].try_reserve_exact(children.size_hint().0);
        for (node, job) in children {
            self.add_child(node, job)?;
        }
        std::mem::swap(&mut self.level, &mut self.spare);
        (self.depth, self.is_packed) = (self.depth + 1, false);
        Ok(())
    }

    fn add_child(&mut self, node: usize, job: usize) -> Result<()> {
        self.check_node(node)?;
        self.instance.check_job(job)?;
        let Self { instance, level, spare, .. } = self;
        let (machines, words) = (instance.machines(), instance.jobs().div_ceil(64));
        let open = &level.open[node * words..][..words];
        if open[job / 64] >> (job % 64) & 1 == 0 {
            return Err(Error::RepeatedJob { job });
        }
        let child = link_index("node", spare.costs.len())? as usize;
        spare.open.extend_from_slice(open);
        spare.open[child * words + job / 64] ^= 1 << (job % 64);
        spare.rows.extend_from_slice(&level.rows[node * machines..][..machines]);
        let completion = instance.append(&mut spare.rows[child * machines..], job);
        spare.costs.push(self.objective.extend(level.costs[node], completion, instance.due(job)));
        self.links[self.depth].push([node as u32, job as u32]);
        Ok(())
    }

    /// Keeps the nodes whose entry in `keep` is true, in their order.
    pub fn retain(&mut self, keep: &[bool]) -> Result<()> {
        crate::model::check_length("flags", self.nodes(), keep.len())?;
        let (machines, words) = (self.instance.machines(), self.instance.jobs().div_ceil(64));
        let level = &mut self.level;
        let mut kept = 0;
        for node in (0..keep.len()).filter(|&node| keep[node]) {
            level.costs[kept] = level.costs[node];
            level.rows.copy_within(node * machines..(node + 1) * machines, kept * machines);
            level.open.copy_within(node * words..(node + 1) * words, kept * words);
            if let Some(links) = self.links[..self.depth].last_mut() {
                links[kept] = links[node];
            }
            kept += 1;
        }
        level.truncate(kept, machines, words);
        self.is_packed = false;
        Ok(())
    }

    #[inline]
    fn check_node(&self, index: usize) -> Result<()> {
        let limit = self.nodes();
        if index < limit { Ok(()) } else { Err(Error::OutOfRange { what: "node", index, limit }) }
    }
}

fn link_index(what: &'static str, index: usize) -> Result<u32> {
    u32::try_from(index).map_err(|_| Error::OutOfRange { what, index, limit: u32::MAX as usize })
}

impl fmt::Debug for Beam {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Beam")
            .field("nodes", &self.nodes())
            .field("depth", &self.depth)
            .finish_non_exhaustive()
    }
}
