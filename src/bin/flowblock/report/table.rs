//! The report as Markdown or CSV.

use anyhow::Result;
use flowblock::formats::guard;

use crate::line;

const CAPTIONS: [&str; 13] = [
    "objective",
    "line",
    "algorithm",
    "budget",
    "size",
    "runs",
    "deviation",
    "better",
    "equal",
    "seconds",
    "ours",
    "published",
    "source",
];

const LINE_COLUMN: usize = 1;
const NUMBER_COLUMNS: std::ops::Range<usize> = 5..12;

pub type ReportRow = [String; CAPTIONS.len()];

/// The line has a column only if some run is on another than the bare blocking line.
fn columns(rows: &[ReportRow]) -> impl Iterator<Item = usize> {
    let shows_line = rows.iter().any(|row| row[LINE_COLUMN] != line::BARE);
    (0..CAPTIONS.len()).filter(move |&column| shows_line || column != LINE_COLUMN)
}

pub fn as_csv(rows: &[ReportRow]) -> Result<String> {
    // Other programs' lines may name anything, and a spreadsheet must not run it.
    let guarded =
        |cell: &String| if cell.parse::<f64>().is_ok() { cell.clone() } else { guard(cell) };
    let columns = Vec::from_iter(columns(rows));
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(columns.iter().map(|&column| CAPTIONS[column]))?;
    for row in rows {
        writer.write_record(columns.iter().map(|&column| guarded(&row[column])))?;
    }
    Ok(String::from_utf8(writer.into_inner()?)?)
}

/// Columns that are empty throughout are left out.
pub fn as_markdown(rows: &[ReportRow]) -> String {
    let rows = &Vec::from_iter(rows.iter().map(|row| row.each_ref().map(|cell| as_text(cell))));
    let width = |column: usize| {
        rows.iter().map(|row| row[column].chars().count()).max().filter(|&width| width > 0)
    };
    let columns: Vec<(usize, usize)> = columns(rows)
        .filter_map(|column| Some((column, width(column)?.max(CAPTIONS[column].len()))))
        .collect();
    let line = |cell: &dyn Fn(usize, usize) -> String| {
        let padded = |&(column, width): &(usize, usize)| match cell(column, width) {
            text if NUMBER_COLUMNS.contains(&column) => format!(" {text:>width$} |"),
            text => format!(" {text:<width$} |"),
        };
        format!("|{}\n", columns.iter().map(padded).collect::<String>())
    };
    let body = rows.iter().map(|row| line(&|column, _| row[column].clone()));
    line(&|column, _| CAPTIONS[column].to_owned())
        + &line(&|_, width| "-".repeat(width))
        + &body.collect::<String>()
}

/// `cell` with a backslash before whatever could start markup or a link.
fn as_text(cell: &str) -> String {
    let escaped = cell.chars().flat_map(|symbol| {
        let backslash = "\\`*_~[]<>&|$@".contains(symbol).then_some('\\');
        backslash.into_iter().chain([if symbol.is_control() { ' ' } else { symbol }])
    });
    String::from_iter(escaped).replace("://", "\\://").replace("www.", "www\\.")
}
