//! Any algorithm, with any hint and fixed jobs, against the reference.
#![no_main]

use flowblock_fuzz::{solving, with_shop};

/// Enough for `auto` to go without a proof, and for two vectors of the widest lanes.
const MOST_JOBS: usize = 64;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| with_shop(bytes, MOST_JOBS, solving::solve_any));
