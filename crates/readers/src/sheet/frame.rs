//! A block as a table: titles and captions above, and columns of cells below.

use super::caption::{CORNERS, Caption};
use super::header::{self, Header};
use super::table::{SheetColumn, SheetTable, tally};
use super::{context::Sheet, vocabulary::Topic};
use crate::cells::{NO_STORED_VALUE, UNCALCULATED, counts_up, is_error, is_figure, is_measure};
use crate::grid::{Origin, Row, SAMPLE};
use crate::limits::{MAX_CELLS, check};
use crate::{Result, Role, fault, quote, wording::misfit};

/// A table with this many times more places than cells is a few long rows over many short ones.
const MOST_RAGGED: usize = 64;
/// A row with more cells holds captions, each of which speaks only for its own column.
const MOST_TITLES: usize = 3;
/// So few rows after the table's only empty one may be a footer.
const LONGEST_FOOTER: usize = 2;

pub fn table<'a>(sheet: &'a Sheet, mut body: Vec<Row<'a>>) -> Result<SheetTable<'a>> {
    let header = header::find(&body, usual_width(&body), sheet);
    let lead = body.iter().take_while(|row| !row.has_figures()).count();
    let above = Vec::from_iter(body.drain(..header.as_ref().map_or(lead, |it| it.rows.end)));
    let (titles, heads) = above.split_at(header.as_ref().map_or(lead, |it| it.rows.start));
    let outside = titles.iter().filter(|row| row.has_figures());
    sheet.warn_of_each(
        outside.map(|row| format!("{} stands above the table, and is ignored", named(*row))),
    );
    let is_wide = |row: &&Row| row.width() > 1 && 2 * row.width() >= usual_width(&body);
    if let Some(row) = titles.last().filter(|_| header.is_none()).filter(is_wide) {
        sheet.warn(format!(
            "line {} has too few cells to be the captions, and is ignored; give each column one",
            row.line
        ));
    }
    let is_repeated = |row: &Row| heads.iter().any(|head| head.repeats(*row));
    if let Some(row) = body.iter().find(|row| row.follows_gap && is_repeated(row)) {
        sheet.warn(format!("the captions come again in line {}, and the rows under them were read as more of one table", row.line));
    }
    body.retain(|row| !is_repeated(row));
    remove_remarks(&mut body, sheet)?;

    let titles = above.iter().rev().take(SAMPLE).filter(|row| row.width() <= MOST_TITLES);
    let titles = titles.filter(|row| header.as_ref().is_none_or(|it| it.main.line != row.line));
    let title = |row: Row<'a>, column| (row.cell(column), header::caption_in(row, column));
    let titles =
        Vec::from_iter(titles.flat_map(|&row| row.columns().map(move |it| title(row, it))));
    let unit = titles.iter().find_map(|(_, it)| it.unit.filter(|_| it.topic == Topic::Time));
    if let Some((title, _)) =
        titles.iter().find(|(_, it)| it.topic == Topic::Unmodelled && it.mentions(Topic::Quantity))
    {
        sheet.warn(format!(
            "the title {} speaks of rates, which are not modelled, but the numbers were read as times",
            quote(title)
        ));
    }
    let gap = body.iter().skip(1).position(|row| row.follows_gap).map(|index| index + 1);
    let footer = gap.filter(|&at| at > LONGEST_FOOTER && at + LONGEST_FOOTER >= body.len());
    let (has_captions, footer) = (header.is_some(), footer.map(|at| body[at].line as u32));
    let mut columns = columns(sheet, header, &body)?;
    if titles.iter().any(|(_, it)| it.topic == Topic::Time && it.is_per_piece) {
        columns.iter_mut().for_each(|column| column.caption.is_per_piece = true);
    }
    Ok(SheetTable { sheet, columns, has_captions, lists_machines: false, unit, footer })
}

fn named(row: Row) -> String {
    format!("{} in line {}", quote(row.label()), row.line)
}

/// How many cells most rows with figures fill.
fn usual_width(rows: &[Row]) -> usize {
    let widths = rows.iter().filter(|row| row.has_figures()).take(SAMPLE).map(|row| row.width());
    tally(widths)
        .into_iter()
        .max_by_key(|&(width, count)| (count, width))
        .map_or(0, |(width, _)| width)
}

/// Drops headings, notes and rows of errors. A row with words for most of its times stays, to be
/// refused or, where the rows are machines, to be a fact about the jobs.
fn remove_remarks(body: &mut Vec<Row>, sheet: &Sheet) -> Result<()> {
    let sample = body.iter().take(SAMPLE).chain(body.iter().find(|row| row.has_figures()));
    let figures = sample.map(|row| Vec::from_iter(row.figures()));
    let usual = figures.max_by_key(Vec::len).filter(|columns| !columns.is_empty());
    let usual = usual.ok_or_else(|| fault("no rows of times were found under the captions"))?;
    let is_remark = |row: &mut Row| {
        let cells = row.columns().filter(|it| usual.binary_search(it).is_ok());
        let words = cells.map(|it| row.cell(it)).filter(|it| !is_error(it) && !is_measure(it));
        !row.has_figures()
            && (row.width() == 1
                || row.cell(0).starts_with('#')
                || 2 * words.count() <= usual.len())
    };
    let remarks = body.extract_if(.., is_remark).filter_map(|row| {
        let line = row.line;
        Some(match row.filled().find(|it| is_error(it)) {
            Some(UNCALCULATED) => format!("line {line} is ignored: {NO_STORED_VALUE}"),
            Some(error) => {
                format!("line {line} has {} for its times, and is ignored", quote(error))
            }
            None if row.cell(0).starts_with('#') => return None,
            None => format!("{} has no times, and is ignored", named(row)),
        })
    });
    sheet.warn_of_each(remarks);
    Ok(())
}

fn columns<'a>(
    sheet: &'a Sheet,
    header: Option<Header<'a>>,
    body: &[Row<'a>],
) -> Result<Vec<SheetColumn<'a>>> {
    let mut extents: Vec<usize> = body.iter().take(SAMPLE).map(|row| row.extent()).collect();
    extents.sort_unstable();
    let (usual, is_text) = (extents[extents.len() / 2], sheet.grid.origin != Origin::Workbook);
    let (main, mut captions) = header.map_or((None, Vec::new()), |it| (Some(it.main), it.captions));
    let labels = || body.iter().map(|row| row.cell(0));
    // R and pandas write no caption over the rows' names.
    let lacks_corner = main.is_some_and(|row| row.len() + 1 == extents[0] && row.indent() == 0)
        && is_text
        && !captions[0].1.is(&CORNERS)
        && (counts_up(labels()) || !labels().any(is_figure));
    if lacks_corner {
        captions.insert(0, Default::default());
    } else if !is_text || main.is_none_or(|row| row.len() >= usual) {
        captions.resize(captions.len().max(usual), Default::default());
    }
    let width = captions.len();
    if let Some(row) = body.iter().find(|row| row.within(&(width..row.len())).has_figures()) {
        return Err(row.placed(width).fault(misfit(width, "cells", row.extent())));
    }
    if let Some(row) = body.iter().find(|row| row.extent() > width) {
        let text = quote(row.cell(row.extent() - 1));
        sheet.warn(format!("text beside the table is ignored, as {text} in line {}", row.line));
    }
    let places = width.saturating_mul(body.len());
    check(body[body.len() - 1].line, places, MAX_CELLS, "cells")?;
    if places > MOST_RAGGED * body.iter().map(|row| row.len()).sum::<usize>() {
        let row = body.iter().find(|row| row.len() < width).unwrap_or(&body[0]);
        return Err(row.placed(row.len()).fault(misfit(width, "cells", row.len())));
    }
    let column = |(index, (heading, caption)): (usize, (String, Caption))| {
        let cells = body.iter().map(|row| row.placed(index)).collect();
        let heading = sheet.texts.alloc_str(&heading);
        SheetColumn { heading, caption, ..SheetColumn::new("", index + 1, cells) }
    };
    let is_used = |column: &SheetColumn| {
        !column.heading.is_empty() || column.texts().any(|it| !it.is_empty())
    };
    let used = captions.into_iter().enumerate().map(column).filter(is_used);
    Ok(used.zip(1..).map(|(it, place)| SheetColumn { gaps: it.number - place, ..it }).collect())
}

/// Drops the columns without a given role that are hidden, or whose number format alone has words
/// such as "kr" or "pallets". Where most have the same, those are a unit of time that is not known.
pub fn remove_by_look(table: &mut SheetTable) {
    let (sheet, grid) = (table.sheet, table.sheet.grid);
    let is_hidden = |column: &mut SheetColumn| {
        column.given.is_none()
            && grid.hidden_columns.iter().any(|it| it.contains(&(column.number - 1)))
    };
    let doubt = |column: SheetColumn| {
        let usual = match column.caption.topic {
            Topic::Due => Role::Due,
            Topic::Release => Role::Release,
            Topic::Weight => Role::Weight,
            _ => Role::Time,
        };
        column.doubt("is hidden, and is ignored", usual)
    };
    sheet.warn_of_each(table.columns.extract_if(.., is_hidden).map(doubt));

    let words = |column: &SheetColumn| grid.format_words.get(&(column.number - 1));
    let sharing = |own| table.columns.iter().take(SAMPLE).filter(|it| words(it) == own).count();
    let is_odd = |column: &SheetColumn| {
        column.given.is_none()
            && column.caption.topic == Topic::Unknown
            && words(column).is_some()
            && 2 * sharing(words(column)) < table.columns.len().min(SAMPLE) - 1
    };
    let odd = Vec::from_iter((1..table.columns.len()).filter(|&it| is_odd(&table.columns[it])));
    for index in odd {
        let column = &mut table.columns[index];
        let shown = quote(words(column).map_or("", String::as_str));
        sheet.warn(column.doubt(&format!("is shown with {shown}, and is ignored"), Role::Time));
        column.given = Some(Role::Ignore);
    }
}
