//! Files that are written for other programs, and are told so.

use super::Spot;
use crate::model::Result;

/// A file shows what it is within this many lines.
const HEAD: usize = 200;

pub fn refuse(content: &str) -> Result<()> {
    let head = || content.lines().take(HEAD);
    for (text, line) in head().zip(1..) {
        let start = text.trim_start();
        let value =
            start.split_once('=').filter(|(name, _)| is_identifier(name)).map(|it| it.1.trim());
        let is_list = value.is_some_and(|value| value.starts_with('['));
        let reason = if value.is_some_and(|it| it.starts_with("[|") || it.starts_with("array2d")) {
            "this is MiniZinc data, which is not read"
        } else if is_list && head().any(|text| text.contains("[|")) {
            continue;
        } else if is_list && content.contains(';') {
            "this is OPL or MiniZinc data, which is not read"
        } else if is_list || value.is_some_and(|value| value.contains("array([")) {
            "this is a program's source, which is not read"
        } else if start.split_once(':').is_some_and(is_labelled_list) {
            "a matrix in brackets after a label is not read"
        } else if start.starts_with("param ") && content.contains(":=") {
            "this is AMPL data, which is not read"
        } else if start.starts_with("<?xml") || start.to_lowercase().starts_with("<html") {
            "this is XML or HTML, which is not read"
        } else if start.starts_with("Nb of jobs") && content.contains("\nMachines") {
            let reason =
                "this is Taillard's layout for a job shop or an open shop, not a flow shop";
            return Err(Spot { line, column: 1 }.fault(reason));
        } else {
            continue;
        };
        let advice =
            "save the times as a sheet with a row per job, or as JSON such as [[5, 12], [8, 2]]";
        return Err(Spot { line, column: 1 }.fault(format!("{reason}; {advice}")));
    }
    Ok(())
}

fn is_identifier(name: &str) -> bool {
    let name = name.trim();
    !name.is_empty() && name.chars().all(|symbol| symbol.is_ascii_alphanumeric() || symbol == '_')
}

fn is_labelled_list((label, value): (&str, &str)) -> bool {
    let list = value.trim().strip_prefix('[');
    is_identifier(label) && list.is_some_and(|list| !list.contains(char::is_alphabetic))
}
