//! Reinserting one job after another, with the next few priced at once where that pays.
//!
//! Near a local optimum most jobs cannot gain, and the sequence stays as it is. So the answers for
//! the jobs to come hold until one of them moves. The moves made are those of single scans.

use super::{Answer, Evaluator};
use crate::{
    kernel::wavefront,
    model::{Error, Move, Result, Scan},
};

/// In `neighbourhood`, the jobs priced at once are a multiple of this, the most lanes in a vector.
const WINDOW_UNIT: usize = 32;
/// The most jobs at once, times the sequence's operations. More would keep a search from its clock.
const MOST_CELLS: usize = 1 << 22;
/// What a descent expects before it has seen a gain.
const FIRST_EXPECTED_RUN: usize = 32;

#[derive(Clone, Default)]
pub struct Lookahead {
    changes: Vec<Move>,
    /// For the jobs to come, last first.
    answers: Vec<Answer>,
    /// The jobs tried since the last move, and a running mean of that number.
    run: usize,
    usual_run: Option<usize>,
    /// The shortest run that pays for pricing ahead, and the fewest and the most jobs to price.
    break_even: usize,
    shortest_window: usize,
    longest_window: usize,
}

impl Lookahead {
    /// Must come before the first job, and after any change that [`Self::note`] was not told of.
    pub fn begin(&mut self, evaluator: &Evaluator) {
        self.answers.clear();
        let len = evaluator.sequence().len();
        let operations = len * evaluator.instance().machines();
        self.longest_window = MOST_CELLS / operations.max(1) / WINDOW_UNIT * WINDOW_UNIT;
        (self.break_even, self.shortest_window) = match &evaluator.neighbourhoods {
            // Runs vary, and the answers after a move are wasted, so there must be half to spare.
            Some(neighbourhoods) => {
                let break_even = neighbourhoods.break_even(len).saturating_mul(3) / 2;
                (break_even, break_even)
            }
            None => {
                (wavefront::shortest_run(evaluator.tiles_each_way), evaluator.tiles_each_way.max(2))
            }
        };
        if self.break_even > len || self.shortest_window > self.longest_window {
            self.break_even = usize::MAX;
        }
    }

    /// What is known of the best target below `cutoff` for the job at `position`. `later_jobs` are
    /// those that the next calls will be for, with the same cutoff, if none moves.
    #[inline(always)]
    pub fn answer(
        &mut self,
        evaluator: &mut Evaluator,
        position: usize,
        cutoff: i64,
        later_jobs: &mut dyn Iterator<Item = usize>,
    ) -> Answer {
        // The longer a run has lasted, the longer it tends to go on.
        let expected = self.usual_run.unwrap_or(FIRST_EXPECTED_RUN).max(2 * self.run);
        let jobs_left = || later_jobs.size_hint().1.map_or(usize::MAX, |later| later + 1);
        if self.answers.is_empty()
            && expected >= self.break_even
            && jobs_left() >= self.shortest_window
        {
            let window = match evaluator.tiles_each_way {
                0 => expected.next_multiple_of(WINDOW_UNIT),
                tiles => wavefront::jobs_to_list(tiles, expected),
            };
            let window = window.min(self.longest_window);
            let later = later_jobs.filter_map(|job| evaluator.position(job));
            self.changes.clear();
            self.changes
                .extend([position].into_iter().chain(later).take(window).map(Move::Reinsert));
            let answers = evaluator.answer_in_lanes(&self.changes, &Scan::below(cutoff));
            self.answers.extend(answers.iter().rev());
        }
        self.answers.pop().unwrap_or(Answer::NeedsSingleScan)
    }

    /// Must follow each answer, and say whether its job then moved.
    #[inline]
    pub fn note(&mut self, has_moved: bool) {
        self.run += 1;
        if has_moved {
            let usual_run = self.usual_run.unwrap_or(FIRST_EXPECTED_RUN);
            (self.usual_run, self.run) = (Some((3 * usual_run + self.run) / 4), 0);
            self.answers.clear();
        }
    }
}

impl Evaluator {
    /// Moves each of `jobs` in turn to its earliest best position if that lowers the cost, and gives
    /// the cost. With `sideways` a job goes to the earliest best of all positions, its own included.
    ///
    /// The moves are those of [`Self::best`] and [`Self::apply`], but many jobs are priced at once
    /// where that is faster. Each job must be in the sequence, and may be listed more than once.
    ///
    /// ```
    /// use flowblock::{Objective, benchmark, kernel::Evaluator};
    ///
    /// let mut evaluator = Evaluator::new(&benchmark::taillard(1)?, Objective::Makespan)?;
    /// let jobs = Vec::from_iter(0..20);
    /// let before = evaluator.set_sequence(&jobs)?;
    /// assert!(evaluator.reinsert_each(&jobs, true)? < before);
    /// # Ok::<(), flowblock::Error>(())
    /// ```
    ///
    /// # Errors
    /// If one of `jobs` is not in the sequence.
    pub fn reinsert_each(&mut self, jobs: &[usize], sideways: bool) -> Result<i64> {
        if let Some(&job) = jobs.iter().find(|&&job| self.position(job).is_none()) {
            self.instance().check_job(job)?;
            return Err(Error::MissingJob { job });
        }
        let mut lookahead = std::mem::take(&mut self.lookahead);
        lookahead.begin(self);
        for (index, &job) in jobs.iter().enumerate() {
            let position = self.position(job).expect("it was found above");
            let (change, cost) = (Move::Reinsert(position), self.cost());
            let (cutoff, later_jobs) =
                (cost + i64::from(sideways), &mut jobs[index + 1..].iter().copied());
            let best = match lookahead.answer(self, position, cutoff, later_jobs) {
                Answer::Known(best) => best,
                Answer::NeedsSingleScan => {
                    self.best_of_checked(change, 0..self.sequence().len(), &Scan::below(cutoff))
                }
            };
            let best = best.filter(|best| (best.cost, best.position) < (cost, position));
            lookahead.note(best.is_some());
            if let Some(best) = best {
                let edit = self.order.apply(change, best.position);
                self.update(&edit);
            }
        }
        self.lookahead = lookahead;
        Ok(self.cost())
    }
}
