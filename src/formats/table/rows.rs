//! Splitting a sheet's text into rows and cells.

use csv::{ReaderBuilder, StringRecord};

use super::captions::needs_guard;
use crate::formats::{Place, numbers::is_number};

/// How many rows are looked at to find the separator and the captions.
pub const SAMPLE: usize = 200;

pub struct Row {
    pub line: usize,
    pub record: StringRecord,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.record.get(column).map_or("", tidy)
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.record.iter().map(tidy).filter(|cell| !cell.is_empty())
    }

    /// The number of columns up to the last filled one.
    pub fn extent(&self) -> usize {
        (0..self.record.len())
            .rfind(|&column| !self.cell(column).is_empty())
            .map_or(0, |last| last + 1)
    }

    pub fn has_numbers(&self) -> bool {
        self.cells().any(is_number)
    }

    pub fn place(&self, column: usize) -> Place {
        Place { line: self.line, column: column + 1 }
    }

    /// A cell as a name, less the apostrophe that guards it.
    pub fn name(&self, column: usize) -> String {
        let cell = self.cell(column);
        cell.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(cell).to_owned()
    }
}

/// After a stray blank, a cell's quotes are left in it.
fn tidy(cell: &str) -> &str {
    let quoted = cell.starts_with(' ').then(|| cell.trim().strip_prefix('"')?.strip_suffix('"'));
    quoted.flatten().unwrap_or(cell).trim()
}

/// The rows that are neither empty nor comments.
pub fn rows(content: &str, separator: u8) -> impl Iterator<Item = Row> {
    let reader = ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(content.as_bytes());
    // Any text is valid for a flexible reader, so no record is an error.
    let all = reader.into_records().flatten().map(move |record| {
        let (line, start) =
            record.position().map_or((0, 0), |at| (at.line() as usize, at.byte() as usize));
        // A record's position is that of the empty lines before it.
        let skipped =
            content.as_bytes().iter().skip(start).take_while(|&&byte| byte == b'\n').count();
        Row { line: line + skipped, record }
    });
    all.filter(|row| row.extent() > 0 && !(row.cell(0).starts_with('#') && row.extent() == 1))
}

/// The separator after an opening caption `job`, or else the one that leaves the most numbers.
pub fn separator(content: &str) -> u8 {
    if let Some(&after @ (b',' | b';' | b'\t')) =
        content.strip_prefix("job").and_then(|rest| rest.as_bytes().first())
    {
        return after;
    }
    let numbers = |separator: u8| {
        rows(content, separator)
            .take(SAMPLE)
            .map(|row| row.cells().filter(|cell| is_number(cell)).count())
            .sum::<usize>()
    };
    // The last of equals wins, and a comma may be a decimal mark.
    [b'|', b',', b';', b'\t']
        .into_iter()
        .max_by_key(|&separator| (numbers(separator), content.contains(separator as char)))
        .unwrap_or(b',')
}
