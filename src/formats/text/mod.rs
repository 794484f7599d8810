//! The benchmark layouts: numbers separated by blanks, under a header that gives the sizes.

mod body;
mod detect;
mod header;
mod line;
mod sections;
mod surplus;

use detect::{has_taillard_header, is_orlib_caption, is_sizes, is_text_layout};
use line::{Sizes, TextLine, lines};

use super::cells::{Notation, is_number};
use super::{Choices, DecimalMark, Layout, Shop, ambiguous, clean, fault};
use crate::model::Result;

/// The file's instances, or `None` if it is a sheet.
pub fn read(content: &str, options: &Choices) -> Option<Result<Vec<Shop>>> {
    let is_matrix = matches!(options.layout, Some(Layout::JobRows | Layout::MachineRows));
    let is_free = is_matrix || options.layout.is_none();
    let mut reader =
        TextReader { layout: options.layout, decimal: options.decimal, has_sizes: true };
    if is_free && let Some(separator) = header::separator_under_sizes(content) {
        return Some(reader.read(&Vec::from_iter(lines(content, Some(separator)))));
    }
    if is_free && let Some((sizes, rows)) = header::labelled_sizes(content) {
        let shop = body::read(sizes, &rows, (reader.layout, false), reader.notation(&rows));
        return Some(shop.map(|shop| vec![shop]));
    }
    let separator = match is_free && !is_text_layout(content) {
        true if is_matrix && options.columns.is_empty() => {
            Some(header::separator_of_bare(content)?)
        }
        true => return None,
        false => None,
    };
    reader.has_sizes = separator.is_none();
    let lines = Vec::from_iter(lines(content, separator));
    Some(reader.read(&lines))
        .filter(|shops| shops.is_ok() || !(is_free && is_captioned_pair(&lines)))
}

/// Whether the lines are a sheet of two machines, whose first job passed for the sizes.
fn is_captioned_pair(lines: &[TextLine]) -> bool {
    let is_size = |cell: &str| cell.to_lowercase().contains("job") || ["n", "m"].contains(&cell);
    lines.iter().all(|line| line.width() == 2)
        && lines.first().is_some_and(|first| !first.cells().any(|it| is_number(it) || is_size(it)))
}

struct TextReader {
    layout: Option<Layout>,
    decimal: Option<DecimalMark>,
    /// Whether a first line of one or two numbers is the sizes.
    has_sizes: bool,
}

impl TextReader {
    fn notation(&self, lines: &[TextLine]) -> Notation {
        let numbers = lines
            .iter()
            .flat_map(|line| line.cells())
            .filter(|it| !it.ends_with(char::is_alphabetic));
        Notation::PLAIN.settled(self.decimal, numbers)
    }

    fn read(&self, lines: &[TextLine]) -> Result<Vec<Shop>> {
        let notation = self.notation(lines);
        let is_taillard =
            |pair: &[TextLine]| pair[0].is_numeric() && pair[1].begins("processing times");
        match self.layout {
            Some(Layout::Taillard) => taillard(lines, notation),
            Some(Layout::Orlib) => orlib(lines, notation),
            None if lines.windows(2).any(is_taillard) => taillard(lines, notation),
            None if lines.iter().any(|line| is_orlib_caption(*line))
                && lines.iter().any(is_rule) =>
            {
                orlib(lines, notation)
            }
            _ => {
                let first = lines.iter().position(|line| {
                    is_number(line.first())
                        && (line.is_numeric() || line.width() > 2 || line.number == 1)
                });
                let first = first.ok_or_else(|| {
                    fault("no line starts with the numbers of jobs and machines; for a sheet, leave out --layout")
                })?;
                Ok(vec![self.plain(&lines[first..], notation)?])
            }
        }
    }

    fn plain(&self, lines: &[TextLine], notation: Notation) -> Result<Shop> {
        let first = lines[0];
        // Taillard's header of five numbers also circulates without its captions.
        let is_taillards = first.width() == 5 && lines.get(1).is_some_and(|row| row.width() != 5);
        if self.layout.is_none() && has_taillard_header(lines) {
            let (sizes, rows) = Sizes::read(lines)?;
            return body::read(sizes, rows, (Some(Layout::Taillard), false), notation);
        }
        if self.has_sizes && (first.width() <= 2 || (is_taillards && self.layout.is_none())) {
            let (sizes, rows) = Sizes::read(lines)?;
            return body::read(sizes, rows, (self.layout, first.width() == 1), notation);
        }
        let sizes = match self.layout {
            Some(Layout::JobRows) => Sizes::new(lines.len(), first.width(), first)?,
            Some(Layout::MachineRows) => Sizes::new(first.width(), lines.len(), first)?,
            Some(_) => return Err(first.blame("expected the numbers of jobs and machines alone")),
            None => {
                surplus::refuse_unknown_header(lines)?;
                return Err(ambiguous("a matrix with no sizes above it"));
            }
        };
        body::read(sizes, lines, (self.layout, false), notation)
    }
}

fn is_rule(line: &TextLine) -> bool {
    line.first().starts_with("++")
}

fn taillard(lines: &[TextLine], notation: Notation) -> Result<Vec<Shop>> {
    let is_caption = |line: &TextLine| line.begins("number of jobs");
    let first = lines.iter().position(is_caption).unwrap_or(0);
    let read_one = |block: &[TextLine]| {
        let (sizes, rows) = Sizes::read(block)?;
        let captions =
            usize::from(rows.first().is_some_and(|line| line.begins("processing times")));
        body::read(sizes, &rows[captions..], (Some(Layout::Taillard), false), notation)
    };
    lines[first..]
        .split(is_caption)
        .skip(usize::from(lines.get(first).is_some_and(is_caption)))
        .map(read_one)
        .collect()
}

fn orlib(lines: &[TextLine], notation: Notation) -> Result<Vec<Shop>> {
    let starts: Vec<usize> = (0..lines.len()).filter(|&at| is_orlib_caption(lines[at])).collect();
    if starts.is_empty() {
        return Err(fault("no line of the form 'instance NAME' was found"));
    }
    let read_one = |(index, &start): (usize, &usize)| {
        let block = &lines[start..starts.get(index + 1).map_or(lines.len(), |&next| next)];
        let header = block.iter().position(|&line| is_sizes(line));
        let header =
            header.ok_or_else(|| block[0].blame("no sizes follow this instance's name"))?;
        let (sizes, rows) = Sizes::read(block[header..].split(is_rule).next().unwrap_or_default())?;
        let mut shop = body::read(sizes, rows, (Some(Layout::Orlib), false), notation)?;
        shop.facts.name = block[0].cells().nth(1).map(clean);
        Ok(shop)
    };
    starts.iter().enumerate().map(read_one).collect()
}
