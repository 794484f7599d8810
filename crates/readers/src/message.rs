//! An error or a warning as data: its cause, and advice.

use std::fmt;

use crate::proposal::Proposal;

/// What a fault or a warning says. It is shown as its context, its cause, and each piece of advice
/// after a semicolon.
#[derive(Clone, Debug)]
pub struct Message {
    /// Where the cause lies or what it led to, outermost first, each with its own punctuation.
    context: Vec<String>,
    /// Where no flag is ever proposed for it, this may end in a remedy of its own.
    cause: String,
    advice: Vec<Advice>,
}

/// Some words, and then any proposals, of which the user is to choose one.
#[derive(Clone, Debug)]
struct Advice {
    words: &'static str,
    proposals: Vec<Proposal>,
}

impl From<String> for Message {
    fn from(cause: String) -> Self {
        Self { context: Vec::new(), cause, advice: Vec::new() }
    }
}

impl From<&str> for Message {
    fn from(cause: &str) -> Self {
        cause.to_owned().into()
    }
}

impl Message {
    /// With words in front, such as `in the changeovers, `.
    pub(crate) fn within(mut self, context: impl Into<String>) -> Self {
        self.context.insert(0, context.into());
        self
    }

    /// With advice that cannot be tried.
    pub(crate) fn advising(mut self, words: &'static str) -> Self {
        self.advice.push(Advice { words, proposals: Vec::new() });
        self
    }

    /// With advice to choose one of `proposals`. The `words` lead up to them, and may be empty.
    pub(crate) fn proposing(
        mut self,
        words: &'static str,
        proposals: impl IntoIterator<Item: Into<Proposal>>,
    ) -> Self {
        let proposals = proposals.into_iter().map(Into::into).collect();
        self.advice.push(Advice { words, proposals });
        self
    }

    pub(crate) fn proposals(&self) -> impl Iterator<Item = &Proposal> {
        self.advice.iter().flat_map(|advice| &advice.proposals)
    }

    /// With only the proposals that `help`, and without the advice that loses all of its own.
    pub(crate) fn keeping(&self, help: impl Fn(&Proposal) -> bool) -> Self {
        let mut kept = self.clone();
        kept.advice.retain_mut(|Advice { proposals, .. }| {
            let is_only_words = proposals.is_empty();
            proposals.retain(&help);
            is_only_words || !proposals.is_empty()
        });
        kept
    }

    /// Whether it has the cause of `other`, in the same context or a wider one.
    pub(crate) fn repeats(&self, other: &Self) -> bool {
        self.cause == other.cause && self.context.ends_with(&other.context)
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.context.concat(), self.cause)?;
        for Advice { words, proposals } in &self.advice {
            let blank = if words.is_empty() || proposals.is_empty() { "" } else { " " };
            let proposals = Vec::from_iter(proposals.iter().map(Proposal::to_string));
            write!(f, "; {words}{blank}{}", proposals.join(" or "))?;
        }
        Ok(())
    }
}
