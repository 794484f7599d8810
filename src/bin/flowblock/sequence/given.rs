//! A sequence in any of its forms.

use std::path::Path;

use anyhow::{Context, Result};
use flowblock::formats::{self, Shop};

use super::{list::GivenList, numbers::JobsBy, saved::Saved, timetable::GivenTimetable};
use crate::{input::read_bytes, output::has_extension, workbook};

/// A sequence as it was given, not yet matched with an instance's jobs.
pub struct Given {
    pub(super) file: Option<String>,
    pub(super) form: GivenForm,
}

pub(super) enum GivenForm {
    List(GivenList),
    Saved(Saved),
    Timetable(GivenTimetable),
}

impl Given {
    /// `argument` is a list of jobs, a file, or `-`.
    pub fn read(shop: &Shop, argument: &str) -> Result<Self> {
        let path = Path::new(argument);
        let is_file = argument == "-"
            || (path.exists() && !path.is_dir())
            || ["json", "csv", "xlsx", "gz"].iter().any(|extension| has_extension(path, extension));
        if !is_file {
            return Ok(Self {
                file: None,
                form: GivenForm::List(GivenList::parse(shop, argument)),
            });
        }
        let bytes = read_bytes(path)?;
        let parse = || -> Result<GivenForm> {
            if let Some(sheets) = formats::sheets_as_csv(&bytes)? {
                workbook::check_version(&sheets)?;
                return GivenTimetable::among(shop, &sheets).map(GivenForm::Timetable);
            }
            let text = formats::decode(&bytes)?;
            if text.trim_start().starts_with('{') {
                return Ok(GivenForm::Saved(Saved::parse(&text)?));
            }
            let timetable = GivenTimetable::parse(shop, &text)?;
            Ok(timetable.map_or_else(
                || GivenForm::List(GivenList::parse(shop, &text)),
                GivenForm::Timetable,
            ))
        };
        Ok(Self { file: Some(argument.to_owned()), form: parse().context(argument.to_owned())? })
    }

    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    pub fn saved(&self) -> Option<&Saved> {
        match &self.form {
            GivenForm::Saved(saved) => Some(saved),
            _ => None,
        }
    }

    /// Every job of `shop` once, or else an error.
    pub fn complete(&self, shop: &Shop, jobs_by: Option<JobsBy>) -> Result<Vec<usize>> {
        let sequence = match &self.form {
            GivenForm::List(list) => list.complete(shop, jobs_by),
            GivenForm::Saved(saved) => saved.complete(shop),
            GivenForm::Timetable(timetable) => timetable.complete(shop, jobs_by),
        };
        match &self.file {
            Some(file) => sequence.context(file.clone()),
            None => sequence,
        }
    }
}
