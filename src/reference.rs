//! Every kernel, written plainly in `i64`: slow, and short enough to trust by reading.
//!
//! It shares no arithmetic with [`crate::kernel`]. The tests and fuzz targets compare the two,
//! and [`crate::check`] compares your own evaluator with it.

use crate::model::{
    Buffer, Buffers, Candidate, Error, Guide, Instance, Move, Objective, Result, Scan, Tie, Weights,
};

const MOST_JOBS_TO_ENUMERATE: usize = 10;

/// The definition of a line: when each job starts on each machine, and when it leaves it.
/// The departures begin with a row of the ready times.
pub(crate) fn timetable(instance: &Instance, sequence: &[usize]) -> Result<[Vec<Vec<i64>>; 2]> {
    instance.check_partial(sequence)?;
    let machines = instance.machines();
    // Jobs that a search has fixed are not in the instance that it sees, but may fill its buffers.
    let mut starts = instance.line().earlier_starts.clone();
    let mut leaves = vec![instance.ready_times().map_or(vec![0; machines], <[i64]>::to_vec)];
    for (position, &job) in sequence.iter().enumerate() {
        let time = instance.job_times(job)?;
        let setups = instance.setups_of(sequence[..position].last().copied(), job);
        let set_up = |i: usize| leaves[position][i] + setups.map_or(0, |setups| setups[i]);

        let mut arrival = instance.release_dates().map_or(0, |dates| dates[job]);
        if *instance.buffers() == Buffers::NoWait {
            let mut work_before = 0;
            for (i, time) in time.iter().enumerate() {
                arrival = arrival.max(set_up(i) - work_before);
                work_before += time;
            }
        }
        let mut start = Vec::new();
        for (i, time) in time.iter().enumerate() {
            start.push(arrival.max(set_up(i)));
            arrival = start[i] + time;
        }
        starts.push(start);

        let k = starts.len() - 1;
        let leave = (0..machines).map(|i| {
            let end = starts[k][i] + time[i];
            match instance.buffers().after(i) {
                Some(Buffer::Places(b)) if i + 1 < machines && k >= b => {
                    end.max(starts[k - b][i + 1])
                }
                _ => end,
            }
        });
        leaves.push(leave.collect());
    }
    Ok([starts.split_off(starts.len() - sequence.len()), leaves])
}

/// When each job of `sequence` leaves each machine. Row 0 holds the machines' ready times, which are
/// zeros unless given; row `k` is the `k`-th job's.
///
/// # Errors
/// If `sequence` has an unknown or a repeated job.
pub fn departures(instance: &Instance, sequence: &[usize]) -> Result<Vec<Vec<i64>>> {
    timetable(instance, sequence).map(|[_, leaves]| leaves)
}

/// The objective value of `sequence`, which may be partial.
///
/// # Errors
/// If `sequence` has an unknown or a repeated job, or `objective` needs due dates that the instance
/// lacks.
pub fn cost(instance: &Instance, objective: Objective, sequence: &[usize]) -> Result<i64> {
    let rows = departures(instance, sequence)?;
    objective.check(instance)?;
    let ends = || rows[1..].iter().map(|row| row[row.len() - 1]).zip(sequence.iter().copied());
    let flowtime = |(end, job): (i64, usize)| end - instance.release(job);
    let tardiness = |(end, job): (i64, usize)| (end - instance.due(job)).max(0);
    Ok(match objective {
        Objective::Flowtime => ends().map(flowtime).sum(),
        Objective::Tardiness => ends().map(tardiness).sum(),
        Objective::Makespan => ends().map(|(end, _)| end).max().unwrap_or(0),
        Objective::WeightedFlowtime => ends().map(|it| instance.weight(it.1) * flowtime(it)).sum(),
        Objective::WeightedTardiness => {
            ends().map(|it| instance.weight(it.1) * tardiness(it)).sum()
        }
    })
}

/// The least cost of a complete sequence that begins with `prefix`. It tries every order of the other
/// jobs.
///
/// # Errors
/// As for [`cost`], or if `prefix` leaves more than ten jobs.
pub fn least_cost(instance: &Instance, objective: Objective, prefix: &[usize]) -> Result<i64> {
    let is_placed = instance.check_partial(prefix)?;
    if instance.jobs() - prefix.len() > MOST_JOBS_TO_ENUMERATE {
        let reason = format!("it may leave at most {MOST_JOBS_TO_ENUMERATE} jobs to enumerate");
        return Err(Error::invalid("prefix", reason));
    }
    let mut least = None;
    for job in (0..instance.jobs()).filter(|&job| !is_placed[job]) {
        let cost = least_cost(instance, objective, &[prefix, &[job]].concat())?;
        least = Some(cost.min(least.unwrap_or(cost)));
    }
    least.map_or_else(|| cost(instance, objective, prefix), Ok)
}

/// `sequence` after making `change` with the target `to`.
///
/// # Errors
/// If `change` names a position that `sequence` lacks or a block of no jobs, or `to` is not one of
/// its targets.
pub fn apply(sequence: &[usize], change: Move, to: usize) -> Result<Vec<usize>> {
    let limit = change.targets(sequence.len())?;
    if to >= limit {
        return Err(Error::OutOfRange { what: "position", index: to, limit });
    }
    let mut result = sequence.to_vec();
    match change {
        Move::Insert(job) => result.insert(to, job),
        Move::Swap(position) => result.swap(position, to),
        Move::Reinsert(position) => {
            let job = result.remove(position);
            result.insert(to, job);
        }
        Move::Block { start, size } => {
            let block: Vec<usize> = result.drain(start..start + size).collect();
            result.splice(to..to, block);
        }
    }
    Ok(result)
}

/// The cost of `change` at every target.
///
/// # Errors
/// If [`apply`] refuses `change`, or [`cost`] the sequence that it makes.
pub fn costs(
    instance: &Instance,
    objective: Objective,
    sequence: &[usize],
    change: Move,
) -> Result<Vec<i64>> {
    (0..change.targets(sequence.len())?)
        .map(|to| cost(instance, objective, &apply(sequence, change, to)?))
        .collect()
}

/// The best target of `change` that `scan` allows, given [`costs`] at every target.
/// The target that changes nothing is never chosen.
///
/// # Errors
/// If the range of `scan` is reversed or ends past the `costs`.
pub fn best(costs: &[i64], change: Move, scan: Scan) -> Result<Option<Candidate>> {
    Ok(allowed(costs, change, &scan)?.into_iter().min_by_key(|candidate| candidate.cost))
}

/// As [`best`], for the earliest target that `scan` allows, or with [`Tie::Latest`] the latest.
///
/// # Errors
/// As for [`best`].
pub fn first(costs: &[i64], change: Move, scan: Scan) -> Result<Option<Candidate>> {
    Ok(allowed(costs, change, &scan)?.first().copied())
}

/// The targets that `scan` allows, in the order in which they win a tie.
fn allowed(costs: &[i64], change: Move, scan: &Scan) -> Result<Vec<Candidate>> {
    let allowed = scan
        .span(costs.len())?
        .filter(|&position| Some(position) != change.home())
        .map(|position| Candidate { position, cost: costs[position] })
        .filter(|candidate| scan.cutoff.is_none_or(|cutoff| candidate.cost < cutoff));
    Ok(match scan.tie {
        Tie::Earliest => allowed.collect(),
        Tie::Latest => allowed.rev().collect(),
    })
}

/// `sequence` after each of `jobs` in turn has gone to its earliest best position, if that gains or
/// the moves may be `sideways`.
///
/// # Errors
/// As for [`costs`], or if one of `jobs` is not in `sequence`.
pub fn reinsert_each(
    instance: &Instance,
    objective: Objective,
    sequence: &[usize],
    jobs: &[usize],
    sideways: bool,
) -> Result<Vec<usize>> {
    let mut sequence = sequence.to_vec();
    for &job in jobs {
        instance.check_job(job)?;
        let from = sequence.iter().position(|&it| it == job).ok_or(Error::MissingJob { job })?;
        let costs = costs(instance, objective, &sequence, Move::Reinsert(from))?;
        let to = (0..costs.len()).min_by_key(|&to| costs[to]).unwrap_or(from);
        if sideways || costs[to] < costs[from] {
            sequence = apply(&sequence, Move::Reinsert(from), to)?;
        }
    }
    Ok(sequence)
}

/// What happens on each machine when a job is appended.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Appended {
    /// When the job leaves.
    pub departure: Vec<i64>,
    /// How long the machine stands empty before the job, its setup included.
    pub idle: Vec<i64>,
    /// How long the finished job blocks the machine.
    pub blocking: Vec<i64>,
}

impl Appended {
    fn waste(&self) -> f64 {
        self.idle.iter().chain(&self.blocking).sum::<i64>() as f64
    }

    fn completion(&self) -> i64 {
        self.departure[self.departure.len() - 1]
    }
}

/// Appends `job` to `prefix`.
///
/// # Errors
/// If a job is unknown or repeated.
pub fn append(instance: &Instance, prefix: &[usize], job: usize) -> Result<Appended> {
    let [starts, rows] = timetable(instance, &[prefix, &[job]].concat())?;
    let (start, before, own) =
        (&starts[prefix.len()], &rows[prefix.len()], &rows[prefix.len() + 1]);
    let mut appended = Appended { departure: own.clone(), ..Appended::default() };
    for (machine, work) in instance.job_times(job)?.iter().enumerate() {
        appended.idle.push(start[machine] - before[machine]);
        appended.blocking.push(own[machine] - start[machine] - work);
    }
    Ok(appended)
}

/// The score of appending `job` to `prefix`.
///
/// # Errors
/// As for [`append`], or if [`Appender::scores`](crate::kernel::Appender::scores) would refuse
/// `weights`.
pub fn append_score(
    instance: &Instance,
    prefix: &[usize],
    job: usize,
    weights: &Weights,
) -> Result<f64> {
    weights.check(instance.machines())?;
    let it = append(instance, prefix, job)?;
    let terms = [
        (weights.idle, &it.idle),
        (weights.blocking, &it.blocking),
        (weights.departure, &it.departure),
    ];
    let mut score = 0.0;
    for machine in 0..instance.machines() {
        for (weight, time) in terms {
            score += weight.map_or(0.0, |weight| weight[machine] * time[machine] as f64);
        }
    }
    Ok(score + weights.waste * it.waste() + weights.completion * it.completion() as f64)
}

/// The score of every child in a beam of `nodes`, by job and then by node.
/// A job that its node already holds scores infinity.
///
/// # Errors
/// As for [`append`], or if [`Beam::scores`](crate::kernel::Beam::scores) would refuse `guide`.
pub fn child_scores(instance: &Instance, nodes: &[Vec<usize>], guide: &Guide) -> Result<Vec<f64>> {
    guide.check(instance, nodes.len())?;
    let mut scores = Vec::new();
    for job in 0..instance.jobs() {
        for (node, prefix) in nodes.iter().enumerate() {
            if prefix.contains(&job) {
                scores.push(f64::INFINITY);
                continue;
            }
            let it = append(instance, prefix, job)?;
            let late = instance.due_dates().map_or(0, |due| (it.completion() - due[job]).max(0));
            scores.push(
                guide.nodes.map_or(0.0, |scores| scores[node])
                    + guide.jobs.map_or(0.0, |scores| scores[job])
                    + guide.waste * it.waste()
                    + guide.completion * it.completion() as f64
                    + guide.tardiness * late as f64,
            );
        }
    }
    Ok(scores)
}
