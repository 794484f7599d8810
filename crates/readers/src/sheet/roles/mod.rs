//! Each column's role, from its caption and its numbers.
//!
//! 1. `by_caption` gives the role that the caption and the kind of the cells suggest.
//! 2. `by_numbers` looks among the machines for job numbers, totals and due dates, and `results`
//!    for starts and ends.
//! 3. `by_company` looks at the machines' names together.
//!
//! Whatever stays doubtful gets a warning with the flag that settles it.

mod by_caption;
mod by_company;
mod by_numbers;
mod profile;

use super::results;
use super::table::{SheetColumn, SheetTable};
use crate::{DecimalMark, Message, Result, Role, fault, sorting::sort_indices};
use by_caption::{Evidence, Verdict};
use by_company::Company;
use profile::{Others, Profile};

/// A table has at most one column in each of these roles.
pub const SINGLE: [Role; 5] =
    [Role::Quantity, Role::Due, Role::Release, Role::Weight, Role::Family];

/// Is given a column, its role so far, and the times in the other columns.
type Judge<'j> = &'j dyn Fn(&Evidence, Role, &Others) -> Option<Verdict>;

/// Gives each column its role, and back the doubts, each with its column's index.
pub fn assign(table: &mut SheetTable) -> Result<Vec<(usize, Message)>> {
    by_company::find_work_among_unmodelled(table);
    let (columns, mark) = (&table.columns, table.sheet.mark());
    let profiles = Vec::from_iter(columns.iter().map(|column| Profile::new(column, mark)));
    let is_named = columns.iter().any(|column| column.given == Some(Role::Job));
    let counts_pieces = columns.iter().any(|column| column.caption.is_per_piece);
    let evidence = Vec::from_iter((0..columns.len()).map(|index| Evidence {
        column: &columns[index],
        profile: &profiles[index],
        is_first: index == 0 && !is_named,
        has_captions: table.has_captions,
        lists_machines: table.lists_machines,
        counts_pieces,
    }));
    // Lets `judge` replace the verdict on each column that the user left open.
    let revise = |verdicts: &mut [Verdict], judge: Judge| {
        let is_time = verdicts.iter().map(|verdict| verdict.role == Role::Time).collect();
        let others = profile::others(&profiles, is_time);
        for ((verdict, evidence), others) in verdicts.iter_mut().zip(&evidence).zip(others) {
            if evidence.column.given.is_none()
                && let Some(revised) = judge(evidence, verdict.role, &others)
            {
                *verdict = revised;
            }
        }
    };
    let mut verdicts = Vec::from_iter(evidence.iter().map(Evidence::by_caption));
    revise(&mut verdicts, &|it, role, others| it.by_scale(role, others));
    revise(&mut verdicts, &|it, role, others| it.beside_listed_machines(role, others));
    // A total shows only once the job numbers are out of the sum, so this takes two rounds.
    for _ in 0..2 {
        revise(&mut verdicts, &|it, role, others| it.by_numbers(role, others));
    }
    leave_out_results(&evidence, &mut verdicts, mark);
    let machines = columns.iter().zip(&verdicts).filter(|(_, verdict)| verdict.role == Role::Time);
    let company = Company::new(machines.map(|(column, _)| column).collect());
    revise(&mut verdicts, &|it, role, others| it.doubt_about_machine(role, others, &company));
    SINGLE.iter().try_for_each(|&role| keep_one(role, columns, &mut verdicts))?;

    table.sheet.warn_of_each(company.doubt_about_all());
    let doubt = |(index, Verdict { role, warning }): (usize, &Verdict)| {
        let about_name = || company.doubt(&columns[index]);
        Some((index, warning.clone().or_else(|| (*role == Role::Time).then(about_name)?)?))
    };
    let doubts = verdicts.iter().enumerate().filter_map(doubt).collect();
    for (column, verdict) in table.columns.iter_mut().zip(verdicts) {
        column.role = verdict.role;
    }
    Ok(doubts)
}

fn leave_out_results(evidence: &[Evidence], verdicts: &mut [Verdict], mark: DecimalMark) {
    let times = Vec::from_iter((0..evidence.len()).filter(|&it| verdicts[it].role == Role::Time));
    let columns = Vec::from_iter(times.iter().map(|&index| evidence[index].column));
    let found = results::among_columns(&columns, mark);
    for index in found.into_iter().map(|place| times[place]) {
        if evidence[index].column.given.is_none() {
            let what = "says when operations start or end, and is ignored";
            verdicts[index] = evidence[index].doubted(Role::Ignore, what, Role::Time);
        }
    }
}

/// Of several columns in `role`, keeps the one that the user named, or else the surest.
fn keep_one(role: Role, columns: &[SheetColumn], verdicts: &mut [Verdict]) -> Result<()> {
    let mut rivals = Vec::from_iter((0..columns.len()).filter(|&it| verdicts[it].role == role));
    sort_indices(&mut rivals, |index| {
        let SheetColumn { given, caption, heading, .. } = &columns[index];
        let is_spelled_out = heading.to_lowercase().contains(role.name());
        (given.is_none(), !caption.is_certain, caption.topic, !is_spelled_out)
    });
    let Some((&kept, rest)) = rivals.split_first() else { return Ok(()) };
    let (kept, what) = (&columns[kept], role.plural());
    for &index in rest {
        let (rival, flag) = (&columns[index], columns[index].flag(role));
        if rival.given.is_some() {
            return Err(fault(format!("{kept} and {rival} cannot both be the {what}")));
        }
        let cause = format!("the {what} are in {kept}, so {rival} is ignored");
        let warning = Message::from(cause).proposing("", [flag.followed_by(" takes it instead")]);
        verdicts[index] =
            Verdict { role: Role::Ignore, warning: kept.given.is_none().then_some(warning) };
    }
    Ok(())
}
