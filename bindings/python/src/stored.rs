//! The writing of pickles, which `_stored.py` opens.

use pyo3::{prelude::*, types::PyTuple};

/// What `__reduce__` gives: a function and its arguments.
pub type Reduced<'py> = (Bound<'py, PyAny>, Bound<'py, PyTuple>);

/// A call of `function` in `_stored.py` with today's version and then `arguments`.
pub fn opened_by<'py>(function: &str, arguments: Bound<'py, PyTuple>) -> PyResult<Reduced<'py>> {
    let module = arguments.py().import("flowblock._stored")?;
    let all = Vec::from_iter([module.getattr("VERSION")?].into_iter().chain(&arguments));
    Ok((module.getattr(function)?, PyTuple::new(arguments.py(), all)?))
}
