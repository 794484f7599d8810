use flowblock::kernel::{self, Guide, Weights};
use numpy::{PyArray1, PyArray2, PyArrayMethods};
use pyo3::{exceptions::PyValueError, prelude::*};

use crate::{
    convert::{Array, Index, OrValueError, config, index_array, indices, reals, sized},
    instance::Instance,
};

type Matrix<'py> = Bound<'py, PyArray2<i64>>;

/// A partial sequence that grows at its end, and what each unscheduled job would do there.
#[pyclass(module = "flowblock")]
pub struct Appender(kernel::Appender);

#[pymethods]
impl Appender {
    #[new]
    #[pyo3(signature = (instance, *, backend="auto"))]
    fn new(instance: &Instance, backend: &str) -> PyResult<Self> {
        kernel::Appender::with_config(instance.core(), config(backend)?).checked().map(Self)
    }

    /// The jobs appended so far.
    #[getter]
    fn sequence<'py>(&self, py: Python<'py>) -> Array<'py, i64> {
        index_array(py, self.0.sequence())
    }

    /// The other jobs, in the order that scores and evaluate keep to. It changes with each push.
    #[getter]
    fn unscheduled<'py>(&self, py: Python<'py>) -> Array<'py, i64> {
        index_array(py, self.0.unscheduled())
    }

    /// Goes back to the empty sequence.
    fn clear(&mut self) {
        self.0.clear();
    }

    /// Appends a job, and gives its completion time.
    fn push(&mut self, job: Index) -> PyResult<i64> {
        self.0.push(job.0).checked()
    }

    /// Scores each unscheduled job by its waste (idle plus blocking time) and completion, and by
    /// its idle time, blocking time and departure with a weight for each machine.
    #[pyo3(signature = (*, waste=0.0, completion=0.0, idle=None, blocking=None, departure=None))]
    fn scores<'py>(
        &mut self,
        py: Python<'py>,
        waste: f64,
        completion: f64,
        idle: Option<&Bound<PyAny>>,
        blocking: Option<&Bound<PyAny>>,
        departure: Option<&Bound<PyAny>>,
    ) -> PyResult<Array<'py, f64>> {
        let (idle, blocking, departure) = (reals(idle)?, reals(blocking)?, reals(departure)?);
        let mut weights = Weights::new().waste(waste).completion(completion);
        weights = idle.as_deref().into_iter().fold(weights, Weights::idle);
        weights = blocking.as_deref().into_iter().fold(weights, Weights::blocking);
        weights = departure.as_deref().into_iter().fold(weights, Weights::departure);
        Ok(PyArray1::from_slice(py, self.0.scores(&weights).checked()?))
    }

    /// The unscheduled jobs' departures, one row per machine, and their total idle and blocking times.
    fn evaluate<'py>(
        &mut self,
        py: Python<'py>,
    ) -> PyResult<(Matrix<'py>, Array<'py, i64>, Array<'py, i64>)> {
        let machines = self.0.departures().len();
        let appended = self.0.evaluate();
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
#[pyclass(module = "flowblock")]
pub struct Beam {
    beam: kernel::Beam,
    jobs: usize,
    machines: usize,
}

#[pymethods]
impl Beam {
    #[new]
    #[pyo3(signature = (instance, objective="flowtime", *, backend="auto"))]
    fn new(instance: &Instance, objective: &str, backend: &str) -> PyResult<Self> {
        let instance = instance.core();
        let beam =
            kernel::Beam::with_config(instance, objective.parse().checked()?, config(backend)?)
                .checked()?;
        Ok(Self { beam, jobs: instance.jobs(), machines: instance.machines() })
    }

    fn __len__(&self) -> usize {
        self.beam.nodes()
    }

    /// The number of jobs in each node.
    #[getter]
    fn depth(&self) -> usize {
        self.beam.depth()
    }

    /// The cost of each node.
    #[getter]
    fn costs<'py>(&self, py: Python<'py>) -> Array<'py, i64> {
        PyArray1::from_slice(py, self.beam.costs())
    }

    /// When each node's last job leaves each machine, one row per node.
    #[getter]
    fn departures<'py>(&self, py: Python<'py>) -> PyResult<Matrix<'py>> {
        let rows =
            (0..self.beam.nodes()).flat_map(|node| self.beam.departures(node).unwrap_or_default());
        PyArray1::from_iter(py, rows.copied()).reshape([self.beam.nodes(), self.machines])
    }

    /// The jobs of a node.
    fn sequence<'py>(&self, py: Python<'py>, node: Index) -> PyResult<Array<'py, i64>> {
        Ok(index_array(py, &self.beam.sequence(node.0).checked()?))
    }

    /// Goes back to one empty node.
    fn reset(&mut self) {
        self.beam.reset();
    }

    /// The nodes, jobs and scores of up to count children with the lowest scores, lowest first.
    /// A score sums the node's and the job's, where infinity rules children out, and the job's
    /// weighted waste, completion and tardiness.
    #[pyo3(signature = (count, *, nodes=None, jobs=None, waste=0.0, completion=0.0, tardiness=0.0))]
    #[allow(clippy::too_many_arguments, reason = "they are keywords in Python")]
    fn best_children<'py>(
        &mut self,
        py: Python<'py>,
        count: Index,
        nodes: Option<&Bound<PyAny>>,
        jobs: Option<&Bound<PyAny>>,
        waste: f64,
        completion: f64,
        tardiness: f64,
    ) -> PyResult<(Array<'py, i64>, Array<'py, i64>, Array<'py, f64>)> {
        let (nodes, jobs, mut children) = (reals(nodes)?, reals(jobs)?, Vec::new());
        let mut guide = Guide::new().waste(waste).completion(completion).tardiness(tardiness);
        guide = nodes.as_deref().into_iter().fold(guide, Guide::nodes);
        guide = jobs.as_deref().into_iter().fold(guide, Guide::jobs);
        let cells = self.beam.nodes().saturating_mul(self.jobs * self.machines);
        sized(py, cells, || self.beam.best_children(&guide, count.0, &mut children)).checked()?;
        Ok((
            PyArray1::from_iter(py, children.iter().map(|child| child.node as i64)),
            PyArray1::from_iter(py, children.iter().map(|child| child.job as i64)),
            PyArray1::from_iter(py, children.iter().map(|child| child.score)),
        ))
    }

    /// Goes one job deeper: each pair of a node and a job becomes a node.
    fn advance(&mut self, nodes: &Bound<PyAny>, jobs: &Bound<PyAny>) -> PyResult<()> {
        let (py, nodes, jobs) = (nodes.py(), indices(nodes)?, indices(jobs)?);
        if nodes.len() != jobs.len() {
            return Err(PyValueError::new_err(format!(
                "there are {} nodes but {} jobs",
                nodes.len(),
                jobs.len()
            )));
        }
        sized(py, nodes.len() * self.machines, || self.beam.advance(nodes.into_iter().zip(jobs)))
            .checked()
    }

    /// Keeps the nodes whose flag is true.
    fn retain(&mut self, keep: Vec<bool>) -> PyResult<()> {
        self.beam.retain(&keep).checked()
    }
}
