use flowblock::{
    Schedule, benchmark,
    formats::{self, Layout, ReadOptions, Shop},
};
use numpy::{PyArray1, PyArray2, PyArray3, PyArrayMethods};
use pyo3::{prelude::*, types::PyTuple};

use crate::convert::{Array, Index, OrValueError, Whole, indices, integers};

/// Processing times, one row per job, with optional due dates.
#[pyclass(frozen, eq, module = "flowblock")]
pub struct Instance {
    shop: Shop,
}

impl PartialEq for Instance {
    fn eq(&self, other: &Self) -> bool {
        (self.core(), self.decimals()) == (other.core(), other.decimals())
    }
}

impl From<flowblock::Instance> for Instance {
    fn from(instance: flowblock::Instance) -> Self {
        Self { shop: instance.into() }
    }
}

impl Instance {
    pub fn core(&self) -> &flowblock::Instance {
        self.shop.instance()
    }
}

#[pymethods]
impl Instance {
    #[new]
    #[pyo3(signature = (times, due_dates=None))]
    fn new(times: &Bound<PyAny>, due_dates: Option<&Bound<PyAny>>) -> PyResult<Self> {
        let (cells, shape) = integers(times, 2)?;
        let instance =
            flowblock::Instance::from_jobs(&Vec::from_iter(cells.chunks(shape[1].max(1))))
                .checked()?;
        match due_dates {
            Some(due_dates) => {
                instance.with_due_dates(&integers(due_dates, 1)?.0).checked().map(Self::from)
            }
            None => Ok(instance.into()),
        }
    }

    /// The number of jobs.
    #[getter]
    fn jobs(&self) -> usize {
        self.core().jobs()
    }

    /// The number of machines.
    #[getter]
    fn machines(&self) -> usize {
        self.core().machines()
    }

    /// A copy of the times, one row per job.
    #[getter]
    fn times<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray2<i64>>> {
        let rows = (0..self.jobs()).flat_map(|job| self.core().job_times(job).unwrap_or_default());
        PyArray1::from_iter(py, rows.copied()).reshape([self.jobs(), self.machines()])
    }

    /// A copy of the due dates, or None.
    #[getter]
    fn due_dates<'py>(&self, py: Python<'py>) -> Option<Array<'py, i64>> {
        self.core().due_dates().map(|due_dates| PyArray1::from_slice(py, due_dates))
    }

    /// The decimal places by which a file's numbers were scaled. All times and costs are in that unit.
    #[getter]
    fn decimals(&self) -> u32 {
        self.shop.decimals()
    }

    /// The name that its file gave it, or None.
    #[getter]
    fn name(&self) -> Option<&str> {
        self.shop.name()
    }

    /// The jobs' names, or None.
    #[getter]
    fn job_names(&self) -> Option<Vec<String>> {
        self.shop.job_names().map(<[String]>::to_vec)
    }

    /// The machines' names, or None.
    #[getter]
    fn machine_names(&self) -> Option<Vec<String>> {
        self.shop.machine_names().map(<[String]>::to_vec)
    }

    /// The start, completion and departure of each operation, indexed by position and machine.
    fn schedule<'py>(&self, sequence: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyArray3<i64>>> {
        let schedule = Schedule::new(self.core(), &indices(sequence)?).checked()?;
        let times = schedule.operations().flat_map(|it| [it.start, it.completion, it.departure]);
        PyArray1::from_iter(sequence.py(), times).reshape([
            schedule.sequence().len(),
            self.machines(),
            3,
        ])
    }

    /// The schedule of a sequence as SVG text.
    fn gantt(&self, sequence: &Bound<PyAny>) -> PyResult<String> {
        let (py, sequence) = (sequence.py(), indices(sequence)?);
        py.detach(|| formats::gantt(&self.shop, &sequence)).checked()
    }

    fn __repr__(&self) -> String {
        format!("<Instance of {} jobs on {} machines>", self.jobs(), self.machines())
    }

    fn __reduce__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyAny>, Bound<'py, PyTuple>)> {
        if self.shop == self.core().clone().into() {
            return Ok((
                py.get_type::<Self>().into_any(),
                (self.times(py)?, self.due_dates(py)).into_pyobject(py)?,
            ));
        }
        // Only the file format holds names and decimals.
        let text = formats::write(&self.shop, Layout::Json).checked()?;
        Ok((py.import("flowblock")?.getattr("_from_json")?, (text,).into_pyobject(py)?))
    }
}

/// Taillard's instance, from 1 to 120, with due dates if a scenario from 1 to 4 is given.
#[pyfunction]
#[pyo3(signature = (number, scenario=None))]
pub fn taillard(number: Index, scenario: Option<Index>) -> PyResult<Instance> {
    let with_due_dates = |scenario: Index| benchmark::taillard_with_due_dates(number.0, scenario.0);
    scenario
        .map_or_else(|| benchmark::taillard(number.0), with_due_dates)
        .checked()
        .map(Instance::from)
}

/// A random instance by Taillard's method, with times from low to high.
#[pyfunction]
#[pyo3(signature = (jobs, machines, seed, *, low=Whole(1), high=Whole(99), scenario=None))]
pub fn generate(
    jobs: Index,
    machines: Index,
    seed: Whole<u32>,
    low: Whole<i64>,
    high: Whole<i64>,
    scenario: Option<Index>,
) -> PyResult<Instance> {
    benchmark::generate(jobs.0, machines.0, low.0..=high.0, seed.0, scenario.map(|it| it.0))
        .checked()
        .map(Instance::from)
}

/// The named instances that flowblock's own tests use.
#[pyfunction]
#[pyo3(signature = (seed=Whole(1)))]
pub fn edge_cases(seed: Whole<u64>) -> Vec<(String, Instance)> {
    benchmark::edge_cases(seed.0).map(|(name, instance)| (name, instance.into())).collect()
}

/// Every instance in a file's bytes, each with its warnings.
#[pyfunction]
pub fn parse(
    py: Python,
    data: &[u8],
    layout: Option<&str>,
    decimal: Option<&str>,
) -> PyResult<Vec<(Instance, Vec<String>)>> {
    let options = ReadOptions::new().layout(layout.map(str::parse).transpose().checked()?);
    let options = options.decimal(decimal.map(str::parse).transpose().checked()?);
    let with_warnings = |shop: Shop| {
        let warnings = shop.warnings().to_vec();
        (Instance { shop }, warnings)
    };
    Ok(py
        .detach(|| formats::read(data, &options))
        .checked()?
        .into_iter()
        .map(with_warnings)
        .collect())
}
