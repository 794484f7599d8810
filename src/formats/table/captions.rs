//! What a caption says about its column.

use crate::formats::write::is_formula;

/// A caption made only of these words heads the jobs' names or numbers.
const NAME_WORDS: &[&str] = &[
    "job", "jobs", "jobid", "jobname", "jobno", "name", "id", "no", "nr", "num", "number", "index",
    "order", "orderid", "work", "task", "part", "item", "product", "lot", "batch", "sku", "code",
    "ref", "auftrag", "machine", "machines",
];
const DUE_WORDS: &[&str] = &[
    "due",
    "duedate",
    "duedates",
    "deadline",
    "dd",
    "termin",
    "liefertermin",
    "fällig",
    "échéance",
    "vencimiento",
];
/// These hold numbers that are not times on a machine.
const UNMODELLED_WORDS: &[&str] =
    &["weight", "weights", "priority", "release", "releasedate", "total", "sum", "quantity", "qty"];

fn words(caption: &str) -> Vec<String> {
    let before_unit = caption.split(['(', '[']).next().unwrap_or("");
    before_unit
        .split(|symbol: char| !symbol.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Empty,
    Name,
    Time,
    Due,
    Ignored,
}

pub fn is_total(name: &str) -> bool {
    !name.starts_with('\'') && ["total", "totals", "sum"].contains(&words(name).concat().as_str())
}

/// Whether a name needs an apostrophe before it to be taken as a mere name, here or by a spreadsheet.
pub fn needs_guard(name: &str) -> bool {
    is_formula(name) || is_total(name) || role_by_caption(name).is_some()
}

pub fn role_by_caption(caption: &str) -> Option<Role> {
    if caption.starts_with('\'') {
        return None;
    }
    let words = words(caption);
    let is_among = |list: &[&str], word: &String| list.contains(&word.as_str());
    let all_among = |list: &[&str]| {
        words.iter().all(|word| is_among(list, word) || is_among(&["job", "date", "time"], word))
            && words.iter().any(|word| is_among(list, word))
    };
    if words.iter().any(|word| is_among(DUE_WORDS, word)) {
        Some(Role::Due)
    } else if caption == "#"
        || (words.iter().all(|word| is_among(NAME_WORDS, word))
            && words.iter().any(|word| !word.starts_with("machine")))
    {
        Some(Role::Name)
    } else {
        all_among(UNMODELLED_WORDS).then_some(Role::Ignored)
    }
}
