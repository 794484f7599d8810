//! A candidate sequence in each lane, built job by job.
//!
//! ```text
//! start with the base's first k jobs:  row = its row k,  cost = its prefix cost k
//! append a job:                        row = the recurrence,  cost += the job's term
//! ```
//!
//! A lane's true times are its narrow `row` plus its wide `origin`.

use crate::{
    kernel::{
        cache::blocking::{Columns, Matrix, Table, Term},
        simd::{Element, Int, LanePositions, Lanes, Staggered, Vector, broadcast},
        step::{PASS_JOBS, PassTimes, pass},
    },
    model::Objective,
};

pub struct Candidates<'a, E: Element, V: Lanes<E>> {
    pub base: &'a Columns<E>,
    pub table: &'a Table<E>,
    pub row: &'a mut [V],
    pub origin: V::Wide,
    /// The cost so far, modulo the wide range. Unused for makespan.
    pub cost: V::Wide,
}

impl<'a, E: Element, V: Lanes<E>> Candidates<'a, E, V> {
    #[inline(always)]
    pub fn new(base: &'a Columns<E>, table: &'a Table<E>, scratch: &'a mut [V]) -> Self {
        let zero = V::Wide::splat(Int::wrap(0));
        Self { base, table, row: &mut scratch[..base.machines], origin: zero, cost: zero }
    }

    /// Starts from the base's first `k` jobs.
    #[inline(always)]
    pub fn start<P: LanePositions>(&mut self, k: usize) {
        self.start_without_row::<P>(k);
        self.fetch_row::<P>(k);
    }

    /// [`Self::start`] before a pass that reads the base's row itself.
    #[inline(always)]
    pub fn start_without_row<P: LanePositions>(&mut self, k: usize) {
        self.origin = P::read(&self.base.origins, k);
        self.cost = P::read(&self.base.prefix, k);
    }

    #[inline(always)]
    pub fn fetch_row<P: LanePositions>(&mut self, k: usize) {
        let (rows, row) = (self.base.strip(Matrix::Rows, k), &mut self.row[..self.base.machines]);
        for (machine, entry) in row.iter_mut().enumerate() {
            *entry = rows.read::<V, P>(machine, 0);
        }
    }

    /// A [`pass`] over `N` jobs, whose costs it adds. `term` gives each step's due date or weight.
    #[inline(always)]
    pub fn append_to<const N: usize>(
        &mut self,
        input: impl Fn(&[V], usize) -> V,
        times: impl PassTimes<V>,
        term: impl Fn(Term, usize) -> V::Wide,
        output: impl FnMut(usize, V),
    ) {
        let objective = self.base.objective;
        let (shift, ends) = pass::<V, N>(&mut self.row[..self.base.machines], input, times, output);
        let origin = self.origin.add(shift.widen());
        self.origin = origin;
        if objective == Objective::Flowtime && N == PASS_JOBS {
            // Two ends fit a narrow lane, which halves the widening.
            let pairs = ends[0].add(ends[1]).widen().add(ends[N - 2].add(ends[N - 1]).widen());
            let twice = origin.add(origin);
            self.cost = self.cost.add(pairs).add(twice.add(twice));
        } else if objective == Objective::Flowtime {
            self.cost = self.cost.add(origin.add(ends[0].widen()));
            const { assert!(N == 1 || N == PASS_JOBS) };
        } else if objective == Objective::Tardiness {
            let (mut cost, is_weighted) = (self.cost, !self.base.weights.is_empty());
            each_step!(step in 0, N => {
                let lateness = origin.add(ends[step].widen()).sub(term(Term::Due, step));
                let tardiness = lateness.max(V::Wide::splat(Int::wrap(0)));
                cost = cost.add(if is_weighted { tardiness.mul(term(Term::Weight, step)) } else { tardiness });
            });
            self.cost = cost;
        }
    }

    /// [`Self::append_to`] the candidates' own row.
    #[inline(always)]
    pub fn append<const N: usize>(
        &mut self,
        times: impl PassTimes<V>,
        term: impl Fn(Term, usize) -> V::Wide,
    ) {
        self.append_to::<N>(
            #[inline(always)]
            |row, machine| row[machine],
            times,
            term,
            #[inline(always)]
            |_, _| (),
        );
    }

    /// Appends the same jobs in every lane.
    #[inline(always)]
    pub fn append_jobs<const N: usize>(&mut self, jobs: &[usize; N]) {
        out_of_line!(V, {
            let (table, machines) = (self.table, self.base.machines);
            assert!(machines >= PASS_JOBS);
            let mut times = [table.doubled(jobs[0], machines); N];
            each_step!(step in 1, N => { times[step] = table.doubled(jobs[step], machines) });
            self.append::<N>(
                #[inline(always)]
                |step: usize, machine: usize| broadcast(times[step].get(machine)),
                #[inline(always)]
                |term, step| V::Wide::splat(table.term(term)[jobs[step]]),
            );
        })
    }

    /// Appends the base's job at position `first + l` in lane `l`.
    #[inline(always)]
    pub fn append_column(&mut self, first: usize) {
        out_of_line!(V, {
            let base = self.base;
            let times = base.strip(Matrix::Times, first + 1);
            self.append::<1>(
                #[inline(always)]
                |_, machine| times.read::<V, Staggered>(machine, 0),
                #[inline(always)]
                |term, _| V::Wide::load(&base.term(term)[first..]),
            );
        })
    }

    /// The change in cost of candidates that have every job.
    #[inline(always)]
    pub fn change_when_complete(&self) -> V::Wide {
        let end = self.origin.add(self.row[self.base.machines - 1].widen());
        let cost = if self.base.objective == Objective::Makespan { end } else { self.cost };
        cost.sub(V::Wide::splat(Int::wrap(self.base.total)))
    }
}
