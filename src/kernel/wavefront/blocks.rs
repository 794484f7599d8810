//! Moving a block, as the insertion of one job.
//!
//! A tile inserts only the job at its own end of the block. Before that, the block's other jobs are
//! added to each opposite row: in order to the heads, and in reverse to the tails.

use super::{
    shape::Recurrence,
    step::{Plain, Row, Rules},
    table::WavefrontTable,
};
use crate::kernel::simd::{Element, TilePair};

/// Each job takes another pass over the rows, so longer blocks are left to other scans.
pub const LONGEST_BLOCK: usize = 8;

/// Adds the other jobs of `block` to the `rows` of a plain line. A job needs the next row too, so
/// each leaves one more wrong at the end. The very last row is only room for a job's times.
#[inline(always)]
pub fn add_other_jobs<E: Element, P: TilePair<E>>(
    table: &WavefrontTable,
    block: &[usize],
    rows: &mut [P],
) {
    out_of_line!(P, {
        let (rows, times) = rows.split_at_mut(rows.len() - table.depth);
        for (&low, &high) in block.iter().zip(block[1..].iter().rev()) {
            for (stage, time) in times.iter_mut().enumerate() {
                *time = table.both_ways(table.times.cells(), [low, high], stage);
            }
            match table.form {
                Recurrence::Unlimited => add_job(Plain::<false>, rows, times),
                _ => add_job(Plain::<true>, rows, times),
            }
        }
    })
}

#[inline(always)]
fn add_job<E: Element, P: TilePair<E>>(rules: impl Rules<E, P>, mut rows: &mut [P], times: &[P]) {
    let mut end = P::zeroed();
    while let Some(entries) = rows.split_off_mut(..times.len())
        && let Some(&next_first) = rows.first()
    {
        let mut row = Row::<E, P, false>::new(entries);
        row.end = end;
        row.advance(rules, |stage| times[stage], Some(next_first), |_, _| ());
        end = row.end;
    }
}
