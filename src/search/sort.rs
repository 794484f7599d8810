//! One sort for every kind of key, since each copy of a sort is slow to compile.

/// A key as two integers that order alike.
pub trait Key {
    fn ordinal(self) -> [i64; 2];
}

impl Key for i64 {
    fn ordinal(self) -> [i64; 2] {
        [self, 0]
    }
}

impl Key for f64 {
    fn ordinal(self) -> [i64; 2] {
        // The sum makes the two zeros one. The bits of negative numbers run the wrong way.
        let bits = (self + 0.0).to_bits() as i64;
        [if bits < 0 { bits ^ i64::MAX } else { bits }, 0]
    }
}

/// A pair of numbers, the second of which breaks ties.
impl<A: Key, B: Key> Key for (A, B) {
    fn ordinal(self) -> [i64; 2] {
        [self.0.ordinal()[0], self.1.ordinal()[0]]
    }
}

/// An ordinal, and the index that has it.
pub type Keyed = ([i64; 2], usize);

#[inline(never)]
pub fn sort_keyed(items: &mut [Keyed]) {
    items.sort_unstable();
}

/// The numbers below `len` by rising `key`, which holds no NaN. Ties go to the lower number.
pub fn order_by<K: Key>(len: usize, key: impl Fn(usize) -> K) -> Vec<usize> {
    order_by_ordinal(len, &|index| key(index).ordinal())
}

#[inline(never)]
fn order_by_ordinal(len: usize, ordinal: &dyn Fn(usize) -> [i64; 2]) -> Vec<usize> {
    let mut items = Vec::from_iter((0..len).map(|index| (ordinal(index), index)));
    sort_keyed(&mut items);
    items.iter().map(|&(_, index)| index).collect()
}
