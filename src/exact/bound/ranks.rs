//! The earliest that the t-th job after a prefix can leave each machine, whichever job it is.
//!
//! - It starts no sooner than the t-th earliest release date, and takes at least the shortest time.
//! - The machine must first do t jobs, which take at least the t shortest times, and their setups.
//! - With no buffer after the machine, two jobs leave it at least the later one's time on it apart,
//!   and at least the earlier one's time on the next machine. A sum of such maxima is least when
//!   both lists are sorted alike.
//!
//! A no-wait timetable is also a blocking one, and a finite buffer counts as unlimited.

use super::Sorted;
use crate::{
    construct::has_no_buffer,
    model::{Instance, later},
};

pub struct Ranks {
    instance: Instance,
    /// The jobs' times, by machine.
    times: Vec<Sorted>,
    release_dates: Option<Sorted>,
    /// Empty on a line without setups.
    setups: Vec<LeastSetups>,
    machines: Vec<Machine>,
    completions: Vec<i64>,
}

/// The least setup that each job can have on one machine.
struct LeastSetups {
    with_times: Sorted,
    longest: i64,
}

#[derive(Clone, Copy, Default)]
struct Machine {
    blocks: bool,
    /// When the job of the rank before leaves it.
    departure: i64,
    /// The earliest that the first further job can start on it.
    first_start: i64,
    /// That, plus the shortest times on it so far.
    loaded: i64,
    /// Likewise for the times with their setups.
    loaded_with_setups: i64,
    /// The prefix's departure, plus the maxima of the pairs of times taken so far.
    paired: i64,
    /// How long the last job stays on the next machine, or a longer time that has taken its turn.
    held: i64,
}

impl Ranks {
    pub fn new(instance: &Instance) -> Self {
        let jobs = Vec::from_iter(0..instance.jobs());
        let sorted = |values: &[i64]| Sorted::new(&jobs, &|job| values[job]);
        let machines = 0..instance.machines();
        let machine =
            |index| Machine { blocks: has_no_buffer(instance, index), ..Machine::default() };
        Self {
            instance: instance.clone(),
            times: machines.clone().map(|machine| sorted(instance.column(machine))).collect(),
            release_dates: instance.release_dates().map(sorted),
            setups: least_setups(instance, &jobs),
            machines: machines.map(machine).collect(),
            completions: Vec::new(),
        }
    }

    pub fn open(&mut self, is_open: impl Fn(usize) -> bool) {
        let setups = self.setups.iter_mut().map(|setups| &mut setups.with_times);
        for list in self.times.iter_mut().chain(&mut self.release_dates).chain(setups) {
            list.keep(&is_open);
        }
    }

    /// Works out the times of the open jobs after a prefix that ends in `row`.
    pub fn follow(&mut self, row: &[i64]) {
        self.completions.clear();
        for (machine, departure) in self.machines.iter_mut().zip(self.instance.departures_in(row)) {
            (machine.departure, machine.paired) = (departure, departure);
        }
        for rank in 0..self.times[0].open().len() {
            let mut time = self.release_dates.as_ref().map_or(0, |dates| dates.at(rank));
            for index in 0..self.machines.len() {
                time = self.leave(index, rank, time);
            }
            self.completions.push(time);
        }
    }

    /// The earliest completion of the first, second, ... open job.
    pub fn completions(&self) -> &[i64] {
        &self.completions
    }

    /// The earliest start of an open job on each machine.
    pub fn first_starts(&self) -> impl Iterator<Item = i64> {
        self.machines.iter().map(|machine| machine.first_start)
    }

    /// When the job of `rank`, which cannot reach the machine `index` before `arrival`, leaves it.
    #[inline(always)]
    fn leave(&mut self, index: usize, rank: usize, arrival: i64) -> i64 {
        let next_free = self.machines.get(index + 1).map_or(0, |next| next.departure);
        let (machine, times) = (&mut self.machines[index], &self.times[index]);
        let start = later(arrival, machine.departure);
        if rank == 0 {
            (machine.first_start, machine.loaded) = (start, start);
            machine.held = next_free - machine.departure;
        }
        machine.loaded += times.at(rank);
        let mut time = later(start + times.at(0), machine.loaded);
        if let Some(setups) = self.setups.get(index) {
            if rank == 0 {
                // The first setup can be done before its job arrives, and a first job may have none.
                let follows_a_job = times.open().len() < self.instance.jobs();
                let free = if follows_a_job { machine.departure } else { i64::MIN };
                machine.loaded_with_setups = later(start - setups.longest, free);
            }
            machine.loaded_with_setups += setups.with_times.at(rank);
            time = later(time, machine.loaded_with_setups);
        }
        if machine.blocks {
            time =
                later(time, later(next_free, machine.paired + later(times.at(rank), machine.held)));
            let next_time = self.times[index + 1].at(rank);
            machine.paired += later(times.at(rank), machine.held.min(next_time));
            machine.held = later(machine.held, next_time);
        }
        machine.departure = time;
        time
    }
}

/// For each machine, each job's least setup after any other job.
fn least_setups(instance: &Instance, jobs: &[usize]) -> Vec<LeastSetups> {
    let Some(table) = instance.setup_table().filter(|_| instance.jobs() > 1) else {
        return Vec::new();
    };
    let mut members = vec![0; table.family_count];
    table.families.iter().for_each(|&family| members[family] += 1);
    let least_into = |to: usize| {
        let mut least = vec![i64::MAX; instance.machines()];
        for from in (0..members.len()).filter(|&from| members[from] > usize::from(from == to)) {
            let setups = least.iter_mut().zip(table.between(from, to));
            setups.for_each(|(least, &setup)| *least = setup.min(*least));
        }
        least
    };
    let least = Vec::from_iter((0..members.len()).map(least_into));
    let on_machine = |machine: usize| {
        let setup = |job: usize| least[table.families[job]][machine];
        LeastSetups {
            with_times: Sorted::new(jobs, &|job| setup(job) + instance.column(machine)[job]),
            longest: jobs.iter().map(|&job| setup(job)).max().unwrap_or(0),
        }
    };
    (0..instance.machines()).map(on_machine).collect()
}
