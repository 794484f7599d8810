//! How much a file may hold. `docs/formats.md` states each limit.

use super::{fault, fault_at};
use crate::model::{Error, Result, setups::MAX_SETUPS, setups::squares_fit};

pub const MAX_JOBS: usize = 1_000_000;
pub const MAX_MACHINES: usize = 10_000;
pub const MAX_TIMES: usize = 20_000_000;
/// A sheet holds names, dates and notes beside its times.
pub const MAX_CELLS: usize = 2 * MAX_TIMES;
/// A job may take several rows, one for each operation.
pub const MAX_ROWS: usize = 5 * MAX_JOBS;
/// The jobs of a sheet, down or across, with their captions and totals.
pub const MAX_SIDE: usize = MAX_JOBS + 1000;
/// The times and the setups, and a few lists by job.
pub const MAX_JSON_VALUES: usize = MAX_TIMES + MAX_SETUPS + 6 * MAX_JOBS;
/// The most that a compressed file may unpack to.
pub const MAX_BYTES: usize = 1 << 29;
const MAX_LINE_BYTES: usize = 1 << 25;

/// Refuses what the readers would: more than a million jobs, ten thousand machines, twenty million
/// times or twenty million setups. Each machine's table of setups has `setup_rows` rows, 0 if none.
pub fn check_size(jobs: usize, machines: usize, setup_rows: usize) -> Result<()> {
    if jobs == 0 || machines == 0 {
        return Err(fault(Error::EmptyInstance.to_string()));
    }
    if jobs > MAX_JOBS || machines > MAX_MACHINES || jobs.saturating_mul(machines) > MAX_TIMES {
        return Err(fault(format!(
            "{jobs} jobs on {machines} machines is past the limit of {MAX_JOBS} jobs, {MAX_MACHINES} machines and {MAX_TIMES} times"
        )));
    }
    check_setups(machines, setup_rows)
}

pub fn check_setups(machines: usize, rows: usize) -> Result<()> {
    let tables = format!("{machines} tables of {rows} by {rows} setups");
    let reason = format!("{tables} are past the limit of {MAX_SETUPS} setups");
    if squares_fit(machines, rows) { Ok(()) } else { Err(fault(reason)) }
}

/// Measures a text before any of it is taken apart.
pub fn check_lines(content: &str) -> Result<()> {
    let lines = content.lines().zip(1..).filter(|(text, _)| !text.is_empty());
    for (index, (text, line)) in lines.enumerate() {
        check(line, index + 1, MAX_ROWS, "rows")?;
        check(line, text.len(), MAX_LINE_BYTES, "bytes in a line")?;
    }
    Ok(())
}

pub fn check(line: usize, count: usize, limit: usize, what: &str) -> Result<()> {
    let reason = || format!("the file is past the limit of {limit} {what}");
    if count <= limit { Ok(()) } else { Err(fault_at(line, 1, reason())) }
}

pub fn check_unpacked(bytes: u64) -> Result<()> {
    let reason = format!("unpacked, it is past the limit of {} MiB", MAX_BYTES >> 20);
    if bytes <= MAX_BYTES as u64 { Ok(()) } else { Err(fault(reason)) }
}
