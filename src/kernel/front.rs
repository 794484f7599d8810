//! The recurrence, with one candidate in each lane.
//!
//! ```text
//! t = d[0]
//! for i in 0..m-1:  t = max(t + p[i], d[i+1]);  d[i] = t
//! d[m-1] = t + p[m-1]
//! ```
//!
//! Departures from that, for speed:
//! - Rows are relative to a wide `origin` in each lane, so that they fit narrow lanes.
//! - A pass appends four jobs, each one machine behind the one before. That gives four
//!   independent chains, and one load and store of the row for four cells.
//! - After a pass, the row is compared with the base sequence's. The least difference bounds the
//!   rest of the cost from below, and is exact once it is also the greatest.
//!
//! `TOGETHER` says where the lanes are in the base sequence: all at position `k`, or lane `l` at
//! `k + l`.

use super::{
    columns::{Columns, Matrix},
    config::{FLOWTIME, Goal, MAKESPAN, TARDINESS},
    feed::{BaseJobs, Feed},
    lanes::{Element, Int, Lanes, Vector, first_lanes, lanes_from},
    table::{STEPS, Table},
};

pub const TOGETHER: bool = true;
pub const STAGGERED: bool = false;

/// The least, the greatest and the last entry of a row less the base's.
#[derive(Clone, Copy)]
pub struct Gap<V> {
    pub least: V,
    pub greatest: V,
    last: V,
}

impl<V: Vector> Gap<V> {
    #[inline(always)]
    fn empty<E: Element>() -> Self
    where
        V: Lanes<E>,
    {
        let top = V::splat(E::wrap(E::MAX));
        Self { least: top, greatest: V::splat(E::wrap(-E::MAX)), last: top }
    }

    #[inline(always)]
    fn include(&mut self, entry: V) {
        *self =
            Self { least: self.least.min(entry), greatest: self.greatest.max(entry), last: entry };
    }

    /// The lanes whose row is not yet the base's plus a constant.
    #[inline(always)]
    pub fn unsettled(self) -> u32 {
        self.least.less(self.greatest)
    }
}

/// Each lane's candidate, built up to some position of the `base` sequence.
pub struct Front<'a, E: Element, V: Lanes<E>, const GOAL: Goal> {
    pub base: &'a Columns<E>,
    pub table: &'a Table<E>,
    /// Whether there is a limit that a bound could reach.
    pub can_prune: bool,
    row: &'a mut [V],
    origin: V::Wide,
    /// The cost so far, modulo the wide range.
    cost: V::Wide,
}

#[inline(always)]
pub fn read<W: Vector, const TOGETHER: bool>(values: &[W::Item], k: usize) -> W {
    if TOGETHER { W::splat(values[k]) } else { W::load(&values[k..]) }
}

impl<'a, E: Element, V: Lanes<E>, const GOAL: Goal> Front<'a, E, V, GOAL> {
    #[inline(always)]
    pub fn new(base: &'a Columns<E>, table: &'a Table<E>, scratch: &'a mut [V]) -> Self {
        assert!(base.machines >= STEPS && base.machines == table.machines);
        let zero = V::Wide::splat(Int::wrap(0));
        Self {
            base,
            table,
            can_prune: true,
            row: &mut scratch[..base.machines],
            origin: zero,
            cost: zero,
        }
    }

    /// Starts from the base's first `k` jobs. The row is left for [`Self::pass`] to fetch.
    #[inline(always)]
    pub fn start<const TOGETHER: bool>(&mut self, k: usize) {
        self.origin = read::<_, TOGETHER>(&self.base.anchor, k);
        self.cost = read::<_, TOGETHER>(&self.base.prefix, k);
    }

    #[inline(always)]
    pub fn fetch_row<const TOGETHER: bool>(&mut self, k: usize) {
        let rows = self.base.strip(Matrix::Rows, k);
        for machine in 0..self.base.machines {
            self.row[machine] = rows.read::<V, TOGETHER>(machine, 0);
        }
    }

    /// Appends `N` jobs to the row that `input` gives. `output` sees each entry of the final row.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn pass<const N: usize>(
        &mut self,
        input: impl Fn(&[V], usize) -> V,
        mut feed: impl Feed<V>,
        due: impl Fn(usize) -> V::Wide,
        mut output: impl FnMut(usize, V),
    ) {
        let machines = self.base.machines;
        let row = &mut self.row[..machines];
        let rebase = input(row, machines - 1);
        // On diagonal j, step s is at machine j - 1 - s.
        let mut chains = [rebase; N];
        each_step!(diagonal in 0, N => {
            feed.advance(diagonal.checked_sub(1));
            let mut before = input(row, diagonal).sub(rebase);
            each_step!(step in 0, diagonal => {
                before = chains[step].add(feed.time(step, diagonal - 1 - step)).max(before);
                chains[step] = before;
            });
            chains[diagonal] = before;
        });
        for diagonal in N..machines {
            feed.advance(Some(diagonal - 1));
            let mut before = input(row, diagonal).sub(rebase);
            each_step!(step in 0, N => {
                before = chains[step].add(feed.time(step, diagonal - 1 - step)).max(before);
                chains[step] = before;
            });
            row[diagonal - N] = before;
            output(diagonal - N, before);
        }
        each_step!(ending in 0, N => {
            feed.advance((ending == 0).then_some(machines - 1));
            let mut before = chains[ending].add(feed.time(ending, machines - 1));
            chains[ending] = before;
            each_step!(step in ending + 1, N => {
                before = chains[step].add(feed.time(step, machines - 1 - (step - ending))).max(before);
                chains[step] = before;
            });
            row[machines - N + ending] = before;
            output(machines - N + ending, before);
        });
        self.origin = self.origin.add(rebase.widen());
        self.charge(chains, due);
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    fn charge<const N: usize>(&mut self, ends: [V; N], due: impl Fn(usize) -> V::Wide) {
        if GOAL == FLOWTIME && N == STEPS {
            // Two ends fit a narrow lane, which halves the widening.
            let pairs = ends[0].add(ends[1]).widen().add(ends[N - 2].add(ends[N - 1]).widen());
            let twice = self.origin.add(self.origin);
            self.cost = self.cost.add(pairs).add(twice.add(twice));
        } else if GOAL != MAKESPAN {
            for (step, end) in ends.iter().enumerate() {
                let end = self.origin.add(end.widen());
                let paid = if GOAL == TARDINESS { Self::positive(end.sub(due(step))) } else { end };
                self.cost = self.cost.add(paid);
            }
        }
    }

    #[inline(always)]
    fn positive(values: V::Wide) -> V::Wide {
        values.max(V::Wide::splat(Int::wrap(0)))
    }

    /// A [`Self::pass`] from the front's own row.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn append<const N: usize>(&mut self, feed: impl Feed<V>, due: impl Fn(usize) -> V::Wide) {
        self.pass::<N>(
            #[inline(always)]
            |row, machine| row[machine],
            feed,
            due,
            #[inline(always)]
            |_, _| (),
        );
    }

    /// Appends the same jobs in every lane.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn append_jobs<const N: usize>(&mut self, jobs: [usize; N]) {
        let (table, machines) = (self.table, self.base.machines);
        let mut times: [&[E]; N] = [&[]; N];
        for step in 0..N {
            times[step] = &table.job(jobs[step])[..machines];
        }
        self.append::<N>(
            #[inline(always)]
            |step: usize, machine: usize| V::splat(times[step][machine]),
            #[inline(always)]
            |step| V::Wide::splat(table.due[jobs[step]]),
        );
    }

    /// Appends the base's job at position `first + l` in lane `l`.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn append_column(&mut self, first: usize) {
        let base = self.base;
        let times = base.strip(Matrix::Times, first + 1);
        self.append::<1>(
            #[inline(always)]
            |_, machine| times.read::<V, STAGGERED>(machine, 0),
            #[inline(always)]
            |_| V::Wide::load(&base.due[first..]),
        );
    }

    /// Appends the base's jobs `k..k + STEPS`.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn follow<const TOGETHER: bool>(&mut self, k: usize) -> Gap<V> {
        let base = self.base;
        let (times, rows) = (base.strip(Matrix::Times, k + 1), base.strip(Matrix::Rows, k + STEPS));
        let mut gap = Gap::empty();
        self.pass::<STEPS>(
            #[inline(always)]
            |row, machine| row[machine],
            BaseJobs::<E, V, TOGETHER>::new(times, None),
            #[inline(always)]
            |step| read::<_, TOGETHER>(&base.due, k + step),
            #[inline(always)]
            |machine, entry| gap.include(entry.sub(rows.read::<V, TOGETHER>(machine, 0))),
        );
        gap
    }

    /// Follows the base from `k` for as long as three machines show that one of `lanes` has not
    /// settled, which is cheaper than comparing them all. Gives the position reached.
    #[cfg_attr(not(unoptimised), inline(always))]
    fn follow_unsettled<const TOGETHER: bool>(&mut self, mut k: usize, lanes: u32) -> usize {
        let base = self.base;
        loop {
            self.append::<STEPS>(
                BaseJobs::<E, V, TOGETHER>::new(base.strip(Matrix::Times, k + 1), None),
                #[inline(always)]
                |step| read::<_, TOGETHER>(&base.due, k + step),
            );
            k += STEPS;
            let (rows, mut probe) = (base.strip(Matrix::Rows, k), Gap::empty());
            for machine in [0, base.machines / 2, base.machines - 1] {
                probe.include(self.row[machine].sub(rows.read::<V, TOGETHER>(machine, 0)));
            }
            if lanes & probe.unsettled() & first_lanes::<V>(self.running::<TOGETHER>(k)) == 0 {
                return k;
            }
        }
    }

    /// How many of the first lanes have jobs left after `k`.
    #[inline(always)]
    fn running<const TOGETHER: bool>(&self, k: usize) -> usize {
        let left = self.base.len.saturating_sub(k);
        if TOGETHER && left > 0 { V::LANES } else { left }
    }

    /// In one pass: starts lane `l` after `k + l` jobs, appends `job`, and then the base's
    /// `STEPS - 1` jobs from position `resume + l`.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn start_with(&mut self, k: usize, job: usize, resume: usize) -> Gap<V> {
        self.start::<STAGGERED>(k);
        let (base, table) = (self.base, self.table);
        let own = &table.job(job)[..base.machines];
        let (start, times) = (base.strip(Matrix::Rows, k), base.strip(Matrix::Times, resume));
        let rows = base.strip(Matrix::Rows, resume + STEPS - 1);
        let mut gap = Gap::empty();
        self.pass::<STEPS>(
            #[inline(always)]
            |_, machine| start.read::<V, STAGGERED>(machine, 0),
            BaseJobs::<E, V, STAGGERED>::new(times, Some(own)),
            #[inline(always)]
            |step| match step {
                0 => V::Wide::splat(table.due[job]),
                _ => V::Wide::load(&base.due[resume + step - 1..]),
            },
            #[inline(always)]
            |machine, entry| gap.include(entry.sub(rows.read::<V, STAGGERED>(machine, 0))),
        );
        gap
    }

    /// In one pass: the change in makespan when lane `l` inserts `job` after `k + l` jobs.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn makespan_with(&mut self, k: usize, job: usize) -> V::Wide {
        self.start::<STAGGERED>(k);
        let base = self.base;
        let own = &self.table.job(job)[..base.machines];
        let (start, tails) = (base.strip(Matrix::Rows, k), base.strip(Matrix::Tails, k + 1));
        let mut longest = V::splat(E::wrap(-E::MAX));
        self.pass::<1>(
            #[inline(always)]
            |_, machine| start.read::<V, STAGGERED>(machine, 0),
            #[inline(always)]
            |_, machine: usize| V::splat(own[machine]),
            #[inline(always)]
            |_| V::Wide::splat(Int::wrap(0)),
            #[inline(always)]
            |machine, entry| {
                longest = longest
                    .max(entry.add(tails.read::<V, STAGGERED>(base.machines - 1 - machine, 0)));
            },
        );
        self.makespan_change::<STAGGERED>(k, longest)
    }

    #[inline(always)]
    fn makespan_change<const TOGETHER: bool>(&self, k: usize, longest: V) -> V::Wide {
        let tail = read::<_, TOGETHER>(&self.base.tail_anchor, k);
        self.origin.add(longest.widen()).add(tail).sub(V::Wide::splat(Int::wrap(self.base.total)))
    }

    /// The change in cost of candidates that have every job.
    #[inline(always)]
    pub fn change_when_complete(&self) -> V::Wide {
        let end = self.origin.add(self.row[self.base.machines - 1].widen());
        (if GOAL == MAKESPAN { end } else { self.cost })
            .sub(V::Wide::splat(Int::wrap(self.base.total)))
    }

    /// Compares the row with the base's after `k` jobs.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn gap<const TOGETHER: bool>(&self, k: usize) -> Gap<V> {
        let rows = self.base.strip(Matrix::Rows, k);
        let mut gap = Gap::empty();
        for machine in 0..self.base.machines {
            gap.include(self.row[machine].sub(rows.read::<V, TOGETHER>(machine, 0)));
        }
        gap
    }

    /// How much later than the base an entry is, given its relative `difference` after `k` jobs.
    #[inline(always)]
    fn delay<const TOGETHER: bool>(&self, k: usize, difference: V) -> V::Wide {
        self.origin.add(difference.widen()).sub(read::<_, TOGETHER>(&self.base.anchor, k))
    }

    /// Passes over the base's jobs from `k` to `to` as if each were delayed by the least of `gap`.
    /// That never overstates a cost or a time. For a settled gap the times are exact, and so is
    /// the cost but for tardiness.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn skip<const FROM: bool, const TO: bool>(&mut self, k: usize, gap: Gap<V>, to: usize) {
        let base = self.base;
        let delay = self.delay::<FROM>(k, gap.least);
        if GOAL != MAKESPAN {
            let paying =
                read::<V::Wide, TO>(&base.paying, to).sub(read::<_, FROM>(&base.paying, k));
            let before =
                read::<V::Wide, TO>(&base.prefix, to).sub(read::<_, FROM>(&base.prefix, k));
            self.cost = self.cost.add(before).add(delay.mul(paying));
        }
        self.origin = read::<V::Wide, TO>(&base.anchor, to).add(delay);
        self.fetch_row::<TO>(to);
    }

    /// [`Self::skip`] for a settled gap, with an exact cost.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn skip_exactly(&mut self, k: usize, gap: Gap<V>, to: usize) {
        let (cost, delay) = (self.cost, self.delay::<TOGETHER>(k, gap.least));
        self.skip::<TOGETHER, TOGETHER>(k, gap, to);
        if GOAL == TARDINESS {
            self.cost = cost.add(self.delayed_tardiness::<TOGETHER>(k, to, delay));
        }
    }

    /// The tardiness of the base's jobs from `k` to `to` when each ends `delay` later.
    #[inline(always)]
    fn delayed_tardiness<const TOGETHER: bool>(
        &self,
        k: usize,
        to: usize,
        delay: V::Wide,
    ) -> V::Wide {
        let mut sum = V::Wide::splat(Int::wrap(0));
        for position in k..to {
            let end = read::<V::Wide, TOGETHER>(&self.base.anchor, position + 2);
            let late = end.sub(read::<_, TOGETHER>(&self.base.due, position));
            sum = sum.add(Self::positive(late.add(delay)));
        }
        sum
    }

    /// Completes the candidates with the base's jobs from `k` on, where they have the `gap`.
    /// Gives those of `lanes` whose change in cost is below `limit`, and the changes.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn finish<const TOGETHER: bool>(
        &mut self,
        mut k: usize,
        mut gap: Gap<V>,
        mut lanes: u32,
        limit: V::Wide,
    ) -> (u32, V::Wide) {
        let base = self.base;
        let all_paying = V::Wide::splat(base.paying[base.len]);
        if !self.can_prune && k < base.len {
            k = self.follow_unsettled::<TOGETHER>(k, lanes);
            gap = self.gap::<TOGETHER>(k);
        }
        loop {
            let running = self.running::<TOGETHER>(k);
            let mut least = gap.least;
            if GOAL == FLOWTIME && running < V::LANES {
                // Past the end `paying` is negative, which takes back the phantoms' exact delay.
                least = lanes_from::<V>(running).select(gap.last, least);
            }
            let delay = self.delay::<TOGETHER>(k, least);
            let paying = all_paying.sub(read::<_, TOGETHER>(&base.paying, k));
            let bound = self.cost.sub(read::<_, TOGETHER>(&base.prefix, k)).add(delay.mul(paying));
            lanes &= bound.less(limit);
            if lanes & gap.unsettled() & first_lanes::<V>(running) != 0 {
                gap = self.follow::<TOGETHER>(k);
                k += STEPS;
            } else if GOAL == TARDINESS && lanes != 0 {
                let cost = self.cost.add(self.delayed_tardiness::<TOGETHER>(k, base.len, delay));
                let change = cost.sub(V::Wide::splat(Int::wrap(base.total)));
                return (lanes & change.less(limit), change);
            } else {
                return (lanes, bound);
            }
        }
    }

    /// [`Self::finish`] from a row that has not been compared yet. Makespan needs no more steps:
    /// it is the greatest sum of a departure and the tail that follows it.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn complete<const TOGETHER: bool>(
        &mut self,
        k: usize,
        lanes: u32,
        limit: V::Wide,
    ) -> (u32, V::Wide) {
        if GOAL != MAKESPAN {
            return self.finish::<TOGETHER>(k, self.gap::<TOGETHER>(k), lanes, limit);
        }
        let base = self.base;
        let tails = base.strip(Matrix::Tails, k + 1);
        let mut longest = V::splat(E::wrap(-E::MAX));
        for machine in 0..base.machines {
            let tail = tails.read::<V, TOGETHER>(base.machines - 1 - machine, 0);
            longest = longest.max(self.row[machine].add(tail));
        }
        let change = self.makespan_change::<TOGETHER>(k, longest);
        (lanes & change.less(limit), change)
    }
}
