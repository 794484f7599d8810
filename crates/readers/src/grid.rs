//! A sheet's cells as a person sees them, before anything is known of their meaning.

use std::{borrow::Cow, cell::OnceCell, collections::HashMap, ops::Range};

use unicode_normalization::UnicodeNormalization;

use crate::cells::{Kind, Notation, is_figure, is_moment};
use crate::limits::{MAX_BYTES, MAX_CELLS, MAX_ROWS, MAX_SIDE, check};
use crate::{DecimalMark, Fault, Message, Place, Result, fault_at, listed};

/// How many rows are looked at to find the separator, the captions and the shape.
pub const SAMPLE: usize = 200;

/// A workbook's sheet that has cells.
pub struct Tab {
    pub name: String,
    pub is_visible: bool,
    pub grid: Grid,
}

pub struct Grid {
    text: String,
    /// Where each cell starts in `text`, and where the last ends.
    bounds: Vec<u32>,
    /// Each row's line, its first cell, and whether an empty row comes before it.
    starts: Vec<(u32, u32, bool)>,
    /// The line of the next row, if no empty one comes between.
    next_line: usize,
    /// In rising order.
    pub hidden_lines: Vec<usize>,
    pub hidden_columns: Vec<Range<usize>>,
    /// The lines in which a merged cell covers another number or date than its own.
    pub covered_lines: Vec<usize>,
    /// By column, the words that a number format adds and that name no known unit.
    pub format_words: HashMap<usize, String>,
    pub notation: Notation,
    pub origin: Origin,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Separated(u8),
    /// Text whose cells have only blanks between them.
    Blanks,
    Workbook,
}

impl Grid {
    pub fn new(origin: Origin) -> Self {
        let is_continental = origin == Origin::Separated(b';');
        let customary = if is_continental { DecimalMark::Comma } else { DecimalMark::Point };
        Self {
            text: String::new(),
            bounds: vec![0],
            starts: Vec::new(),
            next_line: 0,
            hidden_lines: Vec::new(),
            hidden_columns: Vec::new(),
            covered_lines: Vec::new(),
            format_words: HashMap::new(),
            notation: Notation { shown: None, customary },
            origin,
        }
    }

    /// Adds a row, unless it is empty, a rule of dashes or a comment alone on its line.
    pub fn push<'a>(&mut self, line: usize, cells: impl Iterator<Item = &'a str>) -> Result<()> {
        let (first, length) = (self.cells(), self.text.len());
        for cell in cells {
            self.text.push_str(&with_plain_digits(cell.trim()));
            self.bounds.push(self.text.len() as u32);
            check(line, self.cells() - first, MAX_SIDE, "cells in a row")?;
            check(line, self.text.len(), MAX_BYTES, "bytes of text")?;
        }
        self.starts.push((line as u32, first as u32, line > self.next_line));
        let (row, text) = (self.row(self.starts.len() - 1), &self.text[length..]);
        let is_rule = text.bytes().all(|byte| b"-=:+_".contains(&byte));
        let is_dropped = is_rule || (row.cell(0).starts_with('#') && row.extent() == 1);
        if !text.is_empty() {
            let breaks =
                if self.origin == Origin::Workbook { 0 } else { text.matches('\n').count() };
            self.next_line = line + 1 + breaks;
        }
        if is_dropped {
            self.starts.pop();
            self.bounds.truncate(first + 1);
            self.text.truncate(length);
        }
        check(line, self.cells(), MAX_CELLS, "cells")?;
        check(line, self.starts.len(), MAX_ROWS, "rows")
    }

    fn row(&self, index: usize) -> Row<'_> {
        let (line, first, follows_gap) = self.starts[index];
        let end = self.starts.get(index + 1).map_or(self.cells(), |next| next.1 as usize);
        let bounds = &self.bounds[first as usize..=end];
        Row { line: line as usize, follows_gap, left: 0, text: &self.text, bounds }
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> {
        (0..self.starts.len()).map(|index| self.row(index))
    }

    pub fn cells(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn note_on_merges(&self) -> Option<String> {
        let lines = listed(self.covered_lines.iter().map(usize::to_string));
        (!lines.is_empty()).then(|| {
            format!("values hidden under merged cells are ignored, at line {lines}; unmerge the cells if they count")
        })
    }

    /// The bytes that it would take as CSV.
    pub fn size(&self) -> usize {
        self.text.len() + self.cells()
    }

    /// Whether the row of `cell` is a text's, and too short to have that cell.
    pub fn ends_before(&self, cell: Cell) -> bool {
        let index = self.starts.binary_search_by_key(&cell.line, |start| start.0);
        self.origin != Origin::Workbook
            && index.is_ok_and(|it| self.row(it).len() <= cell.column as usize)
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

#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub line: usize,
    pub follows_gap: bool,
    /// The cells before this one belong to another block.
    left: u32,
    text: &'a String,
    bounds: &'a [u32],
}

impl<'a> Row<'a> {
    /// The row as if its other cells were empty.
    pub fn within(self, columns: &Range<usize>) -> Self {
        let bounds = &self.bounds[..=columns.end.min(self.len())];
        Self { left: columns.start as u32, bounds, ..self }
    }

    pub fn len(self) -> usize {
        self.bounds.len() - 1
    }

    pub fn cell(self, column: usize) -> &'a str {
        match self.bounds.get(column..column + 2).filter(|_| column >= self.left as usize) {
            Some(&[start, end]) => &self.text[start as usize..end as usize],
            _ => "",
        }
    }

    pub fn placed(self, column: usize) -> Cell<'a> {
        Cell { text: self.cell(column), line: self.line as u32, column: column as u32 }
    }

    /// The columns whose cells are not empty.
    pub fn columns(self) -> impl DoubleEndedIterator<Item = usize> + Clone {
        (self.left as usize..self.len()).filter(move |&it| self.bounds[it] < self.bounds[it + 1])
    }

    /// The cells that are not empty.
    pub fn filled(self) -> impl Iterator<Item = &'a str> + Clone {
        self.columns().map(move |column| self.cell(column))
    }

    /// How many cells are not empty.
    pub fn width(self) -> usize {
        self.columns().count()
    }

    /// The first cell that is not empty.
    pub fn label(self) -> &'a str {
        self.cell(self.indent())
    }

    /// The number of empty columns before the first filled one.
    pub fn indent(self) -> usize {
        self.columns().next().unwrap_or(self.len())
    }

    /// The number of columns up to the last filled one.
    pub fn extent(self) -> usize {
        self.columns().next_back().map_or(0, |last| last + 1)
    }

    /// The columns that could give a processing time: by a figure, or by a start and an end.
    pub fn figures(self) -> impl Iterator<Item = usize> {
        let has_span = OnceCell::new();
        self.columns().filter(move |&column| {
            let find_span = || self.filled().filter(|cell| is_moment(cell)).count() > 1;
            is_figure(self.cell(column))
                || (is_moment(self.cell(column)) && *has_span.get_or_init(find_span))
        })
    }

    pub fn has_figures(self) -> bool {
        self.figures().next().is_some()
    }

    pub fn repeats(self, other: Self) -> bool {
        self.filled().eq(other.filled())
    }
}

/// A cell that knows its place in the file, wherever it is moved to.
#[derive(Clone, Copy)]
pub struct Cell<'a> {
    pub text: &'a str,
    pub line: u32,
    /// From 0.
    pub column: u32,
}

impl Cell<'_> {
    pub fn fault(self, reason: impl Into<Message>) -> Fault {
        fault_at(self.line as usize, self.column as usize + 1, reason)
    }

    /// What a message calls the cell.
    pub fn place(self) -> String {
        Place { line: self.line as usize, column: self.column as usize + 1 }.to_string()
    }
}
