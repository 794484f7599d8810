//! Splitting a sheet's text into cells.

use csv::{ReaderBuilder, StringRecord};

use super::caption::{Caption, unit_in};
use super::vocabulary::Topic;
use crate::cells::{Kind, Unit, is_figure, is_moment, is_number};
use crate::{Result, fault_at, grid::Grid, grid::Origin, grid::SAMPLE};

/// How much of a text is looked at to find its separator.
const SAMPLE_BYTES: usize = 1 << 20;

pub fn split(content: &str) -> Result<Grid> {
    let end = (0..=SAMPLE_BYTES.min(content.len()))
        .rfind(|&end| content.is_char_boundary(end))
        .unwrap_or(0);
    match separator(&content[..end]) {
        Some(separator) => split_at_separator(content, separator),
        None => split_at_blanks(content),
    }
}

/// After a stray blank, a cell's quotes are left in it.
fn tidy(cell: &str) -> &str {
    let quoted = cell.starts_with(' ').then(|| cell.trim().strip_prefix('"')?.strip_suffix('"'));
    quoted.flatten().unwrap_or(cell).trim()
}

/// Each record with its line.
fn records(content: &str, separator: u8) -> impl Iterator<Item = (usize, StringRecord)> {
    let reader = ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(content.as_bytes());
    // Any text is valid for a flexible reader, so no record is an error.
    reader.into_records().flatten().map(move |record| {
        let (line, start) =
            record.position().map_or((0, 0), |at| (at.line() as usize, at.byte() as usize));
        // A record's position is that of the empty lines before it.
        let skipped = content.as_bytes().get(start..).unwrap_or_default();
        (line + skipped.iter().take_while(|&&byte| byte == b'\n').count(), record)
    })
}

/// The separator that leaves the most figures, or `None` for blanks.
fn separator(content: &str) -> Option<u8> {
    if let Some(&after @ (b',' | b';' | b'\t')) =
        content.strip_prefix("job").and_then(|rest| rest.as_bytes().first())
    {
        return Some(after);
    }
    let is_value = |cell: &str| is_figure(cell) || is_moment(cell);
    let figures = |separator: u8| {
        let records = records(content, separator).take(SAMPLE);
        records.map(|(_, row)| row.iter().filter(|cell| is_value(tidy(cell))).count()).sum()
    };
    // The last of equals wins, and a comma may be a decimal mark.
    let (most, _, best): (usize, _, _) = [b'|', b',', b';', b'\t']
        .map(|separator| (figures(separator), content.contains(separator as char), separator))
        .into_iter()
        .max_by_key(|&(figures, is_present, _)| (figures, is_present))?;
    let words = || content.lines().take(SAMPLE).flat_map(str::split_whitespace);
    let is_in_use = match best {
        b'\t' => content.contains('\t'),
        _ => words().any(|word| word.contains(best as char) && !is_number(word)),
    };
    let spaced =
        content.lines().take(SAMPLE).filter(|line| line.trim().contains(char::is_whitespace));
    let has_more_at_blanks =
        spaced.flat_map(str::split_whitespace).filter(|word| is_figure(word)).count() > most;
    (!has_more_at_blanks || (is_in_use && most > 0)).then_some(best)
}

fn split_at_separator(content: &str, separator: u8) -> Result<Grid> {
    let mut grid = Grid::new(Origin::Separated(separator));
    for (line, record) in records(content, separator) {
        let is_a_row = |text: &str| {
            let mut cells = text.split(separator as char).map(str::trim);
            cells.clone().count() >= record.len().saturating_sub(1).max(2) && cells.any(is_figure)
        };
        if let Some(column) = record.iter().position(|cell| cell.lines().skip(1).any(is_a_row)) {
            return Err(fault_at(
                line,
                column + 1,
                "a quote opens here and is not closed, so it swallows the rows below",
            ));
        }
        grid.push(line, record.iter().map(tidy))?;
    }
    Ok(grid)
}

/// A line's cells as ranges of its bytes, so that neighbours can be joined.
struct Words<'a> {
    line: usize,
    text: &'a str,
    ranges: Vec<(usize, usize)>,
}

impl<'a> Words<'a> {
    fn new(line: usize, text: &'a str) -> Self {
        let (mut ranges, mut start, mut is_quoted) = (Vec::new(), None, false);
        for (at, symbol) in text.char_indices() {
            is_quoted = (is_quoted || start.is_none()) && is_quoted != (symbol == '"');
            if !symbol.is_whitespace() || is_quoted {
                start.get_or_insert(at);
            } else {
                ranges.extend(start.take().map(|start| (start, at)));
            }
        }
        ranges.extend(start.map(|start| (start, text.len())));
        Self { line, text, ranges }
    }

    fn cells(&self) -> impl Iterator<Item = &'a str> {
        let cell = |&(start, end): &(usize, usize)| self.text[start..end].trim_matches(['"', ':']);
        self.ranges.iter().map(cell)
    }

    /// Joins two neighbours wherever `belong(first, the blanks between, second)`.
    fn join(&mut self, belong: impl Fn(&str, &str, &str) -> bool) {
        let text = self.text;
        self.ranges.dedup_by(|second, first| {
            let [before, gap, after] =
                [*first, (first.1, second.0), *second].map(|(start, end)| &text[start..end]);
            let is_joined = belong(before, gap, after);
            first.1 = if is_joined { second.1 } else { first.1 };
            is_joined
        });
    }
}

/// Blanks also stand inside cells, so words are joined again: "Table top", "Machine 2", "5 min".
fn split_at_blanks(content: &str) -> Result<Grid> {
    let lines = content.lines().zip(1..).filter(|(text, _)| !text.trim_start().starts_with("# "));
    let mut grid = Grid::new(Origin::Blanks);
    let mut above: Vec<Words> = Vec::new();
    let mut is_in_body = false;
    for mut row in lines.map(|(text, line)| Words::new(line, text)) {
        row.join(|first, _, second| {
            let is_label = || Caption::parse(first).is(&[Topic::Machine, Topic::Step, Topic::Job]);
            let is_numbered = second.trim_end_matches(':').parse::<u32>().is_ok();
            // In "Job 1 2 3" the numbers are captions of their own.
            let is_corner = || !is_in_body && second == "1" && heads_numbers(content, first);
            !is_number(first) && is_numbered && is_label() && !is_corner()
        });
        if !row.cells().any(is_figure) && !is_in_body {
            above.push(row);
            continue;
        }
        row.join(|first, _, second| {
            let is_text = |cell| Kind::of(cell) == Kind::Text;
            (is_text(first) && is_text(second) && !first.ends_with('"'))
                || (is_number(first) && Unit::spelled(second).is_some())
                || (Kind::of(first) == Kind::Date && second.contains(':'))
        });
        for mut title in above.drain(..) {
            fit_captions(&mut title, row.ranges.len());
            grid.push(title.line, title.cells())?;
        }
        is_in_body = true;
        grid.push(row.line, row.cells())?;
    }
    Ok(grid)
}

/// Whether `word` starts only one line, as a caption does, and not one for each job or machine.
fn heads_numbers(content: &str, word: &str) -> bool {
    let starts = content.lines().take(SAMPLE).filter_map(|line| line.split_whitespace().next());
    starts.filter(|&start| start == word).count() == 1
}

/// Joins the words of a row of captions, by ever weaker signs, until there are only `width`.
fn fit_captions(row: &mut Words, width: usize) {
    let is_title = row.ranges.len() < width && Caption::parse(row.text).is(&[Topic::Time]);
    row.join(|_, _, _| is_title);
    let signs: [fn(&str, &str, &str) -> bool; 3] = [
        |_, _, second| second.starts_with(['(', '[']) && unit_in(second) != (None, None),
        |first, _, second| {
            let caption = Caption::parse(second);
            caption.is(&[Topic::Date, Topic::Time, Topic::Id])
                || (second.len() == 1 && Caption::parse(first).is(&[Topic::Machine, Topic::Job]))
        },
        |_, gap, _| gap == " ",
    ];
    for sign in signs {
        let before = row.ranges.clone();
        if before.len() > width {
            row.join(sign);
        }
        if row.ranges.len() < width {
            row.ranges = before;
        }
    }
}
