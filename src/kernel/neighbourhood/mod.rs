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

pub use cache::LONGEST_BLOCK;
pub use mean_tails::distances_per_sum;
pub use scans::{Answer, MOST_STAGES_TO_SCREEN, Neighbourhoods};
