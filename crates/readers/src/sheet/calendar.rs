//! Calendar due and release dates, as time since the plan's start.

use super::table::SheetColumn;
use crate::cells::{Amount, Kind, Moment, WrittenDate, is_blank, time_of_day};
use crate::{Choices, DateOrder, Flag, Message, Result, Role, Unit, grid::Cell, quote};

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

/// The order of day and month: the user's, or the one that some date shows, or the customary one.
fn order(dates: &[(Cell, WrittenDate)], options: &Choices) -> Result<DateOrder> {
    let shown = |(_, date): &(Cell, WrittenDate)| {
        let mut allowed = DateOrder::BOTH.into_iter().filter(|&order| date.allows(order));
        allowed.next().xor(allowed.next())
    };
    let known = options.date_order.or_else(|| dates.iter().find_map(shown));
    let Some((cell, doubtful)) = dates.iter().find(|(_, date)| date.is_ambiguous()) else {
        return Ok(known.unwrap_or(DateOrder::DayFirst));
    };
    known.or(doubtful.customary_order()).ok_or_else(|| {
        let cause = format!("in {} the day or the month could come first", quote(cell.text));
        let flags = DateOrder::BOTH.map(Flag::DateOrder);
        cell.fault(Message::from(cause).proposing("say which with", flags))
    })
}

/// The time from the plan's start to each date of `column`. With `ends_days`, midnight
/// is the end of its date even where it is written. The dates of `related` help to show the order.
pub fn since_start(
    column: &SheetColumn,
    ends_days: bool,
    related: &[&SheetColumn],
    options: &Choices,
) -> Result<Vec<Option<Amount>>> {
    let cells = column.cells.iter().chain(related.iter().flat_map(|other| &other.cells));
    let dates = Vec::from_iter(
        cells.filter_map(|&cell| Some((cell, WrittenDate::in_any_form(cell.text)?))),
    );
    let order = order(&dates, options)?;
    let Some(mut start) = options.plan_start else {
        let cell = dates.first().map_or(column.cells[0], |&(cell, _)| cell);
        let cause = format!("{column} holds calendar dates, such as {}", quote(cell.text));
        let proposal = Flag::EXAMPLE_START
            .followed_by(", and the unit of the times with --unit if the sheet names none");
        let message = Message::from(cause).proposing("give the plan's start, as in", [proposal]);
        return Err(cell.fault(message));
    };
    // A start with no offset from UTC is on the clock of the first date that has one.
    start.offset = start.offset.or_else(|| dates.iter().find_map(|(_, date)| date.offset));
    column.each_filled(|cell| {
        let date = WrittenDate::in_any_form(cell.text).filter(|date| date.allows(order));
        let resolved = date.and_then(|it| Some((it, it.resolve(order, start.clock.date())?)));
        let Some((date, moment)) = resolved else {
            let reason = format!("{} is not a date like the column's others", quote(cell.text));
            return Err(cell.fault(reason));
        };
        // Without a time of day, a job is released as its day begins, and due as it ends.
        let ends_day = ends_days || (column.role == Role::Due && date.time.is_none());
        Ok(seconds(moment.since(start) + if ends_day { SECONDS_A_DAY } else { 0 }))
    })
}

/// Spreadsheets count the days from 30 December 1899, and show the count where a date has lost its
/// format. This is the time from the plan's start to such a day, if it is within a year or so.
pub fn from_serial(day: f64, role: Role, start: Moment) -> Option<Amount> {
    let origin = start.clock.duration_since(jiff::civil::datetime(1899, 12, 30, 0, 0, 0, 0));
    let day = if role == Role::Due && day.fract() == 0.0 { day + 1.0 } else { day };
    let since = (day * SECONDS_A_DAY as f64 - origin.as_secs_f64()).round() as i64;
    (since.unsigned_abs() < NEARBY_DAYS * SECONDS_A_DAY as u64).then(|| seconds(since))
}

/// The time from the plan's start until the clock next shows `text`. 26:00 is 02:00 of the next day.
pub fn next_time_of_day(text: &str, start: Moment) -> Option<Amount> {
    let (time, offset) = time_of_day(text, false)?;
    let since = Moment { clock: start.clock.start_of_day(), offset }.since(start) + i64::from(time);
    Some(seconds(if since < 0 { since.rem_euclid(SECONDS_A_DAY) } else { since }))
}

/// Whether the cells could all be times of day without a colon: `0830`, `08.30` or `8h30`.
pub fn are_like_clocks(column: &SheetColumn) -> bool {
    let is_like_a_clock = |text: &str| {
        let parts = text.split_once(['h', '.']).or(text.split_at_checked(2));
        parts.is_some_and(|(hour, minute)| {
            minute.len() == 2 && time_of_day(&format!("{hour}:{minute}"), false).is_some()
        })
    };
    // A number has no zero in front.
    let is_no_number =
        |text: &str| text.contains('h') || (text.starts_with('0') && !text.starts_with("0."));
    let mut filled = column.texts().filter(|text| !is_blank(text));
    filled.clone().all(is_like_a_clock) && filled.any(is_no_number)
}

/// The seconds from one time of day or date to a later one.
pub fn seconds_between(from: &str, to: &str, order: Option<DateOrder>) -> Option<i64> {
    if let [Some(from), Some(to)] = [from, to].map(|text| time_of_day(text, false)) {
        return Some(i64::from(to.0 - from.0).rem_euclid(SECONDS_A_DAY));
    }
    let [from, to] = [from, to].map(|text| WrittenDate::parse(text).filter(|it| it.time.is_some()));
    let between = |order| {
        let from = from?.resolve(order, jiff::civil::date(2000, 6, 1))?;
        Some(to?.resolve(order, from.clock.date())?.since(from))
    };
    // Of the two orders, the one that makes an operation take months is wrong.
    let orders = DateOrder::BOTH.into_iter().filter(|&it| order.is_none_or(|order| order == it));
    orders.filter_map(between).filter(|&seconds| seconds >= 0).min()
}

fn seconds(count: i64) -> Amount {
    Amount { value: count.into(), unit: Some(Unit::Second) }
}
