//! Names in CSV. An apostrophe keeps one from being taken for a formula, a caption or a total.

/// A spreadsheet may split a row at any of these, whichever the file was written with.
const SEPARATORS: [char; 3] = [',', ';', '|'];

/// Whether a spreadsheet would run a cell with this text.
pub fn is_formula(name: &str) -> bool {
    name.trim_start().starts_with(['=', '+', '-', '@'])
}

/// The parts of `name` between separators, each with whether a later one would start a formula.
fn parts(name: &str) -> impl Iterator<Item = (&str, bool)> {
    let is_risky = |part: &str| is_formula(part.trim_start_matches([' ', '"', '\'']));
    name.split_inclusive(SEPARATORS)
        .zip(0..)
        .map(move |(it, index)| (it, index > 0 && is_risky(it)))
}

/// `name` as a cell of CSV, with an apostrophe wherever a spreadsheet could start a formula in it.
pub fn guard(name: &str) -> String {
    guarded(name, is_formula)
}

/// The same, with an apostrophe in front if the name `needs_guard`.
pub fn guarded(name: &str, needs_guard: fn(&str) -> bool) -> String {
    let mark = |is_needed| if is_needed { "'" } else { "" };
    let parts = parts(name).flat_map(|(part, is_risky)| [mark(is_risky), part]);
    [mark(needs_guard(name))].into_iter().chain(parts).collect()
}

/// A cell less the apostrophe before it. A name in quotes keeps them.
pub(crate) fn unguarded(cell: &str) -> &str {
    let is_guard =
        |rest: &&str| !rest.ends_with('\'') || rest.starts_with('\'') || is_formula(rest);
    cell.strip_prefix('\'').filter(is_guard).unwrap_or(cell)
}

/// A name less the apostrophes within it.
pub(crate) fn restored(name: &str) -> String {
    parts(name)
        .map(|(it, is_risky)| it.strip_prefix('\'').filter(|_| is_risky).unwrap_or(it))
        .collect()
}

/// Unlike the `csv` crate, this also quotes a cell that holds another separator than the file's.
pub fn csv(separator: &str, rows: impl Iterator<Item = Vec<String>>) -> String {
    let quoted = |cell: String| match cell.contains(SEPARATORS) || cell.contains(['"', '\t', '\n'])
    {
        true => format!("\"{}\"", cell.replace('"', "\"\"")),
        false => cell,
    };
    rows.map(|row| Vec::from_iter(row.into_iter().map(quoted)).join(separator) + "\n").collect()
}
