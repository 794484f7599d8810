//! What it costs to put a job next: the score that steers the greedy sequence and the beams.
//!
//! A job that moves the mean departure on by some time delays each of the r jobs after it by as
//! much. So a job costs its completion plus r/m times its waste, which is idle, setup and blocking
//! time, and a part of its work. Tardiness is flowtime plus earliness less a constant, which gives
//! its guide; makespan has no r.
//!
//! With weights, r is the weight of the later jobs, and a job's work costs what Smith's rule says:
//! the delay to the jobs that should have gone first, less its own gain.

use super::settings::Settings;
use crate::{
    construct::{pressing_from, sorted_by},
    model::{Instance, Objective},
    search::Search,
};

/// How much less earliness costs while few jobs are late.
const CALM_DISCOUNT: f64 = 0.65;
/// A job's usual waste is a running mean, which begins as if it had seen this many sequences with
/// none, and remembers about so many.
const PRIOR_SEQUENCES: usize = 3;
const REMEMBERED_SEQUENCES: usize = 30;

#[derive(Clone)]
pub struct JobScores {
    instance: Instance,
    objective: Objective,
    mean_weight: f64,
    /// The earliest and the latest due date.
    due_range: (f64, f64),
    /// The mean waste next to each job in the sequences so far.
    usual_waste: Vec<f64>,
    sequences_seen: usize,
    /// Empty without weights.
    by_smith: Vec<SmithJob>,
    scores: Vec<f64>,
}

#[derive(Clone)]
struct SmithJob {
    job: usize,
    weight: f64,
    /// How far it moves the mean departure on, with the mean waste.
    length: f64,
    pressing_from: f64,
}

/// How far a sequence has come.
#[derive(Clone, Default)]
pub struct Placement {
    /// The number of unscheduled jobs.
    pub left: usize,
    /// Which they are. Only read if there are weights.
    pub is_open: Vec<bool>,
    /// When the last job completes.
    pub now: i64,
}

/// A job's score is its own term, plus its waste and its completion times these factors.
pub struct GuideTerms<'a> {
    pub jobs: &'a mut [f64],
    pub waste: f64,
    pub completion: f64,
}

impl JobScores {
    /// The guide for the search, whose current sequence shows how much waste to expect.
    pub fn new(search: &Search) -> Self {
        let instance = search.instance();
        let due_dates = (0..instance.jobs()).map(|job| due_date(instance, job));
        let due_range =
            due_dates.fold((f64::MAX, 0.0), |(first, last), due| (due.min(first), due.max(last)));
        let mut guide = Self {
            instance: instance.clone(),
            objective: search.objective(),
            mean_weight: search.mean_weight(),
            due_range,
            usual_waste: vec![0.0; instance.jobs()],
            sequences_seen: 0,
            by_smith: Vec::new(),
            scores: vec![0.0; instance.jobs()],
        };
        if guide.uses_weights() {
            guide.order_by_smith(&wastes(instance, search.sequence()));
        }
        guide
    }

    fn uses_weights(&self) -> bool {
        self.objective.uses_weights(&self.instance)
    }

    pub fn terms(&mut self, settings: &Settings, progress: &Placement) -> GuideTerms<'_> {
        let left = progress.left as f64;
        let (completion, delayed) = if self.objective == Objective::Makespan {
            (0.0, 1.0)
        } else {
            let mean_weight = self.open_weight(progress) / left;
            (mean_weight, settings.foresight * mean_weight * (left - 1.0))
        };
        let waste = delayed / self.instance.machines() as f64;
        let work = if self.uses_weights() { 0.0 } else { settings.work };
        let jobs = self.instance.total_times().iter().zip(&self.usual_waste);
        for (score, (&total, usual)) in self.scores.iter_mut().zip(jobs) {
            *score = waste * (work * total as f64 - settings.forgiveness * usual);
        }
        self.add_smith_regret(settings, progress);
        if self.objective.unweighted() == Objective::Tardiness {
            self.add_earliness(settings, progress);
        }
        GuideTerms { jobs: &mut self.scores, waste, completion }
    }

    fn open_weight(&self, progress: &Placement) -> f64 {
        if !self.uses_weights() {
            return progress.left as f64;
        }
        self.by_smith.iter().map(|it| if progress.is_open[it.job] { it.weight } else { 0.0 }).sum()
    }

    fn add_smith_regret(&mut self, settings: &Settings, progress: &Placement) {
        let notice = settings.notice * (self.instance.jobs() as f64).sqrt();
        let soon = progress.now as f64 + notice * self.instance.mean_time();
        let factor = settings.foresight * settings.work;
        let (mut weight_before, mut length_before) = (0.0, 0.0);
        for it in &self.by_smith {
            self.scores[it.job] += factor * (it.length * weight_before - it.weight * length_before);
            let competes = f64::from(progress.is_open[it.job] & (it.pressing_from <= soon));
            weight_before += competes * it.weight;
            length_before += competes * it.length;
        }
    }

    fn add_earliness(&mut self, settings: &Settings, progress: &Placement) {
        let (first, last) = self.due_range;
        let calm_until = first + settings.calm * (last - first);
        let now = progress.now as f64 + self.instance.mean_time();
        let factor = settings.earliness * self.mean_weight;
        for (job, score) in self.scores.iter_mut().enumerate() {
            let due = due_date(&self.instance, job);
            let (early, calm) = (due - now, due.min(calm_until) - now);
            *score += factor * (early.max(0.0) - CALM_DISCOUNT * calm.max(0.0));
        }
    }

    /// Learns from a complete `sequence` of `instance`, which may be the reversed one.
    pub fn learn(&mut self, instance: &Instance, sequence: &[usize]) {
        let (wastes, last) = (wastes(instance, sequence), sequence.len() - 1);
        let count = (self.sequences_seen.min(REMEMBERED_SEQUENCES) + PRIOR_SEQUENCES) as f64;
        for (position, &job) in sequence.iter().enumerate() {
            // The first job's waste only fills the empty shop, and says nothing of how well it fits.
            let around =
                (wastes[position.max(1).min(last)] + wastes[(position + 1).min(last)]) / 2.0;
            self.usual_waste[job] += (around - self.usual_waste[job]) / count;
        }
        self.sequences_seen += 1;
        if self.uses_weights() {
            self.order_by_smith(&wastes);
        }
    }

    pub fn sequences_seen(&self) -> usize {
        self.sequences_seen
    }

    fn order_by_smith(&mut self, wastes: &[f64]) {
        let Self { instance, objective, .. } = &*self;
        let mean_waste = wastes[1..].iter().sum::<f64>() / wastes.len() as f64;
        let length = |job: usize| {
            (instance.total_times()[job] as f64 + mean_waste) / instance.machines() as f64
        };
        let weight = |job: usize| instance.weight(job) as f64;
        let order = sorted_by(instance, |job| -weight(job) / length(job).max(f64::EPSILON));
        let smith_job = |&job: &usize| SmithJob {
            job,
            weight: weight(job),
            length: length(job),
            pressing_from: pressing_from(instance, *objective, job) as f64,
        };
        self.by_smith = order.iter().map(smith_job).collect();
    }
}

/// A date outside the time in which jobs can complete acts like the nearest one inside.
fn due_date(instance: &Instance, job: usize) -> f64 {
    instance.due(job).clamp(0, instance.horizon()) as f64
}

/// The waste of the job at each position.
fn wastes(instance: &Instance, sequence: &[usize]) -> Vec<f64> {
    let (mut row, mut before) = (instance.first_row().to_vec(), None);
    let waste = |&job: &usize| append_wasting(instance, &mut row, before.replace(job), job) as f64;
    sequence.iter().map(waste).collect()
}

/// Appends `job` to `row`, and gives the time that the machines spend on anything but its work.
#[inline]
pub fn append_wasting(
    instance: &Instance,
    row: &mut [i64],
    before: Option<usize>,
    job: usize,
) -> i64 {
    let sum = |row: &[i64]| -> i64 {
        let has_places = row.len() > instance.machines();
        if has_places { instance.departures_in(row).sum() } else { row.iter().sum() }
    };
    let sum_before = sum(row);
    instance.append_after(row, before, job);
    sum(row) - sum_before - instance.total_times()[job]
}
