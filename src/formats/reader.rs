//! The public way to read a file.

use std::borrow::Cow;

use flowblock_readers::{ChangeoverSource, Choices, encoding_called, quote};

use super::drafts::{self, to_error};
use super::{DateOrder, DecimalMark, Layout, Role, Shop, Unit};
use crate::model::{Error, Result};

/// Every instance in a file: at least one, each within the limits of
/// [`check_size`].
///
/// # Errors
/// As for [`Reader::read`].
pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Vec<Shop>> {
    Reader::from(*options).read(bytes)
}

/// A file's text with `\n` line ends: UTF-8 or UTF-16, with or without a byte-order mark, or
/// failing those Windows-1252. It may be gzipped.
///
/// # Errors
/// If the file is no text in any of these, or is gzipped and damaged or unpacks to over 512 MiB.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    flowblock_readers::decode(bytes).map_err(to_error)
}

/// Each sheet of a workbook as CSV, or `None` if the file is no workbook. It may be gzipped.
///
/// # Errors
/// If the file is damaged, locked or too large, or is neither a workbook nor text.
#[cfg(feature = "workbooks")]
#[doc(hidden)]
pub fn sheets_as_csv(file: &[u8]) -> Result<Option<Vec<String>>> {
    flowblock_readers::sheets_as_csv(file).map_err(to_error)
}

/// Refuses the sizes that the readers would. Each machine's table of setups has `setup_rows` rows,
/// 0 if none.
///
/// # Errors
/// If there is no job or no machine, or more than a million jobs, ten thousand machines, twenty
/// million times or twenty million setups.
pub fn check_size(jobs: usize, machines: usize, setup_rows: usize) -> Result<()> {
    flowblock_readers::check_size(jobs, machines, setup_rows).map_err(to_error)
}

/// Settles what a file leaves open. By default everything is detected. [`Reader`] settles more.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct ReadOptions {
    layout: Option<Layout>,
    decimal: Option<DecimalMark>,
}

impl ReadOptions {
    /// Detects everything.
    pub fn new() -> Self {
        Self::default()
    }

    /// Forces a layout, or with `None` detects it.
    pub fn layout(self, layout: impl Into<Option<Layout>>) -> Self {
        Self { layout: layout.into(), ..self }
    }

    /// Forces a decimal mark, or with `None` detects it.
    pub fn decimal(self, decimal: impl Into<Option<DecimalMark>>) -> Self {
        Self { decimal: decimal.into(), ..self }
    }
}

/// Reads files, with what they leave open settled. By default everything is detected.
///
/// ```
/// use flowblock::formats::{Reader, Role, Unit};
///
/// let sheet = b"Part,Saw,Paint,Wanted\nDoor,1:30,20 min,2026-03-02 12:00\n";
/// let reader = Reader::new().column(Role::Due, "Wanted").plan_start("2026-03-02 08:00")?;
/// let shop = reader.read(sheet)?.remove(0);
/// assert_eq!(shop.instance().job_times(0)?, [90, 20]);
/// assert_eq!((shop.instance().due_dates(), shop.unit()), (Some(&[240][..]), Some(Unit::Minute)));
/// # Ok::<(), flowblock::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader {
    options: Choices,
}

impl From<ReadOptions> for Reader {
    fn from(options: ReadOptions) -> Self {
        Self::new().layout(options.layout).decimal(options.decimal)
    }
}

impl Reader {
    /// Detects everything.
    pub fn new() -> Self {
        Self::default()
    }

    /// Forces a layout, or with `None` detects it.
    pub fn layout(mut self, layout: impl Into<Option<Layout>>) -> Self {
        self.options.layout = layout.into().map(Layout::to_readers);
        self
    }

    /// Forces a decimal mark, or with `None` detects it.
    pub fn decimal(mut self, decimal: impl Into<Option<DecimalMark>>) -> Self {
        self.options.decimal = decimal.into().map(DecimalMark::to_readers);
        self
    }

    /// Gives a role to the sheet's column with this caption, or else with this number from 1.
    pub fn column(mut self, role: Role, caption: &str) -> Self {
        self.options.columns.push((role.to_readers(), caption.to_owned()));
        self
    }

    /// The unit of the numbers for which the file names none.
    pub fn unit(mut self, unit: impl Into<Option<Unit>>) -> Self {
        self.options.unit = unit.into().map(Unit::to_readers);
        self
    }

    /// Says whether the day or the month comes first, or with `None` detects it.
    pub fn date_order(mut self, order: impl Into<Option<DateOrder>>) -> Self {
        self.options.date_order = order.into().map(DateOrder::to_readers);
        self
    }

    /// The code page of a file without a byte-order mark, such as `gbk`, `cp1251` or `shift_jis`.
    ///
    /// # Errors
    /// If no code page has this label.
    pub fn encoding(mut self, label: &str) -> Result<Self> {
        let encoding = encoding_called(label).ok_or_else(|| {
            let examples = "utf-8, cp1250, cp1251, gbk, big5, shift_jis or euc-kr";
            Error::invalid("encoding", format!("{} is not known; try {examples}", quote(label)))
        })?;
        self.options.encoding = Some(encoding);
        Ok(self)
    }

    /// The date of time 0, such as `2026-03-02 08:00`. Calendar due and release dates count from it,
    /// round the clock.
    ///
    /// # Errors
    /// If `date` is no date with a year, or its day and month could be either way round.
    pub fn plan_start(mut self, date: &str) -> Result<Self> {
        self.options.plan_start = Some(drafts::plan_start(date)?);
        Ok(self)
    }

    /// Reads only the sheet of this name, if the file is a workbook.
    pub fn sheet(mut self, name: &str) -> Self {
        self.options.sheet = Some(name.to_owned());
        self
    }

    /// A second file, with the setup times between the sheet's families.
    pub fn changeovers(mut self, file: &[u8]) -> Self {
        self.options.changeovers = Some(ChangeoverSource::File(file.to_vec()));
        self
    }

    /// The workbook's own sheet with those setup times. If only one sheet has them, it is found.
    pub fn changeover_sheet(mut self, name: &str) -> Self {
        self.options.changeovers = Some(ChangeoverSource::Sheet(name.to_owned()));
        self
    }

    /// Every instance in a file: at least one, each within the limits of
    /// [`check_size`]. A workbook needs the feature `workbooks`.
    ///
    /// # Errors
    /// [`Error::Format`], with the place where there is one, if the file is damaged, ambiguous, too
    /// large, for another problem, or at odds with these settings. Otherwise if what it holds makes
    /// no instance, as when a list has the wrong length or a cost could overflow 64 bits.
    pub fn read(&self, bytes: &[u8]) -> Result<Vec<Shop>> {
        let found = flowblock_readers::read(bytes, &self.options, drafts::accept);
        found.map_err(to_error)?.into_iter().map(drafts::shop).collect()
    }
}
