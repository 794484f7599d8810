use std::ffi::c_char;

use flowblock::kernel::{Appender, Beam, Child, Guide, Weights};

use crate::{
    FlowblockStatus,
    boundary::{guard, handle},
    instance::FlowblockInstance,
};

/// A partial sequence that grows at its end, and what each unscheduled job would do there.
pub struct FlowblockAppender(Appender);

/// An empty sequence. `backend` is as for an evaluator.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_appender_new(
    instance: *const FlowblockInstance,
    backend: *const c_char,
    appender: *mut *mut FlowblockAppender,
) -> FlowblockStatus {
    guard(|| {
        view!(out appender).set(handle(FlowblockAppender(Appender::with_config(
            &view!(read instance).0,
            view!(config backend),
        )?)))
    })
}

/// Frees an appender. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_appender_free(appender: *mut FlowblockAppender) {
    free!(appender);
}

/// Goes back to the empty sequence.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_appender_clear(
    appender: *mut FlowblockAppender,
) -> FlowblockStatus {
    guard(|| {
        view!(change appender).0.clear();
        Ok(())
    })
}

/// Appends `job`, and gives its completion time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_appender_push(
    appender: *mut FlowblockAppender,
    job: usize,
    completion: *mut i64,
) -> FlowblockStatus {
    guard(|| view!(out completion).set(view!(change appender).0.push(job)?))
}

/// Gives the unscheduled jobs and their `count`. The two functions below keep to their order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_appender_unscheduled(
    appender: *const FlowblockAppender,
    jobs: *mut usize,
    capacity: usize,
    count: *mut usize,
) -> FlowblockStatus {
    guard(|| {
        let (unscheduled, count) = (view!(read appender).0.unscheduled(), view!(out count));
        view!(buffer jobs, capacity).fill(unscheduled)?;
        count.set(unscheduled.len())
    })
}

/// Scores each unscheduled job by its `waste` (idle plus blocking time), its `completion`, and its
/// idle time, blocking time and departure on each machine. Those three lists may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_appender_scores(
    appender: *mut FlowblockAppender,
    waste: f64,
    completion: f64,
    idle: *const f64,
    blocking: *const f64,
    departure: *const f64,
    machines: usize,
    scores: *mut f64,
    capacity: usize,
) -> FlowblockStatus {
    guard(|| {
        let mut weights = Weights::new().waste(waste).completion(completion);
        weights = view!(optional_list idle, machines).into_iter().fold(weights, Weights::idle);
        weights =
            view!(optional_list blocking, machines).into_iter().fold(weights, Weights::blocking);
        weights =
            view!(optional_list departure, machines).into_iter().fold(weights, Weights::departure);
        view!(buffer scores, capacity).fill(view!(change appender).0.scores(&weights)?)
    })
}

/// Gives each unscheduled job's total `idle` and `blocking` time, each with room for `capacity`,
/// and its `departures`, one row of all those jobs for each machine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_appender_evaluate(
    appender: *mut FlowblockAppender,
    idle: *mut i64,
    blocking: *mut i64,
    capacity: usize,
    departures: *mut i64,
    departures_capacity: usize,
) -> FlowblockStatus {
    guard(|| {
        let (appender, departures) =
            (&mut view!(change appender).0, view!(buffer departures, departures_capacity));
        let (idle, blocking, machines) = (
            view!(buffer idle, capacity),
            view!(buffer blocking, capacity),
            appender.departures().len(),
        );
        let appended = appender.evaluate();
        departures.reserve(machines * appended.jobs().len())?;
        idle.fill(appended.idle()).and(blocking.fill(appended.blocking()))?;
        departures.write(
            (0..machines)
                .flat_map(|machine| appended.departures(machine).unwrap_or_default())
                .copied(),
        );
        Ok(())
    })
}

/// Partial sequences of one length, the nodes, whose children are scored together.
pub struct FlowblockBeam(Beam, Vec<Child>);

/// One empty node. `objective` and `backend` are as for an evaluator.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_beam_new(
    instance: *const FlowblockInstance,
    objective: *const c_char,
    backend: *const c_char,
    beam: *mut *mut FlowblockBeam,
) -> FlowblockStatus {
    guard(|| {
        let built = Beam::with_config(
            &view!(read instance).0,
            view!(named objective).unwrap_or_default(),
            view!(config backend),
        )?;
        view!(out beam).set(handle(FlowblockBeam(built, Vec::new())))
    })
}

/// Frees a beam. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_beam_free(beam: *mut FlowblockBeam) {
    free!(beam);
}

/// Goes back to one empty node.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_beam_reset(beam: *mut FlowblockBeam) -> FlowblockStatus {
    guard(|| {
        view!(change beam).0.reset();
        Ok(())
    })
}

/// Gives the number of nodes, and the number of jobs in each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_beam_size(
    beam: *const FlowblockBeam,
    nodes: *mut usize,
    depth: *mut usize,
) -> FlowblockStatus {
    guard(|| {
        let (beam, nodes, depth) = (&view!(read beam).0, view!(out nodes), view!(out depth));
        nodes.set(beam.nodes()).and(depth.set(beam.depth()))
    })
}

/// Gives the cost of each node.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_beam_costs(
    beam: *const FlowblockBeam,
    costs: *mut i64,
    capacity: usize,
) -> FlowblockStatus {
    guard(|| view!(buffer costs, capacity).fill(view!(read beam).0.costs()))
}

/// Gives when the last job of `node` leaves each machine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_beam_departures(
    beam: *const FlowblockBeam,
    node: usize,
    departures: *mut i64,
    capacity: usize,
) -> FlowblockStatus {
    guard(|| view!(buffer departures, capacity).fill(view!(read beam).0.departures(node)?))
}

/// Gives the jobs of `node`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_beam_sequence(
    beam: *const FlowblockBeam,
    node: usize,
    sequence: *mut usize,
    capacity: usize,
) -> FlowblockStatus {
    guard(|| view!(buffer sequence, capacity).fill(&view!(read beam).0.sequence(node)?))
}

/// Gives up to `capacity` children with the lowest scores, lowest first, and their `count`.
/// A score sums the node's and the job's, either of which may be null or hold infinity to rule
/// children out, and the job's weighted `waste`, `completion` and `tardiness`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_beam_best_children(
    beam: *mut FlowblockBeam,
    node_scores: *const f64,
    node_count: usize,
    job_scores: *const f64,
    job_count: usize,
    waste: f64,
    completion: f64,
    tardiness: f64,
    nodes: *mut usize,
    jobs: *mut usize,
    scores: *mut f64,
    capacity: usize,
    count: *mut usize,
) -> FlowblockStatus {
    guard(|| {
        let (FlowblockBeam(beam, children), count) = (view!(change beam), view!(out count));
        let (nodes, jobs, scores) = (
            view!(buffer nodes, capacity),
            view!(buffer jobs, capacity),
            view!(buffer scores, capacity),
        );
        let mut guide = Guide::new().waste(waste).completion(completion).tardiness(tardiness);
        guide = view!(optional_list node_scores, node_count).into_iter().fold(guide, Guide::nodes);
        guide = view!(optional_list job_scores, job_count).into_iter().fold(guide, Guide::jobs);
        beam.best_children(&guide, capacity, children)?;
        nodes.write(children.iter().map(|child| child.node));
        jobs.write(children.iter().map(|child| child.job));
        scores.write(children.iter().map(|child| child.score));
        count.set(children.len())
    })
}

/// Goes one job deeper: each of `count` pairs of a node and a job becomes a node.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_beam_advance(
    beam: *mut FlowblockBeam,
    nodes: *const usize,
    jobs: *const usize,
    count: usize,
) -> FlowblockStatus {
    guard(|| {
        let (nodes, jobs) = (view!(list nodes, count), view!(list jobs, count));
        Ok(view!(change beam).0.advance(nodes.iter().copied().zip(jobs.iter().copied()))?)
    })
}

/// Keeps the nodes whose entry in `keep` is true.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn flowblock_beam_retain(
    beam: *mut FlowblockBeam,
    keep: *const bool,
    count: usize,
) -> FlowblockStatus {
    guard(|| Ok(view!(change beam).0.retain(view!(list keep, count))?))
}
