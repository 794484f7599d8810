//! Without waiting, a job ends a fixed gap after the one before, unless its release holds it up.

use flowblock::Instance;

use super::layout::{Layout, Setups};
use super::recurrence::{BACKWARDS, FORWARDS, NO_JOB, Recurrence, Time, later};

/// A head is one completion, and a tail the time from a completion to the last.
pub struct Gaps<T, const HAS_TABLE: bool> {
    instance: Instance,
    setups: Option<Setups>,
    earliest_ends: Vec<T>,
    /// By job before and job, with a first row for no job before.
    table: Vec<T>,
}

impl<T: Time, const HAS_TABLE: bool> Gaps<T, HAS_TABLE> {
    pub fn new(instance: &Instance, layout: Layout) -> Self {
        let jobs = instance.jobs();
        let release = |job: usize| instance.release_dates().map_or(0, |dates| dates[job]);
        let earliest_end = |job: usize| T::of(release(job) + instance.total_times()[job]);
        let mut gaps = Self {
            instance: instance.clone(),
            setups: layout.setups,
            earliest_ends: (0..jobs).map(earliest_end).collect(),
            table: Vec::new(),
        };
        if HAS_TABLE {
            let befores = [NO_JOB].into_iter().chain(0..jobs);
            let pairs = befores.flat_map(|before| (0..jobs).map(move |job| (before, job)));
            gaps.table = pairs.map(|(before, job)| gaps.work_out_gap(before, job)).collect();
        }
        gaps
    }

    /// On each machine, the job's work from there on must follow the departure of the job before.
    #[inline(never)]
    fn work_out_gap(&self, before: usize, job: usize) -> T {
        let (times, mut lead, mut gap) = (self.instance.job_times(job).unwrap(), 0, 0);
        for machine in (0..times.len()).rev() {
            lead += times[machine];
            if before == NO_JOB {
                gap = gap.max(lead + self.instance.ready_times().map_or(0, |ready| ready[machine]));
                continue;
            }
            let setup = |it: &Setups| it.tables[machine][it.row_after(before)][it.families[job]];
            gap = gap.max(lead + self.setups.as_ref().map_or(0, setup));
            lead -= self.instance.job_times(before).unwrap()[machine];
        }
        T::of(gap)
    }

    #[inline(always)]
    pub fn gap(&self, before: usize, job: usize) -> T {
        match HAS_TABLE {
            true => self.table[before.wrapping_add(1) * self.earliest_ends.len() + job],
            false => self.work_out_gap(before, job),
        }
    }

    #[inline(always)]
    fn gap_on<const WAY: bool>(&self, neighbour: usize, job: usize) -> T {
        let (before, after) = if WAY == FORWARDS { (neighbour, job) } else { (job, neighbour) };
        if after == NO_JOB { T::ZERO } else { self.gap(before, after) }
    }
}

impl<T: Time, const HAS_TABLE: bool> Recurrence for Gaps<T, HAS_TABLE> {
    type Time = T;
    type Row = T;

    fn first_head(&self) -> T {
        T::ZERO
    }

    fn last_tail(&self) -> T {
        T::ZERO
    }

    #[inline(always)]
    fn advance<const WAY: bool>(&self, row: &mut T, neighbour: usize, job: usize) -> T {
        *row = *row + self.gap_on::<WAY>(neighbour, job);
        if WAY == FORWARDS {
            *row = later(*row, self.earliest_ends[job]);
        }
        *row
    }

    #[inline(always)]
    fn append_two(&self, head: &mut T, before: usize, [first, second]: [usize; 2]) -> [T; 2] {
        [
            self.advance::<FORWARDS>(head, before, first),
            self.advance::<FORWARDS>(head, first, second),
        ]
    }

    #[inline(always)]
    fn price_and_advance<const WAY: bool>(
        &self,
        row: &mut T,
        [neighbour, job, other]: [usize; 3],
        &opposite: &T,
    ) -> T {
        let own = self.advance::<WAY>(&mut { *row }, neighbour, job);
        if other != NO_JOB {
            self.advance::<WAY>(row, neighbour, other);
        }
        let path = own + self.gap_on::<WAY>(job, other) + opposite;
        if WAY == BACKWARDS { later(path, self.earliest_ends[job] + own) } else { path }
    }

    #[inline(always)]
    fn release_path(&self, job: usize, &tail: &T) -> Option<T> {
        Some(self.earliest_ends[job] + tail)
    }
}
