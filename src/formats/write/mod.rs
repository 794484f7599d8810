//! Instances in any layout.

mod json;
mod table;
mod text;

pub use table::{guarded, sheet};

use super::{Layout, Shop};
use crate::model::Result;

/// The text of `shop` in `layout`, less what the layout cannot hold: see [`Layout::omissions`].
pub fn write(shop: &Shop, layout: Layout) -> Result<String> {
    match layout {
        Layout::Csv => table::write(shop, b','),
        Layout::Tsv => table::write(shop, b'\t'),
        Layout::Json => Ok(json::write(shop)),
        _ => text::write(shop, layout),
    }
}

/// `values` in the file's units.
fn joined(shop: &Shop, values: &[i64], separator: &str) -> String {
    Vec::from_iter(values.iter().map(|&value| shop.format(value))).join(separator)
}
