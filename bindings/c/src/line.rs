//! What an instance can have beyond its times, and the timetable of a sequence on that line.

use std::ffi::c_char;

use flowblock::{Instance, Operation, Schedule};

use crate::{
    FlowblockStatus,
    boundary::{Outcome, guard, required},
    instance::FlowblockInstance,
};

impl FlowblockInstance {
    fn edit(&mut self, change: impl FnOnce(&Instance) -> flowblock::Result<Instance>) -> Outcome {
        self.0 = change(&self.0)?;
        Ok(())
    }
}

/// Sets where jobs may wait: a number of places after each machine ("0" is blocking, the default),
/// "unlimited", "no-wait", or a list such as "2,0,unlimited" with an entry between each two
/// machines. Like the other setters, it does not affect handles that were made from the instance.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_instance_set_buffers(
    instance: *mut FlowblockInstance,
    buffers: *const c_char,
) -> FlowblockStatus {
    guard(|| {
        let buffers = required("buffers", view!(named buffers))?;
        view!(change instance).edit(|instance| instance.with_buffers(&buffers))
    })
}

/// Gives the buffers as such text, with its closing zero. 21 bytes for each machine always suffice.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_instance_buffers(
    instance: *const FlowblockInstance,
    buffers: *mut c_char,
    capacity: usize,
) -> FlowblockStatus {
    guard(|| {
        let text = format!("{}\0", view!(read instance).0.buffers());
        view!(buffer buffers, capacity).fill(&Vec::from_iter(text.bytes().map(|it| it as c_char)))
    })
}

/// Copies `setups`, which holds a table of `size` by `size` for each machine, indexed by the job
/// before and then the job. With `families`, which holds each job's, the tables are by family.
/// Without, it is null and `size` is the number of jobs. The first job of a sequence has no setup.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_instance_set_setups(
    instance: *mut FlowblockInstance,
    setups: *const i64,
    size: usize,
    families: *const usize,
) -> FlowblockStatus {
    guard(|| {
        let instance = view!(change instance);
        let cells = size.saturating_mul(size).saturating_mul(instance.0.machines());
        let families = view!(optional_list families, instance.0.jobs());
        let rows = Vec::from_iter(view!(list setups, cells).chunks(size.max(1)));
        let tables = Vec::from_iter(rows.chunks(size.max(1)));
        instance.edit(|instance| match families {
            Some(families) => instance.with_family_setups(families, &tables),
            None => instance.with_setups(&tables),
        })
    })
}

/// The setups as tables by family. Without any, one family needs no time after itself.
fn setup_tables(instance: &Instance) -> Vec<Vec<Vec<i64>>> {
    instance.setups().unwrap_or_else(|| vec![vec![vec![0]]; instance.machines()])
}

/// Gives the family of each job, and the `size` of the setup tables. With setups by job, each job
/// is a family. Without setups, all are in one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_instance_families(
    instance: *const FlowblockInstance,
    families: *mut usize,
    capacity: usize,
    size: *mut usize,
) -> FlowblockStatus {
    guard(|| {
        let (instance, size) = (&view!(read instance).0, view!(out size));
        let count = setup_tables(instance)[0].len();
        let implied = Vec::from_iter((0..instance.jobs()).map(|job| job.min(count - 1)));
        view!(buffer families, capacity).fill(instance.families().unwrap_or(&implied))?;
        size.set(count)
    })
}

/// Gives a table of setups between those families for each machine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_instance_setups(
    instance: *const FlowblockInstance,
    setups: *mut i64,
    capacity: usize,
) -> FlowblockStatus {
    guard(|| {
        view!(buffer setups, capacity)
            .fill(&setup_tables(&view!(read instance).0).concat().concat())
    })
}

/// Copies a due date for each job.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_instance_set_due_dates(
    instance: *mut FlowblockInstance,
    due_dates: *const i64,
    len: usize,
) -> FlowblockStatus {
    guard(|| {
        let due_dates = view!(list due_dates, len);
        view!(change instance).edit(|instance| instance.with_due_dates(due_dates))
    })
}

/// Copies a weight from 0 for each job. Only the weighted objectives use them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_instance_set_weights(
    instance: *mut FlowblockInstance,
    weights: *const i64,
    len: usize,
) -> FlowblockStatus {
    guard(|| {
        let weights = view!(list weights, len);
        view!(change instance).edit(|instance| instance.with_weights(weights))
    })
}

/// Gives the weight of each job, which is 1 unless set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_instance_weights(
    instance: *const FlowblockInstance,
    weights: *mut i64,
    capacity: usize,
) -> FlowblockStatus {
    guard(|| {
        let instance = &view!(read instance).0;
        view!(buffer weights, capacity)
            .fill(instance.weights().unwrap_or(&vec![1; instance.jobs()]))
    })
}

/// Copies the earliest start of each job. Flowtime counts from it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_instance_set_release_dates(
    instance: *mut FlowblockInstance,
    release_dates: *const i64,
    len: usize,
) -> FlowblockStatus {
    guard(|| {
        let release_dates = view!(list release_dates, len);
        view!(change instance).edit(|instance| instance.with_release_dates(release_dates))
    })
}

/// Gives the release date of each job, which is 0 unless set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_instance_release_dates(
    instance: *const FlowblockInstance,
    release_dates: *mut i64,
    capacity: usize,
) -> FlowblockStatus {
    guard(|| {
        let instance = &view!(read instance).0;
        view!(buffer release_dates, capacity)
            .fill(instance.release_dates().unwrap_or(&vec![0; instance.jobs()]))
    })
}

/// Copies the earliest start on each machine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_instance_set_ready_times(
    instance: *mut FlowblockInstance,
    ready_times: *const i64,
    len: usize,
) -> FlowblockStatus {
    guard(|| {
        let ready_times = view!(list ready_times, len);
        view!(change instance).edit(|instance| instance.with_ready_times(ready_times))
    })
}

/// Gives the ready time of each machine, which is 0 unless set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_instance_ready_times(
    instance: *const FlowblockInstance,
    ready_times: *mut i64,
    capacity: usize,
) -> FlowblockStatus {
    guard(|| {
        let instance = &view!(read instance).0;
        view!(buffer ready_times, capacity)
            .fill(instance.ready_times().unwrap_or(&vec![0; instance.machines()]))
    })
}

/// Gives the timetable of a sequence, which may be partial: when each operation's setup starts, how
/// long that takes, when work starts and is complete, and when the job leaves the machine. Each list
/// has one row of machines for each position, room for `capacity`, and may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_timetable(
    instance: *const FlowblockInstance,
    sequence: *const usize,
    len: usize,
    setup_starts: *mut i64,
    setups: *mut i64,
    starts: *mut i64,
    completions: *mut i64,
    departures: *mut i64,
    capacity: usize,
) -> FlowblockStatus {
    guard(|| {
        type Column = fn(Operation) -> i64;
        let columns: [(_, Column); 5] = [
            (view!(optional_buffer setup_starts, capacity), |it| it.setup_start),
            (view!(optional_buffer setups, capacity), |it| it.setup),
            (view!(optional_buffer starts, capacity), |it| it.start),
            (view!(optional_buffer completions, capacity), |it| it.completion),
            (view!(optional_buffer departures, capacity), |it| it.departure),
        ];
        let schedule = Schedule::new(&view!(read instance).0, view!(list sequence, len))?;
        // All have one capacity, so a failure comes before anything is written.
        for (list, column) in columns {
            if let Some(list) = list {
                list.fill(&Vec::from_iter(schedule.operations().map(column)))?;
            }
        }
        Ok(())
    })
}
