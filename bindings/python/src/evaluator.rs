use flowblock::{
    bindings::open_range::best_each_from,
    kernel::{self, Backend},
};
use numpy::PyArray1;
use pyo3::prelude::*;

use crate::{
    convert::{
        Array, Index, OrPythonError, Threshold, Whole, check_room, config, index_array, indices,
        integers, to_indices,
    },
    instance::Instance,
    long_call::{self, Pace},
    shared::Shared,
    stored::{Reduced, opened_by},
    targets::{Targets, Wanted, scan},
    workload::{Size, Workload, moves_one_job},
};

const MOVES_PER_VECTOR: usize = 8;

/// A change to a sequence that still lacks its target: where the job, or the block's first job, ends up.
#[pyclass(frozen, eq, hash, module = "flowblock")]
#[derive(PartialEq, Hash)]
pub struct Move(pub kernel::Move);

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
    workload: Workload,
    /// As it was asked for, so that a pickle with "auto" opens on any processor.
    backend: String,
}

impl Evaluator {
    /// That of so many scans, of which the `longest` is given.
    fn size_of_scans(longest: Size, scans: usize) -> Size {
        // A vector of moves usually takes about as long as a single scan.
        Size {
            usual: longest.times(scans.div_ceil(MOVES_PER_VECTOR)).usual,
            ..longest.times(scans)
        }
    }

    fn find(
        &self,
        py: Python,
        wanted: Wanted,
        targets: Targets,
        cutoff: Option<Threshold>,
        latest: bool,
    ) -> PyResult<Option<(usize, i64)>> {
        let cutoff = cutoff.map(|it| it.rounded_up);
        let found = self.state.run(
            py,
            |evaluator| targets.size(evaluator, &self.workload),
            move |evaluator, pace| targets.find(evaluator, wanted, cutoff, latest, pace),
        )?;
        Ok(found.map(|found| (found.position, found.cost)))
    }
}

fn targets(change: &Move, start: Index, stop: Option<Index>) -> Targets {
    Targets { change: change.0, start: start.0, stop: stop.map(|stop| stop.0) }
}

#[pymethods]
impl Evaluator {
    #[new]
    #[pyo3(signature = (instance, objective="flowtime", *, backend="auto"))]
    fn new(py: Python, instance: &Instance, objective: &str, backend: &str) -> PyResult<Self> {
        let (objective, config) = (instance.objective(objective)?, config(backend)?);
        let (instance, workload) =
            (instance.core().clone(), Workload::of(instance.core(), objective));
        let build = move |_: Pace| kernel::Evaluator::with_config(&instance, objective, config);
        let evaluator = long_call::run(py, workload.building(), build)?;
        let workload = workload.on(evaluator.backend(), evaluator.width());
        Ok(Self { state: Shared::new(evaluator), workload, backend: backend.into() })
    }

    /// An evaluator of its own with the same sequence, as for another thread.
    fn copy(&self, py: Python) -> PyResult<Self> {
        let state = Shared::new(self.state.lock(py)?.clone());
        Ok(Self { state, backend: self.backend.clone(), ..*self })
    }

    fn __copy__(&self, py: Python) -> PyResult<Self> {
        self.copy(py)
    }

    #[pyo3(signature = (_memo, /))]
    fn __deepcopy__(&self, py: Python, _memo: &Bound<PyAny>) -> PyResult<Self> {
        self.copy(py)
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Reduced<'py>> {
        let (instance, objective, sequence) = {
            let evaluator = self.state.lock(py)?;
            (evaluator.instance().clone(), evaluator.objective(), evaluator.sequence().to_vec())
        };
        let parts = (Instance::from(instance), objective.name(), &self.backend, sequence);
        opened_by("evaluator", parts.into_pyobject(py)?)
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        let evaluator = self.state.lock(py)?;
        Ok(format!(
            "<Evaluator of {} on {}: {} of {} jobs, cost {}>",
            evaluator.objective(),
            evaluator.backend().name(),
            evaluator.sequence().len(),
            evaluator.instance().jobs(),
            evaluator.cost(),
        ))
    }

    /// The backend in use.
    #[getter]
    fn backend(&self, py: Python) -> PyResult<&'static str> {
        Ok(self.state.lock(py)?.backend().name())
    }

    /// The method that prices the insertions of one job, such as "blocking" or "wavefront".
    #[getter]
    fn method(&self, py: Python) -> PyResult<&'static str> {
        Ok(self.state.lock(py)?.method().name())
    }

    /// A copy of the current sequence.
    #[getter]
    fn sequence<'py>(&self, py: Python<'py>) -> PyResult<Array<'py, i64>> {
        Ok(index_array(py, self.state.lock(py)?.sequence()))
    }

    /// The cost of the current sequence.
    #[getter]
    fn cost(&self, py: Python) -> PyResult<i64> {
        Ok(self.state.lock(py)?.cost())
    }

    fn __len__(&self, py: Python) -> PyResult<usize> {
        Ok(self.state.lock(py)?.sequence().len())
    }

    /// Where a job is, or None.
    fn position(&self, py: Python, job: Index) -> PyResult<Option<usize>> {
        Ok(self.state.lock(py)?.position(job.0))
    }

    /// When the job at a position leaves each machine.
    fn departures<'py>(&self, py: Python<'py>, position: Index) -> PyResult<Array<'py, i64>> {
        Ok(PyArray1::from_slice(py, self.state.lock(py)?.departures(position.0).checked()?))
    }

    /// Replaces the current sequence, and gives its cost.
    fn set_sequence(&self, py: Python, sequence: &Bound<PyAny>) -> PyResult<i64> {
        let jobs = indices(sequence)?;
        self.state.run(
            py,
            |_| self.workload.pass(self.workload.jobs),
            move |it, _| it.set_sequence(&jobs),
        )
    }

    /// Makes a move, and gives the new cost.
    fn apply(&self, py: Python, change: &Move, to: Index) -> PyResult<i64> {
        self.state.lock(py)?.apply(change.0, to.0).checked()
    }

    /// Takes out the job at a position, and gives it.
    fn remove(&self, py: Python, position: Index) -> PyResult<usize> {
        self.state.lock(py)?.remove(position.0).checked()
    }

    /// What the sequence would cost after a move.
    fn cost_of(&self, py: Python, change: &Move, to: Index) -> PyResult<i64> {
        self.state.lock(py)?.cost_of(change.0, to.0).checked()
    }

    /// The same if it is less than the cutoff, and otherwise None. It gives up as soon as it can.
    fn cost_below(
        &self,
        py: Python,
        change: &Move,
        to: Index,
        cutoff: Threshold,
    ) -> PyResult<Option<i64>> {
        self.state.lock(py)?.cost_below(change.0, to.0, cutoff.rounded_up).checked()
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
        let (targets, mut guard) = (targets(change, start, stop), self.state.lock(py)?);
        let (size, evaluator) = (targets.size(&guard, &self.workload), &mut *guard);
        if !size.needs_watching() {
            // These are copied only once.
            let range = targets.range(evaluator).checked()?;
            let costs =
                long_call::unwatched(py, size, |_| evaluator.costs_within(change.0, range))?;
            return Ok(PyArray1::from_slice(py, costs));
        }
        drop(guard);
        let costs = self.state.run(py, |_| size, move |it, pace| targets.costs(it, pace))?;
        Ok(PyArray1::from_vec(py, costs))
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
        self.find(py, Wanted::Best, targets(change, start, stop), cutoff, latest)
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
        self.find(py, Wanted::First, targets(change, start, stop), cutoff, latest)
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
        let (start, stop) = (start.0, stop.map(|stop| stop.0));
        let Some(&change) = changes.iter().max_by_key(|&&it| !moves_one_job(it)) else {
            return Ok(Vec::new());
        };
        let longest = Targets { change, start, stop }.size(&*self.state.lock(py)?, &self.workload);
        let size = Self::size_of_scans(longest, changes.len());
        let scan = scan(cutoff.map(|it| it.rounded_up), latest);
        let found = self.state.run(
            py,
            |_| size,
            move |evaluator, pace| {
                let mut found = vec![None; changes.len()];
                pace.in_slices(0..changes.len(), longest.worst, |slice| {
                    let (changes, found) = (&changes[slice.clone()], &mut found[slice]);
                    best_each_from(evaluator, changes, scan.clone(), start, stop, found)
                })?;
                Ok(found)
            },
        )?;
        Ok(found.into_iter().map(|best| best.map(|best| (best.position, best.cost))).collect())
    }

    /// Moves each job in turn to its earliest best position if that gains, and gives the new cost.
    /// With sideways a job goes to the earliest best of all positions, its own included.
    /// After Ctrl-C the moves made so far stay.
    #[pyo3(signature = (jobs, sideways=false))]
    fn reinsert_each(&self, py: Python, jobs: &Bound<PyAny>, sideways: bool) -> PyResult<i64> {
        let jobs = indices(jobs)?;
        let len = self.state.lock(py)?.sequence().len();
        let each = self.workload.scan(kernel::Move::Reinsert(0), len, len);
        let size = Self::size_of_scans(each, jobs.len());
        self.state.run(
            py,
            |_| size,
            move |evaluator, pace| {
                // A list that is refused must change nothing, so the kernel gets it whole.
                if !pace.is_watched() || jobs.iter().any(|&job| evaluator.position(job).is_none()) {
                    return evaluator.reinsert_each(&jobs, sideways);
                }
                let reinsert = |slice| evaluator.reinsert_each(&jobs[slice], sideways).map(drop);
                pace.in_slices(0..jobs.len(), each.worst, reinsert)?;
                Ok(evaluator.cost())
            },
        )
    }

    /// The cost of any sequence. The current one does not change.
    fn evaluate(&self, py: Python, sequence: &Bound<PyAny>) -> PyResult<i64> {
        let jobs = indices(sequence)?;
        self.state.run(
            py,
            |_| self.workload.pass(self.workload.jobs),
            move |it, _| it.evaluate(&jobs),
        )
    }

    /// The cost of each row of a matrix of sequences. The current one does not change.
    fn evaluate_batch<'py>(&self, sequences: &Bound<'py, PyAny>) -> PyResult<Array<'py, i64>> {
        let (cells, shape) = integers(sequences, 2)?;
        let (py, jobs, rows, len) = (sequences.py(), to_indices(cells)?, shape[0], shape[1]);
        check_room("the costs", rows, size_of::<(i64, &[usize])>()).checked()?;
        let each = self.workload.pass(len);
        let costs = self.state.run(
            py,
            |_| each.times(rows),
            move |evaluator, pace| {
                let sequences = Vec::from_iter((0..rows).map(|row| &jobs[row * len..][..len]));
                let mut costs = vec![0; rows];
                pace.in_slices(0..rows, each.usual, |slice| {
                    evaluator.evaluate_batch(&sequences[slice.clone()], &mut costs[slice])
                })?;
                Ok(costs)
            },
        )?;
        Ok(PyArray1::from_vec(py, costs))
    }
}

/// The backends that this processor can run, narrowest first.
#[pyfunction]
pub fn backends() -> Vec<&'static str> {
    Backend::available().map(Backend::name).collect()
}
