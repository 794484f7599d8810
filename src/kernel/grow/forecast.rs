//! When an artificial job would complete after a node: the mean of the jobs that the node lacks
//! (Liu and Reeves 2001). It has no setup and no release date.
//!
//! ```text
//! t = row[0]
//! for each stage i:  t = max(t + work left[i] / jobs left, row[i+1])
//! ```
//!
//! The work left is part of each record. If it can pass a narrow lane, it has two digits, in the
//! base of a lane's greatest value. 64-bit lanes hold it as an `f64`.

use bytemuck::{bytes_of, pod_read_unaligned};

use crate::{
    kernel::simd::{Element, Int, Lanes, Vector, where_less},
    model::Instance,
};

/// The cells that hold all the work on each stage: the low digits, and then any high ones.
/// `base` is the greatest value of a lane.
pub fn all_work(instance: &Instance, base: i64) -> Vec<i64> {
    let of_machine = |machine| instance.column(machine).iter().sum();
    let mut work: Vec<i64> =
        instance.stages().iter().map(|stage| stage.machine.map_or(0, of_machine)).collect();
    if base == i64::MAX {
        work.iter_mut().for_each(|work| *work = (*work as f64).to_bits() as i64);
    } else if work.iter().any(|&work| work > base) {
        for stage in 0..work.len() {
            work.push(work[stage] / base);
            work[stage] %= base;
        }
    }
    work
}

/// Takes the last job's `times` from `work`, and forecasts after its `row`, which is relative to
/// `origin`. `share` is one over the number of jobs left.
#[inline(always)]
pub fn forecast<E: Element, V: Lanes<E>>(
    row: &[V],
    origin: V::Wide,
    times: &[V],
    work: &mut [V],
    share: f64,
) -> V::Real {
    let (low_digits, high_digits) = work.split_at_mut(times.len());
    let mut time = V::real(origin.add(row[0].widen()));
    for (stage, ((low, &taken), next_free)) in
        low_digits.iter_mut().zip(times).zip(&row[1..]).enumerate()
    {
        let left = subtract(low, high_digits.get_mut(stage), taken);
        let end = time.add(left.mul(V::Real::splat(share)));
        time = end.max(V::real(origin.add(next_free.widen())));
    }
    time
}

/// Gives what is left.
#[inline(always)]
fn subtract<E: Element, V: Lanes<E>>(low: &mut V, high: Option<&mut V>, taken: V) -> V::Real {
    if E::MAX == i64::MAX {
        let left = pod_read_unaligned::<V::Real>(bytes_of(low)).sub(V::real(taken.widen()));
        *low = pod_read_unaligned(bytes_of(&left));
        return left;
    }
    *low = low.sub(taken);
    let Some(high) = high else { return V::real(low.widen()) };
    let borrow = where_less(*low, V::zeroed());
    *low = borrow.select(low.add(V::splat(E::wrap(E::MAX))), *low);
    *high = high.add(borrow);
    V::real(high.widen().mul(V::Wide::splat(Int::wrap(E::MAX))).add(low.widen()))
}
