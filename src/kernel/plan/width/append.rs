//! The narrowest integers that are provably wide enough for appending one job to a row.
//!
//! Lanes hold the entries of a row and the job's starts and departures, all less the row's last
//! entry, and the differences between them. With p the longest time, s the longest setup, m
//! machines, S stages and w the spread of the first row, none is further from zero than:
//!
//! | Line | Bound | Why |
//! |---|---|---|
//! | bare | m·p | Neighbouring entries differ by at most p, and a job ends within m·p |
//! | finite buffers or no-wait, no release dates | 2w + S·(p + s) + s + m·p | At most S jobs are under way, so a row spans w + S·(p + s). The job ends within w + s + m·p of its last entry |
//! | any | the horizon | Every time lies between zero and it |

use std::ops::Range;

use super::narrowest;
use crate::{
    kernel::simd::{Config, Element, Int, Width},
    model::{Instance, LineKind},
};

pub fn for_appending(instance: &Instance, config: Config) -> Width {
    narrowest(config, |width| by_width!(width, E => fits::<E>(instance)))
}

/// Wide lanes hold absolute times and sums over the machines, and two narrow ones a machine's work.
fn fits<E: Element>(instance: &Instance) -> bool {
    let (narrow, wide) = (i128::from(E::MAX), i128::from(E::Wide::MAX));
    let bound = greatest_difference(instance);
    bound <= narrow
        && bound * instance.machines() as i128 <= wide
        && i128::from(instance.horizon()) <= wide.min(narrow * narrow)
}

/// The table above.
fn greatest_difference(instance: &Instance) -> i128 {
    let (time, setup) = (i128::from(instance.longest_time()), i128::from(instance.longest_setup()));
    let (machines, stages) = (instance.machines() as i128, instance.stages().len() as i128);
    let bound = match instance.kind() {
        LineKind::Blocking if instance.is_plain() => machines * time,
        _ if instance.release_dates().is_some() => i128::MAX,
        LineKind::Blocking | LineKind::FiniteBuffers | LineKind::NoWait => {
            2 * first_row_spread(instance) + stages * (time + setup) + setup + machines * time
        }
        LineKind::Unlimited | LineKind::Mixed => i128::MAX,
    };
    bound.min(instance.horizon().into())
}

fn first_row_spread(instance: &Instance) -> i128 {
    let row = || instance.first_row().iter().copied();
    i128::from(row().max().unwrap_or(0) - row().min().unwrap_or(0))
}

/// Cuts the stages into *runs*, over each of which a job's advances sum to at most `most`.
/// Its *advance* on a machine is its departure less that of the job before.
pub fn runs_of_stages(instance: &Instance, most: i64) -> Vec<Range<usize>> {
    let bound = greatest_difference(instance);
    let lead = first_row_spread(instance) + i128::from(instance.longest_setup());
    // On these lines, only a job's own times can add to its lead on the job before.
    let grows_by_times = match instance.kind() {
        LineKind::Blocking => instance.is_plain(),
        LineKind::Unlimited => instance.release_dates().is_none(),
        LineKind::FiniteBuffers | LineKind::Mixed | LineKind::NoWait => false,
    };
    let (mut runs, mut start, mut sum) = (Vec::new(), 0, 0);
    for (index, stage) in instance.stages().iter().enumerate() {
        let advance = match stage.machine {
            Some(machine) if grows_by_times => {
                bound.min(lead + (machine as i128 + 1) * i128::from(instance.longest_time()))
            }
            Some(_) => bound,
            None => 0,
        };
        if sum + advance > i128::from(most) {
            runs.push(start..index);
            (start, sum) = (index, 0);
        }
        sum += advance;
    }
    runs.push(start..instance.stages().len());
    runs
}
