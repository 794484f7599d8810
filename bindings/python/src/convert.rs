//! Arguments in and arrays out. Every refusal is a `ValueError` that names its cause.

use flowblock::kernel::Config;
use numpy::{PyArray1, PyArrayDyn, PyArrayMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::{
    exceptions::{PyOverflowError, PyValueError},
    marker::Ungil,
    prelude::*,
    types::PyList,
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

/// The arguments of a Python function, by name.
pub struct Request<'a, 'py>(pub &'a Bound<'py, PyAny>);

impl<'py> Request<'_, 'py> {
    pub fn get<T: FromPyObjectOwned<'py>>(&self, name: &str) -> PyResult<T> {
        self.0.get_item(name)?.extract().map_err(Into::into)
    }
}

/// An integer whose being out of range is a `ValueError`.
#[derive(Clone, Copy)]
pub struct Whole<T>(pub T);

pub type Index = Whole<usize>;

impl<'py, T: for<'a> FromPyObject<'a, 'py, Error = PyErr>> FromPyObject<'_, 'py> for Whole<T> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        in_range(object.py(), object.extract(), || {
            // Python refuses to print an integer of thousands of digits.
            let number = object.extract::<i128>().map_or("the number".into(), |it| it.to_string());
            format!("{number} is negative or too large here")
        })
        .map(Self)
    }
}

/// Turns Python's `OverflowError` into a `ValueError`.
fn in_range<T>(py: Python, number: PyResult<T>, cause: impl FnOnce() -> String) -> PyResult<T> {
    number.map_err(|error| match error.is_instance_of::<PyOverflowError>(py) {
        true => PyValueError::new_err(cause()),
        false => error,
    })
}

fn too_large_for_a_float() -> String {
    "the number is too large for a float".into()
}

pub fn real(object: &Bound<PyAny>) -> PyResult<f64> {
    in_range(object.py(), object.extract(), too_large_for_a_float)
}

/// Whether it is an array of NumPy's own class. A subclass may have a mask.
fn is_plain_array(object: &Bound<PyAny>) -> bool {
    object.get_type().is(object.py().get_type::<PyUntypedArray>())
}

fn refuse_masked(list: &Bound<PyAny>) -> PyResult<()> {
    if !is_plain_array(list) && !list.is_exact_instance_of::<PyList>() {
        list.py().import("flowblock._arrays")?.call_method1("refuse_masked", (list, 1))?;
    }
    Ok(())
}

/// The entries of an array or of nested lists with `dimensions` dimensions, and its shape.
pub fn integers(object: &Bound<PyAny>, dimensions: usize) -> PyResult<(Vec<i64>, Vec<usize>)> {
    let array = match object.cast::<PyArrayDyn<i64>>() {
        Ok(array)
            if is_plain_array(object)
                && array.ndim() == dimensions
                && array.is_c_contiguous()
                && array.is_aligned() =>
        {
            array.clone()
        }
        _ => {
            if let (1, Ok(Ok(list))) =
                (dimensions, object.cast::<PyList>().map(|it| it.extract::<Vec<i64>>()))
            {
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
    let Some(object) = object else { return Ok(None) };
    refuse_masked(object)?;
    match object.cast::<PyArray1<f64>>().map(|array| array.to_vec()) {
        Ok(Ok(values)) => Ok(Some(values)),
        _ => in_range(object.py(), object.extract(), too_large_for_a_float),
    }
}

pub fn flags(object: &Bound<PyAny>) -> PyResult<Vec<bool>> {
    refuse_masked(object)?;
    object.extract()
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
