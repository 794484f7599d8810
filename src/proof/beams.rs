//! Ever wider two-ended beams beside the depth-first search, whose tree is small only once the best
//! sequence is about optimal.

use crate::{
    kernel::solver_only::{IDLE_WEIGHTS, TwoEndedBeam},
    model::Result,
    search::Search,
};

/// Each beam has the next weight of idle time, and is so many times wider than the last.
const GROWTH: f64 = 1.3;
/// The tree gets so many nodes for each one of theirs.
const TREE_NODES_FOR_EACH: u64 = 4;

pub struct GrowingBeams {
    beam: TwoEndedBeam,
    count: usize,
    width: f64,
    /// The nodes that they have had.
    nodes: u64,
}

impl GrowingBeams {
    pub fn new(search: &Search) -> Result<Self> {
        let beam = TwoEndedBeam::new(search.instance(), search.config())?;
        Ok(Self { beam, count: 0, width: 1.0, nodes: 0 })
    }

    /// Runs the next one, if the tree with its `tree_nodes` is ahead and the beam fits `bytes`.
    pub fn keep_pace(&mut self, search: &mut Search, tree_nodes: u64, bytes: usize) -> Result<()> {
        let (width, weight) = (self.width as usize, IDLE_WEIGHTS[self.count % IDLE_WEIGHTS.len()]);
        if tree_nodes < TREE_NODES_FOR_EACH * self.nodes || width > bytes / self.beam.node_bytes() {
            return Ok(());
        }
        (self.count, self.width) = (self.count + 1, self.width * GROWTH);
        self.beam.reset();
        for _ in 0..search.instance().jobs() {
            if search.stopped() {
                return Ok(());
            }
            self.beam.extend(width, search.best_cost(), weight);
            self.nodes += self.beam.nodes() as u64;
        }
        if let Some(sequence) = self.beam.best_sequence() {
            search.set_sequence(&sequence)?;
            search.record();
        }
        Ok(())
    }
}
