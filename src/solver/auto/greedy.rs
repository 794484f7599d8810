//! The first sequence: always the job that the guide likes best.
//!
//! That takes time quadratic in the jobs. If it falls behind, the other jobs are placed by profile
//! fitting among the next few of a priority order, as many as there is time for.

use super::{
    clock::Clock,
    guide::{JobScores, Progress, append_wasting},
    settings::Settings,
    work,
};
use crate::{
    construct::insert_each,
    kernel::{Appender, Weights},
    model::{Result, Tie},
    search::Search,
};

/// It is behind once it has less than this share of the time that its remaining steps would get at
/// an even pace. So one that could finish goes on, and a hopeless one leaves most of the time.
const LEAST_TIME_IN_HAND: f64 = 0.8;
/// With no second choice to fall back on, a job's work should count only this much as in a beam.
const WORK_DISCOUNT: f64 = 0.65;
/// The share of the jobs that are left over at the end as they fit nowhere, and are inserted anew.
const LEFTOVERS: f64 = 0.02;
/// The jobs' own terms change slowly, so they are renewed once for every so many unscheduled jobs.
const JOBS_FOR_EACH_STALE_STEP: usize = 256;
const MOST_STALE_STEPS: usize = 16;
/// The steps between two changes of the window's length.
const STEPS_PER_WINDOW: usize = 32;
/// A job that fits nowhere is placed anyway once this many windows of later jobs have passed it.
const PATIENCE: usize = 4;

/// Records the greedy sequence, and says whether every step could choose among all
/// the jobs. `priority` lists them, the most urgent first.
pub fn build(
    search: &mut Search,
    clock: &mut Clock,
    (guide, settings): (&mut JobScores, &Settings),
    priority: &[usize],
) -> Result<bool> {
    let settings = Settings { work: WORK_DISCOUNT * settings.work.max(0.0), ..*settings };
    let mut sequence = choose_among_all(search, clock, guide, &settings)?;
    let is_whole = sequence.len() == priority.len();
    if !is_whole {
        choose_in_window(search, clock, &mut sequence, priority)?;
    }
    search.set_sequence(&sequence)?;
    search.record();
    if is_whole {
        reinsert_leftovers(search, clock, &sequence)?;
    }
    Ok(is_whole)
}

fn reinsert_leftovers(search: &mut Search, clock: &mut Clock, sequence: &[usize]) -> Result<()> {
    let count = (LEFTOVERS * sequence.len() as f64) as usize;
    let (kept, leftovers) = sequence.split_at(sequence.len() - count);
    search.set_sequence(kept)?;
    insert_each(search, leftovers, Tie::Earliest)?;
    search.record();
    let insertion = work::insertion(search.instance(), search.objective());
    clock.charge(search, (count * sequence.len()) as f64 * insertion);
    Ok(())
}

fn choose_among_all(
    search: &mut Search,
    clock: &mut Clock,
    guide: &mut JobScores,
    settings: &Settings,
) -> Result<Vec<usize>> {
    let (instance, jobs) = (search.instance(), search.instance().jobs());
    let mut appender = Appender::with_config(instance, search.config())?;
    let (mut is_open, mut scores) = (vec![true; jobs], Vec::new());
    let (budget, mut left) = (clock.work_left(search), jobs);
    while left > 0 && !search.stopped() {
        let share_to_come = (left * left) as f64 / (jobs * jobs) as f64;
        if clock.work_left(search) < LEAST_TIME_IN_HAND * budget * share_to_come {
            break;
        }
        let now = appender.departures()[instance.machines() - 1];
        let terms = guide.terms(settings, &Progress { left, is_open: &is_open, now });
        let weights = Weights::new().waste(terms.waste).completion(terms.completion);
        for _ in 0..(left / JOBS_FOR_EACH_STALE_STEP).clamp(1, MOST_STALE_STEPS) {
            appender.scores(&weights)?.clone_into(&mut scores);
            let mut best = (f64::INFINITY, 0);
            for (score, &job) in scores.iter().zip(appender.unscheduled()) {
                if score + terms.jobs[job] < best.0 {
                    best = (score + terms.jobs[job], job);
                }
            }
            appender.push(best.1)?;
            is_open[best.1] = false;
            search.candidates += left as u64;
            clock.charge(search, left as f64 * work::lane_append(instance));
            left -= 1;
        }
    }
    Ok(appender.sequence().to_vec())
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
