use flowblock::{
    Buffers, Objective, Operation, Schedule,
    formats::{self, Shop},
};
use numpy::{PyArray1, PyArray2, PyArray3, PyArrayMethods};
use pyo3::{
    exceptions::PyValueError,
    prelude::*,
    types::{IntoPyDict, PyDict},
};

use crate::{
    about::{About, MAX_DECIMALS},
    convert::{Array, OrPythonError, Whole, index_array, indices},
    line::{Given, Line, Scale},
    long_call,
    stored::{Reduced, opened_by},
    workload::Size,
};

/// Drawing an operation takes as long as a pass over so many cells.
const CELLS_FOR_A_BAR: usize = 256;
/// The same for listing it.
const CELLS_FOR_A_ROW: usize = 32;

/// Processing times, one row per job, and the line that they run on, which by default is blocking.
///
/// buffers is a number of places after each machine, "unlimited", "no-wait", or a list with a number
/// or "unlimited" between each two machines. setups[machine][from][to] is by job, or by family if
/// families gives each job's. due_dates, weights and release_dates have an entry for each job, and
/// ready_times for each machine. A due date of None, NaN, NA or infinity is none.
///
/// With decimals, all times and dates are rounded to that many places and scaled to whole numbers,
/// as the costs then are. A DataFrame's index and columns name the jobs and machines, and a Series
/// is matched with those names by its labels.
#[pyclass(frozen, eq, module = "flowblock")]
pub struct Instance {
    core: flowblock::Instance,
    about: About,
}

impl PartialEq for Instance {
    fn eq(&self, other: &Self) -> bool {
        (self.core(), self.decimals(), self.unit())
            == (other.core(), other.decimals(), other.unit())
    }
}

impl From<flowblock::Instance> for Instance {
    fn from(core: flowblock::Instance) -> Self {
        Self { core, about: About::default() }
    }
}

impl From<Shop> for Instance {
    fn from(shop: Shop) -> Self {
        Self { core: shop.instance().clone(), about: About::from(&shop) }
    }
}

impl Instance {
    pub fn core(&self) -> &flowblock::Instance {
        &self.core
    }

    /// The objective called `name`, if the instance's file gave all that it needs.
    pub fn objective(&self, name: &str) -> PyResult<Objective> {
        let objective = name.parse().checked()?;
        self.about.check(objective).map(|()| objective)
    }

    fn with_schedule<T: Send + 'static>(
        &self,
        sequence: &Bound<PyAny>,
        list: impl FnOnce(Schedule) -> T + Send + 'static,
    ) -> PyResult<T> {
        let (py, sequence, core) = (sequence.py(), indices(sequence)?, self.core.clone());
        let operations = sequence.len().saturating_mul(self.machines());
        let size = Size { usual: operations, ..Size::linear(CELLS_FOR_A_ROW).times(operations) };
        long_call::run(py, size, move |_| Schedule::new(&core, &sequence).map(list))
    }
}

/// The numbers of an instance with what a pickle says about them.
#[pyfunction]
pub fn described(numbers: &Instance, about: About) -> Instance {
    Instance { core: numbers.core.clone(), about }
}

#[pymethods]
#[allow(clippy::too_many_arguments, reason = "they are keywords in Python")]
impl Instance {
    #[new]
    #[pyo3(signature = (
        times, due_dates=None, *, buffers=None, setups=None, families=None, weights=None,
        release_dates=None, ready_times=None, decimals=None,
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
        decimals: Option<Whole<u32>>,
    ) -> PyResult<Self> {
        let decimals = decimals.map(|it| it.0);
        if decimals > Some(MAX_DECIMALS) {
            return Err(PyValueError::new_err(format!("decimals can be at most {MAX_DECIMALS}")));
        }
        let (scale, frames) =
            (Scale::of_new_instance(decimals), times.py().import("flowblock._frames")?);
        let (job_names, machine_names) =
            frames.call_method1("job_and_machine_names", (times,))?.extract()?;
        let mut about =
            About { decimals: decimals.unwrap_or(0), job_names, machine_names, ..About::default() };
        let (cells, shape) = scale.amounts(times, 2)?;
        let rows = Vec::from_iter(cells.chunks(shape[1].max(1)));
        let line =
            Line { due_dates, buffers, setups, families, weights, release_dates, ready_times };
        let core =
            line.onto(flowblock::Instance::from_jobs(&rows).checked()?, &mut about, &scale)?;
        Ok(Self { core, about })
    }

    /// A copy with each part that is given in place of its own. Names and the unit stay.
    ///
    /// If the instance has decimals, say which times and dates you give. With scaled=False they are
    /// in the original units. With scaled=True they are whole numbers, scaled by ten to the decimals
    /// as its own are. With neither they are taken as scaled, with a warning.
    #[pyo3(signature = (
        *, due_dates=None, buffers=None, setups=None, families=None, weights=None,
        release_dates=None, ready_times=None, scaled=None,
    ))]
    fn replace<'py>(
        &self,
        py: Python<'py>,
        due_dates: Given<'_, 'py>,
        buffers: Given<'_, 'py>,
        setups: Given<'_, 'py>,
        families: Given<'_, 'py>,
        weights: Given<'_, 'py>,
        release_dates: Given<'_, 'py>,
        ready_times: Given<'_, 'py>,
        scaled: Option<bool>,
    ) -> PyResult<Self> {
        let line =
            Line { due_dates, buffers, setups, families, weights, release_dates, ready_times };
        let (mut about, decimals) = (self.about.clone(), self.decimals());
        let scale = Scale::of_replacement(decimals, scaled.unwrap_or(true));
        let core = line.onto(self.core.clone(), &mut about, &scale)?;
        if scaled.is_none() && decimals > 0 && line.has_amounts() {
            let message = format!(
                "the instance has decimals={decimals}, so replace takes 1 to mean 0.{:0>1$}; pass \
                 scaled=False to give the original units, or scaled=True if this is meant",
                1, decimals as usize
            );
            py.import("warnings")?.call_method1("warn", (message,))?;
        }
        Ok(Self { core, about })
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

    /// A copy of the due dates, or None. A job that was given none has one that no schedule reaches.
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

    /// The decimal places by which its numbers were scaled. All times and costs are in that unit.
    #[getter]
    fn decimals(&self) -> u32 {
        self.about.decimals
    }

    /// The unit that its file's numbers were brought to, such as "min", or None.
    #[getter]
    fn unit(&self) -> Option<&str> {
        self.about.unit.as_deref()
    }

    /// The date of time 0, from which time runs round the clock, or None.
    #[getter]
    fn plan_start(&self) -> Option<&str> {
        self.about.plan_start.as_deref()
    }

    /// One line on how its sheet was read, or None.
    #[getter]
    fn reading(&self) -> Option<&str> {
        self.about.reading.as_deref()
    }

    /// The name that its file gave it, or None.
    #[getter]
    fn name(&self) -> Option<&str> {
        self.about.name.as_deref()
    }

    /// The jobs' names, or None.
    #[getter]
    fn job_names(&self) -> Option<Vec<String>> {
        self.about.job_names.clone()
    }

    /// The machines' names, or None.
    #[getter]
    fn machine_names(&self) -> Option<Vec<String>> {
        self.about.machine_names.clone()
    }

    /// The start, completion and departure of each operation, indexed by position and machine.
    fn schedule<'py>(&self, sequence: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyArray3<i64>>> {
        let times = self.with_schedule(sequence, |schedule| {
            Vec::from_iter(
                schedule.operations().flat_map(|it| [it.start, it.completion, it.departure]),
            )
        })?;
        let shape = [times.len() / (3 * self.machines()), self.machines(), 3];
        PyArray1::from_vec(sequence.py(), times).reshape(shape)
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
        let table = self.with_schedule(sequence, move |schedule| {
            columns.map(|(name, column)| (name, Vec::from_iter(schedule.operations().map(column))))
        })?;
        let py = sequence.py();
        table.map(|(name, column)| (name, PyArray1::from_vec(py, column))).into_py_dict(py)
    }

    /// The schedule of a sequence as SVG text.
    fn gantt(&self, sequence: &Bound<PyAny>) -> PyResult<String> {
        let (py, sequence) = (sequence.py(), indices(sequence)?);
        let (core, about) = (self.core.clone(), self.about.clone());
        let size = Size::linear(CELLS_FOR_A_BAR).times(self.jobs() * self.machines());
        long_call::run(py, size, move |_| formats::gantt(&about.shop(&core)?, &sequence))
    }

    fn __repr__(&self) -> String {
        let (core, by_family) = (self.core(), self.core().families().is_some());
        let line = match core.buffers() {
            &Buffers::BLOCKING => "blocking".into(),
            buffers => format!("buffers={buffers}"),
        };
        let parts = [
            (by_family, "setups by family"),
            (!by_family && core.setups().is_some(), "setups by job"),
            (core.due_dates().is_some(), "due dates"),
            (core.weights().is_some(), "weights"),
            (core.release_dates().is_some(), "release dates"),
            (core.ready_times().is_some(), "ready times"),
        ];
        let mut words = vec![format!("{} jobs on {} machines", self.jobs(), self.machines()), line];
        words.extend(parts.iter().filter(|(has, _)| *has).map(|&(_, part)| part.into()));
        words.extend((self.decimals() > 0).then(|| format!("decimals={}", self.decimals())));
        words.extend(self.unit().map(|unit| format!("unit={unit}")));
        format!("<Instance of {}>", words.join(", "))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Reduced<'py>> {
        if self.about != About::default() {
            let parts = (Self::from(self.core.clone()), self.about.clone());
            return opened_by("instance", parts.into_pyobject(py)?);
        }
        let line = PyDict::new(py);
        line.set_item("buffers", self.buffers())?;
        line.set_item("setups", self.setups(py)?)?;
        line.set_item("families", self.families(py))?;
        line.set_item("weights", self.weights(py))?;
        line.set_item("release_dates", self.release_dates(py))?;
        line.set_item("ready_times", self.ready_times(py))?;
        let call = (py.get_type::<Self>(), (self.times(py)?, self.due_dates(py)), line);
        Ok((py.import("copyreg")?.getattr("__newobj_ex__")?, call.into_pyobject(py)?))
    }
}
