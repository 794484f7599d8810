//! Handing a file to the reader of its kind.

use super::{
    Layout, Shop,
    decode::{decode_as, doubt_about_encoding, unpack},
    fault, foreign, json,
    options::{ChangeoverSource, Options},
    sheet::{self, Changeovers, Grid},
    text,
};
#[cfg(feature = "workbooks")]
use super::{decode::is_workbook, workbook};
use crate::model::Result;

pub fn read_file(bytes: &[u8], options: &Options) -> Result<Vec<Shop>> {
    let grid = match &options.changeovers {
        Some(ChangeoverSource::File(file)) => Some(
            changeover_grid(file, options)
                .map_err(|error| fault(format!("in the changeovers, {error}")))?,
        ),
        _ => None,
    };
    let changeovers =
        grid.as_ref().map(|grid| Changeovers::read(grid, options.decimal)).transpose()?;
    let mut shops = shops(&unpack(bytes)?, changeovers.as_ref(), options)?;
    for shop in &mut shops {
        let facts = &mut shop.facts;
        facts.unit = facts.unit.or(options.unit);
        facts.plan_start = facts.plan_start.take().or(options.plan_start.map(|it| it.to_string()));
    }
    Ok(shops)
}

fn shops(bytes: &[u8], changeovers: Option<&Changeovers>, options: &Options) -> Result<Vec<Shop>> {
    #[cfg(feature = "workbooks")]
    if is_workbook(bytes) {
        return workbook::read(bytes, changeovers, options);
    }
    if let Some(ChangeoverSource::Sheet(name)) = &options.changeovers {
        let name = super::quote(name);
        return Err(fault(format!(
            "the changeovers {name} are no file, and this is no workbook with such a sheet"
        )));
    }
    let (content, is_assumed) = decode_as(bytes, options.encoding)?;
    if content.trim().is_empty() {
        return Err(fault("the file is empty"));
    }
    let mut shops = match other_than_a_sheet(&content, options) {
        Some(_) if changeovers.is_some() => {
            return Err(fault("--changeovers needs a sheet with a column of families"));
        }
        Some(shops) => shops?,
        None => vec![sheet::read(&sheet::split(&content)?, changeovers, options)?],
    };
    for shop in &mut shops {
        if shop.reading().is_none() && !options.columns.is_empty() {
            shop.notes.warnings.push("the file is no sheet, so --column has no effect".to_owned());
        }
        if shop.reading().is_some() || shop.job_names().or(shop.machine_names()).is_some() {
            shop.notes.warnings.extend(doubt_about_encoding(&content, is_assumed));
        }
        if let Some(reading) = shop.notes.reading.as_mut().filter(|_| is_assumed) {
            reading.push_str("; text in Windows-1252");
        }
    }
    Ok(shops)
}

fn other_than_a_sheet(content: &str, options: &Options) -> Option<Result<Vec<Shop>>> {
    let is_free = matches!(options.layout, None | Some(Layout::JobRows | Layout::MachineRows));
    if options.layout == Some(Layout::Json) || (is_free && json::is_json(content)) {
        return Some(json::read(content, options.layout).map(|shop| vec![shop]));
    }
    match foreign::refuse(content) {
        Err(error) => Some(Err(error)),
        Ok(()) if matches!(options.layout, Some(Layout::Csv | Layout::Tsv)) => None,
        Ok(()) => text::read(content, options),
    }
}

fn changeover_grid(file: &[u8], options: &Options) -> Result<Grid> {
    let bytes = unpack(file)?;
    #[cfg(feature = "workbooks")]
    if is_workbook(&bytes) {
        return workbook::changeover_grid(&bytes, options);
    }
    sheet::split(&decode_as(&bytes, options.encoding)?.0)
}
