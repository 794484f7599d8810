//! The role that a column's caption and the kind of its cells suggest.

use super::{Evidence, Verdict};
use crate::formats::{Role, sheet::vocabulary::Topic};

impl Evidence<'_, '_> {
    pub fn by_caption(&self) -> Verdict {
        let Self { column, profile, is_first, .. } = *self;
        let caption = column.caption;
        if let Some(role) = column.given {
            return role.into();
        }
        let has_values = profile.figures() + profile.dates > 0;
        let is_certain = caption.is_certain && caption.number.is_none();
        let dated = if matches!(caption.topic, Topic::Release | Topic::Start) {
            Role::Release
        } else {
            Role::Due
        };
        match caption.topic {
            Topic::Note if profile.filled == 0 => Role::Ignore.into(),
            _ if caption.names_a_machine() && profile.figures() > 0 => Role::Time.into(),
            _ if profile.filled == 0 => Verdict {
                role: Role::Ignore,
                warning: Some(format!("{} is empty, and is ignored", column.title())),
            },
            Topic::Due => Role::Due.into(),
            Topic::Delivery if profile.is_dates() || (caption.is_certain && has_values) => {
                Role::Due.into()
            }
            Topic::Release if is_certain && has_values => Role::Release.into(),
            Topic::Weight if is_certain && !profile.is_text() => Role::Weight.into(),
            Topic::Priority if is_certain && !profile.is_text() => {
                let what = "was read as weights, so that a greater number counts for more";
                self.doubted(Role::Weight, what, Role::Ignore)
            }
            Topic::Setup if caption.is_certain || profile.figures() > 0 => Role::Setup.into(),
            Topic::Family if is_certain && !is_first => Role::Family.into(),
            Topic::Job | Topic::Id if is_certain => Role::Job.into(),
            // pandas keeps the index of each earlier export.
            _ if column.heading.starts_with("Unnamed: ") && profile.counts_up => Role::Job.into(),
            _ if is_first && self.holds_names() => Role::Job.into(),
            _ if profile.is_dates() => {
                self.doubted(Role::Ignore, "holds dates, and is ignored", dated)
            }
            _ if self.holds_text() => {
                self.doubted(Role::Ignore, "holds text, and is ignored", Role::Ignore)
            }
            Topic::Start if is_certain => self.doubted(Role::Ignore, "is ignored", Role::Release),
            Topic::Date if is_certain => self.doubted(Role::Ignore, "is ignored", Role::Due),
            Topic::Total | Topic::Measure | Topic::Capacity | Topic::Note | Topic::Family
                if is_certain =>
            {
                self.doubted(Role::Ignore, "is not modelled, and is ignored", Role::Time)
            }
            _ if caption.is_label && caption.number.is_none() => {
                self.doubted(Role::Ignore, "seems to hold ids, and is ignored", Role::Time)
            }
            _ => Role::Time.into(),
        }
    }

    /// Whether a first column whose caption does not settle it holds the jobs' names.
    fn holds_names(&self) -> bool {
        let Self { column, profile, .. } = *self;
        let is_index = column.heading.is_empty() || column.heading.starts_with("Unnamed: ");
        let is_label = column.caption.is_label && column.caption.number.is_none();
        let is_corner = column.caption.is(&[Topic::Machine, Topic::Step]) && profile.counts_up;
        profile.is_text() || (self.has_captions && (is_index || is_label || is_corner))
    }

    /// Whether the cells are words, rather than times with typing errors.
    fn holds_text(&self) -> bool {
        let Self { column, profile, .. } = *self;
        let is_prose = column.caption.is_certain || 2 * profile.near_figures < profile.filled;
        profile.figures() + profile.near_figures == 0
            || (profile.is_text() && is_prose && !column.heading.is_empty())
    }
}
