//! A sheet's setups: from its columns of setup times, or from its families and their changeovers.

use std::collections::HashMap;

use super::changeovers::{Changeovers, in_the_changeovers, key};
use super::table::{SheetColumn, SheetTable, grouped};
use super::vocabulary::{Topic, topic_of};
use super::{amounts::Amounts, context::Sheet};
use crate::Tables;
use crate::cells::{Amount, is_blank};
use crate::{Flag, Message, Result, Role, fault, guard::unguarded, listed, quote};

#[derive(Default)]
pub struct SheetSetups {
    pub families: Vec<usize>,
    pub family_names: Option<Vec<String>>,
    /// Families without names have one row for all.
    pub tables: Tables<Amount>,
}

/// Settles where the setups come from, and leaves out the other columns that speak of them. Gives the
/// column whose values the changeovers name: the families, any other labels, or the jobs.
pub fn settle(table: &mut SheetTable, changeovers: Option<&Changeovers>) -> Result<Option<usize>> {
    let (sheet, columns) = (table.sheet, &table.columns);
    let having = |role| (0..columns.len()).filter(move |&index| columns[index].role == role);
    let family = changeovers.and_then(|changeovers| {
        let is_known = |&index: &usize| {
            columns[index].given != Some(Role::Ignore)
                && columns[index].texts().all(|text| changeovers.knows(text))
        };
        (having(Role::Family).find(|&index| columns[index].given.is_some()))
            .or_else(|| {
                [Role::Family, Role::Ignore, Role::Job].into_iter().flat_map(having).find(is_known)
            })
            .or_else(|| having(Role::Family).next())
    });
    if changeovers.is_some() && family.is_none() {
        let reason = Message::from("no column holds the families that the changeovers name")
            .proposing("give it with", [Flag::SomeColumn(Role::Family)]);
        if sheet.options.changeovers.is_some() {
            return Err(fault(reason));
        }
        sheet.warn(reason.within("the sheet of changeovers is ignored: "));
    }
    let has_owners = machines_of(&table.having(Role::Setup), &table.having(Role::Time)).is_some();
    for (index, column) in table.columns.iter_mut().enumerate() {
        let ignored = |reason: &str| Message::from(format!("{column} is ignored: {reason}"));
        let warning = match (column.role, family) {
            (role, Some(family)) if family == index => {
                column.role = if role == Role::Job { role } else { Role::Family };
                continue;
            }
            (Role::Family, Some(_)) => ignored("the changeovers name the values of another"),
            (Role::Setup, Some(_)) => ignored("the changeovers give the setups"),
            (Role::Family, None) => ignored("families need a table of setups, from --changeovers"),
            (Role::Setup, None) if !has_owners => {
                let proposal = column.flag(Role::Time).followed_by(" makes it a machine");
                ignored("its setups name no machine, as 'Saw setup' would")
                    .proposing("", [proposal])
            }
            _ => continue,
        };
        sheet.warn(warning);
        column.role = Role::Ignore;
    }
    Ok(family)
}

pub fn by_family(
    column: &SheetColumn,
    changeovers: &Changeovers,
    machines: &[String],
    sheet: &Sheet,
) -> Result<SheetSetups> {
    if let Some(cell) = column.cells.iter().find(|cell| !changeovers.knows(cell.text)) {
        return Err(cell.fault(format!("the changeovers have no family {}", quote(cell.text))));
    }
    let (names, families) = grouped(column.texts(), |name| key(name));
    let tables = changeovers.tables(&names, machines).map_err(in_the_changeovers)?;
    sheet.warn_of_each(changeovers.doubt(&names));
    sheet.warn_of_each(changeovers.note_on_merges.clone());
    let family_names = Some(names.iter().map(|name| unguarded(name).to_owned()).collect());
    Ok(SheetSetups { families, family_names, tables })
}

/// The machine of each column of setups: the one of the same name, or else the one in its place.
fn machines_of(setups: &[&SheetColumn], times: &[&SheetColumn]) -> Option<Vec<usize>> {
    let is_own =
        |word: &String| !matches!(topic_of(word, Topic::Time), Some(Topic::Setup | Topic::Time));
    let name = |column: &SheetColumn| Vec::from_iter(column.words().into_iter().filter(is_own));
    let machines =
        HashMap::<Vec<String>, usize>::from_iter(times.iter().map(|it| name(it)).zip(0..));
    let by_name: Option<Vec<usize>> =
        setups.iter().map(|it| machines.get(&name(it)).copied()).collect();
    (by_name.filter(|found| {
        grouped(found.iter(), |it| **it).0.len() == found.len() && machines.len() == times.len()
    }))
    .or_else(|| (setups.len() == times.len()).then(|| (0..times.len()).collect()))
}

/// Setups that depend on the job alone. Jobs with the same ones make a family.
pub fn by_job(table: &SheetTable, amounts: &Amounts) -> Result<SheetSetups> {
    let (columns, times) = (table.having(Role::Setup), table.having(Role::Time));
    let Some(owners) = machines_of(&columns, &times).filter(|_| !columns.is_empty()) else {
        return Ok(SheetSetups::default());
    };
    let setup = |column: &SheetColumn, job: usize| match column.cells[job] {
        cell if is_blank(cell.text) => Ok(Amount::default()),
        cell => amounts.non_negative(column, cell, "setup time"),
    };
    let of_job = |job| columns.iter().map(|column| setup(column, job)).collect();
    let jobs: Vec<Vec<Amount>> = (0..columns[0].cells.len()).map(of_job).collect::<Result<_>>()?;
    let (kinds, families) = grouped(jobs.into_iter(), Vec::clone);
    let mut tables = vec![vec![vec![Amount::default(); kinds.len()]]; times.len()];
    for (index, &machine) in owners.iter().enumerate() {
        amounts.check_unit(columns[index], kinds.iter().map(|kind| kind[index]))?;
        tables[machine][0] = kinds.iter().map(|kind| kind[index]).collect();
    }
    let (names, _) = grouped(columns.iter().map(|column| column.name()), |name| *name);
    let cause = format!(
        "setups were read from {}: they may start before the job arrives, and the first job has none",
        listed(names.into_iter().map(quote))
    );
    let proposal = columns[0].flag(Role::Ignore).followed_by(" leaves one out");
    table.sheet.warn(Message::from(cause).proposing("", [proposal]));
    Ok(SheetSetups { families, family_names: None, tables })
}
