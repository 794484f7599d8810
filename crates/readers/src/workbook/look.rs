//! The text that a stored value shows under its number format, but never rounded.

use calamine::{Data, ExcelDateTime};
use jiff::civil::DateTime;

use crate::{Unit, cells::is_number, cells::is_other_unit};

/// A stored time with no date is below this. Spreadsheets count days from 1900.
pub const FIRST_DATE: f64 = 366.0;
/// A stored number holds every whole number up to this one exactly.
const LAST_EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
/// No id has more digits, and no unit more letters.
const LONGEST_PART: usize = 32;
/// The built-in formats that say something of a value. A file gives only their numbers.
const BUILT_IN: [(&[usize], &str); 4] = [
    (&[5, 6, 7, 8, 42, 44], "$0"),
    (&[9, 10], "0%"),
    (&[18, 20, 22, 32], "h:mm"),
    (&[19, 21, 33, 46], "h:mm:ss"),
];

/// What a number format adds to the meaning of a value.
#[derive(Clone, Default)]
pub struct Look {
    prefix: String,
    suffix: String,
    /// Zeros fill a whole number up to this many digits.
    digits: usize,
    has_hours: bool,
    has_seconds: bool,
}

impl Look {
    /// From a format's number, and its code unless the file leaves that out.
    pub fn of_format(id: usize, code: Option<&str>) -> Self {
        let built_in = BUILT_IN.iter().find(|(ids, _)| ids.contains(&id)).map(|it| it.1);
        Self::of_code(code.filter(|&code| code != "General").or(built_in).unwrap_or(""))
    }

    /// From a code such as `0.0 "min"`, `00000` or `d/m/yy h:mm`.
    fn of_code(code: &str) -> Self {
        let code = code.replace("General", "#");
        let (mut look, mut pattern, mut symbols) = (Self::default(), String::new(), code.chars());
        while let Some(symbol) = symbols.next().filter(|&symbol| symbol != ';') {
            let mut until = |end| String::from_iter(symbols.by_ref().take_while(|&it| it != end));
            let literal = if pattern.is_empty() { &mut look.prefix } else { &mut look.suffix };
            match symbol {
                '"' => literal.push_str(&until('"')),
                '\\' => literal.extend(symbols.next()),
                '_' | '*' => _ = symbols.next(),
                '[' => match until(']').to_lowercase() {
                    hours if hours.starts_with('h') => pattern.push('h'),
                    other => {
                        literal.extend(other.strip_prefix('$').and_then(|it| it.split('-').next()))
                    }
                },
                '0'..='9' | 'a'..='z' | 'A'..='Z' | '#' | '?' | '.' | ',' | ':' => {
                    pattern.push(symbol)
                }
                _ => literal.push(symbol),
            }
        }
        look.digits = if pattern.bytes().all(|byte| byte == b'0') { pattern.len() } else { 0 };
        let [has_hours, has_seconds] = ['h', 's'].map(|it| pattern.to_lowercase().contains(it));
        Self { has_hours, has_seconds, ..look }
    }

    /// From the text that the format gave.
    pub fn of_text(shown: &str) -> Self {
        let is_literal = |symbol: char| !symbol.is_ascii_digit();
        let (prefix, rest) =
            shown.split_at(shown.len() - shown.trim_start_matches(is_literal).len());
        let (number, suffix) = rest.split_at(rest.trim_end_matches(is_literal).len());
        let digits = if number.contains(is_literal) { 0 } else { number.len() };
        let (prefix, suffix) = (prefix.trim_start_matches('-').to_owned(), suffix.to_owned());
        Self { prefix, suffix, digits, has_hours: shown.contains(':'), has_seconds: true }
    }

    /// From the text that a format of times gave for so many `days`.
    pub fn of_clock(shown: &str, days: f64) -> Self {
        let numbers = Vec::from_iter(numbers_in(shown));
        let has_am_or_pm = shown.contains(char::is_alphabetic);
        let is_shown = |minutes: f64| {
            let (hours, minute) = (minutes as u64 / 60, minutes as u64 % 60);
            let on_dial = if has_am_or_pm { (hours + 11) % 12 + 1 } else { hours };
            [hours, hours % 24, on_dial].iter().any(|&hour| numbers.ends_with(&[hour, minute]))
        };
        // A hair under 5:30 may show as 5:29.
        let minutes = (days.abs() * 24.0 * 60.0).round();
        let ends_in_minutes =
            shown.matches(':').count() < 2 && (is_shown(minutes) || is_shown(minutes - 1.0));
        Self { has_hours: true, has_seconds: !ends_in_minutes, ..Self::default() }
    }

    /// The words beside a number that [`Self::show`] leaves out, not knowing what they mean.
    pub fn unknown_words(&self, value: &Data) -> Option<String> {
        let words =
            [&self.prefix, &self.suffix].into_iter().find(|it| it.contains(char::is_alphabetic))?;
        let is_bare =
            matches!(value, Data::Float(_) | Data::Int(_)) && is_number(&self.show(value));
        is_bare.then(|| words.trim().to_owned())
    }

    pub fn show(&self, value: &Data) -> String {
        match value {
            Data::Float(number) => self.number(*number),
            Data::Int(number) => self.number(*number as f64),
            Data::DateTime(time) if time.is_duration() || time.as_f64() < FIRST_DATE => {
                clock(time.as_f64(), self.has_hours && !self.has_seconds)
            }
            Data::DateTime(time) => {
                civil(time).map_or_else(|| value.to_string(), |it| self.moment(&it.to_string()))
            }
            Data::DateTimeIso(text) => self.moment(text),
            other => other.to_string(),
        }
    }

    /// To the 15 digits that a spreadsheet shows, so that a formula's 0.30000000000000004 is 0.3.
    /// An exact whole number keeps its sixteenth.
    fn number(&self, number: f64) -> String {
        let [prefix, suffix] = [&self.prefix, &self.suffix]
            .map(|it| it.trim().get(..LONGEST_PART).unwrap_or(it.trim()));
        let number = if suffix == "%" { 100.0 * number } else { number };
        let is_exact = number.fract() == 0.0 && number.abs() <= LAST_EXACT;
        let number =
            if is_exact { number } else { format!("{number:.14e}").parse().unwrap_or(number) };
        let digits = self.digits.min(LONGEST_PART);
        match suffix.split('/').next().and_then(Unit::spelled) {
            _ if is_other_unit(prefix) || is_other_unit(suffix) => {
                format!("{prefix}{number} {suffix}")
            }
            Some(unit) => format!("{number} {unit}"),
            None if digits > 1 && number >= 0.0 && number.fract() == 0.0 => {
                format!("{prefix}{number:0digits$}")
            }
            None => number.to_string(),
        }
    }

    /// To the nearest second, since sums of days leave 13:59:59.999.
    fn moment(&self, iso: &str) -> String {
        let exact = DateTime::strptime("%Y-%m-%dT%H:%M:%S%.f", iso);
        let rounded = exact.and_then(|it| it.round(jiff::Unit::Second));
        let text = rounded.map_or_else(|_| iso.to_owned(), |it| it.to_string());
        match text.strip_suffix("T00:00:00").unwrap_or(&text) {
            day if !day.contains(':') && self.has_hours => format!("{day} 00:00"),
            moment => moment.replacen('T', " ", 1),
        }
    }
}

/// The runs of digits in `text`.
pub fn numbers_in(text: &str) -> impl Iterator<Item = u64> {
    text.split(|symbol: char| !symbol.is_ascii_digit()).filter_map(|digits| digits.parse().ok())
}

fn civil(time: &ExcelDateTime) -> Option<DateTime> {
    let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
    let [month, day, hour, minute, second] = [month, day, hour, minute, second].map(|it| it as i8);
    let nanoseconds = i32::from(milli) * 1_000_000;
    DateTime::new(year.try_into().ok()?, month, day, hour, minute, second, nanoseconds).ok()
}

/// A number of days as `h:mm:ss`, to the millisecond. If `is_short`, whole minutes are `h:mm h`:
/// a spreadsheet stores a typed 5:30 so even where the caption says that it is minutes and seconds.
fn clock(days: f64, is_short: bool) -> String {
    let milliseconds = (days.abs() * 86_400_000.0).round() as u64;
    let (seconds, sign) = (milliseconds / 1000, if days < 0.0 { "-" } else { "" });
    let start = format!("{sign}{}:{:02}", seconds / 3600, seconds / 60 % 60);
    match (seconds % 60, milliseconds % 1000) {
        (0, 0) if is_short => start + " h",
        (seconds, 0) => format!("{start}:{seconds:02}"),
        (seconds, part) => format!("{start}:{seconds:02}.{part:03}0"),
    }
}
