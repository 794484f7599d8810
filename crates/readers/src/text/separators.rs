//! Files whose separators are not those of their kind.

use std::borrow::Cow;

use super::line::{TextLine, all_lines, lines};
use super::{extras::TAILLARD_FIELDS, fit::Fit, shape::JOB_ROWS, shape::MACHINE_ROWS};
use crate::{Layout, cells::is_number};

pub const SEPARATORS: [char; 3] = ['\t', ';', ','];

/// A sheet of nothing but numbers, with blanks for its separator.
pub fn spaced(content: &str) -> Option<String> {
    let first = lines(content).next().filter(|line| line.text.contains(char::is_numeric))?;
    let separator = SEPARATORS.into_iter().find(|&symbol| first.text.contains(symbol))?;
    let mut cells = lines(content).flat_map(TextLine::cells).flat_map(|it| it.split(separator));
    let is_bare = cells.all(|cell| cell.is_empty() || is_number(cell));
    (is_bare && !first.text.starts_with(separator)).then(|| content.replace(separator, " "))
}

/// The same, if its first line gives the sizes: `4,3`.
pub fn spaced_under_sizes(content: &str, layout: Option<Layout>) -> Option<String> {
    let cells = lines(content).next()?.text.split(SEPARATORS);
    let width = cells.filter(|cell| !cell.trim().is_empty()).count();
    let text = (width <= 2 + TAILLARD_FIELDS).then(|| spaced(content))??;
    let is_matrix = |fit: Fit| {
        [JOB_ROWS, MACHINE_ROWS].contains(&fit.shape) && fit.shape.width(fit.sizes, 0) > 2
    };
    let fits = Fit::at(&all_lines(&text), layout).is_some_and(|fit| is_matrix(fit) || width > 2);
    fits.then_some(text)
}

/// A sheet in which rows such as `row1=5,8,4` are `row1,5,8,4`, so that the first number is no part
/// of the name.
pub fn with_labels_as_cells(content: &str) -> Cow<'_, str> {
    let Some(separator) =
        lines(content).take(super::detect::HEAD).find_map(|line| Some(labelled_list(line.text)?.1))
    else {
        return content.into();
    };
    // With captions or plain rows beside them, `Lot:1` is a name.
    let is_other_row = |line: TextLine| {
        let has_cells = if separator == ' ' {
            line.is_numeric
        } else {
            line.text.trim_end_matches(';').contains(separator)
        };
        has_cells && labelled_list(line.text).is_none() && !super::sizes::names_a_size(line)
    };
    if lines(content).any(is_other_row) {
        return content.into();
    }
    let rewritten = |line: &str| match labelled_list(line) {
        Some((at, _)) => format!(
            "{}{separator}{}\n",
            line[..at].trim_end(),
            line[at + 1..].trim().trim_end_matches(';')
        ),
        None => format!("{line}\n"),
    };
    content.lines().map(rewritten).collect()
}

/// The place of the `=` or `:` after a name, and the separator of the numbers after that.
fn labelled_list(line: &str) -> Option<(usize, char)> {
    let (name, list) = line.split_once(['=', ':'])?;
    let is_name = name.trim_start().starts_with(char::is_alphabetic) && !name.contains(SEPARATORS);
    let list = list.trim_end().trim_end_matches(';');
    let separates = |&separator: &char| {
        list.contains(separator) && list.split(separator).all(|cell| is_number(cell.trim()))
    };
    // After a blank, the first number is a cell of its own already.
    let is_joined = !list.starts_with(char::is_whitespace)
        && list.contains(' ')
        && list.split_whitespace().all(is_number);
    let separator = SEPARATORS.into_iter().find(separates).or(is_joined.then_some(' '))?;
    is_name.then_some((name.len(), separator))
}
