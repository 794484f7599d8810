//! Which of a workbook's sheets hold times, and which holds changeovers. The others are named.

use super::{changeovers::Changeovers, steps::read};
use crate::cells::{Kind, is_figure};
use crate::grid::{Row, SAMPLE, Tab};
use crate::{
    Accept, ChangeoverSource, Choices, Draft, Fault, Message, Result, clean, fault, listed, quote,
};

/// A sheet with more cells is taken for changeovers only when the user names it.
const LARGEST_GUESSED: usize = 1_000_000;

/// One instance for each sheet of times.
pub fn read_tabs(
    tabs: &[Tab],
    given: Option<&Changeovers>,
    options: &Choices,
    accept: Accept,
) -> Result<Vec<Draft>> {
    let named = match &options.changeovers {
        Some(ChangeoverSource::Sheet(name)) => Some(find(tabs, name)?),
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
    let own_table = own.map(|tab| Changeovers::read(&tab.grid, options)).transpose()?;
    let candidates = match &options.sheet {
        Some(name) => vec![find(tabs, name)?],
        None if others.is_empty() => changeover_tabs.clone(),
        None => others,
    };

    let (mut drafts, mut failures) = (Vec::new(), Vec::new());
    for tab in candidates {
        match read(&tab.grid, given.or(own_table.as_ref()), options, accept) {
            Ok(draft) => drafts.push(titled(draft, tab, own)),
            Err(error) => failures.push((tab, error)),
        }
    }
    // A sheet of settings or a summary passes for one job or one machine.
    let is_table = |draft: &Draft| matches!(draft.sizes(), (2.., 2..));
    let (failures, lesser_failures): (Vec<_>, Vec<_>) =
        failures.into_iter().partition(|(tab, _)| has_table(tab));
    if drafts.iter().any(is_table) || !failures.is_empty() {
        drafts.retain(is_table);
    }
    if drafts.is_empty() {
        let first = failures.first().or(lesser_failures.first());
        let first = first.map(|(tab, error)| fault(in_sheet(tab, error)));
        return Err(first.unwrap_or_else(|| fault("the workbook has no sheet with times")));
    }
    let left_out =
        |(tab, error): &(&Tab, Fault)| in_sheet(tab, error).within("another sheet is left out: ");
    let mut warnings = Vec::from_iter(failures.iter().map(left_out));
    let used = changeover_tabs.iter().filter(|_| options.changeovers.is_none()).chain(&own);
    let told = used.chain(failures.iter().map(|(tab, _)| tab)).map(|tab| clean(&tab.name));
    let told =
        Vec::from_iter(told.chain(drafts.iter().filter_map(|draft| draft.facts.name.clone())));
    let has_values =
        |row: Row| row.filled().any(|it| !matches!(Kind::of(it), Kind::Text | Kind::Blank));
    let unread = tabs
        .iter()
        .filter(|tab| !told.contains(&clean(&tab.name)) && tab.grid.rows().any(has_values));
    let unread =
        listed(unread.map(|tab| quote(&tab.name) + if tab.is_visible { "" } else { " (hidden)" }));
    if options.sheet.is_none() && !unread.is_empty() {
        warnings.push(
            format!("other sheets hold numbers or dates, and were not read: {unread}").into(),
        );
    }
    if changeover_tabs.len() > 1 && options.changeovers.is_none() {
        let names = listed(changeover_tabs.iter().map(|tab| quote(&tab.name)));
        warnings.push(format!(
            "the sheets {names} hold changeovers, and are ignored; choose one with --changeovers"
        ).into());
    }
    Ok(drafts.into_iter().map(|draft| draft.warned(warnings.clone())).collect())
}

/// Whether several rows have several figures.
fn has_table(tab: &Tab) -> bool {
    let has_several = |row: &Row| row.filled().filter(|cell| is_figure(cell)).nth(1).is_some();
    tab.grid.rows().take(SAMPLE).filter(has_several).nth(1).is_some()
}

/// The sheet of changeovers in a second file.
pub fn only_changeovers(mut tabs: Vec<Tab>, options: &Choices) -> Result<Tab> {
    if tabs.len() > 1 {
        tabs.retain(|tab| holds_changeovers(tab, options));
    }
    match <[Tab; 1]>::try_from(tabs) {
        Ok([tab]) => Ok(tab),
        Err(tabs) => Err(fault(format!("one sheet must hold them, and {} do", tabs.len()))),
    }
}

fn holds_changeovers(tab: &Tab, options: &Choices) -> bool {
    tab.grid.cells() <= LARGEST_GUESSED
        && Changeovers::read(&tab.grid, options).is_ok_and(|table| table.is_evident(&tab.name))
}

fn find<'t>(tabs: &'t [Tab], name: &str) -> Result<&'t Tab> {
    tabs.iter().find(|tab| tab.name.to_lowercase() == name.to_lowercase()).ok_or_else(|| {
        let names = listed(tabs.iter().map(|tab| quote(&tab.name)));
        fault(format!("there is no sheet {}; those with cells are {names}", quote(name)))
    })
}

fn in_sheet(tab: &Tab, error: &Fault) -> Message {
    error.to_message().within(format!("in the sheet {}, ", quote(&tab.name)))
}

fn titled(mut draft: Draft, tab: &Tab, changeovers: Option<&Tab>) -> Draft {
    let source = changeovers.filter(|_| draft.facts.family_names.is_some());
    let source =
        source.map_or(String::new(), |tab| format!("; changeovers in {}", quote(&tab.name)));
    draft.notes.reading =
        draft.notes.reading.map(|rest| format!("sheet {}, {rest}{source}", quote(&tab.name)));
    draft.facts.name = Some(clean(&tab.name));
    draft
}
