//! Instances in any layout.

use serde_json::Value;

use super::{Layout, Shop, fault, json, table::needs_guard};
use crate::model::{Error, Result};

/// Whether a spreadsheet would run a cell with this text.
pub fn is_formula(name: &str) -> bool {
    name.starts_with(['=', '+', '-', '@'])
}

pub fn guarded(name: String, needs_guard: fn(&str) -> bool) -> String {
    if needs_guard(&name) { format!("'{name}") } else { name }
}

pub fn sheet(separator: u8, rows: impl Iterator<Item = Vec<String>>) -> Result<String> {
    let failed = |error: &dyn std::error::Error| fault(error.to_string());
    let mut writer = csv::WriterBuilder::new().delimiter(separator).from_writer(Vec::new());
    for row in rows {
        writer.write_record(row).map_err(|error| failed(&error))?;
    }
    String::from_utf8(writer.into_inner().map_err(|error| failed(&error))?)
        .map_err(|error| failed(&error))
}

/// The text of `shop` in `layout`, less what the layout cannot hold: see
/// [`Layout::holds_due_dates`] and [`Layout::holds_names`].
pub fn write(shop: &Shop, layout: Layout) -> Result<String> {
    let instance = shop.instance();
    let (jobs, machines, due_dates) = (instance.jobs(), instance.machines(), instance.due_dates());
    let joined = |values: &[i64], separator: &str| {
        Vec::from_iter(values.iter().map(|&value| shop.format(value))).join(separator)
    };
    let lines = |count: usize, line: &dyn Fn(usize) -> String| -> String {
        (0..count).map(|index| line(index) + "\n").collect()
    };
    let by_job = || lines(jobs, &|job| joined(instance.row(job), " "));
    let by_machine = || lines(machines, &|machine| joined(instance.column(machine), " "));
    let pairs = || {
        let pair = |(machine, &time): (usize, &i64)| format!("{machine} {}", shop.format(time));
        format!("{jobs} {machines}\n")
            + &lines(jobs, &|job| {
                Vec::from_iter(instance.row(job).iter().enumerate().map(pair)).join(" ")
            })
    };
    Ok(match (layout, due_dates) {
        (Layout::Taillard, _) => format!(
            "number of jobs, number of machines, initial seed, upper bound and lower bound :\n{jobs} {machines} 0 0 0\nprocessing times :\n{}",
            by_machine()
        ),
        (Layout::MachineRows, _) => format!("{jobs} {machines}\n{}", by_machine()),
        (Layout::JobRows, _) => format!("{jobs}\n{machines}\n{}", by_job()),
        (Layout::Pairs, None) => pairs(),
        (Layout::Pairs | Layout::Reldue, Some(due)) => {
            pairs() + "Reldue\n" + &lines(jobs, &|job| format!("-1 {} -1 1", shop.format(due[job])))
        }
        (Layout::Naderi, Some(due)) => {
            format!("{jobs}\n{machines}\n{}\n{}", joined(due, " "), by_job())
        }
        (Layout::Reldue | Layout::Naderi, None) => {
            return Err(Error::invalid(
                "layout",
                format!("{layout} needs due dates, and the instance has none"),
            ));
        }
        (Layout::Orlib, _) => {
            let name = shop
                .name()
                .filter(|name| !name.is_empty())
                .unwrap_or("unnamed")
                .replace(char::is_whitespace, "_");
            let rule = "+".repeat(29);
            format!("{rule}\ninstance {name}\n{rule}\nblocking flow shop\n{}{rule}\n", pairs())
        }
        (Layout::Csv | Layout::Tsv, _) => {
            let names =
                (0..machines).map(|machine| guarded(shop.machine_name(machine), needs_guard));
            let captions = ["job".to_owned()]
                .into_iter()
                .chain(names)
                .chain(due_dates.map(|_| "due".to_owned()))
                .collect();
            let row = |job: usize| {
                let figures = instance
                    .row(job)
                    .iter()
                    .chain(due_dates.map(|due| &due[job]))
                    .map(|&value| shop.format(value));
                [guarded(shop.job_name(job), needs_guard)].into_iter().chain(figures).collect()
            };
            sheet(
                if layout == Layout::Csv { b',' } else { b'\t' },
                [captions].into_iter().chain((0..jobs).map(row)),
            )?
        }
        (Layout::Json, _) => {
            let rows = Vec::from_iter(
                (0..jobs).map(|job| format!("    [{}]", joined(instance.row(job), ", "))),
            );
            let fields = [
                ("format", Some(Value::from(json::FORMAT).to_string())),
                ("version", Some(json::VERSION.to_string())),
                ("name", shop.name().map(|name| Value::from(name).to_string())),
                ("job_names", shop.job_names().map(|names| Value::from(names).to_string())),
                ("machine_names", shop.machine_names().map(|names| Value::from(names).to_string())),
                ("times", Some(format!("[\n{}\n  ]", rows.join(",\n")))),
                ("due_dates", due_dates.map(|due| format!("[{}]", joined(due, ", ")))),
            ];
            let fields = fields
                .into_iter()
                .filter_map(|(key, value)| Some(format!("  \"{key}\": {}", value?)));
            format!("{{\n{}\n}}\n", Vec::from_iter(fields).join(",\n"))
        }
    })
}
