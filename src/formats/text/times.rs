//! The rows under the sizes, in each layout.

use super::detect::{detect, has_route};
use super::line::{Sizes, TextLine, has_shape};
use super::{sections::Sections, surplus};
use crate::formats::{Layout, SQUARE_WARNING, Shop, cells::Notation, draft::Draft, fault};
use crate::{formats::message::job_shop, model::Result};

/// Fewer jobs than machines is rare, but an example with fewer than this of both is not doubted.
const FEWEST_SWAPPED: usize = 4;

struct Body<'a> {
    sizes: Sizes<'a>,
    notation: Notation,
    draft: Draft,
    /// The file's number, from 0, of each machine in the order of the line.
    route: Vec<usize>,
    warnings: Vec<String>,
}

/// The shop in `lines`.
pub fn read(
    mut sizes: Sizes,
    lines: &[TextLine],
    layout: Option<Layout>,
    notation: Notation,
) -> Result<Shop> {
    // Some files give the machines first, which a forced layout shows.
    let is_swapped = match layout {
        Some(Layout::MachineRows) => has_shape(lines, sizes.jobs, sizes.machines),
        Some(Layout::JobRows) => has_shape(lines, sizes.machines, sizes.jobs),
        _ => false,
    };
    if is_swapped && !sizes.line.text.contains(char::is_alphabetic) {
        sizes = Sizes::new(sizes.machines, sizes.jobs, sizes.line)?;
    }
    let sections = Sections::split(sizes, lines);
    let draft = Draft { rows: sizes.jobs, ..Draft::default() };
    let mut body =
        Body { sizes, notation, draft, route: (0..sizes.machines).collect(), warnings: Vec::new() };
    match layout {
        Some(Layout::Reldue) if sections.reldue.is_none() => {
            return Err(fault("the file has no Reldue section"));
        }
        Some(layout) => body.read_as(layout, sections.times)?,
        None if sections.reldue.is_some() => body.read_as(Layout::Pairs, sections.times)?,
        None => body.read_detected(sections.times)?,
    }
    let Body { mut draft, route, warnings, .. } = body;
    let weight_fault = sections.read_reldue(&mut draft, sizes, notation)?;
    sections.read_setups(&mut draft, sizes, &route, notation)?;
    let names = route.iter().map(|number| format!("M{}", number + 1)).collect();
    Ok(draft.build()?.named(None, Some(names))?.warned(warnings).lacking(None, weight_fault))
}

impl Body<'_> {
    fn read_detected(&mut self, rows: &[TextLine]) -> Result<()> {
        let (sizes, Sizes { jobs, machines, .. }) = (self.sizes, self.sizes);
        if surplus::has_records(sizes, rows) {
            return rows[1..].chunks(3).try_for_each(|record| {
                self.push_due_dates(record[1])?;
                self.push_times(record[2], 0, 1)
            });
        }
        if surplus::repeats_machines(sizes, rows) {
            self.warnings.push(format!(
                "line {} repeats the number of machines, and is ignored; if it counts factories, the file is for another problem",
                rows[0].number
            ));
            return self.matrix(&rows[1..], false);
        }
        let is_square = jobs == machines && jobs > 1;
        let is_numbered = surplus::is_numbered(rows, jobs, machines);
        if is_numbered || surplus::is_numbered(rows, machines, jobs) {
            self.warnings.extend(is_square.then(|| SQUARE_WARNING.to_owned()));
            return self.matrix(rows, !is_numbered);
        }
        surplus::refuse_other_problems(sizes, rows)?;
        let layout = detect(sizes, rows)?;
        self.read_as(layout, rows)?;
        let doubt = match layout {
            Layout::JobRows if is_square => SQUARE_WARNING.to_owned(),
            Layout::JobRows if machines >= FEWEST_SWAPPED.max(jobs) && sizes.line.is_numeric() && !sizes.are_stacked() => format!(
                "the sizes were read as {jobs} jobs on {machines} machines; if the machines come first, use --layout machine-rows"
            ),
            Layout::MachineRows if jobs == 2 * machines && rows.iter().all(has_route) => {
                "the rows were read as machines, but look like pairs that are cut short; say which with --layout machine-rows or --layout pairs".to_owned()
            }
            Layout::Naderi if is_square && surplus::counts_machines(rows[0]) => format!(
                "line {} was read as due dates; if it gives the machines per stage, the file is for parallel machines, which are not modelled; --layout naderi confirms it",
                rows[0].number
            ),
            _ => return Ok(()),
        };
        self.warnings.push(doubt);
        Ok(())
    }

    fn read_as(&mut self, layout: Layout, rows: &[TextLine]) -> Result<()> {
        match layout {
            Layout::Pairs | Layout::Reldue | Layout::Orlib => self.pairs(rows),
            Layout::Naderi => {
                let shape = "a row of due dates and one per job";
                self.sizes.check_rows(rows, self.sizes.jobs + 1, shape)?;
                rows[0].check_width(self.sizes.jobs, "due dates")?;
                self.push_due_dates(rows[0])?;
                self.matrix(&rows[1..], false)
            }
            _ => self.matrix(rows, layout != Layout::JobRows),
        }
    }

    fn push_due_dates(&mut self, row: TextLine) -> Result<()> {
        let dates = row.parsed(|cell| self.notation.number(cell, "due date").map(Some));
        dates.map(|dates| self.draft.due_dates.extend(dates))
    }

    /// Takes every `step`th cell of the row, after those `skipped`.
    fn push_times(&mut self, row: TextLine, skipped: usize, step: usize) -> Result<()> {
        for cell in row.cells().skip(skipped).step_by(step) {
            let time = self.notation.non_negative(cell, "time");
            self.draft.times.push(time.map_err(|reason| row.fault(cell, reason))?);
        }
        Ok(())
    }

    fn matrix(&mut self, rows: &[TextLine], by_machine: bool) -> Result<()> {
        let Sizes { jobs, machines, .. } = self.sizes;
        let (count, width, shape) = match by_machine {
            true => (machines, jobs, "one row per machine"),
            false => (jobs, machines, "one row per job"),
        };
        self.sizes.check_rows(rows, count, shape)?;
        (self.draft.rows, self.draft.by_machine) = (count, by_machine);
        let skipped = usize::from(surplus::is_numbered(rows, count, width));
        for &row in rows {
            row.check_width(skipped + width, "times")?;
            self.push_times(row, skipped, 1)?;
        }
        Ok(())
    }

    fn pairs(&mut self, rows: &[TextLine]) -> Result<()> {
        self.sizes.check_rows(rows, self.sizes.jobs, "one row of pairs per job")?;
        let mut route = Vec::new();
        for (&row, job) in rows.iter().zip(1..) {
            row.check_width(2 * self.sizes.machines, "numbers, in pairs of machine and time")?;
            for (step, machine) in row.cells().step_by(2).enumerate() {
                let number = row.whole(machine, "a machine number")?;
                if job == 1 {
                    route.push(number);
                } else if number != route[step] {
                    return Err(row.fault(machine, job_shop(job, 1)));
                }
            }
            self.push_times(row, 1, 2)?;
            if job == 1 && !has_route(&row) {
                return Err(row.blame("each machine must come once, numbered from 0 or from 1"));
            }
        }
        let first = route.iter().copied().min().unwrap_or(0);
        self.route = route.iter().map(|number| number - first).collect();
        Ok(())
    }
}
