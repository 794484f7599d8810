//! The recurrence for one job, on a line without setups or release dates whose stages either all
//! block or all have unlimited buffers. Run on the stages in reverse, it turns tails into tails.
//!
//! ```text
//! blocking:   t = row[0];  for each i:  row[i] = t = max(t + p[i], row[i+1])
//! unlimited:  t = row[0];  for each i:  row[i] = t = max(t, row[i]) + p[i]
//! ```

use crate::kernel::simd::Vector;

/// Appends a job to the row whose entries `free` gives. Tells `leave` each stage and its new entry,
/// and gives the last.
#[inline(always)]
pub fn append_one<V: Vector>(
    blocks: bool,
    stages: usize,
    free: impl Fn(usize) -> V,
    time: impl Fn(usize) -> V,
    mut leave: impl FnMut(usize, V),
) -> V {
    let mut now = free(0);
    if blocks {
        for next in 1..stages {
            now = now.add(time(next - 1)).max(free(next));
            leave(next - 1, now);
        }
        now = now.add(time(stages - 1));
        leave(stages - 1, now);
    } else {
        for stage in 0..stages {
            now = now.max(free(stage)).add(time(stage));
            leave(stage, now);
        }
    }
    now
}
