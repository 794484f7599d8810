//! Instance files, timetables and Gantt charts. `docs/formats.md` shows each layout.
//!
//! ```
//! use flowblock::formats::{ReadOptions, read};
//!
//! let shops = read(b"job;saw;paint\ndoor;1,5;2\nframe;3;0,25\n", &ReadOptions::new())?;
//! assert_eq!(shops[0].instance().job_times(0)?, [150, 200]);
//! assert_eq!((shops[0].job_name(1), shops[0].format(475)), ("frame".into(), "4.75".into()));
//! # Ok::<(), flowblock::Error>(())
//! ```

mod cells;
mod decode;
mod draft;
mod foreign;
mod gantt;
mod json;
mod layout;
mod options;
mod read;
mod role;
mod sheet;
mod shop;
mod text;
mod timetable;
#[cfg(feature = "workbooks")]
mod workbook;
mod write;

pub use cells::{DateOrder, DecimalMark, Unit};
pub use decode::decode;
pub use gantt::gantt;
pub use layout::Layout;
pub use options::{ReadOptions, Reader};
pub use role::Role;
pub use shop::Shop;
pub use timetable::timetable;
pub use write::write;

use crate::model::{Error, Result};

const MAX_JOBS: usize = 1_000_000;
const MAX_MACHINES: usize = 10_000;
const MAX_CELLS: usize = 20_000_000;
/// The most that a compressed file may unpack to.
const MAX_BYTES: usize = 1 << 29;
/// A message lists this many names, and counts the rest.
const MOST_LISTED: usize = 12;

const SQUARE_WARNING: &str = "the matrix is square, and was read as one row per job; if its rows are machines, use --layout machine-rows";

/// Every instance in a file: at least one, each within the limits of [`check_size`].
pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Vec<Shop>> {
    Reader::from(*options).read(bytes)
}

/// Refuses what the readers would: more than a million jobs, ten thousand machines, twenty million
/// times or twenty million setups. Each machine's table of setups has `setup_rows` rows, 0 if none.
pub fn check_size(jobs: usize, machines: usize, setup_rows: usize) -> Result<()> {
    if jobs == 0 || machines == 0 {
        return Err(fault(Error::EmptyInstance.to_string()));
    }
    if jobs > MAX_JOBS || machines > MAX_MACHINES || jobs.saturating_mul(machines) > MAX_CELLS {
        return Err(fault(format!(
            "{jobs} jobs on {machines} machines is past the limit of {MAX_JOBS} jobs, {MAX_MACHINES} machines and {MAX_CELLS} times"
        )));
    }
    check_setups(machines, setup_rows)
}

fn check_setups(machines: usize, rows: usize) -> Result<()> {
    match rows.saturating_mul(rows).saturating_mul(machines) {
        ..=MAX_CELLS => Ok(()),
        _ => Err(fault(format!(
            "{machines} tables of {rows} by {rows} setups are past the limit of {MAX_CELLS} setups"
        ))),
    }
}

/// A line, and the character or spreadsheet column in it, both from 1.
#[derive(Clone, Copy, Debug)]
struct Place {
    line: usize,
    column: usize,
}

impl Place {
    fn fault(self, reason: impl Into<String>) -> Error {
        Error::Format { line: Some(self.line), column: Some(self.column), reason: reason.into() }
    }
}

fn fault(reason: impl Into<String>) -> Error {
    Error::Format { line: None, column: None, reason: reason.into() }
}

fn ambiguous(what: &str) -> Error {
    fault(format!(
        "{what} could have one row per job or one per machine; say which with --layout job-rows or --layout machine-rows"
    ))
}

/// A user's text, made short and safe to show in a message.
fn quote(text: &str) -> String {
    let short: String = text.chars().take(40).collect();
    format!("'{}{}'", shop::clean(&short), if short.len() < text.len() { "..." } else { "" })
}

/// The first few of `items`, with commas between them.
fn listed(mut items: impl Iterator<Item = String>) -> String {
    let shown = Vec::from_iter(items.by_ref().take(MOST_LISTED)).join(", ");
    match items.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
