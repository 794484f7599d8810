use std::ffi::c_char;

use flowblock::{Error, Instance, benchmark};

use crate::{
    FlowblockStatus,
    boundary::{Outcome, guard, handle, required},
};

/// Processing times, and the line that they run on, which is blocking unless set otherwise.
pub struct FlowblockInstance(pub(crate) Instance);

struct BuiltIn(Instance);

impl std::str::FromStr for BuiltIn {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let unknown = || Error::UnknownName {
            kind: "instance",
            name: name.to_owned(),
            nearest: Some("ta001".into()),
        };
        benchmark::by_name(name).ok_or_else(unknown)?.map(Self)
    }
}

/// Copies `times`, which holds one row of `machines` times for each job. `due_dates` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_instance_new(
    times: *const i64,
    jobs: usize,
    machines: usize,
    due_dates: *const i64,
    instance: *mut *mut FlowblockInstance,
) -> FlowblockStatus {
    guard(|| {
        let (instance, cells) = (view!(out instance), jobs.saturating_mul(machines));
        let mut built =
            Instance::from_jobs(&Vec::from_iter(view!(list times, cells).chunks(machines.max(1))))?;
        if let Some(due_dates) = view!(optional_list due_dates, jobs) {
            built = built.with_due_dates(due_dates)?;
        }
        instance.set(handle(FlowblockInstance(built)))
    })
}

/// A built-in instance: "ta001" to "ta150", or "ta001:3" with due dates.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_instance_named(
    name: *const c_char,
    instance: *mut *mut FlowblockInstance,
) -> FlowblockStatus {
    guard(|| {
        let BuiltIn(built) = required("name", view!(named name))?;
        view!(out instance).set(handle(FlowblockInstance(built)))
    })
}

fn edge_case(
    cases: impl Iterator<Item = (String, Instance)>,
    index: usize,
) -> Outcome<*mut FlowblockInstance> {
    let mut limit = 0;
    let found = cases.inspect(|_| limit += 1).nth(index);
    let (_, built) = found.ok_or(Error::OutOfRange { what: "edge case", index, limit })?;
    Ok(handle(FlowblockInstance(built)))
}

/// The instance at `index` among those that flowblock's own tests use. Past the last it fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_instance_edge_case(
    seed: u64,
    index: usize,
    instance: *mut *mut FlowblockInstance,
) -> FlowblockStatus {
    guard(|| view!(out instance).set(edge_case(benchmark::edge_cases(seed), index)?))
}

/// The same among the instances with buffers, setups, weights, release dates or ready times.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_instance_line_edge_case(
    seed: u64,
    index: usize,
    instance: *mut *mut FlowblockInstance,
) -> FlowblockStatus {
    guard(|| view!(out instance).set(edge_case(benchmark::line_edge_cases(seed), index)?))
}

/// A copy, which the setters change apart from the original. It shares the times, and so is cheap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_instance_clone(
    instance: *const FlowblockInstance,
    copy: *mut *mut FlowblockInstance,
) -> FlowblockStatus {
    guard(|| {
        let (original, copy) = (&view!(read instance).0, view!(out copy));
        copy.set(handle(FlowblockInstance(original.clone())))
    })
}

/// Frees an instance. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_instance_free(instance: *mut FlowblockInstance) {
    free!(instance);
}

/// Gives the numbers of jobs and machines.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_instance_size(
    instance: *const FlowblockInstance,
    jobs: *mut usize,
    machines: *mut usize,
) -> FlowblockStatus {
    guard(|| {
        let (instance, jobs, machines) =
            (&view!(read instance).0, view!(out jobs), view!(out machines));
        jobs.set(instance.jobs()).and(machines.set(instance.machines()))
    })
}

/// Gives the times of `job` on each machine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_instance_times(
    instance: *const FlowblockInstance,
    job: usize,
    times: *mut i64,
    capacity: usize,
) -> FlowblockStatus {
    guard(|| view!(buffer times, capacity).fill(view!(read instance).0.job_times(job)?))
}

/// Gives the due date of each job. It fails if there are none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_instance_due_dates(
    instance: *const FlowblockInstance,
    due_dates: *mut i64,
    capacity: usize,
) -> FlowblockStatus {
    guard(|| {
        view!(buffer due_dates, capacity)
            .fill(view!(read instance).0.due_dates().ok_or(Error::MissingDueDates)?)
    })
}
