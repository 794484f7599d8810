//! The cells of times, dates and setups as amounts, and the units that they are in.

use std::collections::BTreeSet;

use super::{
    calendar,
    grid::{Cell, Grid},
    table::{Column, Table},
};
use crate::{
    formats::{
        DecimalMark, Role,
        cells::{Amount, Decimal, Notation, Unit, is_blank, is_number},
        fault, listed,
        options::Options,
        quote,
    },
    model::{Error, Result},
};

/// Dates this many times later than all the work takes are in some other measure.
const FAR_BEYOND: f64 = 20.0;
/// A number that stands for a calendar date is at least this.
const LEAST_CODED_DATE: f64 = 1000.0;

/// How the times of one table are written.
pub struct Amounts<'t> {
    grid: &'t Grid,
    options: &'t Options,
    pub notation: Notation,
    /// The unit of a number that names none.
    bare: Option<Unit>,
    /// The shortest unit of any processing time.
    pub shortest: Option<Unit>,
    has_clock_times: bool,
}

impl<'t> Amounts<'t> {
    /// `numeric` are the columns besides `times` whose numbers may show the decimal mark.
    pub fn new(
        grid: &'t Grid,
        table: &Table,
        (times, numeric): (&[&Column], &[&Column]),
        options: &'t Options,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let cells = || times.iter().chain(numeric).flat_map(|column| column.texts());
        let shown =
            options.decimal.or(grid.notation.shown).or_else(|| DecimalMark::shown_by(cells()));
        let notation = Notation { shown, ..grid.notation };
        if shown.is_none() {
            warnings.extend(doubt_about_thousands(times, notation.customary));
        }
        let captioned = BTreeSet::from_iter(times.iter().filter_map(|column| column.caption.unit));
        let mut amounts =
            Self { grid, options, notation, bare: None, shortest: None, has_clock_times: false };
        let (mut units, mut bare_cell, mut duration) = (captioned.clone(), None, None);
        for (column, &cell) in
            times.iter().flat_map(|&it| it.cells.iter().map(move |cell| (it, cell)))
        {
            if let Some(amount) = amounts.duration(column, cell.text) {
                units.extend(amount.unit);
                amounts.has_clock_times |= cell.text.contains(':');
                duration.get_or_insert(cell);
            } else if bare_cell.is_none() && column.caption.unit.is_none() {
                let is_nonzero =
                    Decimal::parse(cell.text, notation.mark()).is_some_and(|it| !it.is_zero());
                bare_cell = is_nonzero.then_some(cell);
            }
        }
        let only = captioned.first().copied().filter(|_| units.len() == 1 && duration.is_none());
        amounts.bare = options.unit.or(table.unit).or(only);
        match (bare_cell, amounts.bare) {
            (Some(cell), None) if !units.is_empty() => {
                let other = duration
                    .map_or("other times have".into(), |it| format!("{} has one", quote(it.text)));
                return Err(cell.fault(format!(
                    "the time {} has no unit, though {other}; give it in the caption, or with a flag such as --unit min",
                    quote(cell.text)
                )));
            }
            (Some(_), bare) => units.extend(bare),
            (None, _) => {}
        }
        amounts.shortest = units.first().copied().or(amounts.bare);
        warnings.extend(times.iter().filter_map(|column| doubt_about_clock(column)).take(1));
        Ok(amounts)
    }

    fn duration(&self, column: &Column, text: &str) -> Option<Amount> {
        let clock = column.caption.clock.or(column.caption.unit).unwrap_or(Unit::Hour);
        let is_plain = text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
        if is_plain { None } else { Amount::parse(text, self.notation.mark(), clock) }
    }

    /// The amount in a cell of `column`, which messages call a `what`.
    pub fn amount(&self, column: &Column, cell: Cell, what: &str) -> Result<Amount> {
        let unit = column.caption.unit.or(self.bare);
        match self.duration(column, cell.text) {
            Some(amount) if cell.text.ends_with(char::is_alphabetic) => {
                self.notation.check_mark(cell.text).map(|()| amount)
            }
            Some(amount) => Ok(amount),
            None => self.notation.number(cell.text, what).map(|value| Amount { value, unit }),
        }
        .map_err(|reason| cell.fault(reason))
    }

    pub fn non_negative(&self, column: &Column, cell: Cell, what: &str) -> Result<Amount> {
        let amount = self.amount(column, cell, what)?;
        match amount.value.is_negative() {
            true => Err(cell.fault(format!("the {what} {} is negative", quote(cell.text)))),
            false => Ok(amount),
        }
    }

    /// A processing time in a table that is `width` cells wide.
    pub fn time(&self, column: &Column, cell: Cell, width: usize) -> Result<Amount> {
        self.non_negative(column, cell, "time").map_err(|error| match self.grid.short_row(cell) {
            Some(found) => {
                cell.fault(format!("the row is too short: expected {width} cells, found {found}"))
            }
            None if is_blank(cell.text) => {
                advised(error, "type 0 for a skipped machine; the job still passes through it")
            }
            None if !is_number(cell.text) && column.given.is_none() => advised(
                error,
                &format!("if the column is no machine, use {}", column.flag(Role::Ignore)),
            ),
            None => error,
        })
    }

    /// The due or release dates of `column`. `None` stands for an empty cell.
    pub fn dates(
        &self,
        (column, role): (&Column, Role),
        calendars: &[&Column],
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Option<Amount>>> {
        let what = role.plural().trim_end_matches('s');
        let is_calendar = calendars.iter().any(|other| other.number == column.number);
        let is_clock = |cell: &Cell| cell.text.contains(':');
        let start = self.options.plan_start;
        let date = |&cell: &Cell| {
            let on_first_day = start.and_then(|start| calendar::on_first_day(cell.text, start));
            match on_first_day {
                Some(time) => Ok(time),
                None if role == Role::Release => self.non_negative(column, cell, what),
                None => self.amount(column, cell, what),
            }
        };
        let mut dates: Vec<Option<Amount>> = match is_calendar {
            true => calendar::since_start(column, role, calendars, self.options)?,
            false => (column.cells.iter().map(|cell| (!is_blank(cell.text)).then(|| date(cell))))
                .map(Option::transpose)
                .collect::<Result<_>>()?,
        };
        let title = column.title();
        if let Some(start) = start.filter(|_| !is_calendar && column.caption.unit.is_none()) {
            let serial = |date: &Option<Amount>| match date {
                Some(day) => calendar::from_serial(day.value.to_f64(), role, start).map(Some),
                None => Some(None),
            };
            if let Some(serials) = dates.iter().map(serial).collect() {
                warnings.push(format!("{title} was read as a spreadsheet's numbers for calendar dates; if it is not, put its unit in its caption"));
                dates = serials;
            }
        }
        if !is_calendar
            && start.is_none()
            && !self.has_clock_times
            && column.cells.iter().any(is_clock)
        {
            warnings.push(format!(
                "{title} was read as hours and minutes after the plan's start; if it holds times of day, give --plan-start"
            ));
        }
        if let Some(cell) = column.cells.iter().find(|&&cell| self.grid.short_row(cell).is_some()) {
            warnings.push(format!(
                "line {} ends before {title}, so it has no {what}; check that none of its times is missing",
                cell.line()
            ));
        }
        self.check_unit(column, dates.iter().flatten().copied(), warnings)?;
        Ok(dates)
    }

    /// Sees to it that `amounts`, from `column`, can be set against the processing times.
    pub fn check_unit(
        &self,
        column: &Column,
        amounts: impl Iterator<Item = Amount>,
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        let units = BTreeSet::from_iter(amounts.filter(|it| !it.value.is_zero()).map(|it| it.unit));
        let (title, advice) = (column.title(), "give it with a flag such as --unit min");
        match (self.shortest, column.caption.unit) {
            (None, _) if units.iter().all(Option::is_none) => {}
            (None, Some(unit)) if units.iter().eq([&Some(unit)]) => warnings.push(format!(
                "{title} is in {unit}, and the times, which name no unit, were taken to be too; if not, {advice}"
            )),
            (None, _) => return Err(fault(format!("{title} needs the unit of the times; {advice}"))),
            (Some(unit), _) if units.contains(&None) => warnings.push(format!(
                "{title} names no unit, and was read in {unit}; if that is wrong, {advice}"
            )),
            (Some(_), _) => {}
        }
        Ok(())
    }

    /// The longest unit in which the times and all `others` are exact.
    pub fn common_unit(&self, others: impl Iterator<Item = Amount> + Clone) -> Option<Unit> {
        let is_exact =
            |&unit: &Unit| others.clone().all(|amount| self.convert(amount, Some(unit)).is_ok());
        self.shortest?.and_shorter().find(is_exact)
    }

    pub fn convert(&self, amount: Amount, unit: Option<Unit>) -> Result<Decimal> {
        let amount = Amount { unit: amount.unit.or(self.shortest), ..amount };
        unit.map_or(Some(amount.value), |unit| amount.in_unit(unit)).ok_or(Error::Overflow)
    }
}

pub fn advised(error: Error, advice: &str) -> Error {
    match error {
        Error::Format { line, column, reason } => {
            Error::Format { line, column, reason: format!("{reason}; {advice}") }
        }
        other => other,
    }
}

/// `1.200` among whole numbers may be twelve hundred, though the point is the usual decimal mark.
fn doubt_about_thousands(times: &[&Column], mark: DecimalMark) -> Option<String> {
    let cells = || times.iter().flat_map(|column| column.texts());
    let is_marked = |text: &&str| text.contains(mark.symbol());
    let first = cells().find(is_marked).filter(|text| is_number(text))?;
    let (marked, whole) =
        (cells().filter(is_marked).count(), cells().filter(|it| !is_marked(it)).count());
    // A program that writes 1.200 for 1.2 writes 15.000 for 15.
    let is_padded = cells().filter(is_marked).any(|text| text.ends_with('0'));
    let are_eighths = cells()
        .filter(is_marked)
        .all(|text| ["125", "375", "625", "875"].iter().any(|end| text.ends_with(end)));
    let has_bare_thousands = cells().any(|text| text.len() > 3 && !is_marked(&text));
    (whole > 0 && !has_bare_thousands && (is_padded || (marked < whole && !are_eighths))).then(|| {
        format!(
            "{} could hold a fraction or thousands, and was read as a fraction; say which with --decimal point or --decimal comma",
            quote(first)
        )
    })
}

fn doubt_about_clock(column: &Column) -> Option<String> {
    let is_short =
        column.caption.clock.is_none() && column.caption.unit.is_some_and(|it| it < Unit::Hour);
    let text = column.texts().find(|text| is_short && text.matches(':').count() == 1)?;
    Some(format!(
        "{} in {} was read as minutes and seconds; put (h:mm) or (mm:ss) in its caption",
        quote(text),
        column.title()
    ))
}

/// Says so where captions name several units, since the results can be in only one.
pub fn note_on_units(columns: &[&Column], unit: Unit) -> Option<String> {
    let units = BTreeSet::from_iter(columns.iter().filter_map(|column| column.caption.unit));
    let example = |&unit: &Unit| columns.iter().find(|column| column.caption.unit == Some(unit));
    let day = if units.last() >= Some(&Unit::Day) { ", with days of 24 h" } else { "" };
    (units.len() > 1).then(|| {
        let examples = listed(units.iter().filter_map(example).map(|column| quote(column.name())));
        format!("the columns {examples} differ in unit, and all were brought to {unit}{day}")
    })
}

/// Says so where even the first due or release date is far beyond the time that all the work takes.
pub fn doubt_about_dates(column: &Column, times: &[Decimal], dates: &[Decimal]) -> Option<String> {
    let work: f64 = times.iter().map(|time| time.to_f64()).sum();
    let first = dates.iter().map(|date| date.to_f64()).reduce(f64::min)?;
    let is_bare = column.caption.unit.is_none() && column.texts().any(is_number);
    (is_bare && first > FAR_BEYOND * work && first >= LEAST_CODED_DATE).then(|| {
        format!(
            "{} lies far beyond the time that all the work takes; if it holds calendar dates, write them as 2026-03-02 and give --plan-start",
            column.title()
        )
    })
}
