//! Which row holds the captions. They may be numbers, and so look like a job.

use super::{
    caption::{Caption, unit_in},
    grid::{Row, SAMPLE},
    vocabulary::Topic,
};
use crate::formats::cells::{Unit, counts_up, is_figure, is_number, progression};

/// What the caption over the rows' names may be about.
pub const CORNERS: [Topic; 4] = [Topic::Job, Topic::Id, Topic::Machine, Topic::Step];
/// Operations are often numbered 10, 20, 30.
const IN_TENS: Option<(u64, u64)> = Some((10, 10));
/// Fewer times than this could count up by chance.
const FEWEST_COUNTED: usize = 3;
const LEAST_CODE: u64 = 100;

/// The captions of the columns, which may be spread over two rows and a row of units.
pub struct Header<'a> {
    /// The first row of the body.
    pub end: usize,
    pub row: Row<'a>,
    pub headings: Vec<&'a str>,
    pub units: Option<Row<'a>>,
}

impl<'a> Header<'a> {
    fn new(rows: &[Row<'a>], index: usize) -> Self {
        let row = rows[index];
        let mut headings: Vec<&str> = (0..row.extent()).map(|column| row.cell(column)).collect();
        let (mut end, mut units) = (index + 1, None);
        // A cell merged over two rows leaves its text in the upper one.
        let above = index.checked_sub(1).map(|above| rows[above]);
        if let Some(above) = above.filter(|it| !it.has_figures() && it.filled().count() > 1) {
            headings.resize(headings.len().max(above.extent()), "");
            for (column, heading) in headings.iter_mut().enumerate() {
                if heading.is_empty()
                    && (column >= row.extent() || Caption::parse(above.cell(column)).is_certain)
                {
                    *heading = above.cell(column);
                }
            }
        }
        while let Some(&next) = rows.get(end).filter(|next| !next.has_figures()) {
            if is_units(next) {
                units = Some(next);
            } else if next.indent() <= row.indent() || next.filled().count() < 2 {
                break;
            }
            end += 1;
        }
        Self { end, row, headings, units }
    }

    fn filled(&self) -> usize {
        self.headings.iter().filter(|heading| !heading.is_empty()).count()
    }
}

/// The captions of a table whose rows mostly fill `width` cells.
pub fn find<'a>(rows: &[Row<'a>], width: usize, warnings: &mut Vec<String>) -> Option<Header<'a>> {
    let is_wide = |count: usize| count >= width.saturating_sub(1).max(width.min(2));
    if let Some(index) = numbered(rows, width, warnings) {
        return Some(Header::new(rows, index));
    }
    let first_job =
        rows.iter().position(|row| row.has_figures() && row.filled().count() >= width)?;
    let above = (0..first_job).rev().take(SAMPLE);
    // Of the rows above the first job, the first of the widest holds the captions.
    (above.filter(|&index| !rows[index].has_figures() && !is_units(rows[index])))
        .map(|index| Header::new(rows, index))
        .filter(|header| is_wide(header.filled()))
        .max_by_key(|it| (it.filled(), it.row.filled().count(), !it.row.cell(0).starts_with("# ")))
}

fn numbers(row: Row<'_>) -> impl Iterator<Item = &str> {
    row.filled().filter(|cell| is_number(cell))
}

/// The row of captions, if it holds numbers: "Job,1,2,3", ",0,1,2", "Part,10,20,30" or "0,1,2".
fn numbered(rows: &[Row], width: usize, warnings: &mut Vec<String>) -> Option<usize> {
    let is_wide = |row: &Row| row.filled().count() + 1 >= width.max(3) || width <= 2;
    let index = rows.iter().position(|row| row.has_figures() && is_wide(row))?;
    if rows[..index].iter().any(|row| !row.has_figures() && row.filled().count() >= width) {
        return None;
    }
    let (row, below) = (rows[index], *rows.get(index + 1)?);
    let (corner, label_below) =
        (row.cell(row.indent().min(below.indent())), below.cell(below.indent()));
    let count = numbers(row).count();
    let is_counted = counts_up(numbers(row)) || (width <= 2 && numbers(row).eq(["1"]));
    let is_in_tens = progression(numbers(row)) == IN_TENS;
    let mut doubt = |what: &str| {
        let advice = match is_number(corner) {
            true => {
                "--layout job-rows makes it a job, and captions such as M1, M2 are beyond doubt"
            }
            false => "start it with Job for captions, or with an apostrophe and a name for a job",
        };
        warnings.push(format!("line {} {what}; {advice}", row.line));
    };

    // Work centres have numbers such as 101, 102, 103.
    let is_coded =
        count > 1 && progression(numbers(row)).is_some_and(|(first, _)| first >= LEAST_CODE);
    if corner.is_empty() && !is_counted && !is_in_tens && !is_figure(label_below) {
        doubt("has no name, and was read as the captions");
        return Some(index);
    }
    if corner.is_empty() || (is_number(corner) && row.len() + 1 == below.len()) {
        return (is_counted || is_in_tens || is_coded).then_some(index);
    }
    if Caption::parse(corner).is(&CORNERS) && corner != label_below {
        if !corner.eq_ignore_ascii_case("job") && progression(numbers(row)).is_none() && !is_counted
        {
            doubt("was read as the captions");
        }
        return Some(index);
    }
    if corner.starts_with('\'') || starts_a_series(&rows[index..], is_counted) {
        return None;
    }
    let heads_figures =
        |at| !is_figure(row.cell(at)) && !row.cell(at).is_empty() && is_figure(below.cell(at));
    // Times that are made up count on in the next row.
    let is_made_up = count >= FEWEST_COUNTED && progression(numbers(below)).is_some()
        || counts_up(numbers(row).chain(numbers(below)));
    if is_counted && (0..row.len()).any(heads_figures) {
        return Some(index);
    } else if is_made_up {
        return None;
    } else if is_counted && (count >= FEWEST_COUNTED || numbers(row).next() == Some("0")) {
        doubt("counts up, and was read as the captions");
        return Some(index);
    } else if (is_counted && count > 1) || ((is_in_tens || is_coded) && count >= FEWEST_COUNTED) {
        doubt("counts up like captions, but was read as a job");
    }
    None
}

/// Whether the first row's name is one of the jobs': "J1" over "J2", "A" over "B", or 1 over 2.
fn starts_a_series(rows: &[Row], is_counted: bool) -> bool {
    let mut names = rows.iter().take(SAMPLE).map(|row| row.cell(row.indent()));
    let first = rows[0].cell(rows[0].indent());
    match is_number(first) {
        true => !is_counted && counts_up(names),
        false => first.contains(char::is_numeric) || names.all(|name| name.chars().count() == 1),
    }
}

/// Whether most of a row's cells are units.
fn is_units(row: Row) -> bool {
    let units = row.filled().filter(|cell| unit_in(cell) != (None, None)).count();
    !row.has_figures() && units > 0 && 2 * units >= row.filled().count()
        // "Job,Minutes" and "a,b,d,h" are captions.
        && (row.indent() > 0 || units >= 2)
        && !row.filled().any(|cell| cell.len() == 1 && Unit::spelled(cell).is_none() && cell != "-")
}
