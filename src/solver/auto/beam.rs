//! A beam search whose width follows the clock.

use super::{
    clock::Clock,
    frontier::{Frontier, Meetings, Seat},
    guide::JobScores,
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
/// A beam that is ahead of time may grow to this many times its greatest early width.
const MOST_GROWTH: usize = 4;
/// Until it has timed this many levels, a beam goes on unless it is so many times too slow.
const LEVELS_TO_TIME: usize = 16;
const BENEFIT_OF_DOUBT: f64 = 3.0;
/// The ending that a beam keeps has this many jobs for each machine, and at most this share of all.
const ENDING_PER_MACHINE: f64 = 0.6;
const LONGEST_ENDING: f64 = 0.25;

/// For a sum, a level's width goes by the share of the jobs that it can still delay, plus this.
const LEAST_EMPHASIS: f64 = 0.15;
/// For makespan it goes by the share that is placed, since the fewer are left, the worse they fit.
const LEAST_MAKESPAN_EMPHASIS: f64 = 0.5;
/// The guide's errors add up with depth, so the first levels need less: so many rise to full width.
/// It must not exceed [`LEVELS_TO_TIME`], since the widest of those levels caps the later ones.
const RISING_LEVELS: usize = LEVELS_TO_TIME;

pub struct TimedBeam {
    pub guide: JobScores,
    /// Forwards, and backwards where [`reversed`] allows.
    directions: Vec<Frontier>,
    pub is_backward: bool,
    widest: usize,
    /// By the jobs left: a level's relative width, and the work from there on at such widths.
    plan: Vec<(f64, f64)>,
}

impl TimedBeam {
    pub fn new(search: &Search, guide: JobScores, bytes: usize) -> Result<Self> {
        let (instance, objective) = (search.instance(), search.objective());
        let lines = [Some(instance.clone()), reversed(instance, objective)?].into_iter().flatten();
        let directions = lines.map(|line| Frontier::new(line, objective, search.config()));
        let directions = directions.collect::<Result<Vec<_>>>()?;
        let mut plan = vec![(0.0, 0.0)];
        for left in 1..=instance.jobs() {
            let emphasis = emphasis(objective, instance.jobs(), left);
            plan.push((emphasis, plan[left - 1].1 + emphasis * work::beam_level(instance, left)));
        }
        let widest = (bytes / directions.len() / node_bytes(instance)).max(1);
        Ok(Self { guide, directions, is_backward: false, widest, plan })
    }

    /// Whether the narrowest beam has a chance to finish. Asked before one is set up.
    pub fn may_fit(search: &Search, clock: &Clock) -> bool {
        Self::narrowest_work(search.instance()) <= BENEFIT_OF_DOUBT * clock.work_left(search)
    }

    pub fn narrowest_work(instance: &Instance) -> f64 {
        NARROWEST as f64 * work::beam_node(instance, instance.jobs())
    }

    pub fn widest_work(&self, instance: &Instance) -> f64 {
        self.widest as f64 * work::beam_node(instance, instance.jobs())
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
        let (instance, jobs) = (search.instance(), search.instance().jobs());
        let (ending, end) = (self.ending(search), clock.now(search) + span);
        let frontier = &mut self.directions[usize::from(self.is_backward)];
        frontier.reset();
        let mut early_width = 0;
        for left in (1..=jobs).rev() {
            let is_early = jobs - left < LEVELS_TO_TIME;
            let doubt = if is_early { BENEFIT_OF_DOUBT } else { 1.0 };
            let least_work = NARROWEST as f64 * work::beam_node(instance, left);
            if search.stopped() || least_work > doubt * clock.work_left(search) {
                seat.meetings.cancel();
                return Ok(false);
            }
            let Some(progress) = frontier.agree_on_progress(seat) else { return Ok(false) };
            // The wait for other threads says nothing of this one's speed.
            let (began, nodes) = (search.elapsed(), frontier.nodes());
            let terms = self.guide.terms(settings, &progress);
            if left > ending.len() {
                ending.iter().for_each(|&job| terms.jobs[job] = f64::INFINITY);
            } else {
                terms.jobs.fill(f64::INFINITY);
                terms.jobs[ending[ending.len() - left]] = 0.0;
            }
            let (emphasis, planned_work) = self.plan[left];
            let affordable = emphasis * (end - clock.now(search)) / clock.share_of(planned_work);
            let width = (affordable as usize).max(NARROWEST).min(self.widest);
            if is_early {
                early_width = width.max(early_width);
            }
            let width = width.min(early_width.saturating_mul(MOST_GROWTH));
            let children = frontier.extend(terms, settings, width, seat)?;

            search.candidates += (nodes * left) as u64;
            let work = nodes.max(children) as f64 * work::beam_level(instance, left);
            if nodes > 1 {
                clock.observe(work, (search.elapsed() - began).as_secs_f64());
            }
            clock.charge(search, work);
        }
        Ok(true)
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

/// The relative width of the level at which `left` of the `jobs` are still to be placed.
fn emphasis(objective: Objective, jobs: usize, left: usize) -> f64 {
    let share_left = left as f64 / jobs as f64;
    let full = match objective {
        Objective::Makespan => 1.0 - share_left + LEAST_MAKESPAN_EMPHASIS,
        _ => share_left + LEAST_EMPHASIS,
    };
    let level = jobs - left + 1;
    full * level.min(RISING_LEVELS) as f64 / RISING_LEVELS as f64
}

/// The line with its machines and buffers reversed, if the reversed sequence costs the same on it.
fn reversed(instance: &Instance, objective: Objective) -> Result<Option<Instance>> {
    if objective != Objective::Makespan
        || instance.setup_table().is_some()
        || instance.release_dates().or(instance.ready_times()).is_some()
    {
        return Ok(None);
    }
    let columns = Vec::from_iter((0..instance.machines()).rev().map(|it| instance.column(it)));
    let buffers = match instance.buffers() {
        Buffers::Each(buffers) => Buffers::Each(buffers.iter().rev().copied().collect()),
        uniform => uniform.clone(),
    };
    Instance::from_machines(&columns)?.with_buffers(&buffers).map(Some)
}
