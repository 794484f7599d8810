//! Keeping the best `count` of a level's children, as their scores arrive.
//!
//! ```text
//! for each child:  if it is below the bound, keep it
//!                  if too many are kept, keep a quota of them and lower the bound to the next
//! ```
//!
//! A quota of `count` is safe, but gathers several times too many before the bound is tight. So the
//! nodes come in an order that samples the level evenly, and once a share f of them has been seen,
//! the quota is f·`count` and a margin. That is only a guess, but everything below
//! the bound is always kept, so the answer is exact if `count` children are left at the end. If
//! not, the level is scored again with the safe quota. Guessing makes a beam 1.5 times as fast.

use super::radix_sort::{ChildKey, RadixSort, key, score_of};

/// A node with one more job.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Child {
    /// The parent.
    pub node: usize,
    /// The appended job.
    pub job: usize,
    /// Its score under the [`Guide`](crate::kernel::Guide).
    pub score: f64,
}

/// The quota's margin, in standard deviations of a sample of independent children. It is this many
/// because a good node has several good children.
const MARGIN_DEVIATIONS: f64 = 4.0;
/// A further margin, for the small samples in which one node can matter.
const MARGIN_CHILDREN: f64 = 16.0;
/// The kept children may pass the quota by half of it, and this many more.
const LEAST_EXCESS: usize = 16;

#[derive(Clone, Default)]
pub struct Selection {
    count: usize,
    guesses: bool,
    share_seen: f64,
    /// Every child so far that is below this is among the first `kept` of `keys`.
    bound: ChildKey,
    /// The number of keys at which the quota is next looked at.
    limit: usize,
    kept: usize,
    keys: Vec<ChildKey>,
    sort: RadixSort,
}

impl Selection {
    pub fn begin(&mut self, count: usize, guesses: bool) {
        (self.count, self.guesses, self.limit, self.kept) = (count, guesses, 0, 0);
        self.bound = key(f64::INFINITY, 0, 0);
    }

    /// Says which share of the nodes the children come from, those about to be offered included.
    #[inline(always)]
    pub fn set_share_seen(&mut self, share: f64) {
        self.share_seen = share;
    }

    /// Only lower scores can still be kept.
    #[inline(always)]
    pub fn threshold(&self) -> f64 {
        score_of(self.bound).next_up()
    }

    /// The quota, if no child has been offered yet and a guess at the threshold is welcome.
    #[inline(always)]
    pub fn first_quota(&self) -> Option<usize> {
        (self.guesses && self.limit == 0).then(|| self.quota())
    }

    pub fn guess(&mut self, threshold: f64) {
        self.bound = self.bound.min(key(threshold, 0, 0));
        self.keep_quota();
    }

    /// How many more children can be kept before the threshold may fall.
    #[inline(always)]
    pub fn room(&self) -> usize {
        self.limit - self.kept
    }

    #[inline(always)]
    pub fn offer(&mut self, children: impl ExactSizeIterator<Item = ChildKey>) {
        if self.keys.len() < self.kept + children.len() {
            self.keys.resize(self.kept + children.len(), 0);
        }
        let (keys, bound, mut kept) = (&mut self.keys[..], self.bound, self.kept);
        // Writing first and counting after leaves no branch to mispredict.
        for key in children {
            keys[kept] = key;
            kept += usize::from(key < bound);
        }
        self.kept = kept;
        if kept > self.limit {
            self.keep_quota();
        }
    }

    #[inline(never)]
    fn keep_quota(&mut self) {
        let quota = self.quota();
        self.limit = quota.saturating_add(quota / 2 + LEAST_EXCESS);
        if self.kept > self.limit {
            self.bound = *self.keys[..self.kept].select_nth_unstable(quota).1;
            self.kept = quota;
        }
    }

    fn quota(&self) -> usize {
        if !self.guesses {
            return self.count;
        }
        let expected = self.share_seen * self.count as f64;
        let deviation = (expected * (1.0 - self.share_seen)).sqrt();
        self.count.min((expected + MARGIN_DEVIATIONS * deviation + MARGIN_CHILDREN) as usize)
    }

    /// Whether the best children are all here, which only a guess can prevent.
    pub fn is_complete(&self) -> bool {
        self.kept >= self.count || score_of(self.bound) == f64::INFINITY
    }

    /// The best children, lowest first.
    pub fn finish(&mut self) -> impl Iterator<Item = Child> {
        self.sort.least(&mut self.keys[..self.kept], self.count).map(|key| Child {
            node: (key >> 32) as u32 as usize,
            job: key as u32 as usize,
            score: score_of(key),
        })
    }
}
