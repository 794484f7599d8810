//! A lower bound on any completion of a prefix.
//!
//! Two jobs leave a machine at least the later one's time on it apart, and at least the earlier
//! one's time on the next machine. A sum of such maxima is least when both lists are sorted alike.
//! That bounds the departure of the t-th further job from each machine, whichever job it is.

use crate::{
    construct::sorted_by,
    model::{Instance, Objective, later},
};

pub struct Bound {
    objective: Objective,
    /// Each machine's times with their jobs, rising; then likewise the due dates.
    sorted: Vec<Vec<(i64, usize)>>,
    /// The same for the open jobs only, one after another.
    open: Vec<i64>,
    machines: Vec<Machine>,
    row: Vec<i64>,
}

#[derive(Clone, Copy, Default)]
struct Machine {
    /// The earliest that a further job can reach it, plus the shortest times on it so far.
    loaded: i64,
    /// Its last departure, plus the maxima of the pairs of times taken so far.
    paired: i64,
    /// How long the last job stays on the next machine, or a longer time that has taken its turn.
    held: i64,
}

impl Bound {
    pub fn new(instance: &Instance, objective: Objective) -> Self {
        let keyed = |key: &dyn Fn(usize) -> i64| {
            sorted_by(instance, key).into_iter().map(|job| (key(job), job)).collect()
        };
        let mut sorted: Vec<Vec<(i64, usize)>> = (0..instance.machines())
            .map(|machine| keyed(&|job| instance.column(machine)[job]))
            .collect();
        if objective == Objective::Tardiness {
            sorted.push(keyed(&|job| instance.due(job)));
        }
        Self {
            objective,
            open: vec![0; (instance.machines() + 1) * (instance.jobs() + 1)],
            sorted,
            machines: vec![Machine::default(); instance.machines()],
            row: vec![0; instance.machines()],
        }
    }

    /// The least cost of a sequence whose prefix costs `cost`, ends in `row` and lacks `is_open`.
    pub fn of(&mut self, row: &[i64], mut cost: i64, is_open: &[bool]) -> i64 {
        let (last, stride) = (row.len() - 1, is_open.len() + 1);
        let mut left = 0;
        for (sorted, open) in self.sorted.iter().zip(self.open.chunks_exact_mut(stride)) {
            left = 0;
            for &(value, job) in sorted {
                open[left] = value;
                left += usize::from(is_open[job]);
            }
        }
        self.row.copy_from_slice(row);
        for rank in 0..left {
            let mut time = self.row[0];
            for (index, machine) in self.machines.iter_mut().enumerate() {
                let times = &self.open[index * stride..];
                if rank == 0 {
                    *machine = Machine {
                        loaded: time,
                        paired: row[index],
                        held: row[last.min(index + 1)] - row[index],
                    };
                }
                machine.loaded += times[rank];
                time = later(time + times[0], machine.loaded);
                if index < last {
                    time = later(
                        time,
                        later(
                            self.row[index + 1],
                            machine.paired + later(times[rank], machine.held),
                        ),
                    );
                    let next = times[stride + rank];
                    machine.paired += later(times[rank], machine.held.min(next));
                    machine.held = later(machine.held, next);
                }
                self.row[index] = time;
            }
            cost = self.objective.extend(cost, time, self.open[(last + 1) * stride + rank]);
        }
        cost
    }
}
