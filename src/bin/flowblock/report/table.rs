//! The report as Markdown or CSV.

use anyhow::Result;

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

pub type Row = [String; CAPTIONS.len()];

/// The line has a column only if some run is on another than the bare blocking line.
fn columns(rows: &[Row]) -> impl Iterator<Item = usize> {
    let shows_line = rows.iter().any(|row| row[LINE_COLUMN] != line::BARE);
    (0..CAPTIONS.len()).filter(move |&column| shows_line || column != LINE_COLUMN)
}

pub fn as_csv(rows: &[Row]) -> Result<String> {
    // Other programs' lines may name anything, and a spreadsheet must not run it.
    let guarded = |cell: &String| {
        let is_formula =
            cell.trim_start().starts_with(['=', '+', '-', '@']) && cell.parse::<f64>().is_err();
        if is_formula { format!("'{cell}") } else { cell.clone() }
    };
    let columns = Vec::from_iter(columns(rows));
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(columns.iter().map(|&column| CAPTIONS[column]))?;
    for row in rows {
        writer.write_record(columns.iter().map(|&column| guarded(&row[column])))?;
    }
    Ok(String::from_utf8(writer.into_inner()?)?)
}

/// Columns that are empty throughout are left out.
pub fn as_markdown(rows: &[Row]) -> String {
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
    let body = rows.iter().map(|row| {
        line(&|column, _| row[column].replace('|', "\\|").replace(char::is_control, " "))
    });
    line(&|column, _| CAPTIONS[column].to_owned())
        + &line(&|_, width| "-".repeat(width))
        + &body.collect::<String>()
}
