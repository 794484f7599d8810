//! Many insertions at once for flowtime or tardiness, with a different job or block in each lane.
//!
//! **Chosen** beside another method, for `best_each` and `reinsert_each`. It needs lanes of 16 or 32
//! bits, and a line of at most 32 stages that all block, with no setups, release dates or long
//! buffers. Each call then estimates whether its list of moves is long enough to pay.
//!
//! **Keeps** the rows of the sequence as seen from both ends, and its *mean tails*. It brings them up
//! to date only when it is called.
//!
//! **Works** like this:
//!
//! ```text
//! sort the moves by size and position, and take a vector of them at a time:    group.rs
//!     all lanes walk the sequence together, each passing over its own job      walk.rs
//!     bound every target by mean tails, and leave to a single scan             screen.rs
//!         each move that has a target which the bounds cannot rule out
//! ```
//!
//! **Gains** the time that a single scan spends on building the sequence without its job, which is
//! serial. That counts most in long sequences near a local optimum; see `reinsert_each` in `PERF.md`.

// The cache. Each group uses only those before it.
mod cache;
mod mean_tails;
mod side;

// The moves in the lanes, and their walk.
mod group;
mod walk;

// The bounds, and whether they pay.
mod backwards;
mod forwards;
mod screen;
mod survivor;

mod effort;
mod scans;

pub use cache::LONGEST_BLOCK;
pub use mean_tails::distances_per_sum;
pub use scans::{MOST_STAGES_TO_SCREEN, Neighbourhoods};
