//! Telling the text layouts from spreadsheets, and from each other.

use std::iter;

use super::line::{Sizes, TextLine, has_shape, lines};
use crate::formats::cells::{counts_up, is_number};
use crate::formats::{Layout, ambiguous, fault, limits::MAX_MACHINES};
use crate::model::Result;

pub fn is_sizes(line: TextLine) -> bool {
    line.width() <= 2 && line.cells().all(|cell| cell.bytes().all(|byte| byte.is_ascii_digit()))
}

/// Whether the file has captions or a header of sizes, unlike a spreadsheet.
pub fn is_text_layout(content: &str) -> bool {
    let head: Vec<TextLine> = lines(content).take(400).collect();
    let Some(first) = head.iter().position(|line| line.is_numeric()) else { return false };
    let (titles, rows) = head.split_at(first);
    if titles.iter().any(|line| line.begins("number of jobs") || is_orlib_caption(*line))
        && (is_sizes(rows[0]) || rows.get(1).is_some_and(|line| line.begins("processing times")))
    {
        return true;
    }
    if !is_sizes(rows[0]) {
        // pandas prints its columns' numbers over a table whose rows start with their own.
        let is_printed = counts_up(rows[0].cells())
            && rows.get(1).is_some_and(|row| row.width() == rows[0].width() + 1);
        // Blanks alone between the numbers make a bare matrix.
        let is_bare =
            rows[0].width() > 1 && !rows[0].text.contains(['\t', ',']) && titles.is_empty();
        let whole = lines(content).skip(first).take(MAX_MACHINES + 2);
        return (is_bare && !is_printed) || has_taillard_header(&Vec::from_iter(whole));
    }
    // A sheet of one or two machines starts like a header, but has captions or tabs and never widens.
    let is_narrow = rows.iter().all(|line| line.width() == rows[0].width());
    let could_be_sizes =
        rows.len() == 1 || rows[0].cells().any(|cell| cell == "2") || rows[0].width() == 1;
    let is_tabbed = rows[0].text.trim().contains('\t');
    let has_captions = titles.last().is_some_and(|line| {
        is_tabbed == line.text.contains('\t') && (is_tabbed || rows[0].width() == 1)
    });
    !(is_narrow && (has_captions || (is_tabbed && !could_be_sizes)))
        && !titles.iter().any(|line| line.text.contains([';', '\t']) && line.cells().any(is_number))
}

/// Whether the first line is Taillard's five numbers without their captions, by the rows under it.
pub fn has_taillard_header(lines: &[TextLine]) -> bool {
    let Ok((sizes, rows)) = Sizes::read(lines) else { return false };
    // With five jobs it could be a row of times, but those hold no seed.
    let is_seed = |seed: &str| {
        seed == "0"
            || rows.iter().flat_map(|row| row.cells()).all(|time| time.len() + 1 < seed.len())
    };
    lines[0].width() == 5
        && has_shape(rows, sizes.machines, sizes.jobs)
        && (sizes.jobs != 5 || lines[0].cells().nth(2).is_some_and(is_seed))
}

pub fn is_orlib_caption(line: TextLine) -> bool {
    line.begins("instance") && line.width() == 2
}

/// Whether `cells` are the numbers of all machines, from 0 or from 1, in any order.
pub fn is_route<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let mut numbers = Vec::from_iter(cells.map(|cell| cell.parse::<usize>().ok()));
    numbers.sort_unstable();
    [0, 1].iter().any(|&first| numbers.iter().zip(first..).all(|(&it, next)| it == Some(next)))
}

/// Whether every other cell is a machine's number, as in a row of pairs.
pub fn has_route(row: &TextLine) -> bool {
    is_route(row.cells().step_by(2))
}

/// The layout whose shape the rows fit best, so that a damaged file gets that layout's error.
pub fn detect(sizes: Sizes, rows: &[TextLine]) -> Result<Layout> {
    let (Sizes { jobs, machines, line }, is_stacked) = (sizes, sizes.are_stacked());
    let widths: Vec<usize> = rows.iter().map(|row| row.width()).collect();
    let fit = |count: usize, first: usize, others: usize| {
        let expected = iter::once(first).chain(iter::repeat(others)).take(count);
        let matching = widths.iter().zip(expected).filter(|(width, it)| *width == it);
        2 * matching.count() + usize::from(rows.len() == count)
    };
    // With a row for each job, it is the rows' width that is at fault.
    let is_even = widths.iter().all(|&width| width == widths[0] && width != 2 * machines);
    if rows.len() == jobs && jobs != machines && is_even && !is_stacked && widths[0] != 2 {
        return Ok(Layout::JobRows);
    }
    let starts_with_pairs =
        rows.len() != machines && widths.first() == Some(&(2 * machines)) && has_route(&rows[0]);
    // The last of equal fits wins.
    let fits = [
        (Layout::Naderi, if is_stacked { fit(jobs + 1, jobs, machines) } else { 0 }),
        (Layout::Pairs, fit(jobs, 2 * machines, 2 * machines) + usize::from(starts_with_pairs)),
        (Layout::MachineRows, fit(machines, jobs, jobs)),
        (Layout::JobRows, fit(jobs, machines, machines)),
    ];
    let layout =
        fits.into_iter().max_by_key(|&(_, fit)| fit).map_or(Layout::JobRows, |(layout, _)| layout);
    let is_matrix = matches!(layout, Layout::JobRows | Layout::MachineRows);
    let is_two_wide = !rows.is_empty() && widths.iter().all(|&width| width == 2);
    if is_matrix && is_two_wide && line.text.trim().contains('\t') {
        Err(fault(
            "the first line could be the sizes or a job's times; say which with --layout job-rows or --layout machine-rows or --layout tsv",
        ))
    } else if is_matrix && jobs == machines && jobs > 1 && !is_stacked && rows.len() == jobs {
        Err(ambiguous("a square matrix"))
    } else {
        Ok(layout)
    }
}
