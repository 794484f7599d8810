//! Instances that are built in, generated or read.

use flowblock::{
    benchmark,
    formats::{DateOrder, Reader, Shop, Unit},
};
use pyo3::{prelude::*, pybacked::PyBackedBytes, types::PyBytes};

use crate::{
    convert::{Index, OrPythonError, Request, Whole},
    instance::Instance,
    long_call,
    workload::Size,
};

/// A file may be packed to a thousandth of its size, and each byte takes as long as many cells.
const CELLS_FOR_A_BYTE: usize = 1 << 12;

/// Taillard's instance, from 1 to 120, with due dates if a scenario from 1 to 4 is given.
///
/// Those from 121 to 150 are inferred to be the ones that Ribas and Companys (2015) add.
#[pyfunction]
#[pyo3(signature = (number, scenario=None))]
pub fn taillard(number: Index, scenario: Option<Index>) -> PyResult<Instance> {
    let with_due_dates = |scenario: Index| benchmark::taillard_with_due_dates(number.0, scenario.0);
    scenario
        .map_or_else(|| benchmark::taillard(number.0), with_due_dates)
        .checked()
        .map(Instance::from)
}

/// A random instance by Taillard's method, with times from low to high.
#[pyfunction]
#[pyo3(signature = (jobs, machines, seed, *, low=Whole(1), high=Whole(99), scenario=None))]
pub fn generate(
    jobs: Index,
    machines: Index,
    seed: Whole<u32>,
    low: Whole<i64>,
    high: Whole<i64>,
    scenario: Option<Index>,
) -> PyResult<Instance> {
    benchmark::generate(jobs.0, machines.0, low.0..=high.0, seed.0, scenario.map(|it| it.0))
        .checked()
        .map(Instance::from)
}

/// The named instances that flowblock's own tests use.
#[pyfunction]
#[pyo3(signature = (seed=Whole(1)))]
pub fn edge_cases(seed: Whole<u64>) -> Vec<(String, Instance)> {
    benchmark::edge_cases(seed.0).map(|(name, instance)| (name, instance.into())).collect()
}

/// The same on lines with buffers, setups, weights, release dates or ready times.
#[pyfunction]
#[pyo3(signature = (seed=Whole(1)))]
pub fn line_edge_cases(seed: Whole<u64>) -> Vec<(String, Instance)> {
    benchmark::line_edge_cases(seed.0).map(|(name, instance)| (name, instance.into())).collect()
}

/// `reader` with the texts among the arguments of `flowblock.read`.
fn settle(mut reader: Reader, request: &Request) -> PyResult<Reader> {
    type Setter = fn(Reader, &str) -> flowblock::Result<Reader>;
    let texts: [(_, Setter); 6] = [
        ("sheet", |reader, name| Ok(reader.sheet(name))),
        ("encoding", Reader::encoding),
        ("unit", |reader, unit| Ok(reader.unit(unit.parse::<Unit>()?))),
        ("plan_start", Reader::plan_start),
        ("date_order", |reader, order| Ok(reader.date_order(order.parse::<DateOrder>()?))),
        ("changeover_sheet", |reader, name| Ok(reader.changeover_sheet(name))),
    ];
    for (name, set) in texts {
        if let Some(text) = request.get::<Option<String>>(name)? {
            reader = set(reader, &text).checked()?;
        }
    }
    for (caption, role) in request.get::<Vec<(String, String)>>("columns")? {
        reader = reader.column(role.parse().checked()?, &caption);
    }
    Ok(reader)
}

/// Every instance in a file's bytes, each with its warnings.
#[pyfunction]
#[pyo3(signature = (data, layout, decimal, request=None))]
pub fn parse(
    py: Python,
    data: PyBackedBytes,
    layout: Option<&str>,
    decimal: Option<&str>,
    request: Option<&Bound<PyAny>>,
) -> PyResult<Vec<(Instance, Vec<String>)>> {
    let mut reader = Reader::new().layout(layout.map(str::parse).transpose().checked()?);
    reader = reader.decimal(decimal.map(str::parse).transpose().checked()?);
    let mut changeover_bytes = 0;
    if let Some(request) = request.map(Request) {
        reader = settle(reader, &request)?;
        if let Some(file) = request.get::<Option<Bound<PyBytes>>>("changeovers")? {
            (reader, changeover_bytes) = (reader.changeovers(file.as_bytes()), file.len()?);
        }
    }
    let with_warnings = |shop: Shop| {
        let warnings = shop.warnings().to_vec();
        (shop.into(), warnings)
    };
    let bytes = data.len() + changeover_bytes;
    let size = Size::linear(CELLS_FOR_A_BYTE).times(bytes);
    long_call::run(py, size, move |_| {
        Ok(reader.read(&data)?.into_iter().map(with_warnings).collect())
    })
}
