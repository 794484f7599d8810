//! A schedule's starts or ends beside or under their times, whatever the captions say.

use std::ops::Range;

use super::table::{SheetColumn, SheetTable};
use super::totals::drop_rows;
use crate::cells::{estimate, is_blank};
use crate::{DecimalMark, Result, Role, grid::SAMPLE, sorting::sort_indices_by};

/// In a schedule, at least one operation in this many starts just as another makes way for it.
const ONE_PROMPT_IN: usize = 3;
/// Fewer than this could do so by chance.
const FEWEST_PROMPT: usize = 5;
/// The times, the starts and the ends.
const MOST_PARTS: usize = 3;
/// At most this many columns are looked at, since they are tried in many combinations.
const WIDEST: usize = 64;
/// Moments that are this close differ only by rounding.
const INSTANT: f64 = 1e-6;

/// Which of `columns` hold starts or ends for others, beside them or in turn with them.
pub fn among_columns(columns: &[&SheetColumn], mark: DecimalMark) -> Vec<usize> {
    let count = columns.len();
    if count > WIDEST {
        return Vec::new();
    }
    let rows = Vec::from_iter((0..columns.first().map_or(0, |it| it.cells.len())).take(SAMPLE));
    let all: Option<Vec<_>> = columns.iter().map(|column| sizes(column, &rows, mark)).collect();
    let Some(all) = all else { return Vec::new() };
    let values = |run: &[usize]| Vec::from_iter(run.iter().map(|&index| &all[index]));
    // A schedule for a small share of the columns would be chance.
    for machines in (count / (MOST_PARTS + 1)..=count / 2).rev() {
        let runs = evenly_spaced(machines, count);
        let is_at_an_edge =
            |run: &&Vec<usize>| run[0] < MOST_PARTS || run[machines - 1] + 1 == count;
        for times in runs.iter().filter(is_at_an_edge) {
            let apart = runs.iter().filter(|run| !run.iter().any(|index| times.contains(index)));
            let results = apart.filter(|run| is_schedule(&values(times), &values(run)));
            let found = Vec::from_iter(results.flatten().copied());
            if !found.is_empty() {
                return found;
            }
        }
    }
    Vec::new()
}

/// The ways to take `length` of `count` columns, side by side or in turn with others.
fn evenly_spaced(length: usize, count: usize) -> Vec<Vec<usize>> {
    let run = |first, step| Vec::from_iter((first..count).step_by(step).take(length));
    let runs = (1..=MOST_PARTS).flat_map(|step| (0..count).map(move |first| run(first, step)));
    runs.filter(|run| length > 1 && run.len() == length).collect()
}

/// Drops the rows in which the jobs come again, with their starts or ends.
pub fn remove_rows(table: &mut SheetTable) -> Result<()> {
    let (rows, machines) = (table.rows(), table.having(Role::Time));
    let values = |rows: &[usize]| {
        let of_machine = |column: &&SheetColumn| sizes(column, rows, table.sheet.mark());
        machines.iter().take(WIDEST).map(of_machine).collect::<Option<Vec<_>>>()
    };
    let names = table.having(Role::Job).pop();
    let mut is_result = vec![false; rows];
    for jobs in (2..=MOST_PARTS).filter(|parts| rows % parts == 0).map(|parts| rows / parts) {
        let sample = Vec::from_iter(0..jobs.min(SAMPLE));
        let Some(times) = values(&sample) else { continue };
        for part in (jobs..rows).step_by(jobs).map(|first| first..first + jobs) {
            // Results often come in the order of the schedule.
            let namesake = |&job: &usize| {
                let cells = &names?.cells;
                part.clone().find(|&row| cells[row].text == cells[job].text)
            };
            let by_name: Option<Vec<usize>> = sample.iter().map(namesake).collect();
            let own = by_name.unwrap_or_else(|| part.clone().take(SAMPLE).collect());
            if values(&own).is_some_and(|moments| is_schedule(&times, &moments)) {
                is_result[part].fill(true);
            }
        }
    }
    let what = "says when a job's operations start or end, and is ignored";
    drop_rows(table, &is_result, what)
}

/// The size of each of `rows` of a column, if all are figures or stand for a skipped machine.
fn sizes(column: &SheetColumn, rows: &[usize], mark: DecimalMark) -> Option<Vec<f64>> {
    let size = |text| if is_blank(text) { Some(0.0) } else { estimate(text, mark) };
    rows.iter().map(|&row| size(column.cells[row].text)).collect()
}

/// Whether `moments` are the starts or the ends of operations that take `times`, both by machine.
fn is_schedule(times: &[impl AsRef<[f64]>], moments: &[impl AsRef<[f64]>]) -> bool {
    let (machines, jobs) = (times.len(), times.first().map_or(0, |it| it.as_ref().len()));
    let fits = |are_ends: bool| {
        runs_promptly(machines, jobs, |machine, job| {
            let (time, moment) = (times[machine].as_ref()[job], moments[machine].as_ref()[job]);
            let start = if are_ends { moment - time } else { moment };
            (time > 0.0).then_some(start..start + time)
        })
    };
    let is_busy = |machine: &[f64]| machine.iter().any(|&time| time > 0.0);
    machines.min(jobs) > 1
        && times.iter().all(|it| is_busy(it.as_ref()))
        && (fits(true) || fits(false))
}

/// Whether the jobs pass the machines one after another, and too many operations start at once
/// for that to be chance. `span` is when a machine works on a job, unless the job skips it.
fn runs_promptly(
    machines: usize,
    jobs: usize,
    span: impl Fn(usize, usize) -> Option<Range<f64>>,
) -> bool {
    let span = &span;
    let route = |job| (0..machines).filter_map(move |machine| span(machine, job));
    // Nearly all tables fail here, before anything is sorted.
    if !(0..jobs).all(|job| route(job).is_sorted_by(|op, next| op.end < next.start + INSTANT)) {
        return false;
    }
    let first_start = |job| route(job).next().map_or(0.0, |op| op.start);
    let mut order = Vec::from_iter(0..jobs);
    sort_indices_by(&mut order, &|job, other| first_start(job).total_cmp(&first_start(other)));
    let (mut free, mut prompt, mut operations) = (vec![0.0; machines], 0, 0);
    for job in order {
        let mut ready = 0.0_f64;
        for (machine, free) in free.iter_mut().enumerate() {
            let Some(Range { start, end }) = span(machine, job) else { continue };
            let delay = start - ready.max(*free);
            if delay < -INSTANT {
                return false;
            }
            (ready, *free) = (end, end);
            prompt += usize::from(delay < INSTANT);
            operations += 1;
        }
    }
    prompt >= FEWEST_PROMPT && ONE_PROMPT_IN * prompt > operations
}
