//! A workbook's sheets as grids of text, so that they are read just as saved ones are.

use std::{fmt::Display, io::Cursor, panic};

use calamine::{Data, Ods, Reader, SheetType, SheetVisible, Sheets, Xls, XlsOptions, Xlsx};

use super::limits::{self, Archive};
use crate::{
    formats::{
        DecimalMark, fault,
        sheet::{Grid, MAX_GRID_CELLS, Origin, too_large},
        shop::clean,
    },
    model::{Error, Result},
};

/// A stored time with no date is below this. Spreadsheets count days from 1900.
const FIRST_DATE: f64 = 366.0;

/// A sheet that has cells.
pub struct Tab {
    pub name: String,
    pub is_visible: bool,
    pub grid: Grid,
}

pub fn damaged(error: impl Display) -> Error {
    fault(format!("the workbook cannot be read: {}", clean(&error.to_string())))
}

pub fn read(bytes: &[u8], mark: Option<DecimalMark>) -> Result<Vec<Tab>> {
    // The library indexes by offsets that it finds in the file.
    panic::catch_unwind(|| read_tabs(bytes, mark)).unwrap_or_else(|_| Err(damaged("it is damaged")))
}

fn read_tabs(bytes: &[u8], mark: Option<DecimalMark>) -> Result<Vec<Tab>> {
    let file = Cursor::new(bytes);
    let mut workbook = match bytes.starts_with(b"PK").then(|| limits::check(bytes)).transpose()? {
        Some(Archive::Xlsx) => Sheets::Xlsx(Xlsx::new(file).map_err(damaged)?),
        Some(Archive::Ods) => Sheets::Ods(Ods::new(file).map_err(damaged)?),
        None => {
            let mut options = XlsOptions::default();
            options.max_cells = MAX_GRID_CELLS;
            let advice = "if it has a password, save it without";
            Sheets::Xls(
                Xls::new_with_options(file, options)
                    .map_err(|error| damaged(format!("{error}; {advice}")))?,
            )
        }
    };
    let (mut tabs, mut cells) = (Vec::new(), 0);
    for sheet in workbook.sheets_metadata().to_vec() {
        if sheet.typ != SheetType::WorkSheet {
            continue;
        }
        let mut rows = Rows { grid: Grid::new(Origin::Workbook), line: 0, cells: Vec::new(), mark };
        if let Sheets::Xlsx(workbook) = &mut workbook {
            // Cell by cell, since one stray cell far away makes the whole range huge.
            let mut reader = workbook.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
            while let Some(cell) = reader.next_cell().map_err(damaged)? {
                let (row, column) = cell.get_position();
                rows.add(row as usize, column as usize, &cell.get_value().clone().into())?;
            }
        } else {
            let range = workbook.worksheet_range(&sheet.name).map_err(damaged)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, value) in range.used_cells() {
                rows.add(top as usize + row, left as usize + column, value)?;
            }
        }
        rows.end_row()?;
        cells += rows.grid.cells();
        if cells > MAX_GRID_CELLS {
            return Err(too_large(rows.line));
        }
        if rows.grid.cells() > 0 {
            let is_visible = sheet.visible == SheetVisible::Visible;
            tabs.push(Tab { name: sheet.name, is_visible, grid: rows.grid });
        }
    }
    Ok(tabs)
}

/// Gathers cells, which come row by row, into a grid.
struct Rows {
    grid: Grid,
    line: usize,
    cells: Vec<(usize, String)>,
    mark: Option<DecimalMark>,
}

impl Rows {
    fn add(&mut self, row: usize, column: usize, value: &Data) -> Result<()> {
        if row + 1 != self.line {
            self.end_row()?;
            self.line = row + 1;
        }
        let text = match value {
            Data::Empty => return Ok(()),
            Data::Float(number) => self.number(*number),
            Data::DateTime(time) if time.is_duration() || time.as_f64() < FIRST_DATE => {
                clock(time.as_f64(), self.mark)
            }
            Data::DateTime(time) => {
                let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
                let date = format!("{year:04}-{month:02}-{day:02}");
                match (hour, minute, second) {
                    (0, 0, 0) => date,
                    _ => format!("{date} {hour:02}:{minute:02}:{second:02}"),
                }
            }
            Data::DateTimeIso(text) => text.trim_end_matches("T00:00:00").to_owned(),
            Data::DurationIso(text) => iso_clock(text, self.mark),
            other => other.to_string(),
        };
        self.cells.push((column, text));
        Ok(())
    }

    /// To the 15 digits that a spreadsheet shows, so that a formula's 0.30000000000000004 is 0.3.
    fn number(&mut self, number: f64) -> String {
        let text = format!("{number:.14e}").parse().unwrap_or(number).to_string();
        if !text.contains('.') {
            return text;
        }
        let mark = *self.grid.notation.shown.insert(self.mark.unwrap_or(DecimalMark::Point));
        text.replace('.', &mark.symbol().to_string())
    }

    fn end_row(&mut self) -> Result<()> {
        self.cells.sort_by_key(|&(column, _)| column);
        self.cells.dedup_by_key(|&mut (column, _)| column);
        let width = self.cells.last().map_or(0, |&(column, _)| column + 1);
        let mut filled = self.cells.iter().peekable();
        let cell = |column| filled.next_if(|cell| cell.0 == column).map_or("", |cell| &cell.1);
        self.grid.push(self.line, (0..width).map(cell))?;
        self.cells.clear();
        Ok(())
    }
}

/// A number of days as `h:mm:ss`, to the millisecond.
fn clock(days: f64, mark: Option<DecimalMark>) -> String {
    let milliseconds = (days.abs() * 86_400_000.0).round() as u64;
    let (seconds, sign) = (milliseconds / 1000, if days < 0.0 { "-" } else { "" });
    let whole = format!("{sign}{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    match milliseconds % 1000 {
        0 => whole,
        part => format!("{whole}{}{part:03}0", mark.unwrap_or(DecimalMark::Point).symbol()),
    }
}

/// `PT1H30M` as `1:30:00`.
fn iso_clock(text: &str, mark: Option<DecimalMark>) -> String {
    let span = text.parse::<jiff::Span>().ok();
    let days = span.and_then(|span| {
        span.total(jiff::SpanTotal::from(jiff::Unit::Day).days_are_24_hours()).ok()
    });
    days.map_or_else(|| text.to_owned(), |days| clock(days, mark))
}
