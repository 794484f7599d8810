//! Measuring a zipped workbook before any of it is held in memory.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::tabs::damaged;
use crate::{
    formats::{
        MAX_BYTES,
        decode::past_the_limit,
        fault,
        sheet::{MAX_GRID_CELLS, too_large},
    },
    model::Result,
};

pub enum Archive {
    Xlsx,
    Ods,
}

/// The kind of workbook, if it unpacks to no more than the limits.
pub fn check(bytes: &[u8]) -> Result<Archive> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut total: u64 = 0;
    for index in 0..archive.len() {
        total = total.saturating_add(archive.by_index_raw(index).map_err(damaged)?.size());
    }
    if total > MAX_BYTES as u64 {
        return Err(past_the_limit());
    }
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let stated = part.size();
        if io::copy(&mut part.take(stated + 1), &mut io::sink()).map_err(damaged)? > stated {
            return Err(damaged("a part is larger than it says"));
        }
    }
    if let Ok(mut part) = archive.by_name("content.xml") {
        let mut content = String::new();
        part.read_to_string(&mut content).map_err(damaged)?;
        return check_repeats(&content).map(|()| Archive::Ods);
    }
    match archive.index_for_name("xl/workbook.xml") {
        Some(_) => Ok(Archive::Xlsx),
        None => Err(fault(
            "this archive is no .xlsx or .ods workbook; unpack it, or save the sheet as one",
        )),
    }
}

/// An `.ods` file writes equal cells and rows once, with a count, so a few bytes can fill the memory.
fn check_repeats(content: &str) -> Result<()> {
    let count = |element: &str, attribute: &str| {
        let value = element.split('>').next().and_then(|tag| tag.split_once(attribute));
        let digits = value.and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
        digits.and_then(|digits| digits.parse::<usize>().ok()).unwrap_or(1)
    };
    let (mut cells, mut bytes) = (0usize, 0usize);
    for table in content.split("</table:table>") {
        let (mut rows, mut height, mut width) = (0usize, 0, 0);
        for row in table.split("<table:table-row").skip(1) {
            let (copies, mut columns) = (count(row, "number-rows-repeated"), 0usize);
            rows = rows.saturating_add(copies);
            for cell in row.split("<table:table-cell").skip(1) {
                let repeats = count(cell, "number-columns-repeated");
                columns = columns.saturating_add(repeats);
                if cell.contains("value") || cell.contains("formula") {
                    (height, width) = (rows, columns.max(width));
                    let extra = copies.saturating_mul(repeats).saturating_sub(1);
                    bytes = bytes.saturating_add(cell.len().saturating_mul(extra));
                }
            }
        }
        cells = cells.saturating_add(height.saturating_mul(width));
        if cells > MAX_GRID_CELLS {
            return Err(too_large(height));
        }
    }
    if bytes > MAX_BYTES { Err(past_the_limit()) } else { Ok(()) }
}
