use flowblock::{
    Objective,
    kernel::{self, Guide, Weights},
};
use numpy::{PyArray1, PyArray2, PyArrayMethods};
use pyo3::{exceptions::PyValueError, prelude::*};

use crate::{
    convert::{Array, Index, OrPythonError, config, flags, index_array, indices, real, reals},
    instance::Instance,
    long_call::{self, Pace},
    shared::Shared,
    workload::Workload,
};

type Matrix<'py> = Bound<'py, PyArray2<i64>>;

/// A partial sequence that grows at its end, and what each unscheduled job would do there.
#[pyclass(frozen, module = "flowblock")]
pub struct Appender(Shared<kernel::Appender>);

#[pymethods]
impl Appender {
    #[new]
    #[pyo3(signature = (instance, *, backend="auto"))]
    fn new(py: Python, instance: &Instance, backend: &str) -> PyResult<Self> {
        let (instance, config) = (instance.core().clone(), config(backend)?);
        let size = Workload::of(&instance, Objective::default()).building();
        let build = move |_: Pace| kernel::Appender::with_config(&instance, config);
        Ok(Self(Shared::new(long_call::run(py, size, build)?)))
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        let appender = self.0.lock(py)?;
        let placed = appender.sequence().len();
        Ok(format!("<Appender: {placed} of {} jobs>", placed + appender.unscheduled().len()))
    }

    /// The jobs appended so far.
    #[getter]
    fn sequence<'py>(&self, py: Python<'py>) -> PyResult<Array<'py, i64>> {
        Ok(index_array(py, self.0.lock(py)?.sequence()))
    }

    /// The other jobs, in the order that scores and evaluate keep to. It changes with each push.
    #[getter]
    fn unscheduled<'py>(&self, py: Python<'py>) -> PyResult<Array<'py, i64>> {
        Ok(index_array(py, self.0.lock(py)?.unscheduled()))
    }

    /// Goes back to the empty sequence.
    fn clear(&self, py: Python) -> PyResult<()> {
        self.0.lock(py)?.clear();
        Ok(())
    }

    /// Appends a job, and gives its completion time.
    fn push(&self, py: Python, job: Index) -> PyResult<i64> {
        self.0.lock(py)?.push(job.0).checked()
    }

    /// Scores each unscheduled job by its waste (idle plus blocking time) and completion, and by
    /// its idle time, blocking time and departure with a weight for each machine.
    #[pyo3(signature = (*, waste=0.0, completion=0.0, idle=None, blocking=None, departure=None))]
    fn scores<'py>(
        &self,
        py: Python<'py>,
        #[pyo3(from_py_with = real)] waste: f64,
        #[pyo3(from_py_with = real)] completion: f64,
        idle: Option<&Bound<PyAny>>,
        blocking: Option<&Bound<PyAny>>,
        departure: Option<&Bound<PyAny>>,
    ) -> PyResult<Array<'py, f64>> {
        let (idle, blocking, departure) = (reals(idle)?, reals(blocking)?, reals(departure)?);
        let mut weights = Weights::new().waste(waste).completion(completion);
        weights = idle.as_deref().into_iter().fold(weights, Weights::idle);
        weights = blocking.as_deref().into_iter().fold(weights, Weights::blocking);
        weights = departure.as_deref().into_iter().fold(weights, Weights::departure);
        Ok(PyArray1::from_slice(py, self.0.lock(py)?.scores(&weights).checked()?))
    }

    /// The unscheduled jobs' departures, one row per machine, and their total idle and blocking times.
    fn evaluate<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Matrix<'py>, Array<'py, i64>, Array<'py, i64>)> {
        let mut appender = self.0.lock(py)?;
        let machines = appender.departures().len();
        let appended = appender.evaluate();
        let departures =
            (0..machines).flat_map(|machine| appended.departures(machine).unwrap_or_default());
        let departures = PyArray1::from_iter(py, departures.copied())
            .reshape([machines, appended.jobs().len()])?;
        Ok((
            departures,
            PyArray1::from_slice(py, appended.idle()),
            PyArray1::from_slice(py, appended.blocking()),
        ))
    }
}

/// Partial sequences of one length, the nodes, whose children are scored together.
#[pyclass(frozen, module = "flowblock")]
pub struct Beam {
    beam: Shared<kernel::Beam>,
    workload: Workload,
}

#[pymethods]
impl Beam {
    #[new]
    #[pyo3(signature = (instance, objective="flowtime", *, backend="auto"))]
    fn new(py: Python, instance: &Instance, objective: &str, backend: &str) -> PyResult<Self> {
        let (objective, config) = (instance.objective(objective)?, config(backend)?);
        let (instance, workload) =
            (instance.core().clone(), Workload::of(instance.core(), objective));
        let build = move |_: Pace| kernel::Beam::with_config(&instance, objective, config);
        Ok(Self { beam: Shared::new(long_call::run(py, workload.building(), build)?), workload })
    }

    fn __len__(&self, py: Python) -> PyResult<usize> {
        Ok(self.beam.lock(py)?.nodes())
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        let beam = self.beam.lock(py)?;
        Ok(format!(
            "<Beam: width {} at depth {} of {}>",
            beam.nodes(),
            beam.depth(),
            self.workload.jobs
        ))
    }

    /// The number of jobs in each node.
    #[getter]
    fn depth(&self, py: Python) -> PyResult<usize> {
        Ok(self.beam.lock(py)?.depth())
    }

    /// The cost of each node.
    #[getter]
    fn costs<'py>(&self, py: Python<'py>) -> PyResult<Array<'py, i64>> {
        Ok(PyArray1::from_slice(py, self.beam.lock(py)?.costs()))
    }

    /// When each node's last job leaves each machine, one row per node.
    #[getter]
    fn departures<'py>(&self, py: Python<'py>) -> PyResult<Matrix<'py>> {
        let beam = self.beam.lock(py)?;
        let rows = (0..beam.nodes()).flat_map(|node| beam.departures(node).unwrap_or_default());
        PyArray1::from_iter(py, rows.copied()).reshape([beam.nodes(), self.workload.machines])
    }

    /// The jobs of a node.
    fn sequence<'py>(&self, py: Python<'py>, node: Index) -> PyResult<Array<'py, i64>> {
        Ok(index_array(py, &self.beam.lock(py)?.sequence(node.0).checked()?))
    }

    /// Goes back to one empty node.
    fn reset(&self, py: Python) -> PyResult<()> {
        self.beam.lock(py)?.reset();
        Ok(())
    }

    /// The nodes, jobs and scores of up to count children with the lowest scores, lowest first.
    /// A score sums the node's and the job's, where infinity rules children out, and the job's
    /// weighted waste, completion and tardiness.
    #[pyo3(signature = (count, *, nodes=None, jobs=None, waste=0.0, completion=0.0, tardiness=0.0))]
    #[allow(clippy::too_many_arguments, reason = "they are keywords in Python")]
    fn best_children<'py>(
        &self,
        py: Python<'py>,
        count: Index,
        nodes: Option<&Bound<PyAny>>,
        jobs: Option<&Bound<PyAny>>,
        #[pyo3(from_py_with = real)] waste: f64,
        #[pyo3(from_py_with = real)] completion: f64,
        #[pyo3(from_py_with = real)] tardiness: f64,
    ) -> PyResult<(Array<'py, i64>, Array<'py, i64>, Array<'py, f64>)> {
        let (nodes, jobs) = (reals(nodes)?, reals(jobs)?);
        let size = |beam: &kernel::Beam| self.workload.pass(self.workload.jobs).times(beam.nodes());
        let children = self.beam.run(py, size, move |beam, _| {
            let mut guide = Guide::new().waste(waste).completion(completion).tardiness(tardiness);
            guide = nodes.as_deref().into_iter().fold(guide, Guide::nodes);
            guide = jobs.as_deref().into_iter().fold(guide, Guide::jobs);
            let mut children = Vec::new();
            beam.best_children(&guide, count.0, &mut children).map(|()| children)
        })?;
        Ok((
            PyArray1::from_iter(py, children.iter().map(|child| child.node as i64)),
            PyArray1::from_iter(py, children.iter().map(|child| child.job as i64)),
            PyArray1::from_iter(py, children.iter().map(|child| child.score)),
        ))
    }

    /// Goes one job deeper: each pair of a node and a job becomes a node.
    fn advance(&self, nodes: &Bound<PyAny>, jobs: &Bound<PyAny>) -> PyResult<()> {
        let (py, nodes, jobs) = (nodes.py(), indices(nodes)?, indices(jobs)?);
        if nodes.len() != jobs.len() {
            return Err(PyValueError::new_err(format!(
                "there are {} nodes but {} jobs",
                nodes.len(),
                jobs.len()
            )));
        }
        let size = self.workload.pass(nodes.len());
        self.beam.run(py, |_| size, move |beam, _| beam.advance(nodes.into_iter().zip(jobs)))
    }

    /// Keeps the nodes whose flag is true.
    fn retain(&self, py: Python, keep: &Bound<PyAny>) -> PyResult<()> {
        let keep = flags(keep)?;
        self.beam.lock(py)?.retain(&keep).checked()
    }
}
