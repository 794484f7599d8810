//! Arguments in and arrays out. A refusal is a `ValueError` or a `MemoryError` that names its cause.

use flowblock::{
    Error,
    kernel::{self, Config},
};
use numpy::{
    Element, PyArray1, PyArrayDescrMethods, PyArrayDyn, PyArrayMethods, PyUntypedArray,
    PyUntypedArrayMethods,
};
use pyo3::{
    exceptions::{PyMemoryError, PyOverflowError, PyTypeError, PyValueError},
    prelude::*,
    types::{PyFloat, PyList},
};

/// Less than this is not worth the time that asking for it takes.
const FEW_BYTES: usize = 1 << 16;

pub type Array<'py, T> = Bound<'py, PyArray1<T>>;

pub trait OrPythonError<T> {
    fn checked(self) -> PyResult<T>;
}

impl<T> OrPythonError<T> for flowblock::Result<T> {
    fn checked(self) -> PyResult<T> {
        self.map_err(|error| match error {
            Error::OutOfMemory { .. } => PyMemoryError::new_err(error.to_string()),
            _ => PyValueError::new_err(error.to_string()),
        })
    }
}

/// Refuses `what` unless there is memory for `count` items.
pub fn check_room(what: &'static str, count: usize, bytes_each: usize) -> flowblock::Result<()> {
    match count.saturating_mul(bytes_each) {
        ..FEW_BYTES => Ok(()),
        bytes => kernel::check_room(what, bytes),
    }
}

fn check_room_for_copy(entries: usize) -> flowblock::Result<()> {
    check_room("a copy of the array", entries, size_of::<i64>())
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

/// A cost to compare with, which may have a fraction or be infinite.
#[derive(Clone, Copy)]
pub struct Threshold {
    /// A cost is below the threshold if it is below this.
    pub rounded_up: i64,
    /// A cost is at most the threshold if it is at most this.
    pub rounded_down: i64,
}

impl<'py> FromPyObject<'_, 'py> for Threshold {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        if !object.is_instance_of::<PyFloat>() {
            match object.extract() {
                Ok(Whole(cost)) => return Ok(Self { rounded_up: cost, rounded_down: cost }),
                Err(error) if !error.is_instance_of::<PyTypeError>(object.py()) => {
                    return Err(error);
                }
                Err(_) => {}
            }
        }
        match real(&object)? {
            cost if cost.is_nan() => Err(PyValueError::new_err("no cost compares with NaN")),
            // The casts stop at the ends of the range, which no cost reaches.
            cost => Ok(Self { rounded_up: cost.ceil() as i64, rounded_down: cost.floor() as i64 }),
        }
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

/// The entries of an array of `T`, if they lie in order.
fn entries<T: Element + Copy + Into<i64>>(array: &Bound<PyUntypedArray>) -> Option<Vec<i64>> {
    let array = array.cast::<PyArrayDyn<T>>().ok()?;
    // Narrower entries are copied twice.
    check_room_for_copy(array.len() * if size_of::<T>() < size_of::<i64>() { 2 } else { 1 })
        .ok()?;
    Some(array.to_vec().ok()?.into_iter().map(Into::into).collect())
}

/// The entries of the usual lists and arrays, which need no call into Python.
fn usual_entries(object: &Bound<PyAny>, dimensions: usize) -> Option<Vec<i64>> {
    if !is_plain_array(object) {
        return object.cast::<PyList>().ok().filter(|_| dimensions == 1)?.extract().ok();
    }
    let array = object.cast::<PyUntypedArray>().ok()?;
    if array.ndim() != dimensions || !array.is_c_contiguous() || !array.is_aligned() {
        return None;
    }
    // A cast to the wrong type takes long to fail.
    match (array.dtype().kind(), array.dtype().itemsize()) {
        (b'i', 8) => entries::<i64>(array),
        (b'i', 4) => entries::<i32>(array),
        (b'u', 4) => entries::<u32>(array),
        _ => None,
    }
}

/// The same with the shape.
pub fn usual_integers(object: &Bound<PyAny>, dimensions: usize) -> Option<(Vec<i64>, Vec<usize>)> {
    let values = usual_entries(object, dimensions)?;
    let array = object.cast::<PyUntypedArray>();
    let shape = array.map_or_else(|_| vec![values.len()], |array| array.shape().to_vec());
    Some((values, shape))
}

/// The entries of an array or of nested lists with `dimensions` dimensions, and its shape.
pub fn integers(object: &Bound<PyAny>, dimensions: usize) -> PyResult<(Vec<i64>, Vec<usize>)> {
    if let Some(whole) = usual_integers(object, dimensions) {
        return Ok(whole);
    }
    let helpers = object.py().import("flowblock._arrays")?;
    let array: Bound<PyArrayDyn<i64>> =
        helpers.call_method1("integers", (object, dimensions))?.cast_into()?;
    check_room_for_copy(array.len()).checked()?;
    Ok((array.to_vec()?, array.shape().to_vec()))
}

pub fn to_indices(values: Vec<i64>) -> PyResult<Vec<usize>> {
    // Without an early exit this runs in vectors.
    if values.iter().fold(0, |signs, value| signs | value) < 0 {
        let least = values.iter().min().unwrap_or(&0);
        return Err(PyValueError::new_err(format!("the index {least} is negative")));
    }
    Ok(values
        .into_iter()
        .map(|value| usize::try_from(value as u64).unwrap_or(usize::MAX))
        .collect())
}

pub fn indices(object: &Bound<PyAny>) -> PyResult<Vec<usize>> {
    match usual_entries(object, 1) {
        Some(values) => to_indices(values),
        None => to_indices(integers(object, 1)?.0),
    }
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
    match object.cast::<PyArray1<bool>>() {
        // A view of other bytes as flags may hold more than 0 and 1, which no `bool` may.
        Ok(_) => {
            let bytes: Array<u8> = object.call_method1("astype", ("u1",))?.cast_into()?;
            Ok(bytes.to_vec()?.into_iter().map(|byte| byte != 0).collect())
        }
        Err(_) => object.extract(),
    }
}

pub fn index_array<'py>(py: Python<'py>, indices: &[usize]) -> Array<'py, i64> {
    PyArray1::from_iter(py, indices.iter().map(|&index| index as i64))
}

pub fn config(backend: &str) -> PyResult<Config> {
    Ok(Config::new().backend(backend.parse().checked()?))
}
