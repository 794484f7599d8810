//! Gathering a sheet's cells, which come row by row, into a grid.

use std::collections::{BTreeMap, HashSet};

use calamine::Data;

use super::look::Look;
use super::merges::{Merge, Merges, Position};
use crate::grid::{Grid, Origin, Tab};
use crate::limits::{MAX_BYTES, MAX_CELLS, MAX_SIDE, check};
use crate::{DecimalMark, Result, cells::Kind, cells::is_figure};

const MAX_SHEETS: usize = 2000;

pub struct Filler {
    pub grid: Grid,
    pub merges: Merges,
    pub hidden_rows: HashSet<usize>,
    /// What to write fractions with, so that they agree with numbers that were typed as text.
    mark: DecimalMark,
    row: usize,
    /// By column, the texts for this row, each with the last row that it is merged over.
    cells: BTreeMap<usize, (String, usize)>,
    /// The columns in which some cell starts. The others, like such rows, only make cells wider.
    is_used: Vec<bool>,
    /// How many cells were left out under merges.
    covered_cells: usize,
}

impl Filler {
    pub fn new(mark: DecimalMark) -> Self {
        let (merges, hidden_rows, row, cells, is_used, covered_cells) = Default::default();
        let grid = Grid::new(Origin::Workbook);
        Self { grid, merges, hidden_rows, mark, row, cells, is_used, covered_cells }
    }

    pub fn merge(&mut self, ranges: Vec<calamine::Dimensions>) {
        let position = |(row, column): (u32, u32)| (row as usize, column as usize);
        ranges.iter().for_each(|it| self.merges.add(position(it.start), position(it.end)));
    }

    pub fn add(&mut self, (row, column): Position, value: &Data, look: &Look) -> Result<()> {
        let mut text = look.show(value);
        if text.is_empty() {
            return Ok(());
        }
        let has_fraction =
            !matches!(value, Data::String(_) | Data::DateTimeIso(_)) && text.contains('.');
        if has_fraction {
            text = text.replace('.', &self.mark.symbol().to_string());
        }
        let merge = self.merges.around((row, column));
        if merge.first != (row, column) {
            return self.leave_out(row, &text, merge);
        }
        self.grid.format_words.extend(look.unknown_words(value).map(|words| (column, words)));
        if has_fraction {
            self.grid.notation.shown = Some(self.mark);
        }
        if row != self.row {
            self.end_row()?;
            self.cells.retain(|_, &mut (_, last)| row <= last && self.row < row);
            self.row = row;
        }
        check(row + 1, column, MAX_SIDE, "cells in a row")?;
        self.is_used.resize(self.is_used.len().max(column + 1), false);
        self.is_used[column] = true;
        let (last, right) = merge.last;
        // Merged text stays at the left: it is a title, or a caption that the header spreads out.
        let right = if right > column && is_figure(&text) { right } else { column };
        for spanned in (column..self.is_used.len().min(right + 1)).filter(|&it| self.is_used[it]) {
            self.cells.insert(spanned, (text.clone(), last));
        }
        Ok(())
    }

    /// A merge may keep the values that it covers. Notes those that differ from what it shows.
    fn leave_out(&mut self, row: usize, text: &str, merge: Merge) -> Result<()> {
        let shown = self.cells.get(&merge.first.1).filter(|(_, last)| *last == merge.last.0);
        let is_value = !matches!(Kind::of(text), Kind::Text | Kind::Blank);
        let is_new_line = self.grid.covered_lines.last() != Some(&(row + 1));
        if is_new_line && is_value && shown.is_none_or(|(shown, _)| shown != text) {
            self.grid.covered_lines.push(row + 1);
        }
        self.covered_cells += 1;
        check(row + 1, self.covered_cells, MAX_CELLS, "cells")
    }

    fn end_row(&mut self) -> Result<()> {
        let width = self.cells.last_key_value().map_or(0, |(column, _)| column + 1);
        if self.hidden_rows.contains(&self.row) {
            self.grid.hidden_lines.push(self.row + 1);
        }
        let cell = |column| self.cells.get(&column).map_or("", |cell| &cell.0);
        self.grid.push(self.row + 1, (0..width).map(cell))
    }

    /// Adds the sheet to `tabs`, unless it has no cells.
    pub fn finish(mut self, name: String, is_visible: bool, tabs: &mut Vec<Tab>) -> Result<()> {
        self.end_row()?;
        tabs.extend((self.grid.cells() > 0).then_some(Tab { name, is_visible, grid: self.grid }));
        check(1, tabs.len(), MAX_SHEETS, "sheets")?;
        let in_all = |measure: fn(&Grid) -> usize| tabs.iter().map(|tab| measure(&tab.grid)).sum();
        check(self.row + 1, in_all(Grid::cells), MAX_CELLS, "cells")?;
        check(self.row + 1, in_all(Grid::size), MAX_BYTES, "bytes of text")
    }
}
