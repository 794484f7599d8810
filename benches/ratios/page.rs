//! Putting a run's tables into a Markdown page, such as PERF.md.

use std::{fs, path::Path};

use anyhow::{Context, Result};

const BEGIN: &str = "<!-- The benchmark writes from here. -->";
const END: &str = "<!-- The benchmark writes to here. -->";

/// The text of the page with `tables` between its two marks.
pub fn filled(path: &Path, tables: &str) -> Result<String> {
    let fill = || {
        let text = fs::read_to_string(path)?;
        let parts =
            text.split_once(BEGIN).and_then(|(top, rest)| Some((top, rest.split_once(END)?.1)));
        let (top, bottom) =
            parts.with_context(|| format!("it needs the lines {BEGIN} and {END}"))?;
        anyhow::Ok(format!("{top}{BEGIN}\n{tables}\n{END}{bottom}"))
    };
    fill().with_context(|| format!("cannot write the tables into {}", crate::paths::shown(path)))
}
