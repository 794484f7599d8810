//! The recurrence and its mirror, on any line where jobs may wait.

use flowblock::Instance;

use super::layout::Layout;
use super::recurrence::{BACKWARDS, FORWARDS, NO_JOB, Recurrence, Time, later};

pub const BLOCKING: u8 = 0;
pub const UNLIMITED: u8 = 1;
pub const BLOCKING_WITH_SETUPS: u8 = 2;
pub const UNLIMITED_WITH_SETUPS: u8 = 3;
pub const BLOCKING_WITH_RELEASES: u8 = 4;
/// Blocking and unlimited by turns.
pub const MIXED: u8 = 5;
/// Every other stage is a place in a buffer.
pub const ONE_PLACE: u8 = 6;
/// Any line at all, as the tables describe it.
pub const ANY: u8 = 7;

/// The narrowest of the kinds above that a line is of.
pub fn kind(instance: &Instance, layout: &Layout) -> u8 {
    let all_have = |places: Option<usize>| layout.places.iter().all(|&it| it == places);
    let by_turns = [Some(0), None].into_iter().cycle().take(layout.places.len());
    match (layout.setups.is_some(), instance.release_dates().is_some()) {
        (false, false) if all_have(Some(0)) => BLOCKING,
        (false, false) if all_have(None) => UNLIMITED,
        (false, false) if all_have(Some(1)) => ONE_PLACE,
        (false, false) if by_turns.eq(layout.places.iter().copied()) => MIXED,
        (true, false) if all_have(Some(0)) => BLOCKING_WITH_SETUPS,
        (true, false) if all_have(None) => UNLIMITED_WITH_SETUPS,
        (false, true) if all_have(Some(0)) => BLOCKING_WITH_RELEASES,
        _ => ANY,
    }
}

/// An entry for each stage. An array makes their number a constant.
pub trait Row: Clone + AsRef<[Self::Time]> + AsMut<[Self::Time]> + 'static {
    type Time: Time;
    fn zeros(stages: usize) -> Self;
}

impl<T: Time, const STAGES: usize> Row for [T; STAGES] {
    type Time = T;

    fn zeros(stages: usize) -> Self {
        assert_eq!(stages, STAGES);
        [T::ZERO; STAGES]
    }
}

impl<T: Time> Row for Vec<T> {
    type Time = T;

    fn zeros(stages: usize) -> Self {
        vec![T::ZERO; stages]
    }
}

type Setup<R> = <<R as Row>::Time as Time>::Setup;

pub struct Stages<R: Row, const KIND: u8> {
    first_head: R,
    blocks: Vec<bool>,
    times: Vec<R>,
    releases: Vec<R::Time>,
    /// By pair of families and stage, after a row of zeros.
    setups: Vec<Setup<R>>,
    /// For each job, its part of the pair's number as the job before, and as the job after.
    pair_parts: Vec<(usize, usize)>,
}

impl<R: Row, const KIND: u8> Stages<R, KIND> {
    const HAS_SETUPS: bool = matches!(KIND, BLOCKING_WITH_SETUPS | UNLIMITED_WITH_SETUPS | ANY);
    const HAS_RELEASES: bool = matches!(KIND, BLOCKING_WITH_RELEASES | ANY);

    pub fn new(instance: &Instance, layout: &Layout) -> Self {
        let (stages, jobs) = (layout.stages(), 0..instance.jobs());
        let row_of = |by_machine: Option<&[i64]>| {
            let mut row = R::zeros(stages.len());
            for (entry, stage) in row.as_mut().iter_mut().zip(&stages) {
                *entry = Time::of(by_machine.zip(stage.machine).map_or(0, |(list, at)| list[at]));
            }
            row
        };
        let release = |job: usize| Time::of(instance.release_dates().map_or(0, |dates| dates[job]));
        let mut setups = vec![R::Time::setup_of(0); stages.len()];
        let mut pair_parts = vec![(0, 0); jobs.len()];
        if let Some(given) = &layout.setups {
            let count = given.family_count();
            for pair in 0..given.rows() * count {
                let setup = |machine: usize| given.tables[machine][pair / count][pair % count];
                let row = stages.iter().map(|stage| stage.machine.map_or(0, setup));
                setups.extend(row.map(R::Time::setup_of));
            }
            let parts = |job: usize| (1 + given.row_after(job) * count, given.families[job]);
            pair_parts = jobs.clone().map(parts).collect();
        }
        Self {
            first_head: row_of(instance.ready_times()),
            blocks: stages.iter().map(|stage| stage.blocks).collect(),
            times: jobs.clone().map(|job| row_of(instance.job_times(job).ok())).collect(),
            releases: jobs.map(release).collect(),
            setups,
            pair_parts,
        }
    }

    #[inline(always)]
    fn blocks(&self, stage: usize) -> bool {
        match KIND {
            UNLIMITED | UNLIMITED_WITH_SETUPS => false,
            MIXED => stage.is_multiple_of(2),
            ANY => self.blocks[stage],
            _ => true,
        }
    }

    /// The setup between two jobs on each of so many `stages`, if there can be any.
    #[inline(always)]
    fn setups<const WAY: bool>(
        &self,
        neighbour: usize,
        job: usize,
        stages: usize,
    ) -> Setups<'_, R> {
        let (before, after) = if WAY == FORWARDS { (neighbour, job) } else { (job, neighbour) };
        Setups(Self::HAS_SETUPS.then(|| {
            let is_at_end = before == NO_JOB || after == NO_JOB;
            let pair =
                if is_at_end { 0 } else { self.pair_parts[before].0 + self.pair_parts[after].1 };
            &self.setups[pair * stages..][..stages]
        }))
    }

    /// Starts `job` on the first stage of its way, which `neighbour` leaves at `free`.
    #[inline(always)]
    fn walk<const WAY: bool>(
        &self,
        neighbour: usize,
        job: usize,
        stages: usize,
        free: R::Time,
    ) -> Walk<'_, R, KIND, WAY> {
        let (times, setups) =
            (&self.times[job].as_ref()[..stages], self.setups::<WAY>(neighbour, job, stages));
        let first = stage_at::<WAY>(0, stages);
        let mut start = free + setups.at(first);
        if Self::HAS_RELEASES && WAY == FORWARDS {
            start = later(start, self.releases[job]);
        }
        Walk { line: self, times, setups, end: start + times[first] }
    }

    /// The sum of the departures of `job` after `head`, and the last of them.
    #[inline(always)]
    pub fn sum_and_completion(&self, head: &R, job: usize) -> (R::Time, R::Time) {
        let (head, stages) = (head.as_ref(), head.as_ref().len());
        let mut walk = self.walk::<FORWARDS>(NO_JOB, job, stages, head[0]);
        let sum = (1..stages).fold(R::Time::ZERO, |sum, step| sum + walk.enter(step, head[step]));
        (sum + walk.end, walk.end)
    }
}

#[inline(always)]
fn stage_at<const WAY: bool>(step: usize, stages: usize) -> usize {
    if WAY == FORWARDS { step } else { stages - 1 - step }
}

struct Setups<'a, R: Row>(Option<&'a [Setup<R>]>);

impl<R: Row> Setups<'_, R> {
    #[inline(always)]
    fn at(&self, stage: usize) -> R::Time {
        self.0.map_or(Time::ZERO, |setups| setups[stage].into())
    }
}

/// One job on its way through the stages.
struct Walk<'a, R: Row, const KIND: u8, const WAY: bool> {
    line: &'a Stages<R, KIND>,
    times: &'a [R::Time],
    setups: Setups<'a, R>,
    /// When its work on the stage that it is on ends.
    end: R::Time,
}

impl<R: Row, const KIND: u8, const WAY: bool> Walk<'_, R, KIND, WAY> {
    /// Takes it to its next stage, which is `free` from then. Gives its departure from the one before.
    #[inline(always)]
    fn enter(&mut self, step: usize, free: R::Time) -> R::Time {
        let (stage, arrival) = (stage_at::<WAY>(step, self.times.len()), self.end);
        let start = later(arrival, free + self.setups.at(stage));
        self.end =
            if KIND == ONE_PLACE && stage % 2 == 1 { start } else { start + self.times[stage] };
        if self.line.blocks(if WAY == FORWARDS { stage - 1 } else { stage }) {
            start
        } else {
            arrival
        }
    }
}

impl<R: Row, const KIND: u8> Recurrence for Stages<R, KIND> {
    type Time = R::Time;
    type Row = R;

    fn first_head(&self) -> R {
        self.first_head.clone()
    }

    fn last_tail(&self) -> R {
        R::zeros(self.blocks.len())
    }

    #[inline(always)]
    fn advance<const WAY: bool>(&self, row: &mut R, neighbour: usize, job: usize) -> R::Time {
        let (stages, row) = (row.as_ref().len(), row.as_mut());
        let at = |step: usize| stage_at::<WAY>(step, stages);
        let mut walk = self.walk::<WAY>(neighbour, job, stages, row[at(0)]);
        for step in 1..stages {
            row[at(step - 1)] = walk.enter(step, row[at(step)]);
        }
        row[at(stages - 1)] = walk.end;
        walk.end
    }

    /// The second job goes a stage behind the first, which halves the loads and stores of the row.
    #[inline(always)]
    fn append_two(&self, head: &mut R, before: usize, jobs: [usize; 2]) -> [R::Time; 2] {
        let (stages, head) = (head.as_ref().len(), head.as_mut());
        let mut first = self.walk::<FORWARDS>(before, jobs[0], stages, head[0]);
        let free = if stages > 1 { first.enter(1, head[1]) } else { first.end };
        let mut second = self.walk::<FORWARDS>(jobs[0], jobs[1], stages, free);
        for step in 2..stages {
            head[step - 2] = second.enter(step - 1, first.enter(step, head[step]));
        }
        if stages > 1 {
            head[stages - 2] = second.enter(stages - 1, first.end);
        }
        head[stages - 1] = second.end;
        [first.end, second.end]
    }

    #[inline(always)]
    fn price_and_advance<const WAY: bool>(
        &self,
        row: &mut R,
        [neighbour, job, other]: [usize; 3],
        opposite: &R,
    ) -> R::Time {
        let (stages, row) = (row.as_ref().len(), row.as_mut());
        let at = |step: usize| stage_at::<WAY>(step, stages);
        let (opposite, onwards) =
            (&opposite.as_ref()[..stages], self.setups::<WAY>(job, other, stages));
        let path =
            |departure: R::Time, step: usize| departure + onwards.at(at(step)) + opposite[at(step)];
        let mut own = self.walk::<WAY>(neighbour, job, stages, row[at(0)]);
        // After the last target the row is of no use, so any job will do.
        let mut passing = self.walk::<WAY>(
            neighbour,
            if other == NO_JOB { job } else { other },
            stages,
            row[at(0)],
        );
        let mut longest = Time::ZERO;
        for step in 1..stages {
            let free = row[at(step)];
            longest = later(longest, path(own.enter(step, free), step - 1));
            row[at(step - 1)] = passing.enter(step, free);
        }
        row[at(stages - 1)] = passing.end;
        if Self::HAS_RELEASES && WAY == BACKWARDS {
            longest = later(longest, self.releases[job] + own.end);
        }
        later(longest, path(own.end, stages - 1))
    }

    #[inline(always)]
    fn release_path(&self, job: usize, tail: &R) -> Option<R::Time> {
        Self::HAS_RELEASES.then(|| self.releases[job] + tail.as_ref()[0])
    }
}
