//! A beam search whose width follows the clock.

use super::{
    clock::Clock,
    dominance::DominanceFilter,
    guide::{JobScores, Progress},
    settings::Settings,
    work,
};
use crate::{
    construct::node_bytes,
    exact::Rest,
    kernel::{Beam, Child, Guide},
    model::{Buffers, Instance, Objective, Result},
    search::Search,
};

/// One vector of the widest backend, so a narrower beam is no faster.
const NARROWEST: usize = 32;
/// A beam that is ahead of time may grow to this many times its first width.
const MOST_GROWTH: usize = 4;
/// The share of the memory limit for beams. The rest is for the tree of a proof.
pub const MEMORY_SHARE: f64 = 0.75;
/// Until it has timed this many levels, a beam goes on unless it is so many times too slow.
const LEVELS_TO_TIME: usize = 16;
const BENEFIT_OF_DOUBT: f64 = 3.0;
/// The ending that a beam keeps has this many jobs for each machine, and at most this share of all.
const ENDING_PER_MACHINE: f64 = 0.75;
const LONGEST_ENDING: f64 = 0.25;

struct Direction {
    instance: Instance,
    beam: Beam,
}

pub struct TimedBeam {
    guide: JobScores,
    /// Forwards, and backwards where [`reversed`] allows.
    directions: Vec<Direction>,
    is_backward: bool,
    widest: usize,
    filter: DominanceFilter,
    children: Vec<Child>,
    /// The score of each node.
    scores: Vec<f64>,
    /// The jobs that the best-scored node lacks, if the guide needs them.
    is_open: Vec<bool>,
}

impl TimedBeam {
    pub fn new(search: &Search, guide: JobScores) -> Result<Self> {
        let (instance, objective) = (search.instance(), search.objective());
        let mut directions = Vec::new();
        for instance in
            [Some(instance.clone()), reversed(instance, objective)?].into_iter().flatten()
        {
            let beam = Beam::with_config(&instance, objective, search.config())?;
            directions.push(Direction { instance, beam });
        }
        let bytes = (search.memory() as f64 * MEMORY_SHARE) as usize / directions.len();
        Ok(Self {
            guide,
            directions,
            is_backward: false,
            widest: (bytes / node_bytes(instance)).max(1),
            filter: DominanceFilter::new(instance, objective),
            children: Vec::new(),
            scores: Vec::new(),
            is_open: Vec::new(),
        })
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
        let (instance, jobs) = (search.instance(), search.instance().jobs());
        let (ending, end) = (self.ending(search), clock.now(search) + span);
        self.directions[usize::from(self.is_backward)].beam.reset();
        self.filter.reset();
        self.scores = vec![0.0];
        let mut first_width = None;
        for left in (1..=jobs).rev() {
            let node_work = work::beam_node(instance, left);
            let doubt = if jobs - left < LEVELS_TO_TIME { BENEFIT_OF_DOUBT } else { 1.0 };
            if search.stopped() || NARROWEST as f64 * node_work > doubt * clock.work_left(search) {
                return Ok(None);
            }
            let (began, nodes) = (search.elapsed(), self.scores.len());
            let affordable = (end - clock.now(search)) / clock.share_of(node_work);
            let width = (affordable as usize).max(NARROWEST).min(self.widest);
            let width = width.min(first_width.get_or_insert(width).saturating_mul(MOST_GROWTH));
            let children = self.extend(search, settings, width, &ending)?;

            search.candidates += (nodes * left) as u64;
            let work =
                nodes.max(children) as f64 * (node_work - work::beam_node(instance, left - 1));
            if nodes > 1 {
                clock.observe(work, (search.elapsed() - began).as_secs_f64());
            }
            clock.charge(search, work);
        }
        self.take_best_node(search).map(Some)
    }

    /// Goes one level deeper, and gives the number of children before the dominated were dropped.
    fn extend(
        &mut self,
        search: &Search,
        settings: &Settings,
        width: usize,
        ending: &[usize],
    ) -> Result<usize> {
        let Direction { instance, beam } = &mut self.directions[usize::from(self.is_backward)];
        let left = instance.jobs() - beam.depth();
        if self.guide.uses_weights() {
            self.is_open.clear();
            self.is_open.resize(instance.jobs(), true);
            beam.sequence(0)?.iter().for_each(|&job| self.is_open[job] = false);
        }
        let now = beam.completion(0);
        let terms = self.guide.terms(settings, &Progress { left, is_open: &self.is_open, now });
        if left > ending.len() {
            ending.iter().for_each(|&job| terms.jobs[job] = f64::INFINITY);
        } else {
            terms.jobs.fill(f64::INFINITY);
            terms.jobs[ending[ending.len() - left]] = 0.0;
        }
        let guide = Guide::new().nodes(&self.scores).jobs(terms.jobs);
        let guide = guide.completion(terms.completion).waste(terms.waste);
        beam.best_children(&guide, width, &mut self.children)?;
        beam.advance(self.children.iter().map(|child| (child.node, child.job)))?;

        // The best node's open weight stands in for each one's: a beam may drop a node in error.
        let mean_weight =
            if search.objective() == Objective::Makespan { 1.0 } else { terms.completion };
        let rest = Rest {
            weight: (mean_weight * (left - 1) as f64) as i64,
            is_released: instance.release_dates().is_none(),
        };
        let children = self.children.len();
        self.filter.apply(beam, &mut self.children, rest)?;
        self.scores.clear();
        self.scores.extend(self.children.iter().map(|child| child.score));
        if settings.waste_fades {
            let share_left = (left - 1) as f64 / left as f64;
            for (score, &cost) in self.scores.iter_mut().zip(beam.costs()) {
                *score = cost as f64 + share_left * (*score - cost as f64);
            }
        }
        Ok(children)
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

    fn take_best_node(&mut self, search: &mut Search) -> Result<i64> {
        let Direction { instance, beam } = &self.directions[usize::from(self.is_backward)];
        let best = (0..beam.nodes()).min_by_key(|&node| beam.costs()[node]).unwrap_or(0);
        let mut sequence = beam.sequence(best)?;
        self.guide.learn(instance, &sequence);
        if self.is_backward {
            sequence.reverse();
        }
        search.set_sequence(&sequence)?;
        search.record();
        Ok(search.cost())
    }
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
