use std::{
    ffi::{CString, c_char},
    sync::OnceLock,
    time::Duration,
};

use flowblock::{
    search::{Cancel, Options, Progress},
    solver::{Spec, catalogue, solve},
};

use crate::{
    FlowblockStatus,
    boundary::{Failure, Outcome, guard, handle},
    instance::FlowblockInstance,
};

/// What to minimise and when to stop.
pub struct FlowblockOptions(Options<'static>, Cancel, Progress);

fn edit(
    options: &mut FlowblockOptions,
    change: impl FnOnce(Options<'static>) -> Options<'static>,
) -> Outcome {
    options.0 = change(std::mem::take(&mut options.0));
    Ok(())
}

/// The name of the algorithm at `index` as static text, or null past the last.
#[unsafe(no_mangle)]
pub extern "C" fn flowblock_algorithm_name(index: usize) -> *const c_char {
    static NAMES: OnceLock<Vec<CString>> = OnceLock::new();
    let names = NAMES.get_or_init(|| {
        catalogue().iter().filter_map(|entry| CString::new(entry.name()).ok()).collect()
    });
    names.get(index).map_or(std::ptr::null(), |name| name.as_ptr())
}

/// Options with seed 0, one thread and 1 GiB. `objective` and `backend` are as for an evaluator.
/// With no limit set, a metaheuristic runs for jobs times machines milliseconds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_options_new(
    objective: *const c_char,
    backend: *const c_char,
    options: *mut *mut FlowblockOptions,
) -> FlowblockStatus {
    guard(|| {
        let (cancel, progress) = (Cancel::new(), Progress::new());
        let built = Options::new()
            .objective(view!(named objective).unwrap_or_default())
            .progress(&progress)
            .config(view!(config backend));
        view!(out options).set(handle(FlowblockOptions(built.cancel(&cancel), cancel, progress)))
    })
}

/// Frees options. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_options_free(options: *mut FlowblockOptions) {
    free!(options);
}

/// Stops after this long.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_options_time_limit(
    options: *mut FlowblockOptions,
    seconds: f64,
) -> FlowblockStatus {
    guard(|| {
        let refused = |error| {
            Failure(FlowblockStatus::FlowblockInvalid, format!("invalid time limit: {error}"))
        };
        let limit = Duration::try_from_secs_f64(seconds).map_err(refused)?;
        edit(view!(change options), |options| options.time_limit(limit))
    })
}

/// Stops after this many iterations. Without a time limit, a seed then replays exactly.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_options_iterations(
    options: *mut FlowblockOptions,
    count: u64,
) -> FlowblockStatus {
    guard(|| edit(view!(change options), |options| options.iterations(count)))
}

/// Stops at this value or below.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_options_target(
    options: *mut FlowblockOptions,
    value: i64,
) -> FlowblockStatus {
    guard(|| edit(view!(change options), |options| options.target(value)))
}

/// Seeds the random choices.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_options_seed(
    options: *mut FlowblockOptions,
    seed: u64,
) -> FlowblockStatus {
    guard(|| edit(view!(change options), |options| options.seed(seed)))
}

/// Runs a randomised algorithm or a proof on this many threads.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_options_threads(
    options: *mut FlowblockOptions,
    threads: usize,
) -> FlowblockStatus {
    guard(|| edit(view!(change options), |options| options.threads(threads)))
}

/// Caps the bytes in beams, populations and search trees.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_options_memory_limit(
    options: *mut FlowblockOptions,
    bytes: usize,
) -> FlowblockStatus {
    guard(|| edit(view!(change options), |options| options.memory_limit(bytes)))
}

/// Copies a complete sequence that the result is never worse than.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_options_start(
    options: *mut FlowblockOptions,
    sequence: *const usize,
    len: usize,
) -> FlowblockStatus {
    guard(|| {
        let sequence = view!(list sequence, len);
        edit(view!(change options), |options| options.start(sequence))
    })
}

/// Copies a start that may be partial or out of date, in place of any other. A search drops its
/// repeats and the numbers past the last job, and inserts the jobs that it lacks.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_options_hint(
    options: *mut FlowblockOptions,
    sequence: *const usize,
    len: usize,
) -> FlowblockStatus {
    guard(|| {
        let sequence = view!(list sequence, len);
        edit(view!(change options), |options| options.hint(sequence))
    })
}

/// Keeps the first `count` jobs of the start, or of what is left of the hint, where they are. A
/// lower bound then holds for the sequences that begin with them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_options_fix(
    options: *mut FlowblockOptions,
    count: usize,
) -> FlowblockStatus {
    guard(|| edit(view!(change options), |options| options.fix(count)))
}

/// Makes every search with these options, now or later, return its best so far. Any thread may call it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_options_cancel(
    options: *const FlowblockOptions,
) -> FlowblockStatus {
    guard(|| {
        view!(read options).1.cancel();
        Ok(())
    })
}

/// Gives the lower bound of the latest search with these options, and the share of its proof that is
/// done, from 0 to 1. Any thread may call it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_options_progress(
    options: *const FlowblockOptions,
    lower_bound: *mut i64,
    share_done: *mut f64,
) -> FlowblockStatus {
    guard(|| {
        let (progress, share_done) = (&view!(read options).2, view!(out share_done));
        view!(out lower_bound)
            .set(progress.lower_bound())
            .and(share_done.set(progress.share_done()))
    })
}

/// Runs `algorithm`, such as "bs:x=n", or "auto" if it is null. `options` may be null. Gives the
/// best sequence and its value, a `lower_bound` that equals the value only if that is proved
/// optimal, and whether the algorithm was `cut_off` before its own end. Those two may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_solve(
    instance: *const FlowblockInstance,
    algorithm: *const c_char,
    options: *const FlowblockOptions,
    sequence: *mut usize,
    capacity: usize,
    value: *mut i64,
    lower_bound: *mut i64,
    cut_off: *mut bool,
) -> FlowblockStatus {
    guard(|| {
        let (instance, sequence, value) =
            (&view!(read instance).0, view!(buffer sequence, capacity), view!(out value));
        let (lower_bound, cut_off) =
            (view!(optional_buffer lower_bound, 1), view!(optional_buffer cut_off, 1));
        sequence.reserve(instance.jobs())?;
        let spec: Spec = view!(named algorithm).map_or_else(|| "auto".parse(), Ok)?;
        let options = if options.is_null() { &Options::new() } else { &view!(read options).0 };
        let solution = solve(instance, &spec, options)?;
        lower_bound.map_or(Ok(()), |it| it.set(solution.lower_bound()))?;
        cut_off.map_or(Ok(()), |it| it.set(solution.is_cut_off()))?;
        sequence.fill(solution.sequence()).and(value.set(solution.value()))
    })
}
