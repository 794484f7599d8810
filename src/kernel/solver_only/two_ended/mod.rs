//! Growing a sequence at both ends, for the makespan with unlimited buffers and no setups.
//!
//! No sequence through a node ends before its *bound*: the greatest, over the machines, of the front,
//! the work that is left and the back. A node grows at the end where fewer children stay under the
//! cutoff. A [`beam`] keeps the best nodes of each depth, and a [`path`] visits them all.

mod beam;
mod ends;
mod path;

pub use beam::{IDLE_WEIGHTS, TwoEndedBeam};
pub use path::two_ended_path;
