//! OpenDocument workbooks. The library fills the whole range in memory, and drops merges, formats
//! and what is hidden, so they are read here.

use std::{collections::HashSet, mem::replace, mem::take, ops::Range};

use calamine::Data;

use super::zipped::{Archive, LOCKED, Node, XmlTag, damaged};
use super::{filler::Filler, filler::Position, look::Look, look::clock};
use crate::formats::cells::{UNCALCULATED, is_error};
use crate::formats::limits::{MAX_BYTES, MAX_CELLS, check};
use crate::formats::{DecimalMark, grid::Tab};
use crate::model::Result;

/// Comments and drawings have paragraphs too, which are no part of a cell.
const ASIDES: [&str; 5] = ["annotation", "shapes", "frame", "custom-shape", "tracked-changes"];

/// Equal cells side by side are written once, and so are equal rows.
#[derive(Default)]
struct CellRun {
    column: usize,
    copies: usize,
    span: Position,
    value: Data,
    shown: Option<String>,
}

impl CellRun {
    fn new(cell: XmlTag, column: usize) -> Self {
        let days = || {
            let span = cell.get("time-value").parse::<jiff::Span>().ok()?;
            span.total(jiff::SpanTotal::from(jiff::Unit::Day).days_are_24_hours()).ok()
        };
        let value = match cell.get("value-type").as_str() {
            "float" | "percentage" | "currency" => cell.get("value").parse().ok().map(Data::Float),
            "date" => Some(Data::DateTimeIso(cell.get("date-value"))),
            "time" => days().map(|days| Data::DurationIso(days.to_string())),
            "" if !cell.get("formula").is_empty() => Some(Data::String(UNCALCULATED.to_owned())),
            _ => Some(Data::String(cell.get("string-value"))),
        };
        let span =
            (cell.count("number-rows-spanned") - 1, cell.count("number-columns-spanned") - 1);
        let copies = cell.count("number-columns-repeated");
        Self { column, copies, span, value: value.unwrap_or_default(), shown: None }
    }

    /// Settles the value by the text that it shows, and gives the look that this implies.
    fn settle(&mut self) -> Look {
        let shown = self.shown.as_deref().unwrap_or_default();
        match &self.value {
            Data::String(_) | Data::Empty if self.shown.is_some() => {
                self.value = Data::String(shown.to_owned())
            }
            _ if is_error(shown) => self.value = Data::String(shown.to_owned()),
            Data::DurationIso(days) => {
                let [short, long] = [true, false].map(|it| clock(days.parse().unwrap_or(0.0), it));
                let is_short =
                    short.trim_start_matches('0') == format!("{} h", shown.trim_start_matches('0'));
                self.value = Data::DurationIso(if is_short { short } else { long });
            }
            _ => return Look::of_text(shown),
        }
        Look::default()
    }
}

pub fn read(archive: &mut Archive, mark: DecimalMark) -> Result<Vec<Tab>> {
    archive.walk("META-INF/manifest.xml", |node| match node {
        Node::Open("encryption-data", _) => Err(damaged(LOCKED)),
        _ => Ok(()),
    })?;
    let (mut tabs, mut filler, mut name, mut style) =
        (Vec::new(), Filler::new(mark), String::new(), String::new());
    let (mut hidden_styles, mut asides, mut is_in_paragraph) = (HashSet::new(), 0usize, false);
    let (mut row, mut column, mut copies, mut is_hidden) = (0, 0, 0, false);
    let (mut run, mut runs) = (CellRun::default(), Vec::new());
    let hides = |element: XmlTag| ["collapse", "filter"].contains(&&*element.get("visibility"));
    archive.walk("content.xml", |node| {
        match node {
            Node::Open(tag, _) if ASIDES.contains(&tag) => asides += 1,
            Node::Close(tag) if ASIDES.contains(&tag) => asides = asides.saturating_sub(1),
            _ if asides > 0 => {}
            Node::Open("style", it) => style = it.get("name"),
            Node::Open("table-properties", it) if it.get("display") == "false" => {
                hidden_styles.insert(style.clone());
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
            Node::Open("covered-table-cell", it) => column += it.count("number-columns-repeated"),
            Node::Open("table-cell", it) => run = CellRun::new(it, column),
            Node::Open("p" | "s" | "tab" | "line-break", _) => {
                run.shown = Some(run.shown.take().map_or(String::new(), |text| text + " "));
                is_in_paragraph = true;
            }
            Node::Text(text) if is_in_paragraph => run.shown.get_or_insert_default().push_str(text),
            Node::Close("p") => is_in_paragraph = false,
            Node::Close("table-cell") => {
                column += run.copies;
                let look = run.settle();
                if !look.show(&run.value).is_empty() {
                    runs.push((take(&mut run), look));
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
            filler.merges.insert((row, *column), (row + span.0, column + span.1));
            (*column..column + copies).try_for_each(|it| filler.add((row, it), value, look))?;
        }
    }
    Ok(())
}
