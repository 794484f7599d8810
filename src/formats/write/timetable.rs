//! Timetables as CSV.

use flowblock_readers::guard::{csv, guard};

use crate::formats::Shop;
use crate::model::{Buffer, Instance, Operation, Result, Schedule};

/// Whether a job can wait between `machine` and the next.
pub fn has_buffer(instance: &Instance, machine: usize) -> bool {
    machine + 1 < instance.machines()
        && instance.buffers().after(machine).is_some_and(|buffer| buffer != Buffer::Places(0))
}

/// A caption, and the time under it for an operation, given the job's next if there is one.
type TimeColumn = (&'static str, fn(&Operation, Option<&Operation>) -> i64);

fn time_columns(instance: &Instance) -> Vec<TimeColumn> {
    let mut columns: Vec<TimeColumn> = vec![
        ("start", |stay, _| stay.start),
        ("completion", |stay, _| stay.completion),
        ("departure", |stay, _| stay.departure),
    ];
    if instance.setup_table().is_some() {
        columns.push(("setup_start", |stay, _| stay.setup_start));
        columns.push(("setup", |stay, _| stay.setup));
    }
    if (0..instance.machines()).any(|machine| has_buffer(instance, machine)) {
        columns.push(("buffer_wait", |stay, next| next.map_or(0, |it| it.start - stay.departure)));
    }
    columns
}

/// The schedule of `sequence` as CSV: a row per operation with its start, completion and departure.
/// A line with setups adds `setup_start` and `setup`, and one with buffers `buffer_wait`.
///
/// # Errors
/// If `sequence` repeats a job or has one that is not in the instance.
pub fn timetable(shop: &Shop, sequence: &[usize]) -> Result<String> {
    let instance = shop.instance();
    let (schedule, columns) = (Schedule::new(instance, sequence)?, time_columns(instance));
    let captions = ["position", "job", "machine"].into_iter().chain(columns.iter().map(|it| it.0));
    let following = schedule.operations().skip(1).map(Some).chain([None]);
    let rows = schedule.operations().zip(following).enumerate().map(|(index, (stay, next))| {
        let position = index / instance.machines() + 1;
        let names =
            [shop.job_name(stay.job), shop.machine_name(stay.machine)].map(|name| guard(&name));
        let next = next.filter(|next| next.job == stay.job);
        let times = columns.iter().map(|(_, time)| shop.format(time(&stay, next.as_ref())));
        [position.to_string()].into_iter().chain(names).chain(times).collect()
    });
    Ok(csv(",", [captions.map(str::to_owned).collect()].into_iter().chain(rows)))
}
