use flowblock::{
    Buffers, Objective, Operation, Schedule,
    formats::{self, Layout, Shop, Unit},
};
use numpy::{PyArray1, PyArray2, PyArray3, PyArrayMethods};
use pyo3::{
    prelude::*,
    types::{IntoPyDict, PyDict, PyTuple},
};

use crate::{
    convert::{Array, OrValueError, index_array, indices, integers},
    line::{Given, Line},
};

/// Processing times, one row per job, and the line that they run on, which by default is blocking.
///
/// buffers is a number of places after each machine, "unlimited", "no-wait", or a list with a number
/// or "unlimited" between each two machines. setups[machine][from][to] is by job, or by family if
/// families gives each job's. due_dates, weights and release_dates have an entry for each job, and
/// ready_times for each machine.
#[pyclass(frozen, eq, module = "flowblock")]
pub struct Instance {
    shop: Shop,
}

impl PartialEq for Instance {
    fn eq(&self, other: &Self) -> bool {
        (self.core(), self.decimals(), self.unit())
            == (other.core(), other.decimals(), other.unit())
    }
}

impl From<flowblock::Instance> for Instance {
    fn from(instance: flowblock::Instance) -> Self {
        Self { shop: instance.into() }
    }
}

impl From<Shop> for Instance {
    fn from(shop: Shop) -> Self {
        Self { shop }
    }
}

impl Instance {
    pub fn core(&self) -> &flowblock::Instance {
        self.shop.instance()
    }

    /// The objective called `name`, if the instance's file gave all that it needs.
    pub fn objective(&self, name: &str) -> PyResult<Objective> {
        let objective = name.parse().checked()?;
        self.shop.check_objective(objective).checked().map(|()| objective)
    }
}

#[pymethods]
#[allow(clippy::too_many_arguments, reason = "they are keywords in Python")]
impl Instance {
    #[new]
    #[pyo3(signature = (
        times, due_dates=None, *, buffers=None, setups=None, families=None, weights=None,
        release_dates=None, ready_times=None,
    ))]
    fn new<'py>(
        times: &Bound<'py, PyAny>,
        due_dates: Given<'_, 'py>,
        buffers: Given<'_, 'py>,
        setups: Given<'_, 'py>,
        families: Given<'_, 'py>,
        weights: Given<'_, 'py>,
        release_dates: Given<'_, 'py>,
        ready_times: Given<'_, 'py>,
    ) -> PyResult<Self> {
        let (cells, shape) = integers(times, 2)?;
        let rows = Vec::from_iter(cells.chunks(shape[1].max(1)));
        let line =
            Line { due_dates, buffers, setups, families, weights, release_dates, ready_times };
        line.onto(flowblock::Instance::from_jobs(&rows).checked()?).map(Self::from)
    }

    /// A copy with each part that is given in place of its own. Names and the unit stay.
    #[pyo3(signature = (
        *, due_dates=None, buffers=None, setups=None, families=None, weights=None,
        release_dates=None, ready_times=None,
    ))]
    fn replace<'py>(
        &self,
        due_dates: Given<'_, 'py>,
        buffers: Given<'_, 'py>,
        setups: Given<'_, 'py>,
        families: Given<'_, 'py>,
        weights: Given<'_, 'py>,
        release_dates: Given<'_, 'py>,
        ready_times: Given<'_, 'py>,
    ) -> PyResult<Self> {
        let line =
            Line { due_dates, buffers, setups, families, weights, release_dates, ready_times };
        self.shop.with_instance(line.onto(self.core().clone())?).checked().map(Self::from)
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

    /// A copy of the due dates, or None. A job whose cell was empty has one that no schedule reaches.
    #[getter]
    fn due_dates<'py>(&self, py: Python<'py>) -> Option<Array<'py, i64>> {
        self.core().due_dates().map(|due_dates| PyArray1::from_slice(py, due_dates))
    }

    /// Where jobs may wait, as text: "0" for blocking, "unlimited", "no-wait", "2,unlimited" and so on.
    #[getter]
    fn buffers(&self) -> String {
        self.core().buffers().to_string()
    }

    /// A copy of the setups, indexed by machine, from and to, or None if all are 0.
    #[getter]
    fn setups<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyArray3<i64>>>> {
        Ok(self.core().setups().map(|tables| PyArray3::from_vec3(py, &tables)).transpose()?)
    }

    /// A copy of each job's family, or None unless there are setups by family.
    #[getter]
    fn families<'py>(&self, py: Python<'py>) -> Option<Array<'py, i64>> {
        self.core().families().map(|families| index_array(py, families))
    }

    /// A copy of the jobs' weights, or None if all are 1.
    #[getter]
    fn weights<'py>(&self, py: Python<'py>) -> Option<Array<'py, i64>> {
        self.core().weights().map(|values| PyArray1::from_slice(py, values))
    }

    /// A copy of the jobs' release dates, or None if all are 0.
    #[getter]
    fn release_dates<'py>(&self, py: Python<'py>) -> Option<Array<'py, i64>> {
        self.core().release_dates().map(|values| PyArray1::from_slice(py, values))
    }

    /// A copy of the machines' ready times, or None if all are 0.
    #[getter]
    fn ready_times<'py>(&self, py: Python<'py>) -> Option<Array<'py, i64>> {
        self.core().ready_times().map(|values| PyArray1::from_slice(py, values))
    }

    /// The decimal places by which a file's numbers were scaled. All times and costs are in that unit.
    #[getter]
    fn decimals(&self) -> u32 {
        self.shop.decimals()
    }

    /// The unit that its file's numbers were brought to, such as "min", or None.
    #[getter]
    fn unit(&self) -> Option<&str> {
        self.shop.unit().map(Unit::name)
    }

    /// The date of time 0, from which time runs round the clock, or None.
    #[getter]
    fn plan_start(&self) -> Option<&str> {
        self.shop.plan_start()
    }

    /// One line on how its sheet was read, or None. A pickle does not keep it.
    #[getter]
    fn reading(&self) -> Option<&str> {
        self.shop.reading()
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

    /// Every operation, by position and then by machine, as the columns of a table: job, machine,
    /// setup_start, setup (its length), start, completion and departure.
    fn timetable<'py>(&self, sequence: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyDict>> {
        type Column = fn(Operation) -> i64;
        let columns: [(_, Column); 7] = [
            ("job", |it| it.job as i64),
            ("machine", |it| it.machine as i64),
            ("setup_start", |it| it.setup_start),
            ("setup", |it| it.setup),
            ("start", |it| it.start),
            ("completion", |it| it.completion),
            ("departure", |it| it.departure),
        ];
        let (py, schedule) =
            (sequence.py(), Schedule::new(self.core(), &indices(sequence)?).checked()?);
        columns
            .map(|(name, column)| {
                (name, PyArray1::from_iter(py, schedule.operations().map(column)))
            })
            .into_py_dict(py)
    }

    /// The schedule of a sequence as SVG text.
    fn gantt(&self, sequence: &Bound<PyAny>) -> PyResult<String> {
        let (py, sequence) = (sequence.py(), indices(sequence)?);
        py.detach(|| formats::gantt(&self.shop, &sequence)).checked()
    }

    fn __repr__(&self) -> String {
        let buffers = match self.core().buffers() {
            &Buffers::BLOCKING => String::new(),
            buffers => format!(", buffers={buffers}"),
        };
        format!("<Instance of {} jobs on {} machines{buffers}>", self.jobs(), self.machines())
    }

    fn __reduce__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyAny>, Bound<'py, PyTuple>)> {
        if self.shop == self.core().clone().into() {
            let line = PyDict::new(py);
            line.set_item("buffers", self.buffers())?;
            line.set_item("setups", self.setups(py)?)?;
            line.set_item("families", self.families(py))?;
            line.set_item("weights", self.weights(py))?;
            line.set_item("release_dates", self.release_dates(py))?;
            line.set_item("ready_times", self.ready_times(py))?;
            let call = (py.get_type::<Self>(), (self.times(py)?, self.due_dates(py)), line);
            return Ok((py.import("copyreg")?.getattr("__newobj_ex__")?, call.into_pyobject(py)?));
        }
        // Only the file format holds names and decimals.
        let text = formats::write(&self.shop, Layout::Json).checked()?;
        Ok((py.import("flowblock")?.getattr("_from_json")?, (text,).into_pyobject(py)?))
    }
}
