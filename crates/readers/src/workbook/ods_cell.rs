//! The value of an OpenDocument cell, as Excel would have stored it.
//!
//! Excel keeps a time or a date as a count of days. Here it is a duration or a date, whichever its
//! format looks like, so a date that shows only its time of day is a duration of a million hours.

use calamine::{Data, ExcelDateTime, ExcelDateTimeType};
use jiff::{SignedDuration, Span, SpanTotal, Unit, civil::DateTime};

use super::look::{FIRST_DATE, Look, numbers_in};
use super::{merges::Position, zipped::XmlTag};
use crate::cells::{UNCALCULATED, is_error};

/// The day from which a workbook counts, unless it names another.
pub const USUAL_DAY_ZERO: DateTime = jiff::civil::datetime(1899, 12, 30, 0, 0, 0, 0);
const DAY: SignedDuration = SignedDuration::from_hours(24);

/// Equal cells side by side are written once, and so are equal rows.
#[derive(Default)]
pub struct CellRun {
    pub column: usize,
    pub copies: usize,
    pub span: Position,
    pub value: Data,
    pub shown: Option<String>,
}

impl CellRun {
    pub fn new(cell: XmlTag, column: usize, day_zero: DateTime) -> Self {
        let days = || {
            let span = cell.get("time-value").parse::<Span>().ok()?;
            span.total(SpanTotal::from(Unit::Day).days_are_24_hours()).ok()
        };
        let value = match cell.get("value-type").as_str() {
            "float" | "percentage" | "currency" => cell.get("value").parse().ok().map(Data::Float),
            "date" => Some(date_or_duration(cell.get("date-value"), day_zero)),
            "time" => days().map(duration),
            "" if !cell.get("formula").is_empty() => Some(Data::String(UNCALCULATED.to_owned())),
            _ => Some(Data::String(cell.get("string-value"))),
        };
        let span =
            (cell.count("number-rows-spanned") - 1, cell.count("number-columns-spanned") - 1);
        let copies = cell.count("number-columns-repeated");
        Self { column, copies, span, value: value.unwrap_or_default(), shown: None }
    }

    /// Settles the value by the text that it shows, and gives the look that this implies.
    pub fn settle(&mut self, day_zero: DateTime) -> Look {
        let shown = self.shown.as_deref().unwrap_or_default();
        match &self.value {
            Data::String(_) | Data::Empty if self.shown.is_some() => {
                self.value = Data::String(shown.to_owned())
            }
            _ if is_error(shown) => self.value = Data::String(shown.to_owned()),
            Data::DateTime(time) => {
                let days = time.as_f64();
                if let Some(date) = date_behind(shown, days, day_zero) {
                    self.value = Data::DateTimeIso(date.to_string());
                }
                return Look::of_clock(shown, days);
            }
            _ => return Look::of_text(shown),
        }
        Look::default()
    }
}

fn duration(days: f64) -> Data {
    Data::DateTime(ExcelDateTime::new(days, ExcelDateTimeType::TimeDelta, false))
}

/// A duration under a format such as `d hh:mm` is stored as a date soon after day zero.
fn date_or_duration(iso: String, day_zero: DateTime) -> Data {
    match iso.parse().map(|it: DateTime| it.duration_since(day_zero).div_duration_f64(DAY)) {
        Ok(days) if days < FIRST_DATE => duration(days),
        _ => Data::DateTimeIso(iso),
    }
}

/// The date that so many `days` stand for, unless they are few or all their hours are `shown`.
fn date_behind(shown: &str, days: f64, day_zero: DateTime) -> Option<DateTime> {
    let shows_all_hours = numbers_in(shown).next()? >= (24.0 * days) as u64;
    if days < FIRST_DATE || shows_all_hours {
        return None;
    }
    day_zero.checked_add(SignedDuration::try_from_secs_f64(days * DAY.as_secs_f64()).ok()?).ok()
}
