//! Workbooks: which of their sheets hold times, and which holds changeovers.

mod limits;
mod tabs;

use tabs::Tab;

use super::{
    Shop, fault, listed,
    options::{ChangeoverSource, Options},
    quote,
    sheet::{self, Changeovers, Grid},
    shop::clean,
};
use crate::model::{Error, Result};

/// A sheet with more cells is taken for changeovers only when the user names it.
const LARGEST_GUESSED: usize = 1_000_000;

/// One instance for each sheet of times.
pub fn read(bytes: &[u8], given: Option<&Changeovers>, options: &Options) -> Result<Vec<Shop>> {
    let tabs = tabs::read(bytes, options.decimal)?;
    let named = match &options.changeovers {
        Some(ChangeoverSource::Sheet(name)) => Some(find(&tabs, name)?),
        _ => None,
    };
    let is_changeovers = |tab: &&Tab| {
        named.is_some_and(|it| it.name == tab.name)
            || (tabs.len() > 1 && holds_changeovers(tab, options))
    };
    let (changeover_tabs, others): (Vec<&Tab>, Vec<&Tab>) =
        tabs.iter().filter(|tab| tab.is_visible).partition(is_changeovers);
    let only = changeover_tabs.first().copied().filter(|_| changeover_tabs.len() == 1);
    let own = named.or(only).filter(|_| given.is_none());
    let own_table = own.map(|tab| Changeovers::read(&tab.grid, options.decimal)).transpose()?;
    let candidates = match &options.sheet {
        Some(name) => vec![find(&tabs, name)?],
        None if others.is_empty() => changeover_tabs.clone(),
        None => others,
    };

    let (mut shops, mut failures) = (Vec::new(), Vec::new());
    for tab in candidates {
        match sheet::read(&tab.grid, given.or(own_table.as_ref()), options) {
            Ok(shop) => shops.push(titled(shop, tab, own)),
            Err(error) => failures.push((tab, error)),
        }
    }
    // A sheet of settings or a summary passes for one job or one machine.
    let is_table = |shop: &Shop| shop.instance().jobs().min(shop.instance().machines()) > 1;
    failures.sort_by_key(|(tab, _)| !tab.grid.is_table());
    if shops.iter().any(is_table) || failures.first().is_some_and(|(tab, _)| tab.grid.is_table()) {
        shops.retain(is_table);
    }
    if shops.is_empty() {
        let first = failures.first().map(|(tab, error)| fault(in_sheet(tab, error)));
        return Err(first.unwrap_or_else(|| fault("the workbook has no sheet with times")));
    }
    let unread = failures.iter().filter(|(tab, _)| tab.grid.is_table());
    let mut warnings = Vec::from_iter(
        unread.map(|(tab, error)| format!("another sheet is left out: {}", in_sheet(tab, error))),
    );
    if changeover_tabs.len() > 1 && options.changeovers.is_none() {
        let names = listed(changeover_tabs.iter().map(|tab| quote(&tab.name)));
        warnings.push(format!(
            "the sheets {names} hold changeovers, and are ignored; choose one with --changeovers"
        ));
    }
    Ok(shops.into_iter().map(|shop| shop.warned(warnings.clone())).collect())
}

/// The table of changeovers in a second workbook.
pub fn changeover_grid(bytes: &[u8], options: &Options) -> Result<Grid> {
    let mut tabs = tabs::read(bytes, options.decimal)?;
    if tabs.len() > 1 {
        tabs.retain(|tab| holds_changeovers(tab, options));
    }
    match <[Tab; 1]>::try_from(tabs) {
        Ok([tab]) => Ok(tab.grid),
        Err(tabs) => Err(fault(format!("one sheet must hold them, and {} do", tabs.len()))),
    }
}

fn holds_changeovers(tab: &Tab, options: &Options) -> bool {
    tab.grid.cells() <= LARGEST_GUESSED
        && Changeovers::read(&tab.grid, options.decimal)
            .is_ok_and(|table| table.is_evident(&tab.name))
}

fn find<'t>(tabs: &'t [Tab], name: &str) -> Result<&'t Tab> {
    tabs.iter().find(|tab| tab.name.to_lowercase() == name.to_lowercase()).ok_or_else(|| {
        let names = listed(tabs.iter().map(|tab| quote(&tab.name)));
        fault(format!("there is no sheet {}; those with cells are {names}", quote(name)))
    })
}

fn in_sheet(tab: &Tab, error: &Error) -> String {
    format!("in the sheet {}, {error}", quote(&tab.name))
}

fn titled(mut shop: Shop, tab: &Tab, changeovers: Option<&Tab>) -> Shop {
    let source = changeovers.filter(|_| shop.facts.family_names.is_some());
    let source =
        source.map_or(String::new(), |tab| format!("; changeovers in {}", quote(&tab.name)));
    shop.notes.reading =
        shop.reading().map(|rest| format!("sheet {}, {rest}{source}", quote(&tab.name)));
    shop.facts.name = Some(clean(&tab.name));
    shop
}
