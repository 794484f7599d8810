//! Calendar dates as people write them.

use std::fmt;

use jiff::{SignedDuration, civil::Date, civil::DateTime};

/// The months in English, German, Spanish, French, Italian and Portuguese. Any may be cut short.
const MONTHS: [&str; 12] = [
    "january januar jänner enero janvier gennaio janeiro",
    "february februar febrero février fevrier febbraio fevereiro",
    "march märz maerz mrz marzo mars março",
    "april abril avril aprile",
    "may mai mayo maggio maio",
    "june juni junio juin giugno junho",
    "july juli julio juillet luglio julho",
    "august agosto août aout",
    "september septiembre setiembre septembre settembre setembro",
    "october oktober octubre octobre ottobre outubro",
    "november noviembre novembre novembro",
    "december dezember diciembre décembre decembre dicembre dezembro",
];
/// Words in a date that add nothing to it.
const FILLERS: &str = "st nd rd th de of at mon tue wed thu fri sat sun monday tuesday wednesday \
    thursday friday saturday sunday mo di mi do fr sa so 年 月 日 년 월 일";
/// A year in which every day and month exist.
const LEAP_YEAR: i16 = 2000;
const LONGEST_DATE: usize = 48;
/// A year of two digits is in the last century from here, as in POSIX.
const LAST_CENTURY: i16 = 69;
/// No clock is further from UTC, in hours.
const LONGEST_OFFSET: i32 = 14;
/// Night shifts count on past midnight, as in 26:00, up to this hour.
const LAST_HOUR: i32 = 47;

/// The twin of `flowblock::formats::DateOrder`, which describes the variants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

impl DateOrder {
    pub(crate) const BOTH: [Self; 2] = [Self::DayFirst, Self::MonthFirst];

    /// What `--date-order` calls it.
    pub fn name(self) -> &'static str {
        match self {
            Self::DayFirst => "day-first",
            Self::MonthFirst => "month-first",
        }
    }
}

/// A point in time, with its offset from UTC in seconds if that was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Moment {
    pub(crate) clock: DateTime,
    pub(crate) offset: Option<i32>,
}

impl Moment {
    /// The seconds since `earlier`. Where either has no offset, both are on one clock.
    pub(crate) fn since(self, earlier: Self) -> i64 {
        let shift = earlier.offset.zip(self.offset).map_or(0, |(home, own)| home - own);
        self.clock.duration_since(earlier.clock).as_secs() + i64::from(shift)
    }

    /// A plan's start, such as `2026-03-02 08:00`, if `text` can mean only one.
    pub fn parse(text: &str) -> Option<Self> {
        // A start is no window of time, so `08:00-05:00` has an offset, as it would after a T.
        let spellings = [text.trim(), &text.trim().replacen(' ', "T", 1)];
        let date = spellings.into_iter().find_map(WrittenDate::in_any_form);
        let readings = DateOrder::BOTH.map(|order| {
            let date = date.filter(|date| date.year.is_some())?;
            date.resolve(date.customary_order().unwrap_or(order), Date::MIN)
        });
        match readings {
            [Some(first), Some(second)] if first == second => Some(first),
            [Some(only), None] | [None, Some(only)] => Some(only),
            _ => None,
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
    /// The day and the month as each order reads them: the same, if the spelling leaves no choice.
    readings: [[i8; 2]; 2],
    has_dots: bool,
    /// Seconds from midnight.
    pub time: Option<i32>,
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
        let (text, is_iso) = text.strip_suffix('T').map_or((text, false), |date| (date, true));
        let clock = if clock.is_empty() { None } else { Some(time_of_day(clock, is_iso)?) };
        let (time, offset) = (clock.map(|it| it.0), clock.and_then(|it| it.1));
        let (text, mut named_month) = (text.to_lowercase(), None);
        for word in
            text.split(|it: char| is_digit(it) || it.is_whitespace() || "/.-,'()".contains(it))
        {
            if !word.is_empty() && !FILLERS.split(' ').any(|filler| filler == word) {
                let is_named = |names: &&str| names.split(' ').any(|name| name.starts_with(word));
                let month =
                    MONTHS.iter().position(is_named).filter(|_| word.chars().count() > 2)?;
                named_month = Some((month + 1).to_string());
            }
        }
        let numerals: Vec<&str> =
            text.split(|symbol| !is_digit(symbol)).filter(|it| !it.is_empty()).collect();
        let is_marked = text.contains(['/', '.', '-', '月', '월']);
        let (year, day, month, may_swap) = match (numerals.as_slice(), named_month.as_deref()) {
            (&[day], Some(month)) => ("", day, month, false),
            // "10-12 Mar" is a range of days.
            (&[first, second], Some(_)) if text.contains(&format!("{first}-{second}")) => {
                return None;
            }
            (&[year, day], Some(month)) if year.len() == 4 => (year, day, month, false),
            (&[day, year], Some(month)) => (year, day, month, false),
            _ if !is_marked => return None,
            (&[year, month, day], None) if year.len() == 4 => (year, day, month, false),
            (&[day, month, year], None) => (year, day, month, true),
            // With a dash, two numbers are more likely a range.
            _ if text.contains('-') => return None,
            (&[month, day], None) if text.contains(['月', '월']) => ("", day, month, false),
            (&[day, month], None) => ("", day, month, true),
            _ => return None,
        };
        let year = match (year.len(), year.parse::<i16>()) {
            (0, _) => None,
            (2, Ok(year)) => Some(year + if year < LAST_CENTURY { 2000 } else { 1900 }),
            (4, Ok(year)) => Some(year),
            _ => return None,
        };
        let [day, month] = [day.parse().ok()?, month.parse().ok()?];
        let readings = [[day, month], if may_swap { [month, day] } else { [day, month] }];
        let date = Self { year, readings, has_dots: text.contains('.'), time, offset };
        DateOrder::BOTH.iter().any(|&order| date.allows(order)).then_some(date)
    }

    /// A date such as `20260302`, which is a number too.
    pub fn compact(text: &str) -> Option<Self> {
        let is_compact = text.len() == 8 && text.starts_with("20") && text.chars().all(is_digit);
        is_compact.then(|| Self::parse(&[&text[..4], &text[4..6], &text[6..]].join("-")))?
    }

    pub fn in_any_form(text: &str) -> Option<Self> {
        Self::compact(text).or_else(|| Self::parse(text))
    }

    fn in_year(self, year: i16, order: DateOrder) -> Option<Date> {
        let [day, month] = self.readings[order as usize];
        Date::new(year, month, day).ok()
    }

    pub fn allows(self, order: DateOrder) -> bool {
        self.in_year(self.year.unwrap_or(LEAP_YEAR), order).is_some()
    }

    /// Whether the two orders give two different days.
    pub fn is_ambiguous(self) -> bool {
        self.readings[0] != self.readings[1] && DateOrder::BOTH.iter().all(|&it| self.allows(it))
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
        let time = SignedDuration::from_secs(self.time.unwrap_or(0).into());
        let clock = DateTime::from(date).checked_add(time).ok()?;
        Some(Moment { clock, offset: self.offset })
    }
}

fn is_digit(symbol: char) -> bool {
    symbol.is_ascii_digit()
}

/// `14:30`, `2:30 PM` or `14:30:00.000+01:00`, as the nearest second from midnight and the offset
/// from UTC. `13:00-15:00` is a window and no time, unless `is_iso` says that a T stood before it.
pub fn time_of_day(text: &str, is_iso: bool) -> Option<(i32, Option<i32>)> {
    let rest = text.trim_start_matches(|symbol| is_digit(symbol) || ":.".contains(symbol));
    let clock = &text[..text.len() - rest.len()];
    let (whole, fraction) = clock.split_once('.').unwrap_or((clock, ""));
    let rounds_up = fraction.starts_with(['5', '6', '7', '8', '9']);
    let parts: Vec<i32> = whole.split(':').map(|part| part.parse().ok()).collect::<Option<_>>()?;
    let suffix = rest.trim().to_lowercase().replace('.', "");
    let (hour, past) = match parts[..] {
        [hour] if ["am", "pm"].contains(&&*suffix) && !text.contains(&format!("{hour}.")) => {
            (hour, 0)
        }
        [hour @ ..=LAST_HOUR, minute @ ..60] => (hour, 60 * minute),
        [hour @ ..=LAST_HOUR, minute @ ..60, second @ ..60] => {
            (hour, 60 * minute + second + i32::from(rounds_up))
        }
        _ => return None,
    };
    let (hour, offset) = match suffix.as_str() {
        "" | "h" | "uhr" => (hour, None),
        "am" if hour <= 12 => (hour % 12, None),
        "pm" if (1..24).contains(&hour) => (hour % 12 + 12, None),
        "z" | "utc" => (hour, Some(0)),
        signed if signed.starts_with('-') && !is_iso && parts.len() == 2 => return None,
        signed => {
            let digits = signed.strip_prefix(['+', '-'])?.replace(':', "");
            let hhmm =
                i32::from(digits.parse::<u16>().ok()?) * if digits.len() <= 2 { 100 } else { 1 };
            let is_offset = hhmm <= 100 * LONGEST_OFFSET && hhmm % 100 < 60;
            let seconds = is_offset.then_some(hhmm / 100 * 3600 + hhmm % 100 * 60)?;
            (hour, Some(if signed.starts_with('-') { -seconds } else { seconds }))
        }
    };
    Some((3600 * hour + past, offset))
}
