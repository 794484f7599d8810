//! The papers' method on other lines, written as `baseline` is: scalar, with prefix rows cached and
//! each suffix recomputed. The machine count and the kind of line are constants, and the times and
//! setups lie in sequence order.

use std::hint::black_box;

use flowblock::kernel::Move;
use flowblock::{Instance, Objective};

use super::workloads::{Kernel, Work, check_costs};
use super::{Shop, lines::Line};

const MACHINES: usize = 20;
type Row = [i32; MACHINES];

/// The reinsertion of each of the shop's positions. For makespan it is Taillard's acceleration.
pub fn reinsertions(line: Line, shop: &Shop) -> Work {
    match line {
        Line::Unlimited => work::<{ Line::Unlimited as u8 }>(shop),
        Line::Mixed => work::<{ Line::Mixed as u8 }>(shop),
        Line::JobSetups | Line::FamilySetups => work::<{ Line::JobSetups as u8 }>(shop),
        Line::Weights => work::<{ Line::Weights as u8 }>(shop),
        Line::ReleaseDates => work::<{ Line::ReleaseDates as u8 }>(shop),
        other => panic!("there is no baseline for {other:?}"),
    }
}

fn work<const LINE: u8>(shop: &Shop) -> Work {
    let mut scalar = Scalar::<LINE>::new(&shop.instance, &shop.sequence);
    let (positions, is_makespan) = (shop.positions.clone(), shop.objective == Objective::Makespan);
    let costs = if is_makespan { Scalar::makespan_costs } else { Scalar::flowtime_costs };
    check_costs(shop, Move::Reinsert(positions[0]), costs(&mut scalar, positions[0]));
    Work {
        candidates: Kernel::BestReinsertion.candidates(shop.sequence.len(), positions.len()),
        run: Box::new(move || {
            positions.iter().for_each(|&from| _ = black_box(costs(&mut scalar, from).iter().min()));
        }),
    }
}

#[derive(Clone, Copy)]
struct Job {
    times: Row,
    /// After the job before it in the sequence.
    setups: Row,
    release: i32,
    weight: i32,
    family: usize,
}

#[derive(Clone, Copy, Default)]
struct State {
    row: Row,
    cost: i64,
}

struct Scalar<const LINE: u8> {
    placed: Vec<Job>,
    /// By family before and family.
    setups: Vec<Vec<Row>>,
    prefixes: Vec<State>,
    tails: Vec<Row>,
    costs: Vec<i64>,
}

impl<const LINE: u8> Scalar<LINE> {
    const HAS_SETUPS: bool = LINE == Line::JobSetups as u8;

    fn new(instance: &Instance, sequence: &[usize]) -> Self {
        let tables = instance.setups().unwrap_or(vec![Vec::new()]);
        let families = 0..tables[0].len();
        let between =
            |from: usize, to: usize| std::array::from_fn(|at| tables[at][from][to] as i32);
        let setups =
            families.clone().map(|from| families.clone().map(|to| between(from, to)).collect());
        let mut scalar = Self {
            placed: Vec::new(),
            setups: setups.collect(),
            prefixes: vec![State::default()],
            tails: vec![[0; MACHINES]; sequence.len() + 1],
            costs: vec![0; sequence.len()],
        };
        for (k, &job) in sequence.iter().enumerate() {
            let mut job = Job {
                times: std::array::from_fn(|at| instance.job_times(job).unwrap()[at] as i32),
                setups: [0; MACHINES],
                release: instance.release_dates().map_or(0, |dates| dates[job] as i32),
                weight: instance.weights().map_or(1, |weights| weights[job] as i32),
                family: instance.families().map_or(job, |families| families[job]),
            };
            job.setups = *scalar.setups_of(scalar.placed.last(), &job);
            scalar.prefixes.push(Self::then(scalar.prefixes[k], &job, &job.setups));
            scalar.placed.push(job);
        }
        for k in (0..sequence.len()).rev() {
            scalar.tails[k] = Self::prepend(scalar.tails[k + 1], &scalar.placed[k]);
        }
        scalar
    }

    #[inline(always)]
    fn setups_of(&self, before: Option<&Job>, job: &Job) -> &Row {
        before
            .filter(|_| Self::HAS_SETUPS)
            .map_or(&[0; MACHINES], |it| &self.setups[it.family][job.family])
    }

    #[inline(always)]
    fn then(State { mut row, cost }: State, job: &Job, setups: &Row) -> State {
        let release = if LINE == Line::ReleaseDates as u8 { job.release } else { 0 };
        let free = |row: &Row, machine: usize| {
            row[machine] + if Self::HAS_SETUPS { setups[machine] } else { 0 }
        };
        let mut start =
            if LINE == Line::ReleaseDates as u8 { row[0].max(release) } else { free(&row, 0) };
        for machine in 0..MACHINES - 1 {
            let blocks =
                LINE != Line::Unlimited as u8 && (LINE != Line::Mixed as u8 || machine % 2 == 0);
            let end = start + job.times[machine];
            start = end.max(free(&row, machine + 1));
            row[machine] = if blocks { start } else { end };
        }
        row[MACHINES - 1] = start + job.times[MACHINES - 1];
        let weight = if LINE == Line::Weights as u8 { job.weight } else { 1 };
        State { row, cost: cost + i64::from(weight) * i64::from(row[MACHINES - 1] - release) }
    }

    /// Appends a stretch of the sequence after the job `before`.
    #[inline(always)]
    fn then_all(&self, mut state: State, before: Option<&Job>, jobs: &[Job]) -> State {
        let mut rest = jobs;
        if Self::HAS_SETUPS
            && let Some(first) = rest.split_off_first()
        {
            state = Self::then(state, first, self.setups_of(before, first));
        }
        for job in rest {
            state = Self::then(state, job, &job.setups);
        }
        state
    }

    fn flowtime_costs(&mut self, from: usize) -> &[i64] {
        let (before, rest) = self.placed.split_at(from);
        let (own, after) = rest.split_at(1);
        for to in 0..from {
            let state = self.then_all(self.prefixes[to], before[..to].last(), own);
            let state = self.then_all(state, own.last(), &before[to..]);
            self.costs[to] = self.then_all(state, before.last(), after).cost;
        }
        self.costs[from] = self.prefixes[self.placed.len()].cost;
        let mut prefix = self.prefixes[from];
        for passed in 0..after.len() {
            prefix = self.then_all(
                prefix,
                after[..passed].last().or(before.last()),
                &after[passed..=passed],
            );
            let state = self.then_all(prefix, Some(&after[passed]), own);
            self.costs[from + 1 + passed] =
                self.then_all(state, own.last(), &after[passed + 1..]).cost;
        }
        &self.costs
    }

    /// The tails with unlimited buffers.
    #[inline(always)]
    fn prepend(mut tails: Row, job: &Job) -> Row {
        let mut tail = tails[MACHINES - 1];
        for machine in (0..MACHINES).rev() {
            tail = tail.max(tails[machine]) + job.times[machine];
            tails[machine] = tail;
        }
        tails
    }

    fn makespan_costs(&mut self, from: usize) -> &[i64] {
        let own = self.placed[from];
        let makespan = |state: State, tails: &Row| {
            let row = Self::then(state, &own, &own.setups).row;
            i64::from((0..MACHINES).map(|machine| row[machine] + tails[machine]).fold(0, i32::max))
        };
        let mut tails = self.tails[from + 1];
        for to in (0..from).rev() {
            tails = Self::prepend(tails, &self.placed[to]);
            self.costs[to] = makespan(self.prefixes[to], &tails);
        }
        let mut state = self.prefixes[from];
        for to in from..self.placed.len() {
            if to > from {
                state = Self::then(state, &self.placed[to], &own.setups);
            }
            self.costs[to] = makespan(state, &self.tails[to + 1]);
        }
        &self.costs
    }
}
