//! Markdown tables, padded so that they also read well in a terminal.

use std::fmt;

use crate::common::shop::Size;

/// Stands for a figure that does not exist.
const NONE: &str = "–";

pub struct Table {
    /// The columns of text, which come before those of figures.
    labels: usize,
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(labels: &[&str], figures: impl IntoIterator<Item = impl ToString>) -> Self {
        let mut table = Self { labels: labels.len(), rows: Vec::new() };
        table.row(labels, figures.into_iter().map(|heading| heading.to_string()));
        table
    }

    /// A short row is filled up.
    pub fn row(&mut self, labels: &[&str], figures: impl IntoIterator<Item = String>) {
        let mut row = Vec::from_iter(labels.iter().map(|label| label.replace('|', "\\|")));
        row.extend(figures);
        row.resize(self.rows.first().map_or(row.len(), Vec::len), NONE.to_owned());
        self.rows.push(row);
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = |column: usize| {
            self.rows.iter().map(|row| row[column].chars().count()).fold(1, usize::max)
        };
        let widths = Vec::from_iter((0..self.rows[0].len()).map(width));
        for (index, row) in self.rows.iter().enumerate() {
            for (column, (cell, &width)) in row.iter().zip(&widths).enumerate() {
                match column < self.labels {
                    true => write!(f, "| {cell:<width$} ")?,
                    false => write!(f, "| {cell:>width$} ")?,
                }
            }
            writeln!(f, "|")?;
            if index == 0 {
                for (column, &width) in widths.iter().enumerate() {
                    let end = if column < self.labels { '-' } else { ':' };
                    write!(f, "|{}{end}", "-".repeat(width + 1))?;
                }
                writeln!(f, "|")?;
            }
        }
        Ok(())
    }
}

/// Two or three digits that mean something, with commas between the thousands.
pub fn number(value: impl Into<Option<f64>>) -> String {
    let Some(value) = value.into() else { return NONE.to_owned() };
    // Each limit is where rounding would add a digit.
    if value < 99.95 {
        let decimals = 1 + usize::from(value < 0.995) + usize::from(value < 0.0995);
        return format!("{value:.decimals$}");
    }
    let last_digit = 10f64.powf(value.round().log10().floor() - 2.0);
    let mut digits = format!("{:.0}", (value / last_digit).round() * last_digit);
    for comma in (1..digits.len().saturating_sub(2)).rev().step_by(3) {
        digits.insert(comma, ',');
    }
    digits
}

pub fn ratio(value: impl Into<Option<f64>>) -> String {
    value.into().map_or(NONE.to_owned(), |value| format!("{}×", number(value)))
}

pub fn percent(share: Option<f64>) -> String {
    share.map_or(NONE.to_owned(), |share| format!("{}%", number(100.0 * share)))
}

pub fn size_name((jobs, machines): Size) -> String {
    format!("{jobs}×{machines}")
}
