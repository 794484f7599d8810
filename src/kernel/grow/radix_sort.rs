//! Sorting children by score, in linear time unless many scores are nearly equal.
//!
//! ```text
//! rank = the score, scaled to a whole number of two digits between the least and the greatest
//! sort by the low digit of the rank, then stably by the high digit
//! sort each run of equal ranks by comparison
//! ```

/// Score, node and job, packed so that integer order is their order.
pub type Key = u128;

/// Maps a float's bits to an integer of the same order, and back.
#[inline(always)]
fn ordered(bits: i64) -> i64 {
    bits ^ ((bits >> 63) as u64 >> 1) as i64
}

#[inline(always)]
pub fn key(score: f64, node: usize, job: usize) -> Key {
    let score = (ordered(score.to_bits() as i64) ^ i64::MIN) as u64;
    Key::from(score) << 64 | Key::from((node as u64) << 32 | job as u64)
}

#[inline(always)]
pub fn score_of(key: Key) -> f64 {
    f64::from_bits(ordered((key >> 64) as i64 ^ i64::MIN) as u64)
}

/// Fewer keys than this are sorted by comparison alone.
const FEWEST_KEYS: usize = 48;
/// A digit's counts stay in the first-level cache.
const MOST_DIGIT_BITS: u32 = 11;
/// With 2⁷ ranks for each key, few keys share one.
const SPARE_BITS: u32 = 7;
/// An item holds a rank above the index of its key.
const INDEX_BITS: u32 = 64 - 2 * MOST_DIGIT_BITS;

#[derive(Clone, Default)]
pub struct RadixSort {
    items: Vec<u64>,
    spare: Vec<u64>,
    counts: Vec<usize>,
    sorted: Vec<Key>,
}

impl RadixSort {
    /// The least `count` of `keys`, in order. Their scores must be finite.
    pub fn least(&mut self, keys: &[Key], count: usize) -> &[Key] {
        self.sorted.clear();
        if keys.len() < FEWEST_KEYS {
            self.sorted.extend_from_slice(keys);
            self.sorted.sort_unstable();
        } else {
            self.sort_by_rank(keys);
            let key_of = |&item: &u64| keys[(item & ((1 << INDEX_BITS) - 1)) as usize];
            self.sorted.extend(self.items.iter().map(key_of));
            self.sort_equal_ranks(count);
        }
        &self.sorted[..count.min(keys.len())]
    }

    fn sort_by_rank(&mut self, keys: &[Key]) {
        let Self { items, spare, counts, .. } = self;
        let bits = (keys.len().ilog2() + SPARE_BITS).div_ceil(2).min(MOST_DIGIT_BITS);
        let (mut least, mut greatest) = (u64::MAX, 0);
        for score in keys.iter().map(|key| (key >> 64) as u64) {
            (least, greatest) = (least.min(score), greatest.max(score));
        }
        let [least, greatest] = [least, greatest].map(|score| score_of(Key::from(score) << 64));
        let top_rank = f64::from((1 << (2 * bits)) - 1);
        let scale = (top_rank / (greatest - least)).min(f64::MAX);

        counts.clear();
        counts.resize(2 << bits, 0);
        let (low_counts, high_counts) = counts.split_at_mut(1 << bits);
        let low_digit = |item: u64| (item >> INDEX_BITS) as usize & ((1 << bits) - 1);
        let high_digit = |item: u64| (item >> (INDEX_BITS + bits)) as usize;
        items.resize(keys.len(), 0);
        spare.resize(keys.len(), 0);
        for (index, (item, &key)) in items.iter_mut().zip(keys).enumerate() {
            let rank = ((score_of(key) - least) * scale) as u32;
            *item = u64::from(rank) << INDEX_BITS | index as u64;
            low_counts[low_digit(*item)] += 1;
            high_counts[high_digit(*item)] += 1;
        }
        distribute(items, spare, low_counts, low_digit);
        distribute(spare, items, high_counts, high_digit);
    }

    fn sort_equal_ranks(&mut self, count: usize) {
        let mut start = 0;
        for run in self.items.chunk_by(|first, second| (first ^ second) >> INDEX_BITS == 0) {
            if start >= count {
                break;
            }
            if run.len() > 1 {
                self.sorted[start..start + run.len()].sort_unstable();
            }
            start += run.len();
        }
    }
}

/// One stable pass, given how many items have each digit.
#[inline(always)]
fn distribute(from: &[u64], to: &mut [u64], counts: &mut [usize], digit: impl Fn(u64) -> usize) {
    let mut start = 0;
    for count in counts.iter_mut() {
        start += std::mem::replace(count, start);
    }
    for &item in from {
        let place = &mut counts[digit(item)];
        to[*place] = item;
        *place += 1;
    }
}
