//! What may follow the times: a `Reldue` section, and setups with or without their `SSD` caption.

use super::line::{Sizes, TextLine, has_shape};
use crate::formats::{cells::Notation, draft::Draft, limits::check_setups};
use crate::model::{Error, Result};

pub struct Sections<'a, 'b> {
    pub times: &'b [TextLine<'a>],
    pub reldue: Option<&'b [TextLine<'a>]>,
    setups: Option<&'b [TextLine<'a>]>,
}

impl<'a, 'b> Sections<'a, 'b> {
    pub fn split(Sizes { jobs, machines, .. }: Sizes, lines: &'b [TextLine<'a>]) -> Self {
        let is_reldue: fn(&TextLine) -> bool = |line| line.begins("reldue");
        let is_setups: fn(&TextLine) -> bool = |line| {
            let start = line.first().get(..5).unwrap_or_default();
            line.begins("ssd") || start.eq_ignore_ascii_case("setup")
        };
        let is_caption =
            |line: &TextLine| is_reldue(line) || is_setups(line) || line.begins("lbcmax");
        let up_to_caption =
            |lines: &'b [TextLine<'a>]| lines.split(is_caption).next().unwrap_or_default();
        let [reldue, setups] = [is_reldue, is_setups]
            .map(|opens| Some(up_to_caption(&lines[lines.iter().position(opens)? + 1..])));
        let times = up_to_caption(lines);
        let mut sections = Self { times, reldue, setups };
        let (head, tail) = times.split_at(times.len().saturating_sub(jobs * machines));
        if sections.setups.is_none()
            && jobs > 1
            && [jobs, jobs + 1, machines].contains(&head.len())
            && has_shape(tail, jobs * machines, jobs)
        {
            (sections.times, sections.setups) = (head, Some(tail));
        }
        sections
    }

    /// Reads the rows `release due -1 weight`, where -1 also stands for no release date or weight.
    /// Gives the fault of weights that cannot be used.
    pub fn read_reldue(
        &self,
        draft: &mut Draft,
        sizes: Sizes,
        notation: Notation,
    ) -> Result<Option<Error>> {
        let Some(rows) = self.reldue else { return Ok(None) };
        sizes.check_rows(rows, sizes.jobs, "one row per job under Reldue")?;
        let mut weights = Vec::new();
        draft.due_dates.clear();
        for &row in rows {
            row.check_width(4, "numbers: release date, due date, -1 and weight")?;
            let numbers = row.parsed(|cell| notation.number(cell, "date or weight"))?;
            draft.release_dates.push(if numbers[0].is_negative() { 0.into() } else { numbers[0] });
            draft.due_dates.push(Some(numbers[1]));
            let weight = row.cells().nth(3).filter(|_| numbers[3].to_f64() != -1.0).unwrap_or("1");
            weights.push(notation.weight(weight).map_err(|reason| row.fault(weight, reason)));
        }
        Ok(weights.into_iter().collect::<Result<_>>().map(|all| draft.weights = all).err())
    }

    /// Reads a matrix for each machine. `route` gives the file's number, from 0, of each in turn.
    pub fn read_setups(
        &self,
        draft: &mut Draft,
        sizes: Sizes,
        route: &[usize],
        notation: Notation,
    ) -> Result<()> {
        let (Some(mut lines), Sizes { jobs, machines, .. }) = (self.setups, sizes) else {
            return Ok(());
        };
        check_setups(machines, jobs)?;
        let (mut tables, mut first_number) = (Vec::new(), None);
        for machine in 0..machines {
            if let [caption, rest @ ..] = lines
                && !caption.is_numeric()
                && caption.width() <= 2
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
                let last = self.setups.and_then(<[TextLine]>::last).unwrap_or(&sizes.line);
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
