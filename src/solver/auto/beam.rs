//! A beam search whose width follows the clock.

use super::{
    clock::Clock,
    frontier::{Frontier, Meetings, Seat},
    guide::{JobScores, Placement},
    pacing::{BENEFIT_OF_DOUBT, Levels, Pacing},
    settings::Settings,
    work,
};
use crate::{
    construct::node_bytes,
    model::{Buffers, Instance, Objective, Result},
    search::Search,
};

/// One vector of the widest backend, so a narrower beam is no faster.
const NARROWEST: usize = 32;
/// The ending that a beam keeps has this many jobs for each machine, and at most this share of all.
const ENDING_PER_MACHINE: f64 = 0.6;
const LONGEST_ENDING: f64 = 0.25;

pub struct TimedBeam {
    pub guide: JobScores,
    /// Forwards, and backwards where [`reversed`] allows.
    directions: Vec<Frontier>,
    pub is_backward: bool,
    pacing: Pacing,
}

impl TimedBeam {
    pub fn new(search: &Search, guide: JobScores, bytes: usize) -> Result<Self> {
        let (instance, objective) = (search.instance(), search.objective());
        let lines = [Some(instance.clone()), reversed(instance, objective)?].into_iter().flatten();
        let directions = lines.map(|line| Frontier::new(line, objective, search.config()));
        let directions = directions.collect::<Result<Vec<_>>>()?;
        let widest = (bytes / directions.len() / node_bytes(instance)).max(1);
        let pacing = Pacing::new(instance.jobs(), NARROWEST, widest, |left| {
            work::beam_level(instance, left)
        });
        Ok(Self { guide, directions, is_backward: false, pacing })
    }

    /// Whether the narrowest beam has a chance to finish. Asked before one is set up.
    pub fn may_fit(search: &Search, clock: &Clock) -> bool {
        Self::narrowest_work(search.instance()) <= BENEFIT_OF_DOUBT * clock.work_left(search)
    }

    pub fn narrowest_work(instance: &Instance) -> f64 {
        NARROWEST as f64 * work::beam_node(instance)
    }

    /// Makes the next beams run the other way, where there is one.
    pub fn turn(&mut self) {
        self.is_backward = !self.is_backward && self.directions.len() > 1;
    }

    /// Runs a beam for about `span` of the clock, and at least the narrowest. Leaves its best
    /// sequence as the current one and gives its cost, unless it cannot finish before the run ends.
    pub fn run(
        &mut self,
        search: &mut Search,
        clock: &mut Clock,
        settings: &Settings,
        span: f64,
    ) -> Result<Option<i64>> {
        let alone = Seat { meetings: &Meetings::new(1), thread: 0 };
        if !self.grow(search, clock, settings, span, alone)? {
            return Ok(None);
        }
        let sequence = Frontier::best_sequence(&[self.frontier()]);
        sequence.map(|sequence| self.take(search, sequence)).transpose()
    }

    pub fn frontier(&self) -> &Frontier {
        &self.directions[usize::from(self.is_backward)]
    }

    /// This thread's part of [`Self::run`]. It says whether the beam got to its last level.
    pub fn grow(
        &mut self,
        search: &mut Search,
        clock: &mut Clock,
        settings: &Settings,
        span: f64,
        seat: Seat,
    ) -> Result<bool> {
        let ending = self.ending(search);
        let (frontier, guide) =
            (&mut self.directions[usize::from(self.is_backward)], &mut self.guide);
        frontier.reset();
        let levels = &mut GuidedLevels {
            frontier,
            guide,
            settings,
            seat,
            ending,
            progress: Placement::default(),
        };
        let has_finished = self.pacing.grow(levels, search, clock, span)?;
        if !has_finished {
            seat.meetings.cancel();
        }
        Ok(has_finished)
    }

    /// A beam plans its first jobs well and its last badly, which for makespan matter as much.
    /// So it keeps the best sequence's ending, which a beam from the other side has planned.
    fn ending(&self, search: &Search) -> Vec<usize> {
        let (jobs, machines) = (search.instance().jobs(), search.instance().machines());
        let has_both_sides = self.directions.len() > 1 && self.guide.sequences_seen() > 1;
        let Some(best) = search.best.as_ref().filter(|_| has_both_sides) else { return Vec::new() };
        let len = (ENDING_PER_MACHINE * machines as f64).ceil().min(LONGEST_ENDING * jobs as f64);
        if self.is_backward {
            best.sequence[..len as usize].iter().rev().copied().collect()
        } else {
            best.sequence[jobs - len as usize..].to_vec()
        }
    }

    /// Learns from the `sequence` that a beam has ended with, and makes it the current one.
    pub fn take(&mut self, search: &mut Search, mut sequence: Vec<usize>) -> Result<i64> {
        self.guide.learn(&self.directions[usize::from(self.is_backward)].instance, &sequence);
        if self.is_backward {
            sequence.reverse();
        }
        search.set_sequence(&sequence)?;
        search.record();
        Ok(search.cost())
    }
}

struct GuidedLevels<'a> {
    frontier: &'a mut Frontier,
    guide: &'a mut JobScores,
    settings: &'a Settings,
    seat: Seat<'a>,
    /// The jobs that must come last, in order.
    ending: Vec<usize>,
    progress: Placement,
}

impl Levels for GuidedLevels<'_> {
    fn begin_level(&mut self) -> Option<usize> {
        self.progress = self.frontier.agree_on_progress(self.seat)?;
        Some(self.frontier.nodes())
    }

    fn extend(&mut self, left: usize, width: usize) -> Result<usize> {
        let (terms, ending) = (self.guide.terms(self.settings, &self.progress), &self.ending);
        if left > ending.len() {
            ending.iter().for_each(|&job| terms.jobs[job] = f64::INFINITY);
        } else {
            terms.jobs.fill(f64::INFINITY);
            terms.jobs[ending[ending.len() - left]] = 0.0;
        }
        self.frontier.extend(terms, self.settings, width, self.seat)
    }
}

/// The line with its machines and buffers reversed, if the reversed sequence costs the same on it.
fn reversed(instance: &Instance, objective: Objective) -> Result<Option<Instance>> {
    if objective != Objective::Makespan || !instance.is_plain() {
        return Ok(None);
    }
    let columns = Vec::from_iter((0..instance.machines()).rev().map(|it| instance.column(it)));
    let buffers = match instance.buffers() {
        Buffers::Each(buffers) => Buffers::Each(buffers.iter().rev().copied().collect()),
        uniform => uniform.clone(),
    };
    Instance::from_machines(&columns)?.with_buffers(&buffers).map(Some)
}
