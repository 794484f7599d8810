use flowblock::{Objective, kernel};
use numpy::PyArray1;
use pyo3::prelude::*;

use crate::{
    convert::{Array, Index, OrValueError, Threshold, config, index_array, sized},
    instance::Instance,
    shared::Shared,
};

/// The step of a branch and bound: it appends, bounds and compares prefixes.
#[pyclass(frozen, module = "flowblock")]
pub struct Brancher {
    brancher: Shared<kernel::Brancher>,
    objective: Objective,
    jobs: usize,
    machines: usize,
}

#[pymethods]
impl Brancher {
    #[new]
    #[pyo3(signature = (instance, objective="flowtime", *, backend="auto"))]
    fn new(instance: &Instance, objective: &str, backend: &str) -> PyResult<Self> {
        let (objective, instance) = (instance.objective(objective)?, instance.core());
        let brancher =
            kernel::Brancher::with_config(instance, objective, config(backend)?).checked()?;
        Ok(Self {
            brancher: Shared::new(brancher),
            objective,
            jobs: instance.jobs(),
            machines: instance.machines(),
        })
    }

    /// A copy for another thread, which shares the tables and takes the same prefixes.
    fn copy(&self, py: Python) -> Self {
        Self { brancher: Shared::new(self.brancher.lock(py).clone()), ..*self }
    }

    fn __repr__(&self) -> String {
        let Self { objective, jobs, machines, .. } = self;
        format!("<Brancher of {objective} for {jobs} jobs on {machines} machines>")
    }

    /// Builds the table for the strongest bounds that fit so many bytes, and says whether there was one.
    fn strengthen(&self, py: Python, memory_limit: Index) -> bool {
        let brancher = &mut *self.brancher.lock(py);
        py.detach(|| brancher.strengthen(memory_limit.0))
    }

    /// The empty prefix, whose bound holds for every sequence.
    fn root(&self, py: Python) -> Prefixes {
        Prefixes(self.brancher.lock(py).root())
    }

    /// Appends to each group of parents its job, which must leave all with the same set of jobs.
    /// Gives the children whose bound is below the cutoff, less some that another dominates.
    #[pyo3(signature = (parents, cutoff=None))]
    fn branch(
        &self,
        py: Python,
        parents: Vec<(Bound<Prefixes>, Index)>,
        cutoff: Option<Threshold>,
    ) -> PyResult<Prefixes> {
        let parents = Vec::from_iter(parents.iter().map(|(group, job)| (&group.get().0, job.0)));
        let cells = parents.iter().map(|(group, _)| group.len() * self.machines).sum();
        let (brancher, cutoff) =
            (&mut *self.brancher.lock(py), cutoff.map_or(i64::MAX, |it| it.rounded_up));
        sized(py, cells, || brancher.branch(&parents, cutoff)).checked().map(Prefixes)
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
