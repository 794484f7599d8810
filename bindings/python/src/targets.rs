//! The scans of an evaluator over a range of targets, in slices where they are watched.

use std::ops::Range;

use flowblock::{
    Result,
    kernel::{Candidate, Evaluator, Move, Scan, Tie},
};

use crate::{
    long_call::Pace,
    workload::{Size, Workload},
};

/// Those from `start` up to `stop`, or up to the last one.
#[derive(Clone, Copy)]
pub struct Targets {
    pub change: Move,
    pub start: usize,
    pub stop: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Best,
    First,
}

pub fn scan(cutoff: Option<i64>, latest: bool) -> Scan {
    cutoff.map_or_else(Scan::all, Scan::below).ties(if latest {
        Tie::Latest
    } else {
        Tie::Earliest
    })
}

impl Targets {
    #[inline]
    pub fn size(self, evaluator: &Evaluator, workload: &Workload) -> Size {
        let len = evaluator.sequence().len();
        workload.scan(self.change, len, self.stop.unwrap_or(len + 1).saturating_sub(self.start))
    }

    #[inline]
    pub fn range(self, evaluator: &Evaluator) -> Result<Range<usize>> {
        Ok(self.start..self.stop.map_or_else(|| evaluator.targets(self.change), Ok)?)
    }

    pub fn costs(self, evaluator: &mut Evaluator, pace: Pace) -> Result<Vec<i64>> {
        let mut costs = Vec::new();
        self.in_slices(evaluator, pace, |evaluator, slice| {
            costs.extend_from_slice(evaluator.costs_within(self.change, slice)?);
            Ok(())
        })?;
        Ok(costs)
    }

    #[inline]
    pub fn find(
        self,
        evaluator: &mut Evaluator,
        wanted: Wanted,
        cutoff: Option<i64>,
        latest: bool,
        pace: Pace,
    ) -> Result<Option<Candidate>> {
        let (all, mut found) = (self.range(evaluator)?, None::<Candidate>);
        self.in_slices(evaluator, pace, |evaluator, mut slice| {
            // The slices come in the order in which they win a tie.
            if latest {
                slice = all.start + (all.end - slice.end)..all.end - (slice.start - all.start);
            }
            let scan = scan(found.map(|it| it.cost).or(cutoff), latest).within(slice);
            found = match wanted {
                Wanted::Best => evaluator.best(self.change, scan)?.or(found),
                Wanted::First if found.is_some() => found,
                Wanted::First => evaluator.first(self.change, scan)?,
            };
            Ok(())
        })?;
        Ok(found)
    }

    #[inline]
    fn in_slices(
        self,
        evaluator: &mut Evaluator,
        pace: Pace,
        mut work: impl FnMut(&mut Evaluator, Range<usize>) -> Result<()>,
    ) -> Result<()> {
        let all = self.range(evaluator)?;
        // The kernel has the words for a range that is too long, if it gets it whole.
        if !pace.is_watched() || all.end > evaluator.targets(self.change)? {
            return work(evaluator, all);
        }
        let cells = evaluator.sequence().len() * evaluator.instance().machines();
        pace.in_slices(all, cells, |slice| work(evaluator, slice))
    }
}
