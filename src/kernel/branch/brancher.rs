//! The public [`Brancher`] and its checks.

use std::{
    fmt,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
};

use super::{
    bound::MachineBounds,
    prefixes::Prefixes,
    problem::{BranchProblem, OpenJobs},
    step::{BranchScratch, BranchStep},
    tails::{BySubset, ByWeight, SetTails, TailTable},
};
use crate::{
    kernel::{
        grow::tables::AppendTables,
        plan::width,
        simd::{Config, Enter, Isa},
    },
    model::{Error, Instance, Objective, Result, sort::order_by},
};

static BRANCHERS_MADE: AtomicU64 = AtomicU64::new(0);

/// The step of a branch and bound over prefixes: it appends, bounds and compares them in lanes.
///
/// A clone, such as one for each thread, shares the tables and takes the same [`Prefixes`].
///
/// ```
/// use flowblock::kernel::{Brancher, Prefixes};
/// use flowblock::{Objective, Result, benchmark};
///
/// /// Depth first. Passing all groups that lead to one set of jobs at once would drop far more.
/// fn search(brancher: &mut Brancher, parent: &Prefixes, best: &mut i64) -> Result<()> {
///     let placed = parent.sequence(0)?;
///     for job in (0..10).filter(|job| !placed.contains(job)) {
///         let child = brancher.branch(&[(parent, job)], *best)?;
///         match child.costs() {
///             [] => {}
///             [cost, ..] if child.depth() == 10 => *best = *cost,
///             _ => search(brancher, &child, best)?,
///         }
///     }
///     Ok(())
/// }
///
/// let instance = benchmark::generate(10, 5, 1..=99, 12345, None)?;
/// let mut brancher = Brancher::new(&instance, Objective::Flowtime)?;
/// brancher.strengthen(1 << 20);
/// let (root, mut best) = (brancher.root(), i64::MAX);
/// search(&mut brancher, &root, &mut best)?;
/// assert!(root.bounds()[0] <= best && best < root.bounds()[0] * 6 / 5);
/// # Ok::<(), flowblock::Error>(())
/// ```
#[derive(Clone)]
pub struct Brancher {
    id: u64,
    isa: Isa,
    problem: Arc<BranchProblem>,
    tables: Arc<AppendTables>,
    tail_table: Arc<TailTable>,
    machine_bounds: MachineBounds,
    open: OpenJobs,
    /// Those of the open jobs, and a spare.
    tails: [SetTails; 2],
    /// For tardiness, the row of one of the children.
    usual_row: Vec<i64>,
    scratch: BranchScratch,
}

impl Brancher {
    /// One for the fastest backend.
    ///
    /// # Errors
    /// If `objective` needs due dates that the instance lacks.
    pub fn new(instance: &Instance, objective: Objective) -> Result<Self> {
        Self::with_config(instance, objective, Config::new())
    }

    /// One for the backend and width of `config`.
    ///
    /// # Errors
    /// As for [`Self::new`], or if the processor lacks the backend.
    pub fn with_config(instance: &Instance, objective: Objective, config: Config) -> Result<Self> {
        let brancher = Self::build(instance, objective, config, &mut || true)?;
        Ok(brancher.expect("nothing interrupts it"))
    }

    /// [`Self::with_config`], if `may_go_on` lets it sort the jobs for each machine.
    pub(crate) fn build(
        instance: &Instance,
        objective: Objective,
        config: Config,
        may_go_on: &mut dyn FnMut() -> bool,
    ) -> Result<Option<Self>> {
        objective.check(instance)?;
        let (jobs, limit) = (instance.jobs(), u32::MAX as usize);
        if jobs > limit {
            return Err(Error::OutOfRange { what: "job", index: jobs - 1, limit });
        }
        if !may_go_on() {
            return Ok(None);
        }
        let (isa, problem) = (config.isa()?, BranchProblem::new(instance, objective));
        let width = width::for_branching(instance, objective, config);
        let Some(machine_bounds) = MachineBounds::new(&problem, may_go_on) else { return Ok(None) };
        Ok(Some(Self {
            id: BRANCHERS_MADE.fetch_add(1, Ordering::Relaxed),
            isa,
            tables: Arc::new(AppendTables::new(instance, width)),
            tail_table: Arc::new(TailTable::None),
            machine_bounds,
            problem: Arc::new(problem),
            open: OpenJobs::default(),
            tails: Default::default(),
            usual_row: Vec::new(),
            scratch: BranchScratch::default(),
        }))
    }

    /// Builds the table for the strongest bounds that fit `bytes`, and says whether there was one.
    ///
    /// The best has about 4 bytes for each machine and subset of the jobs: 84 MB at 20×20. The next
    /// best is small, and takes up to a few tenths of a second.
    pub fn strengthen(&mut self, bytes: usize) -> bool {
        self.strengthen_while(bytes, &mut || true)
    }

    /// The same, but it settles for a weaker table or none once `may_go_on` says no.
    #[doc(hidden)]
    pub fn strengthen_while(&mut self, bytes: usize, may_go_on: &mut dyn FnMut() -> bool) -> bool {
        self.tabulate_subsets(bytes, may_go_on)
            || may_go_on() && self.tabulate_weights(bytes, may_go_on)
    }

    /// The best table, if it fits `bytes` and `may_go_on` lets it finish.
    pub(crate) fn tabulate_subsets(
        &mut self,
        bytes: usize,
        may_go_on: &mut dyn FnMut() -> bool,
    ) -> bool {
        let fits = self.bytes_for_subsets().is_some_and(|needed| needed <= bytes);
        let table = fits.then(|| BySubset::new(&self.problem, self.isa, may_go_on)).flatten();
        table.map(|table| self.tail_table = Arc::new(TailTable::BySubset(table))).is_some()
    }

    /// The next best, which gets better for as long as `may_go_on`.
    pub(crate) fn tabulate_weights(
        &mut self,
        bytes: usize,
        may_go_on: &mut dyn FnMut() -> bool,
    ) -> bool {
        let fits = ByWeight::bytes(&self.problem).is_some_and(|needed| needed <= bytes);
        let table = fits.then(|| ByWeight::new(&self.problem, may_go_on)).flatten();
        table.map(|table| self.tail_table = Arc::new(TailTable::ByWeight(table))).is_some()
    }

    /// The empty prefix, whose bound holds for every sequence.
    pub fn root(&mut self) -> Prefixes {
        self.open.is_open = vec![true; self.problem.jobs()];
        self.problem.instance.first_row().clone_into(&mut self.usual_row);
        self.step(None, i64::MAX)
    }

    /// Appends to each group of `parents` its job, which must leave all with the same set of jobs.
    ///
    /// It gives the children whose bound is below `cutoff`, less some that another dominates. So if a
    /// complete sequence below `cutoff` begins with a child, one as cheap begins with a child given.
    ///
    /// # Errors
    /// If there is no group, if a group is empty or from another brancher, if its job is unknown or
    /// already in it, or if the groups would not hold the same jobs.
    pub fn branch(&mut self, parents: &[(&Prefixes, usize)], cutoff: i64) -> Result<Prefixes> {
        self.find_open_jobs(parents)?;
        let (instance, (group, job)) = (&self.problem.instance, parents[0]);
        if self.problem.objective.unweighted() == Objective::Tardiness {
            self.usual_row.clear();
            self.usual_row.extend((0..self.problem.stages()).map(|stage| group.free(stage, 0)));
            let before = group.jobs(0).last().map(|&last| last as usize);
            instance.append_after(&mut self.usual_row, before, job);
        }
        if instance.setup_table().is_none() {
            return Ok(self.step(Some(parents), cutoff));
        }
        let by_family = order_by(parents.len(), |group| instance.family(parents[group].1) as i64);
        let parents = Vec::from_iter(by_family.into_iter().map(|group| parents[group]));
        Ok(self.step(Some(&parents), cutoff))
    }

    fn find_open_jobs(&mut self, parents: &[(&Prefixes, usize)]) -> Result<()> {
        let refusal = |reason: &str| Err(Error::invalid("parents", reason));
        let total = parents.iter().fold(0, |total: usize, it| total.saturating_add(it.0.len()));
        if parents.is_empty() || total > u32::MAX as usize {
            return refusal("expected from 1 to 4294967295 prefixes");
        }
        let is_open = &mut self.open.is_open;
        for (index, &(group, job)) in parents.iter().enumerate() {
            self.problem.instance.check_job(job)?;
            if group.maker() != self.id {
                return refusal("a group was made by another brancher");
            }
            if group.is_empty() {
                return refusal("a group is empty");
            }
            if group.hold(job) {
                return Err(Error::RepeatedJob { job });
            }
            let mut jobs = group.jobs(0).iter().map(|&it| it as usize).chain([job]);
            let (first, first_job) = parents[0];
            if index == 0 {
                is_open.clear();
                is_open.resize(self.problem.jobs(), true);
                jobs.for_each(|job| is_open[job] = false);
            } else if group.depth() != first.depth()
                || group.first_jobs_with(job) != first.first_jobs_with(first_job)
                || is_open.len() > u64::BITS as usize && jobs.any(|job| is_open[job])
            {
                return refusal("with their jobs, the groups do not all hold the same set");
            }
        }
        Ok(())
    }

    fn step(&mut self, parents: Option<&[(&Prefixes, usize)]>, cutoff: i64) -> Prefixes {
        let Self { id, isa, problem, tables, tail_table, open, tails, scratch, .. } = self;
        open.update(problem);
        tail_table.look_up(problem, open, &self.usual_row, tails);
        let machine_bounds = Some(&mut self.machine_bounds).filter(|_| {
            !open.list.is_empty() && (parents.is_none() || !tails_suffice(problem, tail_table))
        });
        let (tails, maker) = (&tails[0], *id);
        let step = BranchStep {
            problem,
            tables,
            open,
            tails,
            machine_bounds,
            parents,
            cutoff,
            maker,
            scratch,
        };
        by_width!(tables.width, E => E::enter(*isa, step))
    }
}

// Only `exact` and `auto` use these.
impl Brancher {
    /// The size of the table by subset, if there can be one.
    pub(crate) fn bytes_for_subsets(&self) -> Option<usize> {
        BySubset::bytes(&self.problem)
    }

    /// The steps of the recurrence that the table by weight takes.
    pub(crate) fn steps_for_weights(&self) -> usize {
        ByWeight::steps(&self.problem)
    }
}

/// Whether the other bounds too seldom beat the tails to pay for their time, which is up to a third
/// of a proof's. Only they know release dates.
fn tails_suffice(problem: &BranchProblem, table: &TailTable) -> bool {
    matches!(table, TailTable::BySubset(_)) && problem.instance.release_dates().is_none()
}

impl fmt::Debug for Brancher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Brancher")
            .field("objective", &self.problem.objective)
            .finish_non_exhaustive()
    }
}
