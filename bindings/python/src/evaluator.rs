use flowblock::{
    kernel::{self, Backend, Scan, Tie},
    reference,
};
use numpy::PyArray1;
use pyo3::prelude::*;

use crate::{
    convert::{
        Array, Index, OrValueError, Whole, config, index_array, indices, integers, sized,
        to_indices,
    },
    instance::Instance,
};

/// A change to a sequence that still lacks its target: where the job, or the block's first job, ends up.
#[pyclass(frozen, eq, hash, module = "flowblock")]
#[derive(PartialEq, Hash)]
pub struct Move(kernel::Move);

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
        format!("<Move {:?}>", self.0)
    }
}

/// A sequence, partial or complete, with the cache that prices every move on it.
#[pyclass(module = "flowblock")]
pub struct Evaluator(kernel::Evaluator);

impl Evaluator {
    fn cells(&self) -> usize {
        self.0.instance().jobs() * self.0.instance().machines()
    }

    fn range(
        &self,
        change: &Move,
        start: Index,
        stop: Option<Index>,
    ) -> PyResult<std::ops::Range<usize>> {
        Ok(start.0..stop.map_or_else(|| self.0.targets(change.0), |stop| Ok(stop.0)).checked()?)
    }
}

#[pymethods]
impl Evaluator {
    #[new]
    #[pyo3(signature = (instance, objective="flowtime", *, backend="auto"))]
    fn new(instance: &Instance, objective: &str, backend: &str) -> PyResult<Self> {
        kernel::Evaluator::with_config(
            instance.core(),
            objective.parse().checked()?,
            config(backend)?,
        )
        .checked()
        .map(Self)
    }

    /// The backend in use.
    #[getter]
    fn backend(&self) -> &'static str {
        self.0.backend().name()
    }

    /// A copy of the current sequence.
    #[getter]
    fn sequence<'py>(&self, py: Python<'py>) -> Array<'py, i64> {
        index_array(py, self.0.sequence())
    }

    /// The cost of the current sequence.
    #[getter]
    fn cost(&self) -> i64 {
        self.0.cost()
    }

    fn __len__(&self) -> usize {
        self.0.sequence().len()
    }

    /// Where a job is, or None.
    fn position(&self, job: Index) -> Option<usize> {
        self.0.position(job.0)
    }

    /// When the job at a position leaves each machine.
    fn departures<'py>(&mut self, py: Python<'py>, position: Index) -> PyResult<Array<'py, i64>> {
        Ok(PyArray1::from_slice(py, self.0.departures(position.0).checked()?))
    }

    /// Replaces the current sequence, and gives its cost.
    fn set_sequence(&mut self, sequence: &Bound<PyAny>) -> PyResult<i64> {
        let jobs = indices(sequence)?;
        sized(sequence.py(), self.cells(), || self.0.set_sequence(&jobs)).checked()
    }

    /// Makes a move, and gives the new cost.
    fn apply(&mut self, change: &Move, to: Index) -> PyResult<i64> {
        self.0.apply(change.0, to.0).checked()
    }

    /// Takes out the job at a position, and gives it.
    fn remove(&mut self, position: Index) -> PyResult<usize> {
        self.0.remove(position.0).checked()
    }

    /// What the sequence would cost after a move.
    fn cost_of(&mut self, change: &Move, to: Index) -> PyResult<i64> {
        self.0.cost_of(change.0, to.0).checked()
    }

    /// What the sequence would cost after a move, for each target from start up to stop.
    #[pyo3(signature = (change, *, start=Whole(0), stop=None))]
    fn costs<'py>(
        &mut self,
        py: Python<'py>,
        change: &Move,
        start: Index,
        stop: Option<Index>,
    ) -> PyResult<Array<'py, i64>> {
        let (range, cells, evaluator) =
            (self.range(change, start, stop)?, self.cells(), &mut self.0);
        Ok(PyArray1::from_slice(
            py,
            sized(py, cells, || evaluator.costs_within(change.0, range)).checked()?,
        ))
    }

    /// The cheapest target that costs less than the cutoff, with its cost, or None. The target that
    /// changes nothing never counts. Ties go to the earliest, or the latest.
    #[pyo3(signature = (change, cutoff=None, *, start=Whole(0), stop=None, latest=false))]
    fn best(
        &mut self,
        py: Python,
        change: &Move,
        cutoff: Option<Whole<i64>>,
        start: Index,
        stop: Option<Index>,
        latest: bool,
    ) -> PyResult<Option<(usize, i64)>> {
        let scan = cutoff
            .map_or_else(Scan::all, |cutoff| Scan::below(cutoff.0))
            .within(self.range(change, start, stop)?);
        let scan = scan.ties(if latest { Tie::Latest } else { Tie::Earliest });
        Ok(sized(py, self.cells(), || self.0.best(change.0, scan))
            .checked()?
            .map(|best| (best.position, best.cost)))
    }

    /// The cost of any sequence. The current one does not change.
    fn evaluate(&mut self, sequence: &Bound<PyAny>) -> PyResult<i64> {
        let jobs = indices(sequence)?;
        sized(sequence.py(), self.cells(), || self.0.evaluate(&jobs)).checked()
    }

    /// The cost of each row of a matrix of sequences. The current one does not change.
    fn evaluate_batch<'py>(&mut self, sequences: &Bound<'py, PyAny>) -> PyResult<Array<'py, i64>> {
        let (cells, shape) = integers(sequences, 2)?;
        let (py, jobs, mut costs) = (sequences.py(), to_indices(cells)?, vec![0; shape[0]]);
        let rows = Vec::from_iter((0..shape[0]).map(|row| &jobs[row * shape[1]..][..shape[1]]));
        sized(py, jobs.len() * self.0.instance().machines(), || {
            self.0.evaluate_batch(&rows, &mut costs)
        })
        .checked()?;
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
    reference::cost(instance.core(), objective.parse().checked()?, &indices(sequence)?).checked()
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
        (sequence.py(), objective.parse().checked()?, indices(sequence)?);
    Ok(PyArray1::from_vec(
        py,
        py.detach(|| reference::costs(instance.core(), objective, &sequence, change.0))
            .checked()?,
    ))
}
