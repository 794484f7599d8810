//! Each copy of the standard sort is slow to compile, so the readers share one.

use std::{cmp::Ordering, collections::BTreeSet};

/// Sorts indices by what they stand for. Equal ones keep their order.
pub fn sort_indices<K: Ord>(indices: &mut [usize], key: impl Fn(usize) -> K) {
    sort_indices_by(indices, &|first, second| key(first).cmp(&key(second)));
}

/// The same, by a comparison.
pub fn sort_indices_by(indices: &mut [usize], compare: &dyn Fn(usize, usize) -> Ordering) {
    indices.sort_by(|&first, &second| compare(first, second));
}

/// As `collect`, which would bring a sort of its own.
pub fn set_of<T: Ord>(values: impl Iterator<Item = T>) -> BTreeSet<T> {
    let mut set = BTreeSet::new();
    set.extend(values);
    set
}
