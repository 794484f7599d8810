//! Finding the table in a grid: its titles, captions and units above, and its body below.

use std::collections::HashMap;

use super::{
    caption::{Caption, unit_in},
    grid::{Grid, MAX_GRID_CELLS, Origin, Row, SAMPLE, too_large},
    header::{self, CORNERS, Header},
    table::{Column, Table},
    vocabulary::Topic,
};
use crate::{
    formats::{
        cells::{Unit, counts_up, is_figure, is_number},
        fault, listed, quote,
    },
    model::Result,
};

/// A table with this many times more places than cells is a few long rows over many short ones.
const MOST_RAGGED: usize = 64;
/// A row with more cells holds captions, each of which speaks only for its own column.
const MOST_TITLES: usize = 3;

pub fn find<'a>(grid: &'a Grid, warnings: &mut Vec<String>) -> Result<Table<'a>> {
    let mut rows = without_comments(grid.rows().collect(), warnings);
    let width = usual_width(&rows);
    if !rows.iter().any(|row| row.has_figures()) {
        return Err(fault(
            "no rows of times were found; docs/formats.md shows the layouts that can be read",
        ));
    }
    if width > 2 && starts_with_sizes(&rows) {
        rows.remove(0);
    }
    let header = header::find(&rows, width, warnings);
    let start = match &header {
        Some(header) => header.end,
        None => rows.iter().take_while(|row| !row.has_figures()).count(),
    };
    let mut body = rows.split_off(start);
    if let Some(header) = &header {
        body.retain(|row| !row.filled().eq(header.row.filled()));
    } else if let Some(row) = rows.last().filter(|row| has_telling_caption(**row)) {
        warnings.push(format!(
            "line {} has too few cells to be the captions, and is ignored; give each column one",
            row.line
        ));
    }
    body.retain(|row| row.has_figures() || !row.cell(0).starts_with('#'));
    while let Some(row) = body.pop_if(|row| !row.has_figures() && row.filled().count() == 1) {
        warnings.push(format!(
            "{} in line {} has no times, and is ignored",
            quote(row.cell(row.indent())),
            row.line
        ));
    }
    if !body.iter().any(|row| row.has_figures()) {
        return Err(fault("no rows of times were found under the captions"));
    }
    let mut table = columns(grid, header.as_ref(), &body, warnings)?;
    let is_title = |row: &&Row| header.as_ref().is_none_or(|header| header.row.line != row.line);
    table.unit =
        rows.iter().rev().take(SAMPLE).filter(is_title).find_map(|&row| unit_of_title(row));
    Ok(table)
}

/// Drops the rows of times that start with `#`, unless that is how the jobs are named.
fn without_comments<'a>(mut rows: Vec<Row<'a>>, warnings: &mut Vec<String>) -> Vec<Row<'a>> {
    let is_marked =
        |row: &Row| row.cell(0).starts_with('#') && row.cell(0) != "#" && row.has_figures();
    let (marked, others): (Vec<Row>, Vec<Row>) =
        rows.iter().filter(|row| row.has_figures()).partition(|row| is_marked(row));
    let are_names = others.is_empty()
        || (marked.iter().all(|row| is_number(&row.cell(0)[1..]))
            && (others.len() == 1 || !others.iter().all(|row| is_number(row.cell(0)))));
    if !are_names && !marked.is_empty() {
        warnings.push(format!(
            "a row of times that starts with # is skipped, at line {}; if it is a job, put an apostrophe before its name",
            listed(marked.iter().map(|row| row.line.to_string()))
        ));
        rows.retain(|row| !is_marked(row));
    }
    rows
}

/// Whether the first row gives the numbers of jobs and machines.
fn starts_with_sizes(rows: &[Row]) -> bool {
    let count = || rows[1..].iter().filter(|row| row.has_figures()).count();
    let sizes = Vec::from_iter(rows[0].filled().map(|cell| cell.parse::<usize>().ok()));
    let [Some(jobs), Some(machines)] = sizes[..] else { return false };
    let fits = |height, width| {
        height == count() && rows[1..].iter().all(|row| row.filled().count() >= width)
    };
    fits(jobs, machines) || fits(machines, jobs)
}

/// How many cells most rows with figures fill.
fn usual_width(rows: &[Row]) -> usize {
    let mut tally: HashMap<usize, usize> = HashMap::new();
    for row in rows.iter().filter(|row| row.has_figures()).take(SAMPLE) {
        *tally.entry(row.filled().count()).or_default() += 1;
    }
    tally.into_iter().max_by_key(|&(width, count)| (count, width)).map_or(0, |(width, _)| width)
}

fn has_telling_caption(row: Row) -> bool {
    let is_telling = |cell| Caption::parse(cell).is(&[Topic::Due, Topic::Release, Topic::Weight]);
    row.filled().count() > 1 && row.filled().any(is_telling)
}

/// The unit in a title such as "Processing times (min)".
fn unit_of_title(row: Row) -> Option<Unit> {
    let mut titles = row.filled().take(MOST_TITLES).map(Caption::parse);
    let is_short = row.filled().nth(MOST_TITLES).is_none();
    titles.find(|title| title.topic == Topic::Time && is_short)?.unit
}

fn columns<'a>(
    grid: &Grid,
    header: Option<&Header<'a>>,
    body: &[Row<'a>],
    warnings: &mut Vec<String>,
) -> Result<Table<'a>> {
    let mut extents: Vec<usize> = body.iter().take(SAMPLE).map(|row| row.extent()).collect();
    extents.sort_unstable();
    let usual = extents[extents.len() / 2];
    let mut headings = header.map_or(vec![""; usual], |header| header.headings.clone());
    if let Some(header) = header {
        let labels = || body.iter().map(|row| row.cell(0));
        // R and pandas write no caption over the rows' names.
        let lacks_corner = header.row.len() + 1 == extents[0]
            && header.row.indent() == 0
            && grid.origin != Origin::Workbook
            && !Caption::parse(headings[0]).is(&CORNERS)
            && (counts_up(labels()) || !labels().any(is_figure));
        if lacks_corner {
            headings.insert(0, "");
        } else if grid.origin == Origin::Workbook || header.row.len() >= usual {
            headings.resize(headings.len().max(usual), "");
        }
    }
    let width = headings.len();
    if let Some(&row) = body.iter().find(|row| row.extent() > width) {
        let spills = |row: &&Row| (width..row.len()).any(|column| is_figure(row.cell(column)));
        if let Some(row) = body.iter().find(spills) {
            let reason =
                format!("the row is too long: expected {width} cells, found {}", row.extent());
            return Err(row.placed(width).fault(reason));
        }
        let text = quote(row.cell(row.extent() - 1));
        warnings.push(format!("text beside the table is ignored, as {text} in line {}", row.line));
    }
    let places = width.saturating_mul(body.len());
    if places > MAX_GRID_CELLS {
        return Err(too_large(body[body.len() - 1].line));
    }
    if places > MOST_RAGGED * body.iter().map(|row| row.len()).sum::<usize>() {
        let row = body.iter().find(|row| row.len() < width).unwrap_or(&body[0]);
        let reason = format!("the row is too short: expected {width} cells, found {}", row.len());
        return Err(row.placed(row.len()).fault(reason));
    }
    let column = |(index, heading): (usize, &'a str)| {
        let cells = body.iter().map(|row| row.placed(index)).collect();
        let mut column = Column::new(heading, index + 1, cells);
        let units = header.and_then(|header| header.units);
        let (unit, clock) = units.map_or((None, None), |units| unit_in(units.cell(index)));
        column.caption.unit = unit.or(column.caption.unit);
        column.caption.clock = clock.or(column.caption.clock);
        column
    };
    let is_used =
        |column: &Column| !column.heading.is_empty() || column.texts().any(|it| !it.is_empty());
    let columns = headings.into_iter().enumerate().map(column).filter(is_used).collect();
    Ok(Table { columns, has_captions: header.is_some(), unit: None })
}
