//! Text that goes to the reader of sheets, and what its lines say about the result.

use super::line::{TextLine, all_lines, lines};
use super::separators::{SEPARATORS, with_labels_as_cells};
use super::{bare, detect, sizes::MOST_HEADER_LINES};
use crate::formats::{Choices, Layout, Shop, cells::is_number, sheet};
use crate::model::Result;

pub fn read(
    content: &str,
    changeovers: Option<&sheet::Changeovers>,
    options: &Choices,
) -> Result<Shop> {
    let grid = sheet::split(&with_labels_as_cells(content))?;
    let shop = sheet::read(&grid, changeovers, options)?;
    let joined = joined_at(content, &shop).map(bare::joined_warning);

    let head = Vec::from_iter(lines(content).take(MOST_HEADER_LINES));
    let stated = detect::stated_sizes(&head).map(|(_, sizes)| sizes);
    let Some(stated) = stated.filter(|it| (it.jobs, it.machines) != sizes(&shop)) else {
        return Ok(shop.warned(joined));
    };
    // The sizes settle which way round the table is.
    let layouts =
        [Layout::JobRows, Layout::MachineRows].into_iter().filter(|_| options.layout.is_none());
    let read_as = |layout| {
        sheet::read(&grid, changeovers, &Choices { layout: Some(layout), ..options.clone() }).ok()
    };
    let agreeing =
        layouts.filter_map(read_as).find(|it| sizes(it) == (stated.jobs, stated.machines));
    let (jobs, machines) = sizes(&shop);
    let warning = format!(
        "the sizes at line {} are {} jobs on {} machines, but {jobs} jobs on {machines} machines were found",
        stated.line.number, stated.jobs, stated.machines
    );
    Ok(agreeing.unwrap_or_else(|| shop.warned([warning])))
}

fn sizes(shop: &Shop) -> (usize, usize) {
    (shop.instance().jobs(), shop.instance().machines())
}

/// The line where a second matrix starts, if `shop` is nothing but numbers and has them all.
fn joined_at(content: &str, shop: &Shop) -> Option<usize> {
    if shop.job_names().or(shop.machine_names()).is_some() {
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
    let (jobs, machines) = sizes(shop);
    [jobs, machines]
        .contains(&rows.iter().filter(|row| is_row(row)).count())
        .then_some(second.number)
}
