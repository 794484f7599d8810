//! Rows that are no jobs: totals, averages and remarks.

use super::{
    caption::{Caption, mentions_total},
    roles::{OTHER_SCALE, is_close, is_rounded},
    table::Table,
    vocabulary::Topic,
};
use crate::formats::{
    DecimalMark,
    cells::{counts_up, estimate, is_figure},
    quote,
};

/// With fewer other rows, a job's times could be their sums by chance.
const FEWEST_SUMMED: usize = 3;
/// How many rows at either end may hold something else than a job.
const MARGIN: usize = 5;
const REMARKS: [Topic; 4] = [Topic::Setup, Topic::Release, Topic::Capacity, Topic::Due];

/// Drops the rows that are called totals. This needs no knowledge of the table's shape.
pub fn remove_named(table: &mut Table, warnings: &mut Vec<String>) {
    let named = Vec::from_iter((0..table.rows()).map(|row| is_called_total(table, row)));
    let last = named.iter().rposition(|&is_total| is_total).filter(|&row| row >= FEWEST_SUMMED);
    let footer =
        last.map(|row| row + 1).filter(|&row| row < named.len() && row + MARGIN > named.len());
    let name = footer.map(|row| label(table, row));
    drop_rows(table, &named, "", warnings);
    warnings.extend(name.filter(|name| !Caption::parse(name).is_certain).map(doubt));
}

fn doubt(name: &str) -> String {
    let name = quote(name);
    format!(
        "{name} was read as a job; delete it if it is none, or put an apostrophe before its name"
    )
}

/// Drops the totals that only their numbers show, and doubts other rows at the table's ends.
pub fn remove_unnamed(table: &mut Table, mark: DecimalMark, warnings: &mut Vec<String>) {
    for is_last in [true, false] {
        let row = if is_last { table.rows().saturating_sub(1) } else { 0 };
        if is_total_by_its_numbers(table, row, mark) {
            let is_total = Vec::from_iter((0..table.rows()).map(|other| other == row));
            let advice = "; if it is a job, give it a name with an apostrophe before it";
            drop_rows(table, &is_total, advice, warnings);
        }
    }
    let rows = table.rows();
    for row in (0..rows).filter(|&row| row < MARGIN || row + MARGIN >= rows) {
        let name = label(table, row);
        let is_last = row + 1 == rows;
        let is_footer = is_last && (mentions_total(name) || dwarfs_the_others(table, row, mark));
        if !name.is_empty()
            && !name.starts_with('\'')
            && (is_footer || Caption::parse(name).is(&REMARKS))
        {
            let doubt = Some(doubt(name)).filter(|doubt| !warnings.contains(doubt));
            warnings.extend(doubt);
        }
    }
}

/// The first text among a row's first cells.
fn label<'a>(table: &Table<'a>, row: usize) -> &'a str {
    let cells = table.columns.iter().map(|column| column.cells[row].text);
    cells.take_while(|text| !is_figure(text)).find(|text| !text.is_empty()).unwrap_or("")
}

fn is_called_total(table: &Table, row: usize) -> bool {
    let name = label(table, row);
    mentions_total(name) && Caption::parse(name).is(&[Topic::Total])
}

fn drop_rows(table: &mut Table, is_total: &[bool], advice: &str, warnings: &mut Vec<String>) {
    let (Some(first), Some(last)) = (table.columns.first(), table.columns.last()) else { return };
    for row in (0..table.rows()).filter(|&row| is_total[row]).take(MARGIN) {
        // In a table that was turned, a row is one of the sheet's columns.
        let place = match (first.cells[row].line(), last.cells[row].line()) {
            (line, other) if line == other => format!("line {line}"),
            _ => format!("column {}", last.cells[row].column()),
        };
        warnings.push(format!("{place} holds totals, and is ignored{advice}"));
    }
    let others = is_total.iter().filter(|&&is_total| is_total).skip(MARGIN).count();
    if others > 0 {
        warnings.push(format!("{others} more rows of totals are ignored"));
    }
    table.remove_rows(is_total);
}

/// Whether each of the row's figures is on another scale than the rest of its column.
fn dwarfs_the_others(table: &Table, row: usize, mark: DecimalMark) -> bool {
    let mut verdicts = table.columns.iter().filter_map(|column| {
        let value = estimate(column.cells[row].text, mark)?;
        let mut others = column.texts().take(row).filter_map(|text| estimate(text, mark));
        Some(others.all(|other| OTHER_SCALE * other < value))
    });
    row >= FEWEST_SUMMED && verdicts.next() == Some(true) && verdicts.all(|dwarfs| dwarfs)
}

/// Whether the row holds the sums or the means of the others.
fn is_total_by_its_numbers(table: &Table, row: usize, mark: DecimalMark) -> bool {
    let others = table.rows().saturating_sub(1);
    if others < 2 || label(table, row).starts_with('\'') {
        return false;
    }
    let first = &table.columns[0];
    let is_nameless = label(table, row).is_empty() && first.cells[row].text.is_empty();
    let is_suspect = is_nameless || mentions_total(label(table, row));
    if counts_up(first.texts()) || (others < FEWEST_SUMMED && !is_suspect) {
        return false;
    }
    let values = table.columns.iter().filter_map(|column| estimate(column.cells[row].text, mark));
    let has_fractions =
        values.into_iter().any(|value| value.fract() != 0.0) && table.columns.len() > FEWEST_SUMMED;
    let (mut matches, mut misses) = (0, 0);
    for column in &table.columns {
        let text = column.cells[row].text;
        let Some(value) = estimate(text, mark).filter(|&value| value != 0.0) else { continue };
        let values = column.texts().filter_map(|text| estimate(text, mark));
        let sum = values.sum::<f64>() - value;
        let is_mean = (is_suspect || has_fractions)
            && is_rounded(sum / others as f64, value)
            && column.texts().any(|other| other != text);
        if is_close(sum, value) || is_mean {
            matches += 1;
        } else {
            misses += 1;
        }
        // A sheet may put something else than a sum under its due dates.
        if misses > 1 {
            return false;
        }
    }
    match is_suspect {
        true => matches > misses,
        false => matches >= 2 + misses,
    }
}
