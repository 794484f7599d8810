//! The recurrence of every line, with a row and a job in each lane.
//!
//! ```text
//! ready[i] = row[i] + setup[i]
//! start    = max(release date, ready[0]), put off on a no-wait line until the job never waits
//! for each stage i:
//!     end    = start + time[i]
//!     start  = max(end, ready[i+1])
//!     row[i] = start if stage i blocks, else end
//! ```
//!
//! A zero follows the row. It repeats the last entry, so the last stage is no special case.

use crate::{
    kernel::simd::{Element, Int, Lanes, Vector},
    model::{Instance, LineKind},
};

/// A job's stay at one stage.
pub struct Stay<V> {
    pub stage: usize,
    /// `None` for a place in a buffer.
    pub machine: Option<usize>,
    pub start: V,
    pub end: V,
    pub departure: V,
}

/// Takes a job with a `time` for each stage down the line, and gives its completion.
#[inline(always)]
pub fn append<V: Vector>(
    instance: &Instance,
    ready: &[V],
    release: V,
    time: impl Fn(usize) -> V,
    mut visit: impl FnMut(Stay<V>),
) -> V {
    let stages = instance.stages();
    let ready = &ready[..stages.len() + 1];
    let mut start = ready[0];
    if instance.kind() == LineKind::NoWait {
        start = ready[stages.len()];
        for stage in (0..stages.len()).rev() {
            start = start.sub(time(stage)).max(ready[stage]);
        }
    }
    start = start.max(release);
    for (index, (stage, &next_ready)) in stages.iter().zip(&ready[1..]).enumerate() {
        let end = start.add(time(index));
        let next_start = end.max(next_ready);
        let departure = if stage.blocks { next_start } else { end };
        visit(Stay { stage: index, machine: stage.machine, start, end, departure });
        start = next_start;
    }
    start
}

/// A multiplication and then an addition, never fused, so that every backend rounds alike.
#[inline(always)]
pub fn weigh<E: Element, V: Lanes<E>>(score: V::Real, weight: f64, time: V::Wide) -> V::Real {
    score.add(V::Real::splat(weight).mul(V::real(time)))
}

#[inline(always)]
pub fn store_i64<E: Element, V: Lanes<E>>(times: V::Wide, out: &mut [i64]) {
    for (cell, time) in out[..V::LANES].iter_mut().zip(times.items()) {
        *cell = time.get();
    }
}
