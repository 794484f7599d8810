//! What one cell holds: a number, a duration, a calendar date or text.

mod date;
mod decimal;
mod duration;

pub use date::{DateOrder, Moment, WrittenDate, time_of_day};
pub use decimal::{Decimal, DecimalMark, Notation, is_number};
pub use duration::{Amount, Unit};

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

fn is_duration(cell: &str) -> bool {
    DecimalMark::BOTH.iter().any(|&mark| Amount::parse(cell, mark, Unit::Hour).is_some())
}

/// Whether a cell could be a processing time: a number or a duration.
pub fn is_figure(cell: &str) -> bool {
    is_number(cell) || is_duration(cell)
}

/// A figure's size, with durations in minutes. It serves as evidence, never as a time.
pub fn estimate(cell: &str, customary: DecimalMark) -> Option<f64> {
    [customary, customary.other()].into_iter().find_map(|mark| {
        let duration = || Amount::parse(cell, mark, Unit::Hour).map(Amount::minutes);
        Decimal::parse(cell, mark).map(Decimal::to_f64).or_else(duration)
    })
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
