//! Spreadsheets as people type them. A sheet is read in four steps, each on the one before:
//!
//! | Step | Files |
//! |---|---|
//! | cells | `split` or a workbook fills a `grid` |
//! | the table's shape | `frame` finds the `header` and the body; `keys` and `operations`, or `orientation`, bring it to a `table` with a row per job; `totals` drops the other rows |
//! | each column's role | `roles` weighs the `caption`, by the `vocabulary`, against the cells |
//! | the instance | `instance`, with `amounts`, `calendar`, `setups` and `changeovers` |

mod amounts;
mod calendar;
mod caption;
mod changeovers;
mod frame;
mod grid;
mod header;
mod instance;
mod keys;
mod operations;
mod orientation;

mod roles;
mod setups;
mod split;
mod table;
mod totals;
mod vocabulary;

pub use calendar::are_dates;
pub use caption::{Caption, is_formula};
pub use changeovers::Changeovers;
pub use grid::Grid;
#[cfg(feature = "workbooks")]
pub use grid::{MAX_GRID_CELLS, Origin, too_large};
pub use split::split;

use super::{Layout, Role, SQUARE_WARNING, Shop, ambiguous, fault, options::Options};
use crate::model::Result;
use table::{Column, Table};
use vocabulary::Topic;

const TIMETABLE: [&str; 4] = ["position", "machine", "start", "completion"];

pub fn read(grid: &Grid, changeovers: Option<&Changeovers>, options: &Options) -> Result<Shop> {
    let mut warnings = Vec::new();
    let is_forced = matches!(options.layout, Some(Layout::JobRows | Layout::MachineRows));
    let mut table = frame::find(grid, &mut warnings)?;
    totals::remove_named(&mut table, &mut warnings);
    check_rows(&table)?;
    let (mut table, row) = with_a_row_per_job(table, options, &mut warnings)?;
    let mark = options.decimal.unwrap_or(grid.notation.mark());
    totals::remove_unnamed(&mut table, mark, &mut warnings);
    let verdicts = roles::assign(&table, mark)?;
    let is_bare = !table.has_captions && verdicts.iter().all(|verdict| verdict.role == Role::Time);
    if is_bare && !is_forced {
        if grid.origin == grid::Origin::Blanks {
            return Err(ambiguous("a matrix with no sizes above it"));
        }
        warnings.extend(doubts_about_bare(&table, options));
    }
    let sheet = instance::Sheet { grid, table: &table, verdicts, options, changeovers, warnings };
    let mut shop = sheet.build()?;
    shop.notes.reading = shop.notes.reading.map(|roles| format!("one row per {row}; {roles}"));
    Ok(shop)
}

/// The table in the one shape that the later steps know, and what each row of the sheet was.
fn with_a_row_per_job<'a>(
    mut table: Table<'a>,
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<(Table<'a>, &'static str)> {
    refuse_other_tables(&table, options)?;
    // Captions that the user names show that the columns are not jobs.
    let names_a_column = |(_, wanted): &(Role, String)| {
        wanted.parse::<usize>().is_err() && table.columns.iter().any(|it| it.answers_to(wanted))
    };
    let is_upright = options.columns.iter().any(names_a_column);
    let mut is_turned = options.layout == Some(Layout::MachineRows);
    if !is_turned {
        let assigned = table.assign(&options.columns);
        table.take_column_of_units()?;
        if options.layout != Some(Layout::JobRows) {
            if let Some(keys) = keys::find(&table, warnings)? {
                assigned?;
                return Ok((operations::pivoted(&table, &keys, warnings)?, "operation"));
            }
            is_turned = !is_upright && orientation::has_machine_rows(&table, warnings);
        }
        if !is_turned {
            return assigned.map(|()| (table, "job"));
        }
    }
    let mut table = orientation::transposed(table, warnings)?;
    table.assign(&options.columns)?;
    totals::remove_named(&mut table, warnings);
    check_rows(&table)?;
    Ok((table, "machine"))
}

fn refuse_other_tables(table: &Table, options: &Options) -> Result<()> {
    if TIMETABLE.iter().all(|&caption| table.columns.iter().any(|it| it.heading == caption)) {
        return Err(fault(
            "this is a timetable, not an instance; give it to --sequence, --start or --hint",
        ));
    }
    let is_pair = |pair: &&[Column]| {
        let [machine, time] = [pair[0].caption, pair[1].caption];
        (machine.topic, time.topic) == (Topic::Machine, Topic::Time)
            && machine.number.is_some()
            && machine.number == time.number
    };
    if let Some(pair) =
        table.columns.windows(2).find(is_pair).filter(|_| options.columns.is_empty())
    {
        return Err(fault(format!(
            "{} seems to give each job a route of its own, as in a job shop; if all take the same, leave out such columns as with {}",
            pair[0].title(),
            pair[0].flag(Role::Ignore)
        )));
    }
    Ok(())
}

fn check_rows(table: &Table) -> Result<()> {
    if table.rows() == 0 { Err(fault("no rows of times were found, only totals")) } else { Ok(()) }
}

/// What may be wrong with a table of nothing but times.
fn doubts_about_bare(table: &Table, options: &Options) -> Vec<String> {
    let (rows, width) = (table.rows(), table.columns.len());
    let is_square = options.layout.is_none() && rows == width && rows > 1;
    let sizes = [rows - 1, width].map(|count| count.to_string());
    let starts_with_sizes = table.columns.iter().map(|column| column.cells[0].text).eq(&sizes);
    let sizes_warning =
        "the first row could be the numbers of jobs and machines, but was read as a job";
    let doubts = [(is_square, SQUARE_WARNING), (starts_with_sizes, sizes_warning)];
    doubts.iter().filter(|doubt| doubt.0).map(|doubt| doubt.1.to_owned()).collect()
}
