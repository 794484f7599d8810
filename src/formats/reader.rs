//! The public way to read a file.

use encoding_rs::Encoding;

use super::{Choices, DateOrder, DecimalMark, Layout, Role, Shop, Unit, advice, quote};
use super::{options::ChangeoverSource, source::OpenFile};
use crate::model::{Error, Result};

/// Every instance in a file: at least one, each within the limits of
/// [`check_size`](super::check_size).
pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Vec<Shop>> {
    Reader::from(*options).read(bytes)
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
        self.options.layout = layout.into();
        self
    }

    /// Forces a decimal mark, or with `None` detects it.
    pub fn decimal(mut self, decimal: impl Into<Option<DecimalMark>>) -> Self {
        self.options.decimal = decimal.into();
        self
    }

    /// Gives a role to the sheet's column with this caption, or else with this number from 1.
    pub fn column(mut self, role: Role, caption: &str) -> Self {
        self.options.columns.push((role, caption.to_owned()));
        self
    }

    /// The unit of the numbers for which the file names none.
    pub fn unit(mut self, unit: impl Into<Option<Unit>>) -> Self {
        self.options.unit = unit.into();
        self
    }

    /// Says whether the day or the month comes first, or with `None` detects it.
    pub fn date_order(mut self, order: impl Into<Option<DateOrder>>) -> Self {
        self.options.date_order = order.into();
        self
    }

    /// The code page of a file without a byte-order mark, such as `gbk`, `cp1251` or `shift_jis`.
    pub fn encoding(mut self, label: &str) -> Result<Self> {
        // Windows numbers its code pages, and Python writes their names in several ways.
        let usual = match label.to_lowercase().replace('_', "-").as_str() {
            "cp932" | "shiftjis" => "shift-jis".into(),
            "cp936" => "gbk".into(),
            "cp949" => "euc-kr".into(),
            "cp950" => "big5".into(),
            "cp874" => "windows-874".into(),
            "latin-1" => "latin1".into(),
            "mac-roman" => "macintosh".into(),
            "utf-8-sig" => "utf-8".into(),
            other => other.replace("utf-16-", "utf-16"),
        };
        let encoding = Encoding::for_label_no_replacement(usual.as_bytes()).ok_or_else(|| {
            let examples = "utf-8, cp1250, cp1251, gbk, big5, shift_jis or euc-kr";
            Error::invalid("encoding", format!("{} is not known; try {examples}", quote(label)))
        })?;
        self.options.encoding = Some(encoding);
        Ok(self)
    }

    /// The date of time 0, such as `2026-03-02 08:00`. Calendar due and release dates count from it,
    /// round the clock.
    pub fn plan_start(mut self, date: &str) -> Result<Self> {
        self.options.plan_start = Some(date.parse()?);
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
    /// [`check_size`](super::check_size). A workbook needs the feature `workbooks`.
    pub fn read(&self, bytes: &[u8]) -> Result<Vec<Shop>> {
        advice::read(&OpenFile::open(bytes, &self.options)?, &self.options)
    }
}
