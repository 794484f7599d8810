//! What an instance has beyond its times and due dates: buffers, setups, weights, release dates and
//! ready times.

use std::sync::Arc;

use super::{Buffer, Buffers, Error, Result, setups::Setups};

/// The most stages times jobs that finite buffers may come to. The kernels store a few rows a job.
const MAX_CELLS: usize = 50_000_000;

/// A machine, or a place in a buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stage {
    /// `None` for a place in a buffer.
    pub machine: Option<usize>,
    /// Whether a finished job stays here until it can start on the next stage.
    pub blocks: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    pub buffers: Buffers,
    pub stages: Vec<Stage>,
    pub setups: Option<Arc<Setups>>,
    pub weights: Option<Arc<[i64]>>,
    pub release_dates: Option<Arc<[i64]>>,
    pub ready_times: Option<Arc<[i64]>>,
    /// When each stage is free for the first job.
    pub first_row: Vec<i64>,
    /// When each job that is already under way starts on each machine.
    pub earlier_starts: Vec<Vec<i64>>,
}

impl Line {
    pub fn bare(machines: usize) -> Self {
        let stage = |machine| Stage { machine: Some(machine), blocks: machine + 1 < machines };
        Self {
            buffers: Buffers::BLOCKING,
            stages: (0..machines).map(stage).collect(),
            setups: None,
            weights: None,
            release_dates: None,
            ready_times: None,
            first_row: vec![0; machines],
            earlier_starts: Vec::new(),
        }
    }

    /// The latest time at which a job or a machine becomes available.
    pub fn latest_opening(&self) -> i64 {
        let releases = self.release_dates.iter().flat_map(|dates| dates.iter());
        releases.chain(&self.first_row).copied().max().unwrap_or(0)
    }

    /// Works out the stages, and starts from the ready times with empty buffers. `columns` has
    /// each machine's times.
    pub fn lay_out(mut self, columns: &[&[i64]]) -> Result<Self> {
        self.stages = stages_of(&self, columns)?;
        let ready = |machine: usize| self.ready_times.as_ref().map_or(0, |times| times[machine]);
        self.first_row = self.stages.iter().map(|stage| stage.machine.map_or(0, ready)).collect();
        self.earlier_starts.clear();
        Ok(self)
    }
}

/// The stages of a line. Those of a no-wait line are its machines.
fn stages_of(line: &Line, columns: &[&[i64]]) -> Result<Vec<Stage>> {
    let (jobs, machines) = (columns[0].len(), columns.len());
    let mut stages = Vec::new();
    for (machine, times) in columns.iter().enumerate() {
        let places = match line.buffers.after(machine).filter(|_| machine + 1 < machines) {
            Some(Buffer::Places(places)) if can_fill(line, machine, times, places) => Some(places),
            _ => None,
        };
        stages.push(Stage { machine: Some(machine), blocks: places.is_some() });
        stages.resize(stages.len() + places.unwrap_or(0), Stage { machine: None, blocks: true });
        if stages.len() > machine + 1 && stages.len().saturating_mul(jobs) > MAX_CELLS {
            let reason = format!(
                "machines and buffer places together, times the jobs, may be at most {MAX_CELLS}; \
                 make the large buffers unlimited"
            );
            return Err(Error::invalid("buffers", reason));
        }
    }
    Ok(stages)
}

/// Whether a finished job can ever find the `places` after `machine`, which has these `times`, all taken.
fn can_fill(line: &Line, machine: usize, times: &[i64], places: usize) -> bool {
    let other_jobs = times.len() - 1;
    if places == 0 || places < other_jobs {
        return true;
    }
    // With a place for each other job, only the last can be held up, and only while the first is
    // still waiting for the next machine to get ready.
    let ready = |machine: usize| line.ready_times.as_ref().map_or(0, |times| times[machine]);
    let first_setup = match &line.setups {
        Some(setups) if setups.initial_family.is_some() => setups.longest,
        _ => 0,
    };
    let work = times.iter().fold(0, |sum: i64, &time| sum.saturating_add(time));
    places == other_jobs
        && ready(machine + 1).saturating_add(first_setup) > ready(machine).saturating_add(work)
}
