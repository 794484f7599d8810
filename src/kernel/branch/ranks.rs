//! The earliest that the t-th job after a prefix can leave each machine, whichever job it is.
//!
//! - It starts no sooner than the t-th earliest release date, and takes at least the shortest time.
//! - The machine must first do t jobs, which take at least the t shortest times, and their setups.
//! - With no buffer after the machine, two jobs leave it at least the later one's time on it apart,
//!   and at least the earlier one's time on the next machine. A sum of such maxima is least when
//!   both lists are sorted alike.
//!
//! A no-wait timetable is also a blocking one, and a finite buffer counts as unlimited.

use super::{problem::BranchProblem, sorted::Sorted};
use crate::kernel::simd::{Aligned, Element, Lanes};

#[derive(Clone)]
pub struct Ranks {
    machines: Vec<RankedMachine>,
    release_dates: Option<Sorted>,
    /// Whether some job is already placed, so that the first open one has a setup.
    follows_a_job: bool,
    states: Aligned,
    completions: Aligned,
}

#[derive(Clone)]
struct RankedMachine {
    stage: usize,
    has_no_buffer: bool,
    times: Sorted,
    setups: Option<LeastSetups>,
}

/// The least setup that each job can have on one machine.
#[derive(Clone)]
struct LeastSetups {
    with_times: Sorted,
    longest: i64,
}

/// How far a machine has come, in each lane. [`RankedMachine::leave`] names the entries.
type RankState<V> = [V; 6];

/// When the job of the rank before leaves it.
const DEPARTURE: usize = 0;
/// The earliest that the first further job can start on it.
const FIRST_START: usize = 1;

impl Ranks {
    pub fn new(problem: &BranchProblem, may_go_on: &mut dyn FnMut() -> bool) -> Option<Self> {
        let (instance, jobs) = (&problem.instance, &problem.by_date);
        let machine = |stage: usize, machine: usize| {
            let (times, setup) = (instance.column(machine), |job| problem.least_setups(job)[stage]);
            RankedMachine {
                stage,
                has_no_buffer: instance.has_no_buffer(machine),
                times: Sorted::new(jobs, &|job| times[job]),
                setups: instance.setup_table().map(|_| LeastSetups {
                    with_times: Sorted::new(jobs, &|job| setup(job) + times[job]),
                    longest: jobs.iter().map(|&job| setup(job)).max().unwrap_or(0),
                }),
            }
        };
        let stages = instance.stages().iter().enumerate();
        let machines = stages.filter_map(|(index, it)| Some((index, it.machine?)));
        let machines = machines.map(|(stage, number)| may_go_on().then(|| machine(stage, number)));
        Some(Self {
            machines: machines.collect::<Option<_>>()?,
            release_dates: instance
                .release_dates()
                .map(|dates| Sorted::new(jobs, &|job| dates[job])),
            follows_a_job: false,
            states: Aligned::default(),
            completions: Aligned::default(),
        })
    }

    pub fn open(&mut self, is_open: &[bool]) {
        self.follows_a_job = is_open.contains(&false);
        self.release_dates.iter_mut().for_each(|dates| dates.keep(is_open));
        for RankedMachine { times, setups, .. } in &mut self.machines {
            times.keep(is_open);
            setups.iter_mut().for_each(|setups| setups.with_times.keep(is_open));
        }
    }

    /// After the prefixes that end in `row`: the earliest completion of the first, second, ... open
    /// job, and the earliest start of one on each machine.
    #[inline(always)]
    pub fn follow<E: Element, V: Lanes<E>>(
        &mut self,
        row: &[V],
    ) -> (&[V], impl Iterator<Item = V>) {
        let Self { machines, release_dates, follows_a_job, states, completions } = self;
        let (count, ranks) = (machines.len(), machines[0].times.open().len());
        states.grow_to::<RankState<V>>(count);
        completions.grow_to::<V>(ranks);
        let states: &mut [RankState<V>] = &mut states.view_mut::<V>().as_chunks_mut().0[..count];
        let completions = &mut completions.view_mut::<V>()[..ranks];
        for (state, machine) in states.iter_mut().zip(&*machines) {
            state[DEPARTURE] = row[machine.stage];
        }
        for (rank, completion) in completions.iter_mut().enumerate() {
            let mut time = V::splat(E::wrap(release_dates.as_ref().map_or(0, |it| it.at(rank))));
            for index in 0..count {
                let next = (index + 1).min(count - 1);
                let next = (states[next][DEPARTURE], machines[next].times.at(rank));
                time =
                    machines[index].leave(&mut states[index], (rank, *follows_a_job), time, next);
            }
            *completion = time;
        }
        (completions, states.iter().map(|state| state[FIRST_START]))
    }
}

impl RankedMachine {
    /// When the job of `rank`, which cannot come before `arrival`, leaves. The next machine is free
    /// at `next_free`, and its time of that rank is `next_time`.
    #[inline(always)]
    fn leave<E: Element, V: Lanes<E>>(
        &self,
        state: &mut RankState<V>,
        (rank, follows_a_job): (usize, bool),
        arrival: V,
        (next_free, next_time): (V, i64),
    ) -> V {
        // `loaded` is the first start plus the shortest times so far. `paired` is the prefix's
        // departure plus the maxima of the pairs of times so far. `held` is how long the last job
        // stays on the next machine, or a longer time that has taken its turn.
        let [departure, first_start, loaded, loaded_with_setups, paired, held] = state;
        let (start, work) = (arrival.max(*departure), V::splat(E::wrap(self.times.at(rank))));
        if rank == 0 {
            (*first_start, *loaded) = (start, start);
            (*paired, *held) = (*departure, next_free.sub(*departure));
        }
        *loaded = loaded.add(work);
        let mut time = start.add(V::splat(E::wrap(self.times.at(0)))).max(*loaded);
        if let Some(setups) = &self.setups {
            if rank == 0 {
                // The first setup can be done before its job arrives, and a first job may have none.
                let early = start.sub(V::splat(E::wrap(setups.longest)));
                *loaded_with_setups = if follows_a_job { early.max(*departure) } else { early };
            }
            let with_setup = V::splat(E::wrap(setups.with_times.at(rank)));
            *loaded_with_setups = loaded_with_setups.add(with_setup);
            time = time.max(*loaded_with_setups);
        }
        if self.has_no_buffer {
            let next_time = V::splat(E::wrap(next_time));
            time = time.max(next_free).max(paired.add(work.max(*held)));
            *paired = paired.add(work.max(held.min(next_time)));
            *held = held.max(next_time);
        }
        *departure = time;
        time
    }
}
