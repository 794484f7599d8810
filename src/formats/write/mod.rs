//! Instances in any layout.

mod json;
mod table;
mod text;
mod timetable;

pub use timetable::{has_buffer, timetable};

use super::{Layout, Shop};
use crate::model::Result;

/// The text of `shop` in `layout`, less what the layout cannot hold: see [`Layout::omissions`].
///
/// # Errors
/// If the layout is [`Layout::Reldue`] or [`Layout::Naderi`], and the shop has no due dates.
pub fn write(shop: &Shop, layout: Layout) -> Result<String> {
    match layout {
        Layout::Csv => Ok(table::write(shop, ",")),
        Layout::Tsv => Ok(table::write(shop, "\t")),
        Layout::Json => Ok(json::write(shop)),
        _ => text::write(shop, layout),
    }
}
