//! A message proposes a flag only after the file was read with it.

use std::cell::Cell;

use crate::{Accept, Choices, Draft, Message, Result, proposal::Proposal, source::OpenFile};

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
/// If the file holds no such instance, or a fault that cannot be left to a warning.
pub fn read(file: &[u8], options: &Choices, accept: Accept) -> Result<Vec<Draft>> {
    let source = &OpenFile::open(file, options, accept)?;
    let left = &Cell::new((TRIAL_BYTES / source.size().max(1)).clamp(TRIALS[0], TRIALS[1]));
    let trials = Trials { source, options, left, name: None };
    let mut drafts =
        source.read(options).map_err(|fault| fault.reworded(|it| trials.vetted(&it)))?;
    for Draft { notes, facts, .. } in &mut drafts {
        let trials = Trials { name: facts.name.as_deref(), ..trials };
        for slot in [&mut notes.due_date_fault, &mut notes.weight_fault] {
            *slot = slot.take().map(|fault| fault.reworded(|it| trials.vetted(&it)));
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
    /// `message` less the proposals that do not help.
    fn vetted(self, message: &Message) -> Message {
        message.keeping(|proposal| self.helps(proposal, message, LONGEST_CHAIN))
    }

    /// Whether `proposal` does away with the cause of `message`, by at most `chain` further ones.
    fn helps(self, proposal: &Proposal, message: &Message, chain: usize) -> bool {
        let (guesses, chain) = if proposal.is_open() { (GUESSED_COLUMNS, 0) } else { (1, chain) };
        (1..=guesses).any(|column| {
            let Some(left) = self.left.get().checked_sub(1) else { return false };
            self.left.set(left);
            let options = &proposal.applied_to(self.options, column);
            Trials { options, ..self }.is_cured(message, chain)
        })
    }

    /// Reads the file, and says whether the cause of `message` is gone.
    fn is_cured(self, message: &Message, chain: usize) -> bool {
        match self.source.read(self.options) {
            Ok(drafts) => drafts.iter().any(|Draft { facts, notes, .. }| {
                self.name.is_none_or(|name| facts.name.as_deref() == Some(name))
                    && !notes.warnings.iter().any(|warning| warning.repeats(message))
            }),
            Err(fault) => {
                let next = fault.to_message();
                chain > 0
                    && !next.repeats(message)
                    && next.proposals().any(|proposal| self.helps(proposal, &next, chain - 1))
            }
        }
    }
}
