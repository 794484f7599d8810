//! Sizes that are not written as the benchmark layouts write them.

use super::{
    detect::{has_taillard_header, is_sizes},
    line::{Sizes, TextLine, has_shape, lines},
};

/// The separator of a sheet of nothing but numbers whose first line gives the sizes: `4,3`.
pub fn separator_under_sizes(content: &str) -> Option<char> {
    let first = lines(content, None).next()?;
    let separator = [';', ','].into_iter().find(|&symbol| first.text.contains(symbol))?;
    let first = TextLine { separator: Some(separator), ..first };
    if !(is_sizes(first) || first.width() == 5) || first.text.starts_with(separator) {
        return None;
    }
    let lines = Vec::from_iter(lines(content, Some(separator)));
    let (Sizes { jobs, machines, .. }, rows) = Sizes::read(&lines).ok()?;
    let fits = |count, width| is_sizes(first) && width > 2 && has_shape(rows, count, width);
    let is_fitting = fits(jobs, machines) || fits(machines, jobs) || has_taillard_header(&lines);
    (is_fitting && rows.iter().all(|row| row.is_numeric())).then_some(separator)
}

/// The separator of a sheet of nothing but numbers.
pub fn separator_of_bare(content: &str) -> Option<char> {
    let first = lines(content, None).next()?;
    let separator = ['\t', ';', ','].into_iter().find(|&symbol| first.text.contains(symbol))?;
    let is_bare = lines(content, Some(separator)).all(TextLine::is_numeric);
    (is_bare && !first.text.starts_with(separator)).then_some(separator)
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
    let first_row = lines(content, None).take(HEAD).position(TextLine::is_numeric)?;
    let size = |word, letter| {
        let mut titles = lines(content, None).take(first_row);
        titles.find_map(|line| Some((number_called(line, word, letter)?, line)))
    };
    let ((jobs, line), (machines, _)) = (size("job", "n")?, size("mach", "m")?);
    let rows = Vec::from_iter(lines(content, None).skip(first_row));
    // Further sections may follow the times.
    let times = rows.split(|row| !row.is_numeric()).next().unwrap_or_default();
    let fits = has_shape(times, jobs, machines) || has_shape(times, machines, jobs);
    // A title may also speak of the sizes above a file that gives them in the usual way.
    let is_assignment = line.text.contains(['=', ':']) && rows[0].first() != jobs.to_string();
    let is_meant = fits || (is_assignment && line.width() <= 3 && is_sizes(rows[0]));
    Some((Sizes::new(jobs, machines, line).ok().filter(|_| is_meant)?, rows))
}
