//! What every step may ask about the sheet, and where it leaves its warnings.

use std::cell::RefCell;

use bumpalo::Bump;

use crate::{Choices, DecimalMark, Message, grid::Grid, wording::MOST_LISTED};

pub struct Sheet<'a> {
    pub grid: &'a Grid,
    pub options: &'a Choices,
    /// The captions and cells that are put together from several.
    pub texts: Bump,
    pub warnings: RefCell<Vec<Message>>,
}

impl Sheet<'_> {
    /// The decimal mark to judge numbers by, until it is known which cells are times.
    pub fn mark(&self) -> DecimalMark {
        self.options.decimal.unwrap_or(self.grid.notation.mark())
    }

    pub fn warn(&self, warning: impl Into<Message>) {
        self.warnings.borrow_mut().push(warning.into());
    }

    /// Gives the first few of any number of warnings of one kind, and counts the rest.
    pub fn warn_of_each(&self, each: impl IntoIterator<Item: Into<Message>>) {
        let mut each = each.into_iter();
        each.by_ref().take(MOST_LISTED).for_each(|warning| self.warn(warning));
        if let more @ 1.. = each.count() {
            self.warn(format!("there are {more} more like the last"));
        }
    }
}
