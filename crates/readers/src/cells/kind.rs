//! What kind of thing a cell holds, and what a run of cells shows.

use super::{Amount, Decimal, DecimalMark, Unit, WrittenDate, is_number};

/// Stands in a workbook's cell for a formula with no stored value.
pub const UNCALCULATED: &str = "#UNCALCULATED!";
pub const NO_STORED_VALUE: &str =
    "a formula has no stored value; open the workbook in a spreadsheet, and save it again";
/// A figure that is this many times the others is on another scale.
pub const OTHER_SCALE: f64 = 10.0;
/// Units that show a number to be no time.
const OTHER_UNITS: &str = "kg g t lb lbs mm cm km l ml m² m³ pcs pc stk eur usd chf gbp kw kwh \
    bar psi rpm ppm pph bph uph";
/// What people type in a cell that they mean to leave empty.
const PLACEHOLDERS: [&str; 10] = ["", "-", "--", "–", "—", "n/a", "na", "nan", "nat", "null"];

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Blank,
    Number,
    Duration,
    Date,
    Text,
}

impl Kind {
    pub fn of(cell: &str) -> Self {
        if is_number(cell) {
            Self::Number
        } else if is_blank(cell) {
            Self::Blank
        } else if is_duration(cell) {
            Self::Duration
        } else if WrittenDate::parse(cell).is_some() {
            Self::Date
        } else {
            Self::Text
        }
    }
}

pub fn is_blank(cell: &str) -> bool {
    PLACEHOLDERS.iter().any(|placeholder| placeholder.eq_ignore_ascii_case(cell))
}

/// Whether a spreadsheet put this where it had no value: `#N/A`, `#DIV/0!`, `#WERT!`.
pub fn is_error(cell: &str) -> bool {
    ["#N/A", "#NV", "#N/D"].contains(&cell)
        || (cell.starts_with('#') && cell.ends_with(['!', '?']))
        || cell.starts_with("Err:")
}

pub fn is_other_unit(text: &str) -> bool {
    text.contains(['%', '€', '$', '£', '¥', '℃', '℉'])
        || text.starts_with('°')
        || (!text.is_empty() && OTHER_UNITS.split(' ').any(|unit| unit.eq_ignore_ascii_case(text)))
        || text
            .rsplit_once('/')
            .is_some_and(|(_, below)| below.len() < 8 && Unit::spelled(below).is_some())
}

/// Whether a cell is a number of something else than time: `25%`, `$4`, `220 °C`, `60 pcs/h`.
pub fn is_measure(cell: &str) -> bool {
    let unit = cell
        .trim_matches(|it: char| it.is_ascii_digit() || it.is_whitespace() || ".,-".contains(it));
    unit.len() < cell.len() && is_other_unit(unit)
}

fn is_duration(cell: &str) -> bool {
    DecimalMark::BOTH.iter().any(|&mark| Amount::parse(cell, mark, Unit::Hour).is_some())
}

/// Whether a cell could be a processing time: a number or a duration.
pub fn is_figure(cell: &str) -> bool {
    is_number(cell) || is_duration(cell)
}

/// Whether a cell is a date with a time of day.
pub fn is_moment(cell: &str) -> bool {
    cell.contains(':') && WrittenDate::parse(cell).is_some()
}

/// A figure's size, with durations in minutes. It serves as evidence, never as a time.
pub fn estimate(cell: &str, customary: DecimalMark) -> Option<f64> {
    [customary, customary.other()].into_iter().find_map(|mark| {
        let duration = || Amount::parse(cell, mark, Unit::Hour).map(Amount::minutes);
        Decimal::parse(cell, mark).map(Decimal::to_f64).or_else(duration)
    })
}

pub fn is_close(first: f64, second: f64) -> bool {
    (first - second).abs() <= 1e-9 * first.abs().max(second.abs())
}

/// Whether `shown` could be `exact` to one decimal place or more.
pub fn is_rounded(exact: f64, shown: f64) -> bool {
    (exact - shown).abs() <= 0.05_f64.min(0.01 * exact)
}

/// The first number and the step, if the cells are two or more whole numbers in equal rising steps.
pub fn progression<'a>(cells: impl IntoIterator<Item = &'a str>) -> Option<(u64, u64)> {
    let mut numbers = cells.into_iter().map(|cell| cell.parse::<u64>().ok());
    let (first, mut last) = (numbers.next()??, numbers.next()??);
    let step = last.checked_sub(first).filter(|&step| step > 0)?;
    for number in numbers {
        last = number.filter(|&number| last.checked_add(step) == Some(number))?;
    }
    Some((first, step))
}

/// Whether the cells are 0, 1, 2 and so on, or 1, 2, 3 and so on.
pub fn counts_up<'a>(cells: impl IntoIterator<Item = &'a str>) -> bool {
    matches!(progression(cells), Some((0 | 1, 1)))
}
