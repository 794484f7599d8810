//! Each column's role, from its caption and its numbers.
//!
//! 1. `by_caption` gives the role that the caption and the kind of the cells suggest.
//! 2. `by_scale` decides where a caption can mean two things.
//! 3. `by_numbers` looks among the remaining machines for job numbers, totals and due dates.
//!
//! Whatever stays doubtful gets a warning with the flag that settles it.

mod by_caption;
mod by_numbers;
mod by_scale;
mod profile;

pub use profile::{OTHER_SCALE, is_close, is_rounded};

use super::table::{Column, Table};
use crate::{
    formats::{DecimalMark, Role, fault},
    model::Result,
};
use by_numbers::Style;
use profile::{Others, Profile, Yardstick};

/// A table has at most one column in each of these roles.
const SINGLE: [Role; 4] = [Role::Due, Role::Release, Role::Weight, Role::Family];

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
    let is_unproved =
        |index: usize, role| role == Role::Time && !columns[index].caption.names_a_machine();

    revise(table, &profiles, &mut verdicts, |index, role, others| {
        evidence(index).by_scale(role, others)
    });
    // A total shows only once the job numbers are out of the sum, so this takes two rounds.
    for _ in 0..2 {
        revise(table, &profiles, &mut verdicts, |index, role, others| {
            is_unproved(index, role).then(|| evidence(index).by_numbers(others))?
        });
    }
    let machines = columns.iter().zip(&verdicts).filter(|(_, verdict)| verdict.role == Role::Time);
    let style = Style::shared_by(&Vec::from_iter(machines.map(|(column, _)| column)));
    revise(table, &profiles, &mut verdicts, |index, role, others| {
        is_unproved(index, role).then(|| evidence(index).doubt_about_machine(others, style))?
    });
    SINGLE.iter().try_for_each(|&role| keep_one(role, columns, &mut verdicts))?;
    Ok(verdicts)
}

/// Lets `judge` replace the verdict on each column that the user left open. It is given the column's
/// index, its role, and the times in the other columns.
fn revise(
    table: &Table,
    profiles: &[Profile],
    verdicts: &mut [Verdict],
    judge: impl Fn(usize, Role, &Others) -> Option<Verdict>,
) {
    let times = Yardstick::new(profiles, |index| verdicts[index].role == Role::Time);
    for (index, verdict) in verdicts.iter_mut().enumerate() {
        if table.columns[index].given.is_none()
            && let Some(revised) =
                judge(index, verdict.role, &times.without(index, &profiles[index]))
        {
            *verdict = revised;
        }
    }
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
