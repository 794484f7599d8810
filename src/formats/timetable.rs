use super::{
    Shop,
    sheet::is_formula,
    write::{guarded, sheet},
};
use crate::model::{Result, Schedule};

/// The schedule of `sequence` as CSV: a row per operation with its start, completion and departure.
pub fn timetable(shop: &Shop, sequence: &[usize]) -> Result<String> {
    let schedule = Schedule::new(shop.instance(), sequence)?;
    let captions = ["position", "job", "machine", "start", "completion", "departure"]
        .map(str::to_owned)
        .to_vec();
    let rows = schedule.operations().enumerate().map(|(index, operation)| {
        let position = index / shop.instance().machines() + 1;
        let names = [shop.job_name(operation.job), shop.machine_name(operation.machine)]
            .map(|name| guarded(name, is_formula));
        let times = [operation.start, operation.completion, operation.departure]
            .map(|time| shop.format(time));
        [position.to_string()].into_iter().chain(names).chain(times).collect()
    });
    sheet(b',', [captions].into_iter().chain(rows))
}
