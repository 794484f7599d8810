//! Reinserting one job after another, with the next few priced at once where that pays.
//!
//! Near a local optimum most jobs cannot gain, and the sequence stays as it is. So the answers for
//! the jobs to come hold until one of them moves. The moves made are those of single scans.

use crate::{
    kernel::Answer,
    model::{Move, Result, Scan},
    search::Search,
};

/// The jobs priced at once are a multiple of this, the most lanes in a vector.
const WINDOW_UNIT: usize = 32;
/// The most jobs at once, times the sequence's operations. More would keep a search from its clock.
const MOST_CELLS: usize = 1 << 22;
/// What a descent expects before it has seen a gain.
const FIRST_EXPECTED_RUN: usize = 32;

pub struct Lookahead {
    changes: Vec<Move>,
    /// For the jobs to come, last first.
    answers: Vec<Answer>,
    /// The jobs tried since the last gain, and a running mean of that number.
    run: usize,
    usual_run: usize,
    /// The shortest run that pays for pricing ahead, and the most jobs to price.
    break_even: usize,
    longest_window: usize,
}

impl Lookahead {
    pub fn new(search: &Search) -> Self {
        let operations = search.sequence().len() * search.instance().machines();
        Self {
            changes: Vec::new(),
            answers: Vec::new(),
            run: 0,
            usual_run: FIRST_EXPECTED_RUN,
            // Runs vary, and the answers after a gain are wasted, so there must be half to spare.
            break_even: search.evaluator.break_even().saturating_mul(3) / 2,
            longest_window: MOST_CELLS / operations.max(1) / WINDOW_UNIT * WINDOW_UNIT,
        }
    }

    /// Moves the job at `position` to its best place if that gains, and says whether it did.
    /// `later_jobs` are those that the next calls will be for if none gains.
    pub fn reinsert(
        &mut self,
        search: &mut Search,
        position: usize,
        later_jobs: &mut dyn Iterator<Item = usize>,
    ) -> Result<bool> {
        let change = Move::Reinsert(position);
        if self.answers.is_empty()
            && self.break_even <= self.longest_window.min(search.sequence().len())
        {
            self.price_ahead(search, change, later_jobs)?;
        }
        let gained = match self.answers.pop() {
            Some(Answer::Known(best)) => {
                search.candidates += search.sequence().len() as u64;
                best.map(|best| search.evaluator.apply(change, best.position))
                    .transpose()?
                    .is_some()
            }
            _ => search.improve(change)?,
        };
        self.run += 1;
        if gained {
            (self.usual_run, self.run) = ((3 * self.usual_run + self.run) / 4, 0);
            self.answers.clear();
        }
        Ok(gained)
    }

    fn price_ahead(
        &mut self,
        search: &mut Search,
        first: Move,
        later_jobs: &mut dyn Iterator<Item = usize>,
    ) -> Result<()> {
        // The longer a run has lasted, the longer it tends to go on.
        let expected = self.usual_run.max(2 * self.run);
        let jobs_left = later_jobs.size_hint().1.map_or(usize::MAX, |later| later + 1);
        if expected.min(jobs_left) < self.break_even {
            return Ok(());
        }
        let window = expected.next_multiple_of(WINDOW_UNIT).min(self.longest_window);
        let later = later_jobs.filter_map(|job| search.evaluator.position(job)).map(Move::Reinsert);
        self.changes.clear();
        self.changes.extend(std::iter::once(first).chain(later).take(window));
        let answers =
            search.evaluator.answer_in_lanes(&self.changes, &Scan::below(search.cost()))?;
        self.answers.extend(answers.iter().rev());
        Ok(())
    }
}
