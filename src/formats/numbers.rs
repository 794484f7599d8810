//! Decimal numbers, scaled exactly to whole ones.

use std::str::FromStr;

use super::quote;
use crate::model::{Error, Result, find_by_name};

const MAX_DECIMALS: u32 = 18;
/// Marks that only ever group digits.
const SPACERS: [char; 6] = [' ', '\'', '\u{A0}', '\u{2009}', '\u{202F}', '\u{2019}'];

/// What separates a number's whole part from its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

impl DecimalMark {
    /// The name that [`FromStr`] accepts.
    pub fn name(self) -> &'static str {
        match self {
            Self::Point => "point",
            Self::Comma => "comma",
        }
    }

    fn symbol(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }

    /// The mark that the first of `cells` to make sense with only one mark shows.
    pub(super) fn shown_by<'a>(cells: impl Iterator<Item = &'a str>) -> Option<Self> {
        cells.filter(|cell| cell.contains(['.', ','])).find_map(|cell| {
            match [Self::Point, Self::Comma].map(|mark| Decimal::parse(cell, mark).is_some()) {
                [true, false] => Some(Self::Point),
                [false, true] => Some(Self::Comma),
                _ => None,
            }
        })
    }
}

impl FromStr for DecimalMark {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        find_by_name("decimal mark", name, &[Self::Point, Self::Comma], Self::name)
    }
}

/// `digits` times ten to the `exponent`, with no trailing zero. `None` stands for too many digits.
#[derive(Clone, Copy)]
pub struct Decimal {
    digits: Option<i64>,
    exponent: i64,
}

impl Decimal {
    pub fn parse(text: &str, mark: DecimalMark) -> Option<Self> {
        if let Ok(whole) = text.parse() {
            return Some(Self { digits: Some(whole), exponent: 0 });
        }
        let unsigned = text.strip_prefix(['-', '\u{2212}']);
        let sign = if unsigned.is_some() { -1 } else { 1 };
        let text = unsigned.or_else(|| text.strip_prefix('+')).unwrap_or(text);
        let (text, exponent) = match text.split_once(['e', 'E']) {
            Some((text, exponent)) => (text, i64::from(exponent.parse::<i16>().ok()?)),
            None => (text, 0),
        };
        let (whole, fraction) = text.split_once(mark.symbol()).unwrap_or((text, ""));
        let mut groups =
            whole.split(|symbol| symbol == mark.other().symbol() || SPACERS.contains(&symbol));
        let mut digits = groups.next()?.to_owned();
        let may_group = (1..=3).contains(&digits.len()) && !digits.starts_with('0');
        for group in groups {
            digits.push_str(Some(group).filter(|group| may_group && group.len() == 3)?);
        }
        digits.push_str(fraction);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let significant = digits.trim_end_matches('0');
        Some(match significant {
            "" => Self { digits: Some(0), exponent: 0 },
            _ => Self {
                digits: significant.parse::<i64>().ok().map(|value| sign * value),
                exponent: exponent + (digits.len() - significant.len()) as i64
                    - fraction.len() as i64,
            },
        })
    }

    /// In units of ten to the `-decimals`, rounded down.
    pub fn scaled(self, decimals: u32) -> Option<i64> {
        let shift = self.exponent + i64::from(decimals);
        match 10i64.checked_pow(u32::try_from(shift.unsigned_abs()).ok()?) {
            power if shift >= 0 => self.digits?.checked_mul(power?),
            Some(power) => Some(self.digits?.div_euclid(power)),
            None => Some(self.digits?.signum().min(0)),
        }
    }
}

pub fn is_number(cell: &str) -> bool {
    [DecimalMark::Point, DecimalMark::Comma]
        .iter()
        .any(|&mark| Decimal::parse(cell, mark).is_some())
}

/// A file's times and due dates, all at the finest scale met so far. Errors are bare reasons.
pub struct Numbers {
    /// `None` if nothing in the file shows it.
    mark: Option<DecimalMark>,
    /// The mark to take in that case. A cell with the other mark is then an error.
    customary: DecimalMark,
    pub decimals: u32,
    pub times: Vec<i64>,
    pub due_dates: Vec<i64>,
}

impl Numbers {
    pub fn new(mark: Option<DecimalMark>, customary: DecimalMark) -> Self {
        Self { mark, customary, decimals: 0, times: Vec::new(), due_dates: Vec::new() }
    }

    pub fn push_time(&mut self, cell: &str) -> Result<(), String> {
        match self.scale(cell, "time")? {
            ..0 => Err(format!("the time {} is negative", quote(cell))),
            time => {
                self.times.push(time);
                Ok(())
            }
        }
    }

    pub fn push_due_date(&mut self, cell: &str) -> Result<(), String> {
        let due = self.scale(cell, "due date")?;
        self.due_dates.push(due);
        Ok(())
    }

    fn scale(&mut self, cell: &str, what: &str) -> Result<i64, String> {
        if cell.is_empty() {
            return Err(format!("the cell is empty, where a {what} is needed"));
        }
        let mark = self.mark.unwrap_or(self.customary);
        let Some(number) = Decimal::parse(cell, mark) else {
            let mixed = if is_number(cell) {
                format!(" with a decimal {}, as the file's others have", mark.name())
            } else {
                String::new()
            };
            return Err(format!("the {what} {} is not a number{mixed}", quote(cell)));
        };
        if self.mark.is_none() && cell.contains(mark.other().symbol()) {
            return Err(format!(
                "{} could hold a fraction or thousands; say which with --decimal point or --decimal comma",
                quote(cell)
            ));
        }
        let too_long = || {
            format!(
                "the {what} {} has too many digits for 64 bits at the file's precision; round the numbers",
                quote(cell)
            )
        };
        if -number.exponent > i64::from(self.decimals) {
            let decimals = u32::try_from(-number.exponent)
                .ok()
                .filter(|&it| it <= MAX_DECIMALS)
                .ok_or_else(too_long)?;
            let factor = 10i64.pow(decimals - self.decimals);
            for value in self.times.iter_mut().chain(&mut self.due_dates) {
                *value = value.checked_mul(factor).ok_or_else(too_long)?;
            }
            self.decimals = decimals;
        }
        number.scaled(self.decimals).ok_or_else(too_long)
    }
}
