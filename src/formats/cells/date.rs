//! Calendar dates as people write them.

use std::{fmt, str::FromStr};

use jiff::civil::{Date, DateTime, Time};

use crate::model::{Error, Result, find_by_name};

/// How the names of the months start, in English, German, Spanish, French, Italian and Portuguese.
const MONTHS: [&str; 12] = [
    "jan ene gen",
    "feb fév fev",
    "mar mär mrz",
    "apr abr avr",
    "may mai mag",
    "jun juin giu",
    "jul juil lug",
    "aug ago aoû",
    "sep set",
    "oct okt ott out",
    "nov",
    "dec dez déc dic",
];
/// Words in a date that add nothing to it.
const FILLERS: &str = "st nd rd th de of at mon tue wed thu fri sat sun monday tuesday wednesday \
    thursday friday saturday sunday mo di mi do fr sa so 年 月 日 년 월 일";
/// A year in which every day and month exist.
const LEAP_YEAR: i16 = 2000;
const LONGEST_DATE: usize = 48;

/// Which comes first in a date such as `03/04/2026`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DateOrder {
    /// 3 April
    DayFirst,
    /// March 4
    MonthFirst,
}

impl DateOrder {
    pub(crate) const BOTH: [Self; 2] = [Self::DayFirst, Self::MonthFirst];

    /// The name that [`FromStr`] accepts.
    pub fn name(self) -> &'static str {
        match self {
            Self::DayFirst => "day-first",
            Self::MonthFirst => "month-first",
        }
    }
}

impl FromStr for DateOrder {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        find_by_name("date order", &name.replace('_', "-"), &Self::BOTH, Self::name)
    }
}

/// A point in time, with its offset from UTC in seconds if that was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Moment {
    pub clock: DateTime,
    pub offset: Option<i32>,
}

impl FromStr for Moment {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let date = WrittenDate::parse(text.trim()).or_else(|| WrittenDate::compact(text.trim()));
        let readings = DateOrder::BOTH.map(|order| {
            let date = date.filter(|date| date.year.is_some())?;
            date.resolve(date.customary_order().unwrap_or(order), Date::MIN)
        });
        match readings {
            [Some(first), Some(second)] if first == second => Ok(first),
            [Some(only), None] | [None, Some(only)] => Ok(only),
            _ => Err(Error::invalid("plan start", "expected a date such as '2026-03-02 08:00'")),
        }
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let form = if self.clock.second() == 0 { "%Y-%m-%d %H:%M" } else { "%Y-%m-%d %H:%M:%S" };
        write!(f, "{}", self.clock.strftime(form))?;
        self.offset.map_or(Ok(()), |offset| {
            let (sign, minutes) = (if offset < 0 { '-' } else { '+' }, offset.abs() / 60);
            write!(f, "{sign}{:02}:{:02}", minutes / 60, minutes % 60)
        })
    }
}

/// A date whose year may be missing, and whose day and month may come in either order.
#[derive(Clone, Copy)]
pub struct WrittenDate {
    year: Option<i16>,
    day_and_month: [i8; 2],
    /// The order, if the spelling leaves no choice.
    order: Option<DateOrder>,
    has_dots: bool,
    pub time: Option<Time>,
    pub offset: Option<i32>,
}

impl WrittenDate {
    pub fn parse(text: &str) -> Option<Self> {
        if text.len() > LONGEST_DATE || !text.contains(|symbol: char| symbol.is_ascii_digit()) {
            return None;
        }
        let (text, clock) = match text.find(':') {
            Some(colon) => text.split_at(text[..colon].trim_end_matches(is_digit).len()),
            None => (text, ""),
        };
        let clock = if clock.is_empty() { None } else { Some(time_of_day(clock)?) };
        let (time, offset) = (clock.map(|it| it.0), clock.and_then(|it| it.1));
        let text = text.strip_suffix('T').unwrap_or(text).to_lowercase();
        let mut named_month = None;
        for word in text.split(|symbol: char| !symbol.is_alphabetic()) {
            if !word.is_empty() && !FILLERS.split(' ').any(|filler| filler == word) {
                let is_named = |names: &&str| names.split(' ').any(|name| word.starts_with(name));
                named_month = Some(MONTHS.iter().position(is_named)? as i8 + 1);
            }
        }
        let numerals: Vec<&str> =
            text.split(|symbol| !is_digit(symbol)).filter(|it| !it.is_empty()).collect();
        let is_marked = text.contains(['/', '.', '-', '月', '월']);
        let (year, day_and_month, order) = match (numerals.as_slice(), named_month) {
            (&[day], Some(month)) => (None, [day.parse().ok()?, month], Some(DateOrder::DayFirst)),
            (&[first, second], Some(month)) => {
                let (year, day) = if first.len() == 4 { (first, second) } else { (second, first) };
                (Some(year), [day.parse().ok()?, month], Some(DateOrder::DayFirst))
            }
            (&[year, month, day], None) if is_marked && year.len() == 4 => {
                (Some(year), [day.parse().ok()?, month.parse().ok()?], Some(DateOrder::DayFirst))
            }
            (&[first, second, year], None) if is_marked => {
                (Some(year), [first.parse().ok()?, second.parse().ok()?], None)
            }
            // With a dash, two numbers are more likely a range.
            (&[first, second], None) if is_marked && !text.contains('-') => {
                let order = text.contains(['月', '월']).then_some(DateOrder::MonthFirst);
                (None, [first.parse().ok()?, second.parse().ok()?], order)
            }
            _ => return None,
        };
        let year = match year {
            Some(year) if year.len() == 2 => Some(2000 + year.parse::<i16>().ok()?),
            Some(year) if year.len() == 4 => Some(year.parse().ok()?),
            Some(_) => return None,
            None => None,
        };
        let date = Self { year, day_and_month, order, has_dots: text.contains('.'), time, offset };
        DateOrder::BOTH.iter().any(|&order| date.allows(order)).then_some(date)
    }

    /// A date such as `20260302`, which is a number too.
    pub fn compact(text: &str) -> Option<Self> {
        let is_compact = text.len() == 8 && text.starts_with("20") && text.chars().all(is_digit);
        is_compact
            .then(|| Self::parse(&format!("{}-{}-{}", &text[..4], &text[4..6], &text[6..])))?
    }

    fn in_year(self, year: i16, order: DateOrder) -> Option<Date> {
        let [first, second] = self.day_and_month;
        let is_day_first = self.order.unwrap_or(order) == DateOrder::DayFirst;
        let (day, month) = if is_day_first { (first, second) } else { (second, first) };
        Date::new(year, month, day).ok()
    }

    pub fn allows(self, order: DateOrder) -> bool {
        self.in_year(self.year.unwrap_or(LEAP_YEAR), order).is_some()
    }

    /// Whether the two orders give two different days.
    pub fn is_ambiguous(self) -> bool {
        self.order.is_none()
            && self.day_and_month[0] != self.day_and_month[1]
            && DateOrder::BOTH.iter().all(|&order| self.allows(order))
    }

    /// Countries that write dates with dots put the day first.
    pub fn customary_order(self) -> Option<DateOrder> {
        self.has_dots.then_some(DateOrder::DayFirst)
    }

    /// The moment, at midnight if it has no time. With no year it is the one nearest to `near`.
    pub fn resolve(self, order: DateOrder, near: Date) -> Option<Moment> {
        let date = match self.year {
            Some(year) => self.in_year(year, order),
            None => (near.year() - 1..=near.year() + 1)
                .filter_map(|year| self.in_year(year, order))
                .min_by_key(|date| date.duration_since(near).abs()),
        }?;
        let clock = date.to_datetime(self.time.unwrap_or(Time::midnight()));
        Some(Moment { clock, offset: self.offset })
    }
}

fn is_digit(symbol: char) -> bool {
    symbol.is_ascii_digit()
}

/// `14:30`, `2:30 PM` or `14:30:00.000+01:00`, as the time and its offset from UTC.
pub fn time_of_day(text: &str) -> Option<(Time, Option<i32>)> {
    let rest = text.trim_start_matches(|symbol| is_digit(symbol) || ":.".contains(symbol));
    let clock = text[..text.len() - rest.len()].split('.').next()?;
    let mut parts = clock.split(':').map(|part| part.parse::<i8>().ok());
    let (hour, minute, second) = (parts.next()??, parts.next()??, parts.next().unwrap_or(Some(0))?);
    let (hour, offset) = match rest.trim().to_lowercase().replace('.', "").as_str() {
        "" | "h" | "uhr" => (hour, None),
        "am" => (hour % 12, None),
        "pm" => (hour % 12 + 12, None),
        "z" | "utc" => (hour, Some(0)),
        signed => {
            let digits = signed.strip_prefix(['+', '-'])?.replace(':', "");
            let hhmm =
                i32::from(digits.parse::<u16>().ok()?) * if digits.len() <= 2 { 100 } else { 1 };
            let seconds = hhmm / 100 * 3600 + hhmm % 100 * 60;
            (hour, Some(if signed.starts_with('-') { -seconds } else { seconds }))
        }
    };
    Some((Time::new(hour, minute, second, 0).ok()?, offset))
}
