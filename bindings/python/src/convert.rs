//! Arguments in and arrays out. Every refusal is a `ValueError` that names its cause.

use flowblock::kernel::Config;
use numpy::{PyArray1, PyArrayDyn, PyArrayMethods, PyUntypedArrayMethods};
use pyo3::{
    exceptions::{PyOverflowError, PyValueError},
    marker::Ungil,
    prelude::*,
};

/// Fewer cells than this take less time than taking the interpreter back can.
const LONG_CALL: usize = 20_000;

pub type Array<'py, T> = Bound<'py, PyArray1<T>>;

pub trait OrValueError<T> {
    fn checked(self) -> PyResult<T>;
}

impl<T> OrValueError<T> for flowblock::Result<T> {
    fn checked(self) -> PyResult<T> {
        self.map_err(|error| PyValueError::new_err(error.to_string()))
    }
}

/// An integer whose being out of range is a `ValueError`.
#[derive(Clone, Copy)]
pub struct Whole<T>(pub T);

pub type Index = Whole<usize>;

impl<'py, T: for<'a> FromPyObject<'a, 'py, Error = PyErr>> FromPyObject<'_, 'py> for Whole<T> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        object.extract().map(Self).map_err(|error: PyErr| {
            match error.is_instance_of::<PyOverflowError>(object.py()) {
                true => PyValueError::new_err(format!("{} is negative or too large here", *object)),
                false => error,
            }
        })
    }
}

/// The entries of an array or of nested lists with `dimensions` dimensions, and its shape.
pub fn integers(object: &Bound<PyAny>, dimensions: usize) -> PyResult<(Vec<i64>, Vec<usize>)> {
    let array = match object.cast::<PyArrayDyn<i64>>() {
        Ok(array)
            if array.ndim() == dimensions && array.is_c_contiguous() && array.is_aligned() =>
        {
            array.clone()
        }
        _ => {
            if let (1, Ok(Ok(list))) = (
                dimensions,
                object.cast::<pyo3::types::PyList>().map(|it| it.extract::<Vec<i64>>()),
            ) {
                let len = list.len();
                return Ok((list, vec![len]));
            }
            let helpers = object.py().import("flowblock._arrays")?;
            helpers.call_method1("integers", (object, dimensions))?.cast_into()?
        }
    };
    Ok((array.to_vec()?, array.shape().to_vec()))
}

pub fn to_indices(values: Vec<i64>) -> PyResult<Vec<usize>> {
    let index = |value: i64| {
        usize::try_from(value)
            .map_err(|_| PyValueError::new_err(format!("the index {value} is negative")))
    };
    values.into_iter().map(index).collect()
}

pub fn indices(object: &Bound<PyAny>) -> PyResult<Vec<usize>> {
    to_indices(integers(object, 1)?.0)
}

pub fn reals(object: Option<&Bound<PyAny>>) -> PyResult<Option<Vec<f64>>> {
    let read =
        |object: &Bound<PyAny>| match object.cast::<PyArray1<f64>>().map(|array| array.to_vec()) {
            Ok(Ok(values)) => Ok(values),
            _ => object.extract(),
        };
    object.map(read).transpose()
}

pub fn index_array<'py>(py: Python<'py>, indices: &[usize]) -> Array<'py, i64> {
    PyArray1::from_iter(py, indices.iter().map(|&index| index as i64))
}

pub fn config(backend: &str) -> PyResult<Config> {
    Ok(Config::new().backend(backend.parse().checked()?))
}

/// Runs `call`, and lets other Python threads run meanwhile if it has many `cells` to compute.
pub fn sized<T: Ungil>(py: Python, cells: usize, call: impl FnOnce() -> T + Ungil) -> T {
    if cells < LONG_CALL { call() } else { py.detach(call) }
}
