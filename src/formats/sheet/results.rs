//! A schedule's starts or ends beside or under the times that they come from, whatever their captions.

use super::table::{SheetColumn, SheetTable};
use super::totals::drop_rows;
use crate::formats::{Role, cells::estimate, grid::SAMPLE};
use crate::model::Result;

/// Fewer operations could make a schedule by chance.
const FEWEST_OPERATIONS: usize = 8;
/// In a schedule, at least one operation in this many starts just as another makes way for it.
const ONE_PROMPT_IN: usize = 3;
/// The times, the starts and the ends.
const MOST_PARTS: usize = 3;
/// At most this many columns are looked at, since they are tried in many combinations.
const WIDEST: usize = 64;
/// Moments that are this close differ only by rounding.
const INSTANT: f64 = 1e-6;

/// Which of `columns` hold starts or ends for others. They may follow the times or alternate with them.
pub fn among_columns(columns: &[&[f64]]) -> Vec<usize> {
    let count = columns.len();
    if count > WIDEST {
        return Vec::new();
    }
    let values = |run: &[usize]| Vec::from_iter(run.iter().map(|&index| columns[index]));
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
        let of_machine = |column: &&SheetColumn| {
            rows.iter().map(|&row| estimate(column.cells[row].text, table.sheet.mark())).collect()
        };
        machines.iter().take(WIDEST).map(of_machine).collect::<Option<Vec<Vec<f64>>>>()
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

/// Whether `moments` are the starts or the ends of operations that take `times`, both by machine.
fn is_schedule(times: &[impl AsRef<[f64]>], moments: &[impl AsRef<[f64]>]) -> bool {
    let (machines, jobs) = (times.len(), times.first().map_or(0, |it| it.as_ref().len()));
    let time = |machine: usize, job: usize| times[machine].as_ref()[job];
    let moment = |machine: usize, job: usize| moments[machine].as_ref()[job];
    let is_busy = |machine: usize| (0..jobs).any(|job| time(machine, job) > 0.0);
    let as_starts =
        |machine, job| [moment(machine, job), moment(machine, job) + time(machine, job)];
    let as_ends = |machine, job| [moment(machine, job) - time(machine, job), moment(machine, job)];
    machines.min(jobs) > 1
        && machines * jobs >= FEWEST_OPERATIONS
        && (0..machines).all(is_busy)
        && (runs_promptly(machines, jobs, as_starts) || runs_promptly(machines, jobs, as_ends))
}

/// Whether no job and no machine has two operations at once, and too many start with no delay for
/// that to be chance. `span` gives the start and the end on a machine for a job.
fn runs_promptly(machines: usize, jobs: usize, span: impl Fn(usize, usize) -> [f64; 2]) -> bool {
    let ready =
        |machine: usize, job| machine.checked_sub(1).map_or(0.0, |before| span(before, job)[1]);
    let follows_route = |job| (0..machines).all(|it| span(it, job)[0] > ready(it, job) - INSTANT);
    if !(0..jobs).all(follows_route) {
        return false;
    }
    let mut prompt = 0;
    for machine in 0..machines {
        let mut order = Vec::from_iter(0..jobs);
        order.retain(|&job| span(machine, job)[0] < span(machine, job)[1]);
        order.sort_by(|&first, &second| {
            span(machine, first)[0].total_cmp(&span(machine, second)[0])
        });
        let mut free = 0.0;
        for job in order {
            let [start, end] = span(machine, job);
            if start < free - INSTANT {
                return false;
            }
            prompt += usize::from(start < ready(machine, job).max(free) + INSTANT);
            free = end;
        }
    }
    ONE_PROMPT_IN * prompt > machines * jobs
}
