//! A candidate sequence in each lane, built job by job.
//!
//! ```text
//! start with the base's first k jobs:  row = its row k,  cost = its prefix cost k
//! append a job:                        row = the recurrence,  cost += the job's term
//! ```

use super::{
    columns::{LineColumns, Matrix},
    paths::Crossings,
    step::{append_blocking, append_on_stages, unlimited_pass},
    table::LineTable,
};
use crate::{
    kernel::{
        scan::{PASS_JOBS, consecutive_times, widen_time},
        simd::{
            Aligned, Element, Int, LanePositions, LaneRows, Lanes, MAX_LANES, SamePosition,
            Staggered, Strip, Vector, inlined,
        },
    },
    model::{LineKind, Objective},
};

#[derive(Clone)]
pub struct LineScratch {
    pub row: Aligned,
    /// A vector for each machine, for a job or a setup that differs between the lanes.
    times: Aligned,
    setups: Aligned,
    pub crossings: Crossings,
}

impl LineScratch {
    pub fn new<E: Element>(table: &LineTable<E>) -> Self {
        // A strip may read some cells past its last track.
        let by_machine = Aligned::new(table.times.pitch + MAX_LANES);
        Self {
            row: Aligned::new(table.stages.len()),
            times: by_machine.clone(),
            setups: by_machine,
            crossings: Crossings::new(table),
        }
    }
}

/// What there is to know of a job in each lane, beside its times.
#[derive(Clone, Copy)]
pub struct JobDates<V, W> {
    pub release: V,
    pub due: W,
    pub weight: W,
}

/// The times or the setups of the job in each lane.
#[derive(Clone, Copy)]
pub enum ByMachine<'a, E> {
    /// In a table, or in the base's columns.
    Stored(Strip<'a, E>),
    /// Already in the candidates' own `times` or `setups`.
    Gathered,
}

impl<'a, E: Element> ByMachine<'a, E> {
    #[inline(always)]
    fn strip<V: Lanes<E>>(self, gathered: &'a [V], tracks: usize) -> Strip<'a, E> {
        match self {
            Self::Stored(strip) => strip,
            Self::Gathered => Strip::new(bytemuck::cast_slice(gathered), V::LANES, tracks),
        }
    }
}

pub struct LineCandidates<'a, E: Element, V: Lanes<E>> {
    pub table: &'a LineTable<E>,
    pub base: &'a LineColumns<E>,
    pub row: &'a mut [V],
    /// The cost so far, with due dates clamped. Unused for makespan.
    pub cost: V::Wide,
    pub times: &'a mut [V],
    pub setups: &'a mut [V],
    /// If they have been worked out for this base.
    pub crossings: Option<&'a Crossings>,
}

impl<'a, E: Element, V: Lanes<E>> LineCandidates<'a, E, V> {
    #[inline(always)]
    pub fn new(
        table: &'a LineTable<E>,
        base: &'a LineColumns<E>,
        scratch: &'a mut LineScratch,
        has_crossings: bool,
    ) -> Self {
        Self {
            table,
            base,
            row: &mut scratch.row.view_mut()[..table.stages.len()],
            cost: V::Wide::splat(Int::wrap(0)),
            times: scratch.times.view_mut(),
            setups: scratch.setups.view_mut(),
            crossings: has_crossings.then_some(&scratch.crossings),
        }
    }

    /// Starts from the base's first `k` jobs.
    #[inline(always)]
    pub fn start<P: LanePositions>(&mut self, k: usize) {
        self.cost = P::read(&self.base.sums.prefix, k);
        self.fetch_row::<P>(k, V::zeroed());
    }

    /// Takes the base's row after `k` jobs, plus `delay`.
    #[inline(always)]
    pub fn fetch_row<P: LanePositions>(&mut self, k: usize, delay: V) {
        let rows = self.base.strip(Matrix::Rows, k);
        for (stage, entry) in self.row.iter_mut().enumerate() {
            *entry = rows.read::<V, P>(stage, 0).add(delay);
        }
    }

    #[inline(always)]
    pub fn dates_of(&self, job: usize) -> JobDates<V, V::Wide> {
        JobDates {
            release: V::splat(self.table.release_dates[job]),
            due: V::Wide::splat(Int::wrap(self.table.terms.due[job])),
            weight: V::Wide::splat(Int::wrap(self.table.terms.weights[job])),
        }
    }

    #[inline(always)]
    pub fn dates_at<P: LanePositions>(&self, k: usize) -> JobDates<V, V::Wide> {
        JobDates {
            release: P::read(&self.base.release_dates, k),
            due: P::read(&self.base.sums.due, k),
            weight: P::read(&self.base.sums.weights, k),
        }
    }

    #[inline(always)]
    fn charge(&mut self, end: V, dates: JobDates<V, V::Wide>) {
        if self.table.terms.objective != Objective::Makespan {
            let late = widen_time::<E, V>(end).sub(dates.due).max(V::Wide::splat(Int::wrap(0)));
            self.cost = self.cost.add(late.mul(dates.weight));
        }
    }

    /// Appends a job in each lane.
    #[inline(always)]
    pub fn append<Times: LanePositions, Setups: LanePositions>(
        &mut self,
        times: ByMachine<E>,
        setups: ByMachine<E>,
        dates: JobDates<V, V::Wide>,
    ) {
        let times = times.strip(self.times, self.table.tracks());
        let setups = setups.strip(self.setups, self.table.tracks());
        let (stages, row, release) = (&self.table.stages[..], &mut *self.row, dates.release);
        let (is_blocking, has_setups) =
            (self.table.instance.kind() == LineKind::Blocking, self.table.setups.exist);
        let end = out_of_line!(V, {
            let (times, setups) = if is_blocking {
                (times.first(row.len()), setups.first(row.len()))
            } else {
                (times, setups)
            };
            let time = inlined(
                #[inline(always)]
                |machine| times.read::<V, Times>(machine, 0),
            );
            let setup = inlined(
                #[inline(always)]
                |machine| setups.read::<V, Setups>(machine, 0),
            );
            if is_blocking {
                append_blocking(row, release, time, setup)
            } else if has_setups {
                append_on_stages(stages, row, release, time, setup)
            } else {
                // Not reading zeros makes a scan up to 1.15 times as fast.
                append_on_stages(
                    stages,
                    row,
                    release,
                    time,
                    #[inline(always)]
                    |_| V::zeroed(),
                )
            }
        });
        self.charge(end, dates);
    }

    /// Appends `job`, which follows `before`, in every lane.
    #[inline(always)]
    pub fn append_job(&mut self, before: usize, job: usize) {
        let (times, setups) = (self.table.times_of(job), self.table.setups_of(before, job));
        self.append::<SamePosition, SamePosition>(
            ByMachine::Stored(times),
            ByMachine::Stored(setups),
            self.dates_of(job),
        );
    }

    /// Appends the base's `PASS_JOBS` jobs from position `k`.
    #[inline(always)]
    pub fn follow<P: LanePositions>(&mut self, k: usize) {
        out_of_line!(V, {
            let base = self.base;
            if !self.table.is_plain_unlimited {
                for k in k..k + PASS_JOBS {
                    let (times, setups) =
                        (base.strip(Matrix::Times, k), base.strip(Matrix::Setups, k));
                    self.append::<P, P>(
                        ByMachine::Stored(times),
                        ByMachine::Stored(setups),
                        self.dates_at::<P>(k),
                    );
                }
                return;
            }
            let (times, mut releases) = (base.strip(Matrix::Times, k), [V::zeroed(); PASS_JOBS]);
            each_step!(step in 0, PASS_JOBS => { releases[step] = P::read(&base.release_dates, k + step) });
            let ends = unlimited_pass(
                self.row,
                releases,
                #[inline(always)]
                |machine| consecutive_times::<E, V, P>(times, machine),
            );
            each_step!(step in 0, PASS_JOBS => { self.charge(ends[step], self.dates_at::<P>(k + step)) });
        })
    }

    /// Fills `self.setups` for the job before and the job that `pair` gives for each lane.
    /// Without setups they stay zeros.
    #[inline(always)]
    pub fn gather_setups(&mut self, pair: impl Fn(usize) -> (usize, usize)) {
        let table = self.table;
        if table.setups.exist {
            let mut starts = [0; MAX_LANES];
            for (lane, start) in starts[..V::LANES].iter_mut().enumerate() {
                let (before, job) = pair(lane);
                *start = table.setups.start(before, job);
            }
            LaneRows::new::<V>(table.setups.cells(), &starts, table.times.pitch)
                .write_to(&mut self.setups[..table.times.pitch]);
        }
    }

    /// Appends `jobs[l]`, which follows `befores[l]`, in lane `l`.
    #[inline(always)]
    pub fn append_each(&mut self, befores: &[usize; MAX_LANES], jobs: &[usize; MAX_LANES]) {
        out_of_line!(V, {
            let table = self.table;
            let (mut starts, mut release) = ([0; MAX_LANES], [E::wrap(0); MAX_LANES]);
            let [mut due, mut weight] = [[E::Wide::wrap(0); MAX_LANES]; 2];
            for (lane, &job) in jobs.iter().enumerate().take(V::LANES) {
                (starts[lane], release[lane]) = (job * table.times.pitch, table.release_dates[job]);
                due[lane] = Int::wrap(table.terms.due[job]);
                weight[lane] = Int::wrap(table.terms.weights[job]);
            }
            LaneRows::new::<V>(table.times.cells(), &starts, table.times.pitch)
                .write_to(&mut self.times[..table.times.pitch]);
            self.gather_setups(|lane| (befores[lane], jobs[lane]));
            let (due, weight) = (V::Wide::load(&due), V::Wide::load(&weight));
            self.append::<Staggered, Staggered>(
                ByMachine::Gathered,
                ByMachine::Gathered,
                JobDates { release: V::load(&release), due, weight },
            );
        })
    }
}
