//! Matrices with no sizes above them.

use super::shape::{JOB_ROWS, MACHINE_ROWS};
use super::{extras, fit::Fit, line::TextLine, outline::Outline, sizes::Sizes, times};
use crate::{Flag, Layout, Message, Result, ambiguous, cells::is_number};

/// The instances of `lines`, which start with a row.
pub fn matrices<'a>(lines: &[TextLine<'a>], layout: Option<Layout>) -> Result<Vec<Outline<'a>>> {
    let is_row = |line: &TextLine| is_number(line.first());
    let blocks =
        || lines.chunk_by(|above, next| is_row(above) && is_row(next) && !next.starts_block);
    let width = lines[0].width;
    let is_table =
        |block: &[TextLine]| is_row(&block[0]) && (block.len() > 1 || block[0].width == width);
    let tables = Vec::from_iter(blocks().filter(|block| is_table(block)));
    // Empty lines may also group the rows of one matrix, but such groups tend to differ in length.
    let is_one_matrix = tables.iter().all(|table| table[0].width == width)
        && tables.iter().any(|table| table.len() != tables[0].len() || table.len() == 1);
    let mut parts: Vec<(Vec<TextLine>, Vec<TextLine>)> = Vec::new();
    for block in blocks() {
        match parts.last_mut() {
            Some((_, after)) if !is_table(block) => after.extend(block),
            Some((rows, _)) if is_one_matrix => {
                let mut first = block[0];
                first.starts_block = true;
                rows.push(first);
                rows.extend(&block[1..]);
            }
            _ => parts.push((block.to_vec(), Vec::new())),
        }
    }
    parts.into_iter().map(|(rows, after)| Ok(Outline { after, ..matrix(&rows, layout)? })).collect()
}

pub fn joined_warning(line: usize) -> String {
    format!("the rows from line {line} on are set apart, but were read as part of one matrix")
}

fn matrix<'a>(rows: &[TextLine<'a>], layout: Option<Layout>) -> Result<Outline<'a>> {
    let first = rows[0];
    let (sizes, shape) = match layout {
        Some(Layout::JobRows) => (Sizes::new(rows.len(), first.width, first)?, JOB_ROWS),
        Some(Layout::MachineRows) => (Sizes::new(first.width, rows.len(), first)?, MACHINE_ROWS),
        Some(_) => return Err(first.blame("expected the numbers of jobs and machines")),
        None => {
            refuse_hidden_sizes(rows)?;
            rows.iter()
                .try_for_each(|row| row.check_width(first.width, "times, as in the first row"))?;
            return Err(ambiguous("a matrix with no sizes above it"));
        }
    };
    Ok(Outline::new(Fit { sizes, shape, first_row: None, start: 0, end: rows.len() }, rows, None))
}

/// Refuses a matrix whose first two numbers could be sizes after all.
fn refuse_hidden_sizes(lines: &[TextLine]) -> Result<()> {
    let (first, rows) = (lines[0], &lines[1..]);
    let Ok(sizes) = Sizes::required(lines) else { return Ok(()) };
    times::refuse_wrapped(sizes, sizes.beside.width, rows)?;
    if [JOB_ROWS, MACHINE_ROWS]
        .iter()
        .any(|shape| shape.rows(sizes) == rows.len() && shape.starts(sizes, rows))
    {
        let more = match extras::counts_factories(sizes.beside) {
            true => "a number of factories, which are not modelled",
            false => "other numbers, which must then go on a line of their own",
        };
        let message = Message::from(format!("this line could be the sizes and {more}"))
            .proposing("if it holds times, say so with", Flag::EITHER_WAY_ROUND);
        return Err(first.blame(message));
    }
    let is_uneven = rows.iter().filter(|row| row.width != first.width).count() > 1;
    if first.width == 3 && rows.len() == sizes.jobs && is_uneven {
        return Err(first.blame(
            "three sizes above rows of other lengths mark a flexible job shop, which is not modelled",
        ));
    }
    Ok(())
}
