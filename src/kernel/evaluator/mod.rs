mod evaluation;
mod reinsertion;

use std::{fmt, ops::Range};

pub use reinsertion::Lookahead;

use super::{
    neighbourhood::{Answer, Neighbourhoods},
    plan::{self, Evaluation, Method, MovePlan},
    scan::{Collector, Edit, IndexedOrder, Scans, SequenceCheck},
    simd::{Backend, Config, Isa, MAX_LANES, Width},
    wavefront::Wavefront,
};
use crate::model::{Candidate, Error, Instance, Move, Objective, Result, Scan, Tie, check_length};

/// The targets that `first` tries before any others. Each later stretch is twice the one before.
const FIRST_STRETCH: usize = MAX_LANES;

/// A sequence, partial or complete, with the cache that prices every [`Move`] on it.
///
/// ```
/// use flowblock::kernel::{Evaluator, Move, Scan};
/// use flowblock::{Objective, benchmark};
///
/// let mut evaluator = Evaluator::new(&benchmark::taillard(1)?, Objective::Flowtime)?;
/// evaluator.set_sequence(&Vec::from_iter(0..20))?;
/// assert_eq!(evaluator.cost(), 20209);
///
/// let best = evaluator.best(Move::Reinsert(4), Scan::below(20209))?.expect("an improvement");
/// assert_eq!(evaluator.apply(Move::Reinsert(4), best.position)?, best.cost);
/// # Ok::<(), flowblock::Error>(())
/// ```
#[derive(Clone)]
pub struct Evaluator {
    instance: Instance,
    objective: Objective,
    backend: Backend,
    pub(super) isa: Isa,
    pub(super) plan: MovePlan,
    order: IndexedOrder,
    cost: i64,
    scans: Box<dyn Scans>,
    pub(super) neighbourhoods: Option<Neighbourhoods>,
    answers: Vec<Answer>,
    lookahead: Lookahead,
    evaluation: Evaluation,
    /// For [`Self::evaluate`]. It is built when it is first needed.
    spare_wavefront: Option<Box<Wavefront>>,
    costs: Vec<i64>,
    row: Vec<i64>,
    check: SequenceCheck,
    /// How often it has scanned the targets of one move.
    pub(super) single_scans: u64,
}

impl Evaluator {
    /// An evaluator with an empty sequence, on the fastest backend.
    pub fn new(instance: &Instance, objective: Objective) -> Result<Self> {
        Self::with_config(instance, objective, Config::new())
    }

    /// An evaluator with an empty sequence, on the backend and width of `config`.
    pub fn with_config(instance: &Instance, objective: Objective, config: Config) -> Result<Self> {
        objective.check(instance)?;
        let isa = config.isa()?;
        let plan = MovePlan::choose(instance, objective, config)?;
        Ok(Self {
            instance: instance.clone(),
            objective,
            backend: config.backend,
            isa,
            order: IndexedOrder::new(instance.jobs()),
            cost: 0,
            scans: plan.build(instance, objective, config, isa),
            neighbourhoods: plan::neighbourhoods(instance, objective, config, isa, &plan),
            answers: Vec::new(),
            lookahead: Lookahead::default(),
            evaluation: Evaluation::choose(instance, config, &plan),
            spare_wavefront: None,
            plan,
            costs: vec![0; instance.jobs() + 1 + MAX_LANES],
            row: vec![0; instance.stages().len()],
            check: SequenceCheck::new(instance.jobs()),
            single_scans: 0,
        })
    }

    /// The instance.
    #[inline]
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// What the costs measure.
    #[inline]
    pub fn objective(&self) -> Objective {
        self.objective
    }

    /// The backend in use.
    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// The method that prices the insertions of one job. Other moves may take another.
    ///
    /// ```
    /// use flowblock::kernel::{Evaluator, Method, Width};
    /// use flowblock::{Objective, benchmark};
    ///
    /// let evaluator = Evaluator::new(&benchmark::taillard(1)?, Objective::Makespan)?;
    /// assert_eq!((evaluator.method(), evaluator.width()), (Method::Wavefront, Width::I16));
    /// # Ok::<(), flowblock::Error>(())
    /// ```
    pub fn method(&self) -> Method {
        self.plan.method()
    }

    /// The width that [`Self::method`] computes in. On the scalar backend that is always 64 bits.
    pub fn width(&self) -> Width {
        self.plan.width()
    }

    /// The current sequence.
    #[inline]
    pub fn sequence(&self) -> &[usize] {
        self.order.jobs()
    }

    /// The cost of the current sequence.
    #[inline]
    pub fn cost(&self) -> i64 {
        self.cost
    }

    /// Where `job` is, if it is in the current sequence.
    #[inline]
    pub fn position(&self, job: usize) -> Option<usize> {
        self.order.position(job)
    }

    /// When the job at `position` leaves each machine.
    pub fn departures(&mut self, position: usize) -> Result<&[i64]> {
        check_position(position, self.sequence().len())?;
        self.scans.departures(self.order.jobs(), position, &mut self.row);
        for (index, stage) in self.instance.stages().iter().enumerate() {
            if let Some(machine) = stage.machine {
                self.row[machine] = self.row[index];
            }
        }
        Ok(&self.row[..self.instance.machines()])
    }

    /// Replaces the current sequence, and gives its cost.
    pub fn set_sequence(&mut self, sequence: &[usize]) -> Result<i64> {
        self.check.check(sequence)?;
        Ok(self.set_checked_sequence(sequence))
    }

    pub(super) fn set_checked_sequence(&mut self, sequence: &[usize]) -> i64 {
        let edit = self.order.replace(sequence);
        self.update(&edit);
        self.cost()
    }

    /// Makes `change` with the target `to`, and gives the new cost.
    pub fn apply(&mut self, change: Move, to: usize) -> Result<i64> {
        check_position(to, self.targets(change)?)?;
        if change.home() != Some(to) {
            let edit = self.order.apply(change, to);
            self.update(&edit);
        }
        Ok(self.cost())
    }

    /// Takes out the job at `position`, and gives it.
    pub fn remove(&mut self, position: usize) -> Result<usize> {
        check_position(position, self.sequence().len())?;
        let job = self.sequence()[position];
        let edit = self.order.remove(position);
        self.update(&edit);
        Ok(job)
    }

    fn update(&mut self, edit: &Edit) {
        self.cost = self.scans.update(self.order.jobs(), edit);
        if let Some(neighbourhoods) = &mut self.neighbourhoods {
            neighbourhoods.note_change(edit.changed(), self.order.jobs().len());
        }
    }

    /// The number of targets that `change` has.
    #[inline]
    pub fn targets(&self, change: Move) -> Result<usize> {
        if let Move::Insert(job) = change {
            self.instance.check_job(job)?;
            if self.position(job).is_some() {
                return Err(Error::RepeatedJob { job });
            }
        }
        change.targets(self.sequence().len())
    }

    /// What the sequence would cost after `change` with the target `to`.
    pub fn cost_of(&mut self, change: Move, to: usize) -> Result<i64> {
        check_position(to, self.targets(change)?)?;
        Ok(self.scans.cost_of(self.order.jobs(), change, to, i64::MAX))
    }

    /// [`Self::cost_of`] if that is strictly below `cutoff`. It gives up as soon as a bound allows,
    /// so a search that samples moves should draw its threshold first.
    pub fn cost_below(&mut self, change: Move, to: usize, cutoff: i64) -> Result<Option<i64>> {
        check_position(to, self.targets(change)?)?;
        let cost = self.scans.cost_of(self.order.jobs(), change, to, cutoff);
        Ok((cost < cutoff).then_some(cost))
    }

    /// What the sequence would cost after `change`, for every target.
    pub fn costs(&mut self, change: Move) -> Result<&[i64]> {
        let targets = self.targets(change)?;
        Ok(self.fill_costs(change, 0..targets))
    }

    /// What the sequence would cost after `change`, for the targets in `range`.
    pub fn costs_within(&mut self, change: Move, range: Range<usize>) -> Result<&[i64]> {
        let targets = Scan::all().within(range).span(self.targets(change)?)?;
        Ok(self.fill_costs(change, targets))
    }

    #[inline(always)]
    fn fill_costs(&mut self, change: Move, targets: Range<usize>) -> &[i64] {
        self.single_scans += 1;
        let collector = &mut Collector::every_cost(&mut self.costs);
        self.scans.scan(self.order.jobs(), change, targets.clone(), collector);
        &self.costs[targets]
    }

    /// The cheapest target of `change` that `scan` allows, if there is one. The target that
    /// would leave the sequence as it is never counts. The sequence does not change.
    pub fn best(&mut self, change: Move, scan: Scan) -> Result<Option<Candidate>> {
        let targets = scan.span(self.targets(change)?)?;
        self.single_scans += 1;
        let collector = &mut Collector::best_below(scan.cutoff, scan.tie, change.home());
        self.scans.scan(self.order.jobs(), change, targets, collector);
        Ok(collector.best)
    }

    /// The earliest target of `change` that `scan` allows, or with [`Tie::Latest`] the latest. The
    /// target that would leave the sequence as it is never counts. The sequence does not change.
    ///
    /// ```
    /// use flowblock::kernel::{Evaluator, Move, Scan};
    /// use flowblock::{Objective, benchmark};
    ///
    /// let mut evaluator = Evaluator::new(&benchmark::taillard(1)?, Objective::Flowtime)?;
    /// let cost = evaluator.set_sequence(&Vec::from_iter(0..20))?;
    /// let first = evaluator.first(Move::Swap(4), Scan::below(cost))?.expect("a gain");
    /// assert_eq!(evaluator.best(Move::Swap(4), Scan::below(cost).within(0..first.position))?, None);
    /// # Ok::<(), flowblock::Error>(())
    /// ```
    pub fn first(&mut self, change: Move, scan: Scan) -> Result<Option<Candidate>> {
        let (mut left, mut len) = (scan.span(self.targets(change)?)?, FIRST_STRETCH);
        self.single_scans += 1;
        let collector = &mut Collector::first_below(scan.cutoff, scan.tie, change.home());
        while collector.best.is_none() && !left.is_empty() {
            len = len.min(left.len());
            let stretch;
            (stretch, left) = match scan.tie {
                Tie::Earliest => (left.start..left.start + len, left.start + len..left.end),
                Tie::Latest => (left.end - len..left.end, left.start..left.end - len),
            };
            self.scans.scan(self.order.jobs(), change, stretch, collector);
            len *= 2;
        }
        Ok(collector.best)
    }

    /// Writes to `found` what [`Self::best`] gives for each of `changes`, which may be any moves.
    ///
    /// Many insertions, reinsertions or short blocks are priced at once where that is faster than one
    /// by one. It gains most for makespan and long sequences. `docs/kernels.md` says on which lines it does.
    ///
    /// ```
    /// use flowblock::kernel::{Evaluator, Move, Scan};
    /// use flowblock::{Objective, benchmark};
    ///
    /// let mut evaluator = Evaluator::new(&benchmark::taillard(1)?, Objective::Makespan)?;
    /// let cost = evaluator.set_sequence(&Vec::from_iter(0..20))?;
    /// let (changes, mut found) = (Vec::from_iter((0..20).map(Move::Reinsert)), [None; 20]);
    /// evaluator.best_each(&changes, Scan::below(cost), &mut found)?;
    /// assert_eq!(found[4], evaluator.best(Move::Reinsert(4), Scan::below(cost))?);
    /// # Ok::<(), flowblock::Error>(())
    /// ```
    pub fn best_each(
        &mut self,
        changes: &[Move],
        scan: Scan,
        found: &mut [Option<Candidate>],
    ) -> Result<()> {
        check_length("results", changes.len(), found.len())?;
        self.answer_in_lanes(changes, &scan)?;
        for (index, (&change, found)) in changes.iter().zip(found).enumerate() {
            *found = match self.answers[index] {
                Answer::Known(best) => best,
                Answer::NeedsSingleScan => self.best(change, scan.clone())?,
            };
        }
        Ok(())
    }

    /// The part of [`Self::best_each`] that needs no single scans, for a caller who may not use all
    /// the answers.
    pub(crate) fn answer_in_lanes(&mut self, changes: &[Move], scan: &Scan) -> Result<&[Answer]> {
        changes.iter().try_for_each(|&change| scan.span(self.targets(change)?).map(drop))?;
        self.answers.clear();
        self.answers.resize(changes.len(), Answer::NeedsSingleScan);
        if let Some(neighbourhoods) = &mut self.neighbourhoods {
            neighbourhoods.answer(self.order.jobs(), changes, scan, &mut self.answers);
        }
        Ok(&self.answers)
    }

    /// How many answers for reinsertions must be used to pay for [`Self::answer_in_lanes`].
    pub(crate) fn break_even(&self) -> usize {
        self.neighbourhoods.as_ref().map_or(usize::MAX, |it| it.break_even(self.sequence().len()))
    }

    /// The cost of any sequence, partial or complete. The current sequence does not change.
    pub fn evaluate(&mut self, sequence: &[usize]) -> Result<i64> {
        self.check.check(sequence)?;
        Ok(self.evaluate_checked(sequence))
    }

    /// Writes the cost of each of `sequences`, which may differ in length, to `costs`.
    /// The current sequence does not change.
    pub fn evaluate_batch<S: AsRef<[usize]>>(
        &mut self,
        sequences: &[S],
        costs: &mut [i64],
    ) -> Result<()> {
        check_length("costs", sequences.len(), costs.len())?;
        sequences.iter().try_for_each(|sequence| self.check.check(sequence.as_ref()))?;
        for (sequences, costs) in sequences.chunks(MAX_LANES).zip(costs.chunks_mut(MAX_LANES)) {
            let mut group: [&[usize]; MAX_LANES] = [&[]; MAX_LANES];
            group.iter_mut().zip(sequences).for_each(|(slot, sequence)| *slot = sequence.as_ref());
            self.scans.batch(&group[..sequences.len()], costs);
        }
        Ok(())
    }
}

#[inline]
fn check_position(index: usize, limit: usize) -> Result<()> {
    if index < limit { Ok(()) } else { Err(Error::OutOfRange { what: "position", index, limit }) }
}

impl fmt::Debug for Evaluator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Evaluator")
            .field("objective", &self.objective)
            .field("backend", &self.backend())
            .field("method", &self.method())
            .field("sequence", &self.sequence())
            .finish_non_exhaustive()
    }
}
