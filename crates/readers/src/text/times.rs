//! The rows of times in each shape, and the doubts about which way round they are.

use super::shape::{JOB_ROWS, MACHINE_ROWS, Shape};
use super::sizes::{Form, Sizes};
use super::{extras, line::TextLine, outline::Outline};
use crate::wording::job_shop;
use crate::{
    Draft, Flag, Layout, Message, Result, ambiguous, cells::Notation, fault, square_warning,
};

/// Fewer jobs than machines is rare, but an example with fewer than this of both is not doubted.
const FEWEST_SWAPPED: usize = 4;

pub struct Times<'a> {
    sizes: Sizes<'a>,
    notation: Notation,
    pub draft: Draft,
    /// The file's number, from 0, of each machine in the order of the line.
    pub route: Vec<usize>,
}

impl<'a> Times<'a> {
    pub fn read(outline: &Outline<'a>, notation: Notation) -> Result<Self> {
        let (sizes, rows) = (outline.sizes, &outline.times[..]);
        if !outline.shape.starts(sizes, rows) && sizes.form != Form::Unstated {
            refuse_wrapped(sizes, 0, rows)?;
        }
        let draft = Draft { rows: sizes.jobs, ..Draft::default() };
        let mut times = Self { sizes, notation, draft, route: (0..sizes.machines).collect() };
        match outline.shape {
            Shape::Records => times.records(rows),
            Shape::DueDatesFirst => times.due_dates_first(rows),
            Shape::Pairs => times.pairs(rows),
            Shape::Matrix { by_machine, is_numbered } => {
                times.matrix(rows, by_machine, is_numbered)
            }
        }?;
        Ok(times)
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

    fn records(&mut self, rows: &[TextLine]) -> Result<()> {
        rows[1..].chunks(3).try_for_each(|record| {
            self.push_due_dates(record[1])?;
            self.push_times(record[2], 0, 1)
        })
    }

    fn due_dates_first(&mut self, rows: &[TextLine]) -> Result<()> {
        let (jobs, shape) = (self.sizes.jobs, "a row of due dates and one per job");
        self.sizes.check_rows(rows, jobs + 1, shape, |_| Ok(()))?;
        rows[0].check_width(jobs, "due dates")?;
        self.push_due_dates(rows[0])?;
        self.matrix(&rows[1..], false, false)
    }

    fn matrix(&mut self, rows: &[TextLine], by_machine: bool, is_numbered: bool) -> Result<()> {
        let (sizes, skipped) = (self.sizes, usize::from(is_numbered));
        let (count, width, shape) = match by_machine {
            true => (sizes.machines, sizes.jobs, "one row per machine"),
            false => (sizes.jobs, sizes.machines, "one row per job"),
        };
        (self.draft.rows, self.draft.by_machine) = (count, by_machine);
        sizes.check_rows(rows, count, shape, |&row| {
            row.check_width(skipped + width, "times")?;
            self.push_times(row, skipped, 1)
        })
    }

    fn pairs(&mut self, rows: &[TextLine]) -> Result<()> {
        let (sizes, mut route, mut job) = (self.sizes, Vec::new(), 0);
        sizes.check_rows(rows, sizes.jobs, "one row of pairs per job", |&row| {
            job += 1;
            row.check_width(2 * sizes.machines, "numbers, in pairs of machine and time")?;
            for (step, machine) in row.cells().step_by(2).enumerate() {
                let number = row.whole(machine, "a machine number")?;
                if job == 1 {
                    route.push(number);
                } else if number != route[step] {
                    return Err(row.fault(machine, job_shop(job, 1)));
                }
            }
            self.push_times(row, 1, 2)?;
            match job > 1 || row.has_route() {
                true => Ok(()),
                false => Err(row.blame("each machine must come once, numbered from 0 or from 1")),
            }
        })?;
        let first = route.iter().copied().min().unwrap_or(0);
        self.route = route.iter().map(|number| number - first).collect();
        Ok(())
    }
}

/// Refuses the right number of times in lines of the wrong length. `beside` of them are on the
/// line of the sizes.
pub fn refuse_wrapped(sizes: Sizes, beside: usize, rows: &[TextLine]) -> Result<()> {
    let Sizes { jobs, machines, line, .. } = sizes;
    let count = beside + rows.iter().map(|row| row.width).sum::<usize>();
    let is_wrapped = [jobs * machines, 2 * jobs * machines].contains(&count)
        && rows.iter().all(|&row| row.is_numeric && !sizes.suit(row))
        && rows.len() != jobs
        && line.rows_alike <= 1;
    match is_wrapped {
        true => Err(line.blame(format!(
            "the {count} numbers after these sizes would do for {jobs} jobs on {machines} machines, but each job or each machine needs a line of its own"
        ))),
        false => Ok(()),
    }
}

/// Settles which way round a detected shape is, and gives the doubt that remains.
pub fn orient(outline: &mut Outline) -> Result<Option<Message>> {
    let (sizes @ Sizes { jobs, machines, line, .. }, rows) = (outline.sizes, &outline.times);
    let is_plain =
        [JOB_ROWS, MACHINE_ROWS].contains(&outline.shape) && outline.shape.starts(sizes, rows);
    let has_taillard_fields =
        sizes.beside.is_numeric && sizes.beside.width == extras::TAILLARD_FIELDS;
    let has_taillard_caption = sizes.form != Form::Words
        && outline.extras.iter().any(|line| line.begins("processing times"));
    if is_plain && sizes.is_square() && (has_taillard_fields || has_taillard_caption) {
        outline.shape = MACHINE_ROWS;
        let doubt = Message::from("the matrix is square, and was read as one row per machine")
            .proposing("if its rows are jobs, use", [Flag::Layout(Layout::JobRows)]);
        return Ok((!has_taillard_fields).then_some(doubt));
    }
    if is_plain
        && line.width == 2
        && line.text.trim().contains('\t')
        && rows.iter().all(|row| row.width == 2)
    {
        let flags = [Layout::JobRows, Layout::MachineRows, Layout::Tsv].map(Flag::Layout);
        let message = Message::from("the first line could be the sizes or a job's times");
        return Err(fault(message.proposing("say which with", flags)));
    }
    let may_be_swapped =
        machines >= FEWEST_SWAPPED.max(jobs) && sizes.swapped().is_some() && !has_taillard_fields;
    Ok(Some(match outline.shape {
        JOB_ROWS if is_plain && sizes.is_square() && sizes.form != Form::Stacked => {
            return Err(ambiguous("a square matrix"));
        }
        Shape::Matrix { .. } if sizes.is_square() => square_warning(),
        Shape::Matrix { by_machine, .. } if may_be_swapped => {
            let other = if by_machine { Layout::JobRows } else { Layout::MachineRows };
            Message::from(format!("the sizes were read as {jobs} jobs on {machines} machines"))
                .proposing("if the machines come first, use", [Flag::Layout(other)])
        }
        MACHINE_ROWS if jobs == 2 * machines && rows.iter().all(|row| row.has_route()) => {
            Message::from("the rows were read as machines, but look like pairs that are cut short")
                .proposing("say which with", [Layout::MachineRows, Layout::Pairs].map(Flag::Layout))
        }
        Shape::DueDatesFirst if is_hybrid(sizes, rows) => {
            let other_meaning = "if it gives the machines per stage, the file is for parallel machines, which are not modelled";
            Message::from(format!("line {} was read as due dates", rows[0].number))
                .advising(other_meaning)
                .proposing("", [Flag::Layout(Layout::Naderi).followed_by(" confirms it")])
        }
        _ => return Ok(None),
    }))
}

fn is_hybrid(sizes: Sizes, rows: &[TextLine]) -> bool {
    sizes.is_square() && rows.first().is_some_and(|&row| extras::counts_machines(row))
}
