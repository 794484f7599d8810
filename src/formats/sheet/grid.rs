//! A sheet's cells, row by row, before anything is known of their meaning.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use crate::{
    formats::{
        DecimalMark, MAX_BYTES, MAX_CELLS, MAX_JOBS, Place,
        cells::{Kind, Notation, is_figure},
    },
    model::{Error, Result},
};

/// How many rows are looked at to find the separator, the captions and the shape.
pub const SAMPLE: usize = 200;
/// A sheet holds names, dates and notes beside its times.
pub const MAX_GRID_CELLS: usize = 2 * MAX_CELLS;

pub struct Grid {
    text: String,
    /// Where each cell starts in `text`, and where the last ends.
    bounds: Vec<u32>,
    /// Each row's line, and its first cell.
    starts: Vec<(u32, u32)>,
    pub notation: Notation,
    pub origin: Origin,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Separated(u8),
    /// Text whose cells have only blanks between them.
    Blanks,
    #[cfg_attr(not(feature = "workbooks"), allow(dead_code))]
    Workbook,
}

impl Grid {
    pub fn new(origin: Origin) -> Self {
        let is_continental = origin == Origin::Separated(b';');
        let customary = if is_continental { DecimalMark::Comma } else { DecimalMark::Point };
        let notation = Notation { shown: None, customary };
        Self { text: String::new(), bounds: vec![0], starts: Vec::new(), notation, origin }
    }

    /// Adds a row, unless it is empty, a rule of dashes or a comment alone on its line.
    pub fn push<'a>(&mut self, line: usize, cells: impl Iterator<Item = &'a str>) -> Result<()> {
        let (first, length) = (self.bounds.len() - 1, self.text.len());
        for cell in cells {
            self.text.push_str(&with_plain_digits(cell.trim()));
            self.bounds.push(self.text.len() as u32);
            if self.bounds.len() > MAX_GRID_CELLS || self.text.len() > MAX_BYTES {
                return Err(too_large(line));
            }
        }
        self.starts.push((line as u32, first as u32));
        let row = self.row(self.starts.len() - 1);
        let is_rule = self.text[length..].bytes().all(|byte| b"-=:+_".contains(&byte));
        if is_rule || (row.cell(0).starts_with('#') && row.extent() == 1) {
            self.starts.pop();
            self.bounds.truncate(first + 1);
            self.text.truncate(length);
        }
        // One row per operation can take more rows than there may be jobs.
        if self.starts.len() > MAX_CELLS { Err(too_large(line)) } else { Ok(()) }
    }

    fn row(&self, index: usize) -> Row<'_> {
        let (line, first) = self.starts[index];
        let end = self.starts.get(index + 1).map_or(self.bounds.len() - 1, |next| next.1 as usize);
        Row { line: line as usize, text: &self.text, bounds: &self.bounds[first as usize..=end] }
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        (0..self.starts.len()).map(|index| self.row(index))
    }

    #[cfg(feature = "workbooks")]
    pub fn cells(&self) -> usize {
        self.bounds.len() - 1
    }

    /// Whether several rows have several figures.
    #[cfg(feature = "workbooks")]
    pub fn is_table(&self) -> bool {
        let has_several = |row: &Row| row.filled().filter(|cell| is_figure(cell)).nth(1).is_some();
        self.rows().take(SAMPLE).filter(has_several).nth(1).is_some()
    }

    /// How many cells the row of `cell` has, if it ends before that cell.
    pub fn short_row(&self, cell: Cell) -> Option<usize> {
        let index = self.starts.binary_search_by_key(&cell.line, |start| start.0).ok()?;
        Some(self.row(index).len())
            .filter(|&len| len <= cell.column as usize && self.origin != Origin::Workbook)
    }
}

/// East Asian keyboards type full-width digits.
fn with_plain_digits(cell: &str) -> Cow<'_, str> {
    if cell.is_ascii() || !cell.starts_with(|symbol| ('０'..='９').contains(&symbol)) {
        return cell.into();
    }
    let plain: String = cell.nfkc().collect();
    if Kind::of(&plain) == Kind::Text { cell.into() } else { plain.into() }
}

pub fn too_large(line: usize) -> Error {
    let reason = format!("the table is past the limit of {MAX_JOBS} jobs and {MAX_CELLS} times");
    Place { line, column: 1 }.fault(reason)
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub line: usize,
    text: &'a str,
    bounds: &'a [u32],
}

impl<'a> Row<'a> {
    pub fn len(self) -> usize {
        self.bounds.len() - 1
    }

    pub fn cell(self, column: usize) -> &'a str {
        match self.bounds.get(column..column + 2) {
            Some(&[start, end]) => &self.text[start as usize..end as usize],
            _ => "",
        }
    }

    pub fn placed(self, column: usize) -> Cell<'a> {
        Cell { text: self.cell(column), line: self.line as u32, column: column as u32 }
    }

    /// The cells that are not empty.
    pub fn filled(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.len()).map(move |column| self.cell(column)).filter(|cell| !cell.is_empty())
    }

    /// The number of empty columns before the first filled one.
    pub fn indent(self) -> usize {
        (0..self.len()).take_while(|&column| self.cell(column).is_empty()).count()
    }

    /// The number of columns up to the last filled one.
    pub fn extent(self) -> usize {
        (0..self.len()).rfind(|&column| !self.cell(column).is_empty()).map_or(0, |last| last + 1)
    }

    pub fn has_figures(self) -> bool {
        self.filled().any(is_figure)
    }
}

/// A cell that knows its place in the file, wherever it is moved to.
#[derive(Clone, Copy)]
pub struct Cell<'a> {
    pub text: &'a str,
    line: u32,
    column: u32,
}

impl<'a> Cell<'a> {
    pub fn with_text(self, text: &'a str) -> Self {
        Self { text, ..self }
    }

    pub fn line(self) -> usize {
        self.line as usize
    }

    /// From 1.
    pub fn column(self) -> usize {
        self.column as usize + 1
    }

    pub fn fault(self, reason: impl Into<String>) -> Error {
        Place { line: self.line(), column: self.column() }.fault(reason)
    }
}
