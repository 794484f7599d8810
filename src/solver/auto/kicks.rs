//! Iterated local search: a kick, then a descent that looks only at the jobs near what has changed.

use super::{clock::Clock, work};
use crate::{
    construct::insert_each,
    meta::{move_block, remove_random},
    model::{Move, Objective, Result, Tie},
    search::Search,
};

/// A kick moves a block as VBIH does, or takes out and puts back from 2 to so many jobs as in IG.
const MOST_REMOVED: usize = 8;
/// The block has up to so many jobs, and tries a position for every few jobs, up to a limit.
const LONGEST_BLOCK: usize = 16;
const JOBS_FOR_EACH_TRY: usize = 5;
const MOST_TRIES: usize = 30;
/// The temperature, as a share of how much worse a failed round usually ends.
const TEMPERATURE: f64 = 0.1;
/// That is a running mean of about so many rounds.
const REMEMBERED_ROUNDS: f64 = 32.0;
/// After so many rounds × jobs² without a new best, the search is stuck and gets this temperature.
const STUCK_ROUNDS: f64 = 6.0;
const STUCK_TEMPERATURE: f64 = 0.25;
/// The jobs on each side of a new seam that the descent looks at.
const REACH: usize = 2;
/// The chance that a job with no better position also tries its swaps.
const SWAP_CHANCE: f64 = 0.6;

/// Improves the current sequence until the clock reads `end`, and leaves the best that it met.
pub fn kick_and_descend(search: &mut Search, clock: &mut Clock, end: f64) -> Result<()> {
    let mut descent = Descent::new(search.instance().jobs());
    descent.run(search, clock, end)?;
    let (mut best, mut usual_rise, mut idle_rounds) = (search.current(), 0.0, 0.0);
    let stuck_rounds = STUCK_ROUNDS * (search.instance().jobs() as f64).powi(2);
    while clock.now(search) < end && !search.stopped() {
        let before = search.current();
        descent.remember(search.sequence());
        let candidates = search.candidates;
        kick(search)?;
        charge_since(search, clock, candidates);
        descent.run(search, clock, end)?;
        let rise = (search.cost() - before.cost) as f64;
        if rise > 0.0 {
            usual_rise += (rise - usual_rise) / REMEMBERED_ROUNDS;
        }
        idle_rounds += 1.0;
        if search.cost() < best.cost {
            (best, idle_rounds) = (search.current(), 0.0);
        }
        let temperature = if idle_rounds > stuck_rounds { STUCK_TEMPERATURE } else { TEMPERATURE };
        if rise > temperature * usual_rise * search.random.exponential() {
            search.set_sequence(&before.sequence)?;
        }
    }
    search.set_sequence(&best.sequence)
}

fn kick(search: &mut Search) -> Result<()> {
    if search.random.below(2) == 0 {
        return move_random_block(search);
    }
    let count = 2 + search.random.below(MOST_REMOVED - 1);
    let removed = remove_random(search, count)?;
    let tie = [Tie::Earliest, Tie::Latest][search.random.below(2)];
    insert_each(search, &removed, tie)
}

fn move_random_block(search: &mut Search) -> Result<()> {
    let jobs = search.instance().jobs();
    if jobs < 2 {
        return Ok(());
    }
    let size = 1 + search.random.below(LONGEST_BLOCK.min(jobs - 1));
    move_block(search, size, (jobs / JOBS_FOR_EACH_TRY).clamp(1, MOST_TRIES))
}

/// Charges the scans that were made since the search had priced `candidates`.
fn charge_since(search: &mut Search, clock: &mut Clock, candidates: u64) {
    let (instance, jobs) = (search.instance(), search.instance().jobs());
    let scans = 1 + (search.candidates - candidates) / jobs as u64;
    clock.charge(search, scans as f64 * work::scan(instance, jobs));
}

struct Descent {
    /// The job before each when the descent last looked, or the job itself for the first.
    predecessors: Vec<usize>,
    /// The jobs to look at, and which they are.
    waiting: Vec<usize>,
    is_waiting: Vec<bool>,
}

impl Descent {
    /// Its first run looks at every job.
    fn new(jobs: usize) -> Self {
        Self {
            predecessors: vec![usize::MAX; jobs],
            waiting: Vec::new(),
            is_waiting: vec![false; jobs],
        }
    }

    /// Makes the next run look only at what differs from `sequence`.
    fn remember(&mut self, sequence: &[usize]) {
        for (position, &job) in sequence.iter().enumerate() {
            self.predecessors[job] = sequence[position.saturating_sub(1)];
        }
    }

    fn add_jobs_near_new_seams(&mut self, sequence: &[usize]) {
        for (position, &job) in sequence.iter().enumerate() {
            let before = sequence[position.saturating_sub(1)];
            if std::mem::replace(&mut self.predecessors[job], before) == before {
                continue;
            }
            for &near in
                &sequence[position.saturating_sub(REACH)..sequence.len().min(position + REACH)]
            {
                if !std::mem::replace(&mut self.is_waiting[near], true) {
                    self.waiting.push(near);
                }
            }
        }
    }

    fn run(&mut self, search: &mut Search, clock: &mut Clock, end: f64) -> Result<()> {
        self.add_jobs_near_new_seams(search.sequence());
        let mut candidates = search.candidates;
        while !self.waiting.is_empty() && !search.stopped() {
            let job = self.waiting.swap_remove(search.random.below(self.waiting.len()));
            self.is_waiting[job] = false;
            if improve_job(search, job)? {
                self.add_jobs_near_new_seams(search.sequence());
                charge_since(search, clock, candidates);
                candidates = search.candidates;
                if clock.now(search) >= end {
                    break;
                }
            }
        }
        search.record();
        charge_since(search, clock, candidates);
        Ok(())
    }
}

fn improve_job(search: &mut Search, job: usize) -> Result<bool> {
    let Some(position) = search.evaluator.position(job) else { return Ok(false) };
    // For makespan a scan of swaps is far slower than one of reinsertions, and does not pay.
    let tries_swaps = search.objective() != Objective::Makespan;
    Ok(search.improve(Move::Reinsert(position))?
        || tries_swaps
            && search.random.unit() < SWAP_CHANCE
            && search.improve(Move::Swap(position))?)
}
