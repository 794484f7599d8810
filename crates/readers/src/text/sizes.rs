//! The numbers of jobs and machines, however they are written.

use super::line::TextLine;
use crate::{Result, cells::counts_up, check_size, fault};

/// Sizes in words, and the times under any sizes, come within this many lines.
pub const MOST_HEADER_LINES: usize = 20;

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// `4 3`
    OneLine,
    /// `4` above `3`
    Stacked,
    /// `jobs = 4` and `machines = 3`, or `4 jobs, 3 machines`
    Words,
    /// A matrix with nothing above it.
    Unstated,
}

#[derive(Clone, Copy)]
pub struct Sizes<'a> {
    pub jobs: usize,
    pub machines: usize,
    pub form: Form,
    /// The line of the first of them.
    pub line: TextLine<'a>,
    /// What follows the second on its line, which may be nothing.
    pub beside: TextLine<'a>,
    /// How many lines further down that is.
    pub second_line: usize,
}

impl<'a> Sizes<'a> {
    /// The sizes that start at the first of `lines`, if any do.
    pub fn at(lines: &[TextLine<'a>]) -> Option<Self> {
        Self::in_words(lines).or_else(|| Self::in_numbers(lines))
    }

    /// The first two cells of `lines`, which must be the sizes.
    pub fn required(lines: &[TextLine<'a>]) -> Result<Self> {
        let mut cells = lines.iter().flat_map(|&line| line.cells().map(move |cell| (line, cell)));
        let (Some((first, jobs)), Some((second, machines))) = (cells.next(), cells.next()) else {
            return Err(fault("the file ends before it gives the numbers of jobs and machines"));
        };
        let jobs = first.whole(jobs, "the number of jobs")?;
        let sizes = Self::new(jobs, second.whole(machines, "the number of machines")?, first)?;
        Ok(match first.width {
            1 => {
                Self { form: Form::Stacked, beside: second.split_at(1).1, second_line: 1, ..sizes }
            }
            _ => Self { form: Form::OneLine, beside: first.split_at(2).1, ..sizes },
        })
    }

    pub fn new(jobs: usize, machines: usize, line: TextLine<'a>) -> Result<Self> {
        check_size(jobs, machines, 0).map_err(|error| line.blame(error.to_message()))?;
        let beside = line.split_at(line.width).1;
        Ok(Self { jobs, machines, form: Form::Unstated, line, beside, second_line: 0 })
    }

    fn in_numbers(lines: &[TextLine<'a>]) -> Option<Self> {
        let line = *lines.first()?;
        let is_alone = |line: TextLine| !line.split_at(1).1.has_number();
        let whole = |line: TextLine, index| line.cells().nth(index)?.parse().ok();
        if is_alone(line) {
            // Each may have a caption above it.
            let second_line = 1 + usize::from(!lines.get(1)?.has_number());
            let second = *lines.get(second_line).filter(|&&second| is_alone(second))?;
            let sizes = Self::new(whole(line, 0)?, whole(second, 0)?, line).ok()?;
            let beside = second.split_at(1).1;
            return Some(Self { form: Form::Stacked, beside, second_line, ..sizes });
        }
        let numbers = line.split_label().1;
        // Those are a sheet's captions.
        if numbers.width > 2 && counts_up(numbers.cells()) {
            return None;
        }
        let sizes = Self::new(whole(numbers, 0)?, whole(numbers, 1)?, line).ok()?;
        Some(Self { form: Form::OneLine, beside: numbers.split_at(2).1, ..sizes })
    }

    pub fn in_words(lines: &[TextLine<'a>]) -> Option<Self> {
        let line = *lines.first().filter(|&&line| names_a_size(line))?;
        let size = |name| {
            let titles = lines.iter().take(MOST_HEADER_LINES).take_while(|it| !it.is_numeric);
            titles.zip(0..).find_map(|(&line, index)| Some((number_called(line, name)?, index)))
        };
        let ((jobs, jobs_line), (machines, machines_line)) = (size(JOBS)?, size(MACHINES)?);
        let mut sizes = Self::new(jobs, machines, line).ok()?;
        (sizes.form, sizes.second_line) = (Form::Words, usize::max(jobs_line, machines_line));
        if whole_numbers(line) > 2 {
            sizes.beside = line;
        }
        Some(sizes)
    }

    /// The same two numbers, with the machines first.
    pub fn swapped(self) -> Option<Self> {
        let may_be_swapped = matches!(self.form, Form::OneLine | Form::Stacked)
            && check_size(self.machines, self.jobs, 0).is_ok();
        may_be_swapped.then_some(Self { jobs: self.machines, machines: self.jobs, ..self })
    }

    pub fn is_square(self) -> bool {
        self.jobs == self.machines && self.jobs > 1
    }

    /// Whether `row` is as long as one of this instance's.
    pub fn suit(self, row: TextLine) -> bool {
        row.is_numeric && [self.jobs, self.machines, 2 * self.machines].contains(&row.width)
    }

    /// Checks that `rows` are the `count` that these promise, in the way that `shape` says, and
    /// that each passes `check`.
    pub fn check_rows(
        self,
        rows: &[TextLine],
        count: usize,
        shape: &str,
        check: impl FnMut(&TextLine) -> Result<()>,
    ) -> Result<()> {
        let Self { jobs, machines, line, .. } = self;
        let Some((promised, surplus)) = rows.split_at_checked(count) else {
            return Err(line.blame(format!(
                "{jobs} jobs on {machines} machines need {count} rows, but the file holds {}, read as {shape}",
                rows.len()
            )));
        };
        promised.iter().try_for_each(check)?;
        surplus.first().map_or(Ok(()), |row| Err(row.blame(format!(
            "read as {shape}, the {jobs} jobs on {machines} machines end above this line, but the rows go on; correct the sizes, or put an empty line above anything else, such as due dates"
        ))))
    }
}

/// A part of the word for a size, and its letter.
type Name = (&'static str, &'static str);
const JOBS: Name = ("job", "n");
const MACHINES: Name = ("mach", "m");

pub fn names_a_size(line: TextLine) -> bool {
    !line.is_numeric && [JOBS, MACHINES].iter().any(|&name| number_called(line, name).is_some())
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|symbol: char| !symbol.is_alphanumeric()).filter(|word| !word.is_empty())
}

fn whole_numbers(line: TextLine) -> usize {
    words(line.text).filter(|word| word.parse::<usize>().is_ok()).count()
}

/// The number beside the first word of `line` that is this name.
fn number_called(line: TextLine, name: Name) -> Option<usize> {
    let text = line.text.to_lowercase();
    let place =
        |(part, letter): Name| words(&text).position(|it| it.contains(part) || it == letter);
    let at = place(name)?;
    // A sheet's row may be called "Machine" too, but has more numbers than sizes.
    let has_both = place(JOBS).and(place(MACHINES)).is_some();
    let most_numbers = if has_both { text.matches(['=', ':']).count().max(2) } else { 1 };
    if whole_numbers(line) > most_numbers {
        return None;
    }
    match words(&text).next()?.parse::<usize>() {
        Ok(_) => words(&text).nth(at.checked_sub(1)?)?.parse().ok(),
        Err(_) => words(&text).skip(at + 1).find_map(|word| word.parse().ok()),
    }
}
