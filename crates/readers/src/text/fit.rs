//! Finding sizes with just as many times under them as they call for.

use super::line::TextLine;
use super::shape::Shape;
use super::sizes::{Form, MOST_HEADER_LINES, Sizes};
use super::{extras, sections};
use crate::Layout;

/// At most this many lines of numbers stand between the sizes and the times.
const MOST_EXTRA_LINES: usize = 4;

/// Where an instance's sizes and times are. Lines are counted from that of the sizes.
#[derive(Clone, Copy)]
pub struct Fit<'a> {
    pub sizes: Sizes<'a>,
    pub shape: Shape,
    /// The first row of times, if it shares the line of the sizes.
    pub first_row: Option<TextLine<'a>>,
    /// The lines that hold the other rows.
    pub start: usize,
    pub end: usize,
}

impl<'a> Fit<'a> {
    /// The instance whose sizes are at the first of `lines`, if there is one.
    pub fn at(lines: &[TextLine<'a>], layout: Option<Layout>) -> Option<Self> {
        Self::under(Sizes::at(lines)?, lines, layout)
    }

    /// The same for sizes that are known.
    pub fn under(sizes: Sizes<'a>, lines: &[TextLine<'a>], layout: Option<Layout>) -> Option<Self> {
        let clear = || candidates(sizes, lines, layout).filter(|fit| fit.starts_clearly(lines));
        let first_start = clear().next()?.start;
        let mut earliest = clear().take_while(|fit| fit.start == first_start);
        earliest
            .find(|fit| fit.takes_all_rows(lines))
            .or_else(|| clear().find(|fit| fit.ends_clearly(lines, layout)))
    }

    /// The first instance whose sizes are within the first `limit` of `lines`, and their line.
    pub fn first(
        lines: &[TextLine<'a>],
        limit: usize,
        layout: Option<Layout>,
    ) -> Option<(usize, Self)> {
        let at = |index: usize| Some((index, Self::at(&lines[index..], layout)?));
        let (index, fit) = (0..limit.min(lines.len())).find_map(at)?;
        // A title or a result may pass for the sizes. The true ones are nearer to the times.
        let nearer = (index + 1..index + fit.start).rev().filter_map(at);
        let mut nearer = nearer.filter(|(later, it)| later + it.start <= index + fit.start);
        Some(nearer.next().unwrap_or((index, fit)))
    }

    /// Whether nothing above the times could be a row of them.
    fn starts_clearly(self, lines: &[TextLine]) -> bool {
        let Sizes { line, beside, second_line, .. } = self.sizes;
        let times = &lines[self.start..self.end];
        if line.width > 2 && line.rows_alike > 1 {
            return is_seed(beside, times);
        }
        let (Some((&above, higher)), first) =
            (lines[second_line + 1..self.start].split_last(), times[0])
        else {
            return true;
        };
        // A lone row as long as the times may be what is left of a damaged instance.
        if higher.iter().any(|it| {
            it.is_numeric && it.width == first.width && it.width > 2 && it.rows_alike == 1
        }) {
            return false;
        }
        above.rows_alike <= 1
            || first.starts_block
            || above.is_order()
            || (extras::counts_machines(above)
                && !times.iter().all(|&it| extras::counts_machines(it)))
    }

    /// Whether no row like the last follows, but for setups.
    fn takes_all_rows(self, lines: &[TextLine]) -> bool {
        lines[self.end - 1].rows_alike == 1
            || sections::starts_with_setups(self.sizes, &lines[self.end..])
    }

    /// Whether nothing under the times could be a row of them.
    fn ends_clearly(self, lines: &[TextLine<'a>], layout: Option<Layout>) -> bool {
        let rest = &lines[self.end..];
        let is_instance = |sizes: Sizes<'a>| {
            is_more_than_results(sizes)
                && candidates(sizes, rest, layout).any(|fit| fit.starts_clearly(rest))
        };
        self.takes_all_rows(lines)
            || rest[0].starts_block
            || (rest[0].width > 2 && rest[0].is_order())
            || Sizes::at(rest).is_some_and(is_instance)
    }
}

/// Right under an instance, one job or one machine would too easily be found among its results.
pub fn is_more_than_results(sizes: Sizes) -> bool {
    (sizes.jobs > 1 && sizes.machines > 1) || sizes.line.starts_block
}

/// Whether the numbers `beside` the sizes start with a seed, which no row of `times` would.
fn is_seed(beside: TextLine, times: &[TextLine]) -> bool {
    let seed = beside.first();
    (seed == "0" && beside.width == extras::TAILLARD_FIELDS)
        || times.iter().flat_map(|row| row.cells()).all(|time| time.len() + 1 < seed.len())
}

/// Every place where the times could be, the likeliest first.
fn candidates<'a>(
    sizes: Sizes<'a>,
    lines: &[TextLine<'a>],
    layout: Option<Layout>,
) -> impl Iterator<Item = Fit<'a>> {
    // Some files give the machines first. Pairs show that, and so does a forced layout.
    let is_forced = matches!(layout, Some(Layout::JobRows | Layout::MachineRows));
    let shapes = Shape::all(sizes, layout).iter();
    let swapped = shapes.clone().filter(move |&&shape| is_forced || shape == Shape::Pairs);
    let swapped = swapped.filter_map(move |&shape| Some((sizes.swapped()?, shape)));
    let shapes = shapes.map(move |&shape| (sizes, shape)).chain(swapped);
    let on_the_line =
        shapes.clone().filter_map(|(sizes, shape)| from_the_sizes_line(sizes, shape, lines));
    let starts = (sizes.second_line + 1..lines.len()).take(MOST_HEADER_LINES);
    let starts = starts.take_while(|&start| !sections::is_caption(lines[start]));
    let starts = starts.filter(|&start| lines[start].is_numeric).take(1 + MOST_EXTRA_LINES);
    let below = starts.flat_map(move |start| {
        let fitting =
            shapes.clone().filter(move |(sizes, shape)| shape.starts(*sizes, &lines[start..]));
        fitting.map(move |(sizes, shape)| Fit {
            sizes,
            shape,
            first_row: None,
            start,
            end: start + shape.rows(sizes),
        })
    });
    below.chain(on_the_line)
}

/// The times, if their first row ends the line of the sizes.
fn from_the_sizes_line<'a>(
    sizes: Sizes<'a>,
    shape: Shape,
    lines: &[TextLine<'a>],
) -> Option<Fit<'a>> {
    let (width, end) = (shape.width(sizes, 0), shape.rows(sizes));
    let (beside, first_row) = sizes.beside.split_at(sizes.beside.width.checked_sub(width)?);
    let is_plain = matches!(shape, Shape::Pairs | Shape::Matrix { is_numbered: false, .. });
    let second_row = lines.get(1).filter(|_| is_plain && end > 1 && sizes.form == Form::OneLine)?;
    let fits =
        first_row.is_numeric && second_row.width == width && second_row.rows_alike + 1 >= end;
    fits.then_some(Fit {
        sizes: Sizes { beside, ..sizes },
        shape,
        first_row: Some(first_row),
        start: 1,
        end,
    })
}
