//! Lines of cells that know their place in the file.

use crate::{Fault, Message, Result, cells::is_number, fault_at, quote, wording::misfit};

/// A line that is neither empty nor a comment, or the end of one.
#[derive(Clone, Copy)]
pub struct TextLine<'a> {
    pub number: usize,
    pub text: &'a str,
    whole: &'a str,
    pub width: usize,
    pub is_numeric: bool,
    /// Whether an empty line or a comment sets it apart from the line above.
    pub starts_block: bool,
    /// How many lines in a row, from this one on, hold as many numbers and nothing else.
    /// Only [`all_lines`] counts past the first.
    pub rows_alike: usize,
}

impl<'a> TextLine<'a> {
    fn new(number: usize, whole: &'a str, text: &'a str, starts_block: bool) -> Self {
        let width = text.split_whitespace().count();
        let is_numeric = width > 0 && text.split_whitespace().all(is_number);
        Self { number, text, whole, width, is_numeric, starts_block, rows_alike: is_numeric.into() }
    }

    pub fn cells(self) -> impl Iterator<Item = &'a str> {
        self.text.split_whitespace()
    }

    pub fn first(self) -> &'a str {
        self.cells().next().unwrap_or("")
    }

    /// The first `count` cells and the others, as a line each.
    pub fn split_at(self, count: usize) -> (Self, Self) {
        let at = self.cells().nth(count).map_or(self.text.len(), |cell| offset(self.text, cell));
        let part = |text| Self::new(self.number, self.whole, text, self.starts_block);
        (part(&self.text[..at]), part(&self.text[at..]))
    }

    /// The words before the first number, and the rest.
    pub fn split_label(self) -> (Self, Self) {
        self.split_at(self.cells().take_while(|cell| !is_number(cell)).count())
    }

    /// Whether a number stands by itself in it, as in `best=39` but not in `M3`.
    pub fn has_number(self) -> bool {
        self.cells().flat_map(|cell| cell.split(|it| "=:,;()[]".contains(it))).any(is_number)
    }

    /// Whether it gives a value, as `Makespan: 42` does, and so is no title.
    pub fn is_value(self) -> bool {
        let value = self.text.rsplit(['=', ':']).next().unwrap_or(self.text);
        let mut cells = value.split(|it: char| it.is_whitespace() || ",;[]".contains(it));
        self.has_number() && cells.all(|cell| cell.is_empty() || is_number(cell))
    }

    /// Whether its cells number things from 0 or from 1, in any order.
    pub fn is_order(self) -> bool {
        is_order(self.cells())
    }

    /// Whether every other cell is a machine's number, as in a row of pairs.
    pub fn has_route(self) -> bool {
        is_order(self.cells().step_by(2))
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
    pub fn fault(self, cell: &str, reason: impl Into<Message>) -> Fault {
        let before = &self.whole[..offset(self.whole, cell)];
        fault_at(self.number, before.chars().count() + 1, reason)
    }

    /// An error at the line's first cell.
    pub fn blame(self, reason: impl Into<Message>) -> Fault {
        self.fault(self.text.trim_start(), reason)
    }

    /// Each cell as `parse` reads it.
    pub fn parsed<T>(self, parse: impl Fn(&str) -> Result<T, Message>) -> Result<Vec<T>> {
        self.cells().map(|cell| parse(cell).map_err(|reason| self.fault(cell, reason))).collect()
    }

    pub fn check_width(self, expected: usize, what: &str) -> Result<()> {
        if self.width == expected {
            return Ok(());
        }
        let place = self.cells().nth(expected).unwrap_or(&self.text[self.text.trim_end().len()..]);
        Err(self.fault(place, misfit(expected, what, self.width)))
    }

    pub fn whole(self, cell: &str, what: &str) -> Result<usize> {
        cell.parse()
            .map_err(|_| self.fault(cell, format!("expected {what}, found {}", quote(cell))))
    }
}

fn offset(text: &str, part: &str) -> usize {
    part.as_ptr() as usize - text.as_ptr() as usize
}

fn is_order<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let mut numbers = Vec::from_iter(cells.map(|cell| cell.parse::<usize>().ok()));
    numbers.sort_unstable();
    [0, 1].iter().any(|&first| numbers.iter().zip(first..).all(|(&it, next)| it == Some(next)))
}

/// The lines one at a time, for a look at the head of a file.
pub fn lines(content: &str) -> impl Iterator<Item = TextLine<'_>> {
    let mut follows_gap = true;
    content.lines().zip(1..).filter_map(move |(text, number)| {
        let start = text.trim_start();
        if start.is_empty() || start.starts_with('#') {
            // A row that is commented out parts nothing.
            follows_gap |= start.is_empty() || start.contains(char::is_alphabetic);
            return None;
        }
        Some(TextLine::new(number, text, text, std::mem::take(&mut follows_gap)))
    })
}

/// Every line, with what it has in common with its neighbours.
pub fn all_lines(content: &str) -> Vec<TextLine<'_>> {
    let mut all = Vec::from_iter(lines(content));
    let mut below: Option<TextLine> = None;
    for index in (0..all.len()).rev() {
        let mut line = all[index];
        if let Some(below) = below.filter(|it| line.is_numeric && it.width == line.width) {
            line.rows_alike += below.rows_alike;
        }
        below = Some(line);
        // Where every line has a gap above it, a gap means nothing.
        let is_spaced_out = all[index.saturating_sub(1)].starts_block
            && all.get(index + 1).is_none_or(|next| next.number > line.number + 1);
        line.starts_block &= !is_spaced_out;
        all[index] = line;
    }
    all
}
