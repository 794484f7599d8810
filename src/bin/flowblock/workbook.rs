//! A solution as a workbook: the sequence, the timetable and a summary. Names are only ever text.

use std::panic;

use anyhow::{Result, anyhow, ensure};
use flowblock::formats::{self, Shop};
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook, Worksheet};

/// The last row of the summary says what the file is. Workbooks without it have version 1.
const FORMAT: &str = "flowblock-workbook";
const VERSION: &str = "1";
/// The rows of a sheet, and the characters of a cell.
const MOST_ROWS: usize = 1 << 20;
const LONGEST_TEXT: usize = 32_767;
/// A spreadsheet rounds a number with more digits.
const MOST_DIGITS: usize = 15;
const MILLISECONDS_A_DAY: f64 = 86_400_000.0;
/// The day after the last that a spreadsheet can show, counted as it counts.
const END_OF_DATES: f64 = 2_958_466.0;
/// Widths in characters: of a date, of what a caption's filter button covers, and of the widest column.
const DATE_WIDTH: usize = 19;
const BUTTON_WIDTH: usize = 3;
const MOST_WIDTH: usize = 80;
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

/// Refuses a workbook that a later release wrote. `sheets` are in CSV.
pub fn check_version(sheets: &[String]) -> Result<()> {
    let last_rows = sheets.iter().filter_map(|sheet| sheet.lines().last());
    let mut versions = last_rows.filter_map(|row| row.strip_prefix(FORMAT)?.split(',').nth(1));
    let later = versions.find(|&version| version != VERSION);
    ensure!(
        later.is_none(),
        "it has version {} of {FORMAT}, and this release reads version {VERSION}",
        later.unwrap_or_default().escape_debug()
    );
    Ok(())
}

/// The packed file. Its rows wait in temporary files, since they would take gigabytes of memory.
pub fn build(shop: &Shop, sequence: &[usize], summary: &[(&str, String)]) -> Result<Vec<u8>> {
    // The library panics if it cannot write to those.
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let built = panic::catch_unwind(|| write_sheets(shop, sequence, summary));
    panic::set_hook(hook);
    built.unwrap_or_else(|_| {
        let folder = std::env::temp_dir();
        Err(anyhow!("cannot write the workbook's rows to {}, which may be full", folder.display()))
    })
}

fn write_sheets(shop: &Shop, sequence: &[usize], summary: &[(&str, String)]) -> Result<Vec<u8>> {
    let mut workbook = Workbook::new();
    let text = formats::timetable(shop, sequence)?;
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    // The columns after the position, the job and the machine are times.
    let times = |row: &csv::StringRecord| Vec::from_iter(row.iter().skip(3).map(str::to_owned));
    let captions = times(reader.headers()?);
    let mut operations = reader.records().map(|row| row.map(|row| times(&row)));

    let due_dates = shop.instance().due_dates();
    let by_job = ["start", "completion", "due", "tardiness"].map(str::to_owned);
    let by_job = &by_job[..if due_dates.is_some() { 4 } else { 2 }];
    let mut jobs = SheetWriter::new(&mut workbook, shop, &["job"], by_job)?;
    let mut timetable = SheetWriter::new(&mut workbook, shop, &["job", "machine"], &captions)?;
    for (&job, position) in sequence.iter().zip(1..) {
        let stays = operations.by_ref().take(shop.instance().machines());
        let stays = stays.collect::<Result<Vec<_>, _>>()?;
        for (machine, times) in stays.iter().enumerate() {
            timetable.add_row(
                position,
                &[shop.job_name(job), shop.machine_name(machine)],
                times,
            )?;
        }
        let mut times = vec![stays[0][0].clone(), stays[stays.len() - 1][1].clone()];
        if let Some(dates) = due_dates.filter(|_| shop.has_due_date(job)) {
            let lateness = shop.parse(&times[1])?.saturating_sub(dates[job]);
            times.extend([dates[job], lateness.max(0)].map(|time| shop.format(time)));
        }
        jobs.add_row(position, &[shop.job_name(job)], &times)?;
    }
    workbook.push_worksheet(jobs.finish("Sequence")?);
    workbook.push_worksheet(timetable.finish("Timetable")?);

    let sheet = workbook.add_worksheet().set_name("Summary")?;
    for ((caption, text), row) in summary.iter().chain([&(FORMAT, VERSION.to_owned())]).zip(0..) {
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
struct SheetWriter {
    cells: Worksheet,
    rows: u32,
    /// The characters in each column's longest cell. The library cannot fit rows that it has let go.
    widths: Vec<usize>,
    calendar: Option<(f64, f64)>,
    /// For each time that is a moment, the column of its date.
    date_columns: Vec<Option<u16>>,
    date_format: Format,
}

impl SheetWriter {
    fn new(workbook: &mut Workbook, shop: &Shop, names: &[&str], times: &[String]) -> Result<Self> {
        // Without a folder for temporary files, the rows stay in memory.
        let mut cells = workbook.new_worksheet_with_low_memory().unwrap_or_default();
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
            widths: captions.iter().map(|it| it.chars().count() + BUTTON_WIDTH).collect(),
            calendar,
            date_columns,
            date_format,
        })
    }

    fn add_row(&mut self, position: u32, names: &[String], times: &[String]) -> Result<()> {
        let row = self.rows;
        self.rows += 1;
        self.cells.write_number(row, 0, position)?;
        for (text, width) in names.iter().chain(times).zip(&mut self.widths[1..]) {
            *width = text.chars().count().max(*width);
        }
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

    fn finish(mut self, name: &str) -> Result<Worksheet> {
        self.cells.set_name(name)?.autofilter(0, 0, self.rows - 1, self.widths.len() as u16 - 1)?;
        for (width, column) in self.widths.into_iter().zip(0..) {
            let least = if self.date_columns.contains(&Some(column)) { DATE_WIDTH } else { 0 };
            self.cells.set_column_width(column, width.clamp(least, MOST_WIDTH) as f64 + 1.0)?;
        }
        Ok(self.cells)
    }
}
