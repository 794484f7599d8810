//! What each operation costs, in nominal seconds: about those of a fast core with AVX-512.
//!
//! An iteration is defined by these, and with a time limit they are the first guess at the speed.

use crate::model::{Instance, LineKind, Objective};

const NANOSECOND: f64 = 1e-9;
/// The work in an iteration.
pub const ITERATION: f64 = 1e-3;

/// Nanoseconds: a fixed part, and a part for each machine or buffer place.
struct Cost(f64, f64);

/// Keeping one node of a beam, and scoring one of its children.
const BEAM_NODE: Cost = Cost(50.0, 1.5);
const BEAM_CHILD: Cost = Cost(0.28, 0.028);
/// Scoring one job as the next, in lanes and without.
const LANE_APPEND: Cost = Cost(1.5, 0.1);
const SCALAR_APPEND: Cost = Cost(5.0, 1.5);
/// One position for a job that is inserted with no cutoff, for makespan and for a sum.
const MAKESPAN_INSERTION: Cost = Cost(1.5, 0.2);
const SUM_INSERTION: Cost = Cost(2.0, 0.85);
/// In a longer sequence than this, the time for a sum grows with the jobs behind the position.
const SHORT_SEQUENCE: f64 = 500.0;
/// Beginning a scan, and each of its targets.
const SCAN: Cost = Cost(100.0, 15.0);
const SCAN_TARGET: Cost = Cost(0.0, 0.25);
/// Beginning a step of annealing by estimates, and each of its positions.
const ESTIMATE: Cost = Cost(60.0, 4.0);
const ESTIMATE_POSITION: Cost = Cost(0.1, 0.08);
/// Keeping one node of a beam with two ends, and scoring each job at both, placed or not.
const TWO_ENDED_NODE: Cost = Cost(40.0, 4.0);
const TWO_ENDED_JOB: Cost = Cost(0.15, 0.1);
/// For each job, sorting the lists for the first bound.
const ROOT_BOUND: Cost = Cost(100.0, 200.0);
/// For each pair of jobs, their gap and its part in the cheapest assignment.
const ARC: Cost = Cost(70.0, 0.4);

/// Nanoseconds for a cell of the small table of bounds, a byte of the large one, and a unit of the tree's.
const SMALL_TABLE_CELL: f64 = 1.5;
const LARGE_TABLE_BYTE: f64 = 2.5;
const TREE_UNIT: f64 = 4.0;

/// How many times longer all that takes with setups, and on any other line but the bare one.
const WITH_SETUPS: f64 = 4.0;
const ON_OTHER_LINES: f64 = 2.0;

impl Cost {
    fn on(&self, instance: &Instance) -> f64 {
        let factor = match instance.kind() {
            _ if instance.setup_table().is_some() => WITH_SETUPS,
            LineKind::Blocking if instance.is_plain() => 1.0,
            _ => ON_OTHER_LINES,
        };
        factor * NANOSECOND * (self.0 + self.1 * instance.stages().len() as f64)
    }
}

/// One node of a beam over all its levels.
pub fn beam_node(instance: &Instance) -> f64 {
    let jobs = instance.jobs() as f64;
    jobs * (BEAM_NODE.on(instance) + jobs / 2.0 * BEAM_CHILD.on(instance))
}

/// One node at the level with `left` jobs to come.
pub fn beam_level(instance: &Instance, left: usize) -> f64 {
    BEAM_NODE.on(instance) + (left as f64 - 0.5) * BEAM_CHILD.on(instance)
}

pub fn lane_append(instance: &Instance) -> f64 {
    LANE_APPEND.on(instance)
}

pub fn scalar_append(instance: &Instance) -> f64 {
    SCALAR_APPEND.on(instance)
}

/// A greedy sequence, which scores each job as the next after each of those before it.
pub fn greedy(instance: &Instance) -> f64 {
    (instance.jobs() as f64).powi(2) / 2.0 * lane_append(instance)
}

/// Inserting one job among `len`.
pub fn insertion(instance: &Instance, objective: Objective, len: usize) -> f64 {
    let len = len as f64;
    len * match objective {
        Objective::Makespan => MAKESPAN_INSERTION.on(instance),
        _ => SUM_INSERTION.on(instance) * (len / SHORT_SEQUENCE).max(1.0),
    }
}

pub fn scan(instance: &Instance, targets: usize) -> f64 {
    SCAN.on(instance) + targets as f64 * SCAN_TARGET.on(instance)
}

pub fn estimate(instance: &Instance) -> f64 {
    ESTIMATE.on(instance) + instance.jobs() as f64 * ESTIMATE_POSITION.on(instance)
}

pub fn two_ended_node(instance: &Instance) -> f64 {
    TWO_ENDED_NODE.on(instance) + instance.jobs() as f64 * TWO_ENDED_JOB.on(instance)
}

pub fn tables_of_bounds(small_cells: usize, large_bytes: usize) -> f64 {
    NANOSECOND * (SMALL_TABLE_CELL * small_cells as f64 + LARGE_TABLE_BYTE * large_bytes as f64)
}

pub fn tree(units: usize) -> f64 {
    NANOSECOND * TREE_UNIT * units as f64
}

pub fn depth_first(units: usize) -> f64 {
    NANOSECOND * units as f64
}

/// Without waiting it begins with the cheapest assignment.
pub fn depth_first_root(instance: &Instance) -> f64 {
    let arcs = if instance.kind() == LineKind::NoWait { instance.jobs() } else { 0 };
    instance.jobs() as f64 * arcs as f64 * ARC.on(instance)
}

pub fn root_bound(instance: &Instance) -> f64 {
    instance.jobs() as f64 * ROOT_BOUND.on(instance)
}
