//! What moves would cost: at one target, at every target, and at the best.

use std::ops::Range;

use super::{Evaluator, check_position};
use crate::{
    kernel::{
        scan::{Answer, Collector},
        simd::MAX_LANES,
    },
    model::{Candidate, Move, Result, Scan, Tie, check_length},
};

/// The targets that `first` tries before any others. Each later stretch is twice the one before.
const FIRST_STRETCH: usize = MAX_LANES;

impl Evaluator {
    /// What the sequence would cost after `change` with the target `to`.
    ///
    /// # Errors
    /// If `change` is not [valid](Self::targets), or `to` is not one of its targets.
    pub fn cost_of(&mut self, change: Move, to: usize) -> Result<i64> {
        check_position(to, self.targets(change)?)?;
        Ok(self.scans.cost_of(self.order.jobs(), change, to, i64::MAX))
    }

    /// [`Self::cost_of`] if that is strictly below `cutoff`. It gives up as soon as a bound allows,
    /// so a search that samples moves should draw its threshold first.
    ///
    /// # Errors
    /// As for [`Self::cost_of`].
    pub fn cost_below(&mut self, change: Move, to: usize, cutoff: i64) -> Result<Option<i64>> {
        check_position(to, self.targets(change)?)?;
        let cost = self.scans.cost_of(self.order.jobs(), change, to, cutoff);
        Ok((cost < cutoff).then_some(cost))
    }

    /// What the sequence would cost after `change`, for every target.
    ///
    /// # Errors
    /// If `change` is not [valid](Self::targets).
    pub fn costs(&mut self, change: Move) -> Result<&[i64]> {
        let targets = self.targets(change)?;
        Ok(self.fill_costs(change, 0..targets))
    }

    /// What the sequence would cost after `change`, for the targets in `range`.
    ///
    /// # Errors
    /// If `change` is not [valid](Self::targets), or `range` is reversed or ends past its targets.
    pub fn costs_within(&mut self, change: Move, range: Range<usize>) -> Result<&[i64]> {
        let targets = Scan::all().within(range).span(self.targets(change)?)?;
        Ok(self.fill_costs(change, targets))
    }

    #[inline(always)]
    fn fill_costs(&mut self, change: Move, targets: Range<usize>) -> &[i64] {
        self.single_scans += 1;
        let collector = &mut Collector::every_cost(&mut self.costs);
        self.scans.scan(self.order.jobs(), change, targets.clone(), collector);
        &self.costs[targets]
    }

    /// The cheapest target of `change` that `scan` allows, if there is one. The target that
    /// would leave the sequence as it is never counts. The sequence does not change.
    ///
    /// # Errors
    /// If `change` is not [valid](Self::targets), or the range of `scan` is reversed or ends past its
    /// targets.
    pub fn best(&mut self, change: Move, scan: Scan) -> Result<Option<Candidate>> {
        let targets = scan.span(self.targets(change)?)?;
        Ok(self.best_of_checked(change, targets, &scan))
    }

    #[inline(always)]
    pub(super) fn best_of_checked(
        &mut self,
        change: Move,
        targets: Range<usize>,
        scan: &Scan,
    ) -> Option<Candidate> {
        self.single_scans += 1;
        let collector = &mut Collector::best_below(scan.cutoff, scan.tie, change.home());
        self.scans.scan(self.order.jobs(), change, targets, collector);
        collector.best
    }

    /// The earliest target of `change` that `scan` allows, or with [`Tie::Latest`] the latest. The
    /// target that would leave the sequence as it is never counts. The sequence does not change.
    ///
    /// ```
    /// use flowblock::kernel::{Evaluator, Move, Scan};
    /// use flowblock::{Objective, benchmark};
    ///
    /// let mut evaluator = Evaluator::new(&benchmark::taillard(1)?, Objective::Flowtime)?;
    /// let cost = evaluator.set_sequence(&Vec::from_iter(0..20))?;
    /// let first = evaluator.first(Move::Swap(4), Scan::below(cost))?.expect("a gain");
    /// assert_eq!(evaluator.best(Move::Swap(4), Scan::below(cost).within(0..first.position))?, None);
    /// # Ok::<(), flowblock::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Self::best`].
    pub fn first(&mut self, change: Move, scan: Scan) -> Result<Option<Candidate>> {
        let (mut left, mut len) = (scan.span(self.targets(change)?)?, FIRST_STRETCH);
        self.single_scans += 1;
        let collector = &mut Collector::first_below(scan.cutoff, scan.tie, change.home());
        while collector.best.is_none() && !left.is_empty() {
            len = len.min(left.len());
            let stretch;
            (stretch, left) = match scan.tie {
                Tie::Earliest => (left.start..left.start + len, left.start + len..left.end),
                Tie::Latest => (left.end - len..left.end, left.start..left.end - len),
            };
            self.scans.scan(self.order.jobs(), change, stretch, collector);
            len *= 2;
        }
        Ok(collector.best)
    }

    /// Writes to `found` what [`Self::best`] gives for each of `changes`, which may be any moves.
    ///
    /// Many moves are priced at once where that is faster than one by one. It gains most in long
    /// sequences. `docs/kernels.md` says for which moves and on which lines it does.
    ///
    /// ```
    /// use flowblock::kernel::{Evaluator, Move, Scan};
    /// use flowblock::{Objective, benchmark};
    ///
    /// let mut evaluator = Evaluator::new(&benchmark::taillard(1)?, Objective::Makespan)?;
    /// let cost = evaluator.set_sequence(&Vec::from_iter(0..20))?;
    /// let (changes, mut found) = (Vec::from_iter((0..20).map(Move::Reinsert)), [None; 20]);
    /// evaluator.best_each(&changes, Scan::below(cost), &mut found)?;
    /// assert_eq!(found[4], evaluator.best(Move::Reinsert(4), Scan::below(cost))?);
    /// # Ok::<(), flowblock::Error>(())
    /// ```
    ///
    /// # Errors
    /// If [`Self::best`] would refuse one of `changes`, or `found` has another length.
    pub fn best_each(
        &mut self,
        changes: &[Move],
        scan: Scan,
        found: &mut [Option<Candidate>],
    ) -> Result<()> {
        check_length("results", changes.len(), found.len())?;
        changes.iter().try_for_each(|&change| scan.span(self.targets(change)?).map(drop))?;
        self.answer_in_lanes(changes, &scan);
        for (index, (&change, found)) in changes.iter().zip(found).enumerate() {
            *found = match self.answers[index] {
                Answer::Known(best) => best,
                Answer::NeedsSingleScan => self.best(change, scan.clone())?,
            };
        }
        Ok(())
    }

    /// The part of [`Self::best_each`] that needs no single scans, for checked `changes`.
    pub(super) fn answer_in_lanes(&mut self, changes: &[Move], scan: &Scan) -> &[Answer] {
        self.answers.clear();
        self.answers.resize(changes.len(), Answer::NeedsSingleScan);
        if let Some(neighbourhoods) = &mut self.neighbourhoods {
            neighbourhoods.answer(self.order.jobs(), changes, scan, &mut self.answers);
        } else {
            self.scans.answer(self.order.jobs(), changes, scan, &mut self.answers);
        }
        &self.answers
    }
}
