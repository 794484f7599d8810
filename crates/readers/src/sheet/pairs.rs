//! Columns that say one thing together: a time and its unit or its machine, a date and its time of day.

use super::{caption::unit_in, table::SheetColumn, table::SheetTable, vocabulary::Topic};
use crate::cells::{Kind, is_blank, is_number, time_of_day};
use crate::{Result, Role, Unit, quote};

/// A column of units speaks for the table, or if they differ, for the times before it in each row.
pub fn take_units(table: &mut SheetTable) {
    let leftmost = table.columns.first().map(|column| column.number);
    let is_units = |column: &mut SheetColumn| {
        let is_called_so = column.caption.mentions(Topic::Filler);
        let is_unit = |text: &str| {
            Unit::spelled(text).is_some() && (unit_in(text).0.is_some() || is_called_so)
        };
        column.given.is_none()
            && column.caption.topic != Topic::Job
            && (Some(column.number) != leftmost || is_called_so)
            && column.texts().all(is_unit)
    };
    let found = Vec::from_iter(table.columns.extract_if(.., is_units));
    let mut units = found.iter().flat_map(|column| column.texts().map(Unit::spelled));
    let Some(first) = units.next() else { return };
    if units.all(|unit| unit == first) {
        table.unit = first;
        return;
    }
    let timed =
        [Topic::Time, Topic::Setup, Topic::Process, Topic::Due, Topic::Release, Topic::Unknown];
    let may_be_timed = |it: &&mut SheetColumn| {
        it.caption.unit.is_none()
            && (Some(it.number) != leftmost || it.caption.topic == Topic::Time)
    };
    for column in table.columns.iter_mut().filter(may_be_timed) {
        let is_timed = timed.contains(&column.caption.topic) || column.caption.number.is_some();
        let units = found
            .iter()
            .find(|units| units.number > column.number)
            .unwrap_or(&found[found.len() - 1]);
        for (cell, unit) in column.cells.iter_mut().zip(units.texts()) {
            if is_number(cell.text) && column.given.map_or(is_timed, |role| role == Role::Time) {
                cell.text =
                    table.sheet.texts.alloc_str(&format!("{} {}", cell.text, unit.to_lowercase()));
            }
        }
    }
}

/// Adds a column of times of day to the due or release dates before it.
pub fn take_times_of_day(table: &mut SheetTable) {
    table.columns.dedup_by(|times, dates| {
        let topics = [Topic::Due, Topic::Release, Topic::Delivery];
        let is_dated = matches!(dates.given, Some(Role::Due | Role::Release))
            || topics.contains(&dates.caption.topic);
        let is_about_it = times.caption.topic == dates.caption.topic
            || times.heading.is_empty()
            || times.is(&[Topic::Time]);
        let fits = |(date, time): (&str, &str)| {
            is_blank(time)
                || (Kind::of(date) == Kind::Date
                    && !date.contains(':')
                    && time_of_day(time, false).is_some())
        };
        let is_joined = is_dated
            && is_about_it
            && times.given.is_none()
            && !times.texts().all(is_blank)
            && dates.texts().zip(times.texts()).all(fits);
        for (date, time) in
            dates.cells.iter_mut().zip(times.texts()).filter(|it| is_joined && !is_blank(it.1))
        {
            date.text = table.sheet.texts.alloc_str(&format!("{} {time}", date.text));
        }
        is_joined
    });
}

/// In "Machine 1, Time 1, Machine 2, Time 2" each job has a route, and all must have the same.
pub fn take_routes(table: &mut SheetTable) -> Result<()> {
    let is_pair = |&index: &usize| {
        let [machine, time] = [index - 1, index].map(|it| table.columns[it].caption);
        (machine.topic, time.topic) == (Topic::Machine, Topic::Time)
            && machine.number == time.number
            && table.columns[index - 1].given != Some(Role::Time)
    };
    let pairs = Vec::from_iter((1..table.columns.len()).filter(is_pair));
    for &index in pairs.iter().rev().filter(|_| pairs.len() > 1) {
        let machine = table.columns.remove(index - 1);
        let first = machine.cells[0].text;
        if let Some(other) =
            machine.cells.iter().find(|cell| cell.text != first && machine.given.is_none())
        {
            let [own, first] = [other.text, first].map(quote);
            let reason = "so the jobs have routes of their own, as in a job shop";
            return Err(other.fault(format!("{own} follows {first} in {machine}, {reason}")));
        }
        let time = &mut table.columns[index - 1];
        time.heading =
            if is_number(first) || machine.given.is_some() { time.heading } else { first };
        time.given.get_or_insert(Role::Time);
    }
    Ok(())
}
