//! What a column's cells show, whatever its caption says.

use std::collections::HashSet;

use crate::cells::{
    Kind, OTHER_SCALE, WrittenDate, counts_up, estimate, is_close, is_error, is_measure,
    is_rounded, progression, time_of_day,
};
use crate::{DecimalMark, sheet::table::SheetColumn, sorting::sort_indices_by};

/// How many of a column's cells are looked at.
const SAMPLE: usize = 1000;
/// Fewer numbers show no pattern.
pub const FEWEST_VALUES: usize = 3;

pub struct Profile {
    pub filled: usize,
    pub numbers: usize,
    /// Numbers, durations, and formulas that failed to give one.
    pub figures: usize,
    pub dates: usize,
    /// Text that starts with a digit, and so may be a mistyped time.
    pub near_figures: usize,
    /// The size of every cell, if all are figures.
    pub values: Vec<f64>,
    pub least: f64,
    greatest: f64,
    mean: f64,
    pub counts_up: bool,
    /// Whether the cells are whole numbers, each one more than the last.
    pub is_consecutive: bool,
    /// Whether the cells are whole numbers, with none twice.
    pub is_distinct: bool,
}

impl Profile {
    pub fn new(column: &SheetColumn, mark: DecimalMark) -> Self {
        let texts = || column.texts().take(SAMPLE);
        let are_compact = !column.caption.names_a_machine()
            && texts().all(|text| WrittenDate::compact(text).is_some());
        let kinds = Vec::from_iter(texts().map(|text| match Kind::of(text) {
            _ if are_compact => Kind::Date,
            Kind::Text if time_of_day(text, false).is_some() => Kind::Date,
            kind => kind,
        }));
        let count = |kind: Kind| kinds.iter().filter(|&&it| it == kind).count();
        let is_near = |&(text, &kind): &(&str, &Kind)| {
            kind == Kind::Text
                && text.starts_with(|it: char| it.is_ascii_digit())
                && !is_measure(text)
        };
        let (errors, mut seen) = (texts().filter(|it| is_error(it)).count(), HashSet::new());
        let values: Vec<f64> =
            texts().map(|it| estimate(it, mark)).collect::<Option<_>>().unwrap_or_default();
        Self {
            filled: kinds.len() - count(Kind::Blank),
            numbers: count(Kind::Number),
            figures: count(Kind::Number) + count(Kind::Duration) + errors,
            dates: count(Kind::Date),
            near_figures: texts().zip(&kinds).filter(is_near).count(),
            least: values.iter().copied().reduce(f64::min).unwrap_or(0.0),
            greatest: values.iter().copied().fold(0.0, f64::max),
            mean: values.iter().sum::<f64>() / values.len().max(1) as f64,
            values,
            counts_up: counts_up(column.texts()),
            is_consecutive: matches!(progression(column.texts()), Some((_, 1))),
            is_distinct: texts().all(|text| text.parse::<u64>().is_ok_and(|it| seen.insert(it))),
        }
    }

    pub fn is_text(&self) -> bool {
        2 * self.figures < self.filled
    }

    pub fn is_dates(&self) -> bool {
        2 * self.dates > self.filled
    }

    /// Whether the values go 1, 1, 1, 2, 2, 2, as the jobs do where each row is an operation.
    pub fn repeats_in_order(&self) -> bool {
        let runs = self.values.chunk_by(|first, second| first == second).count();
        let goes_on = |pair: &[f64]| [0.0, 1.0].contains(&(pair[1] - pair[0]));
        self.values.len() >= MANY_VALUES
            && runs > 2
            && 2 * runs <= self.values.len()
            && self.values.windows(2).all(goes_on)
    }

    /// Whether every value is a multiple of five, as quantities tend to be.
    pub fn is_round(&self) -> bool {
        self.values.len() > FEWEST_VALUES && self.values.iter().all(|value| value % 5.0 == 0.0)
    }
}

/// The times in all columns but one.
pub struct Others {
    pub count: usize,
    pub row_totals: Vec<f64>,
    pub greatest: f64,
    pub greatest_mean: f64,
    /// Whether some are to the left of that column, and some to its right.
    pub surround: bool,
    /// Whether that column is the sum of those to its left.
    pub sum_on_the_left: bool,
}

/// For each column, the others that are taken for times so far.
pub fn others(profiles: &[Profile], is_time: Vec<bool>) -> impl Iterator<Item = Others> {
    let is_member = |&index: &usize| is_time[index] && !profiles[index].values.is_empty();
    let members = Vec::from_iter((0..profiles.len()).filter(is_member));
    let rows = members.first().map_or(0, |&first| profiles[first].values.len());
    let (mut row_totals, mut is_subtotal) = (vec![0.0; rows], vec![false; profiles.len()]);
    for (place, &index) in members.iter().enumerate() {
        let Profile { values, least, greatest, .. } = &profiles[index];
        let is_sum = values.iter().zip(&row_totals).all(|(&it, &sum)| is_close(it, sum));
        is_subtotal[index] = is_sum && place >= 2 && rows >= FEWEST_VALUES && least < greatest;
        row_totals.iter_mut().zip(values).for_each(|(total, value)| *total += value);
    }
    let ranked = |measure: fn(&Profile) -> f64| {
        let (mut order, size) = (members.clone(), |index: usize| measure(&profiles[index]));
        sort_indices_by(&mut order, &|first, second| size(second).total_cmp(&size(first)));
        Vec::from_iter(order.into_iter().map(|index| (size(index), index)))
    };
    let (greatest, means) = (ranked(|it| it.greatest), ranked(|it| it.mean));
    profiles.iter().enumerate().map(move |(column, profile)| {
        let is_member = members.binary_search(&column).is_ok();
        let own = |row: usize| if is_member { profile.values[row] } else { 0.0 };
        let top =
            |all: &[(f64, usize)]| all.iter().find(|it| it.1 != column).map_or(0.0, |it| it.0);
        Others {
            count: members.len() - usize::from(is_member),
            row_totals: row_totals.iter().zip(0..).map(|(sum, row)| sum - own(row)).collect(),
            sum_on_the_left: is_subtotal[column],
            greatest: top(&greatest),
            greatest_mean: top(&means),
            surround: members.first().is_some_and(|&first| first < column)
                && members.last() > Some(&column),
        }
    })
}

/// How many times the other columns' greatest value distinct whole numbers must be, to look like ids.
pub const LIKELY_ID_SCALE: f64 = 3.0;
/// The same for them to be surely ids.
pub const SURE_ID_SCALE: f64 = 100.0;
/// How many times the slowest machine's mean the mean of due dates is, at least.
const DUE_SCALE: f64 = 2.5;
/// The same for the most that a column may have and still pass for a machine.
const MACHINE_SCALE: f64 = 2.0;
/// Counts of machines or people are at most this, and on average this many times below the times.
const GREATEST_COUNT: f64 = 4.0;
const COUNT_SCALE: f64 = 3.0;
/// Times that a few rows show could be large by chance.
const MANY_VALUES: usize = 6;

impl Others {
    fn can_judge(&self, profile: &Profile) -> bool {
        self.greatest > 0.0 && profile.values.len() >= FEWEST_VALUES
    }

    /// Whether they are several, and all on one side of the column.
    fn stand_beside(&self, profile: &Profile) -> bool {
        self.can_judge(profile) && self.count > 1 && !self.surround
    }

    pub fn are_like(&self, profile: &Profile) -> bool {
        !profile.values.is_empty() && profile.mean <= MACHINE_SCALE * self.greatest_mean
    }

    /// Whether the column is their sum or, with fractions to show that it is no chance, their mean.
    pub fn sum_to(&self, profile: &Profile) -> bool {
        let rows = || profile.values.iter().zip(&self.row_totals);
        let is_mean = |(&value, &total): (&f64, &f64)| is_rounded(total / self.count as f64, value);
        let has_fractions = profile.values.iter().any(|value| value.fract() != 0.0);
        self.stand_beside(profile)
            && profile.least < profile.greatest
            && (rows().all(|(&value, &total)| is_close(value, total))
                || (has_fractions && rows().all(is_mean)))
    }

    pub fn are_dwarfed_by(&self, profile: &Profile) -> bool {
        self.can_judge(profile) && profile.least > OTHER_SCALE * self.greatest
    }

    /// Whether the column stands beside them, with numbers too small to be another machine's times.
    pub fn dwarf(&self, profile: &Profile) -> bool {
        let mean =
            self.row_totals.iter().sum::<f64>() / (self.row_totals.len() * self.count) as f64;
        self.stand_beside(profile)
            && profile.greatest <= GREATEST_COUNT
            && COUNT_SCALE * profile.mean < mean
    }

    /// Whether the column stands beside them, and each cell has 0 or the number of an earlier job.
    pub fn could_be_ordered_by(&self, profile: &Profile) -> bool {
        let is_earlier = |(row, &job): (usize, &f64)| job.fract() == 0.0 && job <= row as f64;
        let values = || profile.values.iter();
        self.stand_beside(profile)
            && values().enumerate().all(is_earlier)
            && values().filter(|&&job| job > 0.0).count() > 1
    }

    /// Whether the column has distinct whole numbers, more than `scale` times as large as they are.
    pub fn are_below_ids(&self, profile: &Profile, scale: f64) -> bool {
        self.can_judge(profile)
            && profile.is_distinct
            && profile.least > scale * self.greatest.max(1.0)
    }

    /// Whether the column's values are mostly late enough for their jobs to be done by then.
    pub fn are_done_by(&self, profile: &Profile) -> bool {
        let rows = profile.values.iter().zip(&self.row_totals);
        !self.surround
            && 2 * rows.filter(|(value, total)| value >= total).count() > profile.values.len()
    }

    /// Whether the column could say when each job is done, with one that never waits.
    pub fn are_completed_at(&self, profile: &Profile) -> bool {
        let rows = || profile.values.iter().zip(&self.row_totals);
        self.stand_beside(profile)
            && rows().any(|(&value, &total)| is_close(value, total))
            && rows().all(|(&value, &total)| value > total || is_close(value, total))
    }

    /// Whether the column stands beside them, and is clearly larger than each.
    pub fn are_exceeded_by(&self, profile: &Profile) -> bool {
        self.stand_beside(profile) && profile.mean >= DUE_SCALE * self.greatest_mean
    }

    /// Whether the column is so like due dates that a caption which says nothing is doubted.
    pub fn suggest_due_dates(&self, profile: &Profile) -> bool {
        self.are_exceeded_by(profile)
            && self.are_done_by(profile)
            && (profile.values.len() >= MANY_VALUES || profile.least > self.greatest)
    }
}
