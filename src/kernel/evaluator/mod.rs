//! The evaluator, which checks each call and hands it to the method that the plan chose.

mod evaluation;
mod pricing;
mod reinsertion;

use std::fmt;

pub use reinsertion::Lookahead;

use super::{
    neighbourhood::Neighbourhoods,
    plan::{self, Evaluation, Method, MovePlan},
    scan::{Answer, Edit, IndexedOrder, Scans, SequenceCheck},
    simd::{Backend, Config, Isa, MAX_LANES, Width},
    wavefront::Wavefront,
};
use crate::model::{Error, Instance, Move, Objective, Result};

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
    /// See [`MovePlan::tiles_each_way`], for a short sequence.
    tiles_each_way: usize,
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
    ///
    /// # Errors
    /// If `objective` needs due dates that the instance lacks.
    pub fn new(instance: &Instance, objective: Objective) -> Result<Self> {
        Self::with_config(instance, objective, Config::new())
    }

    /// An evaluator with an empty sequence, on the backend and width of `config`.
    ///
    /// # Errors
    /// As for [`Self::new`], or if the processor lacks the backend.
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
            tiles_each_way: plan.tiles_each_way(instance, isa, 0),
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
    /// The wavefront has 16 bits only while the current makespan is under 65,535.
    pub fn width(&self) -> Width {
        self.plan.width(self.cost)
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
    ///
    /// # Errors
    /// If the sequence has no such position.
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
    ///
    /// # Errors
    /// If `sequence` has an unknown or a repeated job.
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
    ///
    /// # Errors
    /// If `change` is not [valid](Self::targets), or `to` is not one of its targets.
    pub fn apply(&mut self, change: Move, to: usize) -> Result<i64> {
        check_position(to, self.targets(change)?)?;
        if change.home() != Some(to) {
            let edit = self.order.apply(change, to);
            self.update(&edit);
        }
        Ok(self.cost())
    }

    /// Takes out the job at `position`, and gives it.
    ///
    /// # Errors
    /// If the sequence has no such position.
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
    ///
    /// # Errors
    /// If `change` is not valid: it inserts a job that is unknown or already there, names a position
    /// that the sequence lacks, or moves a block of no jobs.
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
