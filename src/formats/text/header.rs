//! Sizes that are not written as the benchmark layouts write them.

use super::{
    detect::{has_taillard_header, is_sizes},
    line::{Line, Sizes, has_shape, lines},
};

/// The separator of a sheet of nothing but numbers whose first line gives the sizes: `4,3`.
pub fn separator_under_sizes(content: &str) -> Option<char> {
    let first = lines(content, None).next()?;
    let separator = [';', ','].into_iter().find(|&symbol| first.text.contains(symbol))?;
    let first = Line { separator: Some(separator), ..first };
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
    let is_bare = lines(content, Some(separator)).all(Line::is_numeric);
    (is_bare && !first.text.starts_with(separator)).then_some(separator)
}

/// Sizes given in words, as in `jobs = 4` and `machines: 2`, if the rows under them agree.
pub fn labelled_sizes<'a, 'b>(lines: &'b [Line<'a>]) -> Option<(Sizes<'a>, &'b [Line<'a>])> {
    let (titles, rows) = lines.split_at(lines.iter().position(|line| line.is_numeric())?);
    let size = |word: &str, letter: &str| {
        titles.iter().find_map(|&line| {
            let text = line.text.to_lowercase();
            let parts =
                text.split(|symbol: char| !symbol.is_alphanumeric()).filter(|it| !it.is_empty());
            let mut after =
                parts.skip_while(|part| !part.contains(word) && *part != letter).skip(1);
            Some((after.find_map(|part| part.parse().ok())?, line))
        })
    };
    let ((jobs, line), (machines, _)) = (size("job", "n")?, size("mach", "m")?);
    let fits = has_shape(rows, jobs, machines) || has_shape(rows, machines, jobs);
    Some((Sizes::new(jobs, machines, line).ok().filter(|_| fits)?, rows))
}
