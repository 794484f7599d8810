//! Lines of cells that know their place in the file, and the header that gives the sizes.

use crate::formats::{Spot, cells::is_number, check_size, fault, quote};
use crate::model::{Error, Result};

#[derive(Clone, Copy)]
pub struct TextLine<'a> {
    pub number: usize,
    pub text: &'a str,
    /// What else separates cells, in a bare CSV matrix whose layout was forced.
    pub separator: Option<char>,
}

impl<'a> TextLine<'a> {
    pub fn cells(self) -> impl Iterator<Item = &'a str> {
        let separates =
            move |symbol: char| symbol.is_whitespace() || Some(symbol) == self.separator;
        self.text.split(separates).filter(|cell| !cell.is_empty())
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
        Spot { line: self.number, column: self.text[..offset].chars().count() + 1 }.fault(reason)
    }

    /// An error at the line's first cell.
    pub fn blame(self, reason: impl Into<String>) -> Error {
        self.fault(self.text.trim_start(), reason)
    }

    /// Each cell as `parse` reads it.
    pub fn parsed<T>(
        self,
        parse: impl Fn(&str) -> Result<T, String>,
    ) -> impl Iterator<Item = Result<T>> {
        self.cells().map(move |cell| parse(cell).map_err(|reason| self.fault(cell, reason)))
    }

    pub fn first(self) -> &'a str {
        self.cells().next().unwrap_or("")
    }

    pub fn check_width(self, expected: usize, what: &str) -> Result<()> {
        match self.width() {
            found if found == expected => Ok(()),
            found => {
                let end = &self.text[self.text.trim_end().len()..];
                let length = if found < expected { "short" } else { "long" };
                let reason =
                    format!("the row is too {length}: expected {expected} {what}, found {found}");
                Err(self.fault(self.cells().nth(expected).unwrap_or(end), reason))
            }
        }
    }

    pub fn whole(self, cell: &str, what: &str) -> Result<usize> {
        cell.parse()
            .map_err(|_| self.fault(cell, format!("expected {what}, found {}", quote(cell))))
    }
}

pub fn lines(content: &str, separator: Option<char>) -> impl Iterator<Item = TextLine<'_>> {
    let all =
        content.lines().zip(1..).map(move |(text, number)| TextLine { number, text, separator });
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
        let mut cells = lines
            .iter()
            .enumerate()
            .flat_map(|(index, &line)| line.cells().map(move |cell| (index, line, cell)));
        let (Some((_, first, jobs)), Some((index, line, machines))) = (cells.next(), cells.next())
        else {
            return Err(fault("the file ends before it gives the numbers of jobs and machines"));
        };
        let (jobs, machines) = (
            first.whole(jobs, "the number of jobs")?,
            line.whole(machines, "the number of machines")?,
        );
        Ok((Self::new(jobs, machines, first)?, &lines[index + 1..]))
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
            None if rows.len() < count && count < jobs => Err(line.blame(format!(
                "read as {shape}, {machines} machines need {count} rows, but the file holds {}",
                rows.len()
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
