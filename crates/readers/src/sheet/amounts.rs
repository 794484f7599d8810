//! The cells of times, dates and setups as amounts, and the units that they are in.

use super::{calendar, context::Sheet, table::SheetColumn, table::SheetTable};
use crate::cells::{
    Amount, Decimal, Kind, NO_STORED_VALUE, Notation, UNCALCULATED, is_blank, is_error, is_figure,
    is_number, time_of_day,
};
use crate::grid::{Cell, Origin};
use crate::{
    DecimalMark, Flag, Message, Result, Role, Unit, fault, listed, quote, sorting::set_of,
};

/// A release at a time of day this many minutes after the plan's start may well mean the one before it.
const LATE_IN_THE_DAY: f64 = 20.0 * 60.0;
/// Dates this many times later than all the work takes are in some other measure.
const FAR_BEYOND: f64 = 20.0;
/// A number that stands for a calendar date is at least this.
const LEAST_CODED_DATE: f64 = 1000.0;

pub const SKIPPED_ADVICE: &str = "type 0 for a skipped machine; the job still passes through it";

/// How the times of one table are written.
pub struct Amounts<'t> {
    sheet: &'t Sheet<'t>,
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
        table: &SheetTable<'t>,
        times: &[&SheetColumn],
        numeric: &[&SheetColumn],
    ) -> Result<Self> {
        let (sheet, options) = (table.sheet, table.sheet.options);
        let cells = times.iter().chain(numeric).flat_map(|column| column.texts());
        let notation = sheet.grid.notation.settled(options.decimal, cells);
        if notation.shown.is_none() {
            sheet.warn_of_each(doubt_about_thousands(times, notation.customary));
        }
        let captioned = set_of(times.iter().filter_map(|column| column.caption.unit));
        let mut amounts =
            Self { sheet, notation, bare: None, shortest: None, has_clock_times: false };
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
                let cause = format!("the time {} has no unit, though {other}", quote(cell.text));
                let message = Message::from(cause).advising("put one in the caption");
                let proposal = Flag::EXAMPLE_UNIT.followed_by(" gives it too");
                return Err(cell.fault(message.proposing("a flag such as", [proposal])));
            }
            (Some(_), bare) => units.extend(bare),
            (None, _) => {}
        }
        amounts.shortest = units.first().copied().or(amounts.bare);
        sheet.warn_of_each(times.iter().find_map(|column| doubt_about_clock(column)));
        Ok(amounts)
    }

    fn duration(&self, column: &SheetColumn, text: &str) -> Option<Amount> {
        let clock = column.caption.clock.or(column.caption.unit).unwrap_or(Unit::Hour);
        // The caption outranks the hours that a spreadsheet took a typed 5:30 for.
        let is_typed = column.caption.clock.is_some() && text.contains(':');
        let text = text.strip_suffix(" h").filter(|_| is_typed).unwrap_or(text);
        let is_plain = text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
        if is_plain { None } else { Amount::parse(text, self.notation.mark(), clock) }
    }

    /// The amount in a cell of `column`, which messages call a `what`.
    pub fn amount(&self, column: &SheetColumn, cell: Cell, what: &str) -> Result<Amount> {
        let unit = column.caption.unit.or(self.bare);
        match self.duration(column, cell.text) {
            Some(amount) if cell.text.ends_with(char::is_alphabetic) => {
                self.notation.check_mark(cell.text).map(|()| amount)
            }
            Some(amount) => Ok(amount),
            None if cell.text == UNCALCULATED => Err(NO_STORED_VALUE.into()),
            None if is_error(cell.text) => {
                Err(format!("the {what} is the error {}", quote(cell.text)).into())
            }
            None => self.notation.number(cell.text, what).map(|value| Amount { value, unit }),
        }
        .map_err(|reason| cell.fault(reason))
    }

    pub fn non_negative(&self, column: &SheetColumn, cell: Cell, what: &str) -> Result<Amount> {
        let amount = self.amount(column, cell, what)?;
        match amount.value.is_negative() {
            true => Err(cell.fault(format!("the {what} {} is negative", quote(cell.text)))),
            false => Ok(amount),
        }
    }

    /// A processing time, or `None` for a skipped machine.
    pub fn time(&self, column: &SheetColumn, cell: Cell) -> Result<Option<Amount>> {
        let error = match self.non_negative(column, cell, "time") {
            Ok(time) => return Ok(Some(time)),
            Err(error) => error,
        };
        if self.sheet.grid.ends_before(cell) {
            return Err(cell.fault(format!("the row is too short: it ends before {column}")));
        }
        if is_blank(cell.text) {
            return Ok(None);
        }
        let may_be_other = column.given.is_none()
            && !column.caption.names_a_machine()
            && !is_number(cell.text)
            && 2 * column.texts().filter(|it| is_figure(it)).count() <= column.cells.len();
        let is_a_word = !cell.text.contains(char::is_numeric) && !is_error(cell.text);
        let flag = column.flag(Role::Ignore);
        Err(match (may_be_other, is_a_word) {
            (true, _) => {
                error.reworded(|it| it.proposing("if the column is no machine, use", [flag]))
            }
            (false, true) => error.reworded(|it| it.advising(SKIPPED_ADVICE)),
            (false, false) => error,
        })
    }

    /// The due or release dates of `column`. `None` stands for an empty cell.
    pub fn dates(
        &self,
        column: &SheetColumn,
        calendars: &[&SheetColumn],
    ) -> Result<Vec<Option<Amount>>> {
        let (role, what) = (column.role, column.role.plural().trim_end_matches('s'));
        let is_calendar = calendars.iter().any(|other| other.number == column.number);
        let start = self.sheet.options.plan_start;
        let clock = |text: &str| calendar::next_time_of_day(text, start?);
        let date = |cell: Cell| match clock(cell.text) {
            Some(time) => Ok(time),
            None if Kind::of(cell.text) == Kind::Text && !is_error(cell.text) => {
                let about = |is| Message::from(format!("the {what} {} {is}", quote(cell.text)));
                Err(cell.fault(match time_of_day(cell.text, false) {
                    Some(_) => about("is a time of day")
                        .proposing("give a start such as", [Flag::EXAMPLE_START]),
                    None => about("is no number, and not one date or time"),
                }))
            }
            None if role == Role::Release => self.non_negative(column, cell, what),
            None => self.amount(column, cell, what),
        };
        // Programs that write workbooks show a time of day where they were given none.
        let is_midnight = |text: &str| is_blank(text) || text.ends_with(" 00:00");
        let ends_days = role == Role::Due
            && self.sheet.grid.origin == Origin::Workbook
            && column.texts().all(is_midnight);
        let mut dates: Vec<Option<Amount>> = match is_calendar {
            true => calendar::since_start(column, ends_days, calendars, self.sheet.options)?,
            false => column.each_filled(date)?,
        };
        let serial = |date: &Option<Amount>| match date {
            Some(day) => calendar::from_serial(day.value.to_f64(), role, start?).map(Some),
            None => Some(None),
        };
        let are_amounts = !is_calendar && start.is_some() && column.caption.unit.is_none();
        let serials = are_amounts.then(|| dates.iter().map(serial).collect()).flatten();
        let has_clocks = !is_calendar && column.texts().any(|text| text.contains(':'));
        let about = |what: &str| Message::from(format!("{column} {what}"));
        if ends_days && is_calendar {
            let doubt =
                about("shows 00:00 in every row, so each job was taken to be due as that day ends");
            self.sheet.warn(doubt.advising("format it as dates to confirm it"));
        } else if let Some(serials) = serials {
            dates = serials;
            let doubt = about("was read as a spreadsheet's numbers for calendar dates");
            self.sheet.warn(doubt.advising("if it is not, put its unit in its caption"));
        } else if has_clocks && start.is_none() && !self.has_clock_times {
            let doubt = about("was read as hours and minutes after the plan's start");
            let words = "if it holds times of day, give a start such as";
            self.sheet.warn(doubt.proposing(words, [Flag::EXAMPLE_START]));
        } else if start.is_some() && !is_calendar && calendar::are_like_clocks(column) {
            let doubt = about("was read as time since the plan's start");
            self.sheet.warn(doubt.advising("if it holds times of day, write them as 08:30"));
        }
        let is_late = |text: &&str| clock(text).is_some_and(|it| it.minutes() >= LATE_IN_THE_DAY);
        if role == Role::Release
            && let Some(text) = column.texts().find(is_late)
        {
            self.sheet.warn(format!("{} in {column} was read as almost a day or more after the plan's start; write its date if it is before", quote(text)));
        }
        let is_cut_off = |cell: &&Cell| self.sheet.grid.ends_before(**cell);
        if let Some(Cell { line, .. }) = column.cells.iter().find(is_cut_off) {
            self.sheet.warn(format!("line {line} ends before {column}, so it has no {what}; check that none of its times is missing"));
        }
        self.check_unit(column, dates.iter().flatten().copied())?;
        Ok(dates)
    }

    /// Sees to it that `amounts`, from `column`, can be set against the processing times.
    pub fn check_unit(
        &self,
        column: &SheetColumn,
        amounts: impl Iterator<Item = Amount>,
    ) -> Result<()> {
        let units = set_of(amounts.filter(|it| !it.value.is_zero()).map(|it| it.unit));
        let doubt = |cause: String, words| {
            self.sheet.warn(Message::from(cause).proposing(words, [Flag::EXAMPLE_UNIT]))
        };
        match (self.shortest, column.caption.unit) {
            (None, _) if units.iter().all(Option::is_none) => {}
            (None, Some(unit)) if units.iter().eq([&Some(unit)]) => doubt(
                format!(
                    "{column} is in {unit}, and the times, which name no unit, were taken to be too"
                ),
                "if not, give the unit with a flag such as",
            ),
            (None, _) => {
                return Err(fault(asking_for_unit(format!(
                    "{column} needs the unit of the times"
                ))));
            }
            (Some(unit), _) if units.contains(&None) => doubt(
                format!("{column} names no unit, and was read in {unit}"),
                "if that is wrong, give the unit with a flag such as",
            ),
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
        let Some(unit) = unit else { return Ok(amount.value) };
        amount.in_unit(unit).ok_or_else(|| fault(format!("a time has no exact value in {unit}")))
    }
}

/// A message for a `cause` that the unit of the times would put right.
pub fn asking_for_unit(cause: impl Into<Message>) -> Message {
    cause.into().proposing("give the unit with a flag such as", [Flag::EXAMPLE_UNIT])
}

/// `1.200` among whole numbers may be twelve hundred, though the point is the usual decimal mark.
fn doubt_about_thousands(times: &[&SheetColumn], mark: DecimalMark) -> Option<Message> {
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
    (whole > 0 && !has_bare_thousands && (is_padded || (marked < whole && !are_eighths))).then(
        || {
            let cause = format!(
                "{} could hold a fraction or thousands, and was read as a fraction",
                quote(first)
            );
            Message::from(cause).proposing("say which with", Flag::EITHER_DECIMAL_MARK)
        },
    )
}

/// Says so where a time with colons does not have the parts that its caption leads one to expect.
fn doubt_about_clock(column: &SheetColumn) -> Option<String> {
    let (colons, parts) = match (column.caption.clock, column.caption.unit) {
        (None, Some(unit)) if unit < Unit::Hour => {
            (1, "minutes and seconds; put (h:mm) or (mm:ss) in its caption")
        }
        (Some(Unit::Minute), _) => {
            (2, "hours, minutes and seconds, though its caption has no hours")
        }
        _ => return None,
    };
    let is_odd = |text: &&str| {
        text.matches(':').count() == colons
            && !text.ends_with('h')
            && (colons == 1 || !text.trim_start_matches('0').starts_with(':'))
    };
    Some(format!("{} in {column} was read as {parts}", quote(column.texts().find(is_odd)?)))
}

/// Says so where captions name several units, since the results can be in only one.
pub fn note_on_units(columns: &[&SheetColumn], unit: Unit) -> Option<String> {
    let units = set_of(columns.iter().filter_map(|column| column.caption.unit));
    let example = |&unit: &Unit| columns.iter().find(|column| column.caption.unit == Some(unit));
    let day = if units.last() >= Some(&Unit::Day) { ", with days of 24 h" } else { "" };
    (units.len() > 1).then(|| {
        let examples = listed(units.iter().filter_map(example).map(|column| quote(column.name())));
        format!("the columns {examples} differ in unit, and all were brought to {unit}{day}")
    })
}

/// Says so where even the first due or release date is far beyond the time that all the work takes.
pub fn doubt_about_dates(
    column: &SheetColumn,
    times: &[Decimal],
    dates: &[Decimal],
) -> Option<String> {
    let work: f64 = times.iter().map(|time| time.to_f64()).sum();
    let first = dates.iter().map(|date| date.to_f64()).reduce(f64::min)?;
    let is_bare = column.caption.unit.is_none() && column.texts().any(is_number);
    (is_bare && first > FAR_BEYOND * work && first >= LEAST_CODED_DATE).then(|| {
        format!(
            "{column} lies far beyond the time that all the work takes; if it holds calendar dates, write them as 2026-03-02 and give the plan's start"
        )
    })
}
