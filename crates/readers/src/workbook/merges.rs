//! Which merged range a cell lies in, for cells that come row by row.

use std::collections::BTreeMap;

/// A row and a column, from 0.
pub type Position = (usize, usize);

#[derive(Clone, Copy)]
pub struct Merge {
    pub first: Position,
    pub last: Position,
}

#[derive(Default)]
pub struct Merges {
    /// The last cell of each range that no cell has reached yet, by its first.
    ahead: BTreeMap<Position, Position>,
    /// By its left column, each range that was reached and has no later one under its left edge.
    reached: BTreeMap<usize, Merge>,
}

impl Merges {
    pub fn add(&mut self, first: Position, last: Position) {
        if first != last && first.0 <= last.0 && first.1 <= last.1 {
            self.ahead.insert(first, last);
        }
    }

    /// The range around `cell`, which is the cell alone if it is not merged.
    pub fn around(&mut self, cell: Position) -> Merge {
        while let Some(next) = self.ahead.first_entry().filter(|next| *next.key() <= cell) {
            let (first, last) = next.remove_entry();
            while let Some((&ended, _)) = self.reached.range(first.1..=last.1).next() {
                self.reached.remove(&ended);
            }
            self.reached.insert(first.1, Merge { first, last });
        }
        let nearest = self.reached.range(..=cell.1).next_back().map(|(_, &merge)| merge);
        nearest
            .filter(|Merge { first, last }| {
                (first.0..=last.0).contains(&cell.0) && cell.1 <= last.1
            })
            .unwrap_or(Merge { first: cell, last: cell })
    }
}
