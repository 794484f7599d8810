//! Each column's role, from its caption and its numbers.
//!
//! 1. `by_caption` gives the role that the caption and the kind of the cells suggest.
//! 2. `by_numbers` looks among the machines for job numbers, totals and due dates.
//! 3. `by_company` looks at the machines' names together.
//!
//! Whatever stays doubtful gets a warning with the flag that settles it.

mod by_caption;
mod by_company;
mod by_numbers;
mod profile;

pub use profile::{OTHER_SCALE, is_close, is_rounded};

use super::table::{SheetColumn, SheetTable};
use crate::formats::{Role, fault};
use crate::model::Result;
use by_caption::{Evidence, Verdict};
use by_numbers::Style;
use profile::{Others, Profile, Yardstick};

/// A table has at most one column in each of these roles.
pub const SINGLE: [Role; 5] =
    [Role::Quantity, Role::Due, Role::Release, Role::Weight, Role::Family];

/// Gives each column its role, and back the doubts, each with its column's index.
pub fn assign(table: &mut SheetTable) -> Result<Vec<(usize, String)>> {
    by_company::find_work_among_unmodelled(table);
    let (columns, mark) = (&table.columns, table.sheet.mark());
    let profiles = Vec::from_iter(columns.iter().map(|column| Profile::new(column, mark)));
    let is_named = columns.iter().any(|column| column.given == Some(Role::Job));
    let counts_pieces = columns.iter().any(|column| column.caption.is_per_piece);
    let evidence = |index: usize| Evidence {
        column: &columns[index],
        profile: &profiles[index],
        is_first: index == 0 && !is_named,
        has_captions: table.has_captions,
        counts_pieces,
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
    for (column, verdict) in table.columns.iter_mut().zip(&verdicts) {
        column.role = verdict.role;
    }
    let doubts = verdicts.into_iter().zip(by_company::doubts(table)).zip(0..);
    Ok(doubts.filter_map(|((own, other), index)| Some((index, own.warning.or(other)?))).collect())
}

/// Lets `judge` replace the verdict on each column that the user left open. It is given the column's
/// index, its role, and the times in the other columns.
fn revise(
    table: &SheetTable,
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

/// Of several columns in `role`, keeps the one that the user named, or else the surest.
fn keep_one(role: Role, columns: &[SheetColumn], verdicts: &mut [Verdict]) -> Result<()> {
    let mut rivals = Vec::from_iter((0..columns.len()).filter(|&it| verdicts[it].role == role));
    rivals.sort_by_key(|&index| {
        let SheetColumn { given, caption, heading, .. } = &columns[index];
        let is_spelled_out = heading.to_lowercase().contains(role.name());
        (given.is_none(), !caption.is_certain, caption.topic, !is_spelled_out)
    });
    let Some((&kept, rest)) = rivals.split_first() else { return Ok(()) };
    let (kept, what) = (&columns[kept], role.plural());
    for &index in rest {
        let (title, flag) = (columns[index].title(), columns[index].flag(role));
        if columns[index].given.is_some() {
            return Err(fault(format!("{} and {title} cannot both be the {what}", kept.title())));
        }
        let cause = format!("the {what} are in {}, so {title} is ignored", kept.title());
        let warning = kept.given.is_none().then(|| format!("{cause}; {flag} takes it instead"));
        verdicts[index] = Verdict { role: Role::Ignore, warning };
    }
    Ok(())
}
