//! The way from a sheet's cells to its instance.

use super::caption::{Caption, without_unit};
use super::{blocks, frame, instance, keys, operations, orientation, pairs, roles, setups, totals};
use super::{
    changeovers::Changeovers, context::Sheet, results, spans, table::SheetTable, vocabulary::Topic,
};
use crate::grid::{Grid, Origin, SAMPLE};
use crate::{
    Accept, Choices, Draft, Layout, Result, Role, ambiguous, fault, limits, square_warning,
};

const TIMETABLE: [&str; 4] = ["position", "job", "start", "completion"];

pub fn read(
    grid: &Grid,
    changeovers: Option<&Changeovers>,
    options: &Choices,
    accept: Accept,
) -> Result<Draft> {
    check_length(grid, options)?;
    let sheet = Sheet { grid, options, texts: Default::default(), warnings: Default::default() };
    let table = frame::table(&sheet, blocks::table_rows(&sheet)?)?;
    let (mut table, row) = with_a_row_per_job(table)?;
    totals::remove_unnamed(&mut table)?;
    let mut doubts = roles::assign(&mut table)?;
    if table.having(Role::Time).is_empty() {
        let none = "no column of times was found";
        return Err(match doubts.into_iter().next() {
            Some((_, doubt)) => fault(doubt.within(format!("{none}: "))),
            None => fault(none),
        });
    }
    totals::remove_idle(&mut table)?;
    results::remove_rows(&mut table)?;
    let family = setups::settle(&mut table, changeovers)?;
    doubts.retain(|&(index, _)| Some(index) != family);
    sheet.warnings.borrow_mut().splice(0..0, doubts.into_iter().map(|(_, doubt)| doubt));
    let is_forced = matches!(options.layout, Some(Layout::JobRows | Layout::MachineRows));
    if !table.has_captions && table.columns.iter().all(|it| it.role == Role::Time) && !is_forced {
        if grid.origin == Origin::Blanks {
            return Err(ambiguous("a matrix with no sizes above it"));
        }
        doubt_bare_times(&table);
    }
    let families = family.map(|index| &table.columns[index]).zip(changeovers);
    let mut draft = instance::build(&table, families, accept)?;
    draft.notes.reading = draft.notes.reading.map(|roles| format!("one row per {row}; {roles}"));
    Ok(draft)
}

/// Only a sheet with a column of machines can have more rows than there may be jobs.
fn check_length(grid: &Grid, options: &Choices) -> Result<()> {
    let names_machines = |cell| Caption::parse(cell).is(&[Topic::Machine, Topic::Step]);
    let may_be_operations = grid.rows().len() <= limits::MAX_SIDE
        || options.columns.iter().any(|(role, _)| *role == Role::Machine)
        || grid.rows().take(SAMPLE).any(|row| row.filled().any(names_machines));
    let jobs = if may_be_operations { 0 } else { grid.rows().len() };
    limits::check(1, jobs, limits::MAX_JOBS, "jobs")
}

/// The table in the one shape that the later steps know, and what each row of the sheet was.
fn with_a_row_per_job(mut table: SheetTable<'_>) -> Result<(SheetTable<'_>, &'static str)> {
    if TIMETABLE.iter().all(|&word| table.columns.iter().any(|it| without_unit(it.heading) == word))
    {
        return Err(fault(
            "this is a timetable, not an instance; give it to --sequence, --start or --hint",
        ));
    }
    let Choices { layout, columns: wishes, .. } = table.sheet.options;
    // Captions that the user names show that the columns are not jobs.
    let is_upright = wishes.iter().any(|(_, wanted)| {
        wanted.parse::<usize>().is_err() && table.columns.iter().any(|it| it.answers_to(wanted))
    });
    let mut assigned = if *layout == Some(Layout::MachineRows) { Ok(()) } else { table.assign() };
    frame::remove_by_look(&mut table);
    totals::remove_named(&mut table)?;
    pairs::take_units(&mut table);
    pairs::take_routes(&mut table)?;
    let is_free = !matches!(layout, Some(Layout::JobRows | Layout::MachineRows));
    let keys = if is_free { keys::find(&table)? } else { None };
    let mut row = "job";
    if let Some(keys) = &keys {
        assigned.clone()?;
        spans::take(&mut table, true);
        (table, row) = (operations::pivoted(&table, keys)?, "operation");
    } else if *layout == Some(Layout::MachineRows)
        || (is_free && !is_upright && orientation::has_machine_rows(&table))
    {
        (table, row) = (orientation::transposed(table)?, "machine");
        assigned = table.assign();
        totals::remove_named(&mut table)?;
    }
    assigned?;
    spans::take(&mut table, keys.is_some());
    pairs::take_times_of_day(&mut table);
    Ok((table, row))
}

/// Says what may be wrong with a table of nothing but times.
fn doubt_bare_times(table: &SheetTable) {
    let (sheet, rows, width) = (table.sheet, table.rows(), table.columns.len());
    if sheet.options.layout.is_none() && rows == width && rows > 1 {
        sheet.warn(square_warning());
    }
    let sizes = [rows - 1, width].map(|count| count.to_string());
    if table.columns.iter().map(|column| column.cells[0].text).eq(&sizes) {
        sheet
            .warn("the first row could be the numbers of jobs and machines, but was read as a job");
    }
}
