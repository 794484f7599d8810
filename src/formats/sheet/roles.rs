//! Each column's role, from its caption and its numbers.
//!
//! 1. A column gets the role that its caption and the kind of its cells suggest.
//! 2. Where a caption can mean two things, the column's scale beside the machines' decides.
//! 3. A column that was taken for a machine only for want of anything else is checked for the marks
//!    of a total, of job numbers and of due dates.
//!
//! Whatever stays doubtful gets a warning with the flag that settles it.

use super::{
    profile::{FEWEST_VALUES, Others, Profile, Yardstick},
    table::{Column, Table},
    vocabulary::Topic,
};
use crate::{
    formats::{DecimalMark, Role, fault},
    model::Result,
};

/// A table has at most one column in each of these roles.
const SINGLE: [Role; 4] = [Role::Due, Role::Release, Role::Weight, Role::Family];
/// From this many rows, a first column that only rises is suspect.
const FEWEST_RISING: usize = 5;

pub struct Verdict {
    pub role: Role,
    pub warning: Option<String>,
}

impl From<Role> for Verdict {
    fn from(role: Role) -> Self {
        Self { role, warning: None }
    }
}

struct Evidence<'t, 'a> {
    column: &'t Column<'a>,
    profile: &'t Profile,
    /// Whether the column stands where the jobs' names would, and none has them yet.
    is_first: bool,
    has_captions: bool,
}

pub fn assign(table: &Table, mark: DecimalMark) -> Result<Vec<Verdict>> {
    let columns = &table.columns;
    let profiles = Vec::from_iter(columns.iter().map(|column| Profile::new(column, mark)));
    let is_named = columns.iter().any(|column| column.given == Some(Role::Job));
    let evidence = |index: usize| Evidence {
        column: &columns[index],
        profile: &profiles[index],
        is_first: index == 0 && !is_named,
        has_captions: table.has_captions,
    };
    let mut verdicts = Vec::from_iter((0..columns.len()).map(|index| evidence(index).by_caption()));
    let open = || (0..columns.len()).filter(|&index| columns[index].given.is_none());

    let times = Yardstick::new(&profiles, |index| verdicts[index].role == Role::Time);
    for index in open() {
        let others = times.without(index, &profiles[index]);
        if let Some(verdict) = evidence(index).by_scale(verdicts[index].role, &others) {
            verdicts[index] = verdict;
        }
    }

    let is_time = Vec::from_iter(verdicts.iter().map(|verdict| verdict.role == Role::Time));
    let times = Yardstick::new(&profiles, |index| is_time[index]);
    let machines =
        Vec::from_iter((0..columns.len()).filter(|&it| is_time[it]).map(|it| &columns[it]));
    let style = Style::shared_by(&machines);
    for index in open().filter(|&index| is_time[index] && !columns[index].caption.names_a_machine())
    {
        let others = times.without(index, &profiles[index]);
        if let Some(verdict) = evidence(index).by_numbers(&others, style) {
            verdicts[index] = verdict;
        }
    }
    SINGLE.iter().try_for_each(|&role| keep_one(role, columns, &mut verdicts))?;
    Ok(verdicts)
}

impl Evidence<'_, '_> {
    /// The role, with a warning that gives the flag for the `other` one.
    fn doubted(&self, role: Role, what: &str, other: Role) -> Verdict {
        let (title, flag) = (self.column.title(), self.column.flag(other));
        let warning = match other {
            _ if other == role => format!("{title} {what}; {flag} confirms it"),
            Role::Ignore => format!("{title} {what}; {flag} leaves it out"),
            Role::Time => format!("{title} {what}; {flag} makes it a machine"),
            _ => format!("{title} {what}; {flag} reads it as the {}", other.plural()),
        };
        Verdict { role, warning: Some(warning) }
    }

    fn by_caption(&self) -> Verdict {
        let Self { column, profile, is_first, .. } = *self;
        let caption = column.caption;
        if let Some(role) = column.given {
            return role.into();
        }
        let has_values = profile.figures() + profile.dates > 0;
        let is_certain = caption.is_certain && caption.number.is_none();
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
            _ if is_first && self.holds_names() => Role::Job.into(),
            _ if profile.is_dates() => {
                self.doubted(Role::Ignore, "holds dates, and is ignored", Role::Due)
            }
            _ if profile.is_text()
                && (is_certain || 2 * profile.near_figures < profile.filled)
                && !column.heading.is_empty() =>
            {
                self.doubted(Role::Ignore, "holds text, and is ignored", Role::Ignore)
            }
            _ if profile.figures() + profile.near_figures == 0 => {
                self.doubted(Role::Ignore, "holds text, and is ignored", Role::Ignore)
            }
            Topic::Start if is_certain => self.doubted(Role::Ignore, "is ignored", Role::Release),
            Topic::Date if is_certain => self.doubted(Role::Ignore, "is ignored", Role::Due),
            Topic::Total | Topic::Measure | Topic::Note | Topic::Family if is_certain => {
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

    /// Another role for a column whose caption is also a name for a stage of work.
    fn by_scale(&self, role: Role, others: &Others) -> Option<Verdict> {
        let Self { column, profile, is_first, .. } = *self;
        let caption = column.caption;
        let is_like_times = others.are_like(profile);
        let is_among_times = is_like_times && others.surround && !caption.is_label;
        let machine = |other| self.doubted(Role::Time, "was read as a machine", other);
        Some(match (role, caption.topic) {
            (Role::Due, Topic::Delivery) if is_like_times && !others.are_done_by(profile) => {
                machine(Role::Due)
            }
            (Role::Due, _) if !caption.is_certain && is_among_times => machine(Role::Due),
            (Role::Due, _) if !caption.is_certain && !profile.is_dates() => {
                self.doubted(role, "was read as due dates", Role::Time)
            }
            // In software, a release is the last piece of work.
            (Role::Release, _)
                if is_like_times
                    && profile.least() > 0.0
                    && column.heading.eq_ignore_ascii_case("release") =>
            {
                self.doubted(role, "was read as release dates", Role::Time)
            }
            (Role::Job | Role::Family, _) | (Role::Ignore, Topic::Note) if is_among_times => {
                machine(Role::Ignore)
            }
            (Role::Job, _)
                if profile.numbers == profile.filled
                    && (is_like_times || !is_first)
                    && !others.are_dwarfed_by(profile)
                    && !caption.is_label
                    && !profile.counts_up =>
            {
                match is_first {
                    true if profile.is_distinct || column.heading.is_empty() => return None,
                    true => self.doubted(
                        role,
                        "repeats numbers, but was read as the jobs' names",
                        Role::Time,
                    ),
                    false => self.doubted(role, "was read as labels, not times", Role::Time),
                }
            }
            _ => return None,
        })
    }

    /// What speaks against a column that nothing shows to be a machine.
    fn by_numbers(&self, others: &Others, style: Option<Style>) -> Option<Verdict> {
        let Self { column, profile, is_first, .. } = *self;
        let caption = column.caption;
        let is_first = is_first && caption.number.is_none() && profile.numbers == profile.filled;
        let [may_be_ids, are_ids] = others.show_ids(profile).map(|shows| shows && is_first);
        let rises = profile.values.len() >= FEWEST_RISING
            && profile.values.is_sorted()
            && profile.is_distinct;
        let counts = (profile.counts_up && profile.filled >= FEWEST_VALUES)
            || (profile.is_consecutive && profile.filled > FEWEST_VALUES);
        let is_odd_one = style.is_some_and(|style| !style.fits(column));
        let is_stranger = is_odd_one && profile.filled > FEWEST_VALUES;
        let kept = |what: &str, other| {
            self.doubted(Role::Time, &format!("{what}, but was read as a machine"), other)
        };
        Some(if is_first && counts && others.count > 0 {
            self.doubted(Role::Job, "counts up, and was read as job numbers", Role::Time)
        } else if are_ids && caption.unit.is_none() {
            self.doubted(
                Role::Job,
                "is far larger than the times, and looks like job numbers, so it names the jobs",
                Role::Time,
            )
        } else if others.sum_to(profile) {
            self.doubted(Role::Ignore, "is the sum of the other times, and is ignored", Role::Time)
        } else if is_first && profile.repeats_in_order() {
            let warning = format!(
                "{} repeats like the jobs of a sheet with a row per operation, but was read as a machine; for such a sheet, use {} and --column machine=CAPTION",
                column.title(),
                column.flag(Role::Job)
            );
            Verdict { role: Role::Time, warning: Some(warning) }
        } else if may_be_ids
            || (is_first
                && (rises || caption.topic == Topic::Job || (is_stranger && profile.is_distinct)))
        {
            kept("looks like job numbers", Role::Job)
        } else if matches!(style, Some(Style::Numbered)) && !is_odd_one {
            return None;
        } else if others.are_dwarfed_by(profile) && caption.topic != Topic::Time {
            kept("is on another scale than the other times", Role::Ignore)
        } else if others.show_due_dates(profile) && caption.topic != Topic::Time {
            kept("looks like due dates", Role::Due)
        } else if others.are_exceeded_by(profile)
            && (is_stranger || profile.is_round())
            && caption.topic != Topic::Time
        {
            kept("is much larger than the other times", Role::Ignore)
        } else if is_stranger
            && profile.values.iter().all(|value| [0.0, 1.0].contains(value))
            && profile.greatest() > 0.0
        {
            kept("holds only 0 and 1", Role::Ignore)
        } else if caption.is(&[Topic::Machine]) && others.count > 0 {
            kept("may say which machine a job uses", Role::Ignore)
        } else if let Some(other) = hinted_role(caption.topic) {
            kept("has a caption that may mean something else", other)
        } else if self.has_captions && column.heading.is_empty() {
            kept("has no caption", Role::Ignore)
        } else if is_odd_one && !matches!(style, Some(Style::Known)) {
            kept("is captioned unlike the machines", Role::Ignore)
        } else {
            return None;
        })
    }
}

/// The role that one known word among unknown ones points to.
fn hinted_role(topic: Topic) -> Option<Role> {
    match topic {
        Topic::Delivery => Some(Role::Due),
        Topic::Release | Topic::Start => Some(Role::Release),
        Topic::Weight | Topic::Priority => Some(Role::Weight),
        Topic::Total | Topic::Measure | Topic::Note | Topic::Family | Topic::Date => {
            Some(Role::Ignore)
        }
        _ => None,
    }
}

/// What the captions of most machines have in common.
#[derive(Clone, Copy)]
enum Style {
    Numbered,
    WithUnit,
    /// Names for kinds of work. No vocabulary has them all, so one that it lacks proves nothing alone.
    Known,
}

impl Style {
    fn fits(self, column: &Column) -> bool {
        match self {
            Self::Numbered => column.caption.number.is_some(),
            Self::WithUnit => column.caption.unit.is_some(),
            Self::Known => column.caption.names_a_machine(),
        }
    }

    fn shared_by(machines: &[&Column]) -> Option<Self> {
        [Self::Numbered, Self::WithUnit, Self::Known].into_iter().find(|style| {
            let count = machines.iter().filter(|column| style.fits(column)).count();
            count >= 2 && 2 * count > machines.len()
        })
    }
}

/// Of several columns in `role`, keeps the one that the user named, or else the surest.
fn keep_one(role: Role, columns: &[Column], verdicts: &mut [Verdict]) -> Result<()> {
    let mut rivals = Vec::from_iter((0..columns.len()).filter(|&it| verdicts[it].role == role));
    rivals.sort_by_key(|&index| {
        let Column { given, caption, heading, .. } = &columns[index];
        (
            given.is_none(),
            !caption.is_certain,
            caption.topic,
            !heading.to_lowercase().contains(role.name()),
        )
    });
    let Some((&kept, rest)) = rivals.split_first() else { return Ok(()) };
    let (kept, what) = (&columns[kept], role.plural());
    for &index in rest {
        let (title, flag) = (columns[index].title(), columns[index].flag(role));
        if columns[index].given.is_some() {
            return Err(fault(format!("{} and {title} cannot both be the {what}", kept.title())));
        }
        let warning = kept.given.is_none().then(|| {
            format!(
                "the {what} are in {}, so {title} is ignored; {flag} takes it instead",
                kept.title()
            )
        });
        verdicts[index] = Verdict { role: Role::Ignore, warning };
    }
    Ok(())
}
