//! The width of each kernel's lanes: the narrowest that is provably exact, unless a [`Config`] asks
//! for more. Each file holds the proof for one way of storing times.

mod absolute;
mod append;
mod branch;
mod relative;

pub use absolute::{for_absolute_times, for_wavefront, longest_absolute_block, may_try_16_bits};
pub use append::{for_appending, runs_of_stages};
pub use branch::{for_branching, for_tail_table};
pub use relative::{for_relative_times, longest_relative_block};

use crate::kernel::simd::{Backend, Config, Width};

/// A width is chosen only if blocks of this many jobs can use its lanes.
const USUAL_BLOCK: usize = 8;

/// The narrowest that `config` allows and that `fits`. Whatever an instance needs fits 64 bits.
pub fn narrowest(config: Config, fits: impl Fn(Width) -> bool) -> Width {
    if config.backend == Backend::Scalar {
        return Width::I64;
    }
    let needed = [Width::I16, Width::I32].into_iter().find(|&width| fits(width));
    needed.unwrap_or(Width::I64).max(config.min_width)
}
