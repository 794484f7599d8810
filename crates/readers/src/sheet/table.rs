//! A sheet's body as columns of equal length, each under its caption.

use std::{collections::HashMap, fmt, hash::Hash};

use super::caption::{Caption, without_unit, words};
use super::{context::Sheet, vocabulary::Topic, vocabulary::fold};
use crate::{Flag, Message, Result, Role, Unit, fault, guard::unguarded, listed, quote};
use crate::{cells::is_blank, grid::Cell, proposal::ColumnName};

#[derive(Clone)]
pub struct SheetColumn<'a> {
    /// The caption as it was written, or empty.
    pub heading: &'a str,
    pub caption: Caption,
    /// The column's place in the sheet, from 1.
    pub number: usize,
    /// How many empty columns the table has to its left.
    pub gaps: usize,
    pub cells: Vec<Cell<'a>>,
    /// The role that the user or the table's shape gave it.
    pub given: Option<Role>,
    /// The role that it has once `roles` has weighed it.
    pub role: Role,
}

/// What a message calls the column.
impl fmt::Display for SheetColumn<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.name().is_empty() { "" } else { "the column " }, self.quoted())
    }
}

impl<'a> SheetColumn<'a> {
    pub fn new(heading: &'a str, number: usize, cells: Vec<Cell<'a>>) -> Self {
        let caption = Caption::parse(heading);
        Self { heading, caption, number, gaps: 0, cells, given: None, role: Role::Ignore }
    }

    pub fn texts(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.cells.iter().map(|cell| cell.text)
    }

    /// What `read` makes of each cell, or `None` for a blank one.
    pub fn each_filled<T>(&self, read: impl Fn(Cell) -> Result<T>) -> Result<Vec<Option<T>>> {
        self.cells.iter().map(|&it| (!is_blank(it.text)).then(|| read(it)).transpose()).collect()
    }

    pub fn name(&self) -> &'a str {
        unguarded(self.heading)
    }

    /// The folded words of the caption, less its unit.
    pub fn words(&self) -> Vec<String> {
        words(without_unit(self.name()))
    }

    /// Whether the caption is surely one of `topics`, and the user has not said otherwise.
    pub fn is(&self, topics: &[Topic]) -> bool {
        self.given.is_none() && self.caption.is(topics)
    }

    /// The caption in quotes, or else the column's number.
    pub fn quoted(&self) -> String {
        if self.name().is_empty() { format!("column {}", self.number) } else { quote(self.name()) }
    }

    /// The flag that gives the column `role`.
    pub fn flag(&self, role: Role) -> Flag {
        let name = self.name();
        // A caption that is cut short, needs escapes or looks like more advice is hard to copy.
        let is_easy = !name.is_empty()
            && quote(name) == format!("'{name}'")
            && !name.contains(['\'', ';'])
            && !name.contains("--");
        match is_easy {
            true => Flag::Column(role, ColumnName::Caption(name.to_owned())),
            false => Flag::Column(role, ColumnName::Number(self.number)),
        }
    }

    /// A warning that the column `is` something, with the flag that gives it the `other` role.
    pub fn doubt(&self, is: &str, other: Role) -> Message {
        let effect = match other {
            Role::Ignore => " leaves it out".to_owned(),
            Role::Time => " makes it a machine".to_owned(),
            Role::Quantity => " multiplies the times by it".to_owned(),
            _ => format!(" reads it as the {}", other.plural()),
        };
        Message::from(format!("{self} {is}")).proposing("", [self.flag(other).followed_by(effect)])
    }

    /// A warning that the column is ignored because it `is` something, which no flag changes.
    pub fn ignored(&self, is: &str) -> Message {
        format!("{self} {is}, and is ignored").into()
    }

    /// Whether the user means this column by `caption`, with or without its unit.
    pub fn answers_to(&self, caption: &str) -> bool {
        let caption = fold(caption.trim());
        [self.name(), without_unit(self.name())].iter().any(|name| fold(name) == caption)
    }
}

pub struct SheetTable<'a> {
    pub sheet: &'a Sheet<'a>,
    pub columns: Vec<SheetColumn<'a>>,
    pub has_captions: bool,
    /// Whether a column of the sheet listed the machines, so that no other column is one.
    pub lists_machines: bool,
    /// The unit that a title or a column of units gives for the whole table.
    pub unit: Option<Unit>,
    /// The line from which the last few rows stand apart from the others, if they do.
    pub footer: Option<u32>,
}

impl<'a> SheetTable<'a> {
    pub fn rows(&self) -> usize {
        self.columns.first().map_or(0, |column| column.cells.len())
    }

    pub fn remove_rows(&mut self, is_removed: &[bool]) {
        for column in &mut self.columns {
            let mut removals = is_removed.iter();
            column.cells.retain(|_| removals.next() != Some(&true));
        }
    }

    pub fn having(&self, role: Role) -> Vec<&SheetColumn<'a>> {
        self.columns.iter().filter(|column| column.role == role).collect()
    }

    /// Gives the columns the roles that the user asked for. A caption wins over a number.
    pub fn assign(&mut self) -> Result<()> {
        for (role, wanted) in &self.sheet.options.columns {
            let is_caption = self.columns.iter().any(|column| column.answers_to(wanted));
            let is_meant = |column: &SheetColumn| match is_caption {
                true => column.answers_to(wanted),
                false => wanted.trim().parse() == Ok(column.number),
            };
            if !self.columns.iter().any(is_meant) {
                let choices = listed(self.columns.iter().map(SheetColumn::quoted));
                let wanted = quote(wanted);
                return Err(fault(format!(
                    "--column names {wanted}, but the columns are {choices}"
                )));
            }
            for column in self.columns.iter_mut().filter(|column| is_meant(column)) {
                column.given = Some(*role);
            }
        }
        Ok(())
    }
}

/// How often each of `values` comes.
pub fn tally<T: Hash + Eq>(values: impl Iterator<Item = T>) -> HashMap<T, usize> {
    let mut counts = HashMap::new();
    values.for_each(|value| *counts.entry(value).or_default() += 1);
    counts
}

/// The distinct `values` in the order met, and the index among them of each.
pub fn grouped<T: Clone, K: Hash + Eq>(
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
