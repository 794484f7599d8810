//! Johnson's rule for two machines, and its use on longer lines.

use super::{best_of, sorted_by};
use crate::{
    model::{Instance, Result},
    search::Search,
};

/// Johnson's rule on two artificial machines: the first `count` real ones, and the last `count`.
pub fn johnson_order(instance: &Instance, count: usize) -> Vec<usize> {
    sorted_by(instance, |job| {
        let times = instance.row(job);
        let front: i64 = times[..count].iter().sum();
        let back: i64 = times[times.len() - count..].iter().sum();
        if front <= back { (0, front) } else { (1, -back) }
    })
}

/// The most machines that an artificial one can sum while the two still differ.
pub fn most_summed(instance: &Instance) -> usize {
    (instance.machines() - 1).max(1)
}

algorithm! {
    /// Campbell, Dudek and Smith's `cds`: the best order by Johnson's rule on the first and the last
    /// k machines, for each k.
    Cds, threads: false,
}

impl Cds {
    fn execute(&self, search: &mut Search) -> Result<()> {
        let instance = search.instance();
        best_of(search, 1..=most_summed(instance), |search, count| {
            search.set_sequence(&johnson_order(instance, count))
        })
    }
}
