//! What may follow the times: a `Reldue` section, and setups with or without their `SSD` caption.

use super::line::{Line, Sizes, has_shape};
use crate::{
    formats::{cells::Notation, check_setups, draft::Draft},
    model::{Error, Result},
};

pub struct Sections<'a, 'b> {
    pub times: &'b [Line<'a>],
    pub reldue: Option<&'b [Line<'a>]>,
    setups: Option<&'b [Line<'a>]>,
}

impl<'a, 'b> Sections<'a, 'b> {
    pub fn split(Sizes { jobs, machines, .. }: Sizes, lines: &'b [Line<'a>]) -> Self {
        let is_caption =
            |line: &Line| ["reldue", "ssd", "lbcmax"].iter().any(|word| line.begins(word));
        let up_to_caption =
            |lines: &'b [Line<'a>]| lines.split(is_caption).next().unwrap_or_default();
        let section = |word: &str| {
            let start = lines.iter().position(|line| line.begins(word))?;
            Some(up_to_caption(&lines[start + 1..]))
        };
        let times = up_to_caption(lines);
        let mut sections = Self { times, reldue: section("reldue"), setups: section("ssd") };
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
        for &row in rows {
            row.check_width(4, "numbers: release date, due date, -1 and weight")?;
            let names = ["release date", "due date", "third number", "weight"];
            for (column, (cell, what)) in row.cells().zip(names).enumerate() {
                let number = notation.number(cell, what).map_err(|why| row.fault(cell, why))?;
                match column {
                    0 => draft.release_dates.push(if number.is_negative() {
                        0.into()
                    } else {
                        number
                    }),
                    1 => draft.due_dates.push(Some(number)),
                    3 if number.to_f64() == -1.0 => weights.push(Ok(1)),
                    3 => weights.push(notation.weight(cell).map_err(|why| row.fault(cell, why))),
                    _ => {}
                }
            }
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
            if let Some(caption) =
                lines.split_first().filter(|(line, _)| !line.is_numeric() && line.width() == 1)
            {
                let number = caption.0.first().trim_start_matches(['M', 'm']).parse::<usize>().ok();
                let first = *first_number.get_or_insert(number.unwrap_or(0).min(1));
                if number != Some(first + machine) {
                    return Err(caption
                        .0
                        .blame(format!("expected M{} above the next setups", first + machine)));
                }
                lines = caption.1;
            }
            let Some((rows, rest)) = lines.split_at_checked(jobs) else {
                let reason = format!(
                    "the setups end here, with a whole table for {machine} of the {machines} machines"
                );
                return Err(self
                    .setups
                    .and_then(<[Line]>::last)
                    .unwrap_or(&sizes.line)
                    .blame(reason));
            };
            let row = |row: &Line| {
                row.check_width(jobs, "setup times")?;
                row.parsed(|cell| notation.non_negative(cell, "setup time")).collect()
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
