//! A beam search whose width follows the clock.
//!
//! A job that moves the mean departure on by some time delays each of the r jobs after it by as
//! much. So a child costs its completion plus r/m times its waste and a part of its work. Tardiness
//! is flowtime plus earliness less a constant, which gives its guide; makespan has no r.

use super::{clock::Clock, recipe::Recipe};
use crate::{
    construct::node_bytes,
    exact::dominates,
    kernel::{Beam, Child, Guide},
    model::{Instance, Objective, Result},
    search::{Random, Search},
};

/// One vector of the widest backend, so a narrower beam is no faster.
pub const NARROWEST: usize = 32;
/// How many earlier nodes with its hash a node is compared with.
const RIVALS: usize = 6;
const NONE: u32 = u32::MAX;

/// Makespan is the same for the reversed sequence on the reversed machines.
struct Direction {
    instance: Instance,
    beam: Beam,
}

pub struct Sweeper {
    objective: Objective,
    directions: Vec<Direction>,
    is_backward: bool,
    /// The order for the jobs that a stopped beam has not reached.
    fallback: Vec<usize>,
    widest: usize,
    mean_time: f64,
    /// The mean waste next to each job in the sequences so far.
    usual_waste: Vec<f64>,
    sweeps: usize,
    /// Random, but equal for jobs that cannot be told apart.
    keys: Vec<u64>,
    level: Level,
}

#[derive(Default)]
struct Level {
    children: Vec<Child>,
    scores: Vec<f64>,
    hashes: Vec<u64>,
    parent_hashes: Vec<u64>,
    keep: Vec<bool>,
    buckets: Vec<u32>,
    /// For each kept node, the one before it in its bucket, and its index in the beam.
    earlier: Vec<u32>,
    nodes: Vec<u32>,
}

impl Sweeper {
    pub fn new(search: &Search, fallback: Vec<usize>) -> Result<Self> {
        let (instance, objective) = (search.instance(), search.objective());
        let mut instances = vec![instance.clone()];
        if objective == Objective::Makespan {
            let reversed: Vec<&[i64]> =
                (0..instance.machines()).rev().map(|machine| instance.column(machine)).collect();
            instances.push(Instance::from_machines(&reversed)?);
        }
        let key = |job: usize| {
            let due = if objective == Objective::Tardiness { instance.due(job) } else { 0 };
            let hash = instance.row(job).iter().fold(due as u64, |hash, &time| {
                (hash ^ time as u64).wrapping_mul(0x0100_0000_01B3).rotate_left(23)
            });
            Random::new(hash).up_to(u64::MAX)
        };
        let direction = |instance: Instance| {
            Ok(Direction {
                beam: Beam::with_config(&instance, objective, search.config())?,
                instance,
            })
        };
        Ok(Self {
            objective,
            widest: (search.memory() / 4 * 3 / instances.len() / node_bytes(instance)).max(1),
            directions: instances.into_iter().map(direction).collect::<Result<_>>()?,
            is_backward: false,
            mean_time: instance.mean_time(),
            fallback,
            usual_waste: vec![0.0; instance.jobs()],
            sweeps: 0,
            keys: (0..instance.jobs()).map(key).collect(),
            level: Level::default(),
        })
    }

    pub fn widest(&self) -> usize {
        self.widest
    }

    /// The nominal seconds that one node costs over its last `levels` levels.
    fn node_work(&self, levels: usize) -> f64 {
        let (machines, levels) = (self.directions[0].instance.machines() as f64, levels as f64);
        1e-9 * levels * (90.0 + 4.0 * machines + levels / 2.0 * 0.028 * (machines + 10.0))
    }

    /// The nominal seconds of a whole beam.
    pub fn work(&self, width: usize) -> f64 {
        width as f64 * self.node_work(self.fallback.len())
    }

    /// Makes the next beams run the other way, where there is one.
    pub fn turn(&mut self) {
        self.is_backward = !self.is_backward && self.directions.len() > 1;
    }

    /// Runs a beam for about `span` of the clock, or the narrowest without one. Leaves its best
    /// sequence as the current one, and gives its cost.
    pub fn sweep(
        &mut self,
        search: &mut Search,
        mut clock: Option<&mut Clock>,
        recipe: &Recipe,
        span: f64,
    ) -> Result<i64> {
        let (jobs, side) = (self.fallback.len(), usize::from(self.is_backward));
        let ending = self.ending(search);
        let end = clock.as_ref().map_or(0.0, |clock| clock.now(search) + span);
        let (mut job_scores, mut first_width) = (vec![0.0; jobs], None);
        self.directions[side].beam.reset();
        (self.level.scores, self.level.hashes) = (vec![0.0], vec![0]);
        for left in (1..=jobs).rev() {
            if search.stopped() {
                break;
            }
            let began = search.elapsed();
            let affordable = clock.as_ref().map_or(0.0, |clock| {
                (end - clock.now(search)) / clock.share_of(self.node_work(left))
            });
            let width = (affordable as usize).max(NARROWEST).min(self.widest);
            let width = width.min(first_width.get_or_insert(width).saturating_mul(4));

            let waste = self.score_jobs(recipe, left, &mut job_scores)?;
            if left > ending.len() {
                ending.iter().for_each(|&job| job_scores[job] = f64::INFINITY);
            } else {
                job_scores.fill(f64::INFINITY);
                job_scores[ending[ending.len() - left]] = 0.0;
            }
            let (Direction { beam, .. }, level) = (&mut self.directions[side], &mut self.level);
            let nodes = beam.nodes();
            let completion = if self.objective == Objective::Makespan { 0.0 } else { 1.0 };
            let guide = Guide::new()
                .nodes(&level.scores)
                .jobs(&job_scores)
                .completion(completion)
                .waste(waste);
            beam.best_children(&guide, width, &mut level.children)?;
            beam.advance(level.children.iter().map(|child| (child.node, child.job)))?;
            level.drop_dominated(beam, &self.keys, self.objective, left - 1)?;

            search.candidates += (nodes * left) as u64;
            if let Some(clock) = &mut clock {
                let work = nodes.max(level.children.len()) as f64
                    * (self.node_work(left) - self.node_work(left - 1));
                if nodes > 1 {
                    clock.observe(work, (search.elapsed() - began).as_secs_f64());
                }
                clock.charge(search, work);
            }
        }
        self.finish(search)
    }

    /// A beam plans its first jobs well and its last badly, which for makespan matter as much.
    /// So it keeps the best sequence's ending, which a beam from the other side has planned.
    fn ending(&self, search: &Search) -> Vec<usize> {
        let instance = search.instance();
        let Some(best) = search
            .best
            .as_ref()
            .filter(|_| self.objective == Objective::Makespan && self.sweeps > 1)
        else {
            return Vec::new();
        };
        let len = (3 * instance.machines()).div_ceil(4).min(instance.jobs() / 4);
        if self.is_backward {
            best.sequence[..len].iter().rev().copied().collect()
        } else {
            best.sequence[instance.jobs() - len..].to_vec()
        }
    }

    /// Fills in each job's own term when `left` jobs are unscheduled, and gives the weight of waste.
    fn score_jobs(&self, recipe: &Recipe, left: usize, scores: &mut [f64]) -> Result<f64> {
        let Direction { instance, beam } = &self.directions[usize::from(self.is_backward)];
        let delayed = if self.objective == Objective::Makespan {
            1.0
        } else {
            recipe.foresight * (left - 1) as f64
        };
        let waste = delayed / instance.machines() as f64;
        for ((score, &total), usual) in
            scores.iter_mut().zip(instance.total_times()).zip(&self.usual_waste)
        {
            *score = waste * (recipe.work * total as f64 - recipe.forgiveness * usual);
        }
        if let (Objective::Tardiness, Some(due_dates)) = (self.objective, instance.due_dates()) {
            let due_dates = due_dates.iter().map(|&due| due.clamp(0, instance.horizon()));
            let (first, last) = due_dates
                .clone()
                .fold((i64::MAX, 0), |(first, last), due| (first.min(due), last.max(due)));
            let calm_until = first as f64 + recipe.calm * (last - first) as f64;
            let now = beam.departures(0)?[instance.machines() - 1] as f64 + self.mean_time;
            for (score, due) in scores.iter_mut().zip(due_dates) {
                let (early, calm) = (due as f64 - now, (due as f64).min(calm_until) - now);
                *score += recipe.earliness * (early.max(0.0) - 0.65 * calm.max(0.0));
            }
        }
        Ok(waste)
    }

    fn finish(&mut self, search: &mut Search) -> Result<i64> {
        let (instance, beam) =
            (search.instance(), &self.directions[usize::from(self.is_backward)].beam);
        let is_complete = beam.depth() == instance.jobs();
        let best = (0..beam.nodes()).min_by_key(|&node| beam.costs()[node]).filter(|_| is_complete);
        let mut sequence = beam.sequence(best.unwrap_or(0))?;
        if self.is_backward {
            sequence.reverse();
        }
        search.set_sequence(&sequence)?;
        search.append_missing(self.fallback.iter().copied())?;
        search.record();
        if is_complete {
            self.learn_waste(instance, &sequence);
        }
        Ok(search.cost())
    }

    fn learn_waste(&mut self, instance: &Instance, sequence: &[usize]) {
        let (mut row, mut before) = (vec![0; instance.machines()], 0);
        let mut wastes = Vec::with_capacity(sequence.len());
        for &job in sequence {
            instance.append(&mut row, job);
            let sum: i64 = row.iter().sum();
            wastes.push((sum - before - instance.total_times()[job]) as f64);
            before = sum;
        }
        // The first job's waste only fills the empty shop, and says nothing of how well it fits.
        let last = sequence.len() - 1;
        for (position, &job) in sequence.iter().enumerate() {
            let around =
                (wastes[position.max(1).min(last)] + wastes[(position + 1).min(last)]) / 2.0;
            self.usual_waste[job] +=
                (around - self.usual_waste[job]) / (self.sweeps.min(30) + 3) as f64;
        }
        self.sweeps += 1;
    }
}

impl Level {
    /// Drops each node that an earlier one with the same jobs dominates.
    fn drop_dominated(
        &mut self,
        beam: &mut Beam,
        keys: &[u64],
        objective: Objective,
        jobs_left: usize,
    ) -> Result<()> {
        std::mem::swap(&mut self.hashes, &mut self.parent_hashes);
        self.hashes.clear();
        self.scores.clear();
        self.keep.clear();
        self.earlier.clear();
        self.buckets.clear();
        self.buckets.resize(2 * self.children.len().next_power_of_two(), NONE);
        self.nodes.clear();
        for (node, child) in self.children.iter().enumerate() {
            let hash = self.parent_hashes[child.node].wrapping_add(keys[child.job]);
            let bucket = hash as usize & (self.buckets.len() - 1);
            let (own, mut rival, mut is_dominated) =
                ((beam.costs()[node], beam.departures(node)?), self.buckets[bucket], false);
            for _ in 0..RIVALS {
                if rival == NONE || is_dominated {
                    break;
                }
                let other = self.nodes[rival as usize] as usize;
                is_dominated = self.hashes[rival as usize] == hash
                    && dominates(
                        objective,
                        (beam.costs()[other], beam.departures(other)?),
                        own,
                        jobs_left as i64,
                    );
                rival = self.earlier[rival as usize];
            }
            self.keep.push(!is_dominated);
            if !is_dominated {
                self.earlier
                    .push(std::mem::replace(&mut self.buckets[bucket], self.hashes.len() as u32));
                self.nodes.push(node as u32);
                self.hashes.push(hash);
                self.scores.push(child.score);
            }
        }
        beam.retain(&self.keep)
    }
}
