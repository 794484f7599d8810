//! Calendar due and release dates, as time since the plan's start.

use super::{grid::Cell, table::Column};
use crate::{
    formats::{
        Role,
        cells::{Amount, DateOrder, Kind, Moment, Unit, WrittenDate, is_blank, time_of_day},
        options::Options,
        quote,
    },
    model::Result,
};

const SECONDS_A_DAY: i64 = 86_400;
const NEARBY_DAYS: u64 = 400;

/// Whether the cells are dates, including those that pass for numbers: `20260302` and `28.02`.
/// `has_points` says that the file's decimal mark is known to be the point.
pub fn are_dates<'a>(cells: impl Iterator<Item = &'a str> + Clone, has_points: bool) -> bool {
    let filled = || cells.clone().filter(|text| !is_blank(text));
    let is_day_and_month = |text: &str| {
        let has_month = text.split_once('.').is_some_and(|(_, month)| month.len() == 2);
        has_month
            && !text.starts_with(['+', '-'])
            && WrittenDate::parse(text).is_some_and(|date| date.allows(DateOrder::DayFirst))
    };
    let is_padded = |text: &str| text.starts_with('0') && !text.starts_with("0.");
    filled().next().is_some()
        && (2 * filled().filter(|text| Kind::of(text) == Kind::Date).count() > filled().count()
            || filled().all(|text| WrittenDate::compact(text).is_some())
            || (filled().all(is_day_and_month) && (!has_points || filled().any(is_padded))))
}

fn written(text: &str) -> Option<WrittenDate> {
    WrittenDate::compact(text).or_else(|| WrittenDate::parse(text))
}

/// The order of day and month: the user's, or the one that some date shows, or the customary one.
fn order(dates: &[(Cell, WrittenDate)], options: &Options) -> Result<DateOrder> {
    let Some((cell, doubtful)) = dates.iter().find(|(_, date)| date.is_ambiguous()) else {
        return Ok(options
            .date_order
            .or_else(|| shown_order(dates))
            .unwrap_or(DateOrder::DayFirst));
    };
    (options.date_order.or_else(|| shown_order(dates)).or(doubtful.customary_order())).ok_or_else(|| {
        cell.fault(format!(
            "in {} the day or the month could come first; say which with --date-order day-first or month-first",
            quote(cell.text)
        ))
    })
}

fn shown_order(dates: &[(Cell, WrittenDate)]) -> Option<DateOrder> {
    dates.iter().find_map(|(_, date)| match DateOrder::BOTH.map(|order| date.allows(order)) {
        [true, false] => Some(DateOrder::DayFirst),
        [false, true] => Some(DateOrder::MonthFirst),
        _ => None,
    })
}

/// The time from the plan's start to each date of `column`. Without a time of day, a job is
/// released as its day begins, and due as it ends. The dates of `related` help to show the order.
pub fn since_start(
    column: &Column,
    role: Role,
    related: &[&Column],
    options: &Options,
) -> Result<Vec<Option<Amount>>> {
    let cells = column.cells.iter().chain(related.iter().flat_map(|other| &other.cells));
    let dates = Vec::from_iter(cells.filter_map(|&cell| Some((cell, written(cell.text)?))));
    let order = order(&dates, options)?;
    let Some(start) = options.plan_start else {
        let cell = dates.first().map_or(column.cells[0], |&(cell, _)| cell);
        return Err(cell.fault(format!(
            "{} holds calendar dates, such as {}; give the plan's start, as in --plan-start '2026-03-02 08:00', and the unit of the times with --unit if the sheet names none",
            column.title(),
            quote(cell.text)
        )));
    };
    // A start with no offset from UTC is on the clock of the first date that has one.
    let home = start.offset.or_else(|| dates.iter().find_map(|(_, date)| date.offset)).unwrap_or(0);
    let since = |cell: &Cell| {
        let date = written(cell.text).filter(|date| date.allows(order));
        let Some((date, moment)) =
            date.and_then(|it| Some((it, it.resolve(order, start.clock.date())?)))
        else {
            let (text, order) = (quote(cell.text), order.name());
            return Err(
                cell.fault(format!("{text} is not a date, {order} like the column's others"))
            );
        };
        let day = if role == Role::Due && date.time.is_none() { SECONDS_A_DAY } else { 0 };
        let shift = i64::from(home - moment.offset.unwrap_or(home));
        Ok(seconds(moment.clock.duration_since(start.clock).as_secs() + day + shift))
    };
    column
        .cells
        .iter()
        .map(|cell| (!is_blank(cell.text)).then(|| since(cell)).transpose())
        .collect()
}

/// Spreadsheets count the days from 30 December 1899, and show the count where a date has lost its
/// format. This is the time from the plan's start to such a day, if it is within a year or so.
pub fn from_serial(day: f64, role: Role, start: Moment) -> Option<Amount> {
    let origin = start.clock.duration_since(jiff::civil::datetime(1899, 12, 30, 0, 0, 0, 0));
    let day = if role == Role::Due && day.fract() == 0.0 { day + 1.0 } else { day };
    let since = (day * SECONDS_A_DAY as f64 - origin.as_secs_f64()).round() as i64;
    (since.unsigned_abs() < NEARBY_DAYS * SECONDS_A_DAY as u64).then(|| seconds(since))
}

/// A time of day on the plan's first day, as time since its start.
pub fn on_first_day(text: &str, start: Moment) -> Option<Amount> {
    Some(seconds(time_of_day(text)?.0.duration_since(start.clock.time()).as_secs()))
}

fn seconds(count: i64) -> Amount {
    Amount { value: count.into(), unit: Some(Unit::Second) }
}
