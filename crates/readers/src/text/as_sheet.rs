//! Text that goes to the reader of sheets, and what its lines say about the result.

use super::line::{TextLine, all_lines, lines};
use super::separators::{SEPARATORS, with_labels_as_cells};
use super::{bare, detect, sizes::MOST_HEADER_LINES};
use crate::{Accept, Choices, Draft, Layout, Result, cells::is_number, sheet};

pub fn read(
    content: &str,
    changeovers: Option<&sheet::Changeovers>,
    options: &Choices,
    accept: Accept,
) -> Result<Draft> {
    let grid = sheet::split(&with_labels_as_cells(content))?;
    let draft = sheet::read(&grid, changeovers, options, accept)?;
    let joined = joined_at(content, &draft).map(bare::joined_warning);

    let head = Vec::from_iter(lines(content).take(MOST_HEADER_LINES));
    let stated = detect::stated_sizes(&head).map(|(_, sizes)| sizes);
    let Some(stated) = stated.filter(|it| (it.jobs, it.machines) != draft.sizes()) else {
        return Ok(draft.warned(joined));
    };
    // The sizes settle which way round the table is.
    let layouts =
        [Layout::JobRows, Layout::MachineRows].into_iter().filter(|_| options.layout.is_none());
    let read_as = |layout| {
        let options = Choices { layout: Some(layout), ..options.clone() };
        sheet::read(&grid, changeovers, &options, accept).ok()
    };
    let agreeing =
        layouts.filter_map(read_as).find(|it| it.sizes() == (stated.jobs, stated.machines));
    let (jobs, machines) = draft.sizes();
    let warning = format!(
        "the sizes at line {} are {} jobs on {} machines, but {jobs} jobs on {machines} machines were found",
        stated.line.number, stated.jobs, stated.machines
    );
    Ok(agreeing.unwrap_or_else(|| draft.warned([warning])))
}

/// The line where a second matrix starts, if `draft` is nothing but numbers and has them all.
fn joined_at(content: &str, draft: &Draft) -> Option<usize> {
    if draft.has_names() {
        return None;
    }
    let is_row = |line: &TextLine| {
        let mut cells = line.cells().flat_map(|cell| cell.split(SEPARATORS));
        cells.all(|cell| cell.is_empty() || is_number(cell)) && line.text.contains(char::is_numeric)
    };
    let lines = all_lines(content);
    let rows = &lines[lines.iter().position(is_row)?..];
    let is_parted =
        |pair: &&[TextLine]| (pair[1].starts_block || !is_row(&pair[0])) && is_row(&pair[1]);
    let second = rows.windows(2).find(is_parted)?[1];
    let (jobs, machines) = draft.sizes();
    [jobs, machines]
        .contains(&rows.iter().filter(|row| is_row(row)).count())
        .then_some(second.number)
}
