//! Decimal numbers, held exactly.

use std::fmt;

use crate::{Flag, Message, Result, quote};

/// Marks that only ever group digits.
const SPACERS: [char; 6] = [' ', '\'', '\u{A0}', '\u{2009}', '\u{202F}', '\u{2019}'];
/// Any number of this many digits fits an `i128`.
const WIDE_DIGITS: usize = 38;
/// The places that a change of unit may add before its result counts as recurring.
const DIVISION_PLACES: i64 = 10;

/// The twin of `flowblock::formats::DecimalMark`, which describes the variants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    pub(crate) const BOTH: [Self; 2] = [Self::Point, Self::Comma];

    /// What `--decimal` calls it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Point => "point",
            Self::Comma => "comma",
        }
    }

    pub(crate) fn symbol(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    pub(crate) fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }

    /// The mark that the first of `cells` to make sense with only one mark shows.
    fn shown_by<'a>(cells: impl Iterator<Item = &'a str>) -> Option<Self> {
        cells.filter(|cell| cell.contains(['.', ','])).find_map(|cell| {
            let number = cell.trim_end_matches(char::is_alphabetic).trim_end();
            match Self::BOTH.map(|mark| Decimal::parse(number, mark).is_some()) {
                [true, false] => Some(Self::Point),
                [false, true] => Some(Self::Comma),
                _ => None,
            }
        })
    }
}

/// `digits` times ten to the `exponent`. A fraction has no trailing zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Decimal {
    digits: i64,
    exponent: i32,
    /// Whether digits past 64 bits were dropped.
    pub is_cut: bool,
}

impl From<i64> for Decimal {
    fn from(digits: i64) -> Self {
        Self { digits, ..Self::default() }
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (places, zeros) = (self.places() as usize, "0".repeat(self.exponent.max(0) as usize));
        let digits = format!("{}{zeros}", self.digits.unsigned_abs());
        let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
        let (whole, fraction) = digits.split_at(digits.len() - places);
        let sign = if self.is_negative() { "-" } else { "" };
        write!(f, "{sign}{whole}{}{fraction}", if places > 0 { "." } else { "" })
    }
}

impl Decimal {
    /// The reverse of [`Self::scaled`].
    pub fn from_scaled(value: i64, decimals: u32) -> Self {
        Self::new(value.into(), -i64::from(decimals), false)
    }

    fn new(mut digits: i128, mut exponent: i64, mut is_cut: bool) -> Self {
        if digits == 0 {
            return Self::default();
        }
        while digits % 10 == 0 || i64::try_from(digits).is_err() {
            is_cut |= digits % 10 != 0;
            (digits, exponent) = (digits / 10, exponent + 1);
        }
        let exponent = exponent.clamp(i16::MIN.into(), i16::MAX.into()) as i32;
        Self { digits: digits as i64, exponent, is_cut }
    }

    /// The number in `text`, whose digits may be grouped and may have an exponent.
    pub fn parse(text: &str, mark: DecimalMark) -> Option<Self> {
        if let Ok(whole) = text.parse::<i64>() {
            return Some(whole.into());
        }
        if text.is_empty() || text.starts_with(char::is_alphabetic) {
            return None;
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
        let digits = digits.trim_start_matches('0');
        let (kept, dropped) = digits.split_at(digits.len().min(WIDE_DIGITS));
        Some(Self::new(
            sign * kept.parse::<i128>().unwrap_or(0),
            exponent + dropped.len() as i64 - fraction.len() as i64,
            dropped.bytes().any(|digit| digit != b'0'),
        ))
    }

    pub(crate) fn is_negative(self) -> bool {
        self.digits < 0
    }

    pub(crate) fn is_zero(self) -> bool {
        self.digits == 0
    }

    /// How many decimal places the number has.
    pub fn places(self) -> u32 {
        self.exponent.min(0).unsigned_abs()
    }

    /// The number, as nearly as a float holds it.
    pub fn to_f64(self) -> f64 {
        self.digits as f64 * 10f64.powi(self.exponent)
    }

    /// In units of ten to the `-decimals`, rounded down.
    pub fn scaled(self, decimals: u32) -> Option<i64> {
        let shift = i64::from(self.exponent) + i64::from(decimals);
        match 10i64.checked_pow(u32::try_from(shift.unsigned_abs()).ok()?) {
            power if shift >= 0 => self.digits.checked_mul(power?),
            Some(power) => Some(self.digits.div_euclid(power)),
            None => Some(self.digits.signum().min(0)),
        }
    }

    /// To the nearest number of at most `places` decimal places.
    pub fn rounded(self, places: u32) -> Self {
        match 10i128.checked_pow(self.places().saturating_sub(places)) {
            Some(1) => Self { is_cut: false, ..self },
            Some(power) => {
                let digits = (i128::from(self.digits) + power / 2).div_euclid(power);
                Self::new(digits, -i64::from(places), false)
            }
            None => Self::default(),
        }
    }

    /// Times `numerator` over `denominator`, unless that is a recurring decimal.
    pub(crate) fn times_ratio(self, numerator: u32, denominator: u32) -> Option<Self> {
        let (product, divisor) = (i128::from(self.digits) * i128::from(numerator), denominator);
        (0..=DIVISION_PLACES).find_map(|places| {
            let digits = product.checked_mul(10i128.pow(places as u32))?;
            let exponent = i64::from(self.exponent) - places;
            (digits % i128::from(divisor) == 0)
                .then(|| Self::new(digits / i128::from(divisor), exponent, self.is_cut))
        })
    }

    pub(crate) fn times(self, other: Self) -> Self {
        let digits = i128::from(self.digits) * i128::from(other.digits);
        Self::new(digits, (self.exponent + other.exponent).into(), self.is_cut || other.is_cut)
    }

    pub(crate) fn plus(self, other: Self) -> Option<Self> {
        let exponent = self.exponent.min(other.exponent);
        let widened = |number: Self| {
            let power = 10i128.checked_pow((number.exponent - exponent).unsigned_abs())?;
            power.checked_mul(number.digits.into())
        };
        let sum = widened(self)?.checked_add(widened(other)?)?;
        Some(Self::new(sum, exponent.into(), self.is_cut || other.is_cut))
    }
}

pub fn is_number(cell: &str) -> bool {
    DecimalMark::BOTH.iter().any(|&mark| Decimal::parse(cell, mark).is_some())
}

/// How a file writes its numbers. Errors are bare messages, for the caller to place.
#[derive(Clone, Copy)]
pub struct Notation {
    /// `None` if nothing in the file shows it.
    pub shown: Option<DecimalMark>,
    /// The mark to take in that case. A cell with the other mark is then an error.
    pub customary: DecimalMark,
}

impl Notation {
    /// For a file that shows nothing but its numbers.
    pub const PLAIN: Self = Self { shown: None, customary: DecimalMark::Point };

    /// With the mark that is `given`, or else the one that is known or that `cells` show.
    pub fn settled<'a>(
        self,
        given: Option<DecimalMark>,
        cells: impl Iterator<Item = &'a str>,
    ) -> Self {
        Self { shown: given.or(self.shown).or_else(|| DecimalMark::shown_by(cells)), ..self }
    }

    pub fn mark(self) -> DecimalMark {
        self.shown.unwrap_or(self.customary)
    }

    /// The number in `cell`, which messages call a `what`.
    pub fn number(self, cell: &str, what: &str) -> Result<Decimal, Message> {
        if cell.is_empty() {
            return Err(format!("the cell is empty, where a {what} is needed").into());
        }
        let mark = self.mark();
        let Some(number) = Decimal::parse(cell, mark) else {
            let mixed = match is_number(cell) {
                true => format!(" with a decimal {}, as the file's others have", mark.name()),
                false => String::new(),
            };
            return Err(format!("the {what} {} is not a number{mixed}", quote(cell)).into());
        };
        self.check_mark(cell)?;
        match number.scaled(0) {
            Some(_) => Ok(number),
            None => {
                Err(format!("the {what} {} has too many digits for 64 bits", quote(cell)).into())
            }
        }
    }

    /// Refuses a mark that may or may not group thousands.
    pub fn check_mark(self, cell: &str) -> Result<(), Message> {
        if self.shown.is_some() || !cell.contains(self.customary.other().symbol()) {
            return Ok(());
        }
        let cause = format!("{} could hold a fraction or thousands", quote(cell));
        Err(Message::from(cause).proposing("say which with", Flag::EITHER_DECIMAL_MARK))
    }

    pub fn non_negative(self, cell: &str, what: &str) -> Result<Decimal, Message> {
        match self.number(cell, what)? {
            number if number.is_negative() => {
                Err(format!("the {what} {} is negative", quote(cell)).into())
            }
            number => Ok(number),
        }
    }

    pub fn weight(self, cell: &str) -> Result<i64, Message> {
        let weight = self.non_negative(cell, "weight")?;
        weight.scaled(0).filter(|_| weight.places() == 0).ok_or_else(|| {
            let cell = quote(cell);
            format!("the weight {cell} is not a whole number; multiply all weights by 10 or 100")
                .into()
        })
    }
}
