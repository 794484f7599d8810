//! Bounds on the memory of an evaluator, for those who make many. `tests/memory.rs` holds them.

use super::{
    moves::{RowMethod, long_buffers_fit_lanes, wavefront_width},
    width,
};
use crate::{
    kernel::{
        no_wait::Gaps,
        simd::{Config, Width},
    },
    model::{Instance, LineKind, Objective},
};

const LEAST_BYTES: usize = 2048;
/// In lists by job or position.
const LEAST_BYTES_FOR_A_JOB: usize = 64;
const MOST_BYTES_FOR_A_JOB: usize = 256;
/// In tables, which have an integer of the lanes' width for each job and stage.
const FEWEST_TABLES: usize = 4;
const MOST_TABLES: usize = 12;
/// No table is padded with more jobs or stages.
const PADDING_JOBS: usize = 128;
const PADDING_STAGES: usize = 16;
const MOST_TABLES_OF_SETUPS: usize = 3;
/// A line with long buffers has two timetables, each with starts and departures.
const TIMETABLE_BYTES_FOR_EACH_TIME: usize = 4 * size_of::<i64>();

/// No evaluator takes less, even as a clone that shares its tables.
pub fn least_bytes(instance: &Instance, objective: Objective, config: Config) -> usize {
    let row = match RowMethod::choose(instance, objective, config) {
        RowMethod::NoWait => 0,
        RowMethod::Blocking(width) | RowMethod::Line(width) => {
            let narrowest = wavefront_width(instance, config).map_or(width, |it| it.min(width));
            FEWEST_TABLES * instance.machines() * bytes_in(narrowest)
        }
    };
    instance.jobs().saturating_mul(LEAST_BYTES_FOR_A_JOB + row).saturating_add(LEAST_BYTES)
}

/// No evaluator that only inserts and reinserts single jobs takes more.
pub fn most_bytes(instance: &Instance, objective: Objective, config: Config) -> usize {
    let Ok(Some(relaxed)) = instance.without_long_buffers() else {
        return most_for_stages(instance, objective, config);
    };
    let timetables =
        product([instance.jobs() + 1, instance.machines(), TIMETABLE_BYTES_FOR_EACH_TIME]);
    let real = match long_buffers_fit_lanes(instance) {
        true => most_for_stages(instance, objective, config),
        false => product([instance.jobs() + instance.stages().len(), MOST_BYTES_FOR_A_JOB]),
    };
    most_for_stages(&relaxed, objective, config).saturating_add(timetables).saturating_add(real)
}

/// The same if every place in a buffer is a stage.
pub fn most_for_stages(instance: &Instance, objective: Objective, config: Config) -> usize {
    let (jobs, stages) = (instance.jobs() + PADDING_JOBS, instance.stages().len() + PADDING_STAGES);
    let lists = product([jobs + stages, MOST_BYTES_FOR_A_JOB]);
    if instance.kind() == LineKind::NoWait {
        let gaps = if config.may_tabulate_gaps { Gaps::table_bytes(instance.jobs()) } else { 0 };
        return lists.saturating_add(gaps);
    }
    let of_rows = RowMethod::choose(instance, objective, config).width();
    let row =
        stages * bytes_in(of_rows.max(width::for_absolute_times(instance, objective, config)));
    let setups = instance.setup_table().map_or(0, |setups| {
        let blocks = if setups.depend_on_before() { setups.family_count } else { 1 };
        product([MOST_TABLES_OF_SETUPS, blocks + 1, setups.family_count + 1, row])
    });
    product([MOST_TABLES, jobs, row]).saturating_add(lists).saturating_add(setups)
}

fn bytes_in(width: Width) -> usize {
    width.bits() as usize / 8
}

fn product<const N: usize>(factors: [usize; N]) -> usize {
    factors.into_iter().fold(1, usize::saturating_mul)
}
