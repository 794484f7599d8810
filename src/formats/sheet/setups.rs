//! A sheet's setups: from its columns of setup times, or from its families and their changeovers.

use std::collections::HashMap;

use super::{
    amounts::Amounts,
    caption::{unguarded, without_unit, words},
    changeovers::{Changeovers, key},
    roles::Verdict,
    table::{Column, Table},
    vocabulary::{Topic, topic_of},
};
use crate::{
    formats::{
        Role,
        cells::{Amount, is_blank},
        check_setups, fault, listed, quote,
    },
    model::Result,
};

#[derive(Default)]
pub struct Setups {
    pub families: Vec<usize>,
    pub family_names: Option<Vec<String>>,
    /// By machine, family before and family after.
    pub tables: Vec<Vec<Vec<Amount>>>,
}

/// The distinct `values` in the order met, and the index among them of each.
fn grouped<T: Clone, K: std::hash::Hash + Eq>(
    values: impl Iterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> (Vec<T>, Vec<usize>) {
    let (mut distinct, mut indices) = (Vec::new(), HashMap::new());
    let index_of = |value: T| {
        *indices.entry(key(&value)).or_insert_with(|| {
            distinct.push(value);
            distinct.len() - 1
        })
    };
    let of_each = values.map(index_of).collect();
    (distinct, of_each)
}

/// The column whose values the changeovers name: the families, any other labels, or the jobs.
pub fn family_column(
    table: &Table,
    verdicts: &[Verdict],
    changeovers: &Changeovers,
) -> Option<usize> {
    let having = |role| (0..verdicts.len()).filter(move |&index| verdicts[index].role == role);
    let is_known = |&index: &usize| {
        let column = &table.columns[index];
        column.given != Some(Role::Ignore) && column.texts().all(|text| changeovers.knows(text))
    };
    let candidates = having(Role::Family).chain(having(Role::Ignore)).chain(having(Role::Job));
    (having(Role::Family).find(|&index| table.columns[index].given.is_some()))
        .or_else(|| candidates.into_iter().find(is_known))
        .or_else(|| having(Role::Family).next())
}

pub fn by_family(
    column: &Column,
    changeovers: &Changeovers,
    machines: &[String],
) -> Result<Setups> {
    if let Some(cell) = column.cells.iter().find(|cell| !changeovers.knows(cell.text)) {
        return Err(cell.fault(format!("the changeovers have no family {}", quote(cell.text))));
    }
    let (names, families) = grouped(column.texts(), |name| key(name));
    let tables = changeovers.tables(&names, machines)?;
    let family_names = Some(names.iter().map(|name| unguarded(name).to_owned()).collect());
    Ok(Setups { families, family_names, tables })
}

/// The machine of each column of setups: the one of the same name, or else the one in its place.
pub fn machines_of(setups: &[&Column], times: &[&Column]) -> Option<Vec<usize>> {
    let name = |column: &Column| {
        let is_general =
            |word: &String| matches!(topic_of(word, Topic::Time), Some(Topic::Setup | Topic::Time));
        Vec::from_iter(
            words(without_unit(column.name())).into_iter().filter(|word| !is_general(word)),
        )
    };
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
pub fn by_job(
    columns: &[&Column],
    (owners, machines): (&[usize], usize),
    amounts: &Amounts,
    warnings: &mut Vec<String>,
) -> Result<Setups> {
    let setup = |column: &Column, job: usize| match column.cells[job] {
        cell if is_blank(cell.text) => Ok(Amount::default()),
        cell => amounts.non_negative(column, cell, "setup time"),
    };
    let of_job = |job| columns.iter().map(|column| setup(column, job)).collect();
    let jobs: Vec<Vec<Amount>> = (0..columns[0].cells.len()).map(of_job).collect::<Result<_>>()?;
    let (kinds, families) = grouped(jobs.into_iter(), Vec::clone);
    check_setups(machines, kinds.len()).map_err(|error| {
        fault(format!(
            "{error}; add the setups to the times, or leave them out with {}",
            columns[0].flag(Role::Ignore)
        ))
    })?;
    let mut tables = vec![vec![vec![Amount::default(); kinds.len()]; kinds.len()]; machines];
    for (index, &machine) in owners.iter().enumerate() {
        amounts.check_unit(columns[index], kinds.iter().map(|kind| kind[index]), warnings)?;
        tables[machine].fill(kinds.iter().map(|kind| kind[index]).collect());
    }
    warnings.push(format!(
        "setups were read from {}: they may start before the job arrives, and the first job has none; {} leaves one out",
        listed(grouped(columns.iter().map(|column| column.name()), |name| *name).0.into_iter().map(quote)),
        columns[0].flag(Role::Ignore)
    ));
    Ok(Setups { families, family_names: None, tables })
}
