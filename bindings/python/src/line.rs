//! What an instance can have beyond its times, as Python gives it.

use flowblock::{Buffer, Buffers, Instance};
use pyo3::{
    exceptions::PyValueError,
    prelude::*,
    types::{PyBytes, PyString},
};

use crate::{
    about::About,
    convert::{OrPythonError, indices, integers, usual_integers},
};

pub type Given<'a, 'py> = Option<&'a Bound<'py, PyAny>>;

/// How the caller's times and dates become the instance's whole numbers.
pub struct Scale {
    /// They are rounded to so many places and scaled, or with `None` must be whole already.
    decimals: Option<u32>,
    /// What to do about a number that is not.
    advice: String,
    /// Whether the decimals are not the caller's own choice.
    warns_of_rounding: bool,
}

impl Scale {
    pub fn of_new_instance(decimals: Option<u32>) -> Self {
        let advice = "Instance(times, decimals=3) keeps three decimal places".into();
        Self { decimals, advice, warns_of_rounding: false }
    }

    /// For the numbers given to `replace`, which may be scaled already as the instance's own are.
    pub fn of_replacement(decimals: u32, is_scaled: bool) -> Self {
        if decimals == 0 {
            return Self::of_new_instance(None);
        }
        let advice = format!(
            "the instance has decimals={decimals}, so multiply by 10**{decimals} or pass scaled=False"
        );
        Self { decimals: (!is_scaled).then_some(decimals), advice, warns_of_rounding: !is_scaled }
    }

    /// The entries of `given`, which has `dimensions` dimensions, and its shape.
    pub fn amounts(
        &self,
        given: &Bound<PyAny>,
        dimensions: usize,
    ) -> PyResult<(Vec<i64>, Vec<usize>)> {
        if self.decimals.is_none()
            && let Some(whole) = usual_integers(given, dimensions)
        {
            return Ok(whole);
        }
        let arguments = (given, dimensions, self.decimals, &self.advice);
        let arrays = given.py().import("flowblock._arrays")?;
        let whole = integers(&arrays.call_method1("amounts", arguments)?, dimensions)?;
        if self.warns_of_rounding {
            arrays.call_method1("warn_if_rounded", (given, self.decimals))?;
        }
        Ok(whole)
    }
}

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
    /// Whether any part that is given is a time or a date.
    pub fn has_amounts(&self) -> bool {
        self.due_dates.or(self.setups).or(self.release_dates).or(self.ready_times).is_some()
    }

    /// `instance` with each part that is given in place of its own. `about` is brought up to date.
    pub fn onto(
        &self,
        mut instance: Instance,
        about: &mut About,
        scale: &Scale,
    ) -> PyResult<Instance> {
        let (jobs, machines) = (about.job_names.as_deref(), about.machine_names.as_deref());
        if let Some(given) = self.due_dates {
            let (dates, undated) = argument("due_dates", given, |it| due_dates(it, jobs, scale))?;
            // The instance's own dates, given back, stand for the same undated jobs.
            if !undated.is_empty() || instance.due_dates() != Some(&dates) {
                about.undated = undated;
            }
            instance = instance.with_due_dates(&dates).checked()?;
            about.due_date_fault = None;
        }
        if let Some(given) = self.weights {
            let (weights, _) = argument("weights", given, |it| integers(&by_label(it, jobs)?, 1))?;
            instance = instance.with_weights(&weights).checked()?;
            about.weight_fault = None;
        }
        type Setter = fn(&Instance, &[i64]) -> flowblock::Result<Instance>;
        let openings: [(_, _, _, Setter); 2] = [
            ("release_dates", self.release_dates, jobs, Instance::with_release_dates),
            ("ready_times", self.ready_times, machines, Instance::with_ready_times),
        ];
        for (name, given, names, set) in openings {
            if let Some(given) = given {
                let (dates, _) =
                    argument(name, given, |it| scale.amounts(&by_label(it, names)?, 1))?;
                instance = set(&instance, &dates).checked()?;
            }
        }
        if let Some(given) = self.buffers {
            instance = instance.with_buffers(&buffers(given)?).checked()?;
        }
        instance = match (self.setups, self.families) {
            (Some(setups), families) => with_setups(&instance, setups, families, jobs, scale)?,
            (None, Some(_)) => {
                return Err(PyValueError::new_err("families need setups between them"));
            }
            (None, None) => instance,
        };
        if about.undated.is_empty() {
            return Ok(instance);
        }
        // The date that no schedule reaches depends on the whole line.
        Ok(about.shop(&instance).checked()?.instance().clone())
    }
}

type Names<'a> = Option<&'a [String]>;

/// A Series in the order of `names`, and anything else as it is.
fn by_label<'py>(given: &Bound<'py, PyAny>, names: Names) -> PyResult<Bound<'py, PyAny>> {
    given.py().import("flowblock._frames")?.call_method1("by_label", (given, names))
}

/// The due dates, and the jobs that have none.
fn due_dates(given: &Bound<PyAny>, jobs: Names, scale: &Scale) -> PyResult<(Vec<i64>, Vec<usize>)> {
    let (frames, arrays) =
        (given.py().import("flowblock._frames")?, given.py().import("flowblock._arrays")?);
    let given = frames.call_method1("by_label", (given, jobs, true))?;
    let (dates, undated): (Bound<PyAny>, _) =
        arrays.call_method1("without_missing", (given,))?.extract()?;
    Ok((scale.amounts(&dates, 1)?.0, undated))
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
pub fn buffers(given: &Bound<PyAny>) -> PyResult<Buffers> {
    let is_text = given.is_instance_of::<PyString>() || given.is_instance_of::<PyBytes>();
    match given.try_iter() {
        Ok(items) if !is_text => items
            .map(|item| item?.str()?.to_cow()?.parse::<Buffer>().checked())
            .collect::<PyResult<_>>()
            .map(Buffers::Each),
        _ => given.str()?.to_cow()?.parse().checked(),
    }
}

fn with_setups(
    instance: &Instance,
    setups: &Bound<PyAny>,
    families: Given,
    jobs: Names,
    scale: &Scale,
) -> PyResult<Instance> {
    let (cells, shape) = argument("setups", setups, |setups| {
        let (frames, by_family) = (setups.py().import("flowblock._frames")?, families.is_some());
        scale.amounts(&frames.call_method1("tables_by_label", (setups, jobs, by_family))?, 3)
    })?;
    let rows = Vec::from_iter(cells.chunks(shape[2].max(1)));
    let tables = Vec::from_iter(rows.chunks(shape[1].max(1)));
    match families {
        Some(families) => {
            let families = argument("families", families, |it| indices(&by_label(it, jobs)?))?;
            instance.with_family_setups(&families, &tables)
        }
        None => instance.with_setups(&tables),
    }
    .checked()
}
