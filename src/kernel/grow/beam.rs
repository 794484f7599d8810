//! The public [`Beam`] and its checks.

use std::{fmt, mem};

use super::{
    advance::{Advance, AdvanceScratch},
    batch::Output,
    forecast::all_work,
    lazy_list::LazyList,
    level::{Level, Link, RecordLayout, retain},
    parcel::Parcel,
    scoring::{Scorer, Scoring},
    selection::{Child, Selection},
    tables::AppendTables,
};
use crate::{
    kernel::{
        plan::width,
        simd::{Aligned, Config, Enter, Int, Isa},
    },
    model::{Error, Guide, Instance, Objective, Result, check_length},
};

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
    tables: AppendTables,
    layout: RecordLayout,
    /// The record of the empty sequence.
    root: Aligned,
    level: Level,
    spare: Level,
    /// For each depth from 0, each node's parent and last job. Kept past a reset, for their memory.
    links: Vec<Vec<Link>>,
    depth: usize,
    departures: LazyList,
    scorer: Scorer,
    selection: Selection,
    scores: Vec<f64>,
    scratch: AdvanceScratch,
}

impl Beam {
    /// One empty node, on the fastest backend.
    ///
    /// # Errors
    /// If `objective` needs due dates that the instance lacks.
    pub fn new(instance: &Instance, objective: Objective) -> Result<Self> {
        Self::with_config(instance, objective, Config::new())
    }

    /// One empty node, on the backend and width of `config`.
    ///
    /// # Errors
    /// As for [`Self::new`], or if the processor lacks the backend.
    pub fn with_config(instance: &Instance, objective: Objective, config: Config) -> Result<Self> {
        Self::build(instance, objective, config, false)
    }

    /// [`Self::with_config`] for a beam that has [`Self::forecasts`].
    pub(crate) fn forecasting(
        instance: &Instance,
        objective: Objective,
        config: Config,
    ) -> Result<Self> {
        Self::build(instance, objective, config, true)
    }

    fn build(
        instance: &Instance,
        objective: Objective,
        config: Config,
        forecasts: bool,
    ) -> Result<Self> {
        objective.check(instance)?;
        link_index("job", instance.jobs())?;
        let isa = config.isa()?;
        let width = width::for_appending(instance, config);
        let greatest = by_width!(width, E => <E as Int>::MAX);
        let work = if forecasts { all_work(instance, greatest) } else { Vec::new() };
        let (tables, layout) =
            (AppendTables::new(instance, width), RecordLayout::new(instance, width, work.len()));
        let root = by_width!(width, E => layout.root::<E>(instance, &work));
        let scorer = Scorer::new(&tables, &layout);
        let mut beam = Self {
            instance: instance.clone(),
            objective,
            isa,
            tables,
            layout,
            root,
            level: Level::default(),
            spare: Level::default(),
            links: vec![Vec::new()],
            depth: 0,
            departures: LazyList::default(),
            scorer,
            selection: Selection::default(),
            scores: Vec::new(),
            scratch: AdvanceScratch::default(),
        };
        beam.reset();
        Ok(beam)
    }

    /// Goes back to one empty node.
    pub fn reset(&mut self) {
        // Each depth gets the memory that it had before, which is then large enough.
        if self.depth % 2 == 1 {
            mem::swap(&mut self.level, &mut self.spare);
        }
        self.level.reset(&self.root, self.instance.first_row()[self.layout.stages - 1]);
        self.departures.forget();
        self.depth = 0;
    }

    /// The number of nodes.
    #[inline]
    pub fn nodes(&self) -> usize {
        self.level.nodes()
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

    /// When the last job of `node` leaves each machine; before the first, their ready times.
    /// The first call at a depth works these out for every node.
    ///
    /// # Errors
    /// If there is no such node.
    #[inline]
    pub fn departures(&self, node: usize) -> Result<&[i64]> {
        check_node(node, self.nodes())?;
        let machines = self.instance.machines();
        let all = self.departures.get_or_fill(|all| self.list_departures(all));
        Ok(&all[node * machines..][..machines])
    }

    fn list_departures(&self, all: &mut Vec<i64>) {
        let Self { instance, layout, level, .. } = self;
        all.resize(level.nodes() * instance.machines(), 0);
        by_width!(self.layout.width, E => level.departures::<E>(instance, layout, all));
    }

    /// When the mean of the jobs that each node lacks would complete after it, from depth 1 on.
    pub(crate) fn forecasts(&self) -> &[f64] {
        &self.level.forecasts
    }

    /// The jobs of `node`, in order.
    ///
    /// # Errors
    /// If there is no such node.
    pub fn sequence(&self, mut node: usize) -> Result<Vec<usize>> {
        check_node(node, self.nodes())?;
        let mut sequence = vec![0; self.depth];
        for (slot, links) in sequence.iter_mut().zip(&self.links[1..]).rev() {
            [node, *slot] = links[node].map(|index| index as usize);
        }
        Ok(sequence)
    }

    /// The score of every child, at `job * nodes + node`. A job that the node holds scores infinity.
    ///
    /// # Errors
    /// If a list in `guide` has the wrong length, if a number in it is not within ±1e100 (a score may
    /// be infinity), or if it weighs tardiness and there are no due dates.
    pub fn scores(&mut self, guide: &Guide) -> Result<&[f64]> {
        guide.check(&self.instance, self.nodes())?;
        self.scores.clear();
        self.scores.resize(self.instance.jobs() * self.nodes(), f64::INFINITY);
        self.score(guide, false);
        Ok(&self.scores)
    }

    /// Replaces `children` by the `count` with the lowest finite scores, lowest first.
    /// Ties go to the lower node, and then to the lower job.
    ///
    /// # Errors
    /// As for [`Self::scores`].
    pub fn best_children(
        &mut self,
        guide: &Guide,
        count: usize,
        children: &mut Vec<Child>,
    ) -> Result<()> {
        guide.check(&self.instance, self.nodes())?;
        for guesses in [true, false] {
            self.selection.begin(count, guesses);
            self.score(guide, true);
            if self.selection.is_complete() {
                break;
            }
        }
        children.clear();
        children.extend(self.selection.finish());
        Ok(())
    }

    /// Scores every child, into `selection` or else into `scores`.
    fn score(&mut self, guide: &Guide, selects: bool) {
        let Self { tables, layout, level, scorer, selection, scores, .. } = self;
        let (links, nodes) = (&self.links[self.depth], level.nodes());
        let output = if selects { Output::Best(selection) } else { Output::All { scores, nodes } };
        let scoring = Scoring { tables, layout, level, links, guide, scorer, output };
        by_width!(tables.width, E => E::enter(self.isa, scoring));
    }

    /// Goes one job deeper: each `(node, job)` of `children` becomes a node, in that order.
    ///
    /// # Errors
    /// If a node or a job is unknown, a node already holds its job, or there are too many children to
    /// number in 32 bits.
    pub fn advance(&mut self, children: impl IntoIterator<Item = (usize, usize)>) -> Result<()> {
        let children = children.into_iter();
        self.clear_next_links(children.size_hint().0);
        let links = &mut self.links[self.depth + 1];
        let (instance, layout, level) = (&self.instance, &self.layout, &self.level);
        for (node, job) in children {
            check_node(node, level.nodes())?;
            instance.check_job(job)?;
            if !level.is_open(layout, node, job) {
                return Err(Error::RepeatedJob { job });
            }
            link_index("node", links.len())?;
            links.push([node as u32, job as u32]);
        }
        self.follow_links();
        Ok(())
    }

    /// [`Self::advance`] without its checks, for what [`Self::best_children`] has just given.
    pub(crate) fn advance_to_best(&mut self, children: &[Child]) -> Result<()> {
        link_index("node", children.len())?;
        self.clear_next_links(children.len());
        self.links[self.depth + 1]
            .extend(children.iter().map(|it| [it.node as u32, it.job as u32]));
        self.follow_links();
        Ok(())
    }

    fn clear_next_links(&mut self, expected: usize) {
        if self.links.len() == self.depth + 1 {
            self.links.push(Vec::new());
        }
        let links = &mut self.links[self.depth + 1];
        links.clear();
        // The links outlive their level, so they get no slack. A hint may be wrong, so this may fail.
        let _ = links.try_reserve_exact(expected);
    }

    fn follow_links(&mut self) {
        let Self { tables, layout, level: parents, spare: children, scratch, .. } = self;
        let (parent_links, links) = (&self.links[self.depth], &self.links[self.depth + 1]);
        self.depth += 1;
        // An empty level can go deeper than the jobs do.
        let jobs_left = self.instance.jobs().saturating_sub(self.depth);
        Advance { tables, layout, parents, parent_links, links, jobs_left, children, scratch }
            .fill(self.isa, self.objective);
        mem::swap(parents, children);
        self.departures.forget();
    }

    /// Keeps the nodes whose entry in `keep` is true, in their order.
    ///
    /// # Errors
    /// Unless `keep` has an entry for each node.
    pub fn retain(&mut self, keep: &[bool]) -> Result<()> {
        check_length("flags", self.nodes(), keep.len())?;
        self.level.retain(keep);
        retain(&mut self.links[self.depth], keep);
        self.departures.forget();
        Ok(())
    }
}

// Only `auto` uses these.
impl Beam {
    /// The last entry of the row of `node`.
    #[inline]
    pub(crate) fn completion(&self, node: usize) -> i64 {
        self.level.completions[node]
    }

    /// The most by which a stage is free later after `node` than after `other`. It may be negative.
    #[inline]
    pub(crate) fn greatest_delay(&self, node: usize, other: usize) -> i64 {
        by_width!(self.layout.width, E => self.level.greatest_delay::<E>(&self.layout, node, other))
    }

    /// Whether `node` lacks `job`.
    pub(crate) fn lacks(&self, node: usize, job: usize) -> bool {
        self.level.is_open(&self.layout, node, job)
    }

    /// The parent and the last job of what was `node` at `depth`.
    pub(crate) fn link(&self, depth: usize, node: usize) -> [usize; 2] {
        self.links[depth][node].map(|index| index as usize)
    }

    /// Adds a copy of `node` to `parcel`.
    pub(crate) fn pack(&self, node: usize, parcel: &mut Parcel) {
        parcel.push(&self.level, &self.layout, node, self.links[self.depth][node]);
    }

    /// Replaces the nodes by the `chosen` ones of some parcels. Their parents stay in other beams, so
    /// until a reset only [`Self::link`] can spell a sequence.
    pub(crate) fn unpack(&mut self, chosen: &[(&Parcel, usize)]) {
        Parcel::unpack(chosen, &mut self.level, &self.layout, &mut self.links[self.depth]);
        self.departures.forget();
    }
}

#[inline]
fn check_node(index: usize, limit: usize) -> Result<()> {
    if index < limit { Ok(()) } else { Err(Error::OutOfRange { what: "node", index, limit }) }
}

#[inline]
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
