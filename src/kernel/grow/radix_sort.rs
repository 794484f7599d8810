//! Sorting children by score, in linear time unless many scores are nearly equal. It makes a
//! beam of width 20,000 1.2 times as fast.
//!
//! ```text
//! rank = the score, scaled to a whole number of two digits between the least and the greatest
//! sort by the low digit of the rank, then stably by the high digit
//! sort each run of equal ranks by comparison
//! ```

use std::ops::RangeInclusive;

/// Score, node and job, packed so that integer order is their order.
pub type ChildKey = u128;

/// Maps a float's bits to an integer of the same order, and back.
#[inline(always)]
fn ordered(bits: i64) -> i64 {
    bits ^ ((bits >> 63) as u64 >> 1) as i64
}

#[inline(always)]
pub fn key(score: f64, node: usize, job: usize) -> ChildKey {
    let score = (ordered(score.to_bits() as i64) ^ i64::MIN) as u64;
    ChildKey::from(score) << 64 | ChildKey::from((node as u64) << 32 | job as u64)
}

#[inline(always)]
pub fn score_of(key: ChildKey) -> f64 {
    f64::from_bits(ordered((key >> 64) as i64 ^ i64::MIN) as u64)
}

/// The low 32 bits of the nearest whole number. It is cheaper than a cast, and vectorises.
#[inline(always)]
pub fn nearest_integer(value: f64) -> u32 {
    const ALL_BITS_WHOLE: f64 = (3u64 << 51) as f64;
    (value + ALL_BITS_WHOLE).to_bits() as u32
}

/// Other numbers of keys are sorted by comparison alone.
const RADIX_LENGTHS: RangeInclusive<usize> = 24..=u32::MAX as usize;
/// A digit's counts stay in the first-level cache.
const MOST_DIGIT_BITS: u32 = 11;
/// With 2⁶ ranks for each key, few keys share one.
const SPARE_BITS: u32 = 6;

/// A key's rank, as its low and high digit, and its index.
#[derive(Clone, Copy, Default)]
#[repr(align(8))]
struct RankedKey {
    digits: [u16; 2],
    index: u32,
}

#[derive(Clone, Default)]
pub struct RadixSort {
    items: Vec<RankedKey>,
    spare: Vec<RankedKey>,
    counts: Vec<u32>,
    run: Vec<ChildKey>,
}

impl RadixSort {
    /// The least `count` of `keys`, in order. Their scores must be finite. It may shuffle `keys`.
    pub fn least(&mut self, keys: &mut [ChildKey], count: usize) -> impl Iterator<Item = ChildKey> {
        let count = count.min(keys.len());
        let items = if RADIX_LENGTHS.contains(&keys.len()) {
            self.sort_by_rank(keys);
            self.sort_equal_ranks(keys, count);
            &self.items[..count]
        } else {
            keys.sort_unstable();
            &[]
        };
        (0..count).map(|place| keys[items.get(place).map_or(place, |item| item.index as usize)])
    }

    fn sort_by_rank(&mut self, keys: &[ChildKey]) {
        let Self { items, spare, counts, .. } = self;
        let bits = (keys.len().ilog2() + SPARE_BITS).div_ceil(2).min(MOST_DIGIT_BITS);
        let (mut least, mut greatest) = (u64::MAX, 0);
        for score in keys.iter().map(|key| (key >> 64) as u64) {
            (least, greatest) = (least.min(score), greatest.max(score));
        }
        let [least, greatest] =
            [least, greatest].map(|score| score_of(ChildKey::from(score) << 64));
        let top_rank = f64::from((1 << (2 * bits)) - 1);
        let scale = (top_rank / (greatest - least)).min(f64::MAX);
        items.clear();
        items.extend(keys.iter().enumerate().map(|(index, &key)| {
            let rank = nearest_integer((score_of(key) - least) * scale);
            let digits = [(rank & ((1 << bits) - 1)) as u16, (rank >> bits) as u16];
            RankedKey { digits, index: index as u32 }
        }));

        counts.clear();
        counts.resize(2 << bits, 0);
        let (low_counts, high_counts) = counts.split_at_mut(1 << bits);
        for &RankedKey { digits: [low, high], .. } in &*items {
            low_counts[usize::from(low)] += 1;
            high_counts[usize::from(high)] += 1;
        }
        spare.resize(keys.len(), RankedKey::default());
        distribute(items, spare, 0, low_counts);
        distribute(spare, items, 1, high_counts);
    }

    /// Exchanges the keys of equal rank among themselves, as far as the first `count` items.
    fn sort_equal_ranks(&mut self, keys: &mut [ChildKey], count: usize) {
        let is_tie = |pair: &[RankedKey]| pair[0].digits == pair[1].digits;
        let (items, mut start) = (&self.items[..], 0);
        while let Some(offset) = items[start..].windows(2).position(is_tie) {
            start += offset;
            if start >= count {
                break;
            }
            let run = items[start..].iter().take_while(|it| it.digits == items[start].digits);
            self.run.clear();
            self.run.extend(run.map(|item| keys[item.index as usize]));
            self.run.sort_unstable();
            for (item, &key) in items[start..].iter().zip(&self.run) {
                keys[item.index as usize] = key;
            }
            start += self.run.len();
        }
    }
}

/// One stable pass, given how many items have each value of the `digit`.
#[inline(never)]
fn distribute(from: &[RankedKey], to: &mut [RankedKey], digit: usize, counts: &mut [u32]) {
    let mut start = 0;
    for count in counts.iter_mut() {
        start += std::mem::replace(count, start);
    }
    for item in from {
        let place = &mut counts[usize::from(item.digits[digit])];
        to[*place as usize] = *item;
        *place += 1;
    }
}
