use std::{
    sync::{OnceLock, mpsc},
    time::Duration,
};

use flowblock::{
    search::{self, Improvement, Options},
    solver::{self, Spec},
};
use pyo3::{exceptions::PyValueError, prelude::*, types::PyDict};

use crate::{
    convert::{Index, OrValueError, Whole, config, index_array, indices},
    instance::Instance,
};

const SIGNAL_POLL: Duration = Duration::from_millis(10);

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
}

/// The arguments of `flowblock.solve`, by name.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Request<'py> {
    algorithm: String,
    objective: String,
    backend: String,
    time_limit: Option<f64>,
    iterations: Option<Whole<u64>>,
    target: Option<Whole<i64>>,
    seed: Whole<u64>,
    threads: Index,
    memory_limit: Index,
    start: Option<Bound<'py, PyAny>>,
    cancel: Option<Bound<'py, Cancel>>,
    on_improvement: Option<Py<PyAny>>,
}

impl Request<'_> {
    fn options<'a>(&self) -> PyResult<Options<'a>> {
        let mut options = Options::new()
            .objective(self.objective.parse().checked()?)
            .config(config(&self.backend)?);
        options =
            options.seed(self.seed.0).threads(self.threads.0).memory_limit(self.memory_limit.0);
        let limit = self.time_limit.map(Duration::try_from_secs_f64).transpose();
        let limit = limit.map_err(|_| {
            PyValueError::new_err("the time limit must be a finite number of seconds, at least 0")
        })?;
        options = limit.into_iter().fold(options, Options::time_limit);
        options =
            self.iterations.map(|count| count.0).into_iter().fold(options, Options::iterations);
        options = self.target.map(|value| value.0).into_iter().fold(options, Options::target);
        Ok(self
            .start
            .as_ref()
            .map(indices)
            .transpose()?
            .as_deref()
            .into_iter()
            .fold(options, Options::start))
    }
}

/// Runs the search on a thread of its own, while this one watches for signals.
#[pyfunction]
pub fn run<'py>(
    py: Python<'py>,
    instance: &Instance,
    request: Request<'py>,
) -> PyResult<Bound<'py, PyDict>> {
    let (spec, stop) = (request.algorithm.parse::<Spec>().checked()?, search::Cancel::new());
    let outside = request.cancel.as_ref().map(|cancel| cancel.get().0.clone()).unwrap_or_default();
    let raised: OnceLock<PyErr> = OnceLock::new();
    let note = |outcome: PyResult<()>| {
        if let Err(error) = outcome {
            raised.get_or_init(|| error);
            stop.cancel();
        }
    };
    let mut options = request.options()?.cancel(&stop);
    if let Some(callback) = &request.on_improvement {
        options = options.on_improvement(|best: &Improvement| {
            if raised.get().is_none() {
                note(Python::attach(|py| {
                    callback
                        .call1(
                            py,
                            (
                                best.value,
                                index_array(py, best.sequence),
                                best.elapsed.as_secs_f64(),
                            ),
                        )
                        .map(drop)
                }));
            }
        });
    }
    let solution = py.detach(|| {
        std::thread::scope(|scope| {
            // Nothing is sent: the worker's end closes the channel.
            let (running, ended) = mpsc::channel::<()>();
            let worker = scope.spawn(|| {
                let _running = running;
                solver::solve(instance.core(), &spec, &options)
            });
            while ended.recv_timeout(SIGNAL_POLL) == Err(mpsc::RecvTimeoutError::Timeout) {
                if outside.is_cancelled() {
                    stop.cancel();
                }
                note(Python::attach(|py| py.check_signals()));
            }
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    });
    if let Some(error) = raised.get() {
        return Err(error.clone_ref(py));
    }
    let (solution, fields) = (solution.checked()?, PyDict::new(py));
    fields.set_item("algorithm", spec.to_string())?;
    fields.set_item("objective", request.objective.to_lowercase())?;
    fields.set_item("value", solution.value())?;
    fields.set_item("sequence", index_array(py, solution.sequence()))?;
    fields.set_item("lower_bound", solution.lower_bound())?;
    fields.set_item("optimal", solution.is_optimal())?;
    fields.set_item("stopped_by", solution.stop().name())?;
    fields.set_item("cut_off", solution.is_cut_off())?;
    fields.set_item("iterations", solution.iterations())?;
    fields.set_item("seconds", solution.elapsed().as_secs_f64())?;
    fields.set_item("backend", solution.backend().name())?;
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
