//! The ways in which rows can hold the times, and how well some rows fit each.

use super::line::TextLine;
use super::sizes::{Form, Sizes};
use crate::{Layout, cells::counts_up};

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// A seed, and for each job a line each with its number, its due date and its times.
    Records,
    /// A row of due dates, and one per job.
    DueDatesFirst,
    Pairs,
    /// A row for each job or each machine, which may start with its own number.
    Matrix {
        by_machine: bool,
        is_numbered: bool,
    },
}

pub const JOB_ROWS: Shape = Shape::Matrix { by_machine: false, is_numbered: false };
pub const MACHINE_ROWS: Shape = Shape::Matrix { by_machine: true, is_numbered: false };
const NUMBERED_JOB_ROWS: Shape = Shape::Matrix { by_machine: false, is_numbered: true };
const NUMBERED_MACHINE_ROWS: Shape = Shape::Matrix { by_machine: true, is_numbered: true };

impl Shape {
    /// Those that `layout` allows. Of two that fit, the first is meant.
    pub fn all(sizes: Sizes, layout: Option<Layout>) -> &'static [Self] {
        const ALL: [Shape; 7] = [
            Shape::DueDatesFirst,
            Shape::Records,
            NUMBERED_JOB_ROWS,
            NUMBERED_MACHINE_ROWS,
            Shape::Pairs,
            JOB_ROWS,
            MACHINE_ROWS,
        ];
        match layout {
            None if sizes.form == Form::Stacked => &ALL,
            None => &ALL[1..],
            Some(Layout::Naderi) => &[Self::DueDatesFirst],
            Some(Layout::Pairs | Layout::Reldue | Layout::Orlib) => &[Self::Pairs],
            Some(Layout::JobRows) => &[NUMBERED_JOB_ROWS, JOB_ROWS],
            Some(_) => &[NUMBERED_MACHINE_ROWS, MACHINE_ROWS],
        }
    }

    pub fn rows(self, sizes: Sizes) -> usize {
        match self {
            Self::Records => 1 + 3 * sizes.jobs,
            Self::DueDatesFirst => 1 + sizes.jobs,
            Self::Matrix { by_machine: true, .. } => sizes.machines,
            _ => sizes.jobs,
        }
    }

    /// The number of cells in the `row`th row, from 0.
    pub fn width(self, Sizes { jobs, machines, .. }: Sizes, row: usize) -> usize {
        match self {
            Self::Records if row == 0 || !row.is_multiple_of(3) => 1,
            Self::DueDatesFirst if row == 0 => jobs,
            Self::Records | Self::DueDatesFirst => machines,
            Self::Pairs => 2 * machines,
            Self::Matrix { by_machine, is_numbered } => {
                usize::from(is_numbered) + if by_machine { jobs } else { machines }
            }
        }
    }

    /// Whether `lines` start with all the rows of this shape.
    pub fn starts(self, sizes: Sizes, lines: &[TextLine]) -> bool {
        let Some(rows) = lines.get(..self.rows(sizes)) else { return false };
        let has_width = |index: usize| rows[index].width == self.width(sizes, index);
        let are_alike_from =
            |index| has_width(index) && rows[index].rows_alike + index >= rows.len();
        let numbers = rows.iter().map(|row| row.first());
        match self {
            Self::Records => {
                counts_up(numbers.skip(1).step_by(3))
                    && (0..rows.len()).all(|index| rows[index].is_numeric && has_width(index))
            }
            // Under a square matrix, it is a row set apart that has the due dates.
            Self::DueDatesFirst if sizes.is_square() && rows[sizes.jobs].starts_block => false,
            Self::DueDatesFirst => rows[0].is_numeric && has_width(0) && are_alike_from(1),
            Self::Pairs => are_alike_from(0) && rows[0].has_route(),
            Self::Matrix { is_numbered, .. } => {
                are_alike_from(0) && (!is_numbered || counts_up(numbers))
            }
        }
    }

    /// The shape that damaged `rows` come closest to, and how many lines come before its first row.
    /// Reading them so finds the fault.
    pub fn closest(sizes: Sizes, rows: &[TextLine], layout: Option<Layout>) -> (Self, usize) {
        let Sizes { jobs, machines, .. } = sizes;
        // With a row for each job, it is the rows' width that is at fault.
        let is_even = rows.len() == jobs && rows[0].rows_alike >= jobs;
        if is_even && layout.is_none() && jobs != machines && rows[0].width != 2 * machines {
            return (JOB_ROWS, 0);
        }
        let fit = |&(shape, skipped): &(Self, usize)| {
            let (rows, count) = (&rows[skipped..], shape.rows(sizes));
            let has_width = |&index: &usize| rows[index].width == shape.width(sizes, index);
            let has_pairs = shape == Self::Pairs
                && rows.first().is_some_and(|row| row.width == 2 * machines && row.has_route());
            2 * (0..count.min(rows.len())).filter(has_width).count()
                + usize::from(rows.len() == count)
                + usize::from(has_pairs && rows.len() != machines)
        };
        let is_usual = |shape: &&Self| {
            !matches!(shape, Self::Records | Self::Matrix { is_numbered: true, .. })
        };
        let candidates = Self::all(sizes, layout).iter().filter(is_usual).flat_map(|&shape| {
            let first_row = rows.iter().position(|row| row.width == shape.width(sizes, 0));
            [(shape, first_row.unwrap_or(0)), (shape, 0)]
        });
        // The last of equal fits wins.
        let best = candidates.max_by_key(|it| (fit(it), it.1 == 0, it.0 == JOB_ROWS));
        best.unwrap_or((JOB_ROWS, 0))
    }
}
