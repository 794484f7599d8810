//! How much a call has to compute, in cells: steps of a line's recurrence, of about a nanosecond each.

use flowblock::{
    Buffer, Buffers, Instance, Objective,
    kernel::{Backend, Move, Width},
};

/// What a cell counts for where the whole sequence is passed over, several times and in both ways.
const PASSES: usize = 8;
/// Each table has about so many rows besides those of the jobs.
const PADDING_JOBS: usize = 32;
/// A longer block may not fit the lanes.
const LONGEST_BLOCK_IN_LANES: usize = 8;
/// With more stages times jobs than this, a line with long buffers gets a timetable for each target.
const MOST_CELLS_IN_LANES: usize = 1 << 21;

#[derive(Clone, Copy)]
pub struct Size {
    pub usual: usize,
    /// If no bound spares it any work.
    pub worst: usize,
}

impl Size {
    /// That of a few passes over so many `cells`.
    pub fn linear(cells: usize) -> Self {
        Self { usual: cells, worst: cells.saturating_mul(PASSES) }
    }

    pub fn times(self, count: usize) -> Self {
        Self { usual: self.usual.saturating_mul(count), worst: self.worst.saturating_mul(count) }
    }
}

/// The machines and the places that can fill between them.
pub fn stages(jobs: usize, machines: usize, buffers: &Buffers) -> usize {
    let places = |machine| match buffers.after(machine) {
        Some(Buffer::Places(places)) if places < jobs => places,
        _ => 0,
    };
    (0..machines.saturating_sub(1)).map(places).fold(machines, usize::saturating_add)
}

pub fn moves_one_job(change: Move) -> bool {
    matches!(change, Move::Insert(_) | Move::Reinsert(_) | Move::Block { size: 1, .. })
}

/// The sizes of the calls on one line.
#[derive(Clone, Copy)]
pub struct Workload {
    pub jobs: usize,
    pub machines: usize,
    pub stages: usize,
    /// Whether a few passes price a job at every target.
    inserts_in_linear_time: bool,
    /// The targets that a scan walks at once, or `None` on a line whose scans never have lanes.
    lanes: Option<usize>,
}

impl Workload {
    pub fn of(instance: &Instance, objective: Objective) -> Self {
        let (jobs, machines) = (instance.jobs(), instance.machines());
        let has_release_dates = instance.release_dates().is_some();
        Self::new(jobs, machines, instance.buffers(), objective, has_release_dates)
    }

    pub fn new(
        jobs: usize,
        machines: usize,
        buffers: &Buffers,
        objective: Objective,
        has_release_dates: bool,
    ) -> Self {
        let stages = stages(jobs, machines, buffers);
        let (has_shortcut, lanes) = match buffers {
            Buffers::NoWait => (objective.unweighted() != Objective::Tardiness, None),
            _ if stages > machines && jobs.saturating_mul(stages) > MOST_CELLS_IN_LANES => {
                (false, None)
            }
            _ => (objective == Objective::Makespan, Some(1)),
        };
        let inserts_in_linear_time = has_shortcut && !has_release_dates;
        Self { jobs, machines, stages, inserts_in_linear_time, lanes }
    }

    /// The same where the scans are known to run on `backend`, in lanes no wider than `width`.
    pub fn on(self, backend: Backend, width: Width) -> Self {
        let vector_bits = match backend {
            Backend::Avx512 => 512,
            Backend::Avx2 => 256,
            // It may have to make up an operation from several.
            Backend::Portable => 64,
            _ => width.bits(),
        };
        Self { lanes: self.lanes.and(Some((vector_bits / width.bits()) as usize)), ..self }
    }

    /// Making a kernel's tables.
    pub fn building(&self) -> Size {
        let worst = self.pass(self.jobs + PADDING_JOBS).times(PASSES).worst;
        Size { worst, ..self.pass(self.jobs) }
    }

    /// Evaluating so many `jobs`.
    #[inline]
    pub fn pass(&self, jobs: usize) -> Size {
        let worst = Size::linear(jobs.saturating_mul(self.stages)).worst;
        Size { usual: jobs.saturating_mul(self.machines), worst }
    }

    /// Pricing `change` at so many `targets` in a sequence of `len` jobs.
    #[inline]
    pub fn scan(&self, change: Move, len: usize, targets: usize) -> Size {
        let targets = targets.min(len + 1);
        let walks = match change {
            _ if self.inserts_in_linear_time && moves_one_job(change) => 0,
            Move::Block { size, .. } if size > LONGEST_BLOCK_IN_LANES => targets,
            _ => targets / self.lanes.unwrap_or(1),
        };
        let worst = len.saturating_mul(self.stages).saturating_mul(PASSES + walks);
        Size { usual: self.jobs * self.machines, worst }
    }
}
