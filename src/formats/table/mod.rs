//! Spreadsheets saved as text: one row per job, with or without captions, names and due dates.

mod captions;
mod rows;

use std::collections::HashMap;

pub use captions::needs_guard;
use captions::{Role, is_total, role_by_caption};
use rows::{Row, SAMPLE, rows, separator};

use super::{
    DecimalMark, ReadOptions, SQUARE_WARNING, Shop, check_size, fault,
    numbers::{Numbers, is_number},
    quote,
};
use crate::model::Result;

/// Splits the rows into the captions, if any, and the jobs. Titles above them are dropped.
fn split(mut rows: Vec<Row>) -> (Option<Row>, Vec<Row>) {
    let mut tally: HashMap<usize, usize> = HashMap::new();
    rows.iter()
        .take(SAMPLE)
        .filter(|row| row.has_numbers())
        .for_each(|row| *tally.entry(row.cells().count()).or_default() += 1);
    let width = tally
        .into_iter()
        .max_by_key(|&(width, count)| (count, width))
        .map_or(0, |(width, _)| width);
    let is_captions = |row: &Row| {
        let first = row.cells().next().unwrap_or("");
        let numbers_machines = |skipped: usize| {
            let numbers = row.cells().skip(skipped).filter(|cell| is_number(cell));
            numbers.zip(1..).all(|(cell, number)| cell.parse() == Ok(number))
        };
        let is_wide = row.cells().count() >= width.saturating_sub(1).max(width.min(2));
        is_wide
            && (!row.has_numbers()
                || first.eq_ignore_ascii_case("job")
                || (role_by_caption(first) == Some(Role::Name) && numbers_machines(1))
                || (row.cell(0).is_empty()
                    && row.cells().count() + 1 == width
                    && numbers_machines(0)))
    };
    let first_job = rows
        .iter()
        .position(|row| row.has_numbers() && row.cells().count() >= width && !is_captions(row))
        .unwrap_or(rows.len());
    // Of the rows above the first job, the first of the widest holds the captions.
    let captions = (0..first_job)
        .rev()
        .filter(|&index| is_captions(&rows[index]))
        .max_by_key(|&index| rows[index].cells().count());
    let start = captions.map_or(0, |index| index + 1);
    let start = start
        + rows[start..].iter().take_while(|row| captions.is_none() && !row.has_numbers()).count();
    let mut jobs = rows.split_off(start);
    let captions = captions.map(|index| rows.swap_remove(index));
    if let Some(captions) = &captions {
        jobs.retain(|row| !row.cells().eq(captions.cells()));
    }
    (captions, jobs)
}

struct Sheet {
    captions: Option<Row>,
    jobs: Vec<Row>,
    warnings: Vec<String>,
}

impl Sheet {
    fn caption(&self, column: usize) -> &str {
        self.captions.as_ref().map_or("", |row| row.cell(column))
    }

    /// How many columns the table has: those with captions, or else as many as most rows fill.
    fn width(&self) -> usize {
        let mut extents: Vec<usize> = self.jobs.iter().take(SAMPLE).map(Row::extent).collect();
        extents.sort_unstable();
        self.captions.as_ref().map_or(extents[extents.len() / 2], Row::extent)
    }

    fn role(&mut self, column: usize, is_first: bool) -> Role {
        let caption = self.caption(column).to_owned();
        let filled =
            || self.jobs.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty());
        let (count, numbers) = (filled().count(), filled().filter(|cell| is_number(cell)).count());
        let counts_up = |first: usize| {
            count >= 3 && filled().zip(first..).all(|(cell, number)| cell.parse() == Ok(number))
        };
        let rises = count >= 5
            && filled()
                .map(|cell| cell.parse::<u64>().ok())
                .is_sorted_by(|a, b| a.is_some() && a < b);
        let is_prose =
            filled().all(|cell| !cell.starts_with(|symbol: char| symbol.is_ascii_digit()));
        let role = match role_by_caption(&caption) {
            Some(role) => role,
            None if count == 0 && caption.is_empty() => Role::Empty,
            None if is_first
                && (2 * numbers < count || (self.captions.is_some() && caption.is_empty())) =>
            {
                Role::Name
            }
            None if is_first
                && (counts_up(0) || counts_up(1))
                && !caption.contains(|symbol: char| symbol.is_ascii_digit()) =>
            {
                self.warnings.push("the first column counts up, and was read as job numbers; caption it 'job', or 'M1' if it holds times".to_owned());
                Role::Name
            }
            None if is_first
                && rises
                && !caption.contains(|symbol: char| symbol.is_ascii_digit()) =>
            {
                self.warnings.push("the first column rises like job numbers, but was read as times; caption it 'job' if it is not".to_owned());
                Role::Time
            }
            None if count > 1 && numbers == 0 && is_prose && !caption.is_empty() => Role::Ignored,
            None => Role::Time,
        };
        if role == Role::Ignored {
            self.warnings
                .push(format!("the column {} is not modelled, and is ignored", quote(&caption)));
        }
        role
    }
}

pub fn read(content: &str, options: &ReadOptions) -> Result<Shop> {
    let separator = separator(content);
    let mut all: Vec<Row> = Vec::new();
    let mut cells = 0;
    for row in rows(content, separator) {
        cells += row.extent();
        if all.len() > super::MAX_JOBS + SAMPLE || cells > 2 * super::MAX_CELLS {
            return Err(row.place(0).fault(format!(
                "the table is past the limit of {} jobs and {} times",
                super::MAX_JOBS,
                super::MAX_CELLS
            )));
        }
        all.push(row);
    }
    let (captions, jobs) = split(all);
    let mut sheet = Sheet { captions, jobs, warnings: Vec::new() };
    if let Some(row) = sheet.jobs.pop_if(|row| row.cells().next().is_some_and(is_total)) {
        sheet.warnings.push(format!("line {} holds totals, and is ignored", row.line));
    }
    if !sheet.jobs.iter().any(Row::has_numbers) {
        return Err(fault(
            "no rows of times were found; docs/formats.md shows the layouts that can be read",
        ));
    }
    let width = sheet.width();
    // A column of names, one of due dates and a few others may come on top of the machines.
    check_size(sheet.jobs.len(), width.saturating_sub(8).max(1)).map_err(fault)?;
    let mut roles: Vec<Role> = Vec::new();
    let mut is_first = true;
    for column in 0..width {
        roles.push(sheet.role(column, is_first));
        is_first &= roles[column] == Role::Empty;
    }
    let columns_of =
        |role: Role| -> Vec<usize> { (0..width).filter(|&column| roles[column] == role).collect() };
    let (times, due, names) =
        (columns_of(Role::Time), columns_of(Role::Due), columns_of(Role::Name));
    if let (Some(&second), Some(captions)) = (due.get(1), &sheet.captions) {
        return Err(captions.place(second).fault("this is a second column of due dates"));
    }
    if times.is_empty() {
        return Err(fault("no column of times was found"));
    }
    check_size(sheet.jobs.len(), times.len()).map_err(fault)?;

    let figures =
        sheet.jobs.iter().flat_map(|row| times.iter().chain(&due).map(|&column| row.cell(column)));
    let customary = if separator == b';' { DecimalMark::Comma } else { DecimalMark::Point };
    let mut numbers =
        Numbers::new(options.decimal.or_else(|| DecimalMark::shown_by(figures)), customary);
    for row in &sheet.jobs {
        if row.extent() > width {
            return Err(row.place(width).fault(format!(
                "the row is too long: expected {width} cells, found {}",
                row.extent()
            )));
        }
        for &column in times.iter().chain(&due) {
            if column >= row.record.len() {
                return Err(row.place(column).fault(format!(
                    "the row is too short: expected {width} cells, found {}",
                    row.record.len()
                )));
            }
            let pushed = if roles[column] == Role::Due {
                numbers.push_due_date(row.cell(column))
            } else {
                numbers.push_time(row.cell(column))
            };
            pushed.map_err(|reason| row.place(column).fault(reason))?;
        }
    }
    if sheet.captions.is_none()
        && names.is_empty()
        && options.layout.is_none()
        && times.len() == sheet.jobs.len()
        && times.len() > 1
    {
        sheet.warnings.push(SQUARE_WARNING.to_owned());
    }
    let sizes = [sheet.jobs.len() - 1, width].map(|count| count.to_string());
    if sheet.captions.is_none() && sheet.jobs[0].cells().eq(&sizes) {
        sheet.warnings.push(
            "the first row could be the numbers of jobs and machines, but was read as a job"
                .to_owned(),
        );
    }
    // Of a number and a name, the name says more.
    let name_column =
        names.iter().find(|&&column| !is_number(sheet.jobs[0].cell(column))).or(names.first());
    let job_names =
        name_column.map(|&column| sheet.jobs.iter().map(|row| row.name(column)).collect());
    let machine_names =
        sheet.captions.as_ref().map(|row| times.iter().map(|&column| row.name(column)).collect());
    let mut shop =
        Shop::build(numbers, sheet.jobs.len(), false)?.named(job_names, machine_names)?;
    shop.warnings = sheet.warnings;
    Ok(shop)
}
