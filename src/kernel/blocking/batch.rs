//! Unrelated sequences, one in each lane. Each step transposes the lanes' times in registers.

use super::table::{BlockingTable, CostForm};
use crate::kernel::simd::{Element, Int, LaneRows, Lanes, MAX_LANES, Vector};

symbol!();

#[inline(always)]
pub fn evaluate<E: Element, V: Lanes<E>>(
    table: &BlockingTable<E>,
    scratch: &mut [V],
    sequences: &[&[usize]],
    costs: &mut [i64],
) {
    let (form, horizon) = (table.form, table.instance.horizon());
    let heaviest = table.weights.iter().max().map_or(1, |weight| weight.get());
    let machines = table.machines.next_multiple_of(V::TILE);
    let (cells, pitch, empty_job) = (table.times.cells(), table.times.pitch, table.empty_job());
    let row = &mut scratch[..=machines];
    // The wide lanes hold this many jobs' costs before they must be emptied.
    let steps_per_sum =
        usize::try_from(E::Wide::MAX / (heaviest * horizon).max(1)).unwrap_or(usize::MAX);
    for (group, costs) in sequences.chunks(V::LANES).zip(costs.chunks_mut(V::LANES)) {
        let steps = group.iter().map(|sequence| sequence.len()).max().unwrap_or(0);
        let zero = V::Wide::splat(Int::wrap(0));
        let mut end = zero;
        let mut starts = [empty_job * pitch; MAX_LANES];
        let mut by_lane: [&[usize]; MAX_LANES] = [&[]; MAX_LANES];
        by_lane[..group.len()].copy_from_slice(group);
        row.fill(V::zeroed());
        costs.fill(0);
        for from in (0..steps).step_by(steps_per_sum) {
            let mut cost = zero;
            for step in from..steps.min(from.saturating_add(steps_per_sum)) {
                for (start, sequence) in starts[..V::LANES].iter_mut().zip(&by_lane) {
                    *start = sequence.get(step).map_or(empty_job, |&job| job) * pitch;
                }
                end = end.add(append(row, LaneRows::new::<V>(cells, &starts, machines)).widen());
                if form == CostForm::SumOfTerms {
                    let gather = |values: &[E::Wide]| {
                        let mut lanes = [Int::wrap(0); MAX_LANES];
                        for (value, sequence) in lanes.iter_mut().zip(group) {
                            *value = values[sequence.get(step).map_or(empty_job, |&job| job)];
                        }
                        lanes
                    };
                    let mut tardiness = end.sub(V::Wide::load(&gather(&table.due))).max(zero);
                    if !table.weights.is_empty() {
                        tardiness = tardiness.mul(V::Wide::load(&gather(&table.weights)));
                    }
                    cost = cost.add(tardiness);
                } else if form == CostForm::SumOfCompletions {
                    cost = cost.add(end);
                }
            }
            costs.iter_mut().zip(cost.items()).for_each(|(total, part)| *total += part.get());
        }
        for ((cost, end), sequence) in costs.iter_mut().zip(end.items()).zip(group) {
            *cost += match form {
                CostForm::Makespan => end.get(),
                // Empty jobs made up a short sequence, and each ended with its last job.
                CostForm::SumOfCompletions => -end.get() * (steps - sequence.len()) as i64,
                CostForm::SumOfTerms => table.terms.overdue_of(sequence),
            };
        }
    }
}

/// Appends a job in each lane, and gives the step in completion time. The last entry of `row`
/// repeats the one before, so that the last machine is no special case.
#[inline(always)]
fn append<E: Element, V: Lanes<E>>(row: &mut [V], times: LaneRows<E>) -> V {
    let machines = row.len() - 1;
    let rebase = row[machines];
    let mut time = row[0].sub(rebase);
    for first in (0..machines).step_by(V::TILE) {
        let tiles = times.columns::<V>(first);
        let row = &mut row[first..=first + V::TILE];
        for machine in 0..V::TILE {
            time = time.add(tiles[machine]).max(row[machine + 1].sub(rebase));
            row[machine] = time;
        }
    }
    row[machines] = time;
    time
}
