use std::ops::Range;

use flowblock::{
    kernel::{self, Backend, Scan, Tie},
    reference,
};
use numpy::PyArray1;
use pyo3::prelude::*;

use crate::{
    convert::{
        Array, Index, OrValueError, Threshold, Whole, config, index_array, indices, integers,
        sized, to_indices,
    },
    instance::Instance,
    open_range::best_each_from,
    shared::Shared,
    stored::{Reduced, opened_by},
};

const MOVES_PER_VECTOR: usize = 8;

/// A change to a sequence that still lacks its target: where the job, or the block's first job, ends up.
#[pyclass(frozen, eq, hash, module = "flowblock")]
#[derive(PartialEq, Hash)]
pub struct Move(kernel::Move);

impl Move {
    /// The method that makes it, and that method's arguments.
    fn spelling(&self) -> (&'static str, Vec<usize>) {
        match self.0 {
            kernel::Move::Insert(job) => ("insert", vec![job]),
            kernel::Move::Reinsert(position) => ("reinsert", vec![position]),
            kernel::Move::Swap(position) => ("swap", vec![position]),
            kernel::Move::Block { start, size } => ("block", vec![start, size]),
            _ => unreachable!("no method makes another move"),
        }
    }
}

#[pymethods]
impl Move {
    /// Adds a job that is not in the sequence.
    #[staticmethod]
    fn insert(job: Index) -> Self {
        Self(kernel::Move::Insert(job.0))
    }

    /// Moves the job at a position.
    #[staticmethod]
    fn reinsert(position: Index) -> Self {
        Self(kernel::Move::Reinsert(position.0))
    }

    /// Exchanges the job at a position with the one at the target.
    #[staticmethod]
    fn swap(position: Index) -> Self {
        Self(kernel::Move::Swap(position.0))
    }

    /// Moves size jobs from position start on.
    #[staticmethod]
    fn block(start: Index, size: Index) -> Self {
        Self(kernel::Move::Block { start: start.0, size: size.0 })
    }

    fn __repr__(&self) -> String {
        let (kind, numbers) = self.spelling();
        format!("Move.{kind}({})", Vec::from_iter(numbers.iter().map(usize::to_string)).join(", "))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Reduced<'py>> {
        opened_by("move", self.spelling().into_pyobject(py)?)
    }
}

/// A sequence, partial or complete, with the cache that prices every move on it.
#[pyclass(frozen, module = "flowblock")]
pub struct Evaluator {
    state: Shared<kernel::Evaluator>,
    machines: usize,
    cells: usize,
    /// As it was asked for, so that a pickle with "auto" opens on any processor.
    backend: String,
}

impl Evaluator {
    /// A vector of moves takes about as long as a single scan.
    fn cells_for(&self, moves: usize) -> usize {
        self.cells.saturating_mul(moves.div_ceil(MOVES_PER_VECTOR))
    }

    /// Runs `call`, which may be a long one on a large instance.
    fn compute<T: Send>(
        &self,
        py: Python,
        cells: usize,
        call: impl FnOnce(&mut kernel::Evaluator) -> flowblock::Result<T> + Send,
    ) -> PyResult<T> {
        let evaluator = &mut *self.state.lock(py);
        sized(py, cells, || call(evaluator)).checked()
    }
}

/// The targets from `start` up to `stop`, or up to the last one.
fn range(
    evaluator: &kernel::Evaluator,
    change: kernel::Move,
    start: Index,
    stop: Option<Index>,
) -> flowblock::Result<Range<usize>> {
    Ok(start.0..stop.map_or_else(|| evaluator.targets(change), |stop| Ok(stop.0))?)
}

fn scan(cutoff: Option<Threshold>, latest: bool) -> Scan {
    let scan = cutoff.map_or_else(Scan::all, |cutoff| Scan::below(cutoff.rounded_up));
    scan.ties(if latest { Tie::Latest } else { Tie::Earliest })
}

#[pymethods]
impl Evaluator {
    #[new]
    #[pyo3(signature = (instance, objective="flowtime", *, backend="auto"))]
    fn new(instance: &Instance, objective: &str, backend: &str) -> PyResult<Self> {
        let (objective, config) = (instance.objective(objective)?, config(backend)?);
        let (instance, machines) = (instance.core(), instance.core().machines());
        let evaluator = kernel::Evaluator::with_config(instance, objective, config).checked()?;
        Ok(Self {
            state: Shared::new(evaluator),
            machines,
            cells: instance.jobs() * machines,
            backend: backend.into(),
        })
    }

    /// An evaluator of its own with the same sequence, as for another thread.
    fn copy(&self, py: Python) -> Self {
        let state = Shared::new(self.state.lock(py).clone());
        Self { state, backend: self.backend.clone(), ..*self }
    }

    fn __copy__(&self, py: Python) -> Self {
        self.copy(py)
    }

    #[pyo3(signature = (_memo, /))]
    fn __deepcopy__(&self, py: Python, _memo: &Bound<PyAny>) -> Self {
        self.copy(py)
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Reduced<'py>> {
        let (instance, objective, sequence) = {
            let evaluator = self.state.lock(py);
            (evaluator.instance().clone(), evaluator.objective(), evaluator.sequence().to_vec())
        };
        let parts = (Instance::from(instance), objective.name(), &self.backend, sequence);
        opened_by("evaluator", parts.into_pyobject(py)?)
    }

    fn __repr__(&self, py: Python) -> String {
        let evaluator = self.state.lock(py);
        format!(
            "<Evaluator of {} on {}: {} of {} jobs, cost {}>",
            evaluator.objective(),
            evaluator.backend().name(),
            evaluator.sequence().len(),
            evaluator.instance().jobs(),
            evaluator.cost(),
        )
    }

    /// The backend in use.
    #[getter]
    fn backend(&self, py: Python) -> &'static str {
        self.state.lock(py).backend().name()
    }

    /// A copy of the current sequence.
    #[getter]
    fn sequence<'py>(&self, py: Python<'py>) -> Array<'py, i64> {
        index_array(py, self.state.lock(py).sequence())
    }

    /// The cost of the current sequence.
    #[getter]
    fn cost(&self, py: Python) -> i64 {
        self.state.lock(py).cost()
    }

    fn __len__(&self, py: Python) -> usize {
        self.state.lock(py).sequence().len()
    }

    /// Where a job is, or None.
    fn position(&self, py: Python, job: Index) -> Option<usize> {
        self.state.lock(py).position(job.0)
    }

    /// When the job at a position leaves each machine.
    fn departures<'py>(&self, py: Python<'py>, position: Index) -> PyResult<Array<'py, i64>> {
        Ok(PyArray1::from_slice(py, self.state.lock(py).departures(position.0).checked()?))
    }

    /// Replaces the current sequence, and gives its cost.
    fn set_sequence(&self, py: Python, sequence: &Bound<PyAny>) -> PyResult<i64> {
        let jobs = indices(sequence)?;
        self.compute(py, self.cells, |evaluator| evaluator.set_sequence(&jobs))
    }

    /// Makes a move, and gives the new cost.
    fn apply(&self, py: Python, change: &Move, to: Index) -> PyResult<i64> {
        self.state.lock(py).apply(change.0, to.0).checked()
    }

    /// Takes out the job at a position, and gives it.
    fn remove(&self, py: Python, position: Index) -> PyResult<usize> {
        self.state.lock(py).remove(position.0).checked()
    }

    /// What the sequence would cost after a move.
    fn cost_of(&self, py: Python, change: &Move, to: Index) -> PyResult<i64> {
        self.state.lock(py).cost_of(change.0, to.0).checked()
    }

    /// The same if it is less than the cutoff, and otherwise None. It gives up as soon as it can.
    fn cost_below(
        &self,
        py: Python,
        change: &Move,
        to: Index,
        cutoff: Threshold,
    ) -> PyResult<Option<i64>> {
        self.state.lock(py).cost_below(change.0, to.0, cutoff.rounded_up).checked()
    }

    /// What the sequence would cost after a move, for each target from start up to stop.
    #[pyo3(signature = (change, *, start=Whole(0), stop=None))]
    fn costs<'py>(
        &self,
        py: Python<'py>,
        change: &Move,
        start: Index,
        stop: Option<Index>,
    ) -> PyResult<Array<'py, i64>> {
        let evaluator = &mut *self.state.lock(py);
        let range = range(evaluator, change.0, start, stop).checked()?;
        let costs = sized(py, self.cells, || evaluator.costs_within(change.0, range)).checked()?;
        Ok(PyArray1::from_slice(py, costs))
    }

    /// The cheapest target that costs less than the cutoff, with its cost, or None. The target that
    /// changes nothing never counts. Ties go to the earliest, or the latest.
    #[pyo3(signature = (change, cutoff=None, *, start=Whole(0), stop=None, latest=false))]
    fn best(
        &self,
        py: Python,
        change: &Move,
        cutoff: Option<Threshold>,
        start: Index,
        stop: Option<Index>,
        latest: bool,
    ) -> PyResult<Option<(usize, i64)>> {
        let best = self.compute(py, self.cells, |evaluator| {
            let range = range(evaluator, change.0, start, stop)?;
            evaluator.best(change.0, scan(cutoff, latest).within(range))
        })?;
        Ok(best.map(|best| (best.position, best.cost)))
    }

    /// The same for the earliest target that costs less than the cutoff, or the latest.
    #[pyo3(signature = (change, cutoff, *, start=Whole(0), stop=None, latest=false))]
    fn first(
        &self,
        py: Python,
        change: &Move,
        cutoff: Option<Threshold>,
        start: Index,
        stop: Option<Index>,
        latest: bool,
    ) -> PyResult<Option<(usize, i64)>> {
        let first = self.compute(py, self.cells, |evaluator| {
            let range = range(evaluator, change.0, start, stop)?;
            evaluator.first(change.0, scan(cutoff, latest).within(range))
        })?;
        Ok(first.map(|first| (first.position, first.cost)))
    }

    /// For each of the moves, what best would give. It is much faster for many moves.
    #[pyo3(signature = (changes, cutoff=None, *, start=Whole(0), stop=None, latest=false))]
    fn best_each(
        &self,
        changes: &Bound<PyAny>,
        cutoff: Option<Threshold>,
        start: Index,
        stop: Option<Index>,
        latest: bool,
    ) -> PyResult<Vec<Option<(usize, i64)>>> {
        let py = changes.py();
        let changes = changes.try_iter()?.map(|change| Ok(change?.cast::<Move>()?.get().0));
        let changes: Vec<kernel::Move> = changes.collect::<PyResult<_>>()?;
        let (mut found, stop) = (vec![None; changes.len()], stop.map(|stop| stop.0));
        self.compute(py, self.cells_for(changes.len()), |evaluator| {
            best_each_from(evaluator, &changes, scan(cutoff, latest), start.0, stop, &mut found)
        })?;
        Ok(found.into_iter().map(|best| best.map(|best| (best.position, best.cost))).collect())
    }

    /// Moves each job in turn to its earliest best position if that gains, and gives the new cost.
    /// With sideways a job goes to the earliest best of all positions, its own included.
    #[pyo3(signature = (jobs, sideways=false))]
    fn reinsert_each(&self, py: Python, jobs: &Bound<PyAny>, sideways: bool) -> PyResult<i64> {
        let jobs = indices(jobs)?;
        self.compute(py, self.cells_for(jobs.len()), |it| it.reinsert_each(&jobs, sideways))
    }

    /// The cost of any sequence. The current one does not change.
    fn evaluate(&self, py: Python, sequence: &Bound<PyAny>) -> PyResult<i64> {
        let jobs = indices(sequence)?;
        self.compute(py, self.cells, |evaluator| evaluator.evaluate(&jobs))
    }

    /// The cost of each row of a matrix of sequences. The current one does not change.
    fn evaluate_batch<'py>(&self, sequences: &Bound<'py, PyAny>) -> PyResult<Array<'py, i64>> {
        let (cells, shape) = integers(sequences, 2)?;
        let (py, jobs, mut costs) = (sequences.py(), to_indices(cells)?, vec![0; shape[0]]);
        let rows = Vec::from_iter((0..shape[0]).map(|row| &jobs[row * shape[1]..][..shape[1]]));
        self.compute(py, jobs.len() * self.machines, |evaluator| {
            evaluator.evaluate_batch(&rows, &mut costs)
        })?;
        Ok(PyArray1::from_vec(py, costs))
    }
}

/// The backends that this processor can run, narrowest first.
#[pyfunction]
pub fn backends() -> Vec<&'static str> {
    Backend::available().map(Backend::name).collect()
}

/// The cost of a sequence, by the plain reference.
#[pyfunction]
#[pyo3(signature = (instance, sequence, objective="flowtime"))]
pub fn reference_cost(
    instance: &Instance,
    sequence: &Bound<PyAny>,
    objective: &str,
) -> PyResult<i64> {
    reference::cost(instance.core(), instance.objective(objective)?, &indices(sequence)?).checked()
}

/// The cost of a move at every target, by the plain reference.
#[pyfunction]
#[pyo3(signature = (instance, sequence, change, objective="flowtime"))]
pub fn reference_costs<'py>(
    instance: &Instance,
    sequence: &Bound<'py, PyAny>,
    change: &Move,
    objective: &str,
) -> PyResult<Array<'py, i64>> {
    let (py, objective, sequence) =
        (sequence.py(), instance.objective(objective)?, indices(sequence)?);
    Ok(PyArray1::from_vec(
        py,
        py.detach(|| reference::costs(instance.core(), objective, &sequence, change.0))
            .checked()?,
    ))
}

/// The least cost of a complete sequence that begins with a prefix, which may lack up to ten jobs.
#[pyfunction]
#[pyo3(signature = (instance, prefix, objective="flowtime"))]
pub fn reference_least_cost(
    instance: &Instance,
    prefix: &Bound<PyAny>,
    objective: &str,
) -> PyResult<i64> {
    let (py, objective, prefix) = (prefix.py(), instance.objective(objective)?, indices(prefix)?);
    py.detach(|| reference::least_cost(instance.core(), objective, &prefix)).checked()
}
