//! Lines of cells that know their place in the file, and the header that gives the sizes.

use crate::formats::{cells::is_number, check_size, fault, fault_at, message::misfit, quote};
use crate::model::{Error, Result};

#[derive(Clone, Copy)]
pub struct TextLine<'a> {
    pub number: usize,
    pub text: &'a str,
}

impl<'a> TextLine<'a> {
    pub fn cells(self) -> impl Iterator<Item = &'a str> {
        self.text.split_whitespace()
    }

    pub fn width(self) -> usize {
        self.cells().count()
    }

    pub fn is_numeric(self) -> bool {
        self.cells().all(is_number)
    }

    /// Whether the line's first words are `words`, in any case.
    pub fn begins(self, words: &str) -> bool {
        let mut cells = self.cells();
        words.split(' ').all(|word| {
            cells
                .next()
                .is_some_and(|cell| cell.trim_end_matches([':', ',']).eq_ignore_ascii_case(word))
        })
    }

    /// An error at `cell`, which is a part of this line.
    pub fn fault(self, cell: &str, reason: impl Into<String>) -> Error {
        let offset = cell.as_ptr() as usize - self.text.as_ptr() as usize;
        fault_at(self.number, self.text[..offset].chars().count() + 1, reason)
    }

    /// An error at the line's first cell.
    pub fn blame(self, reason: impl Into<String>) -> Error {
        self.fault(self.text.trim_start(), reason)
    }

    /// Each cell as `parse` reads it.
    pub fn parsed<T>(self, parse: impl Fn(&str) -> Result<T, String>) -> Result<Vec<T>> {
        self.cells().map(|cell| parse(cell).map_err(|reason| self.fault(cell, reason))).collect()
    }

    pub fn first(self) -> &'a str {
        self.cells().next().unwrap_or("")
    }

    pub fn check_width(self, expected: usize, what: &str) -> Result<()> {
        let (found, end) = (self.width(), &self.text[self.text.trim_end().len()..]);
        if found == expected {
            return Ok(());
        }
        Err(self.fault(self.cells().nth(expected).unwrap_or(end), misfit(expected, what, found)))
    }

    pub fn whole(self, cell: &str, what: &str) -> Result<usize> {
        cell.parse()
            .map_err(|_| self.fault(cell, format!("expected {what}, found {}", quote(cell))))
    }
}

pub fn lines(content: &str) -> impl Iterator<Item = TextLine<'_>> {
    let all = content.lines().zip(1..).map(|(text, number)| TextLine { number, text });
    all.filter(|line| line.cells().next().is_some_and(|first| !first.starts_with('#')))
}

#[derive(Clone, Copy)]
pub struct Sizes<'a> {
    pub jobs: usize,
    pub machines: usize,
    pub line: TextLine<'a>,
}

impl<'a> Sizes<'a> {
    /// The first two numbers of `lines`, and the lines after them.
    pub fn read<'b>(lines: &'b [TextLine<'a>]) -> Result<(Self, &'b [TextLine<'a>])> {
        let mut cells = lines.iter().flat_map(|&line| line.cells().map(move |cell| (line, cell)));
        let (Some((first, jobs)), Some((line, machines))) = (cells.next(), cells.next()) else {
            return Err(fault("the file ends before it gives the numbers of jobs and machines"));
        };
        let jobs = first.whole(jobs, "the number of jobs")?;
        let sizes = Self::new(jobs, line.whole(machines, "the number of machines")?, first)?;
        Ok((sizes, &lines[1 + usize::from(first.width() == 1)..]))
    }

    /// Whether the two numbers have a line each.
    pub fn are_stacked(self) -> bool {
        self.line.width() == 1 && self.line.is_numeric()
    }

    pub fn new(jobs: usize, machines: usize, line: TextLine<'a>) -> Result<Self> {
        check_size(jobs, machines, 0).map_err(|error| line.blame(error.to_string()))?;
        Ok(Self { jobs, machines, line })
    }

    /// Checks that `rows` are the `count` that the header promises, in the way that `shape` says.
    pub fn check_rows(self, rows: &[TextLine], count: usize, shape: &str) -> Result<()> {
        let Self { jobs, machines, line } = self;
        match rows.get(count) {
            Some(extra) => Err(extra.blame(format!(
                "read as {shape}, the {jobs} jobs on {machines} machines end above this line, but the file goes on"
            ))),
            None if rows.len() < count => Err(line.blame(format!(
                "{jobs} jobs on {machines} machines need {count} rows, but the file holds {}, read as {shape}",
                rows.len()
            ))),
            None => Ok(()),
        }
    }
}

/// Whether `rows` are `count` rows of `width` cells.
pub fn has_shape(rows: &[TextLine], count: usize, width: usize) -> bool {
    rows.len() == count && rows.iter().all(|row| row.width() == width)
}
