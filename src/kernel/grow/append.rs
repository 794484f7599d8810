//! Appending to one row: the lanes are the unscheduled jobs.

use std::{fmt, marker::PhantomData};

use crate::kernel::{
    simd::{Aligned, ByWidth, Config, Element, Int, Isa, Kernel, Lanes, MAX_LANES, Vector, Width},
    step::relative_width,
};
use crate::model::{Error, Instance, Result, Weights};

/// A partial sequence that grows at its end, and what each unscheduled job would do there.
///
/// ```
/// use flowblock::kernel::{Appender, Weights};
///
/// // Profile fitting: always take the job that leaves the machines idle or blocked the least.
/// let mut appender = Appender::new(&flowblock::benchmark::taillard(1)?)?;
/// while !appender.unscheduled().is_empty() {
///     let scores = appender.scores(&Weights::new().waste(1.0))?;
///     let best = (0..scores.len()).min_by(|&a, &b| scores[a].total_cmp(&scores[b])).unwrap();
///     appender.push(appender.unscheduled()[best])?;
/// }
/// assert_eq!(appender.sequence().len(), 20);
/// # Ok::<(), flowblock::Error>(())
/// ```
#[derive(Clone)]
pub struct Appender {
    instance: Instance,
    isa: Isa,
    pool: by_width!(Pool),
    sequence: Vec<usize>,
    row: Vec<i64>,
    unscheduled: Vec<usize>,
    /// Each job's index in `unscheduled`.
    slots: Vec<Option<usize>>,
    scores: Vec<f64>,
    /// A line for each machine's departures, then one for idle and one for blocking time.
    times: Vec<i64>,
}

/// What each unscheduled job would do if it came next. Every list is in the order of `jobs`.
#[derive(Clone, Copy, Debug)]
pub struct Appended<'a> {
    jobs: &'a [usize],
    times: &'a [i64],
    machines: usize,
    stride: usize,
}

impl<'a> Appended<'a> {
    /// The unscheduled jobs.
    pub fn jobs(&self) -> &'a [usize] {
        self.jobs
    }

    /// When each job would leave `machine`.
    pub fn departures(&self, machine: usize) -> Result<&'a [i64]> {
        if machine >= self.machines {
            return Err(Error::OutOfRange {
                what: "machine",
                index: machine,
                limit: self.machines,
            });
        }
        Ok(self.line(machine))
    }

    /// How long the machines would stand empty before each job, in all.
    pub fn idle(&self) -> &'a [i64] {
        self.line(self.machines)
    }

    /// How long each job would block machines, in all.
    pub fn blocking(&self) -> &'a [i64] {
        self.line(self.machines + 1)
    }

    fn line(&self, line: usize) -> &'a [i64] {
        &self.times[line * self.stride..][..self.jobs.len()]
    }
}

impl Appender {
    /// An empty sequence, on the fastest backend.
    pub fn new(instance: &Instance) -> Result<Self> {
        Self::with_config(instance, Config::new())
    }

    /// An empty sequence, on the backend and width of `config`.
    pub fn with_config(instance: &Instance, config: Config) -> Result<Self> {
        let jobs = instance.jobs();
        let mut appender = Self {
            instance: instance.clone(),
            isa: config.isa()?,
            pool: by_width!(new config.storage(relative_width(instance)) => Pool::new(instance)),
            sequence: Vec::with_capacity(jobs),
            row: vec![0; instance.machines()],
            unscheduled: Vec::with_capacity(jobs),
            slots: vec![None; jobs],
            scores: vec![0.0; jobs.next_multiple_of(MAX_LANES)],
            times: Vec::new(),
        };
        appender.clear();
        Ok(appender)
    }

    /// Goes back to the empty sequence.
    pub fn clear(&mut self) {
        self.sequence.clear();
        self.row.fill(0);
        self.unscheduled.clear();
        for job in 0..self.instance.jobs() {
            self.unscheduled.push(job);
            self.slots[job] = Some(job);
            by_width!(&mut self.pool, pool => pool.place(job, self.instance.row(job)));
        }
    }

    /// Appends `job`, and gives its completion time.
    pub fn push(&mut self, job: usize) -> Result<i64> {
        self.instance.check_job(job)?;
        let slot = self.slots[job].take().ok_or(Error::RepeatedJob { job })?;
        self.unscheduled.swap_remove(slot);
        if let Some(&moved) = self.unscheduled.get(slot) {
            self.slots[moved] = Some(slot);
            by_width!(&mut self.pool, pool => pool.place(slot, self.instance.row(moved)));
        }
        self.sequence.push(job);
        Ok(self.instance.append(&mut self.row, job))
    }

    /// The jobs appended so far.
    pub fn sequence(&self) -> &[usize] {
        &self.sequence
    }

    /// When the last job leaves each machine; zeros before the first.
    pub fn departures(&self) -> &[i64] {
        &self.row
    }

    /// The other jobs. Their order changes with each push, alike on every backend.
    pub fn unscheduled(&self) -> &[usize] {
        &self.unscheduled
    }

    /// The score of each job in [`Self::unscheduled`].
    pub fn scores(&mut self, weights: &Weights) -> Result<&[f64]> {
        weights.check(self.instance.machines())?;
        let Self { isa, row, scores, .. } = self;
        let jobs = self.unscheduled.len();
        by_width!(&self.pool, pool => pool.enter(*isa, Scores { pool, row, jobs, weights, scores }));
        Ok(&self.scores[..jobs])
    }

    /// The departures, idle time and blocking time of each unscheduled job.
    pub fn evaluate(&mut self) -> Appended<'_> {
        let (machines, stride, jobs) = (self.row.len(), self.scores.len(), self.unscheduled.len());
        self.times.resize((machines + 2) * stride, 0);
        let Self { isa, row, times, .. } = self;
        by_width!(&self.pool, pool => pool.enter(*isa, Times { pool, row, jobs, stride, times }));
        Appended { jobs: &self.unscheduled, times: &self.times, machines, stride }
    }
}

impl fmt::Debug for Appender {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Appender").field("sequence", &self.sequence).finish_non_exhaustive()
    }
}

/// The unscheduled jobs' times, packed: blocks of `MAX_LANES` jobs, each with a line per machine.
#[derive(Clone)]
struct Pool<E> {
    cells: Aligned,
    element: PhantomData<E>,
}

/// One machine's part in appending a vector of jobs, relative to the row's last entry.
struct Stay<V> {
    machine: usize,
    idle: V,
    blocking: V,
    departure: V,
}

impl<E: Element> Pool<E> {
    fn new(instance: &Instance) -> Self {
        let mut cells = Aligned::default();
        cells.grow_to::<E>(instance.jobs().next_multiple_of(MAX_LANES) * instance.machines());
        Self { cells, element: PhantomData }
    }

    #[inline(always)]
    fn start(slot: usize, machines: usize) -> usize {
        slot / MAX_LANES * MAX_LANES * machines + slot % MAX_LANES
    }

    fn place(&mut self, slot: usize, times: &[i64]) {
        let cells = self.cells.view_mut::<E>()[Self::start(slot, times.len())..].iter_mut();
        cells.step_by(MAX_LANES).zip(times).for_each(|(cell, &time)| *cell = E::wrap(time));
    }

    fn enter<K: Kernel<E>>(&self, isa: Isa, kernel: K) -> K::Output {
        E::enter(isa, kernel)
    }

    /// Appends the jobs from slot `first` to `row`, and gives their relative completion.
    #[inline(always)]
    fn append<V: Lanes<E>>(&self, row: &[i64], first: usize, mut visit: impl FnMut(Stay<V>)) -> V {
        let last = row.len() - 1;
        let cells = &self.cells.view::<E>()[Self::start(first, row.len())..];
        let mut free = V::splat(E::wrap(row[0] - row[last]));
        let mut start = free;
        for machine in 0..row.len() {
            let next_free = V::splat(E::wrap(row[last.min(machine + 1)] - row[last]));
            let done = start.add(V::load(&cells[machine * MAX_LANES..]));
            let departure = done.max(next_free);
            visit(Stay {
                machine,
                idle: start.sub(free),
                blocking: departure.sub(done),
                departure,
            });
            (start, free) = (departure, next_free);
        }
        start
    }
}

struct Scores<'a, E> {
    pool: &'a Pool<E>,
    row: &'a [i64],
    jobs: usize,
    weights: &'a Weights<'a>,
    scores: &'a mut [f64],
}

impl<E: Element> Kernel<E> for Scores<'_, E> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<E>>(self) {
        let Self { pool, row, jobs, weights, scores } = self;
        let origin = V::Wide::splat(Int::wrap(row[row.len() - 1]));
        for first in (0..jobs).step_by(V::LANES) {
            let (mut score, mut waste) = (V::Real::splat(0.0), V::Wide::splat(Int::wrap(0)));
            let end = pool.append::<V>(
                row,
                first,
                #[inline(always)]
                |stay| {
                    waste = waste.add(stay.idle.add(stay.blocking).widen());
                    if let Some(weights) = weights.idle {
                        score = weigh::<E, V>(score, weights[stay.machine], stay.idle.widen());
                    }
                    if let Some(weights) = weights.blocking {
                        score = weigh::<E, V>(score, weights[stay.machine], stay.blocking.widen());
                    }
                    if let Some(weights) = weights.departure {
                        score = weigh::<E, V>(
                            score,
                            weights[stay.machine],
                            origin.add(stay.departure.widen()),
                        );
                    }
                },
            );
            score = weigh::<E, V>(score, weights.waste, waste);
            score = weigh::<E, V>(score, weights.completion, origin.add(end.widen()));
            scores[first..][..V::LANES].copy_from_slice(score.items());
        }
    }
}

/// A multiplication and then an addition, never fused, so that every backend rounds alike.
#[inline(always)]
pub fn weigh<E: Element, V: Lanes<E>>(score: V::Real, weight: f64, time: V::Wide) -> V::Real {
    score.add(V::Real::splat(weight).mul(V::real(time)))
}

struct Times<'a, E> {
    pool: &'a Pool<E>,
    row: &'a [i64],
    jobs: usize,
    stride: usize,
    times: &'a mut [i64],
}

impl<E: Element> Kernel<E> for Times<'_, E> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<E>>(self) {
        let Self { pool, row, jobs, stride, times } = self;
        let origin = V::Wide::splat(Int::wrap(row[row.len() - 1]));
        for first in (0..jobs).step_by(V::LANES) {
            let [mut idle, mut blocking] = [V::Wide::splat(Int::wrap(0)); 2];
            pool.append::<V>(
                row,
                first,
                #[inline(always)]
                |stay| {
                    idle = idle.add(stay.idle.widen());
                    blocking = blocking.add(stay.blocking.widen());
                    store::<E, V>(
                        origin.add(stay.departure.widen()),
                        &mut times[stay.machine * stride + first..],
                    );
                },
            );
            store::<E, V>(idle, &mut times[row.len() * stride + first..]);
            store::<E, V>(blocking, &mut times[(row.len() + 1) * stride + first..]);
        }
    }
}

#[inline(always)]
fn store<E: Element, V: Lanes<E>>(values: V::Wide, out: &mut [i64]) {
    for (cell, value) in out[..V::LANES].iter_mut().zip(values.items()) {
        *cell = value.get();
    }
}
