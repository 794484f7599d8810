//! A file opened as text or as sheets, and handed to the reader of its kind.

use std::borrow::Cow;

use crate::decode::{decode_as, doubt_about_encoding, unpack};
use crate::{Accept, Choices, Draft, Layout, Result, fault, foreign, json, limits, quote, text};
use crate::{ChangeoverSource, grid::Tab, sheet};

/// The same as [`read`](crate::read), but no advice is tried, so some that is given may not help.
///
/// # Errors
/// As for [`read`](crate::read).
pub fn read_once(file: &[u8], options: &Choices, accept: Accept) -> Result<Vec<Draft>> {
    OpenFile::open(file, options, accept)?.read(options)
}

pub struct OpenFile<'a> {
    content: Content<'a>,
    /// The second file, with the changeovers.
    changeovers: Option<Tab>,
    accept: Accept,
}

enum Content<'a> {
    /// With whether Windows-1252 was only assumed.
    Text(Cow<'a, str>, bool),
    #[cfg_attr(not(feature = "workbooks"), allow(dead_code))]
    Workbook(Vec<Tab>),
}

impl<'a> Content<'a> {
    fn open(file: &'a [u8], options: &Choices) -> Result<Self> {
        let bytes = unpack(file)?;
        #[cfg(feature = "workbooks")]
        if crate::decode::is_workbook(&bytes) {
            let mark = options.decimal.unwrap_or(crate::DecimalMark::Point);
            return crate::workbook::read(&bytes, mark).map(Self::Workbook);
        }
        decode_as(bytes, options.encoding).map(|(text, is_assumed)| Self::Text(text, is_assumed))
    }

    fn into_tabs(self) -> Result<Vec<Tab>> {
        match self {
            Self::Workbook(tabs) => Ok(tabs),
            Self::Text(text, _) => {
                let grid = limits::check_lines(&text).and_then(|()| sheet::split(&text))?;
                Ok(vec![Tab { name: String::new(), is_visible: true, grid }])
            }
        }
    }
}

/// Each sheet of a workbook as CSV, or `None` if the file is no workbook. It may be gzipped.
///
/// # Errors
/// If the file is damaged, locked or too large, or is neither a workbook nor text.
#[cfg(feature = "workbooks")]
pub fn sheets_as_csv(file: &[u8]) -> Result<Option<Vec<String>>> {
    let Content::Workbook(tabs) = Content::open(file, &Choices::default())? else {
        return Ok(None);
    };
    let cells = |row: crate::grid::Row| (0..row.len()).map(|it| row.cell(it).into()).collect();
    Ok(Some(tabs.iter().map(|tab| crate::guard::csv(",", tab.grid.rows().map(cells))).collect()))
}

impl<'a> OpenFile<'a> {
    pub fn open(file: &'a [u8], options: &Choices, accept: Accept) -> Result<Self> {
        let mut changeovers = None;
        if let Some(ChangeoverSource::File(file)) = &options.changeovers {
            let tabs = Content::open(file, options).and_then(Content::into_tabs);
            let tab = tabs.and_then(|tabs| sheet::only_changeovers(tabs, options));
            changeovers = Some(tab.map_err(sheet::in_the_changeovers)?);
        }
        Ok(Self { content: Content::open(file, options)?, changeovers, accept })
    }

    /// About how many bytes one reading goes through.
    pub fn size(&self) -> usize {
        let own = match &self.content {
            Content::Text(text, _) => text.len(),
            Content::Workbook(tabs) => tabs.iter().map(|tab| tab.grid.size()).sum(),
        };
        own + self.changeovers.as_ref().map_or(0, |tab| tab.grid.size())
    }

    pub fn read(&self, options: &Choices) -> Result<Vec<Draft>> {
        let given = self.changeovers.as_ref().map(|it| sheet::Changeovers::read(&it.grid, options));
        let given = given.transpose()?;
        let mut drafts = match &self.content {
            Content::Text(text, is_assumed) => {
                read_text(text, *is_assumed, given.as_ref(), options, self.accept)
            }
            Content::Workbook(tabs) => sheet::read_tabs(tabs, given.as_ref(), options, self.accept),
        }?;
        for Draft { facts, .. } in &mut drafts {
            facts.unit = facts.unit.or(options.unit);
            facts.plan_start =
                facts.plan_start.take().or(options.plan_start.map(|it| it.to_string()));
        }
        Ok(drafts)
    }
}

fn read_text(
    content: &str,
    is_assumed: bool,
    changeovers: Option<&sheet::Changeovers>,
    options: &Choices,
    accept: Accept,
) -> Result<Vec<Draft>> {
    if let Some(ChangeoverSource::Sheet(name)) = &options.changeovers {
        let reason = "are no file, and this is no workbook with such a sheet";
        return Err(fault(format!("the changeovers {} {reason}", quote(name))));
    }
    if content.trim().is_empty() {
        return Err(fault("the file is empty"));
    }
    let mut drafts = match other_than_a_sheet(content, options, accept) {
        Some(Ok(_)) if changeovers.is_some() => {
            return Err(fault("--changeovers needs a sheet with a column of families"));
        }
        Some(drafts) => drafts?,
        None => vec![text::read_as_sheet(content, changeovers, options, accept)?],
    };
    for draft in &mut drafts {
        if draft.notes.reading.is_none() && !options.columns.is_empty() {
            draft.notes.warnings.push("the file is no sheet, so --column has no effect".into());
        }
        if draft.notes.reading.is_some() || draft.has_names() {
            draft.notes.warnings.extend(doubt_about_encoding(content, is_assumed).map(Into::into));
        }
        if let Some(reading) = draft.notes.reading.as_mut().filter(|_| is_assumed) {
            reading.push_str("; text in Windows-1252");
        }
    }
    Ok(drafts)
}

fn other_than_a_sheet(
    content: &str,
    options: &Choices,
    accept: Accept,
) -> Option<Result<Vec<Draft>>> {
    let is_free = matches!(options.layout, None | Some(Layout::JobRows | Layout::MachineRows));
    if options.layout == Some(Layout::Json) || (is_free && json::is_json(content)) {
        return Some(json::read(content, options.layout, accept).map(|draft| vec![draft]));
    }
    match limits::check_lines(content).and_then(|()| foreign::refuse(content)) {
        Err(error) => Some(Err(error)),
        Ok(()) if matches!(options.layout, Some(Layout::Csv | Layout::Tsv)) => None,
        Ok(()) => text::read(content, options, accept),
    }
}
