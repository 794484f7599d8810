//! Finding the table in a grid: its titles, captions and units above, and its body below.

use std::collections::HashMap;

use super::{
    caption::{Caption, unit_in},
    grid::{Grid, MAX_GRID_CELLS, Origin, Row, SAMPLE, too_large},
    table::{Column, Table},
    vocabulary::Topic,
};
use crate::{
    formats::{
        cells::{Unit, counts_up, is_figure, is_number, progression},
        fault, listed, quote,
    },
    model::Result,
};

/// What the first caption may be about when the others are numbers.
const CORNERS: [Topic; 4] = [Topic::Job, Topic::Id, Topic::Machine, Topic::Step];
/// A table with this many times more places than cells is a few long rows over many short ones.
const MOST_RAGGED: usize = 64;

/// `is_forced` says that the user gave the layout, so a first row of numbers is not doubted.
pub fn find<'a>(grid: &'a Grid, is_forced: bool, warnings: &mut Vec<String>) -> Result<Table<'a>> {
    let mut rows = without_comments(grid.rows().collect(), warnings);
    let width = usual_width(&rows);
    let is_full = |row: &Row| row.has_figures() && row.filled().count() >= width;
    let Some(first_full) = rows.iter().position(is_full) else {
        return Err(fault(
            "no rows of times were found; docs/formats.md shows the layouts that can be read",
        ));
    };
    let is_wide = |count: usize| count >= width.saturating_sub(1).max(width.min(2));
    let header = numbered_captions(&rows, first_full, is_forced, warnings)
        .map(|index| Header::new(&rows, index))
        .or_else(|| {
            let candidates = (0..first_full).rev().take(SAMPLE);
            let headers = candidates.filter(|&at| !rows[at].has_figures() && !is_units(rows[at]));
            // Of the rows above the first job, the first of the widest holds the captions.
            (headers.map(|index| Header::new(&rows, index)))
                .filter(|header| is_wide(header.filled()))
                .max_by_key(|header| {
                    let row = rows[header.index];
                    (header.filled(), row.filled().count(), !row.cell(0).starts_with("# "))
                })
        });
    let start = match &header {
        Some(header) => header.end,
        None => rows.iter().take_while(|row| !row.has_figures()).count(),
    };
    let mut body = rows.split_off(start);
    if let Some(header) = &header {
        body.retain(|row| !row.filled().eq(rows[header.index].filled()));
    } else if let Some(row) = rows.last().filter(|row| has_telling_caption(**row)) {
        warnings.push(format!(
            "line {} has too few cells to be the captions, and is ignored; give each column one",
            row.line
        ));
    }
    body.retain(|row| row.has_figures() || !row.cell(0).starts_with('#'));
    while let Some(row) = body.pop_if(|row| !row.has_figures() && row.filled().count() == 1) {
        warnings.push(format!("line {} holds no times, and is ignored", row.line));
    }
    if !body.iter().any(|row| row.has_figures()) {
        return Err(fault("no rows of times were found under the captions"));
    }
    let mut table = columns(grid, header.as_ref(), &body, warnings)?;
    table.unit = rows.iter().rev().take(SAMPLE).find_map(|&row| unit_of_title(row));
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

/// How many cells most rows with figures fill.
fn usual_width(rows: &[Row]) -> usize {
    let mut tally: HashMap<usize, usize> = HashMap::new();
    for row in rows.iter().filter(|row| row.has_figures()).take(SAMPLE) {
        *tally.entry(row.filled().count()).or_default() += 1;
    }
    tally.into_iter().max_by_key(|&(width, count)| (count, width)).map_or(0, |(width, _)| width)
}

/// The row of captions, if it holds numbers: "Job,1,2,3", ",0,1,2", "Part,10,20,30" or "0,1,2".
fn numbered_captions(
    rows: &[Row],
    first_full: usize,
    is_forced: bool,
    warnings: &mut Vec<String>,
) -> Option<usize> {
    let width = rows[first_full].filled().count();
    let is_wide = |row: &Row| row.filled().count() + 1 >= width.max(3) || width <= 2;
    let index = rows.iter().position(|row| row.has_figures() && is_wide(row))?;
    let (row, below) = (rows[index], *rows.get(index + 1)?);
    let corner = row.cell(row.indent().min(below.indent()));
    let numbers = || row.filled().filter(|cell| is_number(cell));
    let is_counted = counts_up(numbers()) || (width <= 2 && numbers().eq(["1"]));
    let is_captioned = |row: &Row| !row.has_figures() && row.filled().count() >= width;
    let has_captions_above = rows[..index].iter().any(is_captioned);
    let is_corner = |cell: &str| Caption::parse(cell).is(&CORNERS);
    let (label_below, line) = (below.cell(below.indent()), row.line);
    if has_captions_above {
        return None;
    } else if corner.is_empty() || row.len() + 1 == below.len() {
        let is_numbered = is_counted || matches!(progression(numbers()), Some((10, 10)));
        if is_numbered && (corner.is_empty() || is_number(corner)) {
            return Some(index);
        }
    }
    if is_corner(corner) && corner != label_below {
        if !corner.eq_ignore_ascii_case("job") && progression(numbers()).is_none() && !is_counted {
            warnings.push(format!(
                "line {line} was read as the captions; if it is a job, put an apostrophe before its name"
            ));
        }
        return Some(index);
    }
    // "J1" over "J2", "A" over "B" and 1 over 2 are jobs.
    let is_in_series = match is_number(corner) {
        true => {
            counts_up(rows[index..].iter().take(SAMPLE).map(|row| row.cell(row.indent())))
                && !is_counted
        }
        false => corner.chars().count() == 1 || corner.contains(|it: char| it.is_ascii_digit()),
    };
    if is_forced || is_in_series || corner.is_empty() || corner.starts_with('\'') {
        return None;
    }
    let is_unlike_the_jobs = row.filled().count() > numbers().count()
        && (0..row.len()).any(|at| {
            !is_figure(row.cell(at)) && !row.cell(at).is_empty() && is_figure(below.cell(at))
        });
    let count = numbers().count();
    let is_alone =
        progression(below.filled().filter(|cell| is_number(cell))).is_none() || count < 3;
    if is_counted && is_unlike_the_jobs {
        return Some(index);
    } else if is_counted && is_alone && (count >= 3 || numbers().next() == Some("0")) {
        warnings.push(format!(
            "line {line} counts up, and was read as the machines' numbers; if it is a job, use --layout job-rows"
        ));
        return Some(index);
    } else if (is_counted && count >= 2 && !counts_like(row, below))
        || (count >= 3 && progression(numbers()) == Some((10, 10)))
    {
        warnings.push(format!(
            "line {line} counts up like captions, but was read as a job; write captions as M1, M2, or confirm with --layout job-rows"
        ));
    }
    None
}

/// Whether `below` goes on counting where `row` ends, as made-up times do.
fn counts_like(row: Row, below: Row) -> bool {
    counts_up(row.filled().chain(below.filled()).filter(|cell| is_number(cell)))
}

/// Whether most of a row's cells are units.
fn is_units(row: Row) -> bool {
    let units = row.filled().filter(|cell| unit_in(cell) != (None, None)).count();
    !row.has_figures() && units > 0 && 2 * units >= row.filled().count()
        // "Job,Minutes" and "a,b,d,h" are captions.
        && (row.indent() > 0 || units >= 2)
        && !row.filled().any(|cell| cell.len() == 1 && Unit::spelled(cell).is_none() && cell != "-")
}

fn has_telling_caption(row: Row) -> bool {
    let is_telling = |cell| Caption::parse(cell).is(&[Topic::Due, Topic::Release, Topic::Weight]);
    row.filled().count() > 1 && row.filled().any(is_telling)
}

/// The unit in a title such as "Processing times (min)".
fn unit_of_title(row: Row) -> Option<Unit> {
    let mut titles = row.filled().map(Caption::parse);
    titles.find(|title| title.topic == Topic::Time && row.filled().count() <= 3)?.unit
}

/// The captions of the columns, which may be spread over two rows and a row of units.
struct Header<'a> {
    index: usize,
    /// The first row of the body.
    end: usize,
    row: Row<'a>,
    headings: Vec<&'a str>,
    units: Option<Row<'a>>,
}

impl<'a> Header<'a> {
    fn new(rows: &[Row<'a>], index: usize) -> Self {
        let row = rows[index];
        let mut headings: Vec<&str> = (0..row.extent()).map(|column| row.cell(column)).collect();
        let (mut end, mut units) = (index + 1, None);
        // A cell merged over two rows leaves its text in the upper one.
        let above = index.checked_sub(1).map(|above| rows[above]);
        if let Some(above) = above.filter(|it| !it.has_figures() && it.filled().count() > 1) {
            headings.resize(headings.len().max(above.extent()), "");
            for (column, heading) in headings.iter_mut().enumerate() {
                if heading.is_empty()
                    && (column >= row.extent() || Caption::parse(above.cell(column)).is_certain)
                {
                    *heading = above.cell(column);
                }
            }
        }
        while let Some(&next) = rows.get(end).filter(|next| !next.has_figures()) {
            if is_units(next) {
                units = Some(next);
            } else if next.indent() <= row.indent() || next.filled().count() < 2 {
                break;
            }
            end += 1;
        }
        Self { index, end, row, headings, units }
    }

    fn filled(&self) -> usize {
        self.headings.iter().filter(|heading| !heading.is_empty()).count()
    }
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
