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

mod decode;
mod gantt;
mod json;
mod numbers;
mod shop;
mod table;
mod text;
mod timetable;
mod write;

use std::{fmt, str::FromStr};

pub use decode::decode;
pub use gantt::gantt;
pub use numbers::DecimalMark;
pub use shop::Shop;
pub use timetable::timetable;
pub use write::write;

use crate::model::{Error, Result, find_by_name};

const MAX_JOBS: usize = 1_000_000;
const MAX_MACHINES: usize = 10_000;
const MAX_CELLS: usize = 20_000_000;

const SQUARE_WARNING: &str = "the matrix is square, and was read as one row per job; if its rows are machines, use --layout machine-rows";

/// How an instance is laid out in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layout {
    /// Taillard's files: captions, a header, and one row per machine.
    Taillard,
    /// The sizes, and one row per machine.
    MachineRows,
    /// The sizes, and one row per job.
    JobRows,
    /// The sizes, and one row of `machine time` pairs per job, with due dates if there are any.
    Pairs,
    /// [`Layout::Pairs`] with its `Reldue` section of due dates.
    Reldue,
    /// OR-Library's files: prose, and named instances as pairs.
    Orlib,
    /// The sizes, a row of due dates, and one row per job.
    Naderi,
    /// A spreadsheet with one row per job. Any usual separator is read, and commas are written.
    Csv,
    /// The same, written with tabs.
    Tsv,
    /// This crate's JSON.
    Json,
}

impl Layout {
    /// Every layout.
    pub const ALL: &[Self] = &[
        Self::Taillard,
        Self::MachineRows,
        Self::JobRows,
        Self::Pairs,
        Self::Reldue,
        Self::Orlib,
        Self::Naderi,
        Self::Csv,
        Self::Tsv,
        Self::Json,
    ];

    /// The name that [`FromStr`] accepts.
    pub fn name(self) -> &'static str {
        match self {
            Self::Taillard => "taillard",
            Self::MachineRows => "machine-rows",
            Self::JobRows => "job-rows",
            Self::Pairs => "pairs",
            Self::Reldue => "reldue",
            Self::Orlib => "orlib",
            Self::Naderi => "naderi",
            Self::Csv => "csv",
            Self::Tsv => "tsv",
            Self::Json => "json",
        }
    }

    /// Whether [`write()`] keeps due dates in this layout.
    pub fn holds_due_dates(self) -> bool {
        !matches!(self, Self::Taillard | Self::MachineRows | Self::JobRows | Self::Orlib)
    }

    /// Whether [`write()`] keeps the names of jobs and machines in this layout.
    pub fn holds_names(self) -> bool {
        matches!(self, Self::Csv | Self::Tsv | Self::Json)
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Layout {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        find_by_name("layout", &name.replace('_', "-"), Self::ALL, Self::name)
    }
}

/// Settles what a file leaves open. By default everything is detected.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct ReadOptions {
    layout: Option<Layout>,
    decimal: Option<DecimalMark>,
}

impl ReadOptions {
    /// Detects everything.
    pub fn new() -> Self {
        Self::default()
    }

    /// Forces a layout, or with `None` detects it.
    pub fn layout(self, layout: impl Into<Option<Layout>>) -> Self {
        Self { layout: layout.into(), ..self }
    }

    /// Forces a decimal mark, or with `None` detects it.
    pub fn decimal(self, decimal: impl Into<Option<DecimalMark>>) -> Self {
        Self { decimal: decimal.into(), ..self }
    }
}

/// Every instance in a file: at least one, each of at most a million jobs, ten thousand machines
/// and twenty million times.
pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Vec<Shop>> {
    let content = decode(bytes)?;
    if content.trim().is_empty() {
        return Err(fault("the file is empty"));
    }
    match options.layout {
        Some(Layout::Json) => Ok(vec![json::read(&content)?]),
        Some(Layout::Csv | Layout::Tsv) => Ok(vec![table::read(&content, options)?]),
        None if json::is_json(&content) => Ok(vec![json::read(&content)?]),
        None if !text::is_text_layout(&content) => Ok(vec![table::read(&content, options)?]),
        _ => text::read(&content, options),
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

fn check_size(jobs: usize, machines: usize) -> Result<(), String> {
    if jobs == 0 || machines == 0 {
        Err(Error::EmptyInstance.to_string())
    } else if jobs > MAX_JOBS
        || machines > MAX_MACHINES
        || jobs.saturating_mul(machines) > MAX_CELLS
    {
        Err(format!(
            "{jobs} jobs on {machines} machines is past the limit of {MAX_JOBS} jobs, {MAX_MACHINES} machines and {MAX_CELLS} times"
        ))
    } else {
        Ok(())
    }
}

/// A user's text, made short and safe to show in a message.
fn quote(text: &str) -> String {
    let short: String = text.chars().take(40).collect();
    format!("'{}{}'", shop::clean(&short), if short.len() < text.len() { "..." } else { "" })
}
