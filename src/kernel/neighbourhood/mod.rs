//! Many insertions at once.

mod backwards;
mod cache;
mod effort;
mod forwards;
mod group;
mod makespan;
mod mean_tails;
mod scans;
mod screen;
mod side;
mod survivor;
mod walk;

pub use scans::{Answer, Neighbourhoods};
