//! A lower bound on any completion of a prefix.
//!
//! Two jobs leave a machine at least the later one's time on it apart, and at least the earlier
//! one's time on the next machine. A sum of such maxima is least when both lists are sorted alike.
//! That bounds the departure of the t-th further job from each machine, whichever job it is.

use crate::{
    construct::sorted_by,
    model::{Instance, Objective, later},
    search::Search,
};

/// Gives the search the bound of the empty prefix.
pub fn bound_root(search: &mut Search) {
    let mut bound = Bound::new(search.instance(), search.objective());
    bound.open(|_| true);
    search.raise_lower_bound(bound.of(&vec![0; search.instance().machines()], 0));
}

#[derive(Default)]
pub struct Bound {
    objective: Objective,
    /// Each machine's times with their jobs, rising; then likewise the due dates.
    sorted: Vec<Vec<(i64, usize)>>,
    /// The same for the open jobs only, one after another.
    open: Vec<i64>,
    left: usize,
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
            left: 0,
            sorted,
            machines: vec![Machine::default(); instance.machines()],
            row: vec![0; instance.machines()],
        }
    }

    /// Sets which jobs are still to be placed.
    pub fn open(&mut self, is_open: impl Fn(usize) -> bool) {
        for (sorted, open) in
            self.sorted.iter().zip(self.open.chunks_exact_mut(self.sorted[0].len() + 1))
        {
            self.left = 0;
            for &(value, job) in sorted {
                open[self.left] = value;
                self.left += usize::from(is_open(job));
            }
        }
    }

    /// The least cost of a sequence whose prefix ends in `row` and costs `cost`.
    pub fn of(&mut self, row: &[i64], mut cost: i64) -> i64 {
        let (last, stride) = (row.len() - 1, self.sorted[0].len() + 1);
        self.row.copy_from_slice(row);
        for rank in 0..self.left {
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
