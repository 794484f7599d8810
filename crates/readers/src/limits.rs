//! How much a file may hold. `docs/formats.md` states each limit.

use crate::{Result, fault, fault_at};

pub const MAX_JOBS: usize = 1_000_000;
pub const MAX_MACHINES: usize = 10_000;
pub const MAX_TIMES: usize = 20_000_000;
/// The most setups that a file may spell out.
pub const MAX_SETUPS: usize = 20_000_000;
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

pub const NO_JOB_OR_MACHINE: &str = "an instance needs at least one job and one machine";

/// Checks an instance's size. Each machine's table of setups has `setup_rows` rows, 0 if none.
///
/// # Errors
/// If there is no job or no machine, or too many jobs, machines, times or setups.
pub fn check_size(jobs: usize, machines: usize, setup_rows: usize) -> Result<()> {
    if jobs == 0 || machines == 0 {
        return Err(fault(NO_JOB_OR_MACHINE));
    }
    if jobs > MAX_JOBS || machines > MAX_MACHINES || jobs.saturating_mul(machines) > MAX_TIMES {
        return Err(fault(format!(
            "{jobs} jobs on {machines} machines is past the limit of {MAX_JOBS} jobs, {MAX_MACHINES} machines and {MAX_TIMES} times"
        )));
    }
    check_setups(machines, setup_rows)
}

/// Checks the size of a square table of setups for each machine.
///
/// # Errors
/// If they hold more than [`MAX_SETUPS`] together.
pub fn check_setups(machines: usize, rows: usize) -> Result<()> {
    if rows.saturating_mul(rows).saturating_mul(machines) <= MAX_SETUPS {
        return Ok(());
    }
    let tables = format!("{machines} tables of {rows} by {rows} setups");
    Err(fault(format!("{tables} are past the limit of {MAX_SETUPS} setups")))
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
