//! The sequence that a caller gives a search: whole, or as a hint that needs repair.

use crate::model::{Error, Instance, Result};

#[derive(Clone)]
pub enum Start {
    Complete(Vec<usize>),
    Hint(Vec<usize>),
}

/// What it took to make a [hint](super::Options::hint) a complete sequence.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct HintRepair {
    dropped: Vec<usize>,
    inserted: Vec<usize>,
}

impl HintRepair {
    /// The hint's entries that are no job of the instance or repeat an earlier one, in its order.
    pub fn dropped(&self) -> &[usize] {
        &self.dropped
    }

    /// The jobs that the hint lacked, by rising number.
    pub fn inserted(&self) -> &[usize] {
        &self.inserted
    }
}

impl Start {
    /// The jobs that can be used, in order, and for a hint what is wrong with it.
    pub fn usable(&self, instance: &Instance) -> Result<(Vec<usize>, Option<HintRepair>)> {
        let hint = match self {
            Self::Complete(sequence) => {
                return instance.check_complete(sequence).map(|()| (sequence.clone(), None));
            }
            Self::Hint(hint) => hint,
        };
        let mut is_missing = vec![true; instance.jobs()];
        let (kept, dropped) =
            hint.iter().partition(|&&job| is_missing.get_mut(job).is_some_and(std::mem::take));
        let inserted = (0..instance.jobs()).filter(|&job| is_missing[job]).collect();
        Ok((kept, Some(HintRepair { dropped, inserted })))
    }
}

/// The first `count` of the `given` jobs.
pub fn jobs_to_fix(given: Option<&[usize]>, count: usize) -> Result<&[usize]> {
    given.unwrap_or_default().get(..count).ok_or_else(|| {
        let reason = match given.map(<[usize]>::len) {
            Some(len) => format!("{count} is more than the {len} that the start or hint gives"),
            None => "it needs a start or a hint".to_owned(),
        };
        Error::invalid("number of jobs to fix", reason)
    })
}
