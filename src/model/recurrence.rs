//! The recurrence of every line, for one job at a time.
//!
//! A buffer of b places acts as b machines with no work, so a line is a list of *stages*, each of
//! which either blocks or has unlimited room after it. A *row* says when each stage is next free.
//!
//! ```text
//! t = release date
//! for each stage i:
//!     start = max(t, row[i] + setup[i])
//!     if stage i-1 blocks:  row[i-1] = start
//!     row[i] = t = start + time[i]
//! ```

use super::{Instance, LineKind};

impl Instance {
    /// Turns `row`, the state after the job `before`, into that after `job`. Gives its completion.
    #[inline]
    pub(crate) fn append_after(&self, row: &mut [i64], before: Option<usize>, job: usize) -> i64 {
        if self.is_bare() {
            self.append_on_bare_line(row, job)
        } else {
            self.append_visiting(row, before, job, |_, _| ())
        }
    }

    /// [`Self::append_after`] that tells `visit` each machine and the job's start on it.
    pub(crate) fn append_visiting(
        &self,
        row: &mut [i64],
        before: Option<usize>,
        job: usize,
        mut visit: impl FnMut(usize, i64),
    ) -> i64 {
        let (times, setups) = (self.row(job), self.setups_of(before, job));
        let setup = |machine: usize| setups.map_or(0, |setups| setups[machine]);
        let mut time = self.release(job);
        if self.kind() == LineKind::NoWait {
            let mut work_before = 0;
            for (machine, free) in row.iter().enumerate() {
                time = later(time, free + setup(machine) - work_before);
                work_before += times[machine];
            }
        }
        let mut holds_previous = false;
        for (index, stage) in self.stages().iter().enumerate() {
            let start = later(time, row[index] + stage.machine.map_or(0, setup));
            if holds_previous {
                row[index - 1] = start;
            }
            time = start;
            if let Some(machine) = stage.machine {
                visit(machine, start);
                time += times[machine];
            }
            (row[index], holds_previous) = (time, stage.blocks);
        }
        time
    }

    #[inline]
    pub(super) fn append_on_bare_line(&self, row: &mut [i64], job: usize) -> i64 {
        let times = self.row(job);
        let last = times.len() - 1;
        let row = &mut row[..=last];
        let mut time = row[0];
        for machine in 0..last {
            time = later(time + times[machine], row[machine + 1]);
            row[machine] = time;
        }
        row[last] = time + times[last];
        row[last]
    }

    /// On a no-wait line, how much later than the job `before` it `job` ends, at the least. On each
    /// machine it may start once the other has ended there and the setup is done.
    pub(crate) fn gap(&self, before: usize, job: usize) -> i64 {
        let setups = self.setups_of(Some(before), job);
        let (mut own_rest, mut other_rest, mut gap) = (0, 0, 0);
        for (machine, (own, other)) in self.row(job).iter().zip(self.row(before)).enumerate().rev()
        {
            own_rest += own;
            gap = later(gap, own_rest - other_rest + setups.map_or(0, |setups| setups[machine]));
            other_rest += other;
        }
        gap
    }

    /// The time of `job` on each stage.
    pub(crate) fn stage_times(&self, job: usize) -> impl Iterator<Item = i64> {
        let times = self.row(job);
        self.stages().iter().map(|stage| stage.machine.map_or(0, |machine| times[machine]))
    }

    /// The entries of `row` that are machines: when the last job leaves each.
    pub(crate) fn departures_in<'a>(&'a self, row: &'a [i64]) -> impl Iterator<Item = i64> + 'a {
        self.stages().iter().zip(row).filter_map(|(stage, &free)| stage.machine.map(|_| free))
    }
}

/// `max` that stays a conditional move. The optimiser would make it a branch, which mispredicts.
#[inline(always)]
pub fn later<T: Ord + Copy>(first: T, second: T) -> T {
    std::hint::select_unpredictable(first > second, first, second)
}
