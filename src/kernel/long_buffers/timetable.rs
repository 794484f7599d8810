//! The timetable of a sequence on a line with long buffers, in time that does not grow with them.
//!
//! A job leaves a machine once it has ended there and the job that is as many positions before it
//! as the buffer has places has started on the next. That is one look back for each machine.

use crate::{
    kernel::memory::Reserved,
    model::{Buffer, Instance, Objective, later},
};

#[derive(Clone)]
pub struct LongBufferTimetable {
    instance: Instance,
    objective: Objective,
    /// The places after each machine, or `usize::MAX`.
    places: Vec<usize>,
    sequence: Reserved<usize>,
    /// A start on each machine, for the jobs that are already under way and then by position.
    starts: Vec<i64>,
    /// The ready times, then a departure from each machine, by position.
    departures: Vec<i64>,
    /// The cost of the first `k` jobs.
    costs: Vec<i64>,
}

impl LongBufferTimetable {
    /// The empty sequence, on a line that is not no-wait.
    pub fn new(instance: &Instance, objective: Objective) -> Self {
        let (jobs, machines) = (instance.jobs(), instance.machines());
        let places = |machine: usize| match instance.buffers().after(machine) {
            Some(Buffer::Places(places)) if machine + 1 < machines => places,
            _ => usize::MAX,
        };
        let mut starts = instance.line().earlier_starts.concat();
        starts.resize(starts.len() + jobs * machines, 0);
        let mut departures = Vec::from_iter(instance.departures_in(instance.first_row()));
        departures.resize((jobs + 1) * machines, 0);
        Self {
            instance: instance.clone(),
            objective,
            places: (0..machines).map(places).collect(),
            sequence: Reserved::new(jobs),
            starts,
            departures,
            costs: vec![0; jobs + 1],
        }
    }

    pub fn sequence(&self) -> &[usize] {
        &self.sequence
    }

    /// When the job at `position` leaves each machine.
    pub fn departures(&self, position: usize) -> &[i64] {
        &self.departures[(position + 1) * self.places.len()..][..self.places.len()]
    }

    /// Takes `sequence`, and gives its cost. The jobs that it begins with as before are not redone.
    pub fn set(&mut self, sequence: &[usize]) -> i64 {
        let kept = self.sequence.iter().zip(sequence).take_while(|(old, new)| old == new).count();
        self.sequence.truncate(kept);
        sequence[kept..].iter().for_each(|&job| self.push(job));
        self.costs[sequence.len()]
    }

    fn push(&mut self, job: usize) {
        let Self { instance, objective, places, sequence, starts, departures, costs } = self;
        let (position, machines) = (sequence.len(), places.len());
        let jobs_before = instance.line().earlier_starts.len() + position;
        let (times, setups) =
            (instance.row(job), instance.setups_of(sequence.last().copied(), job));
        let (free, own) = departures[position * machines..][..2 * machines].split_at_mut(machines);

        let mut arrival = instance.release(job);
        for (machine, start) in starts[jobs_before * machines..][..machines].iter_mut().enumerate()
        {
            *start = later(arrival, free[machine] + setups.map_or(0, |setups| setups[machine]));
            arrival = *start + times[machine];
            own[machine] = arrival;
        }
        for (machine, departure) in own.iter_mut().enumerate() {
            if let Some(blocker) = jobs_before.checked_sub(places[machine]) {
                *departure = later(*departure, starts[blocker * machines + machine + 1]);
            }
        }
        costs[position + 1] = objective.charge(instance, costs[position], job, arrival);
        sequence.push(job);
    }
}
