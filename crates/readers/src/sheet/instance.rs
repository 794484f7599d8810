//! The instance that a table holds, once each column has its role.

use std::collections::HashSet;

use super::amounts::{Amounts, SKIPPED_ADVICE, asking_for_unit, doubt_about_dates, note_on_units};
use super::table::{SheetColumn, SheetTable};
use super::{calendar::are_dates, caption::without_unit, changeovers::Changeovers, setups};
use super::{context::Sheet, roles::SINGLE, vocabulary::Topic};
use crate::cells::{Amount, Decimal, DecimalMark, Unit, is_error, is_number};
use crate::guard::{restored, unguarded};
use crate::{
    Accept, Draft, Flag, Message, Result, Role, check_size, fault, grid::Cell, listed, map_tables,
    quote,
};

/// The draft, whose reading names each column's role. `families` is the column that changeovers name.
pub fn build(
    table: &SheetTable,
    families: Option<(&SheetColumn, &Changeovers)>,
    accept: Accept,
) -> Result<Draft> {
    let (sheet, times) = (table.sheet, table.having(Role::Time));
    check_size(table.rows(), times.len(), 0)?;
    let [due, release, weight] =
        [Role::Due, Role::Release, Role::Weight].map(|role| table.having(role).pop());
    let cells = times.iter().flat_map(|column| column.texts());
    let shown = sheet.grid.notation.settled(sheet.options.decimal, cells).shown;
    let has_points = shown == Some(DecimalMark::Point);
    let (calendars, mut numeric): (Vec<&SheetColumn>, Vec<&SheetColumn>) =
        due.into_iter().chain(release).partition(|column| {
            let are_amounts = column.caption.unit.is_some() && column.texts().any(is_number);
            !are_amounts && are_dates(column.texts(), has_points)
        });
    numeric.extend(table.having(Role::Setup));
    let amounts = Amounts::new(table, &times, &numeric)?;

    let dates = |column: Option<&SheetColumn>| {
        column.map_or(Ok(Vec::new()), |it| amounts.dates(it, &calendars))
    };
    let release_dates = dates(release).map_err(|error| {
        let flag = release.map(|column| column.flag(Role::Ignore));
        let proposal = flag.map(|flag| flag.followed_by(" leaves the release dates out"));
        error.reworded(|message| message.proposing("", proposal))
    })?;
    // Only some objectives need these two, so their faults wait for one that does.
    let due_dates = dates(due);
    let weight_in = |cell: Cell| amounts.notation.weight(cell.text).map_err(|why| cell.fault(why));
    let weights = weight.map_or(Ok(Vec::new()), |column| column.each_filled(weight_in));
    let setups = match families {
        Some((column, changeovers)) => {
            setups::by_family(column, changeovers, &machine_names(&times, None), sheet)
        }
        None => setups::by_job(table, &amounts),
    }?;
    let changes = setups.tables.iter().flatten().flatten();
    let has_unit = families.is_some() && changes.clone().any(|it| it.unit.is_some());
    if has_unit && amounts.shortest.is_none() {
        return Err(fault(asking_for_unit("the changeovers have a unit, and the times none")));
    }

    let known_dates = due_dates.as_deref().unwrap_or_default();
    let unit = amounts
        .common_unit(known_dates.iter().chain(&release_dates).flatten().chain(changes).copied());
    let converted = |amount: &Amount| amounts.convert(*amount, unit);
    // A job that arrived before the plan's start is there from the start.
    let released = |date: &Option<Amount>| {
        converted(&date.filter(|it| !it.value.is_negative()).unwrap_or_default())
    };
    let mut draft = Draft {
        times: processing_times(table, &amounts, unit)?,
        rows: table.rows(),
        due_dates: known_dates
            .iter()
            .map(|it| it.as_ref().map(converted).transpose())
            .collect::<Result<_>>()?,
        release_dates: release_dates.iter().map(released).collect::<Result<_>>()?,
        setups: map_tables(&setups.tables, converted)?,
        has_one_row_of_setups: families.is_none(),
        families: Some(setups.families),
        weights: weights.iter().flatten().map(|weight| weight.unwrap_or(1)).collect(),
        ..Draft::default()
    };
    sheet.warn_of_each(unit.and_then(|unit| note_on_units(&[&times[..], &numeric].concat(), unit)));
    let known_dates = Vec::from_iter(draft.due_dates.iter().flatten().copied());
    for (column, dates) in [(due, &known_dates), (release, &draft.release_dates)] {
        let column = column.filter(|_| sheet.options.plan_start.is_none());
        sheet.warn_of_each(column.and_then(|it| doubt_about_dates(it, &draft.times, dates)));
    }

    let names = name_column(table);
    let jobs = names.map(|column| job_names(column, sheet));
    draft.name(jobs, Some(machine_names(&times, unit)));
    draft.facts.unit = unit;
    draft.facts.family_names = setups.family_names;
    accept(&mut draft)?;
    draft.notes.reading = Some(roles_in_words(table, names, &draft));
    draft.notes.warnings.splice(0..0, sheet.warnings.take());
    Ok(draft.lacking(due_dates.err(), weights.err()))
}

/// The times job by job, each for the job's whole quantity.
fn processing_times(
    table: &SheetTable,
    amounts: &Amounts,
    unit: Option<Unit>,
) -> Result<Vec<Decimal>> {
    let (columns, quantities) = (table.having(Role::Time), table.having(Role::Quantity).pop());
    let are_all_per_piece = !columns.iter().any(|column| column.caption.is_per_piece);
    let (mut times, mut skipped) = (Vec::with_capacity(table.rows() * columns.len()), None);
    for job in 0..table.rows() {
        let pieces = |cell: Cell| {
            amounts.notation.non_negative(cell.text, "quantity").map_err(|why| cell.fault(why))
        };
        let pieces = quantities.map(|column| pieces(column.cells[job])).transpose()?;
        for column in &columns {
            let time = amounts.time(column, column.cells[job])?;
            if time.is_none() {
                skipped.get_or_insert((column.cells[job], 0)).1 += 1;
            }
            let time = amounts.convert(time.unwrap_or_default(), unit)?;
            let pieces = pieces.filter(|_| are_all_per_piece || column.caption.is_per_piece);
            times.push(pieces.map_or(time, |pieces| time.times(pieces)));
        }
    }
    if let Some((place, count)) = skipped.map(|(cell, count)| (cell.place(), count)) {
        table.sheet.warn(format!(
            "{place} has no time, and such cells, {count} in all, were read as 0; {SKIPPED_ADVICE}"
        ));
    }
    Ok(times)
}

/// Of a number and a name, the name says more, unless it is a customer's or a group's.
fn name_column<'t, 'a>(table: &'t SheetTable<'a>) -> Option<&'t SheetColumn<'a>> {
    table.having(Role::Job).into_iter().min_by_key(|column| {
        let is_own = column.caption.is(&[Topic::Job, Topic::Id]);
        let is_shared = !is_own
            && (column.caption.is_certain
                || HashSet::<&str>::from_iter(column.texts()).len() < column.cells.len());
        (column.given.is_none(), is_shared, is_number(column.cells[0].text), !is_own)
    })
}

fn job_names(column: &SheetColumn, sheet: &Sheet) -> Vec<String> {
    let named = column.texts().filter(|name| !name.is_empty());
    let (count, distinct) = (named.clone().count(), HashSet::<&str>::from_iter(named).len());
    let rows = column.cells.len();
    if count > 1 && rows > 2 && 2 * distinct <= rows && column.given.is_none() {
        let cause = format!(
            "{column} repeats its names or leaves them out, but each row was read as a job"
        );
        let flag = Flag::SomeColumn(Role::Machine);
        sheet.warn(Message::from(cause).proposing("if each is an operation, use", [flag]));
    }
    if column.cells[0].text.is_empty() && count > 1 && count + 1 == rows {
        let cause = format!("only the first job has no name, in {}", column.cells[0].place());
        sheet.warn(cause + "; delete it if it belongs to the captions");
    }
    if let Some(place) = column.cells.iter().find(|cell| is_error(cell.text)).map(|it| it.place()) {
        sheet
            .warn(format!("the name in {place} is a formula's that failed or has no stored value"));
    }
    column.texts().map(|name| restored(unguarded(name))).collect()
}

/// A name loses its unit if the times are no longer in it.
fn machine_names(times: &[&SheetColumn], unit: Option<Unit>) -> Vec<String> {
    let is_converted = times.iter().any(|it| it.caption.unit.is_some_and(|own| Some(own) != unit));
    let name = |(column, number): (&&SheetColumn, usize)| match column.name() {
        "" => format!("M{number}"),
        name if is_converted || column.caption.is_per_piece => restored(without_unit(name)),
        name => restored(name),
    };
    times.iter().zip(1..).map(name).collect()
}

fn roles_in_words(table: &SheetTable, names: Option<&SheetColumn>, draft: &Draft) -> String {
    let machines = (0..draft.sizes().1).map(|machine| quote(&draft.facts.machine_name(machine)));
    let mut parts = vec![format!("machines {}", listed(machines))];
    let is_spare =
        |it: &SheetColumn| it.role == Role::Job && names.is_some_and(|own| own.number != it.number);
    for role in SINGLE.into_iter().chain([Role::Setup, Role::Ignore]) {
        let has_role =
            |it: &&SheetColumn| it.role == role || (role == Role::Ignore && is_spare(it));
        let mut columns = Vec::from_iter(table.columns.iter().filter(has_role));
        columns.dedup_by_key(|column| column.number);
        let captions = listed(columns.iter().map(|column| column.quoted()));
        parts.extend((!columns.is_empty()).then(|| format!("{} {captions}", role.plural())));
    }
    parts.join("; ")
}
