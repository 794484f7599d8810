//! Due dates, release dates and weights in a list of their own, with a number for each job.

use super::line::TextLine;
use crate::cells::{Notation, is_number};
use crate::{Draft, Message, Result};

#[derive(Clone, Copy)]
pub enum List {
    DueDates,
    ReleaseDates,
    Weights,
}

impl List {
    fn called(caption: &str) -> Option<Self> {
        let names = [
            ("due", Self::DueDates),
            ("deadline", Self::DueDates),
            ("release", Self::ReleaseDates),
            ("weight", Self::Weights),
        ];
        let caption = caption.trim_start_matches(|it: char| !it.is_alphabetic()).to_lowercase();
        names.into_iter().find_map(|(name, list)| caption.starts_with(name).then_some(list))
    }
}

pub struct Lists<'a> {
    pub jobs: usize,
    pub draft: &'a mut Draft,
    pub notation: Notation,
}

impl Lists<'_> {
    /// Takes each list that a caption names, beside it or under it, and gives the other lines.
    pub fn take_captioned<'a>(&mut self, mut lines: &[TextLine<'a>]) -> Vec<TextLine<'a>> {
        let mut others = Vec::new();
        while let [line, under @ ..] = lines {
            // They stand in one row or in one column.
            let rows = match under.first() {
                _ if line.has_number() => 0,
                Some(first) if first.width == 1 => self.jobs.min(under.len()),
                _ => 1.min(under.len()),
            };
            let beside = line.text.split(|it: char| it.is_whitespace() || "=:".contains(it));
            let beside = beside.skip_while(|cell| !is_number(cell)).filter(|cell| !cell.is_empty());
            let cells = beside.chain(under[..rows].iter().flat_map(|row| row.cells()));
            if List::called(line.text).is_some_and(|list| self.take(list, cells)) {
                lines = &under[rows..];
            } else {
                others.push(*line);
                lines = under;
            }
        }
        others
    }

    /// Whether `cells` are such a list, and the first of its kind.
    pub fn take<'a>(&mut self, list: List, cells: impl Iterator<Item = &'a str>) -> bool {
        let (cells, notation) = (Vec::from_iter(cells), self.notation);
        cells.len() == self.jobs
            && match list {
                List::DueDates => {
                    fill(&mut self.draft.due_dates, &cells, |it| notation.number(it, "").map(Some))
                }
                List::ReleaseDates => {
                    fill(&mut self.draft.release_dates, &cells, |it| notation.non_negative(it, ""))
                }
                List::Weights => fill(&mut self.draft.weights, &cells, |it| notation.weight(it)),
            }
    }
}

/// Fills `list` if it is empty and every cell can be read.
fn fill<T>(list: &mut Vec<T>, cells: &[&str], read: impl Fn(&str) -> Result<T, Message>) -> bool {
    let values = cells.iter().map(|cell| read(cell)).collect::<Result<_, _>>();
    list.is_empty() && values.map(|values| *list = values).is_ok()
}
