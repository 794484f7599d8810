//! Orders of jobs. One sort serves every kind of key, since each copy is slow to compile.

/// A key as two integers that order alike.
pub trait SortKey {
    fn ordinal(self) -> [i64; 2];
}

impl SortKey for i64 {
    fn ordinal(self) -> [i64; 2] {
        [self, 0]
    }
}

impl SortKey for f64 {
    fn ordinal(self) -> [i64; 2] {
        // The sum makes the two zeros one. The bits of negative numbers run the wrong way.
        let bits = (self + 0.0).to_bits() as i64;
        [if bits < 0 { bits ^ i64::MAX } else { bits }, 0]
    }
}

/// A pair of numbers, the second of which breaks ties.
impl<A: SortKey, B: SortKey> SortKey for (A, B) {
    fn ordinal(self) -> [i64; 2] {
        [self.0.ordinal()[0], self.1.ordinal()[0]]
    }
}

/// The numbers below `len` by rising `key`, which holds no NaN. Ties go to the lower number.
pub fn order_by<K: SortKey>(len: usize, key: impl Fn(usize) -> K) -> Vec<usize> {
    order_by_ordinal(len, &|index| key(index).ordinal())
}

#[inline(never)]
fn order_by_ordinal(len: usize, ordinal: &dyn Fn(usize) -> [i64; 2]) -> Vec<usize> {
    let mut items = Vec::from_iter((0..len).map(|index| (ordinal(index), index)));
    items.sort_unstable();
    items.iter().map(|&(_, index)| index).collect()
}

/// Smith's rule: the jobs by rising time for each unit of weight, and last those with no weight.
pub fn by_time_for_weight(times: &[i64], weight: impl Fn(usize) -> i64) -> Vec<usize> {
    let fraction = |job: usize| match weight(job) {
        0 => (1, 0),
        weight => (i128::from(times[job]), i128::from(weight)),
    };
    let mut jobs = Vec::from_iter((0..times.len()).map(|job| (fraction(job), job)));
    jobs.sort_unstable_by(|((time, weight), job), ((other_time, other_weight), other)| {
        (time * other_weight, job).cmp(&(other_time * weight, other))
    });
    jobs.iter().map(|&(_, job)| job).collect()
}
