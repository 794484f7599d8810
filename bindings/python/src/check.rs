//! The library's check, with a Python function as the evaluator. `_check.py` calls that function.

use std::{
    ops::RangeInclusive,
    time::{Duration, Instant},
};

use flowblock::check::{
    Check, CheckError, Failure,
    respondent::{self, Question, Reply, Respondent, Stopped},
};
use pyo3::{
    exceptions::PyValueError,
    prelude::*,
    types::{IntoPyDict, PyDict, PyTuple},
};

use crate::{
    convert::{Index, OrPythonError, Request, Whole},
    instance::Instance,
    line::buffers,
    long_call::SIGNAL_POLL,
};

struct Function {
    /// Takes the function's arguments and the seconds to wait. Gives a kind of reply and its content.
    answer: Py<PyAny>,
    /// Such as `KeyboardInterrupt`.
    reason_to_stop: Option<PyErr>,
    signals_checked: Instant,
}

impl Function {
    fn reply(&self, py: Python, question: &Question, patience: Duration) -> PyResult<Reply> {
        let reply = self.answer.call1(py, (arguments(py, question)?, patience.as_secs_f64()))?;
        let (kind, content): (String, Bound<PyAny>) = reply.bind(py).extract()?;
        Ok(match kind.as_str() {
            "numbers" => Reply::Numbers(content.extract()?),
            "unreadable" => Reply::Unreadable(content.extract()?),
            "hang" => Reply::Hang(content.extract()?),
            _ => Reply::Crash(content.extract()?),
        })
    }
}

impl Respondent for Function {
    fn answer(&mut self, question: &Question, patience: Duration) -> Result<Reply, Stopped> {
        Python::attach(|py| self.reply(py, question, patience)).map_err(|error| {
            self.reason_to_stop = Some(error);
            Stopped
        })
    }

    fn must_stop(&mut self) -> bool {
        if self.reason_to_stop.is_none() && self.signals_checked.elapsed() > SIGNAL_POLL {
            self.reason_to_stop = Python::attach(|py| py.check_signals().err());
            self.signals_checked = Instant::now();
        }
        self.reason_to_stop.is_some()
    }
}

/// What the user's function is called with.
fn arguments<'py>(py: Python<'py>, question: &Question) -> PyResult<Bound<'py, PyTuple>> {
    let instance = Bound::new(py, Instance::from(question.instance.clone()))?;
    let mut all = vec![instance.into_any(), (&question.sequence).into_pyobject(py)?];
    for number in question.move_numbers() {
        all.push(number.into_pyobject(py)?.into_any());
    }
    PyTuple::new(py, all)
}

fn settings(request: &Request) -> PyResult<Check> {
    let counts = |name| -> PyResult<Option<RangeInclusive<usize>>> {
        Ok(request.get::<Option<(Index, Index)>>(name)?.map(|(least, most)| least.0..=most.0))
    };
    let mut check = Check::new()
        .objective(request.get::<String>("objective")?.parse().checked()?)
        .buffers(buffers(&request.0.get_item("buffers")?)?)
        .setups(request.get("setups")?)
        .release_dates(request.get("release_dates")?)
        .ready_times(request.get("ready_times")?)
        .complete(request.get("complete")?)
        .ties(request.get::<String>("ties")?.parse().checked()?)
        .min_time(request.get::<Whole<i64>>("min_time")?.0)
        .seed(request.get::<Whole<u64>>("seed")?.0)
        .cases(request.get::<Index>("cases")?.0);
    if let Some(Whole(max_time)) = request.get("max_time")? {
        check = check.max_time(max_time);
    }
    if let Some(jobs) = counts("jobs")? {
        check = check.jobs(jobs);
    }
    if let Some(machines) = counts("machines")? {
        check = check.machines(machines);
    }
    Ok(check)
}

fn fields<'py>(py: Python<'py>, failure: &Failure) -> PyResult<Bound<'py, PyDict>> {
    let fields = PyDict::new(py);
    fields.set_item("report", failure.to_string())?;
    fields.set_item("arguments", arguments(py, failure.question())?)?;
    fields.set_item("expected", failure.expected())?;
    fields.set_item("found", failure.found())?;
    fields.set_item("file", failure.instance_file().checked()?)?;
    Ok(fields)
}

/// Gives the `summary` of a check that passed, or the fields of its failure.
#[pyfunction]
pub fn run_check<'py>(
    request: &Bound<'py, PyAny>,
    answer: Py<PyAny>,
) -> PyResult<Bound<'py, PyDict>> {
    let (py, request) = (request.py(), Request(request));
    let (check, ask) = (settings(&request)?, request.get::<String>("ask")?.parse().checked()?);
    let seconds = request.get::<Option<f64>>("timeout")?.unwrap_or(f64::INFINITY);
    if seconds.is_nan() || seconds < 0.0 {
        return Err(PyValueError::new_err("invalid timeout: expected a number of seconds from 0"));
    }
    let timeout = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
    let mut function = Function { answer, reason_to_stop: None, signals_checked: Instant::now() };
    let outcome = py.detach(|| respondent::run(&check, ask, timeout, &mut function));
    function.reason_to_stop.map_or(Ok(()), Err)?;
    match outcome {
        Ok(summary) => [("summary", summary.to_string())].into_py_dict(py),
        Err(CheckError::Failed(failure)) => fields(py, &failure),
        Err(error) => Err(PyValueError::new_err(error.to_string())),
    }
}
