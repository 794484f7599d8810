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
use super::{Choices, Layout, Shop, ambiguous, clean, fault};
use crate::model::Result;

/// The file's instances, or `None` if it is a sheet.
pub fn read(content: &str, options: &Choices) -> Option<Result<Vec<Shop>>> {
    let is_matrix = matches!(options.layout, Some(Layout::JobRows | Layout::MachineRows));
    let is_free = is_matrix || options.layout.is_none();
    if is_free && let Some(text) = header::spaced_under_sizes(content) {
        return Some(instances(&Vec::from_iter(lines(&text)), options));
    }
    if is_free && let Some((sizes, rows)) = header::labelled_sizes(content) {
        let shop = body::read(sizes, &rows, options.layout, notation(&rows, options));
        return Some(shop.map(|shop| vec![shop]));
    }
    if is_free && !is_text_layout(content) {
        let text = (is_matrix && options.columns.is_empty()).then(|| header::spaced(content))??;
        return Some(bare(&Vec::from_iter(lines(&text)), options).map(|shop| vec![shop]));
    }
    let lines = Vec::from_iter(lines(content));
    Some(instances(&lines, options))
        .filter(|shops| shops.is_ok() || !(is_free && is_captioned_pair(&lines)))
}

/// Whether the lines are a sheet of two machines, whose first job passed for the sizes.
fn is_captioned_pair(lines: &[TextLine]) -> bool {
    let is_size = |cell: &str| cell.to_lowercase().contains("job") || ["n", "m"].contains(&cell);
    lines.iter().all(|line| line.width() == 2)
        && lines.first().is_some_and(|first| !first.cells().any(|it| is_number(it) || is_size(it)))
}

fn notation(lines: &[TextLine], options: &Choices) -> Notation {
    let cells = lines.iter().flat_map(|line| line.cells());
    Notation::PLAIN.settled(options.decimal, cells.filter(|it| !it.ends_with(char::is_alphabetic)))
}

fn instances(lines: &[TextLine], options: &Choices) -> Result<Vec<Shop>> {
    let is_taillard =
        |pair: &[TextLine]| pair[0].is_numeric() && pair[1].begins("processing times");
    let is_orlib = || lines.iter().any(|line| is_orlib_caption(*line)) && lines.iter().any(is_rule);
    match options.layout {
        Some(Layout::Taillard) => taillard(lines, notation(lines, options)),
        Some(Layout::Orlib) => orlib(lines, notation(lines, options)),
        None if lines.windows(2).any(is_taillard) => taillard(lines, notation(lines, options)),
        None if is_orlib() => orlib(lines, notation(lines, options)),
        _ => plain(lines, options).map(|shop| vec![shop]),
    }
}

/// One instance, under any titles.
fn plain(all: &[TextLine], options: &Choices) -> Result<Shop> {
    let start = all.iter().position(|line| {
        is_number(line.first()) && (line.is_numeric() || line.width() > 2 || line.number == 1)
    });
    let none =
        "no line starts with the numbers of jobs and machines; for a sheet, leave out --layout";
    let lines = &all[start.ok_or_else(|| fault(none))?..];
    // Taillard's header of five numbers also circulates without its captions.
    let has_five = lines[0].width() == 5 && lines.get(1).is_some_and(|row| row.width() != 5);
    let layout = match options.layout {
        None if has_taillard_header(lines) => Some(Layout::Taillard),
        None if has_five => None,
        layout if lines[0].width() <= 2 => layout,
        _ => return bare(lines, options),
    };
    let (sizes, rows) = Sizes::read(lines)?;
    body::read(sizes, rows, layout, notation(all, options))
}

/// A matrix with no sizes above it.
fn bare(lines: &[TextLine], options: &Choices) -> Result<Shop> {
    let first = lines[0];
    let sizes = match options.layout {
        Some(Layout::JobRows) => Sizes::new(lines.len(), first.width(), first)?,
        Some(Layout::MachineRows) => Sizes::new(first.width(), lines.len(), first)?,
        Some(_) => return Err(first.blame("expected the numbers of jobs and machines alone")),
        None => {
            surplus::refuse_unknown_header(lines)?;
            return Err(ambiguous("a matrix with no sizes above it"));
        }
    };
    body::read(sizes, lines, options.layout, notation(lines, options))
}

fn is_rule(line: &TextLine) -> bool {
    line.first().starts_with("++")
}

fn taillard(lines: &[TextLine], notation: Notation) -> Result<Vec<Shop>> {
    let is_caption = |line: &TextLine| line.begins("number of jobs");
    let first = lines.iter().position(is_caption).map_or(0, |caption| caption + 1);
    let read_one = |block: &[TextLine]| {
        let (sizes, rows) = Sizes::read(block)?;
        let captions =
            usize::from(rows.first().is_some_and(|line| line.begins("processing times")));
        body::read(sizes, &rows[captions..], Some(Layout::Taillard), notation)
    };
    lines[first..].split(is_caption).map(read_one).collect()
}

fn orlib(lines: &[TextLine], notation: Notation) -> Result<Vec<Shop>> {
    let start = lines.iter().position(|&line| is_orlib_caption(line));
    let start = start.ok_or_else(|| fault("no line of the form 'instance NAME' was found"))?;
    let read_one = |block: &[TextLine]| {
        let header = block.iter().position(|&line| is_sizes(line));
        let header =
            header.ok_or_else(|| block[0].blame("no sizes follow this instance's name"))?;
        let (sizes, rows) = Sizes::read(block[header..].split(is_rule).next().unwrap_or_default())?;
        let mut shop = body::read(sizes, rows, Some(Layout::Orlib), notation)?;
        shop.facts.name = block[0].cells().nth(1).map(clean);
        Ok(shop)
    };
    lines[start..].chunk_by(|_, &next| !is_orlib_caption(next)).map(read_one).collect()
}
