//! A node's two ends, and its children's bounds.
//!
//! The lanes are jobs, as arrays that the compiler turns into each backend's vectors. Lanes of jobs
//! that are placed already hold nonsense, so integers wrap.

use std::{
    num::Wrapping,
    ops::{Add, Sub},
};

use crate::model::Instance;

pub const LANES: usize = 16;
pub const FRONT: usize = 0;
pub const BACK: usize = 1;

pub trait Time:
    Copy + Default + PartialOrd + Add<Output = Self> + Sub<Output = Self> + Send + Sync + 'static
{
    fn of(time: i64) -> Self;
    fn get(self) -> i64;
}

impl Time for f32 {
    fn of(time: i64) -> Self {
        time as f32
    }
    fn get(self) -> i64 {
        self as i64
    }
}

impl Time for Wrapping<i32> {
    fn of(time: i64) -> Self {
        Self(time as i32)
    }
    fn get(self) -> i64 {
        self.0.into()
    }
}

impl Time for Wrapping<i64> {
    fn of(time: i64) -> Self {
        Self(time)
    }
    fn get(self) -> i64 {
        self.0
    }
}

/// `max` without a float's care for NaN, which keeps it from being one instruction.
#[inline(always)]
pub fn greater<T: Time>(one: T, other: T) -> T {
    if one > other { one } else { other }
}

/// One machine of a node.
#[derive(Clone, Copy, Default)]
pub struct MachineEnds<T> {
    /// For each end: the time that its jobs take up to this machine, and how much of that it is idle.
    pub time: [T; 2],
    pub idle: [T; 2],
    work_left: T,
}

/// For one end and one vector of jobs: the children's bounds, and a bit for each under the cutoff.
#[derive(Clone, Copy, Default)]
pub struct ChildBounds<T> {
    pub bounds: [T; LANES],
    pub allowed: u16,
}

pub struct EndTables<T> {
    pub instance: Instance,
    /// By vector of jobs and machine.
    times: Vec<[T; LANES]>,
    /// By vector of jobs.
    releases: Vec<[T; LANES]>,
    pub root: Vec<MachineEnds<T>>,
    /// A bit for each job.
    pub all_jobs: Vec<u16>,
}

impl<T: Time> EndTables<T> {
    pub fn new(instance: &Instance) -> Self {
        let (vectors, machines) = (instance.jobs().div_ceil(LANES), instance.machines());
        let mut tables = Self {
            instance: instance.clone(),
            times: vec![[T::default(); LANES]; vectors * machines],
            releases: vec![[T::default(); LANES]; vectors],
            root: Vec::new(),
            all_jobs: vec![0; vectors],
        };
        for job in 0..instance.jobs() {
            let (vector, lane) = (job / LANES, job % LANES);
            for (machine, &time) in instance.row(job).iter().enumerate() {
                tables.times[vector * machines + machine][lane] = T::of(time);
            }
            tables.releases[vector][lane] = T::of(instance.release(job));
            tables.all_jobs[vector] |= 1 << lane;
        }
        for (machine, least) in least_ends(instance).into_iter().enumerate() {
            let work_left = T::of(instance.column(machine).iter().sum());
            // It is idle time like any other, and the beam is 1% worse if that goes uncounted.
            let time = least.map(T::of);
            tables.root.push(MachineEnds { time, idle: time, work_left });
        }
        tables
    }

    /// Puts `job` at `end` of `node`, whose `open` jobs it leaves.
    pub fn place(&self, node: &mut [MachineEnds<T>], open: &mut [u16], job: usize, end: usize) {
        open[job / LANES] ^= 1 << (job % LANES);
        let times = self.instance.row(job);
        let mut time = T::of(if end == FRONT { self.instance.release(job) } else { 0 });
        for index in from_end(end, node.len()) {
            let (machine, work) = (&mut node[index], T::of(times[index]));
            let start = greater(time, machine.time[end]);
            time = start + work;
            machine.idle[end] = machine.idle[end] + (start - machine.time[end]);
            (machine.time[end], machine.work_left) = (time, machine.work_left - work);
        }
    }

    /// Takes a vector of jobs through the machines from `end`. `visit` gets each machine and lane, with
    /// the job's start and finish there. Gives the last finishes.
    #[inline(always)]
    pub fn pass(
        &self,
        node: &[MachineEnds<T>],
        (vector, end): (usize, usize),
        mut visit: impl FnMut(&MachineEnds<T>, usize, T, T),
    ) -> [T; LANES] {
        let times = &self.times[vector * node.len()..][..node.len()];
        let mut time = if end == FRONT { self.releases[vector] } else { [T::default(); LANES] };
        for index in from_end(end, node.len()) {
            let (machine, work) = (node[index], times[index]);
            for lane in 0..LANES {
                let start = greater(time[lane], machine.time[end]);
                time[lane] = start + work[lane];
                visit(&machine, lane, start, time[lane]);
            }
        }
        time
    }

    /// Fills `children` for both ends, and gives the end to grow: that with fewer children under
    /// `cutoff`, or else with the higher bounds.
    #[inline(always)]
    pub fn bound_children(
        &self,
        node: &[MachineEnds<T>],
        open: &[u16],
        cutoff: T,
        children: &mut [Vec<ChildBounds<T>>; 2],
    ) -> usize {
        let front = self.bound_at::<FRONT>(node, open, cutoff, &mut children[FRONT]);
        if front.0 == 0 {
            return FRONT;
        }
        let back = self.bound_at::<BACK>(node, open, cutoff, &mut children[BACK]);
        if back < front { BACK } else { FRONT }
    }

    /// Gives how many children at `END` are under `cutoff`, and less the sum of their bounds.
    #[inline(always)]
    fn bound_at<const END: usize>(
        &self,
        node: &[MachineEnds<T>],
        open: &[u16],
        cutoff: T,
        children: &mut [ChildBounds<T>],
    ) -> (u32, T) {
        let (mut count, mut sums) = (0, [T::default(); LANES]);
        for (vector, (&open, child)) in open.iter().zip(children).enumerate() {
            child.allowed = 0;
            if open == 0 {
                continue;
            }
            let mut bounds = [T::default(); LANES];
            let finishes = self.pass(
                node,
                (vector, END),
                #[inline(always)]
                |machine, lane, start, _| {
                    let rest = machine.work_left + machine.time[1 - END];
                    bounds[lane] = greater(bounds[lane], start + rest);
                },
            );
            let (mut allowed, releases) = (0, self.releases[vector]);
            for lane in 0..LANES {
                if END == BACK {
                    bounds[lane] = greater(bounds[lane], releases[lane] + finishes[lane]);
                }
                let counts = (bounds[lane] < cutoff) & (open & (1 << lane) != 0);
                sums[lane] = sums[lane] + if counts { bounds[lane] } else { T::default() };
                allowed |= u16::from(counts) << lane;
            }
            *child = ChildBounds { bounds, allowed };
            count += allowed.count_ones();
        }
        (count, sums.into_iter().fold(T::default(), Sub::sub))
    }
}

/// For each machine, the earliest start of any first job, and the least time that any last job needs
/// after it. To begin the ends with these raises the bounds, and delays no sequence.
fn least_ends(instance: &Instance) -> Vec<[i64; 2]> {
    let mut least = vec![[i64::MAX; 2]; instance.machines()];
    for job in 0..instance.jobs() {
        let (mut start, mut rest) = (instance.release(job), instance.total_times()[job]);
        let machines = instance.row(job).iter().zip(instance.first_row());
        for (least, (&time, &ready)) in least.iter_mut().zip(machines) {
            (start, rest) = (start.max(ready), rest - time);
            *least = [least[FRONT].min(start), least[BACK].min(rest)];
            start += time;
        }
    }
    least
}

/// The machines in the order in which a job at `end` meets them.
#[inline(always)]
fn from_end(end: usize, machines: usize) -> impl Iterator<Item = usize> {
    (0..machines).map(move |index| if end == FRONT { index } else { machines - 1 - index })
}

/// A job and the end that it goes to, as one number.
#[inline(always)]
pub fn choice_of(job: usize, end: usize) -> usize {
    2 * job + end
}

#[inline(always)]
pub fn job_and_end(choice: usize) -> (usize, usize) {
    (choice / 2, choice % 2)
}

/// The sequence that `choices` make, the first choice first.
pub fn sequence_of(choices: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut ends = [Vec::new(), Vec::new()];
    choices.map(job_and_end).for_each(|(job, end)| ends[end].push(job));
    ends[BACK].reverse();
    ends.concat()
}
