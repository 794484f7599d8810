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
struct Request<'a, 'py>(&'a Bound<'py, PyAny>);

impl<'py> Request<'_, 'py> {
    fn get<T: FromPyObjectOwned<'py>>(&self, name: &str) -> PyResult<T> {
        self.0.get_item(name)?.extract().map_err(Into::into)
    }

    fn options<'a>(&self) -> PyResult<Options<'a>> {
        let objective = self.get::<String>("objective")?.parse().checked()?;
        let mut options =
            Options::new().objective(objective).config(config(&self.get::<String>("backend")?)?);
        options = options
            .seed(self.get::<Whole<u64>>("seed")?.0)
            .threads(self.get::<Index>("threads")?.0);
        options = options.memory_limit(self.get::<Index>("memory_limit")?.0);
        if let Some(seconds) = self.get("time_limit")? {
            let refused = |_| {
                PyValueError::new_err(
                    "the time limit must be a finite number of seconds, at least 0",
                )
            };
            options = options.time_limit(Duration::try_from_secs_f64(seconds).map_err(refused)?);
        }
        if let Some(Whole(count)) = self.get("iterations")? {
            options = options.iterations(count);
        }
        if let Some(Whole(value)) = self.get("target")? {
            options = options.target(value);
        }
        if let Some(start) = self.get::<Option<Bound<PyAny>>>("start")? {
            options = options.start(&indices(&start)?);
        }
        Ok(options)
    }
}

/// Runs the search on a thread of its own, while this one watches for signals.
#[pyfunction]
pub fn run<'py>(
    py: Python<'py>,
    instance: &Instance,
    request: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyDict>> {
    let request = Request(request);
    let callback: Option<Py<PyAny>> = request.get("on_improvement")?;
    let (spec, stop) =
        (request.get::<String>("algorithm")?.parse::<Spec>().checked()?, search::Cancel::new());
    let outside = request
        .get::<Option<Bound<Cancel>>>("cancel")?
        .map(|cancel| cancel.get().0.clone())
        .unwrap_or_default();
    let raised: OnceLock<PyErr> = OnceLock::new();
    let note = |outcome: PyResult<()>| {
        if let Err(error) = outcome {
            raised.get_or_init(|| error);
            stop.cancel();
        }
    };
    let mut options = request.options()?.cancel(&stop);
    if let Some(callback) = &callback {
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
    fields.set_item("objective", request.get::<String>("objective")?.to_lowercase())?;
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
