use rand::{Rng, SeedableRng, rngs::Xoshiro256PlusPlus};

/// A seeded generator whose draws are the same on every platform and in every release.
///
/// Only the bits come from `rand`, which may change its sampling methods between versions.
#[derive(Clone, Debug)]
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    /// The stream for `seed`.
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// Thread 0 has the stream for `seed`, whose draws seed the others. A fixed step between seeds
    /// would not do: `rand` makes its state words by a fixed step too, and streams could share them.
    pub(crate) fn for_thread(seed: u64, thread: usize) -> Self {
        let mut first = Self::new(seed);
        Self::new((0..thread).fold(seed, |_, _| first.0.next_u64()))
    }

    #[inline]
    pub(crate) fn up_to(&mut self, most: u64) -> u64 {
        ((u128::from(self.0.next_u64()) * (u128::from(most) + 1)) >> 64) as u64
    }

    /// A number below `count`, or 0 if `count` is 0.
    #[inline]
    pub fn below(&mut self, count: usize) -> usize {
        self.up_to(count.saturating_sub(1) as u64) as usize
    }

    /// A number from 0 up to, but not including, 1.
    #[inline]
    pub fn unit(&mut self) -> f64 {
        (self.0.next_u64() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// An exponential variate with mean 1. The platform's logarithm may round differently from
    /// one system to the next, so this uses a series, good to about seven digits.
    #[inline]
    pub fn exponential(&mut self) -> f64 {
        let bits = (1.0 - self.unit()).to_bits();
        let exponent = (bits >> 52) as i64 - 1023;
        let mantissa = f64::from_bits(bits & ((1 << 52) - 1) | 1f64.to_bits());
        let ratio = (mantissa - 1.0) / (mantissa + 1.0);
        let series = [11.0, 9.0, 7.0, 5.0, 3.0, 1.0]
            .iter()
            .fold(0.0, |sum, odd| sum * (ratio * ratio) + 1.0 / odd);
        -(exponent as f64 * std::f64::consts::LN_2 + 2.0 * ratio * series)
    }

    /// Puts `items` in a random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for count in (2..=items.len()).rev() {
            items.swap(count - 1, self.below(count));
        }
    }

    /// Up to `count` of `items`, in a random order.
    pub(crate) fn sample<'a>(&mut self, items: &'a mut [usize], count: usize) -> &'a [usize] {
        let count = count.min(items.len());
        for index in 0..count {
            items.swap(index, index + self.below(items.len() - index));
        }
        &items[..count]
    }

    /// The numbers below `count` in a random order.
    pub(crate) fn permutation(&mut self, count: usize) -> Vec<usize> {
        let mut items: Vec<usize> = (0..count).collect();
        self.shuffle(&mut items);
        items
    }
}
