//! The inner loops of any line that is not no-wait. A row says when each stage is next free.
//!
//! ```text
//! t = release date
//! for each stage i:
//!     start = max(t, row[i] + setup[i])
//!     row[i-1] = start if stage i-1 blocks, and else t
//!     t = start + time[i]
//! row[last] = t
//! ```

use crate::{
    kernel::{scan::PASS_JOBS, simd::Vector},
    model::Instance,
};

#[derive(Clone, Copy)]
pub struct LaneStage {
    /// A place in a buffer has the machine after the last, whose times and setups are all 0.
    pub machine: usize,
    pub previous_blocks: bool,
}

impl LaneStage {
    pub fn all(instance: &Instance) -> Vec<Self> {
        let stages = instance.stages();
        let stage = |index: usize| Self {
            machine: stages[index].machine.unwrap_or(instance.machines()),
            previous_blocks: index > 0 && stages[index - 1].blocks,
        };
        (0..stages.len()).map(stage).collect()
    }
}

/// Appends one job in each lane, given its `time` and `setup` on each machine. Gives its completion.
#[inline(always)]
pub fn append_on_stages<V: Vector>(
    stages: &[LaneStage],
    row: &mut [V],
    release: V,
    time: impl Fn(usize) -> V,
    setup: impl Fn(usize) -> V,
) -> V {
    let row = &mut row[..stages.len()];
    let mut end = release.max(row[0].add(setup(0))).add(time(0));
    for index in 1..stages.len() {
        let LaneStage { machine, previous_blocks } = stages[index];
        let start = end.max(row[index].add(setup(machine)));
        row[index - 1] = if previous_blocks { start } else { end };
        end = start.add(time(machine));
    }
    row[stages.len() - 1] = end;
    end
}

/// [`append_on_stages`] where the stages are the machines, and all block. It makes a scan 1.2 times
/// as fast.
#[inline(always)]
pub fn append_blocking<V: Vector>(
    row: &mut [V],
    release: V,
    time: impl Fn(usize) -> V,
    setup: impl Fn(usize) -> V,
) -> V {
    let mut end = release.max(row[0].add(setup(0))).add(time(0));
    for machine in 1..row.len() {
        let start = end.max(row[machine].add(setup(machine)));
        row[machine - 1] = start;
        end = start.add(time(machine));
    }
    row[row.len() - 1] = end;
    end
}

/// Appends four jobs where all buffers are unlimited and there are no setups, with one load and
/// store of the row for four cells. Takes their release dates, and gives their completions.
/// It makes a scan 1.5 to 3 times as fast.
#[inline(always)]
pub fn unlimited_pass<V: Vector>(
    row: &mut [V],
    mut ends: [V; PASS_JOBS],
    times: impl Fn(usize) -> [V; PASS_JOBS],
) -> [V; PASS_JOBS] {
    for (machine, free) in row.iter_mut().enumerate() {
        let (times, mut before) = (times(machine), *free);
        each_step!(step in 0, PASS_JOBS => {
            before = ends[step].max(before).add(times[step]);
            ends[step] = before;
        });
        *free = before;
    }
    ends
}
