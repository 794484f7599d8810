use std::ffi::c_char;

use flowblock::{
    bindings::members::{NO_ROOM, choose, remove},
    kernel::Population,
};

use crate::{
    FlowblockStatus,
    boundary::{guard, handle},
    instance::FlowblockInstance,
};

/// A sequence for each of many members, which take each step together. Every value and tie is what an
/// evaluator for each member would give.
pub struct FlowblockPopulation {
    population: Population,
    /// Kept from call to call, so that none need allocate.
    removed: Vec<usize>,
}

impl FlowblockPopulation {
    fn handle(population: Population) -> *mut Self {
        handle(Self { population, removed: Vec::new() })
    }
}

/// A member with an empty sequence for each of the `instances`, which have one size and the same
/// buffers, and may repeat. `objective` and `backend` are as for an evaluator. If there is not
/// enough memory for it, or for a clone, the status is FLOWBLOCK_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_population_new(
    instances: *const *const FlowblockInstance,
    members: usize,
    objective: *const c_char,
    backend: *const c_char,
    population: *mut *mut FlowblockPopulation,
) -> FlowblockStatus {
    guard(|| {
        let (objective, config) =
            (view!(named objective).unwrap_or_default(), view!(config backend));
        let (population, mut copies) = (view!(out population), Vec::new());
        let instances = view!(list instances, members);
        copies.try_reserve_exact(members).map_err(|_| NO_ROOM)?;
        for &instance in instances {
            copies.push(view!(read instance).0.clone());
        }
        let built = Population::with_config(&copies, objective, config)?;
        population.set(FlowblockPopulation::handle(built))
    })
}

/// A population of its own with the same sequences.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_population_clone(
    population: *const FlowblockPopulation,
    copy: *mut *mut FlowblockPopulation,
) -> FlowblockStatus {
    guard(|| {
        let (original, copy) = (&view!(read population).population, view!(out copy));
        copy.set(FlowblockPopulation::handle(original.try_clone()?))
    })
}

/// Frees a population. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_population_free(population: *mut FlowblockPopulation) {
    free!(population);
}

/// Replaces the sequence of `member`, with one that may be partial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_population_set_sequence(
    population: *mut FlowblockPopulation,
    member: usize,
    sequence: *const usize,
    len: usize,
) -> FlowblockStatus {
    guard(|| {
        Ok(view!(change population).population.set_sequence(member, view!(list sequence, len))?)
    })
}

/// Gives the member `to` the sequence of the member `from`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_population_copy_sequence(
    population: *mut FlowblockPopulation,
    from: usize,
    to: usize,
) -> FlowblockStatus {
    guard(|| Ok(view!(change population).population.copy_sequence(from, to)?))
}

/// Gives the sequence of `member` and its length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_population_sequence(
    population: *const FlowblockPopulation,
    member: usize,
    sequence: *mut usize,
    capacity: usize,
    len: *mut usize,
) -> FlowblockStatus {
    guard(|| {
        let (current, len) = (view!(read population).population.sequence(member)?, view!(out len));
        view!(buffer sequence, capacity).fill(current)?;
        len.set(current.len())
    })
}

/// Gives the cost of each member's sequence. New ones are evaluated together, so set them all first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_population_costs(
    population: *const FlowblockPopulation,
    costs: *mut i64,
    capacity: usize,
) -> FlowblockStatus {
    guard(|| view!(buffer costs, capacity).fill(view!(read population).population.costs()))
}

/// Inserts each member's entry of `jobs` at its earliest best position. If `active` is not null, a
/// member whose entry there is false sits the step out. Each list has an entry for all `members`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_population_insert(
    population: *mut FlowblockPopulation,
    jobs: *const usize,
    active: *const bool,
    members: usize,
) -> FlowblockStatus {
    guard(|| {
        let population = &mut view!(change population).population;
        choose(population, view!(optional_list active, members))?;
        Ok(population.insert(view!(list jobs, members))?)
    })
}

/// Likewise moves the job at each member's entry of `positions` to the earliest best of all
/// positions, its own included.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_population_reinsert(
    population: *mut FlowblockPopulation,
    positions: *const usize,
    active: *const bool,
    members: usize,
) -> FlowblockStatus {
    guard(|| {
        let population = &mut view!(change population).population;
        choose(population, view!(optional_list active, members))?;
        Ok(population.reinsert(view!(list positions, members))?)
    })
}

/// Likewise takes out the job at each member's entry of `positions`. It gives those `jobs`, with
/// FLOWBLOCK_NONE for a member that sat out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_population_remove(
    population: *mut FlowblockPopulation,
    positions: *const usize,
    active: *const bool,
    members: usize,
    jobs: *mut usize,
) -> FlowblockStatus {
    guard(|| {
        let FlowblockPopulation { population, removed } = view!(change population);
        let (positions, jobs) = (view!(list positions, members), view!(buffer jobs, members));
        remove(population, positions, view!(optional_list active, members), removed)?;
        jobs.write(removed.iter().copied());
        Ok(())
    })
}
