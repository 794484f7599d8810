//! Unrelated sequences, one in each lane. Each step transposes the lanes' times in registers.

use super::{
    config::{FLOWTIME, Goal, MAKESPAN, TARDINESS},
    lanes::{Aligned, Element, Int, Kernel, Lanes, MAX_LANES, MAX_TILE, Vector, transpose},
    table::Table,
};

pub struct Batch<'a, E: Element, const GOAL: Goal> {
    pub table: &'a Table<E>,
    /// Room for a vector per entry of the table's pitch, and one more.
    pub scratch: &'a mut Aligned,
    pub horizon: i64,
    pub sequences: &'a [&'a [usize]],
    pub costs: &'a mut [i64],
}

impl<E: Element, const GOAL: Goal> Kernel<E> for Batch<'_, E, GOAL> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<E>>(self) {
        let Self { table, scratch, horizon, sequences, costs } = self;
        let machines = table.machines.next_multiple_of(V::TILE);
        let (cells, pitch, phantom) = (&table.times[..], table.pitch, table.phantom());
        let row = &mut scratch.view_mut::<V>()[..=machines];
        // The wide lanes hold this many completion times before they must be emptied.
        let stint = usize::try_from(E::Wide::MAX / horizon.max(1)).unwrap_or(usize::MAX);
        for (group, costs) in sequences.chunks(V::LANES).zip(costs.chunks_mut(V::LANES)) {
            let steps = group.iter().map(|sequence| sequence.len()).max().unwrap_or(0);
            let zero = V::Wide::splat(Int::wrap(0));
            let mut end = zero;
            let mut times = [&cells[phantom * pitch..][..machines]; MAX_LANES];
            let mut due = [Int::wrap(0); MAX_LANES];
            row.fill(V::zeroed());
            costs.fill(0);
            for from in (0..steps).step_by(stint) {
                let mut cost = zero;
                for step in from..steps.min(from.saturating_add(stint)) {
                    for (lane, sequence) in group.iter().enumerate().take(V::LANES) {
                        let job = sequence.get(step).copied().unwrap_or(phantom);
                        times[lane] = &cells[job * pitch..job * pitch + machines];
                        if GOAL == TARDINESS {
                            due[lane] = table.due[job];
                        }
                    }
                    end = end.add(append(row, &times).widen());
                    if GOAL == TARDINESS {
                        cost = cost.add(end.sub(V::Wide::load(&due)).max(zero));
                    } else if GOAL == FLOWTIME {
                        cost = cost.add(end);
                    }
                }
                costs.iter_mut().zip(cost.items()).for_each(|(total, part)| *total += part.get());
            }
            for ((cost, end), sequence) in costs.iter_mut().zip(end.items()).zip(group) {
                *cost += match GOAL {
                    MAKESPAN => end.get(),
                    // Phantoms made up a short sequence, and each ended with its last job.
                    FLOWTIME => -end.get() * (steps - sequence.len()) as i64,
                    _ => table.overdue_of(sequence),
                };
            }
        }
    }
}

/// Appends a job in each lane, and gives the step in completion time. The last entry of `row`
/// repeats the one before, so that the last machine is no special case.
#[cfg_attr(not(unoptimised), inline(always))]
fn append<E: Element, V: Lanes<E>>(row: &mut [V], times: &[&[E]; MAX_LANES]) -> V {
    let machines = row.len() - 1;
    let rebase = row[machines];
    let mut time = row[0].sub(rebase);
    for first in (0..machines).step_by(V::TILE) {
        let mut tiles = [V::zeroed(); MAX_TILE];
        for (offset, tile) in tiles.iter_mut().enumerate().take(V::TILE) {
            *tile = V::from_tiles(
                #[inline(always)]
                |part| &times[part * V::TILE + offset][first..first + V::TILE],
            );
        }
        let tiles = transpose(tiles);
        let row = &mut row[first..=first + V::TILE];
        for machine in 0..V::TILE {
            time = time.add(tiles[machine]).max(row[machine + 1].sub(rebase));
            row[machine] = time;
        }
    }
    row[machines] = time;
    time
}
