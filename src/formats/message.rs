//! The wording of errors and warnings.
//!
//! A message is a cause, and then clauses after `; `. One that proposes flags is tried by `advice`.

use crate::model::Error;

/// A message lists this many names, and counts the rest.
pub const MOST_LISTED: usize = 12;

pub const SQUARE_WARNING: &str = "the matrix is square, and was read as one row per job; if its rows are machines, use --layout machine-rows";

/// A line, and the character or spreadsheet column in it, both from 1.
#[derive(Clone, Copy, Debug)]
pub struct Spot {
    pub line: usize,
    pub column: usize,
}

impl Spot {
    pub fn fault(self, reason: impl Into<String>) -> Error {
        Error::Format { line: Some(self.line), column: Some(self.column), reason: reason.into() }
    }
}

pub fn fault(reason: impl Into<String>) -> Error {
    Error::Format { line: None, column: None, reason: reason.into() }
}

pub fn ambiguous(what: &str) -> Error {
    fault(format!(
        "{what} could have one row per job or one per machine; say which with --layout job-rows or --layout machine-rows"
    ))
}

/// A user's text, made short and safe to show in a message.
pub fn quote(text: &str) -> String {
    let short: String = text.chars().take(40).collect();
    format!("'{}{}'", clean(&short), if short.len() < text.len() { "..." } else { "" })
}

/// The first few of `items`, with commas between them.
pub fn listed(mut items: impl Iterator<Item = String>) -> String {
    let shown = Vec::from_iter(items.by_ref().take(MOST_LISTED)).join(", ");
    match items.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// Names go to terminals and XML, so they hold no control characters.
pub fn clean(name: &str) -> String {
    let is_unfit = |symbol: char| symbol.is_control() || matches!(symbol, '\u{FFFE}' | '\u{FFFF}');
    name.replace(is_unfit, " ").trim().to_owned()
}
