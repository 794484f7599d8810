//! A question as plain lists, from which jobs and machines are easily taken out.

use std::ops::Range;

use super::scope::Size;
use crate::model::{Buffers, Instance, Move, Result};

/// A list that the check has no use for is empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Case {
    /// By job and machine.
    pub times: Vec<Vec<i64>>,
    pub due_dates: Vec<i64>,
    pub weights: Vec<i64>,
    pub release_dates: Vec<i64>,
    pub ready_times: Vec<i64>,
    /// By machine, job before and job.
    pub setups: Vec<Vec<Vec<i64>>>,
    pub sequence: Vec<usize>,
    /// `None` where the question is the cost of the sequence.
    pub change: Option<Move>,
}

impl Case {
    pub fn size(&self) -> Size {
        Size { jobs: self.times.len(), machines: self.times.first().map_or(0, Vec::len) }
    }

    /// The jobs in the sequence once the move is made.
    pub fn placed_jobs(&self) -> usize {
        self.sequence.len() + usize::from(matches!(self.change, Some(Move::Insert(_))))
    }

    pub fn instance(&self, buffers: &Buffers) -> Result<Instance> {
        type Setter = fn(&Instance, &[i64]) -> Result<Instance>;
        let lists: [(&[i64], Setter); 4] = [
            (&self.due_dates, Instance::with_due_dates),
            (&self.weights, Instance::with_weights),
            (&self.release_dates, Instance::with_release_dates),
            (&self.ready_times, Instance::with_ready_times),
        ];
        let mut instance = Instance::from_jobs(&self.times)?.with_buffers(buffers)?;
        for (list, set) in lists.into_iter().filter(|(list, _)| !list.is_empty()) {
            instance = set(&instance, list)?;
        }
        if self.setups.is_empty() { Ok(instance) } else { instance.with_setups(&self.setups) }
    }

    /// An instance drops a list of zeros, or of weights that are all 1. An evaluator that was promised
    /// the list would fail on that through no fault of its own.
    pub fn keeps_its_lists(&self) -> bool {
        let keeps = |list: &[i64], usual| list.is_empty() || list.iter().any(|&it| it != usual);
        let mut setups = self.setups.iter().flatten().flatten();
        keeps(&self.weights, 1)
            && keeps(&self.release_dates, 0)
            && keeps(&self.ready_times, 0)
            && (self.setups.is_empty() || setups.any(|&setup| setup != 0))
    }

    /// Every number of the instance with the least that it may be, which for a time is `min_time`.
    pub fn numbers(&mut self, min_time: i64) -> Vec<(&mut i64, i64)> {
        let times = self.times.iter_mut().flatten().map(|time| (time, min_time));
        let lists = [
            &mut self.due_dates,
            &mut self.weights,
            &mut self.release_dates,
            &mut self.ready_times,
        ];
        let others = lists.into_iter().chain(self.setups.iter_mut().flatten()).flatten();
        times.chain(others.map(|number| (number, 0))).collect()
    }

    /// With only the jobs `kept`, numbered in that order. `None` if the move needs another.
    pub fn with_jobs(&self, kept: &[usize]) -> Option<Self> {
        let mut numbers = vec![None; self.times.len()];
        kept.iter().enumerate().for_each(|(number, &job)| numbers[job] = Some(number));
        let change = match self.change {
            None => None,
            Some(Move::Insert(job)) => Some(Move::Insert(numbers[job]?)),
            Some(change) => Some(among_kept(change, &|at| numbers[self.sequence[at]].is_some())?),
        };
        let table = |table: &Vec<Vec<i64>>| {
            Vec::from_iter(kept.iter().map(|&before| pick(&table[before], kept)))
        };
        Some(Self {
            times: pick(&self.times, kept),
            due_dates: pick(&self.due_dates, kept),
            weights: pick(&self.weights, kept),
            release_dates: pick(&self.release_dates, kept),
            ready_times: self.ready_times.clone(),
            setups: self.setups.iter().map(table).collect(),
            sequence: self.sequence.iter().filter_map(|&job| numbers[job]).collect(),
            change,
        })
    }

    pub fn without_jobs(&self, jobs: Range<usize>) -> Option<Self> {
        self.with_jobs(&all_but(jobs, self.size().jobs))
    }

    pub fn without_machines(&self, machines: Range<usize>) -> Self {
        let kept = all_but(machines, self.size().machines);
        Self {
            times: self.times.iter().map(|times| pick(times, &kept)).collect(),
            ready_times: pick(&self.ready_times, &kept),
            setups: pick(&self.setups, &kept),
            ..self.clone()
        }
    }

    /// The jobs at `positions` leave the sequence, and stay in the instance.
    pub fn without_positions(&self, positions: Range<usize>) -> Option<Self> {
        let change = match self.change {
            None => None,
            Some(change) => Some(among_kept(change, &|at| !positions.contains(&at))?),
        };
        let sequence = pick(&self.sequence, &all_but(positions, self.sequence.len()));
        Some(Self { sequence, change, ..self.clone() })
    }
}

/// The same move once only the positions that are kept remain. `None` if it has no job left.
fn among_kept(change: Move, is_kept: &dyn Fn(usize) -> bool) -> Option<Move> {
    let count = |positions: Range<usize>| positions.filter(|&at| is_kept(at)).count();
    match change {
        Move::Insert(_) => Some(change),
        Move::Reinsert(at) => is_kept(at).then(|| Move::Reinsert(count(0..at))),
        Move::Swap(at) => is_kept(at).then(|| Move::Swap(count(0..at))),
        Move::Block { start, size } => {
            let (start, size) = (count(0..start), count(start..start + size));
            (size > 0).then_some(Move::Block { start, size })
        }
    }
}

fn all_but(left_out: Range<usize>, count: usize) -> Vec<usize> {
    (0..left_out.start).chain(left_out.end..count).collect()
}

/// An empty list stays empty.
fn pick<T: Clone>(list: &[T], indices: &[usize]) -> Vec<T> {
    indices.iter().filter_map(|&index| list.get(index).cloned()).collect()
}
