//! `Population`: its arguments and results as arrays.

mod sequences;
mod state;
mod times;

use flowblock::{Buffers, Objective, kernel};
use numpy::{PyArray1, PyArray2, PyArrayMethods, PyUntypedArray};
use pyo3::{exceptions::PyValueError, prelude::*};

use self::{
    sequences::of_member,
    state::{Built, State},
    times::Times,
};
use crate::{
    convert::{
        Array, Index, OrValueError, config, flags, index_array, indices, integers, sized,
        to_indices,
    },
    instance::Instance,
    line::{self, Given, Scale},
    members,
    shared::Shared,
    stored::{Reduced, opened_by},
};

/// A sequence for each of many members, which take each step together.
///
/// instances is a list with an Instance for each member, or times as members by jobs by machines.
/// All have one size and the same buffers, which buffers replaces. Every value and tie is what an
/// Evaluator for each member would give. A member that is false in a step's active sits it out.
#[pyclass(frozen, module = "flowblock")]
pub struct Population {
    state: Shared<State>,
    members: usize,
    jobs: usize,
    machines: usize,
    objective: Objective,
    /// As it was asked for, so that a pickle with "auto" opens on any processor.
    backend: String,
}

fn holds_instances(given: &Bound<PyAny>) -> bool {
    !given.is_instance_of::<PyUntypedArray>()
        && given.get_item(0).is_ok_and(|first| first.is_instance_of::<Instance>())
}

fn listed_instances(
    given: &Bound<PyAny>,
    objective: &str,
    buffers: Option<Buffers>,
) -> PyResult<Vec<flowblock::Instance>> {
    let mut instances = Vec::new();
    for (member, item) in given.try_iter()?.enumerate() {
        let item = item?.cast_into::<Instance>()?;
        item.get().objective(objective)?;
        let core = item.get().core();
        let core = buffers.as_ref().map_or_else(|| Ok(core.clone()), |it| core.with_buffers(it));
        instances.push(core.map_err(of_member(member)).checked()?);
    }
    Ok(instances)
}

fn times_from(given: &Bound<PyAny>, buffers: Option<Buffers>) -> PyResult<Times> {
    let (cells, shape) = Scale::of_new_instance(None).amounts(given, 3)?;
    let buffers = buffers.unwrap_or(Buffers::BLOCKING);
    Ok(Times { cells, members: shape[0], jobs: shape[1], machines: shape[2], buffers })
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
    fn with_kernel<T>(
        &self,
        py: Python,
        call: impl FnOnce(&mut kernel::Population) -> flowblock::Result<T>,
    ) -> PyResult<T> {
        self.state.lock(py).kernel().and_then(call).checked()
    }

    /// Runs `call`, which may be a long one, and gives the costs after it.
    fn costs_after<'py>(
        &self,
        py: Python<'py>,
        call: impl FnOnce(&mut State) -> flowblock::Result<()> + Send,
    ) -> PyResult<Array<'py, i64>> {
        let cells = self.members.saturating_mul(self.jobs).saturating_mul(self.machines);
        let state = &mut *self.state.lock(py);
        let costs = sized(py, cells, || call(state).map(|()| state.costs().to_vec()));
        Ok(PyArray1::from_vec(py, costs.checked()?))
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
        let built = |instances| Built::new(instances, objective, config).map(State::Built);
        let ([members, jobs, machines], state) = if holds_instances(instances) {
            let instances = listed_instances(instances, name, buffers)?;
            let size = instances.first().map_or((0, 0), |it| (it.jobs(), it.machines()));
            ([instances.len(), size.0, size.1], built(instances))
        } else {
            let times = times_from(instances, buffers)?;
            let shape = [times.members, times.jobs, times.machines];
            match backend == "auto" && times.are_plain(objective) {
                true => (shape, Ok(State::waiting(times, objective))),
                false => (shape, times.instances().and_then(built)),
            }
        };
        let state = Shared::new(state.checked()?);
        Ok(Self { state, members, jobs, machines, objective, backend: backend.into() })
    }

    /// A population of its own with the same sequences.
    fn copy(&self, py: Python) -> Self {
        let state = Shared::new(self.state.lock(py).clone());
        Self { state, backend: self.backend.clone(), ..*self }
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Reduced<'py>> {
        let (cores, sequences) = {
            let mut state = self.state.lock(py);
            let Built { kernel, instances } = state.built().checked()?;
            (instances.clone(), Vec::from_iter(sequences::each(kernel).map(<[usize]>::to_vec)))
        };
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
        let Self { objective, members, jobs, machines, .. } = self;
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
        self.costs_after(py, |_| Ok(()))
    }

    /// A copy of the sequences as members by jobs. They must have one length.
    #[getter]
    fn sequences<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray2<i64>>> {
        let (len, jobs) = self.with_kernel(py, |kernel| {
            let jobs = sequences::each(kernel).flatten().map(|&job| job as i64);
            Ok((sequences::common_length(kernel)?, Vec::from_iter(jobs)))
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
        self.costs_after(sequences.py(), |state| state.set_sequences(jobs, shape[0], shape[1]))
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
            members::remove(it, &positions, active.as_deref(), &mut removed)
        })?;
        Ok(PyArray1::from_iter(py, removed.iter().map(|job| job.map_or(-1, |job| job as i64))))
    }

    /// Inserts each member's job at its earliest best position, and gives the costs.
    #[pyo3(signature = (jobs, active=None))]
    fn insert<'py>(&self, jobs: &Bound<'py, PyAny>, active: Given) -> PyResult<Array<'py, i64>> {
        let (py, (jobs, active)) = (jobs.py(), step(jobs, active)?);
        self.costs_after(py, |state| {
            let kernel = state.kernel()?;
            members::choose(kernel, active.as_deref())?;
            kernel.insert(&jobs)
        })
    }

    /// Moves the job at each member's position to the earliest best of all positions, its own
    /// included, and gives the costs.
    #[pyo3(signature = (positions, active=None))]
    fn reinsert<'py>(
        &self,
        positions: &Bound<'py, PyAny>,
        active: Given,
    ) -> PyResult<Array<'py, i64>> {
        let (py, (positions, active)) = (positions.py(), step(positions, active)?);
        self.costs_after(py, |state| {
            let kernel = state.kernel()?;
            members::choose(kernel, active.as_deref())?;
            kernel.reinsert(&positions)
        })
    }
}
