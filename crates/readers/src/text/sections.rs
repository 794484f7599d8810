//! What may follow the times: a `Reldue` section, and setups with or without their `SSD` caption.

use super::{line::TextLine, sizes::Sizes};
use crate::cells::{Notation, is_number};
use crate::{Draft, Fault, Result, check_setups};

#[derive(Default)]
pub struct Sections<'a> {
    pub reldue: Option<Vec<TextLine<'a>>>,
    setups: Option<Vec<TextLine<'a>>>,
}

fn is_setups_caption(line: TextLine) -> bool {
    line.begins("ssd") || line.first().get(..5).is_some_and(|it| it.eq_ignore_ascii_case("setup"))
}

pub fn is_caption(line: TextLine) -> bool {
    line.begins("reldue") || is_setups_caption(line)
}

/// Whether `lines` start with just as many rows as the setups have, and no caption.
pub fn starts_with_setups(Sizes { jobs, machines, .. }: Sizes, lines: &[TextLine]) -> bool {
    lines
        .first()
        .is_some_and(|row| jobs > 1 && row.width == jobs && row.rows_alike == jobs * machines)
}

/// How many of `lines` hold `count` rows, with their captions. One row too many is taken too, so
/// that it is refused.
fn length_of(lines: &[TextLine], count: usize) -> usize {
    let mut rows = 0;
    let is_within = |line: &&TextLine| {
        let is_within = rows < count && !is_caption(**line);
        rows += usize::from(is_number(line.first()));
        is_within
    };
    let length = lines.iter().take_while(is_within).count();
    let goes_on = length > 0 && lines[length - 1].rows_alike > 1 && !lines[length].starts_block;
    length + usize::from(goes_on)
}

impl<'a> Sections<'a> {
    /// Takes the section that `lines` start with, if they do, and says how many lines it has.
    pub fn take(&mut self, sizes: Sizes, lines: &[TextLine<'a>]) -> Option<usize> {
        let (first, setup_rows) = (lines[0], sizes.jobs * sizes.machines);
        let (section, captions, count) = if first.begins("reldue") {
            (&mut self.reldue, 1, sizes.jobs)
        } else if is_setups_caption(first) && !first.is_value() {
            (&mut self.setups, 1, setup_rows)
        } else if starts_with_setups(sizes, lines) {
            (&mut self.setups, 0, setup_rows)
        } else {
            return None;
        };
        if section.is_some() {
            return None;
        }
        let end = captions + length_of(&lines[captions..], count);
        *section = Some(lines[captions..end].to_vec());
        Some(end)
    }

    /// Reads the rows `release due -1 weight`, where -1 also stands for no release date or weight.
    /// Gives the fault of weights that cannot be used.
    pub fn read_reldue(
        &self,
        draft: &mut Draft,
        sizes: Sizes,
        notation: Notation,
    ) -> Result<Option<Fault>> {
        let Some(rows) = &self.reldue else { return Ok(None) };
        let mut weights = Vec::new();
        draft.due_dates.clear();
        sizes.check_rows(rows, sizes.jobs, "one row per job under Reldue", |&row| {
            row.check_width(4, "numbers: release date, due date, -1 and weight")?;
            let numbers = row.parsed(|cell| notation.number(cell, "date or weight"))?;
            draft.release_dates.push(if numbers[0].is_negative() { 0.into() } else { numbers[0] });
            draft.due_dates.push(Some(numbers[1]));
            let weight = row.cells().nth(3).filter(|_| numbers[3].to_f64() != -1.0).unwrap_or("1");
            weights.push(notation.weight(weight).map_err(|reason| row.fault(weight, reason)));
            Ok(())
        })?;
        Ok(weights.into_iter().collect::<Result<_>>().map(|all| draft.weights = all).err())
    }

    /// A warning for each kind of number in the sections that counts for nothing.
    pub fn unused(&self, draft: &Draft) -> impl Iterator<Item = String> {
        let third = self.reldue.iter().flatten().find(|row| row.cells().nth(2) != Some("-1"));
        let third = third.map(|row| {
            format!(
                "the third number of the rows under Reldue is not used, as in line {}",
                row.number
            )
        });
        let mut diagonal =
            draft.setups.iter().flat_map(|rows| rows.iter().zip(0..).map(|(row, job)| row[job]));
        let diagonal = diagonal.find(|setup| setup.to_f64() != 0.0).map(|setup| format!(
            "the setups' diagonal, with times such as {setup}, is not used, since no job follows itself; some programs keep the first job's setup there, but here the first job has none"
        ));
        third.into_iter().chain(diagonal)
    }

    /// Reads a matrix for each machine. `route` gives the file's number, from 0, of each in turn.
    pub fn read_setups(
        &self,
        draft: &mut Draft,
        sizes: Sizes,
        route: &[usize],
        notation: Notation,
    ) -> Result<()> {
        let (Some(mut lines), Sizes { jobs, machines, .. }) = (self.setups.as_deref(), sizes)
        else {
            return Ok(());
        };
        check_setups(machines, jobs)?;
        let (mut tables, mut first_number) = (Vec::new(), None);
        for machine in 0..machines {
            if let [caption, rest @ ..] = lines
                && !caption.is_numeric
                && caption.width <= 2
            {
                let number =
                    caption.text.trim_matches(|it: char| !it.is_ascii_digit()).parse().ok();
                let expected = *first_number.get_or_insert(number.unwrap_or(0).min(1)) + machine;
                if number != Some(expected) {
                    return Err(
                        caption.blame(format!("expected M{expected} above the next setups"))
                    );
                }
                lines = rest;
            }
            let Some((rows, rest)) = lines.split_at_checked(jobs) else {
                let last =
                    self.setups.as_deref().and_then(<[TextLine]>::last).unwrap_or(&sizes.line);
                return Err(last.blame(format!(
                    "the setups end here, with a whole table for {machine} of the {machines} machines"
                )));
            };
            let row = |row: &TextLine| {
                row.check_width(jobs, "setup times")?;
                row.parsed(|cell| notation.non_negative(cell, "setup time"))
            };
            tables.push(rows.iter().map(row).collect::<Result<Vec<_>>>()?);
            lines = rest;
        }
        if let Some(extra) = lines.first() {
            return Err(
                extra.blame(format!("the setups of all {machines} machines end above this line"))
            );
        }
        draft.setups = route.iter().map(|&machine| std::mem::take(&mut tables[machine])).collect();
        Ok(())
    }
}
