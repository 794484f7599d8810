//! This crate's instance format. Numbers are kept as text until scaled, so decimals stay exact.

use std::collections::BTreeMap;

use serde::{Deserialize, de::IgnoredAny};
use serde_json::value::RawValue;

use super::{DecimalMark, Place, Shop, check_size, fault, numbers::Numbers, quote, shop::clean};
use crate::model::{Error, Result};

pub const FORMAT: &str = "flowblock-instance";
pub const VERSION: u64 = 1;
const FIELDS: [&str; 7] =
    ["format", "version", "name", "job_names", "machine_names", "times", "due_dates"];

#[derive(Deserialize)]
struct Heading {
    format: Option<String>,
    version: Option<u64>,
}

#[derive(Deserialize)]
struct File<'a> {
    name: Option<String>,
    job_names: Option<Vec<String>>,
    machine_names: Option<Vec<String>>,
    #[serde(borrow)]
    times: Vec<&'a RawValue>,
    #[serde(borrow)]
    due_dates: Option<Vec<&'a RawValue>>,
}

pub fn is_json(content: &str) -> bool {
    // Past any comment or fence, so that those get a JSON error that points at them.
    let mut lines = content.lines().map(str::trim_start).filter(|line| !line.is_empty());
    lines.find(|line| !line.starts_with(['/', '#', '`'])).is_some_and(|line| line.starts_with('{'))
}

fn parse<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T> {
    serde_json::from_str(text).map_err(|error| {
        let message = error.to_string();
        let reason = message.rsplit_once(" at line ").map_or(&*message, |(reason, _)| reason);
        Place { line: error.line(), column: error.column() }
            .fault(format!("in JSON, {}", clean(reason)))
    })
}

pub fn read(content: &str) -> Result<Shop> {
    let heading: Heading = parse(content)?;
    if let Some(format) = heading.format.filter(|format| format != FORMAT) {
        return Err(fault(format!("this file's format is {}, not an instance", quote(&format))));
    }
    if let Some(version) = heading.version.filter(|&version| version != VERSION) {
        return Err(fault(format!(
            "this release reads version {VERSION} of the format, and the file has version {version}"
        )));
    }
    let fault_at = |value: &RawValue, reason: String| -> Error {
        let before = &content[..value.get().as_ptr() as usize - content.as_ptr() as usize];
        let column = before.rsplit('\n').next().unwrap_or("").chars().count() + 1;
        Place { line: before.matches('\n').count() + 1, column }.fault(reason)
    };
    let file: File = parse(content)?;
    let mut numbers = Numbers::new(Some(DecimalMark::Point), DecimalMark::Point);
    let mut machines = None;
    for &row in &file.times {
        let cells: Vec<&RawValue> = serde_json::from_str(row.get())
            .map_err(|_| fault_at(row, "expected a list of one job's times".into()))?;
        let expected = *machines.get_or_insert(cells.len());
        check_size(file.times.len(), expected).map_err(fault)?;
        if cells.len() != expected {
            return Err(fault_at(
                row,
                format!("expected {expected} times, as for the first job, found {}", cells.len()),
            ));
        }
        cells.iter().try_for_each(|cell| {
            numbers.push_time(cell.get()).map_err(|why| fault_at(cell, why))
        })?;
    }
    check_size(file.times.len(), machines.unwrap_or(0)).map_err(fault)?;
    for cell in file.due_dates.iter().flatten() {
        numbers.push_due_date(cell.get()).map_err(|why| fault_at(cell, why))?;
    }
    let mut shop =
        Shop::build(numbers, file.times.len(), false)?.named(file.job_names, file.machine_names)?;
    shop.name = file.name.as_deref().map(clean);
    let fields: BTreeMap<String, IgnoredAny> = parse(content)?;
    let unknown = fields.keys().filter(|field| !FIELDS.contains(&field.as_str()));
    shop.warnings = unknown
        .map(|field| format!("the field {} is not known, and is ignored", quote(field)))
        .collect();
    Ok(shop)
}
