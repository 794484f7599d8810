//! Makes a failing case smaller for as long as it still fails, in any way.
//!
//! ```text
//! hastily: take out jobs and machines, and set numbers to their least
//! repeat: take out jobs and machines; then try new cases that are smaller still
//! repeat: number the jobs in sequence order, shorten the sequence, lower the numbers,
//!         and take out the jobs and machines that this has made needless
//! ```

use std::{
    ops::Range,
    time::{Duration, Instant},
};

use super::{
    case::Case,
    examiner::{Examiner, Exchange, Unasked},
    generator::Generator,
    respondent::{Progress, Stopped},
    scope::Size,
};

const TIME_LIMIT: Duration = Duration::from_secs(30);
/// So many new cases are tried below a size, or fewer if they would take more than this work.
const NEW_CASES: u64 = 300;
const WORK_ON_NEW_CASES: u64 = 5_000_000;
/// A hasty step goes on to shorter runs after so many of one length have gained nothing.
const MISSES_IN_HASTE: usize = 2;

/// Whether a step made the failure smaller.
type Step = Result<bool, Stopped>;

struct Shrinker<'a, 'b> {
    examiner: &'a mut Examiner<'b>,
    smallest: Exchange,
    began: Instant,
    is_hasty: bool,
}

/// Gives the smallest failure that it finds, and whether it came to its own end.
pub fn shrink(
    examiner: &mut Examiner,
    generator: &mut Generator,
    failure: Exchange,
) -> (Exchange, bool) {
    let mut shrinker =
        Shrinker { examiner, smallest: failure, began: Instant::now(), is_hasty: true };
    let has_finished = shrinker.run(generator).is_ok();
    (shrinker.smallest, has_finished)
}

impl Shrinker<'_, '_> {
    fn run(&mut self, generator: &mut Generator) -> Result<(), Stopped> {
        // With a slow evaluator and a large case, there may be time for little else.
        self.remove_jobs_and_machines()?;
        self.set_numbers_to_least()?;
        self.is_hasty = false;
        while self.remove_jobs_and_machines()? || self.try_new_cases(generator)? {}
        while self.number_in_order()?
            || self.shorten_sequence()?
            || self.lower_numbers()?
            || self.remove_jobs_and_machines()?
        {}
        Ok(())
    }

    fn case(&self) -> &Case {
        &self.smallest.case
    }

    /// Keeps `case` if it is new and fails.
    fn attempt(&mut self, case: Option<Case>) -> Step {
        // Making a large case takes time, even if it is then not asked.
        if self.began.elapsed() > TIME_LIMIT || self.examiner.respondent.must_stop() {
            return Err(Stopped);
        }
        let is_new = |case: &Case| case != self.case() && self.examiner.scope.admits(case);
        let Some(case) = case.filter(is_new) else { return Ok(false) };
        let Size { jobs, machines } = self.case().size();
        self.examiner.respondent.observe(Progress::Shrinking { jobs, machines });
        match self.examiner.ask(case) {
            Ok(exchange) if !exchange.agrees() => {
                self.smallest = exchange;
                Ok(true)
            }
            Ok(_) | Err(Unasked::Refused(_)) => Ok(false),
            Err(Unasked::Stopped) => Err(Stopped),
        }
    }

    /// Tries `simplify` on all of the `count` items, then on each half, and so on down to each item.
    fn in_ever_smaller_runs(
        &mut self,
        count: &dyn Fn(&Case) -> usize,
        simplify: &dyn Fn(&Self, Range<usize>) -> Option<Case>,
    ) -> Step {
        let (mut length, mut has_gained) = (count(self.case()), false);
        while length > 0 {
            // From the back, so that a removal does not move the items that are still to come.
            let (mut end, mut misses) = (count(self.case()), 0);
            while end > 0 && !(self.is_hasty && misses == MISSES_IN_HASTE) {
                let start = end.saturating_sub(length);
                if self.attempt(simplify(self, start..end))? {
                    has_gained = true;
                } else {
                    misses += 1;
                }
                end = start;
            }
            length /= 2;
        }
        Ok(has_gained)
    }

    fn remove_jobs_and_machines(&mut self) -> Step {
        let machines = self.in_ever_smaller_runs(&|case| case.size().machines, &|this, run| {
            Some(this.case().without_machines(run))
        })?;
        let jobs = self.in_ever_smaller_runs(&|case| case.size().jobs, &|this, run| {
            this.case().without_jobs(run)
        })?;
        Ok(jobs || machines)
    }

    /// A case may need all of its jobs although other times would show the fault with fewer.
    fn try_new_cases(&mut self, generator: &mut Generator) -> Step {
        let (scope, size) = (self.examiner.scope, self.case().size());
        if size == scope.smallest {
            return Ok(false);
        }
        for _ in 0..NEW_CASES.min(WORK_ON_NEW_CASES / scope.work(size)) {
            if self.attempt(Some(generator.case_under(size)))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn number_in_order(&mut self) -> Step {
        let case = self.case();
        let absent = (0..case.size().jobs).filter(|job| !case.sequence.contains(job));
        let order = Vec::from_iter(case.sequence.iter().copied().chain(absent));
        self.attempt(case.with_jobs(&order))
    }

    fn shorten_sequence(&mut self) -> Step {
        self.in_ever_smaller_runs(&|case| case.sequence.len(), &|this, run| {
            this.case().without_positions(run)
        })
    }

    /// By how much each number of the instance is above the least that it may be.
    fn excesses(&self) -> Vec<i64> {
        let (mut case, min_time) = (self.case().clone(), self.examiner.scope.settings.min_time);
        case.numbers(min_time).into_iter().map(|(number, least)| *number - least).collect()
    }

    /// The case with a new excess for each of the numbers in `run`.
    fn lowered(&self, run: Range<usize>, new_excess: &dyn Fn(i64) -> i64) -> Option<Case> {
        let (mut case, min_time) = (self.case().clone(), self.examiner.scope.settings.min_time);
        for (number, least) in &mut case.numbers(min_time)[run] {
            **number = *least + new_excess(**number - *least);
        }
        Some(case)
    }

    fn set_numbers_to_least(&mut self) -> Step {
        let excesses = self.excesses();
        self.in_ever_smaller_runs(&|_| excesses.len(), &|this, run| {
            let has_excess = excesses[run.clone()].iter().any(|&excess| excess > 0);
            has_excess.then(|| this.lowered(run, &|_| 0))?
        })
    }

    /// Numbers that must stay equal can only be lowered together.
    fn halve_numbers(&mut self) -> Step {
        self.attempt(self.lowered(0..self.excesses().len(), &|excess| excess / 2))
    }

    fn bisect_each_number(&mut self) -> Step {
        let mut has_gained = false;
        for (index, mut failing) in self.excesses().into_iter().enumerate() {
            let mut passing = 0;
            while failing - passing > 1 {
                let middle = i64::midpoint(passing, failing);
                if self.attempt(self.lowered(index..index + 1, &|_| middle))? {
                    (failing, has_gained) = (middle, true);
                } else {
                    passing = middle;
                }
            }
        }
        Ok(has_gained)
    }

    fn lower_numbers(&mut self) -> Step {
        let mut has_gained = self.set_numbers_to_least()?;
        while self.halve_numbers()? {
            has_gained = true;
        }
        Ok(self.bisect_each_number()? || has_gained)
    }
}
