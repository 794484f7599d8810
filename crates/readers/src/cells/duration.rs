//! Units of time, and durations such as `5 min`, `1h30` and `00:05:00`.

use std::fmt;

use super::decimal::{Decimal, DecimalMark};

/// The twin of `flowblock::formats::Unit`, which describes the variants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[allow(missing_docs)]
pub enum Unit {
    Millisecond,
    Second,
    Minute,
    Hour,
    Day,
    Week,
}

/// Each unit's length in milliseconds, and its spellings with its name first.
const UNITS: [(Unit, u32, &str); 6] = [
    (Unit::Millisecond, 1, "ms msec millisecond milliseconds"),
    (
        Unit::Second,
        1000,
        "s sec secs second seconds sek sekunde sekunden seg segundo segundos seconde secondes \
         secondi сек 秒 초",
    ),
    (
        Unit::Minute,
        60_000,
        "min m mn mins minute minutes minuten minuto minutos minuti minuty minut dk dakika menit \
         мин минут 分 分钟 分鐘 분",
    ),
    (
        Unit::Hour,
        3_600_000,
        "h hr hrs hour hours std stunde stunden hora horas heure heures ore uur godz saat ч час \
         часы 小时 小時 時間 시간",
    ),
    (
        Unit::Day,
        86_400_000,
        "d day days tag tage tagen dia dias día días jour jours giorni dagen dni gün дн дни 天 日",
    ),
    (Unit::Week, 604_800_000, "wk wks week weeks woche wochen semana semanas semaine semaines 周"),
];

impl Unit {
    /// What `--unit` calls it.
    pub fn name(self) -> &'static str {
        UNITS[self as usize].2.split(' ').next().unwrap_or_default()
    }

    /// The unit that `word` names, in any of its usual spellings.
    pub fn spelled(word: &str) -> Option<Self> {
        let word =
            Some(word.trim().trim_end_matches('.')).filter(|it| !it.is_empty())?.to_lowercase();
        UNITS.iter().find(|(.., names)| names.split(' ').any(|name| name == word)).map(|it| it.0)
    }

    /// This unit and every shorter one, longest first.
    pub(crate) fn and_shorter(self) -> impl Iterator<Item = Self> {
        UNITS[..=self as usize].iter().rev().map(|entry| entry.0)
    }

    /// The unit's length.
    pub fn milliseconds(self) -> u32 {
        UNITS[self as usize].1
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A length of time, with its unit where the file gives one.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Amount {
    pub value: Decimal,
    pub unit: Option<Unit>,
}

impl Amount {
    /// A duration that names its unit. `clock` is the unit of the first part of `1:30`.
    pub fn parse(text: &str, mark: DecimalMark, clock: Unit) -> Option<Self> {
        // ISO 8601 writes PT1H30M.
        let mut rest = text.strip_prefix("PT").unwrap_or(text);
        if !rest.starts_with(|symbol: char| symbol.is_ascii_digit() || symbol == '.') {
            return None;
        }
        let mut parts: Vec<(Decimal, Unit)> = Vec::new();
        while !rest.is_empty() {
            let is_numeral = |symbol: char| symbol.is_ascii_digit() || ".,:".contains(symbol);
            let (numeral, after) =
                rest.split_at(rest.find(|it| !is_numeral(it)).unwrap_or(rest.len()));
            let after = after.trim_start();
            let (word, after) =
                after.split_at(after.find(|it: char| !it.is_alphabetic()).unwrap_or(after.len()));
            // "11D" and "20M" are more often labels.
            if ["D", "M", "S"].contains(&word) && !text.starts_with("PT") {
                return None;
            }
            let unit = if word.is_empty() { None } else { Some(Unit::spelled(word)?) };
            if numeral.contains(':') {
                parts.extend(clock_parts(numeral, mark, unit.unwrap_or(clock))?);
            } else {
                let follows_hours = parts.last().is_some_and(|part| part.1 == Unit::Hour);
                let unit = unit.or(follows_hours.then_some(Unit::Minute))?;
                parts.push((Decimal::parse(numeral, mark)?, unit));
            }
            rest = after.trim_start_matches(['.', ',']).trim_start();
        }
        if !parts.is_sorted_by(|first, second| first.1 > second.1) {
            return None;
        }
        // Whole minutes stay minutes, though they are written with their seconds.
        if parts.len() > 1 {
            parts.pop_if(|(value, unit)| *unit == Unit::Second && value.is_zero());
        }
        let shortest = parts.last()?.1;
        let value = parts.into_iter().try_fold(Decimal::default(), |sum, (value, unit)| {
            sum.plus(Self { value, unit: Some(unit) }.in_unit(shortest)?)
        })?;
        Some(Self { value, unit: Some(shortest) })
    }

    /// The value in `unit`, unless that is a recurring decimal. A bare number stays as it is.
    pub fn in_unit(self, unit: Unit) -> Option<Decimal> {
        match self.unit {
            Some(own) if own != unit => {
                self.value.times_ratio(own.milliseconds(), unit.milliseconds())
            }
            _ => Some(self.value),
        }
    }

    pub fn minutes(self) -> f64 {
        let minute = Unit::Minute.milliseconds();
        self.value.to_f64() * f64::from(self.unit.map_or(minute, Unit::milliseconds))
            / f64::from(minute)
    }
}

/// The parts of `1:30:00`, or of `1:30` whose first is in the unit `first`.
fn clock_parts(text: &str, mark: DecimalMark, first: Unit) -> Option<Vec<(Decimal, Unit)>> {
    let numerals: Vec<&str> = text.split(':').collect();
    let units = match (numerals.len(), first) {
        (2, Unit::Minute | Unit::Second) => &[Unit::Minute, Unit::Second][..],
        (2 | 3, _) => &[Unit::Hour, Unit::Minute, Unit::Second],
        _ => return None,
    };
    let part = |(index, (numeral, &unit)): (usize, (&&str, &Unit))| {
        let value = Decimal::parse(numeral, mark)?;
        (index == 0 || (numeral.len() >= 2 && value.to_f64() < 60.0)).then_some((value, unit))
    };
    numerals.iter().zip(units).enumerate().map(part).collect()
}
