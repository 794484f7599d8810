//! Telling the text layouts from spreadsheets.

use super::line::{TextLine, all_lines, lines};
use super::shape::Shape;
use super::sizes::{MOST_HEADER_LINES, Sizes};
use super::{instances::first_fit, sizes::Form};
use crate::Layout;
use crate::cells::{counts_up, is_number};

/// Prose may come before the first number, but no more lines than this.
pub const HEAD: usize = 400;

fn is_sizes(line: TextLine) -> bool {
    line.width <= 2 && line.cells().all(|cell| cell.bytes().all(|byte| byte.is_ascii_digit()))
}

pub fn is_orlib_caption(line: TextLine) -> bool {
    line.begins("instance") && line.width == 2
}

pub fn is_taillard_caption(line: TextLine) -> bool {
    line.begins("number of jobs") && !line.has_number()
}

/// Whether the file has captions or sizes, or is a matrix with blanks alone, unlike a spreadsheet.
pub fn is_text_layout(content: &str, layout: Option<Layout>) -> bool {
    let head = Vec::from_iter(lines(content).take(HEAD));
    let Some(first) = head.iter().position(|line| line.is_numeric) else { return false };
    let (titles, rows) = head.split_at(first);
    let has_captions = titles
        .iter()
        .any(|line| line.begins("number of jobs") || is_orlib_caption(*line))
        && (is_sizes(rows[0]) || rows.get(1).is_some_and(|line| line.begins("processing times")));
    if has_captions || assigned_sizes(&head).is_some() {
        return true;
    }
    let starts_well = match is_sizes(rows[0]) {
        true => !is_narrow_sheet(titles, rows),
        false => titles.is_empty() && is_bare_matrix(rows),
    };
    starts_well
        || ((0..=first).any(|index| Sizes::at(&head[index..]).is_some())
            && has_fit(content, layout))
}

/// A sheet of one or two machines starts like sizes, but has captions or tabs and never widens.
fn is_narrow_sheet(titles: &[TextLine], rows: &[TextLine]) -> bool {
    let is_narrow = rows.iter().all(|line| line.width == rows[0].width);
    let could_be_sizes =
        rows.len() == 1 || rows[0].cells().any(|cell| cell == "2") || rows[0].width == 1;
    let is_tabbed = rows[0].text.trim().contains('\t');
    let has_captions = titles.last().is_some_and(|line| {
        is_tabbed == line.text.contains('\t') && (is_tabbed || rows[0].width == 1)
    });
    (is_narrow && (has_captions || (is_tabbed && !could_be_sizes)))
        || titles.iter().any(|line| line.text.contains([';', '\t']) && line.cells().any(is_number))
}

fn is_bare_matrix(rows: &[TextLine]) -> bool {
    // pandas prints its columns' numbers over a table whose rows start with their own.
    let is_printed =
        counts_up(rows[0].cells()) && rows.get(1).is_some_and(|row| row.width == rows[0].width + 1);
    rows[0].width > 1 && !rows[0].text.contains(['\t', ',']) && !is_printed
}

/// Whether sizes that a sheet's first row would not be taken for have their times under them.
fn has_fit(content: &str, layout: Option<Layout>) -> bool {
    let lines = all_lines(content);
    first_fit(&lines, layout).is_some_and(|(index, fit)| {
        let (above, first) = (lines[index + fit.start - 1], lines[index + fit.start]);
        // Captions over numbered rows name the machines, which the reader of sheets keeps.
        let is_captioned = matches!(fit.shape, Shape::Matrix { is_numbered: true, .. })
            && !above.is_numeric
            && above.width >= first.width;
        !is_captioned
            && (fit.sizes.form == Form::Words || !is_sizes(fit.sizes.line) || first.width > 2)
    })
}

/// Sizes given as in `jobs = 4` above the first row of numbers, and the index of their line.
pub fn stated_sizes<'a>(lines: &[TextLine<'a>]) -> Option<(usize, Sizes<'a>)> {
    let titles = lines.iter().take(MOST_HEADER_LINES).take_while(|line| !line.is_numeric).count();
    let first = (0..titles).find_map(|index| Some((index, Sizes::in_words(&lines[index..])?)));
    first.filter(|(_, sizes)| sizes.line.is_value())
}

/// The same, if no captions of a sheet or sizes in numbers follow.
pub fn assigned_sizes<'a>(lines: &[TextLine<'a>]) -> Option<(usize, Sizes<'a>)> {
    let (index, sizes) = stated_sizes(lines)?;
    let first = lines.iter().position(|line| line.is_numeric)?;
    let (between, row) = (&lines[index + sizes.second_line + 1..first], lines[first]);
    let is_of_a_sheet = |line: &TextLine| {
        (line.width > 1 || line.has_number()) && !line.text.trim_end().ends_with([':', '='])
    };
    let is_meant = match is_sizes(row) {
        true => row.first() != sizes.jobs.to_string(),
        // That may be two cells of a sheet, rather than a number with a decimal comma.
        false if row.width == 1 => false,
        false => !between.iter().any(is_of_a_sheet) && !counts_up(row.cells()),
    };
    is_meant.then_some((index, sizes))
}

/// Whether the lines are a sheet of two machines, whose first job passed for the sizes.
pub fn is_captioned_pair(lines: &[TextLine]) -> bool {
    let is_size = |cell: &str| cell.to_lowercase().contains("job") || ["n", "m"].contains(&cell);
    lines.iter().all(|line| line.width == 2)
        && lines.first().is_some_and(|first| !first.cells().any(|it| is_number(it) || is_size(it)))
}
