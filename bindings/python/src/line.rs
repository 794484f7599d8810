//! What an instance can have beyond its times, as Python gives it.

use flowblock::{Buffer, Buffers, Instance};
use pyo3::{
    exceptions::PyValueError,
    prelude::*,
    types::{PyBytes, PyString},
};

use crate::convert::{OrValueError, indices, integers};

pub type Given<'a, 'py> = Option<&'a Bound<'py, PyAny>>;

pub struct Line<'a, 'py> {
    pub due_dates: Given<'a, 'py>,
    pub buffers: Given<'a, 'py>,
    pub setups: Given<'a, 'py>,
    pub families: Given<'a, 'py>,
    pub weights: Given<'a, 'py>,
    pub release_dates: Given<'a, 'py>,
    pub ready_times: Given<'a, 'py>,
}

impl Line<'_, '_> {
    /// `instance` with each part that is given in place of its own.
    pub fn onto(&self, mut instance: Instance) -> PyResult<Instance> {
        type Setter = fn(&Instance, &[i64]) -> flowblock::Result<Instance>;
        let lists: [(_, _, Setter); 4] = [
            ("due_dates", self.due_dates, Instance::with_due_dates),
            ("weights", self.weights, Instance::with_weights),
            ("release_dates", self.release_dates, Instance::with_release_dates),
            ("ready_times", self.ready_times, Instance::with_ready_times),
        ];
        for (name, given, set) in lists {
            if let Some(given) = given {
                let (values, _) = argument(name, given, |given| integers(given, 1))?;
                instance = set(&instance, &values).checked()?;
            }
        }
        if let Some(given) = self.buffers {
            instance = instance.with_buffers(&buffers(given)?).checked()?;
        }
        match (self.setups, self.families) {
            (Some(setups), families) => with_setups(&instance, setups, families),
            (None, Some(_)) => Err(PyValueError::new_err("families need setups between them")),
            (None, None) => Ok(instance),
        }
    }
}

/// Converts an argument, and puts its name before the cause of a refusal.
fn argument<T>(
    name: &str,
    given: &Bound<PyAny>,
    convert: impl FnOnce(&Bound<PyAny>) -> PyResult<T>,
) -> PyResult<T> {
    convert(given).map_err(|error| match error.is_instance_of::<PyValueError>(given.py()) {
        true => PyValueError::new_err(format!("{name}: {}", error.value(given.py()))),
        false => error,
    })
}

/// A number, the text that the command line takes, or a list of numbers and "unlimited".
fn buffers(given: &Bound<PyAny>) -> PyResult<Buffers> {
    let is_text = given.is_instance_of::<PyString>() || given.is_instance_of::<PyBytes>();
    match given.try_iter() {
        Ok(items) if !is_text => items
            .map(|item| item?.str()?.to_cow()?.parse::<Buffer>().checked())
            .collect::<PyResult<_>>()
            .map(Buffers::Each),
        _ => given.str()?.to_cow()?.parse().checked(),
    }
}

fn with_setups(instance: &Instance, setups: &Bound<PyAny>, families: Given) -> PyResult<Instance> {
    let (cells, shape) = argument("setups", setups, |setups| integers(setups, 3))?;
    let rows = Vec::from_iter(cells.chunks(shape[2].max(1)));
    let tables = Vec::from_iter(rows.chunks(shape[1].max(1)));
    match families {
        Some(families) => {
            instance.with_family_setups(&argument("families", families, indices)?, &tables)
        }
        None => instance.with_setups(&tables),
    }
    .checked()
}
