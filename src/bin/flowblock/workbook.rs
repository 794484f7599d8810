//! A solution as a workbook: the sequence, the timetable and a summary. Names are only ever text.

use anyhow::{Result, ensure};
use flowblock::formats::{self, Shop};
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook, Worksheet};

/// The rows of a sheet, and the characters of a cell.
const MOST_ROWS: usize = 1 << 20;
const LONGEST_TEXT: usize = 32_767;
/// A spreadsheet rounds a number with more digits.
const MOST_DIGITS: usize = 15;
const MILLISECONDS_A_DAY: f64 = 86_400_000.0;
/// The day after the last that a spreadsheet can show, counted as it counts.
const END_OF_DATES: f64 = 2_958_466.0;
/// The timetable's columns that say when something happens, rather than how long it takes.
const MOMENTS: [&str; 5] = ["start", "completion", "departure", "setup_start", "due"];

/// Refuses a shop whose timetable would not fit.
pub fn check_size(shop: &Shop) -> Result<()> {
    let operations = shop.instance().jobs() * shop.instance().machines();
    let mut names = shop.job_names().into_iter().chain(shop.machine_names()).flatten();
    ensure!(
        operations < MOST_ROWS && names.all(|name| name.chars().count() <= LONGEST_TEXT),
        "a workbook holds fewer than {MOST_ROWS} operations, and names of up to {LONGEST_TEXT} characters; write a .csv file instead"
    );
    Ok(())
}

pub fn build(shop: &Shop, sequence: &[usize], summary: &[(&str, String)]) -> Result<Vec<u8>> {
    let mut workbook = Workbook::new();
    let text = formats::timetable(shop, sequence)?;
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    // The columns after the position, the job and the machine are times.
    let captions = Vec::from_iter(reader.headers()?.iter().skip(3).map(str::to_owned));
    let times = |row: csv::StringRecord| Vec::from_iter(row.iter().skip(3).map(str::to_owned));
    let operations: Vec<_> =
        reader.records().map(|row| row.map(times)).collect::<Result<_, _>>()?;
    let jobs = || sequence.iter().zip(operations.chunks(shop.instance().machines())).zip(1..);

    let due_dates = shop.instance().due_dates();
    let by_job = ["start", "completion", "due", "tardiness"].map(str::to_owned);
    let by_job = &by_job[..if due_dates.is_some() { 4 } else { 2 }];
    let mut sheet =
        SheetWriter::new(workbook.add_worksheet().set_name("Sequence")?, shop, &["job"], by_job)?;
    for ((&job, stays), position) in jobs() {
        let mut times = vec![stays[0][0].clone(), stays[stays.len() - 1][1].clone()];
        if let Some(dates) = due_dates.filter(|_| shop.has_due_date(job)) {
            let lateness = shop.parse(&times[1])?.saturating_sub(dates[job]);
            times.extend([dates[job], lateness.max(0)].map(|time| shop.format(time)));
        }
        sheet.add_row(position, &[shop.job_name(job)], &times)?;
    }
    sheet.finish()?;

    let timetable = workbook.add_worksheet().set_name("Timetable")?;
    let mut sheet = SheetWriter::new(timetable, shop, &["job", "machine"], &captions)?;
    for ((&job, stays), position) in jobs() {
        for (machine, times) in stays.iter().enumerate() {
            sheet.add_row(position, &[shop.job_name(job), shop.machine_name(machine)], times)?;
        }
    }
    sheet.finish()?;

    let sheet = workbook.add_worksheet().set_name("Summary")?;
    for ((caption, text), row) in summary.iter().zip(0..) {
        sheet.write_string_with_format(row, 0, *caption, &Format::new().set_bold())?;
        sheet.write_string(row, 1, String::from_iter(text.chars().take(LONGEST_TEXT)))?;
    }
    sheet.autofit();
    Ok(workbook.save_to_buffer()?)
}

/// The plan's start and the unit of time, both in a spreadsheet's days.
fn calendar(shop: &Shop) -> Option<(f64, f64)> {
    let (date, time) = shop.plan_start()?.split_once(' ')?;
    // The times stay on the clock of the start, whatever its offset from UTC.
    let time = time.split(['+', '-']).next()?;
    let seconds = if time.matches(':').count() == 1 { ":00" } else { "" };
    let start = ExcelDateTime::parse_from_str(&format!("{date}T{time}{seconds}")).ok()?;
    Some((start.to_excel(), f64::from(shop.unit()?.milliseconds()) / MILLISECONDS_A_DAY))
}

/// A table of positions, names and times, and after them the moments again as dates.
struct SheetWriter<'a> {
    cells: &'a mut Worksheet,
    rows: u32,
    width: u16,
    calendar: Option<(f64, f64)>,
    /// For each time that is a moment, the column of its date.
    date_columns: Vec<Option<u16>>,
    date_format: Format,
}

impl<'a> SheetWriter<'a> {
    fn new(
        cells: &'a mut Worksheet,
        shop: &Shop,
        names: &[&str],
        times: &[String],
    ) -> Result<Self> {
        let unit = shop.unit().map_or(String::new(), |unit| format!(" ({unit})"));
        let mut captions =
            Vec::from_iter(["position"].iter().chain(names).map(|&it| it.to_owned()));
        captions.extend(times.iter().map(|caption| format!("{caption}{unit}")));
        let (calendar, mut date_columns) = (calendar(shop), Vec::new());
        for caption in times {
            let is_dated = calendar.is_some() && MOMENTS.contains(&caption.as_str());
            date_columns.push(is_dated.then_some(captions.len() as u16));
            captions.extend(is_dated.then(|| format!("{caption} at")));
        }
        cells
            .write_row_with_format(0, 0, &captions, &Format::new().set_bold())?
            .set_freeze_panes(1, 0)?;
        let date_format = Format::new().set_num_format("yyyy-mm-dd hh:mm:ss");
        Ok(Self {
            cells,
            rows: 1,
            width: captions.len() as u16,
            calendar,
            date_columns,
            date_format,
        })
    }

    fn add_row(&mut self, position: u32, names: &[String], times: &[String]) -> Result<()> {
        let row = self.rows;
        self.rows += 1;
        self.cells.write_number(row, 0, position)?;
        for (name, column) in names.iter().zip(1..) {
            self.cells.write_string(row, column, name)?;
        }
        for ((text, date_column), column) in
            times.iter().zip(&self.date_columns).zip(names.len() as u16 + 1..)
        {
            let time: f64 = text.parse()?;
            match text.trim_matches(['-', '0', '.']).replace('.', "").len() {
                ..=MOST_DIGITS => self.cells.write_number(row, column, time)?,
                _ => self.cells.write_string(row, column, text)?,
            };
            let day = self.calendar.map(|(start, unit)| start + time * unit);
            if let (Some(column), Some(day @ 1.0..END_OF_DATES)) = (*date_column, day) {
                self.cells.write_number_with_format(row, column, day, &self.date_format)?;
            }
        }
        Ok(())
    }

    fn finish(self) -> Result<()> {
        self.cells.autofilter(0, 0, self.rows - 1, self.width - 1)?.autofit();
        // The library fits a date to the width of its number.
        for &column in self.date_columns.iter().flatten() {
            self.cells.set_column_width(column, 20)?;
        }
        Ok(())
    }
}
