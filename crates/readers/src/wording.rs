//! Words that many errors and warnings share.

use std::fmt::Display;

use crate::{Fault, Flag, Layout, Message, fault};

/// A message lists this many names, and counts the rest.
pub const MOST_LISTED: usize = 12;

pub fn square_warning() -> Message {
    Message::from("the matrix is square, and was read as one row per job")
        .proposing("if its rows are machines, use", [Flag::Layout(Layout::MachineRows)])
}

pub fn ambiguous(what: &str) -> Fault {
    let cause = format!("{what} could have one row per job or one per machine");
    fault(Message::from(cause).proposing("say which with", Flag::EITHER_WAY_ROUND))
}

pub fn job_shop(job: impl Display, model: impl Display) -> String {
    format!(
        "job {job} visits the machines in another order than job {model}, so this is a job shop, not a flow shop"
    )
}

/// Says that a row has `found` cells, which are `what`, rather than those expected.
pub fn misfit(expected: usize, what: &str, found: usize) -> String {
    let length = if found < expected { "short" } else { "long" };
    format!("the row is too {length}: expected {expected} {what}, found {found}")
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
