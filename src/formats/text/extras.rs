//! Files with more numbers than their sizes call for: what those are, and which belong to another
//! problem.

use super::detect::is_route;
use super::line::{Sizes, TextLine, has_shape};
use crate::{formats::cells::counts_up, model::Result};

/// No more machines than this stand side by side at one stage of the usual benchmarks.
const MOST_PARALLEL: u32 = 10;
const COUNTS: &str = "if it counts factories or machines per stage, the file is for a distributed or a hybrid flow shop, which is not modelled";

fn is_a_body(Sizes { jobs, machines, .. }: Sizes, rows: &[TextLine]) -> bool {
    [(jobs, machines), (jobs, 2 * machines), (machines, jobs)]
        .iter()
        .any(|&(count, width)| has_shape(rows, count, width))
}

/// Whether the row could give the number of machines at each stage.
pub fn counts_machines(row: TextLine) -> bool {
    row.cells().all(|cell| cell.parse().is_ok_and(|count| (1..=MOST_PARALLEL).contains(&count)))
}

/// Whether `rows` are `count` rows of `width` times, each after its own number.
pub fn is_numbered(rows: &[TextLine], count: usize, width: usize) -> bool {
    has_shape(rows, count, width + 1) && counts_up(rows.iter().map(|row| row.first()))
}

/// Whether `rows` are a seed, and for each job its number, its due date and its times.
pub fn has_records(sizes: Sizes, rows: &[TextLine]) -> bool {
    let is_record =
        |record: &[TextLine]| record.iter().map(|row| row.width()).eq([1, 1, sizes.machines]);
    rows.len() == 1 + 3 * sizes.jobs
        && rows[0].width() == 1
        && rows[1..].chunks(3).all(is_record)
        && counts_up(rows[1..].iter().step_by(3).map(|row| row.first()))
}

/// Whether the first row only repeats the number of machines, above one row per job.
pub fn repeats_machines(sizes: Sizes, rows: &[TextLine]) -> bool {
    rows.split_first().is_some_and(|(first, rest)| {
        sizes.line.width() == 2
            && first.text.trim().parse() == Ok(sizes.machines)
            && sizes.machines > 1
            && has_shape(rest, sizes.jobs, sizes.machines)
    })
}

/// Refuses rows that show another problem, at the line that shows it.
pub fn refuse_other_problems(sizes: Sizes, rows: &[TextLine]) -> Result<()> {
    let Sizes { jobs, machines, .. } = sizes;
    let Some((&first, rest)) = rows.split_first() else { return Ok(()) };
    let could_be_due_dates = sizes.are_stacked() && first.width() == jobs;
    let is_extra = is_a_body(sizes, rest) && !is_a_body(sizes, rows) && !could_be_due_dates;
    let counts_factories = is_extra && first.width() == 1 && rest[0].width() > 1;
    let stands_out = counts_machines(first) && !rest.iter().all(|&row| counts_machines(row));
    if counts_factories || (is_extra && first.width() == machines && stands_out) {
        return Err(
            first.blame(format!("this line stands between the sizes and the times; {COUNTS}"))
        );
    }
    let Some((times, extra)) =
        rows.split_at_checked(jobs).filter(|it| !it.1.is_empty() && !could_be_due_dates)
    else {
        return Ok(());
    };
    let is_order = |row: &TextLine| row.width() == machines && is_route(row.cells());
    if !has_shape(times, jobs, machines) || is_a_body(sizes, rows) || extra.len() == 1 {
        Ok(())
    } else if extra.iter().filter(|row| is_order(row)).count() == jobs {
        Err(extra[0].blame("from here each job has an order of the machines, so this is a job shop, not a flow shop"))
    } else {
        Err(extra[0].blame(format!(
            "{} more rows follow the {jobs} jobs; as setup times they would be {machines} tables of {jobs} by {jobs}",
            extra.len()
        )))
    }
}

/// Refuses a bare matrix that is really sizes with further numbers, or no matrix at all.
pub fn refuse_unknown_header(lines: &[TextLine]) -> Result<()> {
    let first = lines[0];
    let is_matrix = lines.iter().all(|line| line.width() == first.width());
    match Sizes::read(lines) {
        Ok((sizes, rows)) if is_matrix && is_a_body(sizes, rows) => Err(first.blame(
            "this line could be the sizes and a number of factories, which are not modelled; if it holds times, say so with --layout job-rows or --layout machine-rows",
        )),
        _ if is_matrix => Ok(()),
        Ok((sizes, rows)) if is_a_body(sizes, rows) => Err(first.fault(
            first.cells().nth(2).unwrap_or(first.text),
            format!("this number follows the sizes; {COUNTS}"),
        )),
        Ok((sizes, rows)) if rows.len() == sizes.jobs && first.width() == 3 => Err(first.blame(
            "three sizes above rows of other lengths mark a flexible job shop, which is not modelled",
        )),
        _ => lines.iter().try_for_each(|line| line.check_width(first.width(), "times, as in the first row")),
    }
}
