//! A candidate sequence in each lane, built job by job.
//!
//! ```text
//! start with the base's first k jobs:  row = its row k,  cost = its prefix cost k
//! append a job:                        row = the recurrence,  cost += the job's term
//! ```
//!
//! A lane's true times are its narrow `row` plus its wide `origin`.

use super::{
    columns::BlockingColumns,
    pass_times::PassTimes,
    step::pass,
    table::{BlockingTable, CostForm, Term},
};
use crate::kernel::{
    scan::PASS_JOBS,
    simd::{Element, Int, LanePositions, Lanes, Staggered, Strip, Vector, broadcast, inlined},
};

/// The row that a pass appends to.
#[derive(Clone, Copy)]
pub enum RowSource<'a, E> {
    /// The candidates' own.
    Own,
    /// The base's, with each lane one position after the lane before.
    Base(Strip<'a, E>),
}

pub struct BlockingCandidates<'a, E: Element, V: Lanes<E>> {
    pub base: &'a BlockingColumns<E>,
    pub table: &'a BlockingTable<E>,
    pub row: &'a mut [V],
    pub origin: V::Wide,
    /// The cost so far, modulo the wide range. Unused for makespan.
    pub cost: V::Wide,
}

impl<'a, E: Element, V: Lanes<E>> BlockingCandidates<'a, E, V> {
    #[inline(always)]
    pub fn new(
        base: &'a BlockingColumns<E>,
        table: &'a BlockingTable<E>,
        scratch: &'a mut [V],
    ) -> Self {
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
        self.origin = P::read(self.base.sums.origins(), k);
        self.cost = P::read(&self.base.sums.prefix, k);
    }

    #[inline(always)]
    pub fn fetch_row<P: LanePositions>(&mut self, k: usize) {
        let (rows, row) = (self.base.rows_before(k), &mut self.row[..self.base.machines]);
        for (machine, entry) in row.iter_mut().enumerate() {
            *entry = rows.read::<V, P>(machine, 0);
        }
    }

    /// A [`pass`] over `N` jobs, whose costs it adds. `term` gives each step's due date or weight,
    /// and `see_entry` sees each entry of the new row.
    #[inline(always)]
    pub fn append_to<const N: usize>(
        &mut self,
        source: RowSource<E>,
        times: impl PassTimes<V>,
        term: impl Fn(Term, usize) -> V::Wide,
        see_entry: impl FnMut(usize, V),
    ) {
        let entry = inlined(
            #[inline(always)]
            |row: &[V], machine: usize| match source {
                RowSource::Own => row[machine],
                RowSource::Base(rows) => rows.read::<V, Staggered>(machine, 0),
            },
        );
        let form = self.base.form;
        let (shift, ends) =
            pass::<V, N>(&mut self.row[..self.base.machines], entry, times, see_entry);
        let origin = self.origin.add(shift.widen());
        self.origin = origin;
        if form == CostForm::SumOfCompletions {
            each_step!(step in 0, N => { self.cost = self.cost.add(origin.add(ends[step].widen())) });
        } else if form == CostForm::SumOfTerms {
            let (mut cost, is_weighted) = (self.cost, self.base.is_weighted);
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
            RowSource::Own,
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
            let times = base.times_from(first);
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
        let cost = if self.base.form == CostForm::Makespan { end } else { self.cost };
        cost.sub(V::Wide::splat(Int::wrap(self.base.sums.total)))
    }
}
