//! The plain reference, in steps that Ctrl-C can come between.

use flowblock::{
    Objective, Result,
    kernel::{self, Candidate, Scan},
    reference,
};
use numpy::PyArray1;
use pyo3::prelude::*;

use crate::{
    convert::{Array, Index, OrPythonError, Threshold, Whole, indices},
    evaluator::Move,
    instance::Instance,
    long_call::{self, Pace},
    targets::scan,
    workload::Size,
};

/// Allocating a job's rows takes as long as so many machines.
const MACHINES_FOR_ALLOCATING: usize = 16;
/// The reference refuses more.
const MOST_JOBS_TO_ENUMERATE: usize = 10;
const MOST_JOBS_IN_ONE_STEP: usize = 3;

/// That of one timetable.
fn size(instance: &flowblock::Instance, jobs: usize) -> Size {
    Size::linear(instance.machines() + MACHINES_FOR_ALLOCATING).times(jobs)
}

/// The cost of a sequence, by the plain reference.
#[pyfunction]
#[pyo3(signature = (instance, sequence, objective="flowtime"))]
pub fn reference_cost(
    instance: &Instance,
    sequence: &Bound<PyAny>,
    objective: &str,
) -> PyResult<i64> {
    let (py, objective, sequence) =
        (sequence.py(), instance.objective(objective)?, indices(sequence)?);
    let instance = instance.core().clone();
    let size = size(&instance, sequence.len());
    long_call::run(py, size, move |_| reference::cost(&instance, objective, &sequence))
}

/// The cost of a move at every target, by the plain reference.
#[pyfunction]
#[pyo3(signature = (instance, sequence, change, objective="flowtime"))]
pub fn reference_costs<'py>(
    instance: &Instance,
    sequence: &Bound<'py, PyAny>,
    change: &Move,
    objective: &str,
) -> PyResult<Array<'py, i64>> {
    Ok(PyArray1::from_vec(sequence.py(), all_costs(instance, sequence, change, objective)?))
}

/// What Evaluator.best should give on this sequence, by the plain reference.
#[pyfunction]
#[pyo3(signature = (
    instance, sequence, change, objective="flowtime", *, cutoff=None, start=Whole(0), stop=None, latest=false,
))]
#[allow(clippy::too_many_arguments, reason = "they are keywords in Python")]
pub fn reference_best(
    instance: &Instance,
    sequence: &Bound<PyAny>,
    change: &Move,
    objective: &str,
    cutoff: Option<Threshold>,
    start: Index,
    stop: Option<Index>,
    latest: bool,
) -> PyResult<Option<(usize, i64)>> {
    let costs = all_costs(instance, sequence, change, objective)?;
    let scan = scan_among(&costs, cutoff, start, stop, latest);
    Ok(reference::best(&costs, change.0, scan).checked()?.map(as_pair))
}

/// What Evaluator.first should give on this sequence, by the plain reference.
#[pyfunction]
#[pyo3(signature = (
    instance, sequence, change, objective="flowtime", *, cutoff=None, start=Whole(0), stop=None, latest=false,
))]
#[allow(clippy::too_many_arguments, reason = "they are keywords in Python")]
pub fn reference_first(
    instance: &Instance,
    sequence: &Bound<PyAny>,
    change: &Move,
    objective: &str,
    cutoff: Option<Threshold>,
    start: Index,
    stop: Option<Index>,
    latest: bool,
) -> PyResult<Option<(usize, i64)>> {
    let costs = all_costs(instance, sequence, change, objective)?;
    let scan = scan_among(&costs, cutoff, start, stop, latest);
    Ok(reference::first(&costs, change.0, scan).checked()?.map(as_pair))
}

fn scan_among(
    costs: &[i64],
    cutoff: Option<Threshold>,
    start: Index,
    stop: Option<Index>,
    latest: bool,
) -> Scan {
    let targets = start.0..stop.map_or(costs.len(), |stop| stop.0);
    scan(cutoff.map(|it| it.rounded_up), latest).within(targets)
}

fn as_pair(found: Candidate) -> (usize, i64) {
    (found.position, found.cost)
}

fn all_costs(
    instance: &Instance,
    sequence: &Bound<PyAny>,
    change: &Move,
    objective: &str,
) -> PyResult<Vec<i64>> {
    let (py, objective, sequence) =
        (sequence.py(), instance.objective(objective)?, indices(sequence)?);
    let (instance, change) = (instance.core().clone(), change.0);
    let size = size(&instance, sequence.len()).times(sequence.len());
    long_call::run(py, size, move |pace| costs(&instance, objective, &sequence, change, pace))
}

fn costs(
    instance: &flowblock::Instance,
    objective: Objective,
    sequence: &[usize],
    change: kernel::Move,
    pace: Pace,
) -> Result<Vec<i64>> {
    // A move that has any target has the first.
    reference::apply(sequence, change, 0)?;
    let moved = (0..).map_while(|to| reference::apply(sequence, change, to).ok());
    moved.map(|it| pace.check().and_then(|()| reference::cost(instance, objective, &it))).collect()
}

/// The least cost of a complete sequence that begins with a prefix, which may lack up to ten jobs.
#[pyfunction]
#[pyo3(signature = (instance, prefix, objective="flowtime"))]
pub fn reference_least_cost(
    instance: &Instance,
    prefix: &Bound<PyAny>,
    objective: &str,
) -> PyResult<i64> {
    let (py, objective, prefix) = (prefix.py(), instance.objective(objective)?, indices(prefix)?);
    let instance = instance.core().clone();
    let left = instance.jobs().saturating_sub(prefix.len()).min(MOST_JOBS_TO_ENUMERATE);
    let size = (1..=left).fold(size(&instance, instance.jobs()), Size::times);
    long_call::run(py, size, move |pace| least_cost(&instance, objective, &prefix, pace))
}

fn least_cost(
    instance: &flowblock::Instance,
    objective: Objective,
    prefix: &[usize],
    pace: Pace,
) -> Result<i64> {
    pace.check()?;
    let left = instance.jobs().saturating_sub(prefix.len());
    if !pace.is_watched() || left <= MOST_JOBS_IN_ONE_STEP || left > MOST_JOBS_TO_ENUMERATE {
        return reference::least_cost(instance, objective, prefix);
    }
    let mut placed = prefix.to_vec();
    placed.sort_unstable();
    let mut others = (0..instance.jobs()).filter(|job| placed.binary_search(job).is_err());
    others.try_fold(i64::MAX, |least, job| {
        Ok(least.min(least_cost(instance, objective, &[prefix, &[job]].concat(), pace)?))
    })
}
