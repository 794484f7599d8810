use std::{
    sync::{OnceLock, mpsc},
    thread,
    time::Duration,
};

use flowblock::{
    search::{self, Improvement, Options},
    solver::{self, Spec},
};
use pyo3::{
    exceptions::PyValueError,
    prelude::*,
    types::{PyDict, PyTuple},
};

use crate::{
    convert::{
        Index, OrPythonError, Request, Threshold, Whole, config, index_array, indices, real,
    },
    instance::Instance,
    long_call::SIGNAL_POLL,
};

/// Stops a search from another thread.
#[pyclass(frozen, module = "flowblock")]
pub struct Cancel(search::Cancel);

#[pymethods]
impl Cancel {
    #[new]
    fn new() -> Self {
        Self(search::Cancel::new())
    }

    /// Makes every search that was given this return its best sequence so far.
    fn cancel(&self) {
        self.0.cancel();
    }

    fn __repr__(&self) -> &'static str {
        if self.0.is_cancelled() { "<Cancel: cancelled>" } else { "<Cancel: not cancelled>" }
    }
}

/// How far a proof has come, for another thread to read while it runs.
#[pyclass(frozen, module = "flowblock")]
pub struct Progress(search::Progress);

#[pymethods]
impl Progress {
    #[new]
    fn new() -> Self {
        Self(search::Progress::new())
    }

    /// No sequence costs less.
    #[getter]
    fn lower_bound(&self) -> i64 {
        self.0.lower_bound()
    }

    /// The share of the tree that is searched, from 0 to 1. It is no measure of time.
    #[getter]
    fn share_done(&self) -> f64 {
        self.0.share_done()
    }

    fn __repr__(&self) -> String {
        let (bound, percent) = (self.lower_bound(), 100.0 * self.share_done());
        format!("<Progress: lower bound {bound}, {percent:.0}% done>")
    }
}

impl Request<'_, '_> {
    /// The options that the arguments of `flowblock.solve` stand for.
    fn options<'a>(&self) -> PyResult<Options<'a>> {
        let mut options = Options::new().config(config(&self.get::<String>("backend")?)?);
        options = options
            .seed(self.get::<Whole<u64>>("seed")?.0)
            .threads(self.get::<Index>("threads")?.0);
        options = options.memory_limit(self.get::<Index>("memory_limit")?.0);
        if let Some(seconds) = self.get::<Option<Bound<PyAny>>>("time_limit")? {
            let refused =
                |_| PyValueError::new_err("the time limit must be from 0 to 1e19 seconds");
            let limit = Duration::try_from_secs_f64(real(&seconds)?);
            options = options.time_limit(limit.map_err(refused)?);
        }
        if let Some(Whole(count)) = self.get("iterations")? {
            options = options.iterations(count);
        }
        if let Some(Threshold { rounded_down, .. }) = self.get("target")? {
            options = options.target(rounded_down);
        }
        if let Some(start) = self.get::<Option<Bound<PyAny>>>("start")? {
            options = options.start(&indices(&start)?);
        }
        if let Some(hint) = self.get::<Option<Bound<PyAny>>>("hint")? {
            options = options.hint(&indices(&hint)?);
        }
        if let Some(progress) = self.get::<Option<Bound<Progress>>>("progress")? {
            options = options.progress(&progress.get().0);
        }
        Ok(options.fix(self.get::<Index>("fix")?.0))
    }
}

/// What ends a search from Python's side: the caller's token, or an exception.
struct Watch {
    token: search::Cancel,
    /// The flag that the search reads. An exception sets it, and must not set the caller's token.
    stop: search::Cancel,
    raised: OnceLock<PyErr>,
}

impl Watch {
    /// Runs Python code unless some has raised already or Python is ending, and then looks at the token.
    fn check(&self, code: impl FnOnce(Python) -> PyResult<()>) {
        if self.raised.get().is_none()
            && let Some(Err(error)) = Python::try_attach(code)
        {
            self.raised.get_or_init(|| error);
        }
        if self.raised.get().is_some() || self.token.is_cancelled() {
            self.stop.cancel();
        }
    }

    /// Runs `search` on a thread of its own, since only the main thread is told of signals.
    fn during<T: Send>(&self, search: impl FnOnce() -> T + Send) -> std::io::Result<T> {
        self.check(|py| py.check_signals());
        thread::scope(|scope| {
            // Nothing is sent: the worker's end closes the channel.
            let (running, ended) = mpsc::channel::<()>();
            let worker = thread::Builder::new().spawn_scoped(scope, || {
                let _running = running;
                search()
            })?;
            while ended.recv_timeout(SIGNAL_POLL) == Err(mpsc::RecvTimeoutError::Timeout) {
                self.check(|py| py.check_signals());
            }
            Ok(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
    }
}

/// Runs a search, and gives the fields of its solution.
#[pyfunction]
pub fn run<'py>(
    py: Python<'py>,
    instance: &Instance,
    request: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyDict>> {
    let request = Request(request);
    let spec: Spec = request.get::<String>("algorithm")?.parse().checked()?;
    let objective = instance.objective(&request.get::<String>("objective")?)?;
    let token: Option<Bound<Cancel>> = request.get("cancel")?;
    let watch = &Watch {
        token: token.map(|token| token.get().0.clone()).unwrap_or_default(),
        stop: search::Cancel::new(),
        raised: OnceLock::new(),
    };
    let mut options = request.options()?.objective(objective).cancel(&watch.stop);
    if let Some(callback) = request.get::<Option<Py<PyAny>>>("on_improvement")? {
        options = options.on_improvement(move |best: &Improvement| {
            watch.check(|py| {
                let sequence = index_array(py, best.sequence);
                callback.call1(py, (best.value, sequence, best.elapsed.as_secs_f64())).map(drop)
            });
        });
    }
    let solution =
        py.detach(|| watch.during(|| solver::solve(instance.core(), &spec, &options)))?;
    if let Some(error) = watch.raised.get() {
        return Err(error.clone_ref(py));
    }
    let (solution, fields) = (solution.checked()?, PyDict::new(py));
    fields.set_item("algorithm", spec.to_string())?;
    fields.set_item("objective", objective.name())?;
    fields.set_item("value", solution.value())?;
    fields.set_item("sequence", index_array(py, solution.sequence()))?;
    fields.set_item("lower_bound", solution.lower_bound())?;
    fields.set_item("optimal", solution.is_optimal())?;
    fields.set_item("stopped_by", solution.stop().name())?;
    fields.set_item("cut_off", solution.is_cut_off())?;
    fields.set_item("iterations", solution.iterations())?;
    fields.set_item("seconds", solution.elapsed().as_secs_f64())?;
    fields.set_item("backend", solution.backend().name())?;
    fields.set_item("fixed", request.get::<usize>("fix")?)?;
    if let Some(repair) = solution.hint_repair() {
        fields.set_item("hint_dropped", PyTuple::new(py, repair.dropped())?)?;
        fields.set_item("hint_inserted", PyTuple::new(py, repair.inserted())?)?;
    }
    Ok(fields)
}

type Entry = (&'static str, &'static str, &'static str, Vec<(&'static str, String)>);

/// Each algorithm's name, source and summary, and its parameters with their defaults.
#[pyfunction]
pub fn catalogue() -> Vec<Entry> {
    let defaults = |entry: &solver::Entry| {
        entry.parameters().into_iter().map(|it| (it.name, it.default)).collect()
    };
    solver::catalogue()
        .iter()
        .map(|entry| (entry.name(), entry.source(), entry.summary(), defaults(entry)))
        .collect()
}
