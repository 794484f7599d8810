//! The members of a population as one array of times.

use std::sync::Arc;

use flowblock::{Buffers, Error, Instance, Objective, Result, kernel::TimeArray};

use super::{check_room, sequences::of_member};
use crate::workload;

/// What an instance takes beyond its lists, with what the allocator adds to them.
const BYTES_FOR_AN_INSTANCE: usize = 640;
/// A stage and its ready time, in lists that may have grown to twice their length.
const BYTES_FOR_A_STAGE: usize = 64;

/// The most that an instance takes if it shares its times.
pub fn line_bytes(jobs: usize, machines: usize, buffers: &Buffers) -> usize {
    let stages = workload::stages(jobs, machines, buffers);
    stages.saturating_mul(BYTES_FOR_A_STAGE).saturating_add(BYTES_FOR_AN_INSTANCE)
}

#[derive(Clone)]
pub struct Times {
    /// By member, job and machine.
    pub cells: Arc<Vec<i64>>,
    pub members: usize,
    pub jobs: usize,
    pub machines: usize,
    pub buffers: Buffers,
}

impl Times {
    pub fn instances(&self) -> Result<Vec<Instance>> {
        if self.members > 0 && self.cells.is_empty() {
            return Err(Error::EmptyInstance);
        }
        // An instance has its times by job and by machine, and each job's total.
        let Self { members, jobs, machines, .. } = *self;
        let times = jobs.saturating_mul(2 * machines + 1).saturating_mul(size_of::<i64>());
        check_room(members, times.saturating_add(line_bytes(jobs, machines, &self.buffers)))?;
        let (mut instances, mut rows) = (Vec::with_capacity(members), Vec::new());
        for (member, cells) in self.cells.chunks((jobs * machines).max(1)).enumerate() {
            rows.clear();
            rows.extend(cells.chunks(machines));
            let instance = Instance::from_jobs(&rows).and_then(|it| it.with_buffers(&self.buffers));
            instances.push(instance.map_err(of_member(member))?);
        }
        Ok(instances)
    }

    /// What gives their costs without instances, on the usual lines.
    pub fn array(&self, objective: Objective) -> Option<TimeArray> {
        TimeArray::new(&self.cells, (self.jobs, self.machines), &self.buffers, objective)
    }
}
