//! Captions that can mean two things. "Delivery", "Code" and "Due diligence" may be stages of work,
//! and are taken so when their numbers are like the machines'.

use super::{Evidence, Verdict, profile::Others};
use crate::formats::{Role, sheet::vocabulary::Topic};

impl Evidence<'_, '_> {
    /// What the scale of the `others` changes about the `role` that the caption gave.
    pub fn by_scale(&self, role: Role, others: &Others) -> Option<Verdict> {
        let Self { column, profile, .. } = *self;
        let caption = column.caption;
        let is_like_times = others.are_like(profile);
        let is_among_times = is_like_times && others.surround && !caption.is_label;
        let machine = |other| Some(self.doubted(Role::Time, "was read as a machine", other));
        match (role, caption.topic) {
            (Role::Due, Topic::Delivery) if is_like_times && !others.are_done_by(profile) => {
                machine(Role::Due)
            }
            (Role::Due, _) if !caption.is_certain && is_among_times => machine(Role::Due),
            (Role::Due, _) if !caption.is_certain && !profile.is_dates() => {
                Some(self.doubted(role, "was read as due dates", Role::Time))
            }
            // In software, a release is the last piece of work.
            (Role::Release, _) if column.heading.eq_ignore_ascii_case("release") => {
                let is_doubtful = is_like_times && profile.least() > 0.0;
                is_doubtful.then(|| self.doubted(role, "was read as release dates", Role::Time))
            }
            (Role::Job | Role::Family, _) | (Role::Ignore, Topic::Note) if is_among_times => {
                machine(Role::Ignore)
            }
            (Role::Job, _) => self.doubt_about_labels(others),
            _ => None,
        }
    }

    /// Numbers under "Batch" or "Part" are labels, but could be times.
    fn doubt_about_labels(&self, others: &Others) -> Option<Verdict> {
        let Self { column, profile, is_first, .. } = *self;
        let is_sure = profile.numbers < profile.filled
            || column.caption.is_label
            || column.heading.is_empty()
            || profile.counts_up
            || others.are_dwarfed_by(profile)
            || (is_first && (profile.is_distinct || !others.are_like(profile)));
        (!is_sure).then(|| self.doubted(Role::Job, "was read as labels, not times", Role::Time))
    }
}
