//! Runs a check: asks until an answer is wrong, shrinks that question, and asks it once more.

use std::time::{Duration, Instant};

use super::{
    Check, CheckError, Failure, Summary,
    case::Case,
    generator::Generator,
    question::{Ask, Expected, Question},
    respondent::{Progress, Reply, Respondent, Stopped},
    scope::Scope,
    shrinker,
};
use crate::{model::Error, reference};

/// Beyond its timeout, an evaluator gets this long for each step, which is ten times what an
/// interpreter needs.
const SECONDS_FOR_STEP: f64 = 2e-6;
/// Shrinking a hang meets many more. So once there was one, a question gets only this long, and
/// [`SLOWDOWN_ALLOWED`] times the longest delay so far.
const SHORT_PATIENCE: Duration = Duration::from_millis(200);
const SLOWDOWN_ALLOWED: u32 = 4;

/// A question that was asked, with both answers.
#[derive(Clone, Debug)]
pub struct Exchange {
    pub case: Case,
    pub question: Question,
    pub expected: Expected,
    pub reply: Reply,
}

impl Exchange {
    pub fn agrees(&self) -> bool {
        matches!(&self.reply, Reply::Numbers(found) if self.expected.accepts(found))
    }
}

/// Why a question could not be asked.
pub enum Unasked {
    Stopped,
    /// The case is no valid instance.
    Refused(Error),
}

impl From<Stopped> for Unasked {
    fn from(Stopped: Stopped) -> Self {
        Self::Stopped
    }
}

impl From<Error> for Unasked {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

pub struct Examiner<'a> {
    pub scope: &'a Scope,
    pub respondent: &'a mut dyn Respondent,
    timeout: Duration,
    /// The most that an answer took beyond the time for its steps, such as to start a program.
    longest_delay: Duration,
    has_hung: bool,
}

/// Checks `respondent`, which gets `timeout` for a small question. If it stops the check, the result
/// is what was found so far.
///
/// # Errors
/// If the settings are invalid, or an answer is not that of the reference.
pub fn run(
    settings: &Check,
    ask: Ask,
    timeout: Duration,
    respondent: &mut dyn Respondent,
) -> Result<Summary, CheckError> {
    let scope = &Scope::new(settings, ask)?;
    let (mut generator, mut summary) = (Generator::new(scope), Summary::new(scope));
    let mut examiner =
        Examiner { scope, respondent, timeout, longest_delay: Duration::ZERO, has_hung: false };
    for questions in 0..settings.cases {
        examiner.respondent.observe(Progress::Agreed { questions, cases: settings.cases });
        match examiner.ask(generator.next_case()) {
            Ok(exchange) if exchange.agrees() => summary.count(&exchange),
            Ok(first) => return Err(examiner.investigate(first, questions, &mut generator).into()),
            Err(Unasked::Stopped) => break,
            Err(Unasked::Refused(error)) => return Err(error.into()),
        }
    }
    Ok(summary)
}

impl Examiner<'_> {
    pub fn ask(&mut self, case: Case) -> Result<Exchange, Unasked> {
        let settings = &self.scope.settings;
        let instance = case.instance(&settings.buffers)?;
        let question = Question { instance, sequence: case.sequence.clone(), change: case.change };
        let mut costs = Vec::new();
        for target in 0..question.targets()? {
            if self.respondent.must_stop() {
                return Err(Unasked::Stopped);
            }
            let sequence = question.sequence_at(target)?;
            costs.push(reference::cost(&question.instance, settings.objective, &sequence)?);
        }
        let expected = Expected::new(costs, question.change, settings.ties)?;

        let for_steps =
            Duration::from_secs_f64(SECONDS_FOR_STEP * self.scope.work(case.size()) as f64);
        let began = Instant::now();
        let reply = self.respondent.answer(&question, self.patience().saturating_add(for_steps))?;
        let delay = began.elapsed().saturating_sub(for_steps);
        match reply {
            Reply::Hang(_) => self.has_hung = true,
            _ => self.longest_delay = self.longest_delay.max(delay),
        }
        Ok(Exchange { case, question, expected, reply })
    }

    fn patience(&self) -> Duration {
        let short = SHORT_PATIENCE + SLOWDOWN_ALLOWED * self.longest_delay;
        if self.has_hung { self.timeout.min(short) } else { self.timeout }
    }

    /// Shrinks the `first` failure, which came after so many answers that `agreed`.
    fn investigate(
        &mut self,
        first: Exchange,
        agreed: usize,
        generator: &mut Generator,
    ) -> Failure {
        let (smallest, is_shrunk) = shrinker::shrink(self, generator, first.clone());
        let mut failure = Failure::new(self.scope, smallest, agreed, first.case.size());
        failure.is_fully_shrunk = is_shrunk;
        // The user will try the question by itself, so it should fail that way too.
        match self.ask_alone(&failure.exchange.case) {
            Some(again) if !again.agrees() => failure.exchange = again,
            Some(_) => match self.ask_alone(&first.case) {
                Some(again) if !again.agrees() => {
                    (failure.exchange, failure.is_fully_shrunk) = (again, false);
                }
                _ => failure.fails_alone = false,
            },
            None => {}
        }
        failure
    }

    /// Asks an evaluator that has started afresh, with full patience. `None` if the check is stopped.
    fn ask_alone(&mut self, case: &Case) -> Option<Exchange> {
        self.respondent.start_afresh();
        self.has_hung = false;
        self.ask(case.clone()).ok()
    }
}
