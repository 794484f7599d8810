//! What the two ways of annealing have in common.

use crate::{
    model::Result,
    search::{Scored, Search},
};

/// How much of a sequence annealing may break up.
#[derive(Clone, Copy)]
pub enum Heat {
    /// It keeps the sequence's structure.
    Cold,
    /// It keeps parts of it.
    Warm,
    /// It forgets where it began.
    Hot,
}

/// The steps between two looks at the clock, and two changes of temperature.
pub const BATCH: usize = 128;

/// One way to choose and make the steps of annealing.
pub trait Annealer {
    /// Makes a batch of steps at `progress`, from 0 to 1, and keeps `best` up to date.
    fn run_batch(&mut self, search: &mut Search, progress: f64, best: &mut Scored) -> Result<()>;
}
