//! `Population`: its arguments and results as arrays.

mod sequences;
mod state;
mod steps;
mod times;

use flowblock::{Buffers, Objective, bindings::members, kernel};
use numpy::{PyArray1, PyArray2, PyArrayMethods, PyUntypedArray};
use pyo3::{exceptions::PyValueError, prelude::*};

use self::{
    sequences::of_member,
    state::{Built, State},
    steps::Place,
    times::Times,
};
use crate::{
    convert::{
        self, Array, Index, OrPythonError, config, flags, index_array, indices, integers,
        to_indices,
    },
    instance::Instance,
    line::{self, Given, Scale},
    long_call::{self, Pace},
    shared::Shared,
    stored::{Reduced, opened_by},
    workload::{Size, Workload},
};

/// A copy, an entry in a list and a Python integer.
const BYTES_FOR_A_PICKLED_JOB: usize = 48;
/// A member's list and instance take as much as so many jobs.
const PICKLED_JOBS_FOR_A_MEMBER: usize = 12;

/// A sequence for each of many members, which take each step together.
///
/// instances is a list with an Instance for each member, or times as members by jobs by machines.
/// All have one size and the same buffers, which buffers replaces. Every value and tie is what an
/// Evaluator for each member would give. A member that is false in a step's active sits it out.
#[pyclass(frozen, module = "flowblock")]
pub struct Population {
    state: Shared<State>,
    members: usize,
    workload: Workload,
    objective: Objective,
    /// As it was asked for, so that a pickle with "auto" opens on any processor.
    backend: String,
}

fn holds_instances(given: &Bound<PyAny>) -> bool {
    !given.is_instance_of::<PyUntypedArray>()
        && given.get_item(0).is_ok_and(|first| first.is_instance_of::<Instance>())
}

fn check_room(count: usize, bytes_each: usize) -> flowblock::Result<()> {
    convert::check_room(members::POPULATION, count, bytes_each)
}

fn listed_instances(
    given: &Bound<PyAny>,
    objective: &str,
    buffers: Option<Buffers>,
) -> PyResult<Vec<flowblock::Instance>> {
    let (mut instances, mut last) = (Vec::<flowblock::Instance>::new(), None);
    for (member, item) in given.try_iter()?.enumerate() {
        given.py().check_signals()?;
        let item = item?.cast_into::<Instance>()?;
        item.get().objective(objective)?;
        instances.try_reserve(1).map_err(|_| members::NO_ROOM).checked()?;
        let core = item.get().core();
        instances.push(match &buffers {
            None => core.clone(),
            Some(_) if last.is_some_and(|last| item.is(last)) => instances[member - 1].clone(),
            Some(buffers) => {
                let bytes = times::line_bytes(core.jobs(), core.machines(), buffers);
                kernel::check_room(members::POPULATION, bytes).checked()?;
                core.with_buffers(buffers).map_err(of_member(member)).checked()?
            }
        });
        last = Some(item);
    }
    Ok(instances)
}

fn times_from(given: &Bound<PyAny>, buffers: Option<Buffers>) -> PyResult<Times> {
    let (cells, shape) = Scale::of_new_instance(None).amounts(given, 3)?;
    let buffers = buffers.unwrap_or(Buffers::BLOCKING);
    Ok(Times {
        cells: cells.into(),
        members: shape[0],
        jobs: shape[1],
        machines: shape[2],
        buffers,
    })
}

/// A job or a position for each member, and which members are active.
fn step(entries: &Bound<PyAny>, active: Given) -> PyResult<(Vec<usize>, Option<Vec<bool>>)> {
    let (mut entries, active) = (integers(entries, 1)?.0, active.map(flags).transpose()?);
    for (entry, is_active) in entries.iter_mut().zip(active.iter().flatten()) {
        *entry = if *is_active { *entry } else { 0 };
    }
    Ok((indices_by_member(entries, 1)?, active))
}

fn indices_by_member(values: Vec<i64>, each: usize) -> PyResult<Vec<usize>> {
    match values.iter().position(|&value| value < 0) {
        Some(at) => Err(PyValueError::new_err(format!(
            "member {}: the index {} is negative",
            at / each,
            values[at]
        ))),
        None => to_indices(values),
    }
}

impl Population {
    fn with_built<T>(
        &self,
        py: Python,
        call: impl FnOnce(&mut Built) -> flowblock::Result<T>,
    ) -> PyResult<T> {
        let mut state = self.state.lock(py)?;
        if !state.is_built() {
            drop(state);
            self.state.run(py, |_| self.building(), |state, _| state.built().map(drop))?;
            state = self.state.lock(py)?;
        }
        state.built().and_then(call).checked()
    }

    fn with_kernel<T>(
        &self,
        py: Python,
        call: impl FnOnce(&mut kernel::Population) -> flowblock::Result<T>,
    ) -> PyResult<T> {
        self.with_built(py, |built| call(&mut built.kernel))
    }

    fn building(&self) -> Size {
        self.workload.building().times(self.members)
    }

    fn evaluating(&self) -> Size {
        self.workload.pass(self.workload.jobs).times(self.members)
    }

    /// Runs `call`, which may be a long one, and gives the costs after it.
    fn costs_after<'py>(
        &self,
        py: Python<'py>,
        size: Size,
        call: impl FnOnce(&mut State, Pace) -> flowblock::Result<()> + Send + 'static,
    ) -> PyResult<Array<'py, i64>> {
        let members = self.members;
        let costs = self.state.run(
            py,
            |_| size,
            move |state, pace| {
                // Taken first, so that a call which is refused changes nothing.
                let mut costs = Vec::new();
                costs.try_reserve_exact(members).map_err(|_| members::NO_ROOM)?;
                call(state, pace)?;
                costs.extend_from_slice(state.costs());
                Ok(costs)
            },
        )?;
        Ok(PyArray1::from_vec(py, costs))
    }

    fn place<'py>(
        &self,
        place: Place,
        entries: &Bound<'py, PyAny>,
        active: Given,
    ) -> PyResult<Array<'py, i64>> {
        let (py, (entries, active)) = (entries.py(), step(entries, active)?);
        self.with_built(py, |_| Ok(()))?;
        let jobs = self.workload.jobs;
        let each = self.workload.scan(kernel::Move::Insert(0), jobs, jobs);
        self.costs_after(py, each.times(self.members), move |state, pace| {
            steps::place_all(
                state.kernel()?,
                place,
                (&entries, active.as_deref()),
                each.worst,
                pace,
            )
        })
    }
}

#[pymethods]
impl Population {
    #[new]
    #[pyo3(signature = (instances, objective="flowtime", *, buffers=None, backend="auto"))]
    fn new(
        instances: &Bound<PyAny>,
        objective: &str,
        buffers: Given,
        backend: &str,
    ) -> PyResult<Self> {
        let (name, objective) = (objective, objective.parse().checked()?);
        let (buffers, config) = (buffers.map(line::buffers).transpose()?, config(backend)?);
        let (py, backend) = (instances.py(), backend.to_owned());
        let built = move |instances| Built::new(instances, objective, config).map(State::Built);
        let (members, workload, state);
        if holds_instances(instances) {
            let instances = listed_instances(instances, name, buffers)?;
            // Release dates make a scan longer.
            let slowest = instances.iter().max_by_key(|it| it.release_dates().is_some());
            let slowest = slowest.ok_or(flowblock::Error::EmptyInstance).checked()?;
            (members, workload) = (instances.len(), Workload::of(slowest, objective));
            state =
                long_call::run(py, workload.building().times(members), move |_| built(instances))?;
        } else {
            let times = times_from(instances, buffers)?;
            members = times.members;
            workload = Workload::new(times.jobs, times.machines, &times.buffers, objective, false);
            state = match times.array(objective).filter(|_| backend == "auto") {
                Some(array) => State::waiting(times, array, objective).checked()?,
                None => {
                    let size = workload.building().times(members);
                    long_call::run(py, size, move |_| times.instances().and_then(built))?
                }
            };
        }
        let workload = workload.on(backend.parse().checked()?, kernel::Width::I64);
        Ok(Self { state: Shared::new(state), members, workload, objective, backend })
    }

    /// A population of its own with the same sequences.
    fn copy(&self, py: Python) -> PyResult<Self> {
        let state = self.state.run(py, |_| self.building(), |state, _| state.try_clone())?;
        Ok(Self { state: Shared::new(state), backend: self.backend.clone(), ..*self })
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Reduced<'py>> {
        let (cores, sequences) = self.with_built(py, |Built { kernel, instances }| {
            let jobs: usize = sequences::each(kernel).map(<[usize]>::len).sum();
            check_room(jobs + self.members * PICKLED_JOBS_FOR_A_MEMBER, BYTES_FOR_A_PICKLED_JOB)?;
            Ok((instances.clone(), Vec::from_iter(sequences::each(kernel).map(<[usize]>::to_vec))))
        })?;
        // Neighbours that share an instance store it once.
        let mut instances = Vec::new();
        for alike in cores.chunk_by(PartialEq::eq) {
            let shared = Bound::new(py, Instance::from(alike[0].clone()))?;
            instances.extend(std::iter::repeat_n(shared, alike.len()));
        }
        let parts = (instances, self.objective.name(), &self.backend, sequences);
        opened_by("population", parts.into_pyobject(py)?)
    }

    fn __repr__(&self) -> String {
        let Self { objective, members, workload: Workload { jobs, machines, .. }, .. } = self;
        format!(
            "<Population of {objective}: {members} members, {jobs} jobs on {machines} machines>"
        )
    }

    fn __len__(&self) -> usize {
        self.members
    }

    /// The cost of each member's sequence.
    #[getter]
    fn costs<'py>(&self, py: Python<'py>) -> PyResult<Array<'py, i64>> {
        self.costs_after(py, self.evaluating(), |_, _| Ok(()))
    }

    /// A copy of the sequences as members by jobs. They must have one length.
    #[getter]
    fn sequences<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray2<i64>>> {
        let (len, jobs) = self.with_kernel(py, |kernel| {
            let (len, mut jobs) = (sequences::common_length(kernel)?, Vec::new());
            jobs.try_reserve_exact(self.members * len).map_err(|_| members::NO_ROOM)?;
            sequences::each(kernel).for_each(|it| jobs.extend(it.iter().map(|&job| job as i64)));
            Ok((len, jobs))
        })?;
        PyArray1::from_vec(py, jobs).reshape([self.members, len])
    }

    /// A copy of one member's sequence.
    fn sequence<'py>(&self, py: Python<'py>, member: Index) -> PyResult<Array<'py, i64>> {
        self.with_kernel(py, |kernel| Ok(index_array(py, kernel.sequence(member.0)?)))
    }

    /// Gives each member its row, which may be a partial sequence, and gives the costs.
    fn set_sequences<'py>(&self, sequences: &Bound<'py, PyAny>) -> PyResult<Array<'py, i64>> {
        let (cells, shape) = integers(sequences, 2)?;
        let jobs = indices_by_member(cells, shape[1])?;
        self.costs_after(sequences.py(), self.evaluating(), move |state, _| {
            state.set_sequences(jobs, shape[0], shape[1])
        })
    }

    /// Replaces one member's sequence.
    fn set_sequence(&self, py: Python, member: Index, sequence: &Bound<PyAny>) -> PyResult<()> {
        let jobs = indices(sequence)?;
        self.with_kernel(py, |kernel| kernel.set_sequence(member.0, &jobs))
    }

    /// Gives the member target the sequence of the member source.
    fn copy_sequence(&self, py: Python, source: Index, target: Index) -> PyResult<()> {
        self.with_kernel(py, |kernel| kernel.copy_sequence(source.0, target.0))
    }

    /// Takes out the job at each member's position, and gives those jobs, or -1 for one that sat out.
    #[pyo3(signature = (positions, active=None))]
    fn remove<'py>(
        &self,
        positions: &Bound<'py, PyAny>,
        active: Given,
    ) -> PyResult<Array<'py, i64>> {
        let (py, (positions, active)) = (positions.py(), step(positions, active)?);
        let mut removed = Vec::new();
        self.with_kernel(py, |it| {
            check_room(self.members, size_of::<(usize, i64)>())?;
            members::remove(it, &positions, active.as_deref(), &mut removed)
        })?;
        Ok(PyArray1::from_iter(py, removed.iter().map(|&job| i64::try_from(job).unwrap_or(-1))))
    }

    /// Inserts each member's job at its earliest best position, and gives the costs.
    #[pyo3(signature = (jobs, active=None))]
    fn insert<'py>(&self, jobs: &Bound<'py, PyAny>, active: Given) -> PyResult<Array<'py, i64>> {
        self.place(kernel::Population::insert, jobs, active)
    }

    /// Moves the job at each member's position to the earliest best of all positions, its own
    /// included, and gives the costs.
    #[pyo3(signature = (positions, active=None))]
    fn reinsert<'py>(
        &self,
        positions: &Bound<'py, PyAny>,
        active: Given,
    ) -> PyResult<Array<'py, i64>> {
        self.place(kernel::Population::reinsert, positions, active)
    }
}
