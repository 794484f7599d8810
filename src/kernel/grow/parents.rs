//! The nodes that share a vector while their children are scored.

use super::level::{Level, Link, last_job};
use crate::{
    kernel::{
        simd::{Int, MAX_LANES, Vector},
        tables::SetupTimes,
    },
    model::Guide,
};

/// Lane `l` holds the node `first + l * stride`.
#[derive(Default)]
pub struct Parents {
    pub first: usize,
    pub stride: usize,
    /// The lanes that hold a node which the guide does not rule out.
    pub lanes: u32,
    /// The guide's term for each node.
    pub scores: [f64; MAX_LANES],
    pub completions: [i64; MAX_LANES],
    pub record_starts: [usize; MAX_LANES],
    /// Where the setups after each node's last job lie.
    pub setup_offsets: [usize; MAX_LANES],
}

impl Parents {
    /// Fills `count` lanes. Those past the level's end keep what they had, and are ruled out.
    #[inline(never)]
    pub fn load(&mut self, level: &Level, guide: &Guide, first: usize, count: usize) {
        let nodes = level.nodes();
        let (completions, starts) = (&level.completions[..nodes], &level.starts[..nodes]);
        let scores = guide.nodes.map(|scores| &scores[..nodes]);
        let (mut node, mut lanes) = (first, 0);
        for lane in 0..count.min(MAX_LANES) {
            if node >= nodes {
                break;
            }
            // Adding zero makes -0 into +0. Then no sum is -0, and equal scores have equal bits.
            self.scores[lane] = scores.map_or(0.0, |scores| scores[node] + 0.0);
            self.completions[lane] = completions[node];
            self.record_starts[lane] = starts[node];
            lanes |= u32::from(self.scores[lane] < f64::INFINITY) << lane;
            node += self.stride;
        }
        (self.first, self.lanes) = (first, lanes);
    }

    /// `links` are those of the level's nodes.
    #[inline(never)]
    pub fn find_setups(&mut self, setups: &SetupTimes, links: &[Link], count: usize) {
        for lane in 0..if setups.exist { count } else { 0 } {
            self.setup_offsets[lane] = setups.offset_after(last_job(links, self.node(lane)));
        }
    }

    #[inline(always)]
    pub fn node(&self, lane: usize) -> usize {
        self.first + lane * self.stride
    }

    /// The completions, wrapped to the width of `W`.
    #[inline(always)]
    pub fn origin<W: Vector<Item: Int>>(&self) -> W {
        let mut origin = W::zeroed();
        let lanes: &mut [W::Item] = bytemuck::cast_slice_mut(std::slice::from_mut(&mut origin));
        for (lane, &completion) in lanes.iter_mut().zip(&self.completions) {
            *lane = Int::wrap(completion);
        }
        origin
    }
}
