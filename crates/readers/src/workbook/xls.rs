//! Excel's binary workbooks, as [MS-XLS] describes them.
//!
//! The library gives values and merges, but not formats or what is hidden, and it fills the whole
//! range in memory. So the records are surveyed first, and the empty rows and columns closed up.

use std::collections::HashMap;
use std::io::{self, Cursor, Read, Seek, Write};

use calamine::{Data, Reader, SheetType, SheetVisible, Xls, XlsOptions};

use super::zipped::{LOCKED, damaged};
use super::{filler::Filler, look::Look};
use crate::{DecimalMark, Result, cells::UNCALCULATED, grid::Tab, sorting::set_of};

const BEGIN: usize = 0x0809;
const END: usize = 0x000A;
const PASSWORD: usize = 0x002F;
const SHEET: usize = 0x0085;
const FORMAT: usize = 0x041E;
const STYLE: usize = 0x00E0;
const FORMULA: usize = 0x0006;
/// Names the program that last calculated the formulas.
const CALCULATED_BY: usize = 0x01C1;
const ROW: usize = 0x0208;
const COLUMNS: usize = 0x007D;
/// Several numbers side by side.
const NUMBERS: usize = 0x00BD;
/// The records of one cell, which start with its row, its column and its style.
const CELLS: [usize; 7] = [FORMULA, 0x00D6, 0x00FD, 0x0203, 0x0204, 0x0205, 0x027E];
/// A formula's result if that is the empty text. Programs that do not calculate store it for all.
const EMPTY_RESULT: [u8; 8] = [3, 0, 0, 0, 0, 0, 0xFF, 0xFF];
/// The library's ranges have at most this many places for each byte of the file.
const PLACES_A_BYTE: usize = 16;

/// A sheet's cells, and its rows and columns that have any.
struct Survey {
    filler: Filler,
    /// Each one's row, column and style, and whether it is a formula with an empty result in a
    /// workbook that was never calculated.
    cells: Vec<([usize; 3], bool)>,
    used: [Vec<usize>; 2],
}

impl Survey {
    /// The row or the column, by `side`, once the empty ones are closed up.
    fn closed(&self, side: usize, index: usize) -> u16 {
        self.used[side].partition_point(|&used| used < index) as u16
    }
}

pub fn read(bytes: &[u8], mark: DecimalMark) -> Result<Vec<Tab>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes.to_vec())).map_err(damaged)?;
    if file.is_stream("EncryptedPackage") {
        return Err(damaged(LOCKED));
    }
    let name = if file.is_stream("Workbook") { "Workbook" } else { "Book" };
    let (looks, surveys) =
        file.open_stream(name).and_then(|it| close_up(it, mark)).map_err(damaged)?;
    let mut options = XlsOptions::default();
    options.max_cells = PLACES_A_BYTE * bytes.len();
    let file = Cursor::new(file.into_inner().into_inner());
    let (mut workbook, mut tabs) =
        (Xls::new_with_options(file, options).map_err(damaged)?, Vec::new());
    let sheets = workbook.sheets_metadata().to_vec().into_iter().zip(surveys);
    for (sheet, mut survey) in sheets.filter(|(sheet, _)| sheet.typ == SheetType::WorkSheet) {
        survey.filler.merge(workbook.merge_cells_by_sheet_name(&sheet.name).map_err(damaged)?);
        let range = workbook.worksheet_range(&sheet.name).map_err(damaged)?;
        let (plain, no_value) = (Look::default(), Data::String(UNCALCULATED.to_owned()));
        for &([row, column, style], is_uncalculated) in &survey.cells {
            let closed = (survey.closed(0, row).into(), survey.closed(1, column).into());
            let value = match is_uncalculated {
                true => &no_value,
                false => range.get_value(closed).unwrap_or(&Data::Empty),
            };
            survey.filler.add((row, column), value, looks.get(style).unwrap_or(&plain))?;
        }
        survey.filler.finish(sheet.name, sheet.visible == SheetVisible::Visible, &mut tabs)?;
    }
    Ok(tabs)
}

/// The two bytes at `at` as a number, or 0 past the end.
fn word(data: &[u8], at: usize) -> usize {
    data.get(at..at + 2).map_or(0, |it| u16::from_le_bytes([it[0], it[1]]).into())
}

/// The kind, the place and the data of each record of the part that starts at `at`. A part within
/// it, which is a chart, is passed over.
fn records(stream: &[u8], mut at: usize) -> impl Iterator<Item = (usize, usize, &[u8])> {
    let mut depth = 0;
    let all = std::iter::from_fn(move || {
        let (kind, start) = (word(stream, at), at + 4);
        at = start + word(stream, at + 2);
        depth += i32::from(kind == BEGIN) - i32::from(kind == END);
        Some((depth, (kind, start, stream.get(start..at).filter(|_| depth > 0)?)))
    });
    all.filter_map(|(depth, record)| (depth == 1).then_some(record))
}

/// Rewrites the stream. Gives the look of each style, and a survey of each sheet.
fn close_up(
    mut file: impl Read + Write + Seek,
    mark: DecimalMark,
) -> io::Result<(Vec<Look>, Vec<Survey>)> {
    let mut stream = Vec::new();
    file.read_to_end(&mut stream)?;
    let (mut copy, mut styles, mut surveys) = (stream.clone(), Vec::new(), Vec::new());
    let mut codes = HashMap::new();
    for (kind, _, data) in records(&stream, 0) {
        match kind {
            PASSWORD => return Err(io::Error::other(LOCKED)),
            SHEET => {
                surveys.push(survey(&stream, word(data, 0) | word(data, 2) << 16, &mut copy, mark))
            }
            STYLE => styles.push(word(data, 2)),
            FORMAT => {
                let code = match data.get(4..).unwrap_or_default() {
                    [1, wide @ ..] => encoding_rs::UTF_16LE.decode(wide).0,
                    [0, narrow @ ..] => encoding_rs::mem::decode_latin1(narrow),
                    // Before Excel 97 the length took one byte, and no flag followed it.
                    _ => encoding_rs::mem::decode_latin1(data.get(3..).unwrap_or_default()),
                };
                codes.insert(word(data, 0), code);
            }
            _ => {}
        }
    }
    file.rewind().and_then(|()| file.write_all(&copy)).and_then(|()| file.flush())?;
    let look = |&id: &usize| Look::of_format(id, codes.get(&id).map(|code| &**code));
    Ok((styles.iter().map(look).collect(), surveys))
}

/// Surveys the sheet at `start`, and gives its cells their closed-up places in `copy`.
fn survey(stream: &[u8], start: usize, copy: &mut [u8], mark: DecimalMark) -> Survey {
    let (mut filler, mut cells, mut fields) = (Filler::new(mark), Vec::new(), Vec::new());
    let is_calculated = records(stream, 0).any(|record| record.0 == CALCULATED_BY);
    for (kind, at, data) in records(stream, start).filter(|record| record.2.len() >= 6) {
        let (row, column, end) = (word(data, 0), word(data, 2), data.len() - 2);
        if kind == ROW && word(data, 12) & 0x20 != 0 {
            filler.hidden_rows.insert(row);
        } else if kind == COLUMNS && word(data, 8) & 1 != 0 {
            filler.grid.hidden_columns.push(word(data, 0)..word(data, 2) + 1);
        } else if kind == NUMBERS || CELLS.contains(&kind) {
            let count = if kind == NUMBERS { (end - 4) / 6 } else { 1 };
            let is_void = kind == FORMULA && !is_calculated && data[6..].starts_with(&EMPTY_RESULT);
            cells
                .extend((0..count).map(|it| ([row, column + it, word(data, 4 + 6 * it)], is_void)));
            fields.extend([(0, at), (1, at + 2)]);
            fields.extend((kind == NUMBERS).then_some((1, at + end)));
        }
    }
    cells.sort_unstable();
    let used = [0, 1].map(|side| Vec::from_iter(set_of(cells.iter().map(|it| it.0[side]))));
    let survey = Survey { filler, cells, used };
    for (side, at) in fields {
        copy[at..at + 2].copy_from_slice(&survey.closed(side, word(stream, at)).to_le_bytes());
    }
    survey
}
