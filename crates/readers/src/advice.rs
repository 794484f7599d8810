//! A message proposes a flag only after the file was read with it.
//!
//! The flags are taken from the message's own words, so what is tried is what the user would type.

use std::cell::Cell;

use crate::{
    Accept, Choices, DateOrder, DecimalMark, Draft, Layout, Moment, Result, Role, Unit, reworded,
    source::OpenFile,
};

/// The trials of one file read about this many bytes, but their number stays within the bounds.
const TRIAL_BYTES: usize = 1 << 24;
const TRIALS: [usize; 2] = [2, 200];
/// Advice may lead to another error, if the advice of that one works, but only this often.
const LONGEST_CHAIN: usize = 3;
/// Where the user is to fill in a caption, this many columns are tried.
const GUESSED_COLUMNS: usize = 12;

/// Every instance in a file: at least one, each within the limits of
/// [`check_size`](crate::check_size), and each passed by `accept`.
///
/// # Errors
///
/// If the file holds no such instance, or a fault that cannot be left to a warning.
pub fn read(file: &[u8], options: &Choices, accept: Accept) -> Result<Vec<Draft>> {
    let source = &OpenFile::open(file, options, accept)?;
    let left = &Cell::new((TRIAL_BYTES / source.size().max(1)).clamp(TRIALS[0], TRIALS[1]));
    let trials = Trials { source, options, left, name: None };
    let mut drafts =
        source.read(options).map_err(|error| reworded(error, |it| trials.vetted(it)))?;
    for Draft { notes, facts, .. } in &mut drafts {
        let trials = Trials { name: facts.name.as_deref(), ..trials };
        for fault in [&mut notes.due_date_fault, &mut notes.weight_fault] {
            *fault = fault.take().map(|error| reworded(error, |it| trials.vetted(it)));
        }
        notes.warnings.iter_mut().for_each(|warning| *warning = trials.vetted(warning));
    }
    Ok(drafts)
}

#[derive(Clone, Copy)]
struct Trials<'a> {
    source: &'a OpenFile<'a>,
    options: &'a Choices,
    left: &'a Cell<usize>,
    /// The instance that the messages are about.
    name: Option<&'a str>,
}

impl Trials<'_> {
    /// `message` less the flags that do not help, and the clauses that are left with none.
    fn vetted(self, message: &str) -> String {
        let (cause, clauses) = message.split_once("; ").unwrap_or((message, ""));
        let vetted = clauses.split_terminator("; ").filter_map(|clause| {
            let Some((lead, choices)) = clause.split_once("--") else { return Some(clause.into()) };
            let helps = |choice: &&str| self.helps(choice, cause, LONGEST_CHAIN).unwrap_or(true);
            let choices = Vec::from_iter(choices.split(" or --").filter(helps));
            (!choices.is_empty()).then(|| format!("{lead}--{}", choices.join(" or --")))
        });
        vetted.fold(cause.to_owned(), |message, clause: String| message + "; " + &clause)
    }

    /// Whether the flags in `choice` do away with `cause`. `None` if only the user can fill them in.
    fn helps(self, choice: &str, cause: &str, chain: usize) -> Option<bool> {
        if choice.contains("=CAPTION") {
            let guess = |column| choice.replace("=CAPTION", &format!("={column}"));
            return Some(
                (1..=GUESSED_COLUMNS).any(|it| self.helps(&guess(it), cause, 0) == Some(true)),
            );
        }
        let options = &mut self.options.clone();
        choice.split("--").filter_map(|flag| apply(flag, options)).reduce(|(), ()| ())?;
        let Some(left) = self.left.get().checked_sub(1) else { return Some(false) };
        self.left.set(left);
        let is_cured = |draft: &Draft| {
            self.name.is_none_or(|name| draft.facts.name.as_deref() == Some(name))
                && !draft.notes.warnings.iter().any(|warning| warning.contains(cause))
        };
        let next = match self.source.read(options) {
            Ok(drafts) => return Some(drafts.iter().any(is_cured)),
            Err(error) => error.to_string(),
        };
        let (next_cause, clauses) = next.split_once("; ").unwrap_or_default();
        let mut choices = clauses.split("; ").filter_map(|clause| clause.split_once("--"));
        let helps = |choice| Trials { options, ..self }.helps(choice, next_cause, chain - 1);
        let goes_on = chain > 0 && !next.contains(cause);
        Some(goes_on && choices.any(|it| it.1.split(" or --").any(|it| helps(it) == Some(true))))
    }
}

/// Sets the flag that `words` start with, as in `column due='Need by' reads it as the due dates`.
fn apply(words: &str, options: &mut Choices) -> Option<()> {
    let (flag, rest) = words.split_once(' ').unwrap_or((words, ""));
    let word = rest.split([' ', ',']).next()?;
    let value =
        if word.contains('\'') { rest.split('\'').nth(1) } else { word.rsplit('=').next() }?;
    fn find<T: Copy>(all: &[T], name: fn(T) -> &'static str, wanted: &str) -> Option<T> {
        all.iter().copied().find(|&it| name(it) == wanted)
    }
    let roles = [Role::Job, Role::Time, Role::Due, Role::Weight, Role::Release, Role::Family];
    let roles = [&roles[..], &[Role::Setup, Role::Machine, Role::Ignore, Role::Quantity]].concat();
    let layouts =
        [Layout::JobRows, Layout::MachineRows, Layout::Pairs, Layout::Naderi, Layout::Tsv];
    match flag {
        "column" => {
            options.columns.push((find(&roles, Role::name, word.split_once('=')?.0)?, value.into()))
        }
        "layout" => options.layout = Some(find(&layouts, Layout::name, value)?),
        "decimal" => options.decimal = Some(find(&DecimalMark::BOTH, DecimalMark::name, value)?),
        "date-order" => options.date_order = Some(find(&DateOrder::BOTH, DateOrder::name, value)?),
        "unit" => options.unit = Some(Unit::spelled(value)?),
        "plan-start" => options.plan_start = Some(Moment::parse(value)?),
        _ => return None,
    }
    Some(())
}
