//! Files that are written for other programs, and are told so.

use crate::{Result, fault_at};

/// A file shows what it is within this many lines.
const HEAD: usize = 200;

pub fn refuse(content: &str) -> Result<()> {
    for (text, line) in content.lines().take(HEAD).map(str::trim_start).zip(1..) {
        let kind = if is_a_named_list(text) {
            "a list in brackets after a name, as in MiniZinc, OPL or a program,"
        } else if text.starts_with("param ") && content.contains(":=") {
            "AMPL data"
        } else if text.starts_with("<?xml") || text.to_lowercase().starts_with("<html") {
            "XML or HTML"
        } else if text.starts_with("Nb of jobs") && content.contains("\nMachines") {
            let reason = "this is Taillard's layout for a job shop or an open shop";
            return Err(fault_at(line, 1, format!("{reason}, not a flow shop")));
        } else {
            continue;
        };
        let advice =
            "save the times as a sheet with a row per job, or as JSON such as [[5, 12], [8, 2]]";
        return Err(fault_at(line, 1, format!("{kind} is not read; {advice}")));
    }
    Ok(())
}

fn is_a_named_list(text: &str) -> bool {
    let Some((name, value)) = text.split_once(['=', ':']) else { return false };
    let (is_assigned, name, value) =
        (text[name.len()..].starts_with('='), name.trim(), value.trim());
    let is_list = match is_assigned {
        true => value.starts_with('[') || value.starts_with("array2d") || value.contains("array(["),
        // A title may end in a remark, as "Times: [min]" does.
        false => value.starts_with('[') && !value.contains(char::is_alphabetic),
    };
    is_list && !name.is_empty() && name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_')
}
