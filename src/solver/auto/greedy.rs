//! The first sequence: always the job that the guide likes best, or that wastes the least.
//!
//! That takes time quadratic in the jobs. If it falls behind, the other jobs are placed by profile
//! fitting among the next few of a priority order, as many as there is time for.

use super::{
    clock::Clock,
    guide::{JobScores, Placement, append_wasting},
    settings::Settings,
    work,
};
use crate::{
    construct::{Rule, insert_each},
    kernel::{Appender, Weights},
    model::{LineKind, Objective, Result, Tie},
    search::Search,
};

/// It is behind once it has less than this share of the time that its remaining steps would get at
/// an even pace. So one that could finish goes on, and a hopeless one leaves most of the time.
const LEAST_TIME_IN_HAND: f64 = 0.8;
/// This share of the jobs is left to the end as they fit nowhere. For makespan they are inserted anew.
const LEFTOVERS: f64 = 0.02;
/// It has no second choice to fall back on, so a job's own work counts only this much of a beam's.
const GREEDY_WORK: f64 = 0.7;
/// The jobs' own terms change slowly, so they are renewed once for every so many unscheduled jobs.
const JOBS_FOR_EACH_STALE_STEP: usize = 256;
const MOST_STALE_STEPS: usize = 16;
/// The steps between two changes of the window's length.
const STEPS_PER_WINDOW: usize = 32;
/// A job that fits nowhere is placed anyway once this many windows of later jobs have passed it.
const PATIENCE: usize = 4;

/// Records the greedy sequence. `priority` lists the jobs, the most urgent first. Construction
/// counts as cut off unless every step could choose among all the jobs.
pub fn build(
    search: &mut Search,
    clock: &mut Clock,
    (guide, settings): (&mut JobScores, &Settings),
    priority: &[usize],
) -> Result<()> {
    let pace = Pace { budget: clock.work_left(search), jobs: priority.len() };
    let appender = if guide_helps(search) {
        follow_guide(search, clock, &pace, guide, settings)?
    } else {
        let first = Rule::Pf.ranking(search)?[0];
        Rule::Pf.append_while(search, first, &mut |search, placed| {
            pace.allows(search, clock, priority.len() - placed, 1)
        })?
    };
    let mut sequence = appender.sequence().to_vec();
    let is_whole = appender.unscheduled().len() <= 1;
    if is_whole {
        sequence.extend(appender.unscheduled());
        search.begin_improving();
    } else {
        choose_in_window(search, clock, &mut sequence, priority)?;
    }
    search.set_sequence(&sequence)?;
    search.record();
    if is_whole && search.objective() == Objective::Makespan {
        reinsert_leftovers(search, clock, &sequence)?;
    }
    Ok(())
}

/// Without a beam's second choices, the guide beats profile fitting only if a job's own length,
/// weight or due date counts for much. Its length does not where jobs queue or come in one by one.
fn guide_helps(search: &Search) -> bool {
    let (instance, objective) = (search.instance(), search.objective());
    let length_counts =
        instance.kind() != LineKind::Unlimited && instance.release_dates().is_none();
    match objective.unweighted() {
        Objective::Makespan => false,
        Objective::Flowtime => length_counts || objective.uses_weights(instance),
        _ => true,
    }
}

struct Pace {
    /// The work that there was time for at the start.
    budget: f64,
    jobs: usize,
}

impl Pace {
    /// Whether there is time to go on with `left` jobs. If so, the clock is charged for `steps`.
    fn allows(&self, search: &mut Search, clock: &mut Clock, left: usize, steps: usize) -> bool {
        let share_left = left as f64 / self.jobs as f64;
        if clock.work_left(search) < LEAST_TIME_IN_HAND * self.budget * share_left * share_left {
            return false;
        }
        clock.charge(search, (steps * left) as f64 * work::lane_append(search.instance()));
        true
    }
}

fn reinsert_leftovers(search: &mut Search, clock: &mut Clock, sequence: &[usize]) -> Result<()> {
    let count = (LEFTOVERS * sequence.len() as f64) as usize;
    let (kept, leftovers) = sequence.split_at(sequence.len() - count);
    search.set_sequence(kept)?;
    insert_each(search, leftovers, Tie::Earliest)?;
    search.record();
    let insertion = work::insertion(search.instance(), search.objective(), sequence.len());
    clock.charge(search, count as f64 * insertion);
    Ok(())
}

fn follow_guide(
    search: &mut Search,
    clock: &mut Clock,
    pace: &Pace,
    guide: &mut JobScores,
    settings: &Settings,
) -> Result<Appender> {
    let instance = search.instance();
    let settings = Settings { work: GREEDY_WORK * settings.work, ..*settings };
    let mut appender = Appender::with_config(instance, search.config())?;
    let mut progress = Placement { left: 0, is_open: vec![true; instance.jobs()], now: 0 };
    let mut scores = Vec::new();
    loop {
        let left = appender.unscheduled().len();
        let steps = (left / JOBS_FOR_EACH_STALE_STEP).clamp(1, MOST_STALE_STEPS);
        if left <= 1 || search.stopped() || !pace.allows(search, clock, left, steps) {
            return Ok(appender);
        }
        (progress.left, progress.now) = (left, appender.departures()[instance.machines() - 1]);
        let terms = guide.terms(&settings, &progress);
        let weights = Weights::new().waste(terms.waste).completion(terms.completion);
        for _ in 0..steps {
            appender.scores(&weights)?.clone_into(&mut scores);
            let mut best = (f64::INFINITY, 0);
            for (score, &job) in scores.iter().zip(appender.unscheduled()) {
                if score + terms.jobs[job] < best.0 {
                    best = (score + terms.jobs[job], job);
                }
            }
            appender.push(best.1)?;
            progress.is_open[best.1] = false;
            search.candidates += scores.len() as u64;
        }
    }
}

/// Completes `sequence`.
fn choose_in_window(
    search: &mut Search,
    clock: &mut Clock,
    sequence: &mut Vec<usize>,
    priority: &[usize],
) -> Result<()> {
    let instance = search.instance();
    let (mut row, mut before) = (instance.first_row().to_vec(), None);
    for &job in sequence.iter() {
        instance.append_after(&mut row, before.replace(job), job);
    }
    let is_placed = instance.check_partial(sequence)?;
    let rest = Vec::from_iter(priority.iter().copied().filter(|&job| !is_placed[job]));
    // The ranks in `rest` of the jobs that are not yet placed. The window is at the front.
    let mut waiting = Vec::from_iter(0..rest.len());
    let (mut placed, mut trial) = (0, row.clone());
    while placed < rest.len() && !search.stopped() {
        let (began, left) = (search.elapsed(), rest.len() - placed);
        let affordable = clock.work_left(search) / work::scalar_append(instance) / left as f64;
        let (len, steps) = ((affordable as usize).clamp(1, left), left.min(STEPS_PER_WINDOW));
        for _ in 0..steps {
            let window = &mut waiting[placed..rest.len().min(placed + len)];
            let is_overdue = window[0] + PATIENCE * len < placed;
            let waste = |&index: &usize| {
                trial.copy_from_slice(&row);
                append_wasting(instance, &mut trial, before, rest[window[index]])
            };
            let best = (0..if is_overdue { 1 } else { window.len() }).min_by_key(waste);
            window[..=best.unwrap_or(0)].rotate_right(1);
            let job = rest[window[0]];
            instance.append_after(&mut row, before.replace(job), job);
            placed += 1;
        }
        let work = (steps * len) as f64 * work::scalar_append(instance);
        search.candidates += (steps * len) as u64;
        clock.observe(work, (search.elapsed() - began).as_secs_f64());
        clock.charge(search, work);
    }
    sequence.extend(waiting.iter().map(|&rank| rest[rank]));
    Ok(())
}
