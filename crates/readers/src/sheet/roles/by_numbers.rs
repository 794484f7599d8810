//! Columns that were taken for machines only for want of anything else.
//!
//! Only what cannot be chance changes the role. A weaker sign leaves it, with a warning.

use super::by_caption::{Evidence, Verdict};
use super::by_company::Company;
use super::profile::{FEWEST_VALUES, LIKELY_ID_SCALE, Others, SURE_ID_SCALE};
use crate::sheet::{caption::pieces, vocabulary::Topic};
use crate::{Flag, Message, Role, cells::is_other_unit};

/// From this many rows, a first column that only rises is suspect.
const FEWEST_RISING: usize = 5;

impl Evidence<'_, '_> {
    /// Whether the column holds numbers where the jobs' would be.
    fn could_number_jobs(&self) -> bool {
        self.is_first
            && self.column.caption.number.is_none()
            && self.profile.numbers == self.profile.filled
    }

    /// Where the rows name their machines, a number that they give for the whole job is no time.
    pub fn beside_listed_machines(&self, role: Role, others: &Others) -> Option<Verdict> {
        if role != Role::Time || !self.lists_machines {
            return None;
        }
        let what = "has one value for each job rather than for each operation, and is ignored";
        let due = others.are_done_by(self.profile).then_some(Role::Due);
        Some(match hinted_role(self.column.caption.topic).or(due) {
            Some(other) => self.doubted(Role::Ignore, what, other),
            None => Verdict {
                role: Role::Ignore,
                warning: Some(format!("{} {what}", self.column).into()),
            },
        })
    }

    /// The role of a column whose numbers show that it holds no times.
    pub fn by_numbers(&self, role: Role, others: &Others) -> Option<Verdict> {
        let Self { column, profile, .. } = *self;
        let counts = (profile.counts_up && profile.filled >= FEWEST_VALUES)
            || (profile.is_consecutive && profile.filled > FEWEST_VALUES);
        let are_ids = others.are_below_ids(profile, SURE_ID_SCALE) && column.caption.unit.is_none();
        let (role, what) = if role != Role::Time || column.caption.names_a_machine() {
            return None;
        } else if self.could_number_jobs() && counts && others.count > 0 {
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
    pub fn doubt_about_machine(
        &self,
        role: Role,
        others: &Others,
        company: &Company,
    ) -> Option<Verdict> {
        let Self { column, profile, has_captions, .. } = *self;
        let (caption, values) = (column.caption, &profile.values);
        if role != Role::Time
            || caption.names_a_machine()
            || (company.are_numbered && caption.number.is_some())
        {
            return None;
        }
        if self.could_number_jobs() && profile.repeats_in_order() {
            let cause = format!(
                "{column} repeats like the jobs of a sheet with a row per operation, but was read as a machine"
            );
            let flags = column.flag(Role::Job).joined(" and ", Flag::SomeColumn(Role::Machine));
            let warning = Message::from(cause).proposing("for such a sheet, use", [flags]);
            return Some(Verdict { role, warning: Some(warning) });
        }
        let is_unlike = company.are_numbered || (company.are_timed && caption.unit.is_none());
        // No vocabulary has every kind of work, so a name that it lacks proves nothing alone.
        let is_stranger = company.are_known && !company.are_timed;
        let stands_out = (is_unlike || is_stranger) && profile.filled > FEWEST_VALUES;
        let rises = values.len() >= FEWEST_RISING && values.is_sorted();
        let is_like_ids = self.could_number_jobs()
            && (caption.topic == Topic::Job
                || others.are_below_ids(profile, LIKELY_ID_SCALE)
                || (profile.is_distinct && (rises || stands_out)));
        // A caption that speaks of time explains large numbers.
        let is_untimed = caption.topic != Topic::Time;
        let is_large = others.are_exceeded_by(profile) && (stands_out || profile.is_round());
        let is_flag =
            stands_out && values.contains(&1.0) && values.iter().all(|it| [0.0, 1.0].contains(it));
        // In capitals, "Bar" and "PC" are more likely names.
        let is_unit =
            |word: &str| word.len() > 1 && word == word.to_lowercase() && is_other_unit(word);
        let is_measured = pieces(column.name()).pop().is_some_and(is_unit);
        let hinted = hinted_role(caption.topic).or(is_measured.then_some(Role::Ignore));
        let is_small = stands_out && is_untimed && others.dwarf(profile);
        let is_like_an_order = others.could_be_ordered_by(profile);
        let is_like_ends = others.are_completed_at(profile)
            || (caption.topic == Topic::Finish && others.are_done_by(profile) && others.count > 1);
        let signs = [
            (is_like_ids, "looks like job numbers", Role::Job),
            (profile.counts_up && profile.filled > FEWEST_VALUES, "counts up", Role::Ignore),
            (is_untimed && others.are_dwarfed_by(profile), "is on another scale", Role::Ignore),
            (is_untimed && others.suggest_due_dates(profile), "looks like due dates", Role::Due),
            (is_like_ends, "looks like completion times", Role::Ignore),
            (is_untimed && is_large, "is much larger than the other times", Role::Ignore),
            (is_flag, "holds only 0 and 1", Role::Ignore),
            (is_like_an_order, "looks like the numbers of earlier jobs", Role::Ignore),
            (is_small, "is small, like a count or a share", Role::Ignore),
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
