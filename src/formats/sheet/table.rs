//! A sheet's body as columns of equal length, each under its caption.

use super::{
    caption::{Caption, unguarded, unit_in, without_unit},
    grid::Cell,
    vocabulary::{Topic, fold},
};
use crate::{
    formats::{Role, cells::Unit, fault, listed, quote},
    model::Result,
};

pub struct Column<'a> {
    /// The caption as it was written, or empty.
    pub heading: &'a str,
    pub caption: Caption,
    /// The column's place in the sheet, from 1.
    pub number: usize,
    pub cells: Vec<Cell<'a>>,
    /// The role that the user or the table's shape gave it.
    pub given: Option<Role>,
}

impl<'a> Column<'a> {
    pub fn new(heading: &'a str, number: usize, cells: Vec<Cell<'a>>) -> Self {
        Self { heading, caption: Caption::parse(heading), number, cells, given: None }
    }

    pub fn texts(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.cells.iter().map(|cell| cell.text)
    }

    pub fn name(&self) -> &'a str {
        unguarded(self.heading)
    }

    /// What a message calls the column.
    pub fn title(&self) -> String {
        match self.name() {
            "" => format!("column {}", self.number),
            name => format!("the column {}", quote(name)),
        }
    }

    /// The flag that gives the column `role`, as it would be typed.
    pub fn flag(&self, role: Role) -> String {
        let is_plain = |symbol: char| symbol.is_alphanumeric() || symbol == '_';
        let (role, name) = (role.name(), self.name());
        match quote(name) {
            _ if !name.is_empty() && name.chars().all(is_plain) => {
                format!("--column {role}={name}")
            }
            quoted
                if !name.is_empty()
                    && quoted.trim_matches('\'') == name
                    && !name.contains('\'') =>
            {
                format!("--column {role}={quoted}")
            }
            _ => format!("--column {role}={}", self.number),
        }
    }

    /// Whether the user means this column by `caption`, with or without its unit.
    pub fn answers_to(&self, caption: &str) -> bool {
        let caption = fold(caption.trim());
        [self.name(), without_unit(self.name())].iter().any(|name| fold(name) == caption)
    }
}

pub struct Table<'a> {
    pub columns: Vec<Column<'a>>,
    pub has_captions: bool,
    /// The unit that a title or a column of units gives for the whole table.
    pub unit: Option<Unit>,
}

impl Table<'_> {
    pub fn rows(&self) -> usize {
        self.columns.first().map_or(0, |column| column.cells.len())
    }

    pub fn remove_rows(&mut self, is_removed: &[bool]) {
        for column in &mut self.columns {
            let mut removals = is_removed.iter();
            column.cells.retain(|_| removals.next() != Some(&true));
        }
    }

    /// Takes a column that holds nothing but a unit as the unit of the table.
    pub fn take_column_of_units(&mut self) -> Result<()> {
        let is_units = |column: &Column| {
            let is_unit = |text: &str| Unit::spelled(text).is_some() && unit_in(text).0.is_some();
            column.given.is_none()
                && column.caption.topic != Topic::Job
                && column.texts().all(is_unit)
        };
        let Some(index) = self.columns.iter().skip(1).position(is_units) else { return Ok(()) };
        let cells = self.columns.remove(index + 1).cells;
        self.unit = Unit::spelled(cells[0].text);
        match cells.iter().find(|cell| Unit::spelled(cell.text) != self.unit) {
            Some(other) => Err(other.fault(
                "the unit differs from the first row's; write each time with its unit, as in '5 min'",
            )),
            None => Ok(()),
        }
    }

    /// Gives the columns the roles that the user asked for. A caption wins over a number.
    pub fn assign(&mut self, wishes: &[(Role, String)]) -> Result<()> {
        for (role, wanted) in wishes {
            let is_caption = self.columns.iter().any(|column| column.answers_to(wanted));
            let is_meant = |column: &Column| match is_caption {
                true => column.answers_to(wanted),
                false => wanted.trim().parse() == Ok(column.number),
            };
            if !self.columns.iter().any(is_meant) {
                let choices = self.columns.iter().map(|column| match column.name() {
                    "" => column.number.to_string(),
                    name => quote(name),
                });
                let (wanted, choices) = (quote(wanted), listed(choices));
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
