//! Where the scores of a beam level go: all into a matrix, or the best into a list.

use super::beam::Child;
use crate::kernel::simd::{Vector, first_lanes};

/// Takes the scores of one job in the `lanes` that start at node `first`.
pub trait Sink {
    fn take<R: Vector<Item = f64>>(&mut self, first: usize, job: usize, lanes: u32, scores: R);
}

/// Keeps every score, at `job * nodes + node`.
pub struct Every<'a> {
    pub scores: &'a mut [f64],
    pub nodes: usize,
}

impl Sink for Every<'_> {
    #[inline(always)]
    fn take<R: Vector<Item = f64>>(&mut self, first: usize, job: usize, mut lanes: u32, scores: R) {
        let out = &mut self.scores[job * self.nodes + first..];
        if lanes == first_lanes::<R>(R::LANES) {
            return out[..R::LANES].copy_from_slice(scores.items());
        }
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize;
            lanes &= lanes - 1;
            out[lane] = scores.items()[lane];
        }
    }
}

/// Keeps the best `count` children: it gathers those under a threshold, and lowers the threshold
/// whenever it holds twice too many.
#[derive(Clone, Default)]
pub struct Selection {
    count: usize,
    /// Only lower scores can still be among the best.
    threshold: f64,
    /// Score, node and job, packed so that integer order is their order.
    keys: Vec<u128>,
}

/// Maps a float's bits to an integer of the same order, and back.
#[inline(always)]
fn ordered(bits: i64) -> i64 {
    bits ^ ((bits >> 63) as u64 >> 1) as i64
}

impl Selection {
    pub fn begin(&mut self, count: usize) {
        self.count = count;
        self.threshold = if count == 0 { f64::NEG_INFINITY } else { f64::INFINITY };
        self.keys.clear();
    }

    fn child(key: u128) -> Child {
        let score = f64::from_bits(ordered((key >> 64) as i64 ^ i64::MIN) as u64);
        Child { node: (key >> 32) as u32 as usize, job: key as u32 as usize, score }
    }

    #[inline(never)]
    fn gather(&mut self, first: usize, job: usize, mut lanes: u32, scores: &[f64]) {
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize;
            lanes &= lanes - 1;
            // Adding zero makes -0 into +0, so that the two tie.
            let score = (ordered((scores[lane] + 0.0).to_bits() as i64) ^ i64::MIN) as u64;
            self.keys.push(u128::from(score) << 64 | ((first + lane) as u128) << 32 | job as u128);
        }
        if self.keys.len() / 2 >= self.count {
            self.cull();
        }
    }

    fn cull(&mut self) {
        if self.keys.len() > self.count {
            let (_, &mut worst, _) = self.keys.select_nth_unstable(self.count - 1);
            self.threshold = Self::child(worst).score.next_up();
            self.keys.truncate(self.count);
        }
    }

    pub fn finish(&mut self) -> impl Iterator<Item = Child> {
        self.cull();
        self.keys.sort_unstable();
        self.keys.iter().map(|&key| Self::child(key))
    }
}

impl Sink for Selection {
    #[inline(always)]
    fn take<R: Vector<Item = f64>>(&mut self, first: usize, job: usize, lanes: u32, scores: R) {
        let lanes = lanes & scores.less(R::splat(self.threshold));
        if lanes != 0 {
            self.gather(first, job, lanes, { scores }.items());
        }
    }
}
