//! The current sequence, what the scans keep about it, and the upkeep of that under each move.

pub mod blocking;
mod order;

pub use order::{Edit, Order};
