//! Columns that were taken for machines only for want of anything else.
//!
//! Only what cannot be chance changes the role. A weaker sign leaves it, with a warning.

use super::by_caption::{Evidence, Verdict};
use super::profile::{FEWEST_VALUES, Others};
use crate::formats::Role;
use crate::formats::sheet::{table::SheetColumn, vocabulary::Topic};

/// From this many rows, a first column that only rises is suspect.
const FEWEST_RISING: usize = 5;

impl Evidence<'_, '_> {
    /// Whether the column holds numbers where the jobs' would be.
    fn could_number_jobs(&self) -> bool {
        self.is_first
            && self.column.caption.number.is_none()
            && self.profile.numbers == self.profile.filled
    }

    /// The role of a column whose numbers show that it holds no times.
    pub fn by_numbers(&self, others: &Others) -> Option<Verdict> {
        let Self { column, profile, .. } = *self;
        let counts = (profile.counts_up && profile.filled >= FEWEST_VALUES)
            || (profile.is_consecutive && profile.filled > FEWEST_VALUES);
        let are_ids = others.prove_ids(profile) && column.caption.unit.is_none();
        let (role, what) = if self.could_number_jobs() && counts && others.count > 0 {
            (Role::Job, "counts up, and was read as job numbers")
        } else if self.could_number_jobs() && are_ids {
            (Role::Job, "is far larger than the times, like job numbers, and names the jobs")
        } else if others.sum_to(profile) || others.sum_on_the_left {
            (Role::Ignore, "is the sum or the mean of the other times, and is ignored")
        } else {
            return None;
        };
        Some(self.doubted(role, what, Role::Time))
    }

    /// The first sign that the column may be no machine after all.
    pub fn doubt_about_machine(&self, others: &Others, style: Option<Style>) -> Option<Verdict> {
        let Self { column, profile, has_captions, .. } = *self;
        let (caption, values) = (column.caption, &profile.values);
        if self.could_number_jobs() && profile.repeats_in_order() {
            let (title, flag) = (column.title(), column.flag(Role::Job));
            let warning = format!(
                "{title} repeats like the jobs of a sheet with a row per operation, but was read as a machine; for such a sheet, use {flag} and --column machine=CAPTION"
            );
            return Some(Verdict { role: Role::Time, warning: Some(warning) });
        }
        let is_odd_one = style.is_some_and(|style| !style.fits(column));
        if style == Some(Style::Numbered) && !is_odd_one {
            return None;
        }
        let stands_out = is_odd_one && profile.filled > FEWEST_VALUES;
        let rises = values.len() >= FEWEST_RISING && values.is_sorted();
        let is_like_ids = self.could_number_jobs()
            && (caption.topic == Topic::Job
                || others.suggest_ids(profile)
                || (profile.is_distinct && (rises || stands_out)));
        // A caption that speaks of time explains large numbers.
        let is_untimed = caption.topic != Topic::Time;
        let is_large = others.are_exceeded_by(profile) && (stands_out || profile.is_round());
        let is_flag =
            stands_out && values.contains(&1.0) && values.iter().all(|it| [0.0, 1.0].contains(it));
        let hinted = hinted_role(caption.topic);
        let is_unlike = is_odd_one && style != Some(Style::Known);
        let signs = [
            (is_like_ids, "looks like job numbers", Role::Job),
            (profile.counts_up && profile.filled > FEWEST_VALUES, "counts up", Role::Ignore),
            (is_untimed && others.are_dwarfed_by(profile), "is on another scale", Role::Ignore),
            (is_untimed && others.suggest_due_dates(profile), "looks like due dates", Role::Due),
            (is_untimed && is_large, "is much larger than the other times", Role::Ignore),
            (is_flag, "holds only 0 and 1", Role::Ignore),
            (
                others.could_be_ordered_by(profile),
                "looks like the numbers of earlier jobs",
                Role::Ignore,
            ),
            (
                stands_out && is_untimed && others.dwarf(profile),
                "is small, like a count or a share",
                Role::Ignore,
            ),
            (hinted.is_some(), "may mean something else", hinted.unwrap_or(Role::Ignore)),
            (has_captions && column.heading.is_empty(), "has no caption", Role::Ignore),
            (is_unlike, "is captioned unlike the others", Role::Ignore),
        ];
        let (_, what, other) = signs.into_iter().find(|sign| sign.0)?;
        Some(self.doubted(Role::Time, &format!("{what}, but was read as a machine"), other))
    }
}

/// The role that one known word among unknown ones points to.
fn hinted_role(topic: Topic) -> Option<Role> {
    match topic {
        Topic::Delivery => Some(Role::Due),
        Topic::Release | Topic::Start => Some(Role::Release),
        Topic::Weight | Topic::Priority => Some(Role::Weight),
        Topic::Quantity => Some(Role::Quantity),
        Topic::Total | Topic::Measure | Topic::Note | Topic::Family | Topic::Date => {
            Some(Role::Ignore)
        }
        _ => None,
    }
}

/// What the captions of most machines have in common.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Numbered,
    WithUnit,
    /// Names for kinds of work. No vocabulary has them all, so one that it lacks proves nothing alone.
    Known,
}

impl Style {
    fn fits(self, column: &SheetColumn) -> bool {
        match self {
            Self::Numbered => column.caption.number.is_some(),
            Self::WithUnit => column.caption.unit.is_some(),
            Self::Known => column.caption.names_a_machine(),
        }
    }

    pub fn shared_by(machines: &[&SheetColumn]) -> Option<Self> {
        [Self::Numbered, Self::WithUnit, Self::Known].into_iter().find(|style| {
            let count = machines.iter().filter(|column| style.fits(column)).count();
            count >= 2 && 2 * count > machines.len()
        })
    }
}
