use flowblock::{Objective, kernel};
use numpy::PyArray1;
use pyo3::prelude::*;

use crate::{
    convert::{Array, Index, OrPythonError, Threshold, config, index_array},
    instance::Instance,
    long_call::{self, Pace},
    shared::Shared,
    workload::{Size, Workload},
};

/// A child's bounds and its comparisons with its rivals take as long as so many more jobs.
const JOBS_FOR_RIVALS: usize = 64;

/// The step of a branch and bound: it appends, bounds and compares prefixes.
#[pyclass(frozen, module = "flowblock")]
pub struct Brancher {
    brancher: Shared<kernel::Brancher>,
    objective: Objective,
    workload: Workload,
}

#[pymethods]
impl Brancher {
    #[new]
    #[pyo3(signature = (instance, objective="flowtime", *, backend="auto"))]
    fn new(py: Python, instance: &Instance, objective: &str, backend: &str) -> PyResult<Self> {
        let (objective, config) = (instance.objective(objective)?, config(backend)?);
        let (instance, workload) =
            (instance.core().clone(), Workload::of(instance.core(), objective));
        let build = move |_: Pace| kernel::Brancher::with_config(&instance, objective, config);
        let brancher = Shared::new(long_call::run(py, workload.building(), build)?);
        Ok(Self { brancher, objective, workload })
    }

    /// A copy for another thread, which shares the tables and takes the same prefixes.
    fn copy(&self, py: Python) -> PyResult<Self> {
        Ok(Self { brancher: Shared::new(self.brancher.lock(py)?.clone()), ..*self })
    }

    fn __repr__(&self) -> String {
        let Self { objective, workload: Workload { jobs, machines, .. }, .. } = self;
        format!("<Brancher of {objective} for {jobs} jobs on {machines} machines>")
    }

    /// Builds the table for the strongest bounds that fit so many bytes, and says whether there was one.
    fn strengthen(&self, py: Python, memory_limit: Index) -> PyResult<bool> {
        let Workload { jobs, .. } = self.workload;
        let subsets = 2usize.saturating_pow(jobs.try_into().unwrap_or(u32::MAX));
        let size = self.workload.pass(jobs).times(subsets);
        self.brancher.run(
            py,
            |_| size,
            move |brancher, pace| {
                Ok(brancher.strengthen_while(memory_limit.0, &mut || pace.check().is_ok()))
            },
        )
    }

    /// The empty prefix, whose bound holds for every sequence.
    fn root(&self, py: Python) -> PyResult<Prefixes> {
        Ok(Prefixes(self.brancher.lock(py)?.root()))
    }

    /// Appends to each group of parents its job, which must leave all with the same set of jobs.
    /// Gives the children whose bound is below the cutoff, less some that another dominates.
    #[pyo3(signature = (parents, cutoff=None))]
    fn branch(
        &self,
        py: Python,
        parents: Vec<(Py<Prefixes>, Index)>,
        cutoff: Option<Threshold>,
    ) -> PyResult<Prefixes> {
        let children = parents.iter().map(|(group, _)| group.get().0.len()).sum();
        let worst = self.workload.pass(self.workload.jobs + JOBS_FOR_RIVALS).times(children).worst;
        let size = Size { worst, ..self.workload.pass(children) };
        let cutoff = cutoff.map_or(i64::MAX, |it| it.rounded_up);
        self.brancher.run(
            py,
            |_| size,
            move |brancher, _| {
                let parents =
                    Vec::from_iter(parents.iter().map(|(group, job)| (&group.get().0, job.0)));
                brancher.branch(&parents, cutoff).map(Prefixes)
            },
        )
    }
}

/// Partial sequences that all hold the same jobs, as a brancher makes them.
#[pyclass(frozen, module = "flowblock")]
pub struct Prefixes(kernel::Prefixes);

#[pymethods]
impl Prefixes {
    fn __len__(&self) -> usize {
        self.0.len()
    }

    fn __repr__(&self) -> String {
        format!("<Prefixes: {} at depth {}>", self.0.len(), self.0.depth())
    }

    /// The number of jobs in each.
    #[getter]
    fn depth(&self) -> usize {
        self.0.depth()
    }

    /// The cost of each.
    #[getter]
    fn costs<'py>(&self, py: Python<'py>) -> Array<'py, i64> {
        PyArray1::from_slice(py, self.0.costs())
    }

    /// For each, a value that no complete sequence which begins with it costs less than.
    #[getter]
    fn bounds<'py>(&self, py: Python<'py>) -> Array<'py, i64> {
        PyArray1::from_slice(py, self.0.bounds())
    }

    /// The jobs of one.
    fn sequence<'py>(&self, py: Python<'py>, index: Index) -> PyResult<Array<'py, i64>> {
        Ok(index_array(py, &self.0.sequence(index.0).checked()?))
    }
}
