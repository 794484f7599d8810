//! OpenDocument workbooks. The library fills the whole range in memory, and drops merges, formats
//! and what is hidden, so they are read here.

use std::{collections::HashSet, mem::replace, mem::take, ops::Range};

use super::ods_cell::{CellRun, USUAL_DAY_ZERO};
use super::zipped::{Archive, LOCKED, Node, XmlTag, damaged};
use super::{filler::Filler, look::Look};
use crate::limits::{MAX_BYTES, MAX_CELLS, check};
use crate::{DecimalMark, Result, grid::Tab};

/// These hold paragraphs or cells that are no part of a sheet.
const ASIDES: [&str; 3] = ["shapes", "tracked-changes", "dde-links"];
/// Each of these stands for a blank, unless it starts a cell's text.
const BREAKS: [&str; 5] = ["p", "h", "s", "tab", "line-break"];
/// These wrap some of a cell's text. All else in it, such as a comment or a drawing, is an aside.
const WRAPPERS: &str =
    "span a list list-item ruby ruby-base meta date time title sheet-name file-name";

fn is_aside(tag: &str, is_in_cell: bool) -> bool {
    match is_in_cell {
        true => !BREAKS.contains(&tag) && !WRAPPERS.split(' ').any(|wrapper| wrapper == tag),
        false => ASIDES.contains(&tag),
    }
}

pub fn read(archive: &mut Archive, mark: DecimalMark) -> Result<Vec<Tab>> {
    archive.walk("META-INF/manifest.xml", |node| match node {
        Node::Open("encryption-data", _) => Err(damaged(LOCKED)),
        _ => Ok(()),
    })?;
    let (mut tabs, mut filler, mut name, mut style) =
        (Vec::new(), Filler::new(mark), String::new(), String::new());
    let (mut hidden_styles, mut depth_in_aside) = (HashSet::new(), 0usize);
    let (mut is_in_cell, mut is_in_paragraph) = (false, false);
    let (mut row, mut column, mut copies, mut is_hidden) = (0, 0, 0, false);
    let (mut run, mut runs, mut day_zero) = (CellRun::default(), Vec::new(), USUAL_DAY_ZERO);
    let hides = |element: XmlTag| ["collapse", "filter"].contains(&&*element.get("visibility"));
    archive.walk("content.xml", |node| {
        match node {
            Node::Open(tag, _) if depth_in_aside > 0 || is_aside(tag, is_in_cell) => {
                depth_in_aside += 1
            }
            Node::Close(_) if depth_in_aside > 0 => depth_in_aside -= 1,
            _ if depth_in_aside > 0 => {}
            Node::Open("style", it) => style = it.get("name"),
            Node::Open("table-properties", it) if it.get("display") == "false" => {
                hidden_styles.insert(style.clone());
            }
            Node::Open("null-date", it) => {
                day_zero = it.get("date-value").parse().unwrap_or(day_zero)
            }
            Node::Open("table", it) => {
                (name, style, row, column) = (it.get("name"), it.get("style-name"), 0, 0)
            }
            Node::Open("table-column", it) => {
                let columns = column..column + it.count("number-columns-repeated");
                column = columns.end;
                filler.grid.hidden_columns.extend(hides(it).then_some(columns));
            }
            Node::Open("table-row", it) => {
                (column, copies, is_hidden) = (0, it.count("number-rows-repeated"), hides(it))
            }
            Node::Open("table-cell" | "covered-table-cell", it) => {
                (run, is_in_cell) = (CellRun::new(it, column, day_zero), true)
            }
            Node::Open(tag, _) if is_in_cell && BREAKS.contains(&tag) => {
                run.shown = Some(run.shown.take().map_or(String::new(), |text| text + " "));
                is_in_paragraph = true;
            }
            Node::Text(text) if is_in_paragraph => run.shown.get_or_insert_default().push_str(text),
            Node::Close("p" | "h") => is_in_paragraph = false,
            Node::Close("table-cell" | "covered-table-cell") => {
                (column, is_in_cell) = (column + run.copies, false);
                let look = run.settle(day_zero);
                if !look.show(&run.value).is_empty() {
                    runs.push((take(&mut run), look));
                } else if run.span != (0, 0) {
                    // Empty ranges only cover, so one can stand for all the copies.
                    let last =
                        (row + copies.saturating_sub(1) + run.span.0, column - 1 + run.span.1);
                    filler.merges.add((row, run.column), last);
                }
            }
            Node::Close("table-row") => {
                fill(&mut filler, row..row + copies, &take(&mut runs), is_hidden)?;
                row += copies;
            }
            Node::Close("table") => {
                let is_visible = !hidden_styles.contains(&style);
                let full = replace(&mut filler, Filler::new(mark));
                full.finish(name.clone(), is_visible, &mut tabs)?;
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(tabs)
}

/// Measured first, since a few bytes can ask for any number of copies.
fn fill(
    filler: &mut Filler,
    rows: Range<usize>,
    runs: &[(CellRun, Look)],
    is_hidden: bool,
) -> Result<()> {
    let Some(width) = runs.last().map(|(run, _)| run.column + run.copies) else { return Ok(()) };
    check(rows.start + 1, width.saturating_mul(rows.len()), MAX_CELLS, "cells")?;
    let bytes: usize =
        runs.iter().map(|(run, look)| run.copies * look.show(&run.value).len()).sum();
    check(rows.start + 1, bytes.saturating_mul(rows.len()), MAX_BYTES, "bytes of text")?;
    for row in rows {
        filler.hidden_rows.extend(is_hidden.then_some(row));
        for (CellRun { column, copies, span, value, .. }, look) in runs {
            filler.merges.add((row, *column), (row + span.0, column + span.1));
            (*column..column + copies).try_for_each(|it| filler.add((row, it), value, look))?;
        }
    }
    Ok(())
}
