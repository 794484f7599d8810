//! Sizes that are not written as the benchmark layouts write them.

use super::detect::{has_taillard_header, is_sizes};
use super::line::{Sizes, TextLine, has_shape, lines};
use crate::formats::cells::is_number;

/// A sheet of nothing but numbers, with blanks for its separator.
pub fn spaced(content: &str) -> Option<String> {
    let first = lines(content).next().filter(|line| line.text.contains(char::is_numeric))?;
    let separator = ['\t', ';', ','].into_iter().find(|&symbol| first.text.contains(symbol))?;
    let mut cells = lines(content).flat_map(TextLine::cells).flat_map(|it| it.split(separator));
    let is_bare = cells.all(|cell| cell.is_empty() || is_number(cell));
    (is_bare && !first.text.starts_with(separator)).then(|| content.replace(separator, " "))
}

/// The same, if its first line gives the sizes: `4,3`.
pub fn spaced_under_sizes(content: &str) -> Option<String> {
    let cells = lines(content).next()?.text.split(['\t', ';', ',']);
    let width = cells.filter(|cell| !cell.trim().is_empty()).count();
    let text = [1, 2, 5].contains(&width).then(|| spaced(content))??;
    let lines = Vec::from_iter(lines(&text));
    let (Sizes { jobs, machines, line }, rows) = Sizes::read(&lines).ok()?;
    let fits = |count, width| is_sizes(line) && width > 2 && has_shape(rows, count, width);
    (fits(jobs, machines) || fits(machines, jobs) || has_taillard_header(&lines)).then_some(text)
}

/// Labelled sizes come within this many lines of the top.
const HEAD: usize = 20;

/// The number beside the first word of `line` that has `word` in it, or is `letter`.
fn number_called(line: TextLine, word: &str, letter: &str) -> Option<usize> {
    let text = line.text.to_lowercase();
    let parts = text.split(|symbol: char| !symbol.is_alphanumeric());
    let parts = Vec::from_iter(parts.filter(|part| !part.is_empty()));
    // A sheet's row may be called "Machine" too, but has more numbers than sizes.
    let numbers = parts.iter().filter(|part| part.parse::<usize>().is_ok()).count();
    let has_both = (text.contains("job") && text.contains("mach"))
        || (parts.contains(&"n") && parts.contains(&"m"));
    if numbers > 1 + usize::from(has_both) {
        return None;
    }
    let at = parts.iter().position(|part| part.contains(word) || *part == letter)?;
    match parts[0].parse::<usize>() {
        Ok(_) => parts[at.checked_sub(1)?].parse().ok(),
        Err(_) => parts[at + 1..].iter().find_map(|part| part.parse().ok()),
    }
}

/// Sizes given in words, as in `jobs = 4` or `4 jobs, 2 machines`, and the rows under them.
pub fn labelled_sizes(content: &str) -> Option<(Sizes<'_>, Vec<TextLine<'_>>)> {
    let first_row = lines(content).take(HEAD).position(TextLine::is_numeric)?;
    let size = |word, letter| {
        let mut titles = lines(content).take(first_row);
        titles.find_map(|line| Some((number_called(line, word, letter)?, line)))
    };
    let ((jobs, line), (machines, _)) = (size("job", "n")?, size("mach", "m")?);
    let rows = Vec::from_iter(lines(content).skip(first_row));
    // Further sections may follow the times.
    let times = rows.split(|row| !row.is_numeric()).next().unwrap_or_default();
    let fits = has_shape(times, jobs, machines) || has_shape(times, machines, jobs);
    // A title may also speak of the sizes above a file that gives them in the usual way.
    let is_assignment = line.text.contains(['=', ':']) && rows[0].first() != jobs.to_string();
    let is_meant = fits || (is_assignment && line.width() <= 3 && is_sizes(rows[0]));
    Some((Sizes::new(jobs, machines, line).ok().filter(|_| is_meant)?, rows))
}
