//! The papers' method, as fast as we could write it: scalar, with prefix rows cached and each
//! suffix recomputed. The machine count is a constant, and times lie in sequence order.

use flowblock::{Instance, Objective};

type Row<const M: usize> = [i32; M];

#[derive(Clone, Copy)]
struct Job<const M: usize> {
    times: Row<M>,
    due: i32,
}

/// A departure row with the cost of the jobs that led to it.
#[derive(Clone, Copy)]
struct State<const M: usize> {
    row: Row<M>,
    cost: i64,
}

#[inline(always)]
fn append<const M: usize>(row: &mut Row<M>, times: &Row<M>) {
    let mut time = row[0];
    for machine in 0..M - 1 {
        time = (time + times[machine]).max(row[machine + 1]);
        row[machine] = time;
    }
    row[M - 1] = time + times[M - 1];
}

impl<const M: usize> State<M> {
    const EMPTY: Self = Self { row: [0; M], cost: 0 };

    #[inline(always)]
    fn then<const TARDY: bool>(mut self, jobs: &[Job<M>]) -> Self {
        for job in jobs {
            append(&mut self.row, &job.times);
            let end = self.row[M - 1];
            self.cost += i64::from(if TARDY { (end - job.due).max(0) } else { end });
        }
        self
    }

    #[inline(always)]
    fn then_below<const TARDY: bool>(mut self, jobs: &[Job<M>], cutoff: i64) -> Option<Self> {
        for job in jobs.chunks(1) {
            self = self.then::<TARDY>(job);
            if self.cost >= cutoff {
                return None;
            }
        }
        Some(self)
    }
}

/// The baseline for one instance, whatever its machine count.
pub trait Baseline {
    fn set_sequence(&mut self, sequence: &[usize]);
    /// The cost of the block at every target.
    fn block_costs(&mut self, start: usize, size: usize) -> &[i64];
    /// The least cost of a reinsertion if that is below `cutoff`. Each suffix stops at the cutoff.
    fn least_cost_below(&mut self, position: usize, cutoff: i64) -> Option<i64>;
    fn swap_costs(&mut self, pivot: usize) -> &[i64];
    /// Makespan of each reinsertion by heads and tails (Wang et al. 2010).
    fn makespan_costs(&mut self, position: usize) -> &[i64];
    fn neh_wpt(&mut self) -> i64;
    fn rz_lw(&mut self) -> i64;
}

pub fn new(instance: &Instance, objective: Objective) -> Box<dyn Baseline> {
    macro_rules! by_machines {
        ($($machines:literal),*) => {
            match (instance.machines(), objective == Objective::Tardiness) {
                $(($machines, false) => Box::new(Scalar::<$machines, false>::new(instance)),
                ($machines, true) => Box::new(Scalar::<$machines, true>::new(instance)),)*
                (other, _) => panic!("the baseline is not compiled for {other} machines"),
            }
        };
    }
    by_machines!(5, 20)
}

#[derive(Default)]
struct Scalar<const M: usize, const TARDY: bool> {
    jobs: Vec<Job<M>>,
    totals: Vec<i64>,
    sequence: Vec<usize>,
    placed: Vec<Job<M>>,
    prefixes: Vec<State<M>>,
    tails: Vec<Row<M>>,
    costs: Vec<i64>,
}

impl<const M: usize, const TARDY: bool> Scalar<M, TARDY> {
    fn new(instance: &Instance) -> Self {
        let job = |job: usize| Job {
            times: std::array::from_fn(|machine| instance.job_times(job).unwrap()[machine] as i32),
            due: instance.due_dates().map_or(0, |due| due[job] as i32),
        };
        let jobs = (0..instance.jobs()).map(job).collect();
        Self {
            jobs,
            totals: instance.total_times().to_vec(),
            prefixes: vec![State::EMPTY],
            ..Self::default()
        }
    }

    fn refresh(&mut self, from: usize) {
        self.placed.truncate(from);
        self.placed.extend(self.sequence[from..].iter().map(|&job| self.jobs[job]));
        self.prefixes.truncate(from + 1);
        for k in from..self.placed.len() {
            self.prefixes.push(self.prefixes[k].then::<TARDY>(&self.placed[k..=k]));
        }
    }

    fn cost(&self) -> i64 {
        self.prefixes[self.sequence.len()].cost
    }

    fn by_total_time(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.jobs.len()).collect();
        order.sort_by_key(|&job| self.totals[job]);
        order
    }

    /// Prepends a job to the tails that follow it.
    #[inline(always)]
    fn prepend(tail: &mut Row<M>, times: &Row<M>) {
        let mut time = tail[M - 1];
        for machine in (1..M).rev() {
            time = (time + times[machine]).max(tail[machine - 1]);
            tail[machine] = time;
        }
        tail[0] = time + times[0];
    }
}

impl<const M: usize, const TARDY: bool> Baseline for Scalar<M, TARDY> {
    fn set_sequence(&mut self, sequence: &[usize]) {
        self.sequence = sequence.to_vec();
        self.refresh(0);
        self.tails = vec![[0; M]; sequence.len() + 1];
        for k in (0..sequence.len()).rev() {
            self.tails[k] = self.tails[k + 1];
            Self::prepend(&mut self.tails[k], &self.placed[k].times);
        }
    }

    fn block_costs(&mut self, start: usize, size: usize) -> &[i64] {
        let (before, rest) = self.placed.split_at(start);
        let (block, after) = rest.split_at(size);
        self.costs.clear();
        for to in 0..start {
            let state = self.prefixes[to].then::<TARDY>(block).then::<TARDY>(&before[to..]);
            self.costs.push(state.then::<TARDY>(after).cost);
        }
        self.costs.push(self.cost());
        let mut prefix = self.prefixes[start];
        for passed in 0..after.len() {
            prefix = prefix.then::<TARDY>(&after[passed..=passed]);
            self.costs.push(prefix.then::<TARDY>(block).then::<TARDY>(&after[passed + 1..]).cost);
        }
        &self.costs
    }

    fn least_cost_below(&mut self, position: usize, cutoff: i64) -> Option<i64> {
        let (before, rest) = self.placed.split_at(position);
        let (own, after) = rest.split_at(1);
        let mut least = cutoff;
        for to in 0..position {
            let state = self.prefixes[to].then::<TARDY>(own).then::<TARDY>(&before[to..]);
            least = state.then_below::<TARDY>(after, least).map_or(least, |it| it.cost.min(least));
        }
        let mut prefix = self.prefixes[position];
        for passed in 0..after.len() {
            prefix = prefix.then::<TARDY>(&after[passed..=passed]);
            let state = prefix.then::<TARDY>(own).then_below::<TARDY>(&after[passed + 1..], least);
            least = state.map_or(least, |it| it.cost.min(least));
        }
        (least < cutoff).then_some(least)
    }

    fn swap_costs(&mut self, pivot: usize) -> &[i64] {
        self.costs.clear();
        for to in 0..self.placed.len() {
            if to == pivot {
                self.costs.push(self.cost());
                continue;
            }
            let (low, high, jobs) = (pivot.min(to), pivot.max(to), &self.placed);
            let state = self.prefixes[low]
                .then::<TARDY>(&jobs[high..=high])
                .then::<TARDY>(&jobs[low + 1..high]);
            self.costs
                .push(state.then::<TARDY>(&jobs[low..=low]).then::<TARDY>(&jobs[high + 1..]).cost);
        }
        &self.costs
    }

    fn makespan_costs(&mut self, position: usize) -> &[i64] {
        let own = self.placed[position].times;
        let makespan = |mut head: Row<M>, tail: &Row<M>| {
            append(&mut head, &own);
            i64::from((0..M).map(|machine| head[machine] + tail[machine]).fold(0, i32::max))
        };
        self.costs.resize(self.placed.len(), 0);
        let mut tail = self.tails[position + 1];
        for to in (0..position).rev() {
            Self::prepend(&mut tail, &self.placed[to].times);
            self.costs[to] = makespan(self.prefixes[to].row, &tail);
        }
        let mut head = self.prefixes[position].row;
        for to in position..self.placed.len() {
            if to > position {
                append(&mut head, &self.placed[to].times);
            }
            self.costs[to] = makespan(head, &self.tails[to + 1]);
        }
        &self.costs
    }

    fn neh_wpt(&mut self) -> i64 {
        self.sequence.clear();
        self.refresh(0);
        for job in self.by_total_time() {
            let cost = |to: usize| {
                self.prefixes[to]
                    .then::<TARDY>(&self.jobs[job..=job])
                    .then::<TARDY>(&self.placed[to..])
                    .cost
            };
            let to = (0..=self.sequence.len()).min_by_key(|&to| cost(to)).unwrap();
            self.sequence.insert(to, job);
            self.refresh(to);
        }
        self.cost()
    }

    fn rz_lw(&mut self) -> i64 {
        self.sequence = self.by_total_time();
        self.refresh(0);
        let mut before = i64::MAX;
        while self.cost() < before {
            before = self.cost();
            for job in self.sequence.clone() {
                let from = self.sequence.iter().position(|&other| other == job).unwrap();
                let (to, &cost) = self
                    .block_costs(from, 1)
                    .iter()
                    .enumerate()
                    .min_by_key(|(_, cost)| **cost)
                    .unwrap();
                if cost < self.cost() {
                    self.sequence.remove(from);
                    self.sequence.insert(to, job);
                    self.refresh(from.min(to));
                }
            }
        }
        self.cost()
    }
}
