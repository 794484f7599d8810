//! The role that a column's caption and the kind of its cells suggest.

use super::profile::{Others, Profile};
use crate::sheet::{table::SheetColumn, vocabulary::Topic};
use crate::{Message, Role, cells::is_measure};

pub struct Verdict {
    pub role: Role,
    pub warning: Option<Message>,
}

impl From<Role> for Verdict {
    fn from(role: Role) -> Self {
        Self { role, warning: None }
    }
}

pub struct Evidence<'t, 'a> {
    pub column: &'t SheetColumn<'a>,
    pub profile: &'t Profile,
    /// Whether the column stands where the jobs' names would, and none has them yet.
    pub is_first: bool,
    pub has_captions: bool,
    pub lists_machines: bool,
    /// Whether some caption says that its times are for one piece.
    pub counts_pieces: bool,
}

impl Evidence<'_, '_> {
    /// The role, with a warning that gives the flag for the `other` one.
    pub fn doubted(&self, role: Role, what: &str, other: Role) -> Verdict {
        let warning = match other {
            Role::Time if self.lists_machines => format!("{} {what}", self.column).into(),
            _ => self.column.doubt(what, other),
        };
        Verdict { role, warning: Some(warning) }
    }

    pub fn by_caption(&self) -> Verdict {
        let Self { column, profile, is_first, .. } = *self;
        let caption = column.caption;
        if let Some(role) = column.given {
            return role.into();
        }
        let has_values = profile.figures + profile.dates > 0;
        let is_certain = caption.is_certain && caption.number.is_none();
        let is_a_start = matches!(caption.topic, Topic::Release | Topic::Start);
        let dated = if is_a_start { Role::Release } else { Role::Due };
        let ignored = |warning| Verdict { role: Role::Ignore, warning: Some(warning) };
        let unmodelled =
            || self.doubted(Role::Ignore, "is not modelled, and is ignored", Role::Time);
        match caption.topic {
            Topic::Note if profile.filled == 0 => Role::Ignore.into(),
            _ if caption.names_a_machine() && profile.figures > 0 => Role::Time.into(),
            _ if profile.filled == 0 => ignored(column.ignored("is empty")),
            Topic::Unmodelled if caption.mentions(Topic::Quantity) => {
                ignored(column.ignored("holds rates or counts of machines, which are not modelled"))
            }
            Topic::Unmodelled if has_values || !is_first => unmodelled(),
            Topic::Quantity if is_certain && has_values => match self.counts_pieces {
                true => Role::Quantity.into(),
                false => self.doubted(Role::Ignore, "is ignored", Role::Quantity),
            },
            Topic::Due => Role::Due.into(),
            Topic::Delivery if profile.is_dates() || (caption.is_certain && has_values) => {
                Role::Due.into()
            }
            Topic::Release if is_certain && caption.mentions(Topic::Machine) => {
                self.doubted(Role::Ignore, "is about the machines, and is ignored", Role::Release)
            }
            Topic::Release if is_certain && has_values => Role::Release.into(),
            Topic::Weight if is_certain && !profile.is_text() => Role::Weight.into(),
            Topic::Priority if is_certain && !profile.is_text() => {
                let what = "was read as weights, so that a greater number counts for more";
                self.doubted(Role::Weight, what, Role::Ignore)
            }
            Topic::Setup if caption.is_certain || profile.figures > 0 => Role::Setup.into(),
            Topic::Family if is_certain && !is_first => Role::Family.into(),
            Topic::Job | Topic::Id if is_certain => Role::Job.into(),
            // pandas keeps the index of each earlier export.
            _ if column.heading.starts_with("Unnamed: ") && profile.counts_up => Role::Job.into(),
            _ if is_first && self.holds_names() => Role::Job.into(),
            _ if profile.is_dates() => {
                self.doubted(Role::Ignore, "holds dates, and is ignored", dated)
            }
            _ if self.holds_text() => {
                let what = if column.texts().any(is_measure) { "no times" } else { "text" };
                self.doubted(Role::Ignore, &format!("holds {what}, and is ignored"), Role::Ignore)
            }
            Topic::Start if is_certain => self.doubted(Role::Ignore, "is ignored", Role::Release),
            Topic::Date if is_certain => self.doubted(Role::Ignore, "is ignored", Role::Due),
            Topic::Total | Topic::Measure | Topic::Note | Topic::Family if is_certain => {
                unmodelled()
            }
            // "Operators M1"
            Topic::Measure if caption.is_certain && caption.mentions(Topic::Machine) => {
                unmodelled()
            }
            Topic::Machine if is_certain && !is_first && !caption.mentions(Topic::Time) => {
                let what = "counts machines or chooses one, which is not modelled, and is ignored";
                self.doubted(Role::Ignore, what, Role::Time)
            }
            _ if caption.is_label() && caption.number.is_none() => {
                self.doubted(Role::Ignore, "seems to hold ids, and is ignored", Role::Time)
            }
            _ => Role::Time.into(),
        }
    }

    /// Whether a first column whose caption does not settle it holds the jobs' names.
    fn holds_names(&self) -> bool {
        let Self { column, profile, .. } = *self;
        let is_index = column.heading.is_empty() || column.heading.starts_with("Unnamed: ");
        let is_label = column.caption.is_label() && column.caption.number.is_none();
        let is_corner = column.caption.is(&[Topic::Machine, Topic::Step]) && profile.counts_up;
        profile.is_text() || (self.has_captions && (is_index || is_label || is_corner))
    }

    /// Whether the cells are words, rather than times with typing errors.
    fn holds_text(&self) -> bool {
        let Self { column, profile, .. } = *self;
        let is_prose = column.caption.is_certain || 2 * profile.near_figures < profile.filled;
        profile.figures + profile.near_figures == 0
            || (profile.is_text() && is_prose && !column.heading.is_empty())
    }

    /// "Delivery", "Code" and "Due diligence" may be stages of work, and are taken so when their
    /// numbers are like the machines'.
    pub fn by_scale(&self, role: Role, others: &Others) -> Option<Verdict> {
        let Self { column, profile, .. } = *self;
        let caption = column.caption;
        let is_like_times = others.are_like(profile);
        let is_among_times =
            is_like_times && others.surround && !caption.is_label() && !self.lists_machines;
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
                let is_doubtful = is_like_times && profile.least > 0.0;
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
            || column.caption.is_label()
            || column.heading.is_empty()
            || profile.counts_up
            || others.are_dwarfed_by(profile)
            || (is_first && (profile.is_distinct || !others.are_like(profile)));
        (!is_sure).then(|| self.doubted(Role::Job, "was read as labels, not times", Role::Time))
    }
}
